"""Designs slab overhangs, for one section at a time. They have bars, and no tendons."""

import numpy as np

from optimizer.codes.base.members import Rule
from optimizer.core.arrays import AXES, Array, Gather, floats, indices
from optimizer.design.quantities import HOOK_DIAMETERS
from optimizer.design.slabs.cells import Cells
from optimizer.design.slabs.parts import Loading, Mark, Part, Quantities, steel_at_supports
from optimizer.design.slabs.reinforcing import bar_values, rib_rules, strength_rules, thick_or_stiff
from optimizer.design.slabs.section import Bars, Section
from optimizer.design.slabs.solid_zones import SolidZone, Support, solid_zone
from optimizer.design.slabs.stiffening import steel_for
from optimizer.model.floor_plans import FloorPlan
from optimizer.model.grid import Grid
from optimizer.study.floors import Floor

LONGEST_SOLID = 0.5  # of the clear length; ribs that need more take stirrups


class Overhangs:
    def __init__(
        self, grid: Grid, floor_plan: FloorPlan, cells: Cells, floor: Floor, loading: Loading
    ) -> None:
        self._cells, self._floor, self._loading = cells, floor, loading
        keys = [
            (overhang_panel.patch, overhang_panel.length, overhang_panel.bay.axis)
            for overhang_panel in floor_plan.overhang_panels
        ]
        kinds = list(dict.fromkeys(keys))
        mark = indices(map(kinds.index, keys))
        self._length = floats(length for _, length, _ in kinds)
        self._axis = indices(1 - axis for _, _, axis in kinds)
        self._width = np.bincount(
            mark, [grid.length(overhang_panel.bay) for overhang_panel in floor_plan.overhang_panels]
        )
        self._dead, self._live = floats(loading.of(patch) for patch, _, _ in kinds).T
        self._earthquake = floats(map(loading.seismic.cantilever_earthquake, self._length)).T
        self._backs = tuple(indices(back for backs in cells.behind for back in backs).T)
        self._by_mark = Gather(np.repeat(mark, list(map(len, cells.behind))), len(kinds))
        self.marks = [
            Mark(f"{length:g} m overhang along {AXES[1 - axis]}", keys.count((patch, length, axis)))
            for patch, length, axis in kinds
        ]

    def design(self, section: Section, support: float) -> Part:
        loading, rules, partitions = self._loading, section.rules, self._floor.partitions
        clear, dead = np.maximum(self._length - support / 2, 0.05), section.weight + self._dead
        earthquake = self._earthquake[0] * dead + self._earthquake[1] * self._live
        loads, lever = loading.by_kind(dead, self._live, earthquake), clear**2 / 2
        service, layer = (dead + self._live) * lever, section.layer(loads * lever, negative=True)

        root = Support(loads * clear, loads, 0.0, np.inf, LONGEST_SOLID * clear)
        heavier = loading.by_kind(
            section.hollow_weight, 0.0, self._earthquake[0] * section.hollow_weight
        )

        def zone(bars: Bars) -> SolidZone:
            areas = bars.area, bars.area
            found = solid_zone(section, root, bars, areas, heavier / section.hollow_weight)
            return found._replace(length=found.length * found.serves)

        if section.goes_solid:
            added = heavier * zone(section.choose(layer)).length ** 2 / 2
            layer = section.layer(loads * lever + added, negative=True)

        own, behind = self._deflections(section, clear)
        allowed = rules.allowed_deflection(clear, partitions, cantilever=True)
        solidity = section.tee.solid_depth / section.thickness
        least = rules.one_way_thickness(clear, clear, -1, partitions, solidity)
        # The stiffness at which own / k + behind / ((1 + k) / 2) is allowed.
        half = ((own + 2 * behind) / allowed - 1) / 2
        needed = np.minimum(half + np.sqrt(half**2 + own / allowed), 1)
        layer = layer.wanting(
            steel_for(section, layer, needed, service) * (least > section.thickness)
        )
        top = section.choose(layer)
        stiffness = section.stiffness(top, service, negative=True)
        sag = own / stiffness + 2 * behind / (1 + stiffness)
        deflection = Rule("slab_deflection", sag, allowed, "m", False)

        uplift = np.maximum(loading.factored(-dead, 0.0, shaken=True) + earthquake, 0) * lever
        bottom = section.bars(np.stack([0 * uplift, uplift]), negative=False)
        reverses = uplift > 0
        bottom = bottom._replace(crowding=bottom.crowding * reverses)
        stirrups, solid = section.shear(loads * clear, top, top.area), 0 * loads[0]
        if section.goes_solid:
            found = zone(top)
            stirrups, solid = found.instead_of(stirrups), found.length
        mesh = section.mesh(loads.max(axis=0))
        checks = [
            *strength_rules(section, (top, bottom), stirrups),
            *rib_rules(section, mesh),
            thick_or_stiff(deflection, least, section.thickness),
        ]

        top_length, bottom_length = (
            self._length + section.code.lap_length(bar, section.fc) + HOOK_DIAMETERS * bar
            for bar in (top.diameter, bottom.diameter)
        )
        steel = top.area * top_length + bottom.area * bottom_length * reverses
        steel += (mesh.area * (1 + section.ribbed) + stirrups.volume) * self._length
        values = {
            "thickness": section.thickness,
            **bar_values(section, "top", top),
            "top_length": top_length,
            **{key: v * reverses for key, v in bar_values(section, "bottom", bottom).items()},
        }
        if section.ribbed:
            values |= {"hoop": stirrups.diameter, "hoop_spacing": stirrups.spacing}
        if section.goes_solid:
            values["solid_length"] = solid
        values |= {
            "mesh_bar": mesh.diameter,
            "mesh_spacing": mesh.spacing,
            "deflection": sag,
            "allowed_deflection": allowed,
        }
        above, below, across = map(section.main_steel, (top, bottom, mesh))
        above, across = above + across * section.ribbed, across + 0 * above
        at_supports = steel_at_supports(
            self._axis,
            np.stack([above, below * reverses, above]),
            np.stack([across, 0 * above, across]),
        )
        quantities = Quantities(steel * self._width, concrete=solid * self._width * section.hollow)
        return Part(checks, quantities, values, at_supports)

    def _deflections(self, section: Section, clear: Array) -> tuple[Array, Array]:
        """Of the tip, uncracked: as the overhang bends, and as the panel behind it turns. That is
        taken to crack half as much."""
        cells, weight = self._cells, section.weight.item()

        def turn(values: Array) -> Array:
            return np.maximum(self._by_mark.largest(values[self._backs][None]), 0) * clear

        own, behind = (
            section.rules.deflection(dead, live * cells.deflecting) / section.rigidity
            for dead, live in (
                ((weight + self._dead) * clear**4 / 8, self._live * clear**4 / 8),
                (turn(cells.tip_deflections.lasting(weight)), turn(cells.tip_deflections.most)),
            )
        )
        return own, behind
