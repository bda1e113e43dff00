"""A sweep: every candidate of each scenario, or a random sample."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from optimizer.api.arguments import front_measures, require_at_least
from optimizer.api.candidate_run import CandidateFeed, CandidateRun
from optimizer.api.compute_target import ComputeTarget
from optimizer.api.job import StudyLike
from optimizer.api.result import Result
from optimizer.api.winner import Baselines
from optimizer.backends.choice import BackendName
from optimizer.core.errors import InputError
from optimizer.evaluation.scores import space_of
from optimizer.results.progress import Progress
from optimizer.results.schema.result import Settings
from optimizer.search.enumeration import Enumeration

if TYPE_CHECKING:
    from distributed import Client

LARGEST_SWEEP = 20_000_000


def sweep(
    study: StudyLike,
    *,
    sample: int | None = None,
    seed: int = 0,
    front: str | Sequence[str] = "drift",
    out: str | Path | None = None,
    backend: BackendName = "auto",
    workers: int | None = None,
    scheduler: str | None = None,
    client: "Client | None" = None,
    progress: Progress | None = None,
) -> Result:
    """Evaluates every candidate, or `sample` distinct random ones in each scenario."""
    require_at_least(1, sample=sample)
    require_at_least(0, seed=seed)
    measures, target = front_measures(front), ComputeTarget(backend, workers, scheduler, client)
    job = target.job(study)
    space = space_of(job.scenarios[0])
    total = min(sample or space.size, space.size)
    if total > LARGEST_SWEEP:
        raise InputError(
            f"{job.study._source}: a sweep of {total:,} candidates is too large to finish; the limit "
            f"is {LARGEST_SWEEP:,}. Use --sample N, or search with `rcopt run`."
        )
    job.require_prices()
    whole = total == space.size

    def visit_all(feed: CandidateFeed) -> float | None:
        for _ in feed.batches(Enumeration(space, None if whole else seed), total):
            pass
        return 0.0 if whole else None

    settings = Settings(seed=seed, sample=None if whole else total, front=list(measures))
    candidate_run = CandidateRun(job, "sweep", settings, total, measures, target, progress)
    return candidate_run.carry_out(out, visit_all, Baselines())
