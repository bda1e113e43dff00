"""Designs flat panels from the forces in the frame's effective beams.

Each kind of panel has four strips: along X and along Y, a column strip and a middle strip. Arrays
are (candidates, strips).
"""

from collections import Counter, defaultdict
from typing import NamedTuple

import numpy as np

from optimizer.backends.protocol import BeamForces
from optimizer.codes.base.members import Rule
from optimizer.core.arrays import AXES, Array, Values, flags, floats, indices
from optimizer.design.sizes import Sizes
from optimizer.design.slabs.actions import Actions, Strips
from optimizer.design.slabs.parts import Loading, Mark, Part, Quantities
from optimizer.design.slabs.reinforcing import Columned, reinforce, strength_rules, thick_or_stiff
from optimizer.design.slabs.section import Bars, Section
from optimizer.design.slabs.stiffening import Sag
from optimizer.model import grid as g
from optimizer.model.floor_plans import Panel
from optimizer.model.frame import Frame
from optimizer.model.grid import Bay, Point
from optimizer.model.groups import NOTHING
from optimizer.model.members import NONE, Beam
from optimizer.study.floors import SOLID_HEAD, Floor

# The direct design method's shares of the static moment (ACI 318-14 8.10.4), by how many ends are
# continuous. A cracked joint holds less than the frame's, so no strip is designed for less.
SAGGING, HOGGING = np.array([0.7, 0.52, 0.35]), np.array([0.3, 0.7, 0.65])
END_MOMENTS = np.array([0.6, 0.96, 1.3])  # both together
IN_COLUMN_STRIP = 0.6, np.array([1.0, 1.0, 0.75])  # of sagging, and of hogging (8.10.5)
TOP_REACH = 1 / 3


class Kind(NamedTuple):
    """Panels of one storey that share their bars."""

    storey: int
    panel: Panel
    ends: tuple[int, ...]  # by axis: how many are continuous


class Edge(NamedTuple):
    mark: int  # of its effective beam, or NONE
    width: float  # of the slab that it carries
    faces: tuple[int, int]


class Reinforcement(NamedTuple):
    part: Part
    top: Bars
    bottom: Bars
    mesh: Bars  # in a topping, if it has one
    balanced: Values  # the load that tendons lift


def strip_at(frame: Frame) -> dict[tuple[int, Bay], Beam]:
    return {(b.storey, b.bay): b for b in frame.beams if frame.beam_marks[b.mark].strip}


def _kinds(
    frame: Frame, storeys: list[int]
) -> tuple[dict[tuple[int, Point], Kind], dict[tuple[Kind, int], set[Edge]]]:
    """The kind of each storey's panels, and each kind's edges along each axis."""
    beams, grid = strip_at(frame), frame.grid
    kinds = {}
    edges: dict[tuple[Kind, int], set[Edge]] = defaultdict(set)
    for n, panel in ((s, p) for s in storeys for p in frame.floor_plans[s].panels if p.flat):
        built = frame.layout.at(n).panels
        ends = tuple(
            sum(g.shifted(panel.point, a, step) in built for step in (-1, 1)) for a in (0, 1)
        )
        kind = kinds[n, panel.point] = Kind(n, panel._replace(point=(0, 0)), ends)
        for axis in (0, 1):
            for bay in g.edges_of(panel.point, axis):
                if beam := beams.get((n, bay)):
                    width = sum(grid.length(Bay(1 - axis, p)) for p in bay.panels if p in built) / 2
                    edges[kind, axis].add(Edge(beam.mark, width, beam.faces))
    return kinds, edges


class FlatPanels:
    """Of all the storeys of one of the study's floors. `vertical` is the earthquake's share of
    the dead and the live load."""

    def __init__(
        self,
        frame: Frame,
        storeys: list[int],
        floor: Floor,
        loading: Loading,
        extent: tuple[float, float],
        vertical: tuple[float, float],
    ) -> None:
        self._floor, self._loading, self._vertical = floor, loading, vertical
        self._kind_at, edges = _kinds(frame, storeys)
        kinds = Counter(self._kind_at.values())
        rows = [
            (kind, axis, column) for kind in kinds for axis in (0, 1) for column in (True, False)
        ]
        self._number = {row: n for n, row in enumerate(rows)}
        most, bare = max(map(len, edges.values())), [Edge(NONE, np.inf, (NOTHING, NOTHING))]
        padded = [((sorted(edges[kind, axis]) or bare) * most)[:most] for kind, axis, _ in rows]
        self._marks = indices([edge.mark for edge in own] for own in padded).T
        self._per_metre = 1 / floats([edge.width for edge in own] for own in padded).T
        self._faces = indices([edge.faces for edge in own] for own in padded).T
        self.storeys = indices(kind.storey for kind, _, _ in rows)
        self._ends = indices(kind.ends[axis] for kind, axis, _ in rows)
        self._column = flags(column for _, _, column in rows)
        span, self._width = (
            floats(k.panel.sides[axis ^ turn] for k, axis, _ in rows) for turn in (0, 1)
        )
        self._dead, self._live = floats(loading.of(kind.panel.patch) for kind, _, _ in rows).T
        self._deflecting = loading.deflecting_share([kind.panel.patch for kind, _, _ in rows])
        self._outer = flags(min(kind.ends) < 2 for kind, _, _ in rows)
        self._cut = floats(kind.panel.opening[1 - axis] for kind, axis, _ in rows) / self._width
        # The strip that crosses this one in the middle of the panel.
        self._partner = np.arange(len(rows)) ^ 3
        self._uncut = 1 - np.maximum(self._cut, self._cut[self._partner])
        in_column = np.minimum(span, self._width) / (2 * self._width)
        self._share = np.where(self._column, in_column, 1 - in_column)
        axis = indices(axis for _, axis, _ in rows)
        self.strips = Strips(
            axis,
            span,
            self._ends.astype(float),
            np.ones(len(rows)),
            span <= self._width,  # either layer of a square panel may be laid first
            span * self._width * self._share * floats(kinds[kind] for kind, _, _ in rows),
            extent,
            span <= self._width,
        )
        self.marks = [
            Mark(
                f"{panel.sides[0]:g} x {panel.sides[1]:g} m flat panel "
                f"(continuous ends: {ends[0]} in X, {ends[1]} in Y), "
                f"{'column' if column else 'middle'} strip along {AXES[axis]}",
                kinds[Kind(n, panel, ends)],
            )
            for (n, panel, ends), axis, column in rows
        ]

    def column_strip(self, storey: int, panel: Point, axis: int) -> int:
        return self._number[self._kind_at[storey, panel], axis, True]

    def _framed(self, values: Array) -> Array:
        """From the effective beams' totals, to the largest of the edges' for a metre."""
        return (values[..., self._marks] * self._per_metre).max(axis=-2)

    def _spread(self, in_column: Array | float) -> Array:
        """The strip's moment over the panel's mean."""
        return np.where(self._column, in_column, 1 - in_column) / self._share

    def design(self, section: Section, sizes: Sizes, forces: BeamForces) -> Reinforcement:
        """Its quantities are (candidates, strips)."""
        strips, tensioned = self.strips, section.slab.tendons is not None
        clear = np.maximum(
            strips.span - sizes.dimensions[:, self._faces].mean(axis=1).min(axis=1),
            0.65 * strips.span,
        )
        actions, flexibility = self._actions(section, forces, clear)
        solid = np.minimum(SOLID_HEAD / self._share, 1) * self._column
        # Tendons lie high at the columns, so bars alone take a moment that the earthquake reverses.
        reversal = self._framed(forces.face_positive) * self._column / self._share
        d = section.thickness - section.slab.cover - 0.02 + 0 * clear
        columned = Columned(
            np.maximum(section.tee.web, solid),
            0 * d,  # those that tendons need lie in the bands over the columns
            section.code.beam_steel(section.beam(1.0, d, section.diameters[:1]), reversal),
        )
        actions.ultimate[0] = np.maximum(actions.ultimate[0], reversal * (not tensioned))
        longer, shorter = (f(clear, clear[:, self._partner]) for f in (np.maximum, np.minimum))
        least = section.rules.flat_thickness(longer, shorter, self._outer)
        least, thickness = np.where(self._cut == 0, least, np.inf), section.tee.solid_depth
        own = section.rules.deflection(flexibility[0], flexibility[1] * self._deflecting)
        sag = Sag(own / (self._uncut * actions.allowed), self._partner, waived=least <= thickness)
        found = reinforce(section, strips, actions, columned, sag)

        rules = [*strength_rules(section, (found.bottom, found.top), found.stirrups), *found.rules]
        values = found.schedule(section)
        if not tensioned:
            values["deflection"] = sag.ratio(found.stiffness) * actions.allowed
            calculated = Rule("slab_deflection", values["deflection"], actions.allowed)
            rules.append(thick_or_stiff(calculated, least, thickness))
        else:
            values["deflection"] = next(
                np.asarray(r.demand) for r in rules if r.name == "slab_deflection"
            )
        values["allowed_deflection"] = actions.allowed

        # Top bars run through where much of the hogging is left at the quarter points.
        through = (
            self._framed(forces.span_negative.max(axis=0))
            > self._framed(forces.face_negative.max(axis=0)) / 4
        )
        reach = np.where(through, 0.5, TOP_REACH)
        values["top_length"] = reach * strips.span
        lap = section.code.lap_length(found.bottom.diameter, section.fc)
        steel = (
            found.bottom.area * (1 + lap / strips.span * (1 + 2 * self._cut))
            + found.top.area * 2 * reach
        )
        steel += found.stirrups.volume + found.mesh.area * section.ribbed
        part = Part(rules, Quantities(steel * strips.area, found.strands(strips)), values)
        balanced = found.prestress.balanced[:, :1] if found.prestress else 0.0
        return Reinforcement(part, found.top, found.bottom, found.mesh, balanced)

    def _actions(self, section: Section, forces: BeamForces, clear: Array) -> tuple[Actions, Array]:
        """Also each strip's own deflections, as `Actions.deflections` are the panel's."""
        ends, loading, tensioned = self._ends, self._loading, section.slab.tendons is not None
        dead, static = section.weight + self._dead, clear**2 / 8
        load, service = loading.factored(dead, self._live), dead + self._live
        # Tendons make the whole width work together.
        shares = IN_COLUMN_STRIP[0], IN_COLUMN_STRIP[1][ends]
        positive, negative = (
            np.ones(len(ends)) if tensioned else self._spread(share) for share in shares
        )
        if not tensioned:  # a middle strip takes its quarter at an inner support of any span
            negative = np.maximum(negative, self._spread(0.75))

        sag, hog = self._framed(forces.span_positive), self._framed(forces.face_negative)
        sag[0] = np.maximum(sag[0], SAGGING[ends] * load * static)
        hog[0] = np.maximum(hog[0], HOGGING[ends] * load * static)
        earthquake = np.minimum(self._framed(forces.earthquake_shear) * clear / 2, hog[1])
        # With the earthquake, the load and its vertical shaking are these shares of `load`.
        lasting = loading.factored(dead, self._live, shaken=True) / load
        vertical = (self._vertical[0] * dead + self._vertical[1] * self._live) / load
        for values in (sag, hog):
            values[1] = np.maximum(values[1], lasting * values[0]) + vertical * values[0]
        hog *= negative
        hog[1] += earthquake * (
            self._column / self._share - negative
        )  # the column strip takes it all
        moments = np.stack(
            [
                np.maximum(self._framed(forces.service_positive), SAGGING[ends] * service * static),
                np.maximum(self._framed(forces.service_negative), HOGGING[ends] * service * static),
            ]
        )
        unit = np.stack([SAGGING[ends] * static, HOGGING[ends] * static])

        shears = self._framed(forces.shear)
        shears[0] = np.maximum(shears[0], load * clear / 2)
        shears[1] = np.maximum(shears[1], lasting * shears[0]) + vertical * shears[0]
        if section.ribbed:  # all the load outside a solid head enters it through the ribs around it
            around = 2 * SOLID_HEAD * (self.strips.span + self._width)
            shears *= np.where(self._column, 2 * self._width * (1 - SOLID_HEAD**2) / around, 1)

        bent = (SAGGING - 0.1 * END_MOMENTS)[ends] * static
        curvatures = np.maximum(
            self._framed(forces.curvature), np.stack([dead * bent, self._live * bent])
        )
        spread = self._spread((shares[0] + np.where(ends == 2, 0.75, 0.875)) / 2)
        own = np.stack([*curvatures, bent]) * spread * 5 / 48 * clear**2 / section.rigidity
        longer = np.maximum(clear, clear[:, self._partner])
        actions = Actions(
            np.stack([sag * positive / (1 - self._cut), hog]),
            moments * np.stack([positive, negative])[:, None],
            section.weight * unit,
            unit,
            shears,
            # The middle of a panel falls with a column strip, and with the middle strip across it.
            (own + own[..., self._partner]) / self._uncut,
            section.rules.allowed_deflection(longer, self._floor.partitions),
            load,
        )
        return actions, own
