"""Gathers every floor's checks, quantities and schedules."""

from collections import defaultdict
from typing import Any, NamedTuple

import numpy as np

from optimizer.backends.protocol import Forces
from optimizer.codes.aci318 import slab_formulas as floors
from optimizer.codes.base.seismic import Demand
from optimizer.codes.slab_rules import slab_rules
from optimizer.core.arrays import Array, floats, indices
from optimizer.core.checks import Check
from optimizer.design.context import DesignContext
from optimizer.design.elements import ElementDesign, Schedules
from optimizer.design.quantities import STEEL_DENSITY, ElementQuantities
from optimizer.design.sizes import Sizes
from optimizer.design.slabs.flat_floor import FlatFloor
from optimizer.design.slabs.floor import Designed, FloorOnBeams
from optimizer.design.slabs.notes import floor_notes
from optimizer.design.slabs.parts import Loading, Quantities
from optimizer.design.slabs.system import SlabShare
from optimizer.model.floor_plans import FloorPlan

# The checks whose clause is the concrete code's own, and its name there.
_OF_THE_CODE = {
    "slab_flexure": "slab_flexure",
    "slab_shear": "slab_shear",
    "slab_punching": "punching",
    "slab_beam_flexure": "slab_flexure",
    "slab_beam_steel": "beam_steel",
    "slab_beam_shear": "beam_shear",
}
_COUNTS = ("per_rib", "support_top", "span_top", "span_bottom")


class OnBeams(NamedTuple):
    """What the frame must know of its slabs."""

    # (candidates, storeys, axis), m² a metre: the most that runs along the axis over a support.
    top_steel: Array
    bottom_steel: Array
    edge_steel: Array  # at the top, over the supports beyond which no panel goes on
    solid: Array  # (candidates, storeys): m³ a m² of floor that solid zones add to the ribs


class SlabDesigner:
    def __init__(self, setting: DesignContext) -> None:
        self._setting, frame, loading = setting, setting.structure.frame, Loading(setting)
        self._clauses = floors.CLAUSES | {
            name: setting.code.clauses[own] for name, own in _OF_THE_CODE.items()
        }
        self._clauses |= slab_rules(setting.code).clauses
        self._group = indices(
            frame.floor_group(floor_plan.floor) for floor_plan in frame.floor_plans
        )
        on_floors = [patch.is_slab for patch in frame.loads.patches]
        holes = floats(
            sum(p.opening[0] * p.opening[1] for p in floor_plan.panels)
            for floor_plan in frame.floor_plans
        )
        self._plan_area = frame.loads.moments[on_floors, :, 0].sum(axis=0) - holes
        self._free_edge = floats(
            sum(frame.grid.length(bay) for bay in storey.strips if storey.panels_beside(bay) == 1)
            for storey in frame.layout.storeys
        )
        self._with_secondaries = indices(
            n for n, floor_plan in enumerate(frame.floor_plans) if floor_plan.girders
        )
        self._beams_are = (
            "beams" if any(g.table == "beams" and g.used for g in frame.groups) else "slabs"
        )

        on_beams: dict[FloorPlan, list[int]] = defaultdict(list)
        flat: dict[int, list[int]] = defaultdict(list)
        for n, floor_plan in enumerate(frame.floor_plans):
            if not all(panel.flat for panel in floor_plan.panels):
                on_beams[floor_plan].append(n)
            if any(panel.flat for panel in floor_plan.panels):
                flat[floor_plan.floor].append(n)
        self._on_beams = [
            (storeys, FloorOnBeams(setting, storeys, loading)) for storeys in on_beams.values()
        ]
        self._flat = [FlatFloor(setting, storeys, loading) for storeys in flat.values()]
        self._floors: list[FloorOnBeams | FlatFloor] = [
            *(floor for _, floor in self._on_beams),
            *self._flat,
        ]
        unstated = sorted(
            n
            for entry, storeys in flat.items()
            for n in storeys
            if n >= frame.grid.basements and not setting.study.floors[entry].slab.resists_earthquake
        )
        self._share = SlabShare(frame, unstated) if unstated else None

    def on_beams(self, sizes: Sizes, forces: Forces | None = None) -> OnBeams:
        """It may precede the analysis. Only flat slabs' bars need `forces`, and are left out
        without them."""
        steel = np.zeros((len(sizes), len(self._plan_area), 3, 2))
        solid = np.zeros(steel.shape[:2])
        for storeys, floor in self._on_beams:
            parts = floor.slabs(sizes)
            steel[:, storeys] = np.maximum.reduce([part.at_supports for part in parts])[:, None]
            concrete = floats(part.quantities.concrete for part in parts).sum(axis=0)
            solid[:, storeys] = concrete[:, None] / self._plan_area[storeys]
        for flat in self._flat:
            if forces is not None:
                top, bottom = flat.on_beams(sizes, forces)
                found = np.stack([top, bottom, top], axis=2)
                steel[:, flat.storeys] = np.maximum(steel[:, flat.storeys], found)
        return OnBeams(steel[:, :, 0], steel[:, :, 1], steel[:, :, 2], solid)

    def design(
        self, sizes: Sizes, forces: Forces, demand: Demand, frame: list[ElementQuantities]
    ) -> ElementDesign:
        parts = [part for floor in self._floors for part in floor.design(sizes, forces, demand)]
        checks = [
            Check(
                rule.name,
                self._clauses[rule.name],
                part.places,
                rule.demand,
                rule.capacity,
                rule.unit,
                rule.detailing,
            )
            for part in parts
            for rule in part.rules
        ]
        if self._share:
            checks.append(self._share.check(forces.columns, demand))
        return ElementDesign(
            self._items(sizes, parts, frame),
            checks,
            lambda: self._schedules(parts),
            lambda: floor_notes(self._setting, self._schedules(parts), demand),
        )

    def _items(
        self, sizes: Sizes, parts: list[Designed], frame: list[ElementQuantities]
    ) -> list[ElementQuantities]:
        """Slabs fill what the members leave of the plan; their bars run through those."""
        storeys = np.arange(len(self._plan_area))
        totals = np.zeros((2, len(Quantities._fields), len(sizes), len(storeys)))
        for part in parts:
            for total, values in zip(
                totals[int(part.schedule == "secondary_beams")], part.quantities, strict=True
            ):
                total[:, part.storeys] += values
        (rebar, tendons, solid, *_), (bars, _, concrete, formwork, footprint) = totals
        taken: Array = footprint + sum(
            np.einsum(
                "ci,is->cs", items.footprint, (items.storey[:, None] == storeys).astype(float)
            )
            for items in frame
        )
        area = np.maximum(self._plan_area - taken, 0)
        volume = area * sizes.slabs.concrete[:, :-1] + solid
        # A flat slab's rim, beyond the grid lines, is solid, and its free edge needs a form.
        rim, thickness = sizes.slabs.clear_rim[:, :-1], sizes.slabs.thickness[:, :-1]
        volume, area = volume + rim * thickness, area + rim
        items = [
            ElementQuantities(
                "slabs",
                self._group,
                storeys,
                volume,
                STEEL_DENSITY * rebar,
                area + self._free_edge * thickness,
                area,
                STEEL_DENSITY * tendons,
            )
        ]
        if len(own := self._with_secondaries):
            amounts = (q[:, own] for q in (concrete, STEEL_DENSITY * bars, formwork, footprint))
            items.append(ElementQuantities(self._beams_are, self._group[own], own, *amounts))
        return items

    def _schedules(self, parts: list[Designed]) -> Schedules:
        frame, steel = self._setting.structure.frame, self._setting.code.steel
        schedules: Schedules = {}
        for part in parts:
            values = {
                key: np.broadcast_to(v, (1, len(part.places)))[0] for key, v in _first(part).items()
            }
            for storey, mark, index in part.lines:
                line: dict[str, Any] = {
                    "group": frame.groups[self._group[storey]].name,
                    "storey": frame.grid.storey_name(int(storey)),
                    "position": mark.position,
                    "members": mark.members,
                }
                for key, column in values.items():
                    value = float(column[index])
                    whole = key.endswith(_COUNTS) and np.isfinite(value)
                    line[key] = round(value) if whole else round(value, 6)
                    if key.endswith(("bar", "hoop")):
                        line[f"{key}_name"] = steel.name(line[key]) if value else ""
                schedules.setdefault(part.schedule, []).append(line)
        return schedules


def _first(part: Designed) -> dict[str, Array]:
    return {key: np.atleast_2d(values)[:1] for key, values in part.values().items()}
