"""The building along one axis, as plane frames that rigid floors tie together.

A straight wall with its columns is one wide member between rigid arms. A wall across the push
gives half of each bay to the support at either end: as a flange, or as a prop that only pushes and
pulls. Forces start from those of the whole building under gravity.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from optimizer.backends.reference.envelopes import MemberForces
from optimizer.backends.reference.solution import Solution
from optimizer.codes.base.materials import KPA
from optimizer.core.arrays import Array, Gather, floats
from optimizer.design.walls.marks import WallMarks
from optimizer.model.framing import Numbering
from optimizer.model.grid import Point, bays_at
from optimizer.model.members import NONE, Beam, Pier
from optimizer.pushover.footings import Footings
from optimizer.pushover.member_sections import MemberSections
from optimizer.pushover.members import HELD, End, Member
from optimizer.pushover.sections import Section

LIVE_SHARE = 0.25  # of the live load that is there in the earthquake
_CASES = np.array([1.0, LIVE_SHARE, 0.0])


@dataclass(frozen=True)
class Plane:
    members: list[Member]
    joints: int  # unknowns, beside the floors' sways
    heights: Array  # of the storeys above the ground
    carried: Array  # the weight that leans on each
    rigid_share: float


class Gravity:
    """The members of the solved building, with their stiffnesses and their gravity forces."""

    def __init__(self, solution: Solution, dimensions: Array, modulus: Array) -> None:
        self.solution, members = solution, solution.members
        self.structure, frame = members.structure, members.structure.frame
        forces = MemberForces(solution, np.zeros((0, 3 * frame.floors)))
        self.sides, self.modulus = dimensions[members.sides], KPA * modulus[members.group]
        self.axial = forces.axial @ _CASES
        # The moments inside the members, at their starts and their ends.
        inside = np.array([[-1.0], [1.0]])
        self.planes = [inside * (moments @ _CASES) for moments in forces.planes]
        self.beams = inside * (forces.beams @ _CASES)
        self.walls = WallMarks(self.structure).of_pier if frame.piers else np.zeros(0, dtype=int)

    def stiffness(self, side: int) -> Array:
        """(members, 3): EA, EI and GA."""
        whole, axial = self.modulus * self.sides.prod(axis=1), self.solution.members.axial
        flexural = self.modulus * self.solution.inertias[:, side]
        return np.stack([whole * axial, flexural, whole / 2.4 * 5 / 6], axis=1)

    def on_posts(self) -> Array:
        """The most axial load on each column mark, once for each plane, and then on each pier."""
        frame = self.structure.frame
        columns = Gather(
            (NONE if m.is_web else m.mark for m in frame.verticals), len(frame.column_marks)
        )
        piers = [
            self.axial[[*pier.webs, *(n for n in pier.columns if n != NONE)]].sum()
            for pier in frame.piers
        ]
        return np.r_[np.repeat(columns.largest(self.axial[None])[0], 2), piers]

    def simple_span(self, distance: Array) -> tuple[Array, Array]:
        shear, moment = self.solution.members.loads.statics(self.solution.peaks, distance)
        return shear @ _CASES, moment @ _CASES


class PlaneBuilder:
    def __init__(
        self, gravity: Gravity, catalogue: MemberSections, axis: int, footings: Footings | None
    ) -> None:
        self._gravity, self._catalogue, self._axis = gravity, catalogue, axis
        self._frame = frame = gravity.structure.frame
        self._stiffness = gravity.stiffness(axis)
        self._piers = {n: pier for n, pier in enumerate(frame.piers) if pier.axis == axis}
        self._unknowns: Numbering[tuple[int, Point, str]] = Numbering()
        self._arms: dict[tuple[int, Point], Point] = {}  # the first point of each rigid arm
        for pier in sorted(self._piers.values(), key=lambda pier: pier.points):
            for level in (pier.storey, pier.storey + 1):
                first = self._arms.get((level, pier.points[0]), pier.points[0])
                self._arms |= {(level, point): first for point in pier.points}
        self._beams = [
            n
            for n, beam in enumerate(frame.beams)
            if beam.bay.axis == axis
            and (frame.beam_marks[beam.mark].hinges or frame.beam_marks[beam.mark].strip)
        ]
        self._on_girders = self._girder_ends()
        self._footings, self._posts = footings, self._seated(footings) if footings else {}
        self._halves: dict[tuple[int, Point], list[tuple[int, int]]] = {}  # webs, and their marks
        for index, pier in enumerate(frame.piers):
            for web in pier.webs if pier.axis != axis else ():
                for point in frame.verticals[web].points:
                    own = self._halves.setdefault((pier.storey, point), [])
                    own.append((web, int(gravity.walls[index])))

    def build(self, weights: Array) -> Plane:
        """`weights` is the seismic weight over each storey, which may be more than its load."""
        frame, grid = self._frame, self._frame.grid
        in_walls = {(p.storey, point) for p in self._piers.values() for point in p.points}
        members = [self._wall(index, pier) for index, pier in self._piers.items()]
        members += self._columns(in_walls)
        members += [self._prop(*spot) for spot in self._halves if spot not in in_walls]
        members += self._girders()
        members += self._pads(members)
        storeys = [member.storey for member in frame.verticals]
        loads = np.bincount(storeys, self._gravity.axial)[grid.basements :]
        heights, rigid = grid.heights[grid.basements :], self._gravity.structure.rigid_share
        return Plane(members, len(self._unknowns), heights, np.maximum(loads, weights), rigid)

    def _seated(self, footings: Footings) -> dict[Point, int]:
        """The post that stands at each point of the base, if it has a pad of its own."""
        frame = self._frame
        posts = {
            m.points[0]: 2 * m.mark + self._axis
            for m in frame.verticals
            if m.storey == 0 and not m.is_web
        }
        for index, pier in self._piers.items():
            if pier.storey == 0:
                posts |= dict.fromkeys(pier.points, 2 * len(frame.column_marks) + index)
        return {point: post for point, post in posts.items() if footings.seated[post]}

    def _pads(self, members: list[Member]) -> list[Member]:
        if not self._footings:
            return []
        pads, loads = [], self._gravity.on_posts()
        standing = {m.ends[0].rise: m for m in members if m.storey == 0 and not m.horizontal}
        for point, post in self._posts.items():
            if self._arms.get((0, point), point) != point:
                continue
            top = self._end(0, point)
            member, flanges = standing[top.rise], 0.0
            if member.kind == "wall":
                last = self._piers[post - 2 * len(self._frame.column_marks)].points[-1]
                top = top._replace(lever=(self._along(last) - self._along(point)) / 2)
                flanges = member.forces[0] - loads[post]
            elif self._frame.pinned:
                top = top._replace(slope=HELD)
            pads.append(self._footings.under(member, post, top, flanges))
        return pads

    def _girder_ends(self) -> set[tuple[int, Point]]:
        """Where a beam stops on another, which is taken to hold it up."""
        frame, found = self._frame, set()
        supports = {n: frame.layout.at(n).supports for n in range(-1, frame.grid.storeys)}
        beams = [frame.beams[n] for n in self._beams]
        spans = {(beam.storey, beam.bay) for beam in beams}
        for beam in beams:
            for point in {beam.bay.start, beam.bay.end} - supports[beam.storey]:
                if not all((beam.storey, bay) in spans for bay in bays_at(point, self._axis)):
                    found.add((beam.storey + 1, point))
        return found

    def _along(self, point: Point) -> float:
        return float(self._frame.grid.lines[self._axis][point[self._axis]])

    def _end(self, level: int, point: Point, beyond: float = 0.0) -> End:
        first = self._arms.get((level, point))
        joint = first or point
        free = level > 0 or point in self._posts
        held = not free or (level, point) in self._on_girders
        turns = free or (self._frame.pinned and first is None)
        return End(
            HELD if held else self._unknowns[level, joint, "rise"],
            self._unknowns[level, joint, "slope"] if turns else HELD,
            beyond + (self._along(point) - self._along(first) if first else 0.0),
            max(level - self._frame.grid.basements - 1, HELD),
        )

    def _ends(self, storey: int, point: Point, beyond: float = 0.0) -> tuple[End, End]:
        return self._end(storey, point, beyond), self._end(storey + 1, point, beyond)

    def _columns(self, in_walls: set[tuple[int, Point]]) -> list[Member]:
        gravity, count = self._gravity, len(self._frame.verticals)
        length, faces = (
            gravity.solution.members.length[:count],
            gravity.solution.faces[:count, self._axis],
        )
        foot, head = gravity.planes[self._axis]
        at_hinges = foot + (head - foot) * [faces[:, 0] / length, 1 - faces[:, 1] / length]
        values = (length, faces, self._stiffness[:count], np.c_[gravity.axial, at_hinges.T])
        return [
            Member(
                "column",
                member.group,
                member.storey,
                self._catalogue.column(member.mark, self._axis),
                self._ends(member.storey, member.points[0]),
                *own,
            )
            for member, *own in zip(
                self._frame.verticals, *(v.tolist() for v in values), strict=True
            )
            if not member.is_web and (member.storey, member.points[0]) not in in_walls
        ]

    def _girders(self) -> list[Member]:
        gravity, frame = self._gravity, self._frame
        own = gravity.solution.members.beams
        length, faces = gravity.solution.members.length[own], gravity.solution.faces[own, 0]
        (shear, first), (other_shear, second) = map(gravity.simple_span, faces.T)
        start, end = gravity.beams
        hinges = start + (end - start) * [faces[:, 0] / length, 1 - faces[:, 1] / length]
        hinges += [first, second]
        beyond = np.minimum(faces.min(axis=1) + 2 * gravity.sides[own, 1], length / 2)
        peak = gravity.simple_span(length / 2)[1] - (first + second) / 2
        standing = np.c_[np.maximum(shear, other_shear), gravity.simple_span(beyond)[0], peak]
        values = (length, faces, gravity.stiffness(1)[own], np.c_[0 * length, hinges.T], standing)
        rows = list(zip(*(v.tolist() for v in values), strict=True))
        return [self._girder(frame.beams[n], rows[n]) for n in self._beams]

    def _girder(self, beam: Beam, row: tuple[Any, ...]) -> Member:
        catalogue, level = self._catalogue, beam.storey + 1
        ends = self._end(level, beam.bay.start), self._end(level, beam.bay.end)
        if self._frame.beam_marks[beam.mark].strip:
            return Member("slab", beam.group, beam.storey, catalogue.strip(beam.mark), ends, *row)
        member = Member("beam", beam.group, beam.storey, catalogue.beam(beam.mark), ends, *row)
        return member._replace(midspan=catalogue.beam(beam.mark, midspan=True))

    def _half_web(self, web: int, mark: int) -> Section:
        thickness, span = self._gravity.sides[web, [self._axis, 1 - self._axis]].tolist()
        return self._catalogue.web(mark, thickness, span / 2, 1)

    def _prop(self, storey: int, point: Point) -> Member:
        halves = self._halves[storey, point]
        webs = [web for web, _ in halves]
        section = Section.joined((self._half_web(*half), 0) for half in halves)
        axial, load = (
            values[webs].sum() / 2 for values in (self._stiffness[:, 0], self._gravity.axial)
        )
        return Member(
            "prop",
            self._frame.verticals[webs[0]].group,
            storey,
            self._catalogue.wall(halves[0][1], section),
            self._ends(storey, point),
            float(self._frame.grid.heights[storey]),
            (0.0, 0.0),
            (axial, 1e-9 * axial, axial),
            (load, 0.0, 0.0),
        )

    def _wall(self, index: int, pier: Pier) -> Member:
        gravity, mark, start = (
            self._gravity,
            int(self._gravity.walls[index]),
            self._along(pier.points[0]),
        )
        places = [self._along(point) - start for point in pier.points]
        flanges = [
            (half, at)
            for point, at in zip(pier.points, places, strict=True)
            for half in self._halves.get((pier.storey, point), [])
        ]
        parts = [(web, (places[n] + places[n + 1]) / 2, 1.0) for n, web in enumerate(pier.webs)]
        parts += [(c, at, 1.0) for c, at in zip(pier.columns, places, strict=True) if c != NONE]
        parts += [(web, at, 0.5) for (web, _), at in flanges]
        chosen, (at, share) = [part[0] for part in parts], floats(part[1:] for part in parts).T
        axial, flexural, shear = self._stiffness[chosen].T * share
        centre, load = float(axial @ at / axial.sum()), gravity.axial[chosen] * share
        moments = gravity.planes[self._axis][:, chosen] @ share + load @ (at - centre)
        pieces = [
            *self._pier_parts(pier, mark, places),
            *((self._half_web(*h), y) for h, y in flanges),
        ]
        return Member(
            "wall",
            self._frame.verticals[pier.webs[0]].group,
            pier.storey,
            self._catalogue.wall(mark, Section.joined((piece, y - centre) for piece, y in pieces)),
            self._ends(pier.storey, pier.points[0], centre),
            float(self._frame.grid.heights[pier.storey]),
            (0.0, 0.0),
            (
                axial.sum(),
                flexural.sum() + axial @ (at - centre) ** 2,
                shear[: len(pier.webs)].sum(),
            ),
            (load.sum(), *moments),
        )

    def _pier_parts(
        self, pier: Pier, mark: int, places: list[float]
    ) -> list[tuple[Section, float]]:
        """Its columns, its webs between their faces, and its ends that have no column."""
        catalogue, axis, sides = self._catalogue, self._axis, self._gravity.sides
        halves = [0.0 if c == NONE else float(sides[c, axis]) / 2 for c in pier.columns]
        parts = [
            (catalogue.column(self._frame.verticals[column].mark, axis).section, at)
            for column, at in zip(pier.columns, places, strict=True)
            if column != NONE
        ]
        for n, web in enumerate(pier.webs):
            low, high = places[n] + halves[n], places[n + 1] - halves[n + 1]
            section = catalogue.web(mark, max(high - low, 0.01), float(sides[web, 1 - axis]), 8)
            parts.append((section, (low + high) / 2))
        if NONE in (pier.columns[0], pier.columns[-1]):
            end, inset = catalogue.plain_end(mark)
            ends = {0: (end.mirrored(), inset), -1: (end, places[-1] - inset)}
            parts += [part for n, part in ends.items() if pier.columns[n] == NONE]
        return parts
