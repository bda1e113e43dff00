"""Gives the columns their hoops, and checks them. Arrays are as in `column_bars`."""

from dataclasses import dataclass

import numpy as np

from optimizer.backends.protocol import ColumnForces
from optimizer.codes.base.concrete import ConcreteCode
from optimizer.codes.base.materials import bar_area
from optimizer.codes.base.members import BarLayer, Column, ShearDemand, Strength
from optimizer.core.arrays import Array, flags, floats, indices
from optimizer.core.checks import Check
from optimizer.design.checks import as_checks
from optimizer.design.columns import interaction as strength
from optimizer.design.columns.flexure import (
    BoundaryDemand,
    CollapseDemand,
    ColumnBars,
    ColumnReinforcer,
)
from optimizer.design.columns.interaction import Loads
from optimizer.design.columns.layouts import BarLayouts, between_corners
from optimizer.design.columns.tables import ColumnTables
from optimizer.design.hoops import HoopRequirement, Hoops, Zone, choose_hoops, worst_shear
from optimizer.design.joints.designer import BeamMoments, JointDesigner
from optimizer.design.places import column_place, position  # noqa: F401
from optimizer.design.sizes import Sizes
from optimizer.model.frame import Frame
from optimizer.model.members import NONE, ColumnMark
from optimizer.model.structure import Structure

MOST_MAGNIFICATION = 1.4
OVERSTRENGTH = 3.0  # Ω0 of a concrete frame


@dataclass(frozen=True)
class Columns:
    sides: Array
    fc: Array
    layouts: BarLayouts
    hoops: Hoops  # near the ends, and between
    hinge_length: Array  # at each end
    loads: Loads  # (candidates, marks, points), with slenderness
    checks: list[Check]


def _floor_groups(frame: Frame, mark: ColumnMark) -> list[int]:
    """The groups that are cast with the joint at a column's head."""
    slab = frame.floor_group(frame.layout.at(mark.storey).floor)
    return [
        slab,
        *(slab if n == NONE else frame.lines[n].group for lines in mark.lines for n in lines),
    ]


def _held_ends(frame: Frame, mark: ColumnMark) -> list[tuple[bool, bool]]:
    """By plane: whether the foot and the head can take more moment than their beams give. A fixed
    base can, as can tie beams, and the ground floor over a basement that does not sway."""
    ground = frame.grid.basements
    return [
        (
            mark.storey == ground > 0 or (mark.storey == 0 and (not frame.pinned or ties != 0)),
            mark.storey == ground - 1,
        )
        for ties, _ in mark.faces
    ]


class ColumnDesigner:
    def __init__(self, structure: Structure, code: ConcreteCode, joints: JointDesigner) -> None:
        frame = structure.frame
        marks = frame.column_marks
        self._code, self._joints, self._tables = code, joints, ColumnTables(code)
        self._families = structure.combinations.families
        self._group = indices(mark.group for mark in marks)
        self._height = floats(frame.grid.heights[mark.storey] for mark in marks)
        self.reinforcer = ColumnReinforcer(frame, code, joints, self._tables)
        self._buried = floats(frame.grid.buried * (mark.storey == 0) for mark in marks)[:, None]
        self._held = floats(_held_ends(frame, mark) for mark in marks).transpose(2, 0, 1)
        self._unwalled = 1 - floats(mark.walled for mark in marks)
        self._beamless = self._unwalled * floats(
            [lines[0] == NONE for lines in m.lines] for m in marks
        )
        self._floor_groups = indices(_floor_groups(frame, mark) for mark in marks).T
        self._surrounded = flags(NONE not in (*mark.lines[0], *mark.lines[1]) for mark in marks)
        self.places = [column_place(frame, mark) for mark in marks]

    def finish(
        self,
        sizes: Sizes,
        forces: ColumnForces,
        beams: BeamMoments,
        boundaries: BoundaryDemand | None,
        bars: ColumnBars,
        hinging: CollapseDemand | None = None,
    ) -> Columns:
        """Adds the hoops, and checks the whole."""
        code, tables = self._code, self._tables
        sides, loads, rows, layouts = bars.sides, bars.loads, bars.rows, bars.layouts
        planes = self._planes(sizes, forces, sides, bars.clear, layouts, bars.axial)
        sway = [self.sway_shear(bars, "nominal", beams.nominal, bars.axial)]
        if hinging:
            sway.append(hinging.action)
            planes = [
                column._replace(least_axial=hinging.least_axial[..., plane])
                for plane, column in enumerate(planes)
            ]
        else:
            sway.append(self.sway_shear(bars, "probable", beams.probable, bars.axial))
        if self._beamless.any():
            sway = [np.maximum(shear, self._without_beams(bars, forces)) for shear in sway]
        hinge = np.maximum(*(code.column_hinge_length(column) for column in planes))
        confined = bars.confined | boundaries.confined if boundaries else bars.confined
        hinge = np.where(confined, self._height / 2, hinge)
        zones = self._zones(forces, planes, layouts, hinge, sway)
        hoops = choose_hoops(code.steel, zones)

        checks = [
            self._worst_point("column_axial", bars.used.axial, np.abs(loads.axial), "kN"),
            self._worst_point("column_flexure", bars.used.flexure, np.hypot(*loads[1:]), "kN*m"),
            self._check("column_slenderness", bars.magnifier, MOST_MAGNIFICATION, detailing=True),
            self._check("column_steel", layouts.misfit, 1.0, detailing=True),
            self._check("column_confinement", hoops.crowding, 1.0, detailing=True),
            *(
                self._check("column_shear", *worst_shear(hoops, zones, plane), "kN", detailing=True)
                for plane in (0, 1)
            ),
            *(
                check
                for column in planes
                for check in as_checks(code, code.column_rules(column), self.places)
            ),
            *bars.checks,
            *(self._bond(planes, layouts, hoops) if code.splitting_bond else []),
            self._through_floor(sizes, sides, layouts, tables.curves["seismic"].most[rows], loads),
        ]
        return Columns(sides, sizes.fc[:, self._group], layouts, hoops, hinge, loads, checks)

    def _check(
        self,
        name: str,
        demand: Array,
        capacity: Array | float,
        unit: str = "",
        *,
        detailing: bool = False,
    ) -> Check:
        return Check(name, self._code.clauses[name], self.places, demand, capacity, unit, detailing)

    def _worst_point(self, name: str, ratios: Array, demands: Array, unit: str) -> Check:
        point = ratios.argmax(axis=-1)[..., None]
        ratio, demand = (
            np.take_along_axis(values, point, axis=-1)[..., 0] for values in (ratios, demands)
        )
        demand = np.maximum(demand, 1e-9)
        clause, family = self._code.clauses[name], point[..., 0] // 2
        return Check(
            name,
            clause,
            self.places,
            demand,
            demand / np.maximum(ratio, 1e-9),
            unit,
            False,
            family,
            self._families,
        )

    def _bond(self, planes: list[Column], layouts: BarLayouts, hoops: Hoops) -> list[Check]:
        """Of the bars on the faces that each plane's bending pulls, with a hinge at each end."""
        checks, hoop = [], bar_area(hoops.diameter) / np.maximum(*hoops.spacings)
        for n, (column, bars) in enumerate(
            zip(planes, (layouts.along_y, layouts.along_x), strict=True)
        ):
            gap = between_corners(self._code, column.b, column.bar) / (bars - 1) - column.bar
            needed = self._code.bond_length(
                BarLayer(column.bar, bars, gap, column.d, column.fc), bars * hoop
            )
            half = (column.clear_height + column.d) / 2
            checks.append(
                self._check("column_bond", needed * self._unwalled[:, n], half, "m", detailing=True)
            )
        return checks

    def _through_floor(
        self, sizes: Sizes, sides: Array, layouts: BarLayouts, most_axial: Array, loads: Loads
    ) -> Check:
        """The column's load, where it passes through a floor of much weaker concrete."""
        fc, floor = sizes.fc[:, self._group], sizes.fc[:, self._floor_groups].min(axis=1)
        effective = self._code.strength_through_floor(fc, floor, self._surrounded)
        steel = layouts.bars * bar_area(layouts.bar)
        concrete, bars = 0.85 * (sides.prod(axis=-1) - steel), self._code.steel.fy * steel
        capacity = most_axial * (effective * concrete + bars) / (fc * concrete + bars)
        return self._check(
            "floor_concrete", loads.axial.max(axis=-1) * (effective < fc), capacity, "kN"
        )

    def _planes(
        self,
        sizes: Sizes,
        forces: ColumnForces,
        sides: Array,
        clear: Array,
        layouts: BarLayouts,
        axial: tuple[Array, Array],
    ) -> list[Column]:
        code, bar = self._code, layouts.bar
        counts = layouts.along_x, layouts.along_y
        spacing = np.maximum(
            *(between_corners(code, sides[..., n], bar) / (counts[n] - 1) for n in (0, 1))
        )
        return [
            Column(
                b=sides[..., 1 - plane],
                h=sides[..., plane],
                d=sides[..., plane] - code.steel.inset - bar / 2,
                fc=sizes.fc[:, self._group],
                bar=bar,
                system=sizes.system[:, plane, None],
                clear_height=clear[..., plane],
                bar_spacing=spacing,
                bars=layouts.bars,
                least_axial=axial[0],
                most_axial=np.maximum(axial[1], forces.most_axial[..., 0]),
                gravity_axial=forces.least_axial[..., 0],
            )
            for plane in (0, 1)
        ]

    def sway_shear(
        self, bars: ColumnBars, kind: Strength, beams: Array, axial: tuple[Array, Array]
    ) -> Array:
        """With both ends at the column's strength, or at its share of the beams' if that is less."""
        joints, sides = self._joints, bars.sides
        below, above = joints.columns(
            sides.prod(axis=-1, keepdims=True) * np.square(sides) / self._height[:, None]
        )
        share = below / (below + above)  # by stiffness, but never less than half each
        own = strength.strongest(self._tables.curves[kind], bars.rows, *axial)
        head = joints.at_head.largest(beams * np.maximum(share, 0.5)).reshape(own.shape)
        foot = joints.at_foot.largest(beams * np.maximum(1 - share, 0.5)).reshape(own.shape)
        held = self._held[0] if self._code.beams_limit_foot or kind == "probable" else 1.0
        ends = np.minimum(own, foot + own * held) + np.minimum(own, head + own * self._held[1])
        return ends * self._unwalled / self._shortest(bars)

    def _shortest(self, bars: ColumnBars) -> Array:
        """The clear height, should a thick pad or the ground floor hold the buried part."""
        return np.maximum(bars.clear - self._buried, 0.1)

    def _without_beams(self, bars: ColumnBars, forces: ColumnForces) -> Array:
        """Under a flat slab, the rule for an intermediate frame (ACI 318 18.4.3.1): the column's
        own hinges, or the earthquake's shear times the overstrength if that is less."""
        own = strength.strongest(self._tables.curves["nominal"], bars.rows, *bars.axial)
        return self._beamless * np.minimum(
            2 * own / self._shortest(bars), OVERSTRENGTH * forces.earthquake_shear
        )

    def _zones(
        self,
        forces: ColumnForces,
        planes: list[Column],
        layouts: BarLayouts,
        hinge: Array,
        sway: list[Array],
    ) -> list[Zone]:
        code, moments = self._code, (forces.moments[:, :, 0], forces.moments[:, :, 1:].max(axis=2))
        faces = layouts.along_y * bar_area(layouts.bar), layouts.along_x * bar_area(layouts.bar)
        demands = [
            ShearDemand(
                forces.nonseismic_shear[..., n],
                forces.gravity_shear[..., n],
                forces.earthquake_shear[..., n],
                sway[0][..., n],
                sway[1][..., n],
                moments[0][..., n],
                moments[1][..., n],
                span=planes[n].clear_height,
                face_steel=faces[n],
            )
            for n in (0, 1)
        ]
        # The legs that run along X hold the bars of the faces that run along Y.
        by_plane = list(zip(planes, demands, (layouts.along_y, layouts.along_x), strict=True))
        between = np.maximum(
            np.maximum(planes[0].clear_height, planes[1].clear_height) - 2 * hinge, 0
        )
        return [
            Zone(
                length,
                [
                    HoopRequirement(
                        legs,
                        code.column_hoops(c, hinge=near),
                        code.column_shear(c, demand, hinge=near),
                    )
                    for c, demand, legs in by_plane
                ],
            )
            for length, near in ((self._height - between, True), (between, False))
        ]
