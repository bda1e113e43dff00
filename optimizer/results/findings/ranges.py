"""What the study's ranges did to the answer: winners on an edge, and which range to widen."""

from dataclasses import replace

import numpy as np

from optimizer.backends.choice import make_backend
from optimizer.core.arrays import Array, Indices, Mask
from optimizer.evaluation.evaluator import Evaluator
from optimizer.evaluation.scenario import Scenario, Variable
from optimizer.evaluation.scores import space_of
from optimizer.results.schema.answers import RangeEdge, RangeStep, Widening
from optimizer.results.sections import choices

MOST_SUGGESTIONS = 5
_LEAST_HELP = 0.01  # of the violation


def edges(scenario: Scenario, row: Indices) -> list[RangeEdge]:
    return [
        RangeEdge(variable=v.name, side="max" if option else "min", value=v.options[option])
        for v, option in zip(scenario.variables, row.tolist(), strict=True)
        if v.key != "concrete" and option in (0, len(v.options) - 1)
    ]


def widenings(scenario: Scenario, row: Indices, backend: str) -> list[Widening]:
    """Evaluates a step beyond each range that the nearest design has reached, alone and with all
    of its kind, and lists those that help, best first. A fixed size counts as a range."""
    wide = _widened(scenario)
    chosen = choices(scenario, row)
    nearest = np.array([v.options.index(chosen[v.group][v.key]) for v in wide.variables])
    tried = np.vstack([nearest, _steps_beyond(wide, nearest)])
    violations, beyond = _violations(wide, tried, backend), _beyond_range(wide, tried)
    found: dict[tuple[int, ...], Widening] = {}
    for n in np.lexsort((beyond.sum(axis=1), violations.round(6))):
        moved = tuple(np.flatnonzero(beyond[n]).tolist())
        if violations[n] < (1 - _LEAST_HELP) * violations[0] and moved not in found:
            found[moved] = Widening(
                ranges=[_step(wide.variables[index], tried[n, index]) for index in moved],
                mends=1 - violations[n] / violations[0],
            )
    return list(found.values())[:MOST_SUGGESTIONS]


def _steps_beyond(wide: Scenario, row: Indices) -> Indices:
    """One step each way: of each size alone, of each kind, of the columns, and of every size."""
    space, variables = space_of(wide), wide.variables
    sizes, kinds = np.array([v.key != "concrete" for v in variables]), np.array(space.kinds)
    columns = np.array([wide.frame.groups[v.group].table == "columns" for v in variables])
    moves = np.vstack([np.eye(len(row), dtype=bool), np.unique(kinds)[:, None] == kinds, columns])
    moves = np.vstack([moves, np.ones_like(sizes)]) & sizes
    rows = np.vstack(
        [space.repaired(row + moves, upwards=True), space.repaired(row - moves, upwards=False)]
    )
    return np.unique(rows[_beyond_range(wide, rows).any(axis=1)], axis=0)


def _beyond_range(wide: Scenario, rows: Indices) -> Mask:
    """The first and the last option of each widened size lie outside the study's range."""
    sizes = np.array([v.key != "concrete" for v in wide.variables])
    return sizes & ((rows == 0) | (rows == space_of(wide).counts - 1))


def _violations(scenario: Scenario, rows: Indices, backend: str) -> Array:
    evaluator = Evaluator(scenario, make_backend(backend, scenario.structure))
    size = evaluator.backend.batch_size
    batches = (rows[start : start + size] for start in range(0, len(rows), size))
    return np.concatenate([evaluator.evaluate(batch).verdict.violation for batch in batches])


def _step(variable: Variable, option: int) -> RangeStep:
    return RangeStep(
        variable=variable.name,
        side="max" if option else "min",
        value=variable.options[-2 if option else 1],
        tried=variable.options[option],
    )


def _widened(scenario: Scenario) -> Scenario:
    def wider(options: tuple[float, ...]) -> tuple[float, ...]:
        steps = np.diff(options) if len(options) > 1 else [max(round(options[0] / 10, 2), 0.01)]
        least = max(options[0] - steps[0], 0.75 * options[0])
        return (round(float(least), 6), *options, round(float(options[-1] + steps[-1]), 6))

    groups = [
        replace(group, sizes={key: wider(options) for key, options in group.sizes.items()})
        if group.used
        else group
        for group in scenario.frame.groups
    ]
    return replace(scenario, frame=replace(scenario.frame, groups=groups))
