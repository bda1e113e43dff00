"""`rcopt export`: write stored results for other programs."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from optimizer.cli.options import Results


class Format(StrEnum):
    XLSX = "xlsx"
    CSV = "csv"
    OPENSEES = "opensees"


def export(
    results: Results,
    formats: Annotated[
        list[Format] | None, typer.Option("--format", help="May be repeated. Default: all.")
    ] = None,
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="Default: DIR/export.")] = None,
) -> None:
    """Write a workbook, CSV files, and an OpenSeesPy script of each design."""
    from optimizer.api import export as api

    for path in api.export(results, out or results / "export", formats or list(Format)):
        typer.echo(f"Wrote {path}")
