"""`rcopt pick`: write one point of a Pareto front as a study. `api/pick.py` does the work."""

from pathlib import Path
from typing import Annotated

import typer

from optimizer.cli.options import Backend, Results
from optimizer.core.errors import InputError


def pick(
    results: Results,
    out: Annotated[Path, typer.Option(metavar="FILE", help="The study to write.")] = Path(
        "picked.toml"
    ),
    point: Annotated[
        str, typer.Option(help="knee, cheapest, or a place on the front, from 0.")
    ] = "knee",
    front: Annotated[
        str | None, typer.Option(metavar="MEASURE", help="Default: the run's first front.")
    ] = None,
    scenario: Annotated[
        str | None, typer.Option(help='"CODE, CONCRETE", or either alone. Default: the cheapest.')
    ] = None,
    backend: Backend = "auto",
) -> None:
    """Verify one point of a Pareto front, and write it as a study with fixed sizes."""
    from optimizer.api import pick as api

    if out.exists():
        raise InputError(f"{out}: is already there, and was left alone. Give another --out.")
    picked = api.pick(results, scenario, front, point, backend)
    if picked.study is None:
        for check in picked.failures:
            typer.echo(f"It fails {check.name} at {check.where}: {check.ratio:.3f}", err=True)
        typer.echo("Nothing was written. Pick another point.", err=True)
        raise typer.Exit(1)
    api.save(picked.study, out, results)
    if picked.place != picked.asked:
        typer.echo(
            f"The {point}, point {picked.asked}, fails this version's checks, so this is point "
            f"{picked.place}, the nearest that passes. A new run may find a cheaper one.",
            err=True,
        )
    typer.echo(
        f"Wrote {out}: {picked.label}, verified, cost {picked.point.cost:,.0f}, "
        f"{picked.front} {picked.point.value:.5g}."
    )
