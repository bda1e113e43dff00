"""The sections and strengths of a design's members, each worked out once for all that are alike."""

from functools import cache
from typing import Any, TypeVar

import numpy as np

from optimizer.backends.protocol import BeamForces
from optimizer.codes.base.concrete import ConcreteCode
from optimizer.codes.base.materials import bar_area
from optimizer.codes.base.members import Beam
from optimizer.codes.base.routes import Routes
from optimizer.codes.base.sections import ClosedForm
from optimizer.core.arrays import Array, floats
from optimizer.design.columns.layouts import BarLayouts, section_of
from optimizer.design.designer import Design
from optimizer.design.storey_capacity.capacity import span_and_axial
from optimizer.model.frame import Frame
from optimizer.pushover import shear
from optimizer.pushover.materials import hooped
from optimizer.pushover.members import LEVELS, Designed, PlasticStrength, ShearStrengths
from optimizer.pushover.sections import Section, core, rectangle, spread

Row = TypeVar("Row", bound=tuple[Any, ...])

# The plastic rotation at which a flat slab's joint with its column is taken to punch.
SLAB_ROTATION = 0.04


def of_mark(table: Row, mark: int, *, keep: bool = False) -> Row:
    """One mark of the first candidate, as numbers or else as (1, 1) arrays."""
    picked = (np.ravel(np.atleast_2d(values)[0])[mark] for values in table)
    return type(table)(*(np.full((1, 1), v) if keep else v.item() for v in picked))


def _rows(*values: Array) -> list[tuple[float, ...]]:
    """The first candidate's values, for each mark."""
    return list(zip(*(column[0].tolist() for column in np.broadcast_arrays(*values)), strict=True))


class MemberSections:
    def __init__(
        self,
        frame: Frame,
        design: Design,
        forces: BeamForces,
        code: ConcreteCode,
        routes: Routes | None,
    ) -> None:
        self._design, self._forces, self._routes = design, forces, routes
        self._code, self._steel = code, code.steel
        self._of_column, self._of_beam = cache(self._column), cache(self._beam)
        columns, beams = design.columns, design.beams
        sides, hoops = columns.sides.transpose(2, 0, 1), columns.hoops
        self._columns = _rows(
            *sides, columns.fc, *columns.layouts[:3], hoops.diameter, *hoops.spacings
        )
        slab = beams.lines.slab_steel[:, [mark.line for mark in frame.beam_marks]]
        self._beams = [
            _rows(
                *beams.beam,
                bottom,
                beams.top,
                slab,
                beams.legs,
                beams.hoops.diameter,
                *beams.hoops.spacings,
            )
            for bottom in (beams.bottom, beams.span_bottom)
        ]

    def _hooped(
        self,
        sides: tuple[float, float],
        legs: tuple[float, float],
        fc: float,
        hoop: float,
        spacing: float,
    ) -> Section:
        """The core of a rectangle whose depth is `sides[0]`."""
        depth, width = (max(side - 2 * self._steel.cover - hoop, 0.02) for side in sides)
        concrete = hooped(fc, self._steel.fy_hoops, (depth, width), legs, hoop, spacing)
        return core(depth, width, fc, concrete)

    def column(self, mark: int, axis: int) -> Designed:
        return self._of_column(self._columns[mark], axis)

    def beam(self, mark: int, *, midspan: bool = False) -> Designed:
        return self._of_beam(self._beams[midspan][mark])

    def strip(self, mark: int) -> PlasticStrength:
        """A flat slab's bars are spread over its panels, and are at least enough for the moments
        of its strips. Those count without the code's reduction of strength."""
        code, forces = self._code, self._forces
        strip = Beam(*map(np.asarray, of_mark(self._design.beams.beam, mark)))
        area = code.slab_steel_ratio() * strip.b * strip.h
        gain = code.beam_moment(strip, area, "nominal") / code.beam_moment(strip, area, "seismic")
        sag, hog, midspan = (
            float(gain * moments[:, 0, mark].max(initial=0))
            for moments in (forces.face_positive, forces.face_negative, forces.span_positive)
        )
        return PlasticStrength(LEVELS, np.add.outer([sag, hog], 0 * LEVELS), midspan, SLAB_ROTATION)

    def _shear(
        self,
        section: tuple[float, ...],
        bars: float,
        legs: float,
        hoop: float,
        spacings: list[float],
    ) -> ShearStrengths:
        member, hoops = Beam(*np.array([*section, 0.0])), legs * bar_area(hoop) / floats(spacings)
        return shear.of_frame(self._routes, self._steel, member, bars, hoops)

    def _column(self, values: tuple[float, ...], axis: int) -> Designed:
        bx, by, fc, bar, along_x, along_y, hoop, *spacings = values
        depth, width = (by, bx) if axis else (bx, by)
        layers, across = (along_y, along_x) if axis else (along_x, along_y)
        lever, area = depth / 2 - self._steel.inset - bar / 2, float(bar_area(bar))
        sides = layers - 2
        inner = spread(2 * lever * sides / (layers - 1), 2 * sides * area, min(int(sides), 4))
        parts = (
            rectangle(depth, width, fc, [(-lever, across * area), *inner, (lever, across * area)]),
            self._hooped((depth, width), (layers, across), fc, hoop, spacings[0]),
        )

        def probable(axial: Array) -> Array:
            layouts = BarLayouts(*np.array([[bar], [along_x], [along_y], [0.0]]))
            section, angles = section_of(self._code, bx, by, fc, layouts), np.array([0, np.pi / 2])
            surface = self._code.column_surface(section, angles, "probable", ClosedForm())
            levels = np.maximum.accumulate(surface.axial[0, axis])
            moments = (surface.moment_y if axis else surface.moment_x)[0, axis]
            return np.tile(np.interp(axial, levels, moments), (2, 1))

        section = width, depth, depth / 2 + lever, fc, bar
        shears = self._shear(section, across * area, across, hoop, spacings)
        return Designed(Section.joined((part, 0) for part in parts), bar, shears, probable)

    def _beam(self, values: tuple[float, ...]) -> Designed:
        b, h, d, fc, bar, _, bottom, top, slab, legs, hoop, *spacings = values
        areas = np.array([bottom, top]) * bar_area(bar)
        parts = (
            rectangle(h, b, fc, [(h / 2 - d, areas[0]), (d - h / 2, areas[1] + slab)]),
            self._hooped((h, b), (2, legs), fc, hoop, spacings[0]),
        )

        def probable(axial: Array) -> Array:
            beam = Beam(*np.array(values[:6]))
            counted = areas + np.array([0, slab * self._code.slab_bars_in_beams])
            return self._code.beam_moment(beam, counted, "probable")[:, None] + 0 * axial

        shears = self._shear(values[:5], float(areas.max()), legs, hoop, spacings)
        return Designed(Section.joined((part, 0) for part in parts), bar, shears, probable)

    def web(self, mark: int, depth: float, width: float, layers: int) -> Section:
        """A stretch of a wall's web, lengthwise or across."""
        assert self._design.walls
        wall = of_mark(self._design.walls.wall, mark)
        bars = spread(depth, float(wall.web_ratio) * depth * width, layers)
        return rectangle(depth, width, float(wall.fc), bars)

    def plain_end(self, mark: int) -> tuple[Section, float]:
        """What an end with no column adds to the web, and how far in its middle lies."""
        walls = self._design.walls
        assert walls
        wall, ends = of_mark(walls.wall, mark), of_mark(walls.ends, mark)
        tied = max(float(walls.tied_length[0, mark]), 0.2)
        extra = ends.area - wall.web_ratio * wall.thickness * tied
        bars = Section.of([], spread(tied, max(float(extra), 0.0), 3))
        hoops = self._hooped(
            (tied, float(wall.thickness)),
            (float(ends.pairs), float(ends.rows)),
            float(wall.fc),
            float(walls.hoop[0, mark]),
            float(walls.hoop_spacing[0, mark]),
        )
        return Section.joined([(bars, 0), (hoops, 0)]), tied / 2

    def wall(self, mark: int, section: Section) -> Designed:
        walls = self._design.walls
        assert walls
        wall, steel = of_mark(walls.wall, mark), float(walls.horizontal.steel[0, mark])
        span = float(span_and_axial(walls)[0][0, mark])
        shears = shear.of_wall(self._routes, self._steel, wall, steel, span)

        def probable(axial: Array) -> Array:
            curve = self._code.walls.curve(of_mark(walls.wall, mark, keep=True), "probable")
            return np.tile(curve.at(axial[None, None])[0][0], (2, 1))

        return Designed(section, 0.0, shears, probable)
