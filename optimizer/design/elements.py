"""What the designer of the slabs, or of the foundations, returns."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from optimizer.core.checks import Check
from optimizer.core.messages import Message
from optimizer.design.quantities import ElementQuantities
from optimizer.design.schedules import ScheduleLine


@dataclass(frozen=True)
class ElementDesign:
    items: list[ElementQuantities]
    checks: list[Check]
    # These are called only for a design that is reported, which is the first of its batch.
    schedules: Callable[[], Mapping[str, Sequence[ScheduleLine]]] = dict
    notes: Callable[[], list[Message]] = list
