"""The live-load reduction of E.020 art. 10."""

from optimizer.codes.base.live_loads import AreaReduction
from optimizer.core.messages import Message

LIVE_LOAD_REDUCTION = AreaReduction(
    note=Message(
        "peru.live_load_reduction",
        "Live load on beams, columns, walls and reactions is reduced for area by E.020 art. 10 "
        "(its factors k are unconfirmed).",
    ),
    coefficient=4.6,
    smallest_area=40.0,
    column_factor=2,
    least_under_one_floor=0.5,
    least_under_more_floors=0.5,
    heavy_load=4.9,  # 500 kgf/m² is over it
    heavy_uses=("garages", "assembly", "shops"),
    unreduced_uses=(),
    reduces_roofs=True,
)
