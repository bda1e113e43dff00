"""What the member design knows of a batch, and how it words a place."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from optimizer.codes.base.concrete import ConcreteCode
from optimizer.codes.base.members import Rule
from optimizer.core.arrays import Array, Indices, Mask, Values
from optimizer.core.checks import Check, Place
from optimizer.model.frame import Frame


@dataclass(frozen=True)
class Slabs:
    """(candidates, storeys + 1). The last is the base, which has none, so storey -1 finds it."""

    thickness: Array
    flange: Array  # the solid part at the top
    concrete: Array  # m³ a m²
    fc: Array
    rim: Array  # m² of flat slab outside the grid lines, to the supports' outer faces. It is solid
    clear_rim: Array  # the part of that which no column, beam or wall takes


@dataclass(frozen=True)
class Sizes:
    dimensions: Array  # (candidates, dimensions)
    grades: Indices  # (candidates, groups): among the study's concretes
    fc: Array  # (candidates, groups), MPa
    modulus: Array
    slabs: Slabs
    system: Array  # (candidates, axis): see `Demand.system`
    flanged: Values = 1.0  # see `Batch.flanged`
    # (candidates, storeys + 1, 3, axis), m² a metre: the most slab steel that runs over a support,
    # at the top, at the bottom, and at the top of an outer edge. None until the slabs are designed.
    slab_bars: Array | None = None

    def __len__(self) -> int:
        return len(self.dimensions)


def place(frame: Frame, group: int, storey: int, *details: str) -> Place:
    name = frame.groups[group].name
    return Place(name, ", ".join((name, frame.grid.storey_label(storey), *details)))


def only(check: Check, kept: Mask) -> Check:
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
