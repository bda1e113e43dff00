"""`rcopt init`: write a study to start from."""

from pathlib import Path
from typing import Annotated

import typer

from optimizer.core import bundled_files
from optimizer.core.errors import InputError, suggestion

STARTER = "starter"


def init(
    path: Annotated[Path, typer.Argument(help="The file to write.")] = Path("study.toml"),
    example: Annotated[str, typer.Option(help="The bundled study to copy.")] = STARTER,
) -> None:
    """Write a commented study to start from."""
    known = bundled_files.named_files("studies")
    if example not in known:
        raise InputError(
            f"--example: no bundled study is named '{example}'. {suggestion(example, known)}"
        )
    path = path / "study.toml" if path.is_dir() else path
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("xb") as file:
            file.write(known[example].read_bytes())
    except FileExistsError:
        raise InputError(
            f"{path}: is already there, and was left alone. Give another name."
        ) from None
    except OSError as error:
        raise InputError(
            f"{path}: cannot be written: {error.strerror}. Give another place."
        ) from None
    typer.echo(f"Wrote {path}. Edit it, then: rcopt run {path}")
