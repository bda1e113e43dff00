"""`rcopt check`: design and check one fixed set of sizes."""

from pathlib import Path
from typing import Annotated

import typer

from optimizer.cli.arguments import read_study
from optimizer.cli.options import (
    Accepted,
    Backend,
    Json,
    StudyName,
)
from optimizer.cli.output import print_result


def check(
    study: StudyName,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Write results and a report here.")
    ] = None,
    as_json: Json = False,
    backend: Backend = "auto",
    accepted: Accepted = False,
) -> None:
    """Analyse, reinforce, check and price a design whose sizes are all fixed."""
    from optimizer.api import check as api

    result = api.check(read_study(study, accepted), backend=backend)
    if out:
        result.save(out)
    print_result(result, out, as_json)
    raise typer.Exit(int(not result.passes))
