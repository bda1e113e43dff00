"""What the study's ranges did to the answer: winners on an edge, and which range to widen."""

from dataclasses import replace

import numpy as np

from optimizer.backends.choice import make_backend
from optimizer.core.arrays import Indices
from optimizer.evaluation.evaluator import Evaluator
from optimizer.evaluation.scenario import Scenario
from optimizer.evaluation.scores import space_of
from optimizer.results.records import Record, choices

MOST_SUGGESTIONS = 5
_LEAST_HELP = 0.01  # of the violation


def edges(scenario: Scenario, row: Indices) -> list[Record]:
    return [
        {"variable": v.name, "side": "max" if option else "min", "value": v.options[option]}
        for v, option in zip(scenario.variables, row.tolist(), strict=True)
        if v.key != "concrete" and option in (0, len(v.options) - 1)
    ]


def blocking(record: Record) -> list[Record]:
    """A structure that does not stand fails everything else for that reason alone."""
    failed = [check for check in record["checks"] if check["ratio"] > 1]
    keys = ("name", "group", "where", "ratio", "clause")
    first = [check for check in failed if check["name"] == "analysis"]
    return [{key: check[key] for key in keys} for check in first or failed]


def widenings(scenario: Scenario, row: Indices, backend: str) -> list[Record]:
    """Evaluates a step beyond each range that the nearest design has reached, alone and with all
    of its kind, and lists those that help, best first. A fixed size counts as a range."""
    wide = _widened(scenario)
    space, variables = space_of(wide), wide.variables
    chosen = choices(scenario, row)
    here = np.array([v.options.index(chosen[v.group][v.key]) for v in variables])
    sizes = np.array([v.key != "concrete" for v in variables])
    last, kinds = space.counts - 1, np.array(space.kinds)
    columns = np.array([wide.frame.groups[v.group].table == "columns" for v in variables])
    moves = np.vstack([np.eye(len(here), dtype=bool), np.unique(kinds)[:, None] == kinds, columns])
    moves = np.vstack([moves, np.ones_like(sizes)]) & sizes
    tried = np.vstack(
        [space.repaired(here + moves, upwards=True), space.repaired(here - moves, upwards=False)]
    )
    beyond = sizes & ((tried == 0) | (tried == last))
    tried = np.vstack([here, np.unique(tried[beyond.any(axis=1)], axis=0)])

    evaluator = Evaluator(wide, make_backend(backend, wide.structure))
    size = evaluator.backend.batch_size
    violations = np.concatenate(
        [
            evaluator.evaluate(tried[n : n + size]).verdict.violation
            for n in range(0, len(tried), size)
        ]
    )
    beyond = sizes & ((tried == 0) | (tried == last))
    found: dict[tuple[int, ...], Record] = {}
    for n in np.lexsort((beyond.sum(axis=1), violations.round(6))):
        if violations[n] < (1 - _LEAST_HELP) * violations[0]:
            places = tuple(np.flatnonzero(beyond[n]).tolist())
            ranges = [
                {
                    "variable": variables[place].name,
                    "side": "max" if tried[n, place] else "min",
                    "value": variables[place].options[-2 if tried[n, place] else 1],
                    "tried": variables[place].options[tried[n, place]],
                }
                for place in places
            ]
            found.setdefault(places, {"ranges": ranges, "mends": 1 - violations[n] / violations[0]})
    return list(found.values())[:MOST_SUGGESTIONS]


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
