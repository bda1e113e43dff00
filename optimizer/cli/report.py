"""`rcopt report`: write the report of stored results again."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from optimizer.cli.options import Results
from optimizer.locales.catalogue import languages


class Picture(StrEnum):
    SVG = "svg"
    PNG = "png"


def report(
    results: Results,
    lang: Annotated[str, typer.Option(help=f"The language: {', '.join(languages())}.")] = "en",
    charts: Annotated[
        list[Picture] | None, typer.Option(help="Also write each chart as a file. May be repeated.")
    ] = None,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Default: the folder of the results.")
    ] = None,
) -> None:
    """Write the report in English, Spanish or another language, and its charts as SVG or PNG files."""
    from optimizer.api import report as api

    for path in api.report(results, out or results, lang, charts or []):
        typer.echo(f"Wrote {path}")
