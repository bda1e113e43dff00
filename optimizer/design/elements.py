"""What the designer of the slabs, or of the foundations, returns."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from optimizer.core.checks import Check
from optimizer.core.messages import Message
from optimizer.design.quantities import ElementQuantities

Schedules = dict[str, list[Any]]  # lines, by element


@dataclass(frozen=True)
class ElementDesign:
    items: list[ElementQuantities]
    checks: list[Check]
    # These are called only for a design that is reported, which is the first of its batch.
    schedules: Callable[[], Schedules] = dict
    notes: Callable[[], list[Message]] = field(default=list)
