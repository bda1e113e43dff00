"""`rcopt reprice`: rank stored candidates again at other prices."""

from pathlib import Path
from typing import Annotated

import typer

from optimizer.cli.options import Backend, Json, Results
from optimizer.cli.output import print_result


def reprice(
    results: Results,
    prices: Annotated[Path, typer.Option(metavar="FILE", help="The prices that have changed.")],
    out: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="The folder for results. Default: DIR-repriced."),
    ] = None,
    as_json: Json = False,
    backend: Backend = "auto",
) -> None:
    """Rank the stored candidates again at other prices, with no new search."""
    from optimizer.api import reprice as api

    result, out = api.reprice(results, prices, out, backend)
    print_result(result, out, as_json)
    raise typer.Exit(int(not result.passes))
