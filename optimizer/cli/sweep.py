"""`rcopt sweep`: evaluate every candidate, or a sample."""

from typing import Annotated

import typer

from optimizer.cli.arguments import study_and_folder
from optimizer.cli.options import (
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


def sweep(
    study: StudyName,
    sample: Annotated[
        int | None, typer.Option(help="Evaluate this many random candidates in each scenario.")
    ] = None,
    out: Out = None,
    as_json: Json = False,
    seed: Seed = 0,
    front: Fronts = None,
    backend: Backend = "auto",
    workers: Workers = None,
    scheduler: Scheduler = None,
) -> None:
    """Evaluate every candidate, or a random sample, each in full."""
    from optimizer.api import sweep as api

    loaded, out = study_and_folder(study, out)
    with progress_bars(out) as progress:
        result = api.sweep(
            loaded,
            sample=sample,
            seed=seed,
            front=front or "drift",
            out=out,
            backend=backend,
            workers=workers,
            scheduler=scheduler,
            progress=progress,
        )
    print_result(result, out, as_json)
