"""The design that usual practice gives: pre-sized, enlarged until it passes, and then trimmed."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from optimizer.core.arrays import Indices, Mask
from optimizer.core.checks import TOLERANCE
from optimizer.evaluation.evaluator import Evaluation, Evaluator
from optimizer.evaluation.scores import space_of
from optimizer.evaluation.verification import verified
from optimizer.results.findings.presizing import presized

MOST_ENLARGEMENTS = 60
TRIMS = 3


class Trial(NamedTuple):
    """An evaluated design."""

    row: Indices
    violation: float
    cost: float
    volume: float
    failing: set[str]  # groups


def conventional(evaluator: Evaluator) -> tuple[Indices, Evaluation]:
    """The design and its verification. If none that was tried passes, it is the nearest."""
    sizing = ConventionalSizing(evaluator)
    first = sizing.enlarged_to_pass(
        sizing.space.repaired(presized(evaluator.scenario)[None], upwards=True)
    )
    if first.violation:
        return first.row, verified(evaluator, first.row)
    designs = [first]
    while len(designs) <= TRIMS and (lighter := sizing.trimmed(designs[-1])):
        designs.append(lighter)
    # Verification asks more than the trials do, so earlier and larger designs are kept in reserve.
    larger = [each for each in sizing.tried(sizing.enlarged(first)) if not each.violation]
    for design in [*reversed(designs), *sorted(larger, key=lambda each: each.cost)]:
        evaluation = verified(evaluator, design.row)
        if not evaluation.verdict.violation[0]:
            return design.row, evaluation
    return designs[-1].row, verified(evaluator, designs[-1].row)


class ConventionalSizing:
    """Enlarges and trims a design one size at a time, as an engineer would."""

    def __init__(self, evaluator: Evaluator) -> None:
        scenario = evaluator.scenario
        self._evaluator, self.space = evaluator, space_of(scenario)
        groups = [scenario.frame.groups[variable.group] for variable in scenario.variables]
        self._groups = np.array([group.name for group in groups])
        self._tables = np.array([group.table for group in groups])
        self._kinds = np.array(self.space.kinds)
        self._sizes = np.array([variable.key != "concrete" for variable in scenario.variables])

    def enlarged_to_pass(self, rows: Indices) -> Trial:
        """Each round takes the cheapest enlargement that passes, or else the one that mends most
        for the concrete that it adds. Where none helps, single sizes are tried both ways."""
        (here,) = self.tried(rows)
        nearest, seen, each = here, {tuple(here.row)}, np.eye(len(here.row), dtype=np.intp)
        for _ in range(MOST_ENLARGEMENTS):
            if not here.violation:
                break
            larger = [t for t in self.tried(self.enlarged(here)) if tuple(t.row) not in seen]
            better = [t for t in larger if t.violation < here.violation]
            if not better:
                steps = np.vstack([self._moved(here, each, 1), self._moved(here, each, -1)])
                better = [t for t in self.tried(steps) if t.violation < nearest.violation]
            if passing := [t for t in better if not t.violation]:
                return min(passing, key=lambda t: t.cost)
            if better:
                here = better[int(np.argmax([_gain(here, t) for t in better]))]
            elif larger:
                here = min(larger, key=lambda t: t.violation)
            else:
                break
            seen.add(tuple(here.row))
            nearest = min(nearest, here, key=lambda t: t.violation)
        return nearest

    def enlarged(self, trial: Trial) -> Indices:
        """One size more for each kind of size, each kind of member, those that fail, and all;
        or two more for one group's columns or one beam's depth, as a soft storey needs."""
        fails = np.isin(self._groups, list(trial.failing))
        tables = _alike(self._tables)
        alone = (
            _alike(self._groups)
            & self._sizes
            & ((self._tables == "columns") | (self._kinds == "beams.h"))
        )
        moves = [_alike(self._kinds), tables, tables & fails, np.ones_like(fails), 2 * alone]
        return self._moved(trial, np.vstack(moves), 1)

    def trimmed(self, trial: Trial) -> Trial | None:
        """One or two sizes less for each group alone, a column on both sides at once. The cuts that
        pass and save are then made together, the largest savings first, as far as that pays."""
        columns = self._tables == "columns"
        sides = np.eye(len(columns), dtype=bool)[~columns]
        moves = np.vstack([_alike(self._groups) & columns, sides]) & self._sizes
        cuts = _saving(trial, self.tried(self._moved(trial, np.vstack([moves, 2 * moves]), -1)))
        if not cuts:
            return None
        rows, costs = np.array([cut.row for cut in cuts]), np.array([cut.cost for cut in cuts])
        # Cuts that save the same go together, so that their order decides nothing.
        combined = [rows[costs <= cost * (1 + TOLERANCE)].min(axis=0) for cost in costs]
        together = self.tried(self.space.repaired(np.array(combined), upwards=False))
        return min(cuts + _saving(trial, together), key=lambda each: each.cost)

    def tried(self, rows: Indices) -> list[Trial]:
        size = self._evaluator.backend.batch_size
        batches = (rows[start : start + size] for start in range(0, len(rows), size))
        return [t for batch in batches for t in _trials(batch, self._evaluator.evaluate(batch))]

    def _moved(self, trial: Trial, moves: Mask | Indices, step: int) -> Indices:
        rows = self.space.repaired(trial.row + step * moves, upwards=step > 0)
        rows = rows[(rows != trial.row).any(axis=1)]
        return np.unique(rows, axis=0) if len(rows) else rows


def _alike(names: NDArray[np.str_]) -> Mask:
    """A row for each distinct name."""
    return np.unique(names)[:, None] == names


def _gain(before: Trial, after: Trial) -> float:
    return (before.violation - after.violation) / max(after.volume - before.volume, 1e-6)


def _saving(before: Trial, trials: list[Trial]) -> list[Trial]:
    return [each for each in trials if not each.violation and each.cost < before.cost]


def _trials(rows: Indices, evaluation: Evaluation) -> Iterator[Trial]:
    failing: list[set[str]] = [set() for _ in rows]
    for check in evaluation.checks:
        ratios = np.broadcast_to(check.ratio, (len(rows), len(check.places)))
        for candidate, place in np.argwhere(ratios > 1 + TOLERANCE):
            failing[candidate].add(check.places[place].group)
    volumes = np.sum([items.concrete.sum(axis=1) for items in evaluation.design.items], axis=0)
    violations = evaluation.verdict.violation
    return map(Trial, rows, violations, evaluation.cost, np.nan_to_num(volumes), failing)
