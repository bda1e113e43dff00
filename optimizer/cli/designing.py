"""The commands that evaluate a study."""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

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

if TYPE_CHECKING:
    from optimizer.api.result import Result
    from optimizer.study.schema import Study

INTERRUPTED = 130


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
    from optimizer import api

    loaded, out = _study_and_folder(study, out, accepted)
    with _watched(out) as progress:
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
    announce(result, out, as_json)
    raise typer.Exit(int(not result.passes))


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
    from optimizer import api

    result = api.check(_study(study, accepted), backend=backend)
    if out:
        result.save(out)
    announce(result, out, as_json)
    raise typer.Exit(int(not result.passes))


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
    from optimizer import api

    loaded, out = _study_and_folder(study, out)
    with _watched(out) as progress:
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
    announce(result, out, as_json)


def announce(result: "Result", out: Path | None, as_json: bool) -> None:
    record = result._record
    if record["backend_note"]:
        typer.echo(record["backend_note"], err=True)
    if as_json:
        from optimizer.results import files

        typer.echo(files.as_json(record))
    else:
        from optimizer.report.terminal import show

        show(record, out)


def _study(name: str, accepted: bool) -> "Study":
    from optimizer.study import reader

    return reader.read(reader.find(name), fresh=not accepted)


def _study_and_folder(name: str, out: Path | None, accepted: bool = False) -> tuple["Study", Path]:
    from optimizer.results.files import file_name
    from optimizer.results.folder import default_folder

    study = _study(name, accepted)
    return study, out or default_folder(
        Path("results", file_name(Path(name).stem)), study._document
    )


@contextmanager
def _watched(out: Path) -> Iterator[Callable[[str, int, int], None]]:
    """Shows progress bars, and says how to go on after Ctrl-C or a request to terminate."""
    from rich import progress as bars
    from rich.console import Console

    if threading.current_thread() is threading.main_thread():
        signal.signal(signal.SIGTERM, signal.default_int_handler)
    shown = bars.Progress(
        bars.TextColumn("{task.description}", markup=False),
        bars.BarColumn(),
        bars.MofNCompleteColumn(),
        bars.TimeElapsedColumn(),
        console=Console(stderr=True),
        redirect_stdout=False,
        refresh_per_second=2,
    )
    tasks: dict[str, bars.TaskID] = {}

    def update(scenario: str, done: int, total: int) -> None:
        if scenario not in tasks:
            tasks[scenario] = shown.add_task(scenario)
            shown.start()
        shown.update(tasks[scenario], completed=done, total=total)

    try:
        try:
            yield update
        finally:
            if tasks:
                shown.stop()
    except KeyboardInterrupt:
        typer.echo(f"Interrupted. Run the same command again to go on from {out}.", err=True)
        raise typer.Exit(INTERRUPTED) from None
