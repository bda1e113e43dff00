"""A scenario as the search sees it: a space of choices, and a few numbers for each candidate."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from optimizer.backends.choice import make_backend
from optimizer.core.arrays import AXES, Array, Indices, floats, indices
from optimizer.core.checks import TOLERANCE, Check, Place
from optimizer.core.design_space import MARGINS, Order, Scores, Space, parts_of
from optimizer.design.buildability import size_orders
from optimizer.evaluation.evaluator import Evaluation, Evaluator
from optimizer.evaluation.scenario import Scenario, scenarios_of
from optimizer.model.frame import build_frame
from optimizer.study.reader import validate

_LEAST_RATIO = 0.1  # a ratio below this tells the search nothing


def space_of(scenario: Scenario) -> Space:
    variables, groups = scenario.variables, scenario.frame.groups
    # A dimension is a size's place plus one.
    free = {
        1 + scenario.size_of(v): index for index, v in enumerate(variables) if v.key != "concrete"
    }
    pairs = [pair for order in size_orders(scenario.frame).values() for pair in order]
    sides: dict[int, list[int]] = {}
    for index in free.values():
        sides.setdefault(variables[index].group, []).append(index)
    return Space(
        names=[variable.name for variable in variables],
        values=[
            np.arange(float(len(v.options))) if v.key == "concrete" else floats(v.options)
            for v in variables
        ],
        kinds=[f"{groups[variable.group].table}.{variable.key}" for variable in variables],
        orders=[
            Order(free[smaller], free[larger])
            for smaller, larger in pairs
            if smaller in free and larger in free
        ],
        pairs=[(own[0], own[1]) for own in sides.values() if len(own) > 1],
    )


def scores_of(evaluation: Evaluation) -> Scores:
    """The columns of the candidates' table."""
    verdict, items = evaluation.verdict, evaluation.design.items
    return {
        "cost": evaluation.cost,
        "violation": verdict.violation,
        "drift": evaluation.demand.drifts.max(axis=(1, 2)),
        "carbon": evaluation.carbon,
        "floor_area": evaluation.floor_area,
        "governing": np.array(verdict.names, dtype=object)[verdict.governing],
        "concrete_volume": np.sum([each.concrete.sum(axis=1) for each in items], axis=0),
        "rebar_mass": np.sum([each.rebar.sum(axis=1) for each in items], axis=0),
        "formwork_area": np.sum([each.formwork.sum(axis=1) for each in items], axis=0),
    }


def guides_of(evaluation: Evaluation) -> Scores:
    """The margins that the search fits its models to. No verdict rests on them, so few digits do."""
    count = len(evaluation.sizes)
    ratios = [
        np.broadcast_to(worst, (count, worst.shape[1]))
        for worst in (_worst_by_group(check) for check in evaluation.checks if check.places)
    ]
    margins = np.log(np.maximum(np.hstack(ratios), _LEAST_RATIO) / (1 + TOLERANCE))
    return {
        MARGINS: margins.astype(np.float16),
        parts_of("drift"): evaluation.demand.drifts.reshape(count, -1).astype(np.float32),
    }


def _worst_by_group(check: Check) -> Array:
    ratio = np.broadcast_to(check.ratio, (len(check.ratio), len(check.places)))
    return ratio.T[_grouped(tuple(check.places))].max(axis=1).T


@lru_cache(maxsize=512)
def _grouped(places: tuple[Place, ...]) -> Indices:
    """A row of places for each group and axis. A check of whole storeys keeps every storey."""
    rows: dict[tuple[str, str], list[int]] = {}
    for index, (group, label) in enumerate(places):
        # A label ends in its axis, if it has one. This only guides the search.
        axis = label[-1] if label.endswith(tuple(AXES)) else ""
        rows.setdefault((group, label if group == axis else axis), []).append(index)
    width = max(map(len, rows.values()))
    return indices(np.resize(row, width) for row in rows.values())


@dataclass
class Scorer:
    """Small enough to send to a worker, which builds the model from it once."""

    document: dict[str, Any]
    source: str
    scenario: int
    backend: str

    def __getstate__(self) -> dict[str, Any]:
        return {key: value for key, value in vars(self).items() if key != "evaluator"}

    @cached_property
    def evaluator(self) -> Evaluator:
        study = validate(self.document, self.source)
        scenario = scenarios_of(study, build_frame(study))[self.scenario]
        return Evaluator(scenario, make_backend(self.backend, scenario.structure))

    def scores(self, evaluation: Evaluation) -> Scores:
        return scores_of(evaluation) | guides_of(evaluation)

    def __call__(self, rows: Indices) -> Scores:
        parts: list[Scores] = []
        start = 0
        while start < len(rows):
            size = self.evaluator.backend.batch_size  # a GPU's may shrink on the way
            parts.append(self.scores(self.evaluator.evaluate(rows[start : start + size])))
            start += size
        return {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}
