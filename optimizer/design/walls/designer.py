"""Reinforces and checks the walls. Arrays are (candidates, marks).

Each straight wall is designed for the forces across it and its boundary columns. Where walls
meet, each leg takes its own share of the forces, and so the whole is in equilibrium.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from optimizer.codes.base.concrete import ConcreteCode
from optimizer.codes.base.materials import KPA, bar_area
from optimizer.codes.base.members import HoopLimits, Shear, Strength
from optimizer.codes.base.walls import Wall, WallDemand
from optimizer.core.arrays import (
    Array,
    Gather,
    Indices,
    Mask,
    Values,
    flags,
    floats,
    indices,
    round_up,
)
from optimizer.core.checks import Check
from optimizer.design.checks import as_checks
from optimizer.design.columns.flexure import BoundaryDemand, ColumnBars
from optimizer.design.hoops import HoopRequirement
from optimizer.design.sizes import Sizes
from optimizer.design.walls.bars import EndBars, WebBars, end_bars, end_hoops, web_bars
from optimizer.design.walls.marks import WallForces, WallMarks
from optimizer.model.members import NONE
from optimizer.model.structure import Structure

MOST_END_RATIO = 0.04
MOST_WEB_RATIO = 0.02
LENGTH_STEP = 0.05  # of an end's length within hoops
BEYOND_FLANGE = 0.3  # how far a confined end reaches into the web from a wall that crosses it

Some = tuple[Indices, ...]  # candidates and marks, as one row


@dataclass(frozen=True)
class Draft:
    """The walls before their boundary columns have bars."""

    wall: Wall
    forces: WallForces
    confined: Mask
    boundaries: BoundaryDemand


@dataclass(frozen=True)
class Walls:
    wall: Wall
    forces: WallForces
    vertical: WebBars
    horizontal: WebBars
    ends: EndBars  # within the tied length
    tied_length: Array  # of web at each end, within hoops
    hoop: Array
    hoop_spacing: Array
    confined: Mask
    tie_spacing: Array  # on each pair of the web's vertical bars; 0 for none
    checks: list[Check]


class Ends(NamedTuple):
    bars: EndBars
    length: Array  # of web within hoops
    least_steel: Array  # in either end
    most_steel: Array
    confined_length: Array  # from the wall's edge
    neutral_axis: Array


def _drawn(length: Array) -> Array:
    return np.abs(round_up(length / LENGTH_STEP)) * LENGTH_STEP  # never a negative zero


class WallDesigner:
    def __init__(self, structure: Structure, code: ConcreteCode) -> None:
        self._code, self._rules = code, code.walls
        self.marks = marks = WallMarks(structure)
        self._families = structure.combinations.families
        self._end_marks = indices(mark.ends for mark in marks.marks).reshape(-1, 2).T
        self._has_column = self._end_marks != NONE
        self._by_column = Gather(self._end_marks.ravel(), len(structure.frame.column_marks))
        self._flanged = flags(mark.flanged for mark in marks.marks)
        self._critical, self._stack = np.unique(marks.critical, return_inverse=True)
        self._levels = floats(marks.levels).reshape(-1, 4).T

    def draft(
        self,
        sizes: Sizes,
        cuts: Array,
        amplification: Array,
        vertical: tuple[Values, Values] = (0.0, 0.0),
    ) -> Draft:
        """Finds the steel that each end needs, and whether it needs confining."""
        forces, wall = self.marks.forces(cuts, amplification, vertical), self._plain(sizes)
        wall = wall._replace(
            web_ratio=self._rules.vertical_ratio(wall, self._rules.web(wall).steel / wall.thickness)
        )
        wall = self._for_bending(wall, forces)

        seismic = (
            forces.axial[..., 2:] / wall.area[..., None]
            + forces.moment[..., 2:] * (wall.length / 2 / wall.inertia)[..., None]
        )
        stress = seismic.max(axis=-1) / KPA
        confined = self._rules.confined(wall, stress, self.marks.peak(stress))
        if not wall.bounded.all():
            # An end with no column grows to what must be confined, and all its bars then count.
            length = self._confined_length(wall, self._neutral_axis(wall, forces), confined)
            grown = np.maximum(np.minimum(_drawn(length), wall.length / 3), wall.end_depth)
            wall = wall._replace(end_depth=np.where(wall.bounded, wall.end_depth, grown))
            wall = self._for_bending(wall, forces)
        return self._drafted(wall, forces, confined)

    def _for_bending(self, wall: Wall, forces: WallForces) -> Wall:
        least_columns = (
            self._code.column_steel_limits()[0] * wall.end_depth * wall.end_width * wall.bounded
        )
        wall = wall._replace(end_steel=np.maximum(self._rules.end_steel(wall), least_columns))
        moments = self._rules.least_moment(wall, forces.axial, forces.moment)
        return self._with_end_steel(
            wall, lambda some, at: (moments[at] - self._strengths(some, forces.axial[at])).max(-1)
        )

    def strengthen(self, draft: Draft, wanted: Array) -> Draft:
        """With the steel for a probable strength in bending."""
        axial = draft.forces.axial[..., :1]
        wall = self._with_end_steel(
            draft.wall, lambda some, at: wanted[at] - self.probable(some, axial[at])[..., 0]
        )
        return self._drafted(wall, draft.forces, draft.confined)

    def _with_end_steel(self, wall: Wall, lacking: Callable[[Wall, Some], Array]) -> Wall:
        """Adds steel for the moment that is lacking, looking again only at the walls that got some."""
        steel = wall.end_steel.copy()
        at = tuple(index.reshape(1, -1) for index in np.indices(steel.shape))
        for _ in range(3):
            parts = wall._replace(end_steel=steel)
            some = Wall._make(np.broadcast_to(values, steel.shape)[at] for values in parts)
            lack = lacking(some, at)
            lever = 0.6 * KPA * self._code.steel.fy * (some.length - some.end_depth)
            steel[at] += np.where(lack > 0, lack / lever + 1e-4, 0)
            at = tuple(index[lack > 0][None] for index in at)
            if not at[0].size:
                break
        return wall._replace(end_steel=steel)

    def _drafted(self, wall: Wall, forces: WallForces, confined: Mask) -> Draft:
        needs = (
            self._by_column.largest(np.tile(values, 2))
            for values in (wall.end_steel, confined.astype(float))
        )
        return Draft(wall, forces, confined, BoundaryDemand(next(needs), next(needs) > 0))

    def finish(self, walls: Walls) -> Walls:
        return replace(walls, checks=self._strength_checks(walls.wall, walls.forces) + walls.checks)

    def bars(self, draft: Draft, columns: ColumnBars) -> Walls:
        """All but the checks in bending."""
        rules, steel, wall, forces = self._rules, self._code.steel, draft.wall, draft.forces
        in_columns = (columns.layouts.bars * bar_area(columns.layouts.bar))[:, self._end_marks]
        limits, wanted = rules.web(wall), wall.web_ratio
        for _ in range(8):  # more vertical steel brings more shear, which may ask for more of both
            vertical = web_bars(steel, wanted * wall.thickness, limits)
            wall = draft.wall._replace(web_ratio=vertical.steel / draft.wall.thickness)
            ends = self._ends(wall, draft, in_columns)
            wall = wall._replace(end_steel=ends.least_steel)
            demand = self._demand(wall._replace(end_steel=ends.most_steel), forces)
            shears, slides = rules.shear(wall, demand), rules.sliding(wall, demand)
            least = rules.sheared_ratio(wall, shears) * wall.thickness
            needed = np.maximum(HoopRequirement(np.ones(1), limits, shears).steel, least)
            against_sliding = HoopRequirement(
                np.ones(1), HoopLimits(limits.spacing, least), slides
            ).steel
            asked = np.maximum(
                rules.vertical_ratio(wall, needed / wall.thickness),
                against_sliding / wall.thickness,
            )
            short = asked > wall.web_ratio * (1 + 1e-9)
            if not (short & (asked > wanted)).any():
                break
            wanted = np.where(short, np.maximum(asked, wanted), wanted)
        horizontal = web_bars(steel, needed, limits)

        whole = wall._replace(end_depth=ends.length + wall.end_depth * wall.bounded)
        hoop, spacing, crowding = end_hoops(
            steel,
            rules.end_hoops(whole, ends.bars.bar, draft.confined),
            ends.bars,
            ends.length,
            wall.thickness,
        )
        misfit = np.maximum.reduce(
            [
                np.maximum(ends.bars.misfit, crowding) * (ends.length > 0),
                wall.end_steel / (MOST_END_RATIO * wall.end_depth * wall.end_width) * ~wall.bounded,
                wall.web_ratio / MOST_WEB_RATIO,
                asked / wall.web_ratio * short,
            ]
        )
        clause, places = self._code.clauses["wall_steel"], self.marks.places
        checks = [
            self._shear_check([(s, horizontal) for s in shears] + [(s, vertical) for s in slides]),
            Check("wall_steel", clause, places, misfit, 1.0, detailing=True),
            *as_checks(
                self._code, rules.rules(wall, ends.confined_length, ends.neutral_axis), places
            ),
        ]
        return Walls(
            wall,
            forces,
            vertical,
            horizontal,
            ends.bars,
            ends.length,
            hoop,
            spacing,
            draft.confined,
            rules.web_tie_spacing(wall, draft.confined),
            checks,
        )

    def _ends(self, wall: Wall, draft: Draft, in_columns: Array) -> Ends:
        """The cage at each end: all of an end that has no column, or else what must be confined
        beyond the column. It has no less steel than the web, and the end zone's throughout."""

        def at_ends(plain: Array) -> Array:
            return np.where(self._has_column, in_columns, plain[:, None])

        depth = np.zeros_like(wall.length)
        if self._code.capacity_design or draft.confined.any():
            drafted = wall._replace(end_steel=at_ends(wall.end_steel).min(axis=1))
            depth = self._neutral_axis(drafted, draft.forces)
        confined_length = self._confined_length(wall, depth, draft.confined)
        column = wall.end_depth * wall.bounded
        length = _drawn(np.maximum(confined_length, wall.end_depth) - column)
        length = np.minimum(length, np.maximum(wall.length / 2 - column, 0))
        web = wall.web_ratio * wall.thickness
        density = np.maximum(web, wall.end_steel / wall.end_depth * ~wall.bounded)
        legs = self._rules.leg_spacing(wall, draft.confined)
        bars = end_bars(self._code.steel, wall, length, density * length, legs)

        # Strength counts the bars of the end zone alone, and overstrength every one.
        zone = bars.area * np.minimum(wall.end_depth / np.maximum(length, LENGTH_STEP), 1)
        beyond = bars.area * (length > 0) - web * length
        beyond -= (zone - web * wall.end_depth) * ~wall.bounded
        least, most = at_ends(zone).min(axis=1), at_ends(zone).max(axis=1) + beyond
        return Ends(bars, length, least, most, confined_length, depth)

    def _neutral_axis(self, wall: Wall, forces: WallForces) -> Array:
        """Under the most axial load with the earthquake."""
        most_axial = forces.axial[..., 2:].max(axis=-1, keepdims=True)
        return self._rules.curve(wall, "nominal").at(most_axial)[1][..., 0]

    def _confined_length(self, wall: Wall, neutral_axis: Array, confined: Mask) -> Array:
        flange = np.where(wall.bounded, wall.end_depth, wall.thickness)
        least = (flange + BEYOND_FLANGE) * self._flanged
        return np.maximum(self._rules.confined_length(wall, neutral_axis), least) * confined

    def probable(self, wall: Wall, axial: Array) -> Array:
        """The moment at each of (candidates, marks, loads)."""
        return self._rules.curve(wall, "probable").at(axial)[0]

    def for_shear(self, walls: Walls, shear: Shear) -> tuple[Walls, Array]:
        """With the horizontal bars that one more shear needs, and their strength against it."""
        limits, old = self._rules.web(walls.wall), walls.horizontal
        needed = HoopRequirement(np.ones(1), limits, [shear]).steel
        new = web_bars(self._code.steel, needed, limits)
        bars = WebBars(
            *(np.where(needed > old.steel, *pair) for pair in zip(new, old, strict=True))
        )
        strength = np.minimum(shear.concrete + shear.per_steel * bars.steel, shear.ceiling)
        return replace(walls, horizontal=bars), strength

    def _plain(self, sizes: Sizes) -> Wall:
        """With no steel yet. Ends that differ are both taken as the lesser."""
        marks, dimensions = self.marks, sizes.dimensions
        depths, widths = dimensions[:, marks.end_depths], dimensions[:, marks.end_widths]
        length, thickness = (
            marks.span + depths.sum(axis=1) / 2,
            dimensions[:, marks.thicknesses].min(axis=1),
        )
        bounded = self._has_column.all(axis=0)
        zone = _drawn(np.minimum(np.maximum(0.12 * length, 2 * thickness), length / 3))
        nothing = np.zeros_like(length)
        return Wall(
            length,
            thickness,
            sizes.fc[:, marks.groups].min(axis=1),
            sizes.system[:, marks.axis],
            np.where(bounded, depths.min(axis=1), zone),
            np.where(bounded, widths.min(axis=1), thickness),
            nothing,
            nothing,
            bounded,
            *self._levels,
        )

    def _strengths(self, wall: Wall, axial: Array) -> Array:
        moments = self._rules.curve(wall, "seismic").at(axial)[0]
        if self._code.two_strengths:  # the first two loads are those without the earthquake
            moments[..., :2] = self._rules.curve(wall, "gravity").at(axial[..., :2])[0]
        return moments

    def _demand(self, wall: Wall, forces: WallForces) -> WallDemand:
        axial, moment = forces.axial[..., 2:], forces.moment[..., 2:].max(axis=-1)
        at = self._critical
        lowest = Wall._make(np.broadcast_to(values, moment.shape)[:, at] for values in wall)

        def overstrength(strength: Strength) -> Array:
            if not self._code.capacity_design:
                return np.ones_like(moment)
            reached = self._rules.curve(lowest, strength).at(axial[:, at])[0].max(axis=-1)
            ratio = reached / np.maximum(moment[:, at], 1e-6)
            return np.where(self._flanged[at], np.inf, ratio)[:, self._stack]

        shears = forces.nonseismic_shear, forces.gravity_shear, forces.earthquake_shear
        return WallDemand(
            *shears,
            moment,
            axial.min(axis=-1),
            axial.max(axis=-1),
            overstrength("nominal"),
            overstrength("probable"),
            forces.dead_axial,
        )

    def _strength_checks(self, wall: Wall, forces: WallForces) -> list[Check]:
        rules = self._rules
        kinds: tuple[Strength, Strength] = ("gravity", "seismic")
        by_point = [2, forces.axial.shape[-1] - 2]
        most = np.repeat(
            np.stack([rules.most_axial(wall, kind) for kind in kinds], axis=-1), by_point, axis=-1
        )
        checks = []
        for name, demands, capacities, unit in (
            ("wall_axial", forces.axial, most, "kN"),
            (
                "wall_flexure",
                rules.least_moment(wall, forces.axial, forces.moment),
                self._strengths(wall, forces.axial),
                "kN*m",
            ),
        ):
            point = (demands / capacities).argmax(axis=-1)[..., None]
            demand, capacity = (
                np.take_along_axis(v, point, axis=-1)[..., 0] for v in (demands, capacities)
            )
            clause, places = self._code.clauses[name], self.marks.places
            checks.append(
                Check(
                    name,
                    clause,
                    places,
                    demand,
                    capacity,
                    unit,
                    False,
                    point[..., 0] // 2,
                    self._families,
                )
            )
        return checks

    def _shear_check(self, shears: list[tuple[Shear, WebBars]]) -> Check:
        demands = np.stack(np.broadcast_arrays(*(shear.demand for shear, _ in shears)))
        capacities = np.stack(
            [np.minimum(s.concrete + s.per_steel * bars.steel, s.ceiling) for s, bars in shears]
        )
        worst = (demands / capacities).argmax(axis=0)[None]
        demand, capacity = (
            np.take_along_axis(values, worst, axis=0)[0] for values in (demands, capacities)
        )
        return Check(
            "wall_shear",
            self._code.clauses["wall_shear"],
            self.marks.places,
            demand,
            capacity,
            "kN",
            True,
        )
