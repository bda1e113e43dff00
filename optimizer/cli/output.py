"""What the commands print: progress bars, and then the result."""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

import typer

if TYPE_CHECKING:
    from optimizer.api.result import Result

INTERRUPTED = 130


def print_result(result: "Result", out: Path | None, as_json: bool) -> None:
    record = result._record
    if record.backend_note:
        typer.echo(record.backend_note, err=True)
    if as_json:
        from optimizer.results.storage import files

        typer.echo(files.as_json(record.to_dict()))
    else:
        from optimizer.report.terminal.summary import show

        show(record, out)


@contextmanager
def progress_bars(out: Path) -> Iterator[Callable[[str, int, int], None]]:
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
