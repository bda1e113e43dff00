"""Feeds each scenario's candidates to the workers, and stores every batch so that none is lost."""

import shutil
import tempfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, suppress
from dataclasses import dataclass
from functools import partial
from importlib import import_module
from pathlib import Path

from threadpoolctl import threadpool_limits

from optimizer.api.compute_target import ComputeTarget
from optimizer.api.job import Command, Job
from optimizer.api.result import Result
from optimizer.api.result_assembly import ScenarioOutcome, assemble, shortlist_for
from optimizer.api.winner import Baselines, WinnerSelection
from optimizer.core.arrays import Indices
from optimizer.core.build import build
from optimizer.core.design_space import Scores
from optimizer.core.errors import InputError
from optimizer.evaluation.scenario import Scenario
from optimizer.results.candidates.journal import Journal, ScoredRows
from optimizer.results.candidates.quantities import StoredScorer
from optimizer.results.candidates.shortlist import Shortlist, concatenated
from optimizer.results.progress import Progress, ProgressTracker
from optimizer.results.schema.result import Settings
from optimizer.results.storage import folder as files
from optimizer.search import workers
from optimizer.search.pool import Channel, Pool, Rows


@dataclass(frozen=True)
class CandidateFeed:
    """Scores one scenario's candidates: from its journal as far as that goes, then by the workers."""

    scenario: Scenario
    storage: Path | None  # for Optuna
    journal: Journal
    channel: Channel
    shortlist: Shortlist
    advance: Callable[[], None]

    def batches(self, rows_at: Rows, count: int) -> Iterator[ScoredRows]:
        for batch in self._stored_then_new(rows_at, count):
            self.shortlist.add(batch)
            self.advance()
            yield batch

    def score(self, rows: Indices) -> Scores:
        return concatenated(
            list(self.batches(lambda start, stop: rows[start:stop], len(rows)))
        ).scores

    def _stored_then_new(self, rows_at: Rows, count: int) -> Iterator[ScoredRows]:
        done = 0

        def expected(length: int) -> Indices:
            return rows_at(done, min(done + length, count))

        while done < count and (batch := self.journal.replay(expected)):
            done += len(batch.rows)
            yield batch
        for rows, scores in self.channel.scored(rows_at, done, count):
            self.journal.append(batch := ScoredRows(rows, scores))
            yield batch


@dataclass(frozen=True)
class CandidateRun:
    job: Job
    command: str
    settings: Settings  # all that decides, with the study, which candidates are evaluated
    total: int  # the most evaluations in a scenario
    measures: Sequence[str]
    target: ComputeTarget
    progress: Progress | None

    def carry_out(
        self,
        out: str | Path | None,
        explore: Callable[[CandidateFeed], float | None],
        baselines: Baselines,
    ) -> Result:
        """`explore` gives the share of the cost that it can resolve."""
        job, study, searching = self.job, self.job.study, self.command == "run"
        backend = "cuda" if self.target.remote_gpus else job.backend.name
        names = [files.RESULT, files.CANDIDATES, files.REPORT, files.PROGRESS]
        names += [files.TRIALS, *job.best_names] * searching

        def work(pool: Pool, index: int) -> ScenarioOutcome:
            scenario = job.scenarios[index]
            scorer = StoredScorer(study._document, study._source, index, backend, searching)
            journal = Journal(journals / f"{index}.batches", folder.path)
            shortlist = shortlist_for(scenario, self.measures)
            storage = folder.stage / files.TRIALS if out is not None else None
            advance = partial(tracker.update, index, shortlist)
            channel = pool.open(scorer, index, 1 if searching else len(job.scenarios))
            resolution = explore(
                CandidateFeed(scenario, storage, journal, channel, shortlist, advance)
            )
            advance(last=True)
            judge = WinnerSelection(
                shortlist.kept(), shortlist.seen, self.measures, resolution, baselines
            )
            return ScenarioOutcome(channel.call(judge), journal)

        with ExitStack() as stack:
            stack.enter_context(threadpool_limits(1))
            path = stack.enter_context(tempfile.TemporaryDirectory()) if out is None else out
            folder = stack.enter_context(files.claimed(Path(path), study._document, names))
            journals = folder.journals([self.command, self.settings.to_dict(), backend, build()])
            tracker = ProgressTracker(
                folder, job.scenarios, self.total, self.measures, self.progress
            )
            command = Command(self.command, self.settings, backend)
            try:
                with self.target.pool(backend, self.total * len(job.scenarios)) as pool:
                    if pool.side_by_side > 1:  # loaded while the workers start, not after they end
                        import_module("pandas")
                    found = workers.side_by_side(pool, partial(work, pool), len(job.scenarios))
                result = assemble(
                    job, command, found, folder, best=searching, publish=out is not None
                )
            except BaseException as error:
                with suppress(InputError):
                    tracker.announce("failed" if isinstance(error, Exception) else "interrupted")
                raise
            shutil.rmtree(journals, ignore_errors=True)
            tracker.announce("finished")
            return result
