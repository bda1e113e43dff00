"""How much of its live load a member is left with, because a large area is never all loaded."""

from dataclasses import dataclass
from typing import Protocol

from optimizer.codes.base.seismic import Occupancy

NO_RULE = "Live load is not reduced: reduce_live has no rule for this code."
LITTLE = 0.8  # what heavy loads and garages keep, on a member that carries two floors or more


class Rule(Protocol):
    @property
    def note(self) -> str: ...

    def on_beam(self, area: float, *, overhung: bool) -> float:
        """The share that is left, from the tributary area in m²."""

    def on_column(self, area: float, floors: int, *, overhung: bool) -> float:
        """The same for a column, a wall or a foundation, with the area of all its floors."""

    def least(self, occupancy: Occupancy, floors: int) -> float:
        """The share that such a load keeps whatever the area."""


@dataclass(frozen=True)
class ByArea:
    """0.25 + root / √(k A), where k A is the area of influence."""

    note: str
    root: float
    smallest_area: float
    columns: float  # k. It is 2 beside an overhang, and 2 and 1 for beams
    limits: tuple[float, float]  # under one floor, and under more
    heaviest: float  # kPa
    little: tuple[str, ...] = ("garages",)  # uses that are reduced as little as heavy loads
    never: tuple[str, ...] = ("assembly",)
    roofs: bool = False

    def _share(self, influence: float) -> float:
        return min(0.25 + self.root / influence**0.5, 1) if influence > self.smallest_area else 1

    def on_beam(self, area: float, *, overhung: bool) -> float:
        return self._share(area * (1 if overhung else 2))

    def on_column(self, area: float, floors: int, *, overhung: bool) -> float:
        return self._share(area * (2 if overhung else self.columns))

    def least(self, occupancy: Occupancy, floors: int) -> float:
        live, roof, use = occupancy
        if use in self.never or ((roof or use == "roof") and not self.roofs):
            return 1.0
        if live > self.heaviest or use in self.little:
            return LITTLE if floors > 1 else 1.0
        return self.limits[floors > 1]


class ByFloors:
    """Japan's Order, art. 85 (2). A load as heavy as a warehouse's is taken to be one."""

    note = (
        "Live load on columns, walls and reactions is reduced for the number of floors by "
        "Order art. 85."
    )
    _WAREHOUSE = 3.9  # kPa, art. 85 (3)

    def on_beam(self, area: float, *, overhung: bool) -> float:
        return 1.0

    def on_column(self, area: float, floors: int, *, overhung: bool) -> float:
        return min(1.05 - 0.05 * floors, 1)

    def least(self, occupancy: Occupancy, floors: int) -> float:
        live, roof, use = occupancy
        stored = live >= self._WAREHOUSE and use != "garages"
        return 1.0 if roof or stored or use in ("assembly", "roof") else 0.6


_E020 = ByArea(
    "Live load on beams, columns, walls and reactions is reduced for area by E.020 art. 10 "
    "(its factors k are unconfirmed).",
    root=4.6,
    smallest_area=40.0,
    columns=2,
    limits=(0.5, 0.5),
    heaviest=4.9,  # 500 kgf/m² is over it
    little=("garages", "assembly", "shops"),
    never=(),
    roofs=True,
)

# By the seismic code's `id`.
RULES: dict[str, Rule] = {
    "custom": ByArea(
        "Live load on beams, columns and reactions is reduced for area by ASCE 7 4.7.",
        root=4.57,
        smallest_area=37.16,
        columns=4,
        limits=(0.5, 0.4),
        heaviest=4.79,
    ),
    "nec-15": ByArea(
        "Live load on beams, columns, walls and reactions is reduced for area by NEC-SE-CG 3.2, "
        "to no less than 0.8 under one floor and 0.6 under more (unconfirmed).",
        root=4.57,
        smallest_area=35.0,
        columns=4,
        limits=(0.8, 0.6),
        heaviest=4.8,
    ),
    "e030-2026": _E020,
    "e030-2018": _E020,
    "japan-bsl": ByFloors(),
    "japan-1981": ByFloors(),
}


def note_for(code: str) -> str:
    return RULES[code].note if code in RULES else NO_RULE
