"""One design's checks: the worst place of each in each group."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from optimizer.core.arrays import Indices, Values
from optimizer.core.checks import TOLERANCE, Check
from optimizer.core.messages import Message
from optimizer.results.schema.checks import CheckRecord, FailedCheck

_BEAM_HINGES = Message("combination.beam_hinges", "beams at their flexural strength")
_DESIGN_SHEAR = Message(
    "combination.design_shear", "the worse of gravity and the code's seismic design shear"
)
# What gives the demand where no one load combination does.
_UNCOMBINED = {
    **dict.fromkeys(("strong_column", "joint_shear"), _BEAM_HINGES),
    **dict.fromkeys(("beam_shear", "column_shear", "wall_shear"), _DESIGN_SHEAR),
}


def check_records(checks: Iterable[Check]) -> list[CheckRecord]:
    """Highest ratio first."""
    worst: dict[tuple[str, str], CheckRecord] = {}
    for check in checks:
        ratios = _at_places(check, check.ratio).tolist()
        for index, (place, ratio) in enumerate(zip(check.places, ratios, strict=True)):
            key = (check.name, place.group)
            if key not in worst or ratio > worst[key].ratio:
                worst[key] = _record(check, index, ratio)
    return sorted(worst.values(), key=lambda record: -record.ratio)


def blocking(checks: Iterable[CheckRecord]) -> list[FailedCheck]:
    """The checks that fail. An unstable structure fails all the others for that reason alone."""
    failed = [check for check in checks if check.ratio > 1]
    unstable = [check for check in failed if check.name == "analysis"]
    return [
        FailedCheck(name=c.name, group=c.group, where=c.where, ratio=c.ratio, clause=c.clause)
        for c in unstable or failed
    ]


def _at_places(check: Check, values: Values | Indices) -> NDArray[Any]:
    return np.broadcast_to(values, (1, len(check.places)))[0]


def _record(check: Check, index: int, ratio: float) -> CheckRecord:
    combination = check.combinations[_at_places(check, check.combination)[index]]
    return CheckRecord(
        name=check.name,
        group=check.places[index].group,
        where=check.places[index].label,
        ratio=1.0 if 1 < ratio <= 1 + TOLERANCE else ratio,
        demand=_at_places(check, check.demand)[index],
        capacity=_at_places(check, check.capacity)[index],
        unit=check.unit,
        combination=combination or _UNCOMBINED.get(check.name, ""),
        clause=check.clause.message,
        confirmed=check.clause.confirmed,
        detailing=check.detailing,
    )
