"""The columns and walls between the ground and the top of their pads."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from optimizer.codes.base.materials import KPA, bar_area
from optimizer.core.arrays import Array, round_up
from optimizer.core.checks import Clause
from optimizer.design.foundations.pads import Pad
from optimizer.design.foundations.sizing import HOOK_DIAMETERS, Limit, Sizing
from optimizer.design.quantities import STEEL_DENSITY, ElementQuantities
from optimizer.model.frame import Frame

STRENGTH_FACTOR = 0.65
MOST_STEEL = 0.06
PEDESTAL_STEEL = Clause("a pedestal needs no more than 6 % of steel", False)


class Pedestals(NamedTuple):
    """Under a floor or tie beams, a column or wall goes on down with its own section and bars. Its
    shear adds to its moment on the way, and a couple of further bars carries that."""

    bars: Array  # (2, ...): added at each of the two faces across each axis
    rebar: Array  # kg of them
    limit: Limit


def pedestals(sizing: Sizing, h: Array, storey_height: float) -> Pedestals:
    carried, code, loads = sizing.carried, sizing.code, sizing.carried.factored
    length, bar = sizing.pedestal(h), carried.dowel
    # One end of the storey above bends by half its clear height times the shear, at the least.
    designed = np.maximum(loads.moments, loads.shears * storey_height / 3)
    beyond = np.maximum(loads.moments_below(length) - designed, 0).max(axis=1)
    arm = np.clip(carried.stem - 2 * code.steel.inset - bar, 0.01, 0.8 * carried.stem)
    bars = round_up(beyond / (KPA * STRENGTH_FACTOR * code.steel.fy * bar_area(bar) * arm))
    added = 2 * bars.sum(axis=0) * bar_area(bar)
    run = (
        code.lap_length(bar, carried.fc)
        + sizing.drop(h)
        - sizing.entry.cover
        + HOOK_DIAMETERS * bar
    )
    share = (carried.dowel_area + added) / carried.stem.prod(axis=0) * (added > 0)
    limit = Limit("pedestal_steel", share * ~carried.walled, MOST_STEEL, "")
    return Pedestals(bars, STEEL_DENSITY * added * run, limit)


class Stubs:
    """Brings the lowest storey's quantities from its height in the model to its real one."""

    def __init__(self, frame: Frame, pads: list[Pad], marks: int) -> None:
        self._grid = frame.grid
        mark_at = {point: pad.mark for pad in pads for point in pad.points}
        amounts = np.zeros((marks, len(frame.groups)))
        for member in (m for m in frame.verticals if m.storey == 0):
            amount = frame.web_marks[member.mark].span if member.is_web else 1.0
            amounts[mark_at[member.points[0]], member.group] += amount
        self._shares = amounts / np.maximum(amounts.sum(axis=0), 1e-9)

    def reaching(self, items: ElementQuantities, lengths: Array) -> ElementQuantities:
        """`lengths` is (candidates, pad marks), from the ground to each pad's top."""
        if items.element not in ("columns", "walls"):
            return items
        beyond = (lengths - self._grid.buried) / self._grid.heights[0]
        # Unlike a matrix product, a running sum rounds the same way in any batch.
        by_group = (beyond[:, :, None] * self._shares).cumsum(axis=1)[:, -1]
        factor = 1 + by_group[:, items.group] * (items.storey == 0)
        return replace(
            items,
            concrete=items.concrete * factor,
            rebar=items.rebar * factor,
            formwork=items.formwork * factor,
        )
