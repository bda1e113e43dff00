"""Quantities of materials, their costs, and how they change from one design to another."""

from optimizer.core.records import Number, Record, Text


class Quantities(Record):
    """The materials of a design."""

    concrete: Number
    """In m³."""
    rebar: Number
    """In kg."""
    formwork: Number
    """In m²."""
    tendons: Number
    """In kg."""


class TakeoffLine(Record):
    """The materials of one element in one grade. A cost is null if the study lacks a price."""

    element: str
    storey: Text = ""
    """A baseline's lines are for all storeys, and have none."""
    grade: str
    concrete: Number
    """In m³."""
    rebar: Number
    """In kg."""
    formwork: Number
    """In m²."""
    tendons: Number
    """In kg."""
    groundwork: Number = 0.0
    """The cost of excavation and boring, which is part of `concrete_cost`."""
    concrete_cost: Number = None
    rebar_cost: Number = None
    formwork_cost: Number = None
    tendons_cost: Number = None

    def quantity(self, material: str) -> float | None:
        return getattr(self, material)

    def cost(self, material: str) -> float | None:
        return getattr(self, f"{material}_cost")


class Change(Record):
    """One number in two designs."""

    base: Number
    other: Number
    difference: Number
    """The other less the base."""
    share: Number
    """The difference over the base."""


class ElementChange(Record):
    """The change in one material of one element."""

    element: str
    material: str
    quantity: Change
    cost: Change
