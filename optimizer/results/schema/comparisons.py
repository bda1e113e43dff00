"""Scenarios set against each other. A scenario is named by its index in the result."""

from typing import Literal

from optimizer.core.records import Finite, Number, Record
from optimizer.results.schema.checks import CheckRatio
from optimizer.results.schema.quantities import Change, ElementChange


class Ranking(Record):
    """The scenarios in order of cost."""

    order: list[int]
    """The indices of those that pass, cheapest first."""
    too_close: bool | None
    """Whether the first two differ by less than the search can resolve; null if unknown."""


class GoverningChecks(Record):
    """The checks at 0.9 of their limit or more, in each design."""

    base: list[CheckRatio]
    other: list[CheckRatio]


class BreakEven(Record):
    """The price of the other scenario's concrete at which both designs cost the same."""

    grade: str
    current_price: Number
    """For 1 m³, without groundwork."""
    price: Number
    """Null if there is no such price."""


class RebarSensitivity(Change):
    """The change of cost at another price of rebar."""

    factor: Finite
    """On that price."""


class ComparisonRecord(Record):
    """Two passing scenarios that differ only in concrete, or only in code."""

    differs: Literal["code", "concrete"]
    base: int
    """The index of the scenario with the weaker concrete, or the earlier code."""
    other: int
    cost: Change
    resolution: Number
    """The difference in cost that the search cannot resolve."""
    too_close: bool | None
    """Whether the difference is within that."""
    by_element: list[ElementChange]
    quantities: dict[str, Change]
    """By material."""
    weight: Change
    """The seismic weight, kN."""
    period: Change
    """The first period, s."""
    base_shear: dict[str, Change]
    """For `x` and `y`, kN."""
    collapse_strength: dict[str, Change] = {}
    """For `x` and `y`: the pushover's peak over the seismic weight."""
    common_drift: Change | None = None
    """The drift ratio under one earthquake for both."""
    also_differs: list[str] = []
    """Which of `steel`, `bars`, `cover` and `live_loads` are not the same in both."""
    governing: GoverningChecks
    carbon: Change
    """In kg CO2e."""
    floor_area: Change
    """That columns and walls take, m²."""
    floor_area_gained: Number
    """That the other frees, m²."""
    floor_area_value: Number
    """Its worth, if the study prices floor area."""
    net_cost: Number
    """The difference in cost, less that worth."""
    break_even: BreakEven | None
    """Only between concretes."""
    rebar_sensitivity: list[RebarSensitivity]
