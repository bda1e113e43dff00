"""Turns a layout into members and sorts them into marks."""

import math
from collections.abc import Hashable
from dataclasses import dataclass, replace
from typing import Generic, TypeVar

from optimizer.codes.aci318.slab_formulas import strip_width
from optimizer.core.arrays import floats
from optimizer.model import grid as g
from optimizer.model.floor_plans import FloorPlan
from optimizer.model.grid import Bay, Point
from optimizer.model.groups import NOTHING, Dimensions, Group
from optimizer.model.layout import Layout, Storey
from optimizer.model.members import (
    NONE,
    Beam,
    BeamEnd,
    BeamLine,
    BeamMark,
    ColumnMark,
    JointMark,
    Pair,
    Pier,
    Vertical,
    WebMark,
)
from optimizer.model.slab_section import TeeSection
from optimizer.study.floors import Slab

Key = TypeVar("Key", bound=Hashable)

WIDEST_WEB = 1.0  # m; no code limits a flange by a clear gap of more than half the span


class Numbering(dict[Key, int], Generic[Key]):
    """Gives each distinct key the next number."""

    def __missing__(self, key: Key) -> int:
        self[key] = len(self)
        return self[key]


@dataclass(frozen=True)
class BeamRun:
    """Beams in line, from one support or free end to the next."""

    ends: tuple[Point, Point]
    supported: tuple[Point, ...]
    length: float


class Framing:
    """Adds a group to `groups` for each kind of a flat slab's effective beams."""

    def __init__(
        self,
        layout: Layout,
        groups: list[Group],
        dimensions: Dimensions,
        floor_plans: list[FloorPlan],
        slabs: list[Slab],
    ) -> None:
        self._girders = {
            (n, bay) for n, floor_plan in enumerate(floor_plans) for bay in floor_plan.girders
        }
        self._panels = {
            (n, p.point): p for n, floor_plan in enumerate(floor_plans) for p in floor_plan.panels
        }
        self._overhang_panels = {
            (n, o.bay): o.length
            for n, floor_plan in enumerate(floor_plans)
            for o in floor_plan.overhang_panels
        }
        self._strip_groups: dict[Hashable, int] = {}
        self._layout, self._groups, self._dimensions = layout, groups, dimensions
        self._group_of = {(group.table, group.entry): n for n, group in enumerate(groups)}
        self.column_marks: Numbering[ColumnMark] = Numbering()
        self.web_marks: Numbering[WebMark] = Numbering()
        self.lines: Numbering[BeamLine] = Numbering()
        self.beam_marks: Numbering[BeamMark] = Numbering()
        self.verticals: list[Vertical] = []
        self.beams: list[Beam] = []
        self.piers: list[Pier] = []
        self._line_at: dict[tuple[int, Bay], int] = {}
        self._column_at: dict[tuple[int, Point], int] = {}

        for n in range(-1, layout.grid.storeys):
            supports = layout.at(n).supports
            self.beams += [self._beam(n, bay, supports) for bay in layout.at(n).beams]
        for n, storey in enumerate(layout.storeys):
            self.beams += [self._strip(n, bay, slabs[storey.floor]) for bay in storey.strips]
            for point in storey.columns:
                self._column_at[n, point] = len(self.verticals)
                self.verticals.append(self._column(n, point))
            self._add_walls(n)
        marks = {spot: self.verticals[index].mark for spot, index in self._column_at.items()}
        self.joint_marks = list(
            dict.fromkeys(
                JointMark(mark, marks.get((n + 1, p), NONE)) for (n, p), mark in marks.items()
            )
        )

    def _size(self, table: str, entry: int | None, side: int = 0) -> int:
        return (
            NOTHING if entry is None else self._groups[self._group_of[table, entry]].dimension(side)
        )

    def _larger(self, storey: Storey, table: str, point: Point, axis: int, side: int) -> int:
        """The larger size of the beams or walls along `axis` that meet at a point."""
        members = getattr(storey, table)
        return self._dimensions.larger(
            self._size(table, members.get(bay), side) for bay in g.bays_at(point, axis)
        )

    def _support_depth(self, storey: Storey, point: Point, axis: int) -> int:
        if point in storey.columns:
            return self._size("columns", storey.columns[point], axis)
        return self._larger(storey, "walls", point, 1 - axis, 0)

    def _run(self, storey: Storey, bay: Bay, supports: set[Point]) -> BeamRun:
        axis, start, end = bay.axis, bay.start, bay.end
        while start not in supports and g.bays_at(start, axis)[0] in storey.beams:
            start = g.shifted(start, axis, -1)
        while end not in supports and Bay(axis, end) in storey.beams:
            end = g.shifted(end, axis, 1)
        lines = self._layout.grid.lines[axis]
        length = round(float(lines[end[axis]] - lines[start[axis]]), 9)
        return BeamRun(
            (start, end), tuple(point for point in (start, end) if point in supports), length
        )

    def _hinges(self, storey: Storey, run: BeamRun, axis: int, supports: set[Point]) -> int:
        if len(run.supported) != 1:
            return len(run.supported)
        # One end is on a column. It is a cantilever unless the other rests on a girder.
        (tip,) = set(run.ends) - supports
        girders = [bay for bay in g.bays_at(tip, 1 - axis) if bay in storey.beams]
        return int(any(len(self._run(storey, bay, supports).supported) == 2 for bay in girders))

    def _crossing(self, storey: Storey, point: Point, axis: int) -> int:
        """What a beam leaves to the beams across it. One that runs through takes the overlap from
        one that stops, and two alike share it."""
        own, other = (sum(b in storey.beams for b in g.bays_at(point, a)) for a in (axis, 1 - axis))
        width = self._larger(storey, "beams", point, 1 - axis, 0)
        if own == other:
            return self._dimensions.linear(0.0, ((width, 0.5),))
        return width if own < other else NOTHING

    def _beam_end(self, storey: Storey, bay: Bay, point: Point, supports: set[Point]) -> BeamEnd:
        (beyond,) = set(g.bays_at(point, bay.axis)) - {bay}
        face = self._support_depth(storey, point, bay.axis)
        free = point not in supports or beyond in storey.walls
        return BeamEnd(
            face,
            column_width=self._size("columns", storey.columns.get(point), 1 - bay.axis),
            trim=face if point in supports else self._crossing(storey, point, bay.axis),
            anchorage="free" if free else "through" if beyond in storey.beams else "hook",
            stops=beyond not in storey.beams,
        )

    def _beam(self, n: int, bay: Bay, supports: set[Point]) -> Beam:
        storey = self._layout.at(n)
        group, run = self._group_of["beams", storey.beams[bay]], self._run(storey, bay, supports)
        hinges, panels = self._hinges(storey, run, bay.axis, supports), storey.panels_beside(bay)
        position = "gravity" if not hinges else "interior" if panels == 2 else "edge"
        line = self._line_at[n, bay] = self.lines[BeamLine(group, n, bay.axis, position)]
        points = (bay.start, bay.end)
        start, end = (self._beam_end(storey, bay, point, supports) for point in points)
        run_faces = [self._support_depth(storey, point, bay.axis) for point in run.ends]
        mark = BeamMark(
            line,
            group,
            n,
            self._layout.grid.length(bay),
            panels if n >= 0 else 0,
            (min(start, end), max(start, end)),
            run.length,
            (min(run_faces), max(run_faces)),
            hinges,
            cantilever=not hinges and len(run.supported) == 1,
            girder=(n, bay) in self._girders,
            slab_spans=self._slab_spans(n, bay, run.length),
        )
        datum = run.ends if hinges or not run.supported else run.supported
        first, second = (() if point in datum else datum for point in points)
        return Beam(n, bay, group, self.beam_marks[mark], (start.face, end.face), (first, second))

    def _slab_spans(self, n: int, bay: Bay, span: float) -> tuple[float, float]:
        def beside(point: Point) -> float:
            panel = self._panels.get((n, point))
            apart = (
                panel.sub_panel_side(1 - bay.axis)
                if panel
                else 2 * self._overhang_panels.get((n, bay), 0.0)
            )
            return round(apart, 9) if apart < span / 2 + WIDEST_WEB else math.inf

        nearer, further = sorted(map(beside, bay.panels))
        return nearer, further

    def _strip(self, n: int, bay: Bay, slab: Slab) -> Beam:
        """It is in no column's lines: a joint gets neither depth nor a hinge from a slab."""
        storey, grid = self._layout.at(n), self._layout.grid
        length, points = grid.length(bay), (bay.start, bay.end)
        across = [grid.length(Bay(1 - bay.axis, p)) for p in bay.panels if p in storey.panels]
        constants, factors = zip(*(strip_width(length, side) for side in across), strict=True)
        columns = sorted(self._size("columns", storey.columns.get(p), bay.axis) for p in points)
        width = self._dimensions.linear(
            sum(constants), tuple((c, sum(factors) / 2) for c in columns)
        )
        floor = self._groups[self._group_of["floors", storey.floor]]
        depths = TeeSection.of(slab, floats(slab.thickness)).solid_depth
        depth = self._dimensions.tabled(floor.dimension(), (slab.thickness, tuple(depths)))
        # Strips that carry different widths of slab must not share an envelope.
        group = self._strip_groups.setdefault((width, depth, sum(across)), len(self._groups))
        if group == len(self._groups):
            self._groups.append(replace(floor, strip=(width, depth)))

        faces = [self._support_depth(storey, point, bay.axis) for point in points]
        stops = [
            not storey.panels_beside(beyond)
            for beyond in (g.bays_at(bay.start, bay.axis)[0], Bay(bay.axis, bay.end))
        ]
        start, end = (BeamEnd(f, NOTHING, f, "free", s) for f, s in zip(faces, stops, strict=True))
        mark = BeamMark(
            self.lines[BeamLine(group, n, bay.axis, "slab strip")],
            group,
            n,
            length,
            len(across),
            (min(start, end), max(start, end)),
            length,
            (min(faces), max(faces)),
            hinges=0,
            strip=True,
        )
        return Beam(n, bay, group, self.beam_marks[mark], (start.face, end.face), ((), ()))

    def _column(self, n: int, point: Point) -> Vertical:
        storey, below = self._layout.at(n), self._layout.at(n - 1)
        group = self._group_of["columns", storey.columns[point]]

        def faces(axis: int) -> Pair:
            bottom, top = (
                self._larger(level, "beams", point, axis, 1) for level in (below, storey)
            )
            return bottom, top

        def lines(axis: int) -> Pair:
            found = [self._line_at.get((n, bay), NONE) for bay in g.bays_at(point, axis)]
            return max(found), min(found)

        def walled(axis: int) -> bool:
            return any(bay in storey.walls for bay in g.bays_at(point, axis))

        def strips(axis: int) -> int:
            return sum(bay in storey.strips for bay in g.bays_at(point, axis))

        mark = ColumnMark(
            group,
            n,
            storey.position(point),
            storey.panels_around(point),
            (faces(0), faces(1)),
            (lines(0), lines(1)),
            (walled(0), walled(1)),
            (strips(0), strips(1)),
        )
        sides = self._groups[group].dimension(0), self._groups[group].dimension(1)
        return Vertical(
            n, (point,), group, self.column_marks[mark], sides, mark.faces, any(mark.walled)
        )

    def _add_walls(self, n: int) -> None:
        storey, web_at = self._layout.at(n), {}
        for bay, entry in storey.walls.items():
            group, span = self._group_of["walls", entry], self._layout.grid.length(bay)
            ends = [
                self._size("columns", storey.columns.get(p), bay.axis) for p in (bay.start, bay.end)
            ]
            clear, thickness = self._dimensions.clear(span, *ends), self._groups[group].dimension()
            mark = self.web_marks[
                WebMark(group, n, bay.axis, span, clear, storey.panels_beside(bay))
            ]
            length = self._dimensions.clear(span, NOTHING, NOTHING)  # on centre lines, as beams are
            sides = (thickness, length) if bay.axis else (length, thickness)
            flush = (NOTHING, NOTHING)
            web_at[bay] = len(self.verticals)
            self.verticals.append(
                Vertical(n, (bay.start, bay.end), group, mark, sides, (flush, flush), True)
            )
        for first in storey.walls:
            if g.bays_at(first.start, first.axis)[0] in storey.walls:
                continue
            bays = [first]
            while (following := Bay(first.axis, bays[-1].end)) in storey.walls:
                bays.append(following)
            points = (first.start, *(bay.end for bay in bays))
            columns = tuple(self._column_at.get((n, point), NONE) for point in points)
            self.piers.append(
                Pier(n, first.axis, points, tuple(web_at[bay] for bay in bays), columns)
            )
