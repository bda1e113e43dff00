"""Order art. 85: live loads in kPa, and their reduction by the number of floors."""

from collections.abc import Mapping
from typing import NamedTuple

from optimizer.codes.base.live_loads import Occupancy
from optimizer.core.arrays import GRAVITY
from optimizer.core.messages import Message

UNKNOWN_USE = 2 / 3  # of the live load counts as weight: no use in the Order's table has more


class UseLoads(NamedTuple):
    slab: float
    frame: float
    seismic: float


# Assembly is without fixed seats; "roof" is one that nobody uses.
LIVE_LOADS = {
    "housing": UseLoads(1.8, 1.3, 0.6),
    "offices": UseLoads(2.9, 1.8, 0.8),
    "classrooms": UseLoads(2.3, 2.1, 1.1),
    "shops": UseLoads(2.9, 2.4, 1.3),
    "assembly": UseLoads(3.5, 3.2, 2.1),
    "garages": UseLoads(5.4, 3.9, 2.0),
    "roof": UseLoads(0.98, 0.6, 0.4),
}
TERRACES = {"offices": "housing", "classrooms": "shops"}  # the row for the roof over each use

# In 1981 the same figures were in tens of kgf/m², and not in tenths of a kPa.
LIVE_LOADS_OF_1981 = {
    use: UseLoads(*(load * GRAVITY / 10 for load in row)) for use, row in LIVE_LOADS.items()
}


def use_loads(table: Mapping[str, UseLoads], occupancy: Occupancy) -> UseLoads:
    live, use = occupancy.live, occupancy.use
    if use is None:
        return UseLoads(slab=live, frame=live, seismic=UNKNOWN_USE * live)
    row = table[TERRACES.get(use, use) if occupancy.roof else use]
    heavier = max(live / row.slab, 1)  # the table is for when the real load is no more
    return UseLoads(*(heavier * load for load in row))


class FloorsReduction:
    """Order art. 85 (2). A load as heavy as a warehouse's is taken to be one."""

    note = Message(
        "japan.live_load_reduction",
        "Live load on columns, walls and reactions is reduced for the number of floors by "
        "Order art. 85.",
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
