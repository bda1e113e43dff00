"""Live loads in kPa, and their reduction on members that carry a large tributary area."""

from dataclasses import dataclass
from typing import NamedTuple, Protocol

from optimizer.core.messages import Message

HEAVY_LOAD_SHARE = 0.8  # what heavy loads and garages keep, on a member under two floors or more


class Occupancy(NamedTuple):
    live: float  # as the study gives it
    roof: bool
    use: str | None = None


class LiveLoads(NamedTuple):
    frame: float
    seismic: float  # the part that counts as weight


class LiveLoadReduction(Protocol):
    """Each method gives the share of the live load that remains."""

    @property
    def note(self) -> Message: ...

    def on_beam(self, area: float, *, overhung: bool) -> float:
        """From the tributary area in m²."""

    def on_column(self, area: float, floors: int, *, overhung: bool) -> float:
        """For a column, a wall or a foundation, from the tributary area of all its floors."""

    def least(self, occupancy: Occupancy, floors: int) -> float:
        """The share that such a load keeps whatever the area."""


@dataclass(frozen=True, kw_only=True)
class AreaReduction:
    """0.25 + coefficient / √(k A), where k A is the influence area."""

    note: Message
    coefficient: float
    smallest_area: float  # of influence, that has any reduction
    column_factor: float  # k. It is 2 beside an overhang, and 2 and 1 for beams
    least_under_one_floor: float
    least_under_more_floors: float
    heavy_load: float  # above it, a load keeps `HEAVY_LOAD_SHARE`
    heavy_uses: tuple[str, ...] = ("garages",)  # treated as heavy loads
    unreduced_uses: tuple[str, ...] = ("assembly",)
    reduces_roofs: bool = False

    def _share(self, influence: float) -> float:
        if influence > self.smallest_area:
            return min(0.25 + self.coefficient / influence**0.5, 1)
        return 1

    def on_beam(self, area: float, *, overhung: bool) -> float:
        return self._share(area * (1 if overhung else 2))

    def on_column(self, area: float, floors: int, *, overhung: bool) -> float:
        return self._share(area * (2 if overhung else self.column_factor))

    def least(self, occupancy: Occupancy, floors: int) -> float:
        roof = occupancy.roof or occupancy.use == "roof"
        if occupancy.use in self.unreduced_uses or (roof and not self.reduces_roofs):
            return 1.0
        if occupancy.live > self.heavy_load or occupancy.use in self.heavy_uses:
            return HEAVY_LOAD_SHARE if floors > 1 else 1.0
        return self.least_under_more_floors if floors > 1 else self.least_under_one_floor
