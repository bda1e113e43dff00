"""Pareto fronts of cost against one other measure."""

import numpy as np

from optimizer.core.arrays import Array, Indices
from optimizer.evaluation.scenario import Scenario
from optimizer.results.candidates.journal import ScoredRows
from optimizer.results.candidates.shortlist import front
from optimizer.results.schema.answers import FrontPoint, FrontRecord, Sizes

MEASURES = ("drift", "carbon", "floor_area")


def sizes_of(scenario: Scenario, row: Indices) -> Sizes:
    return {v.name: v.options[n] for v, n in zip(scenario.variables, row.tolist(), strict=True)}


def front_record(scenario: Scenario, kept: ScoredRows, measure: str) -> FrontRecord:
    places = front(kept.scores, measure)
    costs, values = kept.scores["cost"][places], kept.scores[measure][places]
    return FrontRecord(
        cheapest=0 if len(places) else None,
        knee=knee(costs, values) if len(places) else None,
        points=[
            FrontPoint(
                candidate=kept.scores["candidate"][place],
                cost=cost,
                value=value,
                sizes=sizes_of(scenario, kept.rows[place]),
            )
            for place, cost, value in zip(places, costs, values, strict=True)
        ],
    )


def knee(costs: Array, values: Array) -> int:
    """The point furthest below the line between the front's ends; the cheapest if none is."""
    if len(costs) < 3:
        return 0
    spent = (costs - costs[0]) / (costs[-1] - costs[0])
    gained = (values - values[0]) / (values[-1] - values[0])
    return int(np.argmax(gained - spent))
