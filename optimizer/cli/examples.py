"""`rcopt examples`: list the bundled studies."""

import tomllib

import typer

from optimizer.core import bundled_files


def examples() -> None:
    """List the bundled studies, which any command takes by name."""
    known = bundled_files.named_files("studies")
    width = max(map(len, known))
    for name, path in known.items():
        typer.echo(f"{name:<{width}}  {tomllib.loads(path.read_text(encoding='utf-8'))['name']}")
