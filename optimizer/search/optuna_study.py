"""Runs one scenario's Optuna study."""

from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np
import optuna

from optimizer.core.arrays import Indices, indices
from optimizer.core.design_space import Scores, Space
from optimizer.core.errors import InputError
from optimizer.search.archive import Archive
from optimizer.search.sampler import WalkSampler, distributions_of
from optimizer.search.storage import store
from optimizer.search.strategy import MOST_IDLE_ROUNDS, Strategy

STOCK_BATCH = 50  # a generation of NSGA-II
_STOCK: dict[str, Callable[[int], optuna.samplers.BaseSampler]] = {
    "nsga2": lambda seed: optuna.samplers.NSGAIISampler(population_size=STOCK_BATCH, seed=seed),
    "tpe": lambda seed: optuna.samplers.TPESampler(constant_liar=True, seed=seed),
    "random": lambda seed: optuna.samplers.RandomSampler(seed=seed),
}
SAMPLERS: tuple[str, ...] = ("rcopt", *_STOCK)

# The finest resolutions that benchmarks/search.py supports, at the default budget.
FINEST, FINEST_STOCK = 0.005, 0.25


def default_budget(space: Space) -> int:
    return min(space.size, max(4000, 1000 * len(space.names) // 3))


def optimise(
    space: Space,
    score: Callable[[Indices], Scores],
    *,
    name: str,
    budget: int,
    seed: int,
    front: Sequence[str] = ("drift",),
    sampler: str = "rcopt",
    storage: str | Path | None = None,
) -> Archive:
    """Seeks the cheapest passing candidate, and the fronts of cost against the scores in `front`.

    The same arguments and scores give the same calls of `score`, of at most `budget` rows in all.
    """
    if sampler not in SAMPLERS:
        raise InputError(f"sampler: {sampler!r} is unknown. Choose from {', '.join(SAMPLERS)}.")
    if budget < 1:
        raise InputError(f"budget: {budget} is too small. Give 1 or more.")
    archive, objectives = Archive(space, score, budget), ["cost", *front]
    optuna.logging.set_verbosity(optuna.logging.WARNING)
    if sampler in _STOCK and space.names:
        study = _study(name, objectives, _STOCK[sampler](seed % 2**32))
        idle = 0
        while archive.left and idle < MOST_IDLE_ROUNDS:
            before = len(archive)
            _run_trials(study, archive, objectives, min(STOCK_BATCH, archive.left))
            idle = idle + 1 if len(archive) == before else 0
        archive.resolution = _resolution(archive, [], FINEST_STOCK)
    else:
        strategy = Strategy(archive, front, np.random.default_rng(seed))
        own = WalkSampler(archive, strategy.findings())
        study = _study(name, objectives, own)
        while count := own.prepare():
            _run_trials(study, archive, objectives, count)
            if not space.names:  # Optuna asks a sampler nothing then
                break
        archive.resolution = _resolution(archive, strategy.restarts, FINEST)
    if storage is not None:
        store(study, objectives, Path(storage))
    return archive


def _study(name: str, objectives: list[str], sampler: optuna.samplers.BaseSampler) -> optuna.Study:
    return optuna.create_study(
        study_name=name, sampler=sampler, directions=["minimize"] * len(objectives)
    )


def _run_trials(study: optuna.Study, archive: Archive, objectives: list[str], count: int) -> None:
    space = archive.space
    distributions = distributions_of(space)
    trials = [study.ask(distributions) for _ in range(count)]
    rows = indices(list(trial.params.values()) for trial in trials)
    for trial, place, values in zip(
        trials, archive.visit(rows), space.values_of(rows), strict=True
    ):
        found = [archive[name][place] for name in ("violation", *objectives)]
        violation, *scores = np.where(np.isnan(found), np.inf, found).tolist()
        trial.set_user_attr("values", dict(zip(space.names, values.tolist(), strict=True)))
        trial.set_constraint("violation", violation)
        study.tell(trial, scores)


def _resolution(archive: Archive, restarts: list[int], finest: float) -> float:
    """How much dearer than the winner the second best restart ended, or else what is usual."""
    if len(archive) == archive.space.size:
        return 0.0
    usual = finest * max(default_budget(archive.space) / archive.budget, 1.0)
    costs = np.sort(archive["cost"][[p for p in restarts if archive["violation"][p] == 0]])
    least = archive["cost"][archive.best()]
    spread = 1 - least / costs[:2][-1] if len(costs) and least > 0 else 0.0
    return float(min(max(usual, spread), 1.0))
