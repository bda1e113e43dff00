"""`rcopt run`: search for the cheapest design."""

from typing import Annotated

import typer

from optimizer.cli.arguments import study_and_folder
from optimizer.cli.options import (
    Accepted,
    Backend,
    Fronts,
    Json,
    Out,
    Scheduler,
    Seed,
    StudyName,
    Workers,
)
from optimizer.cli.output import print_result, progress_bars


def run(
    study: StudyName,
    out: Out = None,
    as_json: Json = False,
    seed: Seed = 0,
    budget: Annotated[
        int | None, typer.Option(help="The most evaluations in each scenario.")
    ] = None,
    front: Fronts = None,
    baseline: Annotated[
        str | None, typer.Option(metavar="FILE", help="A fixed study of your own sections to beat.")
    ] = None,
    sampler: Annotated[
        str, typer.Option(metavar="NAME", help="rcopt, or Optuna's nsga2, tpe or random.")
    ] = "rcopt",
    backend: Backend = "auto",
    workers: Workers = None,
    scheduler: Scheduler = None,
    accepted: Accepted = False,
) -> None:
    """Search every scenario for its cheapest passing design, and write a report."""
    from optimizer.api import run as api

    loaded, out = study_and_folder(study, out, accepted)
    with progress_bars(out) as progress:
        result = api.run(
            loaded,
            budget=budget,
            seed=seed,
            front=front or "drift",
            sampler=sampler,
            baseline=baseline,
            out=out,
            backend=backend,
            workers=workers,
            scheduler=scheduler,
            progress=progress,
        )
    print_result(result, out, as_json)
    raise typer.Exit(int(not result.passes))
