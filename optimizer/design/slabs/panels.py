"""Designs the slab between beams and walls, for one section at a time."""

import numpy as np

from optimizer.codes.base.members import Rule
from optimizer.core.arrays import Array, Mask, Values
from optimizer.design.quantities import HOOK_DIAMETERS
from optimizer.design.slabs.actions import Actions
from optimizer.design.slabs.panel_strips import PanelStrips
from optimizer.design.slabs.parts import Loading, Part, Quantities, steel_at_supports
from optimizer.design.slabs.reinforcing import Reinforced, bar_values, reinforce, strength_rules
from optimizer.design.slabs.section import Bars, Pull, Section, nearer
from optimizer.design.slabs.solid_zones import SolidEnds, solid_ends

EDGE_REACH = 0.25  # of the span: top bars where the slab is not continuous
EDGE_MOMENT = 0.6  # of the span's, as 1/24 is of 1/14


class Panels:
    def __init__(self, plan: PanelStrips, loading: Loading) -> None:
        self._plan, self._strips, self._dead_factors = plan, plan.strips, loading.dead_factors

    def design(self, section: Section, support: float, waived: Mask) -> Part:
        """Spans are taken between the faces of supports as wide as `support`. `waived` strips pass
        in deflection by their thickness."""
        plan, strips, edges = self._plan, self._strips, self._plan.edges(section, support)

        def attempt(extra: Values, bottom_steel: Values) -> tuple[Actions, Reinforced, SolidEnds]:
            actions = plan.actions(section, support, edges, extra)
            sag = plan.sag(section.rules, actions, waived)
            found = reinforce(section, strips, actions, sag=sag, bottom_steel=bottom_steel)
            solid = solid_ends(section, edges, found, self._dead_factors)
            return actions, found._replace(stirrups=solid.stirrups), solid

        actions, found, solid = attempt(0.0, 0.0)
        extra = self._as_uniform(solid) * section.hollow_weight
        if section.goes_solid:  # again, with the weight of the solid zones
            actions, found, solid = attempt(extra, solid.bottom_steel)
        edge = self._edge_bars(section, actions, found)

        layers = found.bottom, found.top, edge
        rules = [*strength_rules(section, layers, found.stirrups), *found.rules]
        if not found.prestress:
            loads = edges.held.loads + self._dead_factors * extra
            collapse = plan.collapse(section, found.bottom.strengths, found.top.strengths, support)
            ratio = plan.sag(section.rules, actions, waived).ratio(found.stiffness)
            rules += [
                Rule("slab_collapse", *nearer(loads, collapse), "kPa"),
                Rule("slab_deflection", ratio * actions.allowed, actions.allowed, "m", False),
            ]
        covered, longest = plan.top_reach(section)
        values = self._schedule(section, found, edge, solid) | {
            "deflection": next(np.asarray(r.demand) for r in rules if r.name == "slab_deflection"),
            "allowed_deflection": actions.allowed,
            "top_length": longest * strips.span,
        }
        filled = (plan.end_counts * solid.lengths * solid.widths).sum(axis=0)
        quantities = Quantities(
            self._steel(section, found, edge, covered) * strips.area,
            found.strands(strips),
            filled / (strips.span * plan.width) * strips.area * section.hollow,
        )
        return Part(rules, quantities, values, self._at_supports(section, found, edge))

    def _as_uniform(self, solid: SolidEnds) -> Array:
        """The load on a whole panel that hogs a fixed span as a load of one on its zones does."""
        plan, part = self._plan, solid.lengths / self._strips.span
        each = plan.end_counts * solid.widths / plan.width * part**2 * (3 - 2 * part)
        return plan.in_panel(each.sum(axis=0))

    def _edge_bars(self, section: Section, actions: Actions, found: Reinforced) -> Bars:
        plan, tee = self._plan, section.tee
        # Corners of a slab that twists need as much at the top as the span has (ACI 318 8.7.3).
        with_accidental_torsion = plan.two_way & (not section.ribbed) & (found.prestress is None)
        pull = found.prestress and Pull(found.prestress.pulls[1].force, tee.h - tee.centroid)
        return section.bars(
            actions.ultimate[0]
            * np.where(with_accidental_torsion, 1.0, EDGE_MOMENT)
            * (plan.free_ends > 0),
            negative=True,
            opposite=found.bottom,
            inner=self._strips.inner,
            short=self._strips.short,
            pull=pull,
        )

    def _schedule(
        self, section: Section, found: Reinforced, edge: Bars, solid: SolidEnds
    ) -> dict[str, Array]:
        values = found.schedule(section) | bar_values(section, "edge", edge)
        if not section.ribbed and (one_way := ~self._plan.two_way).any():
            values["mesh_bar"] = found.mesh.diameter * one_way
            values["mesh_spacing"] = found.mesh.spacing * one_way
        if section.goes_solid:
            for n, name in enumerate(("solid", "edge_solid")):
                values |= {f"{name}_length": solid.lengths[n], f"{name}_width": solid.widths[n]}
        return values

    def _steel(self, section: Section, found: Reinforced, edge: Bars, covered: Array) -> Array:
        """m³ a m², where top bars cover that share of the span."""
        plan, span = self._plan, self._strips.span
        lap = section.code.lap_length(found.bottom.diameter, section.fc)
        # Bottom bars lap over a support, and those that an opening cuts are lapped beside it.
        steel = found.bottom.area * (1 + lap / span * (1 + 2 * plan.cut / plan.per_panel))
        steel += found.top.area * covered + found.stirrups.volume
        steel += edge.area * plan.free_ends * (EDGE_REACH + HOOK_DIAMETERS * edge.diameter / span)
        return steel + found.mesh.area * np.where(plan.two_way, section.ribbed, 1 + section.ribbed)

    def _at_supports(self, section: Section, found: Reinforced, edge: Bars) -> Array:
        plan = self._plan
        bottom, top, outer, mesh = map(
            section.main_steel, (found.bottom, found.top, edge, found.mesh)
        )
        highest, outer = (
            np.maximum(top * held, outer * (plan.free_ends > 0)) + mesh * section.ribbed
            for held in (plan.free_ends < 2, plan.overhung)
        )
        across = mesh * ~plan.two_way
        along = np.stack([highest, bottom, outer])
        return steel_at_supports(self._strips.axis, along, np.stack([across, 0 * bottom, across]))
