"""The search for the cheapest passing design of each scenario."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from optimizer.api.arguments import front_measures, require_at_least, require_known
from optimizer.api.candidate_run import CandidateFeed, CandidateRun
from optimizer.api.compute_target import ComputeTarget
from optimizer.api.job import StudyLike, study_of
from optimizer.api.result import Result
from optimizer.api.winner import Baselines
from optimizer.backends.choice import BackendName
from optimizer.evaluation.scores import space_of
from optimizer.results.findings.given_baseline import given_scenario
from optimizer.results.progress import Progress
from optimizer.results.schema.result import Settings
from optimizer.results.storage.files import writing

if TYPE_CHECKING:
    from distributed import Client

REFERENCE_BUDGET = 1_000  # SciPy is some fifty times slower


def run(
    study: StudyLike,
    *,
    budget: int | None = None,
    seed: int = 0,
    front: str | Sequence[str] = "drift",
    sampler: str = "rcopt",
    baseline: StudyLike | None = None,
    out: str | Path | None = None,
    backend: BackendName = "auto",
    workers: int | None = None,
    scheduler: str | None = None,
    client: "Client | None" = None,
    progress: Progress | None = None,
) -> Result:
    """Searches each scenario for its cheapest passing design, in at most `budget` evaluations.

    `front` names what to trade against cost, and `baseline` is a fixed study to compare with.
    With `out`, results are written there, and an interrupted call resumes when it is made again.
    """
    from optimizer.search.optuna_study import SAMPLERS, default_budget, optimise

    require_at_least(1, budget=budget)
    require_at_least(0, seed=seed)
    require_known("sampler", sampler, SAMPLERS)
    measures, target = front_measures(front), ComputeTarget(backend, workers, scheduler, client)
    job = target.job(study)
    job.require_prices()
    own = None if baseline is None else study_of(baseline)
    if own:
        given_scenario(own, job.scenarios[0])  # a wrong one is refused before the work, not after
    space = space_of(job.scenarios[0])
    if budget is None:
        budget = default_budget(space)
        budget = min(budget, REFERENCE_BUDGET) if job.backend.name == "reference" else budget
    total = min(budget, space.size)

    def search(feed: CandidateFeed) -> float:
        with writing(Path(out or ".")):  # Optuna's storage
            return optimise(
                space_of(feed.scenario),
                feed.score,
                name=feed.scenario.label,
                budget=total,
                seed=seed,
                front=measures,
                sampler=sampler,
                storage=feed.storage,
            ).resolution

    settings = Settings(seed=seed, budget=total, sampler=sampler, front=list(measures))
    candidate_run = CandidateRun(job, "run", settings, total, measures, target, progress)
    return candidate_run.carry_out(
        out, search, Baselines(True, (own._document, own._source) if own else None)
    )
