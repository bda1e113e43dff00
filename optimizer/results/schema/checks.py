"""Checks, as a result holds them."""

from optimizer.core.records import Finite, Number, Record, Text


class CheckRatio(Record):
    """A check at its worst place."""

    name: str
    where: Text
    ratio: Finite
    """Demand over capacity. The check fails above 1."""


class CheckRecord(Record):
    """A check at its worst place in one group."""

    name: str
    group: str
    where: Text
    ratio: Finite
    """Demand over capacity. The check fails above 1; 100 if it could not be calculated."""
    demand: Number
    capacity: Number
    unit: Text
    """Of the demand and the capacity."""
    combination: Text
    """The loads that give the demand."""
    clause: Text
    confirmed: bool
    """Whether the clause was checked against the code's official text."""
    detailing: bool
    """A detailing rule is often at its limit, so it governs only if it fails."""


class FailedCheck(Record):
    """A check that fails, at its worst place in one group."""

    name: str
    group: str
    where: Text
    ratio: Finite
    """Demand over capacity."""
    clause: Text
