"""The two commands that evaluate many candidates: a search, and a sweep."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from optimizer.api.exploration import Exploration, Feed
from optimizer.api.job import StudyLike, require_at_least, study_of
from optimizer.api.judging import Baselines
from optimizer.api.placement import Placement
from optimizer.api.result import Result
from optimizer.backends.choice import BackendName
from optimizer.core.errors import InputError, suggestion
from optimizer.evaluation.scoring import space_of
from optimizer.results.answers.baselines import given_scenario
from optimizer.results.answers.fronts import MEASURES
from optimizer.results.files import writing
from optimizer.results.progress import Progress
from optimizer.search.enumeration import Enumeration

if TYPE_CHECKING:
    from distributed import Client

REFERENCE_BUDGET = 1_000  # SciPy is some fifty times slower
LARGEST_SWEEP = 20_000_000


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
    from optimizer.search.optimise import SAMPLERS, default_budget, optimise

    require_at_least(1, budget=budget)
    require_at_least(0, seed=seed)
    _require_known("sampler", sampler, SAMPLERS)
    measures, placement = _measures(front), Placement(backend, workers, scheduler, client)
    job = placement.job(study)
    job.require_prices()
    own = None if baseline is None else study_of(baseline)
    if own:
        given_scenario(own, job.scenarios[0])  # a wrong one is refused before the work, not after
    space = space_of(job.scenarios[0])
    if budget is None:
        budget = default_budget(space)
        budget = min(budget, REFERENCE_BUDGET) if job.backend.name == "reference" else budget
    total = min(budget, space.size)

    def search(feed: Feed) -> float:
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

    settings = {"seed": seed, "budget": total, "sampler": sampler, "front": list(measures)}
    exploration = Exploration(job, "run", settings, total, measures, placement, progress)
    return exploration.carry_out(
        out, search, Baselines(True, (own._document, own._source) if own else None)
    )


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
    measures, placement = _measures(front), Placement(backend, workers, scheduler, client)
    job = placement.job(study)
    space = space_of(job.scenarios[0])
    total = min(sample or space.size, space.size)
    if total > LARGEST_SWEEP:
        raise InputError(
            f"{job.study._source}: a sweep of {total:,} candidates is too large to finish; the limit "
            f"is {LARGEST_SWEEP:,}. Use --sample N, or search with `rcopt run`."
        )
    job.require_prices()
    whole = total == space.size

    def visit_all(feed: Feed) -> float | None:
        for _ in feed.pieces(Enumeration(space, None if whole else seed), total):
            pass
        return 0.0 if whole else None

    settings = {"seed": seed, "sample": None if whole else total, "front": list(measures)}
    exploration = Exploration(job, "sweep", settings, total, measures, placement, progress)
    return exploration.carry_out(out, visit_all, Baselines())


def _measures(front: str | Sequence[str]) -> tuple[str, ...]:
    names = tuple(dict.fromkeys([front] if isinstance(front, str) else front))
    for name in names:
        _require_known("front", name, MEASURES)
    return names


def _require_known(option: str, name: str, known: Sequence[str]) -> None:
    if name not in known:
        raise InputError(f"{option}: '{name}' is not known. {suggestion(name, known)}")
