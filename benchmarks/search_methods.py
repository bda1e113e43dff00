"""The searches that are compared. Each fills an archive, so a repeated candidate is free for all."""

import numpy as np

from optimizer.search.archive import Archive
from optimizer.search.optuna_study import optimise

POPULATION = 100


def rcopt(space, score, budget, seed):
    """As `rcopt run` does it, so part of the budget goes to the front against drift."""
    return optimise(space, score, name="benchmark", budget=budget, seed=seed)


def nsga2(space, score, budget, seed):
    """Optuna's, as it comes, with cost as its one objective."""
    return optimise(
        space, score, name="benchmark", budget=budget, seed=seed, front=(), sampler="nsga2"
    )


def random(space, score, budget, seed):
    """Uniform, and then put in order: otherwise hardly a candidate could be built."""
    archive, rng = Archive(space, score, budget), np.random.default_rng(seed)
    while archive.left:
        rows = rng.integers(space.counts, size=(1000, len(space.names)))
        archive.visit(_in_order(space, rows, rng))
    return archive


def ga(space, score, budget, seed):
    """pymoo's, with the operators of its integer example, and with its offspring put in order."""
    from pymoo.algorithms.soo.nonconvex.ga import GA
    from pymoo.core.duplicate import DuplicateElimination
    from pymoo.core.problem import Problem
    from pymoo.core.repair import Repair
    from pymoo.operators.crossover.sbx import SBX
    from pymoo.operators.mutation.pm import PM
    from pymoo.operators.repair.rounding import RoundingRepair
    from pymoo.operators.sampling.rnd import IntegerRandomSampling

    archive, rng = Archive(space, score, budget), np.random.default_rng(seed)

    class Building(Problem):
        def _evaluate(self, rows, out):
            places = archive.visit(rows.astype(int))
            out["F"] = np.nan_to_num(archive["cost"][places], nan=np.inf)
            out["G"] = archive["violation"][places]

    class InOrder(Repair):
        def _do(self, problem, rows, **_):
            return _in_order(space, rows.astype(int), rng)

    class OnlyNew(DuplicateElimination):
        """Every offspring is new to the archive, so that a generation spends its whole size."""

        def _do(self, offspring, others, is_duplicate):
            rows = offspring.get("X").astype(int)
            if others is None:
                first = np.unique(rows, axis=0, return_index=True)[1]
                return ~(np.isin(np.arange(len(rows)), first) & archive.unseen(rows))
            return (rows[:, None] == others.get("X")).all(axis=2).any(axis=1)

    operator = {"prob": 1.0, "eta": 3.0, "vtype": float, "repair": RoundingRepair()}
    algorithm = GA(
        POPULATION,
        IntegerRandomSampling(),
        crossover=SBX(**operator),
        mutation=PM(**operator),
        repair=InOrder(),
        eliminate_duplicates=OnlyNew(),
    )
    building = Building(
        n_var=len(space.names), n_ieq_constr=1, xl=0, xu=space.counts - 1, vtype=int
    )
    algorithm.setup(building, termination=("n_eval", budget), seed=seed)
    while archive.left and algorithm.has_next():
        algorithm.next()
    return archive


def _in_order(space, rows, rng):
    raised, lowered = (space.repaired(rows, upwards=upwards) for upwards in (True, False))
    return np.where(rng.random((len(rows), 1)) < 0.5, raised, lowered)


METHODS = {method.__name__: method for method in (rcopt, ga, nsga2, random)}
