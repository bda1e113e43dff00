"""Finds the kernels, configs and studies that ship with the package."""

from pathlib import Path

_PACKAGE = Path(__file__).parents[1]
# A wheel carries them inside the package; a checkout has them beside it.
ROOT = _PACKAGE / "_bundled" if (_PACKAGE / "_bundled").is_dir() else _PACKAGE.parent


def named_files(folder: str) -> dict[str, Path]:
    """The TOML files of a bundled folder, by name."""
    return {path.stem: path for path in sorted((ROOT / folder).glob("*.toml"))}
