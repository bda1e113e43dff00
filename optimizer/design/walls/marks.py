"""Sorts the storeys of the walls into marks, and envelops the forces across them."""

from typing import NamedTuple

import numpy as np

from optimizer.core.arrays import AXES, Array, Gather, Indices, Values, floats, indices
from optimizer.design.places import place
from optimizer.model.frame import Frame
from optimizer.model.framing import Numbering
from optimizer.model.grid import bays_at, point_name
from optimizer.model.groups import NOTHING
from optimizer.model.members import NONE, Pier
from optimizer.model.section_cuts import PIER_CUTS, SUPPORT_CUTS
from optimizer.model.structure import Structure


class WallMark(NamedTuple):
    storey: int
    axis: int
    span: float  # between the grid points at its ends
    webs: tuple[int, ...]  # web marks
    ends: tuple[int, int]  # column marks, or NONE
    flanged: bool
    top: int  # the highest storey that it goes on to
    stack: int  # those of one stack are alike in every storey


class WallForces(NamedTuple):
    """The first two are (candidates, marks, loads): each family's least and most axial load."""

    axial: Array
    moment: Array
    nonseismic_shear: Array
    gravity_shear: Array
    earthquake_shear: Array
    dead_axial: Array  # the least, unfactored


def _described(frame: Frame, pier: Pier, top: int) -> WallMark:
    walls = frame.layout.at(pier.storey).walls
    start, end = (frame.grid.position(pier.points[n])[pier.axis] for n in (0, -1))
    first, last = sorted(
        NONE if n == NONE else frame.verticals[n].mark for n in (pier.columns[0], pier.columns[-1])
    )
    flanged = any(bay in walls for point in pier.points for bay in bays_at(point, 1 - pier.axis))
    webs = tuple(sorted(frame.verticals[web].mark for web in pier.webs))
    span = round(end - start, 9)
    return WallMark(pier.storey, pier.axis, span, webs, (first, last), flanged, top, NONE)


def _beneath(piers: list[Pier]) -> list[int]:
    """The pier that each stands on, or NONE."""
    at = {(p.storey, p.axis, point): n for n, p in enumerate(piers) for point in p.points}
    return [at.get((pier.storey - 1, pier.axis, pier.points[0]), NONE) for pier in piers]


def _tops(piers: list[Pier]) -> list[int]:
    tops = [pier.storey for pier in piers]
    for index, under in reversed(list(enumerate(_beneath(piers)))):
        if under != NONE:
            tops[under] = max(tops[under], tops[index])
    return tops


def _stacks(piers: list[Pier], ground: int) -> list[list[int]]:
    """The piers that stand on one another, lowest first. A wall that splits goes on in every part,
    but walls that share no more than a basement each have a critical section of their own."""
    beneath, feet = _beneath(piers), list(range(len(piers)))
    stacks: dict[int, list[int]] = {}
    for index, under in enumerate(beneath):
        if under != NONE and (piers[index].storey > ground or beneath.count(under) == 1):
            feet[index] = feet[under]
        stacks.setdefault(feet[index], []).append(index)
    return list(stacks.values())


class WallMarks:
    def __init__(self, structure: Structure) -> None:
        frame, grid = structure.frame, structure.frame.grid
        self._combinations = structure.combinations
        self._first_cut = len(SUPPORT_CUTS) * len(frame.cuts.supports)
        kinds: Numbering[tuple[WallMark, ...]] = Numbering()
        numbers: Numbering[WallMark] = Numbering()
        self.of_pier = np.zeros(len(frame.piers), dtype=np.intp)
        tops = _tops(frame.piers)
        for stack in _stacks(frame.piers, grid.basements):
            described = [_described(frame, frame.piers[index], tops[index]) for index in stack]
            kind = kinds[tuple(sorted(described))]
            self.of_pier[stack] = [numbers[mark._replace(stack=kind)] for mark in described]
        self.marks = marks = list(numbers)
        self._by_mark, self._stack = (
            Gather(self.of_pier, len(marks)),
            indices(mark.stack for mark in marks),
        )
        self._by_stack = Gather(self._stack, len(kinds))

        self.axis, self.span = indices(m.axis for m in marks), floats(m.span for m in marks)
        webs = [[frame.web_marks[web].group for web in mark.webs] for mark in marks]
        self.groups = _padded(webs)
        self.thicknesses = indices(group.dimension() for group in frame.groups)[self.groups]

        def sides(turn: int) -> Indices:
            return (
                indices(
                    [
                        NOTHING
                        if end == NONE
                        else frame.groups[frame.column_marks[end].group].dimension(m.axis ^ turn)
                        for end in m.ends
                    ]
                    for m in marks
                )
                .reshape(-1, 2)
                .T
            )

        self.end_depths, self.end_widths = sides(0), sides(1)

        # The critical section is in the lowest storey above the ground.
        floors = np.r_[0, np.cumsum(grid.heights)]
        floors = (floors - floors[grid.basements]).round(9)
        stacks = [
            [n for n, mark in enumerate(marks) if mark.stack == stack]
            for stack in range(len(kinds))
        ]
        lowest = [
            next((n for n in stack if marks[n].storey >= grid.basements), stack[-1])
            for stack in stacks
        ]
        self.critical = indices(lowest)[self._stack]
        self.levels = [
            (
                grid.heights[mark.storey],
                floors[mark.storey],
                max(floors[mark.top + 1], grid.heights[mark.storey]),
                max(mark.top + 1 - grid.basements, 1),
            )
            for mark in marks
        ]
        self.names = [
            " ".join(
                f"{point_name(p.points[0])}-{point_name(p.points[-1])}"
                for p, of in zip(frame.piers, self.of_pier, strict=True)
                if of == n
            )
            for n in range(len(marks))
        ]
        self.places = [
            place(frame, groups[0], m.storey, f"{name} along {AXES[m.axis]}")
            for m, groups, name in zip(marks, webs, self.names, strict=True)
        ]

    def peak(self, values: Array) -> Array:
        """The largest value in each mark's stack."""
        return self._by_stack.largest(values)[:, self._stack]

    def forces(
        self, cuts: Array, amplification: Array, vertical: tuple[Values, Values]
    ) -> WallForces:
        """`amplification` is (candidates, piers, axis), and `vertical` is as in `Demand`."""
        effects = cuts[:, self._first_cut :].reshape(
            len(cuts), len(self.of_pier), len(PIER_CUTS), cuts.shape[-1]
        )
        # (effect, cut, candidates, piers), so that what follows works on whole rows.
        effects = np.ascontiguousarray(effects.transpose(3, 2, 0, 1))
        earthquakes = [effects[3 + axis] * amplification[..., axis] for axis in (0, 1)]
        shaken = np.abs(vertical[0] * effects[0] + vertical[1] * effects[1])
        families = len(self._combinations.families)
        loads = np.full((families, 3, *effects.shape[2:]), -np.inf)  # tension, compression, moment
        shears = np.zeros((3, *effects.shape[2:]))
        for row in self._combinations.rows:
            gravity = row.dead * effects[0] + row.live * effects[1] + row.alternate * effects[2]
            x, y = row.x * earthquakes[0], row.y * earthquakes[1]
            earthquake = np.sqrt(x * x + y * y) if self._combinations.srss else x + y
            earthquake = earthquake + max(row.x, row.y) * shaken
            moment = (np.abs(gravity[2:]) + earthquake[2:]).max(axis=0)
            np.maximum(
                loads[row.family],
                [earthquake[0] - gravity[0], earthquake[0] + gravity[0], moment],
                out=loads[row.family],
            )
            kind = int(row.family > 0)
            shears[kind], shears[2] = (
                np.maximum(shears[kind], np.abs(gravity[1])),
                np.maximum(shears[2], earthquake[1]),
            )
        worst = self._by_mark.largest(loads.transpose(2, 3, 0, 1))
        axial = (worst[..., :2] * [-1, 1]).reshape(*worst.shape[:2], 2 * families)
        nonseismic_shear, gravity_shear, earthquake_shear = map(self._by_mark.largest, shears)
        moments, dead = np.repeat(worst[..., 2], 2, axis=-1), self._by_mark.smallest(effects[0, 0])
        return WallForces(axial, moments, nonseismic_shear, gravity_shear, earthquake_shear, dead)


def _padded(lists: list[list[int]]) -> Indices:
    """(width, lists), each filled out with its own entries."""
    width = max([1, *map(len, lists)])
    return indices((found * width)[:width] for found in lists).reshape(-1, width).T
