"""Each candidate's quantities by material, element and grade: all that pricing it again needs."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, fields
from typing import Any, NamedTuple

import numpy as np

from optimizer.core.arrays import Array
from optimizer.core.design_space import Scores
from optimizer.design.pricing import MATERIALS
from optimizer.design.quantities import ElementQuantities
from optimizer.evaluation.evaluator import Evaluation
from optimizer.evaluation.scenario import Scenario
from optimizer.evaluation.scores import Scorer, guides_of, scores_of

_PREFIX = "quantity"


class QuantityKey(NamedTuple):
    material: str
    element: str
    grade: str

    @property
    def column(self) -> str:
        return ":".join((_PREFIX, *self))


def quantities_in(scores: Scores) -> Iterator[tuple[QuantityKey, Array]]:
    for name, values in scores.items():
        parts = name.split(":", 3)
        if parts[0] == _PREFIX and len(parts) == 4 and parts[1] in MATERIALS:
            yield QuantityKey(*parts[1:]), values


def quantity_columns(scenario: Scenario, evaluation: Evaluation) -> Scores:
    """A column for each grade that an element can have, whichever these candidates do have."""
    names, groups = [grade.name for grade in scenario.study.concrete], scenario.frame.groups
    columns: Scores = defaultdict(lambda: np.zeros(len(evaluation.sizes)))
    for items in evaluation.design.items:
        grades = evaluation.sizes.grades[:, items.group]
        possible = {
            name
            for group in np.unique(items.group)
            for name in groups[group].concretes or [scenario.concrete.name]
        }
        for name in sorted(possible):
            here = grades == names.index(name)
            for material in (
                m for m in MATERIALS if np.ndim(getattr(items, m)) or getattr(items, m)
            ):
                # A running sum adds in one order, whatever the batch's size and layout.
                own = np.where(here, getattr(items, material), 0.0).cumsum(axis=1)[:, -1]
                columns[QuantityKey(material, items.element, name).column] += own
    return dict(columns)


class UnitPrices:
    """A scenario's prices, as the price of one unit of each quantity."""

    def __init__(self, scenario: Scenario) -> None:
        self._book = scenario.price_book()
        self._grades = [grade.name for grade in scenario.study.concrete]
        self._known: dict[QuantityKey, float] = {}

    def of(self, key: QuantityKey) -> float:
        if key not in self._known:
            first = np.zeros(1, dtype=np.intp)
            unit: dict[str, Any] = {
                field.name: np.full((1, 1), float(field.name == key.material))
                for field in fields(ElementQuantities)
            }
            unit.update(element=key.element, group=first, storey=first)
            costs = self._book.costs(
                ElementQuantities(**unit), np.array([[self._grades.index(key.grade)]])
            )
            self._known[key] = float(costs[MATERIALS.index(key.material), 0, 0])
        return self._known[key]

    def cost(self, scores: Scores, material: str | None = None) -> Array:
        """Of one material, or of all."""
        total = np.zeros(len(next(iter(scores.values()))))
        for key, values in quantities_in(scores):
            if material in (None, key.material) and values.any():
                total += self.of(key) * values
        return total


def volume_of(scores: Scores, grade: str) -> Array:
    total = np.zeros(len(scores["cost"]))
    for key, values in quantities_in(scores):
        if (key.material, key.grade) == ("concrete", grade):
            total += values
    return total


def stored_scores(scenario: Scenario, evaluation: Evaluation) -> Scores:
    return scores_of(evaluation) | quantity_columns(scenario, evaluation)


@dataclass
class StoredScorer(Scorer):
    """Gives every column that is stored: the search's scores, and the quantities."""

    guided: bool = True  # with the 2-D arrays that only a search has a use for

    def scores(self, evaluation: Evaluation) -> Scores:
        scores = stored_scores(self.evaluator.scenario, evaluation)
        return scores | guides_of(evaluation) if self.guided else scores
