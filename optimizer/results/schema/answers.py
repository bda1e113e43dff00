"""What a search says about one scenario: its fronts, ranges, conflicts and baselines."""

from typing import Literal

from pydantic import SerializeAsAny

from optimizer.core.records import Finite, Number, Record, Text
from optimizer.results.schema.quantities import ElementChange, TakeoffLine

Sizes = dict[str, SerializeAsAny[Finite | str]]  # sizes in m, and the names of concretes


class FrontPoint(Record):
    """A passing design that no other beats on both cost and the front's measure."""

    candidate: int
    """Its number in candidates.parquet."""
    cost: Finite
    value: Finite
    """Of the measure."""
    sizes: Sizes
    """Each free size, m, or grade."""


class FrontRecord(Record):
    """A Pareto front of cost against one measure."""

    cheapest: int | None
    """An index into `points`; null if nothing passes."""
    knee: int | None
    """An index into `points`; null if nothing passes."""
    points: list[FrontPoint]
    """From the cheapest up."""


class RangeEdge(Record):
    """A size at an end of its range."""

    variable: str
    side: Literal["min", "max"]
    value: Finite
    """In m."""


class RangeStep(RangeEdge):
    """A step beyond an end of a range."""

    tried: Finite
    """In m."""


class Widening(Record):
    """Steps beyond the ranges that bring the nearest design closer to passing."""

    ranges: list[RangeStep]
    mends: Finite
    """The share of the violation that goes. At 1 the design passes."""


class ConflictSide(Record):
    """The worst failure at one size."""

    value: Finite
    """The size, m."""
    name: str
    group: str
    where: Text
    ratio: Finite


class ConflictRecord(Record):
    """A group whose members need different sizes."""

    group: str
    variable: str
    apart: ConflictSide
    """Of the members that need a group of their own."""
    rest: ConflictSide
    short_bays: list[str]
    """Their bays, if they are the shorter spans of a group of beams."""


class BaselineRecord(Record):
    """Another design of the same building, priced in the same way."""

    kind: Literal["given", "conventional"]
    concrete: str
    passes: bool
    governing: str
    """The name of the governing check."""
    sections: dict[str, Sizes]
    """By group: its sizes, m, and its concrete if it has its own."""
    takeoff: list[TakeoffLine]
    cost: Number = None
    saving: Number = None
    """Its cost less the winner's."""
    saving_share: Number = None
    """The saving over its cost."""
    by_element: list[ElementChange] = []
    """From the baseline to the winner."""


class PreviousWinner(Record):
    """The winner before re-pricing."""

    changed: bool
    """Whether another design wins now."""
    sizes: Sizes = {}
    cost: Number = None
    """At the earlier prices."""
    repriced: Number = None
    """Its cost at the new prices."""
