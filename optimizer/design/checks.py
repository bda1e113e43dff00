"""Turns demands, capacities and a code's rules into checks at the places of a member's marks."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from optimizer.codes.base.concrete import ConcreteCode
from optimizer.codes.base.members import Rule
from optimizer.core.arrays import Indices, Mask, Values
from optimizer.core.checks import Check, Place


class CheckFactory:
    """Makes the checks of one kind of member, each with the clause that the code gives its name."""

    def __init__(self, code: ConcreteCode, places: Sequence[Place]) -> None:
        self.code, self.places = code, places

    def check(
        self, name: str, demand: Values, capacity: Values, unit: str = "", *, detailing: bool
    ) -> Check:
        """See `Check` for `detailing`."""
        return Check(name, self.code.clauses[name], self.places, demand, capacity, unit, detailing)

    def from_rules(self, rules: Iterable[Rule], chosen: Indices | None = None) -> list[Check]:
        return as_checks(self.code, rules, self.places, chosen)


def as_checks(
    code: ConcreteCode,
    rules: Iterable[Rule],
    places: Sequence[Place],
    chosen: Indices | None = None,
) -> list[Check]:
    """A code's rules at each place, or at the chosen ones."""
    checks = []
    for rule in rules:
        demand, capacity = rule.demand, rule.capacity
        if chosen is not None:
            demand, capacity = (
                v[..., chosen] if isinstance(v, np.ndarray) else v for v in (demand, capacity)
            )
        at = places if chosen is None else [places[index] for index in chosen]
        checks.append(
            Check(
                rule.name, code.clauses[rule.name], at, demand, capacity, rule.unit, rule.detailing
            )
        )
    return checks


def restricted_to(check: Check, kept: Mask) -> Check:
    """The check at some of its places."""

    def cut(values: Any) -> Any:
        return values[..., kept] if np.shape(values)[-1:] == kept.shape else values

    return replace(
        check,
        places=[where for where, keep in zip(check.places, kept, strict=True) if keep],
        demand=cut(check.demand),
        capacity=cut(check.capacity),
        combination=cut(check.combination),
    )
