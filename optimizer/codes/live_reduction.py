"""The reduction of live load for the number of floors."""

from optimizer.codes.base.live_loads import LiveLoadReduction, Occupancy
from optimizer.codes.custom import _ASCE_7_REDUCTION
from optimizer.codes.ecuador import live_loads as ecuador
from optimizer.codes.peru import live_loads as peru
from optimizer.core.messages import Message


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


RULES: dict[str, LiveLoadReduction] = {
    "custom": _ASCE_7_REDUCTION,
    "nec-15": ecuador.LIVE_LOAD_REDUCTION,
    "e030-2026": peru.LIVE_LOAD_REDUCTION,
    "e030-2018": peru.LIVE_LOAD_REDUCTION,
    "japan-bsl": FloorsReduction(),
    "japan-1981": FloorsReduction(),
}


def note_for(code: str) -> str:
    if code in RULES:
        return RULES[code].note
    return "Live load is not reduced: reduce_live has no rule for this code."
