"""The live-load reduction of NEC-SE-CG 3.2."""

from optimizer.codes.base.live_loads import AreaReduction
from optimizer.core.messages import Message

LIVE_LOAD_REDUCTION = AreaReduction(
    note=Message(
        "ecuador.live_load_reduction",
        "Live load on beams, columns, walls and reactions is reduced for area by NEC-SE-CG 3.2, "
        "to no less than 0.8 under one floor and 0.6 under more (unconfirmed).",
    ),
    coefficient=4.57,
    smallest_area=35.0,
    column_factor=4,
    least_under_one_floor=0.8,
    least_under_more_floors=0.6,
    heavy_load=4.8,
)
