"""Net quantities: columns run the storey's full height, beams and walls between their faces at
full depth, and slabs fill what is left of the plan."""

from collections import Counter

import numpy as np

from optimizer.codes.base.concrete import ConcreteCode
from optimizer.codes.base.materials import bar_area
from optimizer.core.arrays import Array, floats, indices, round_up
from optimizer.design.beams.designer import Beams
from optimizer.design.columns.designer import Columns
from optimizer.design.hoops import hoop_length
from optimizer.design.joints.designer import with_none
from optimizer.design.quantities import HOOK_DIAMETERS, STEEL_DENSITY, ElementQuantities
from optimizer.design.sizes import Sizes
from optimizer.model.frame import Frame

STOCK_LENGTH = 12.0
LAP_HOOP_SPACING = 0.10
DEEPEST_WITHOUT_SKIN_BARS = 0.9
SKIN_BAR_SPACING = 0.25


class Takeoff:
    def __init__(self, frame: Frame, code: ConcreteCode) -> None:
        self._code = code
        grid, columns, beams = frame.grid, frame.column_marks, frame.beam_marks
        self._column_count = _counts(
            [m.mark for m in frame.verticals if not m.is_web], len(columns)
        )
        self._column_group, self._column_storey = (
            indices(m.group for m in columns),
            indices(m.storey for m in columns),
        )
        self._column_panels = floats(mark.panels for mark in columns)
        self._column_lines = indices([*mark.lines[0], *mark.lines[1]] for mark in columns).T
        self._height = grid.heights[self._column_storey]
        topped = Counter(
            m.mark
            for m in frame.verticals
            if not m.is_web and m.points[0] not in frame.layout.at(m.storey + 1).columns
        )
        self._column_hooks = floats(topped[n] for n in range(len(columns))) / self._column_count + (
            self._column_storey == 0
        )
        self._line_storey = indices(line.storey for line in frame.lines)

        self._beam_count = _counts(
            [beam.mark for beam in frame.beams if not beams[beam.mark].strip], len(beams)
        )
        # A building of flat slabs alone needs no price for beams.
        self._beams_are = "slabs" if beams and all(mark.strip for mark in beams) else "beams"
        self._beam_group, self._beam_storey = (
            indices(m.group for m in beams),
            indices(m.storey for m in beams),
        )
        self._length, self._beam_panels = (
            floats(m.length for m in beams),
            floats(m.panels for m in beams),
        )
        self._trims = indices([end.trim for end in mark.ends] for mark in beams).T
        self._faces = indices([end.face for end in mark.ends] for mark in beams).T
        self._stops = floats([end.stops for end in mark.ends] for mark in beams).T

    def columns(self, sizes: Sizes, columns: Columns, beams: Beams) -> ElementQuantities:
        steel, layouts, (near, between) = self._code.steel, columns.layouts, columns.hoops.spacings
        bx, by, height = columns.sides[..., 0], columns.sides[..., 1], self._height
        lines = beams.lines.beam
        slab = sizes.slabs.thickness[:, self._column_storey]
        ends = with_none(lines.b * (lines.h - sizes.slabs.thickness[:, self._line_storey]))
        joint = with_none(lines.h)[:, self._column_lines].max(axis=1)
        # The slab meets a quarter of the perimeter for each panel around the column.
        formwork = 2 * (bx + by) * (height - slab * self._column_panels / 4) - ends[
            :, self._column_lines
        ].sum(axis=1)

        lap = self._code.lap_length(layouts.bar, columns.fc)  # one a storey, under close hoops
        length = height + lap + self._column_hooks * HOOK_DIAMETERS * layouts.bar
        close = np.minimum(joint + 2 * columns.hinge_length + lap, height)
        hoop = hoop_length(
            steel, bx, by, (layouts.along_x, layouts.along_y), columns.hoops.diameter
        )
        hoops = round_up(close / near + (height - close) / between)
        volume = layouts.bars * bar_area(layouts.bar) * length + hoops * hoop * bar_area(
            columns.hoops.diameter
        )
        each = bx * by * height, STEEL_DENSITY * volume, formwork, bx * by * self._column_panels / 4
        return ElementQuantities(
            "columns",
            self._column_group,
            self._column_storey,
            *(self._column_count * q for q in each),
        )

    def beams(self, sizes: Sizes, beams: Beams) -> ElementQuantities:
        steel, beam, (near, between) = self._code.steel, beams.beam, beams.hoops.spacings
        clear = np.maximum(self._length - sizes.dimensions[:, self._trims].sum(axis=1) / 2, 0)
        slab = sizes.slabs.thickness[:, self._beam_storey]
        formwork = clear * (
            beam.b * (self._beam_storey >= 0)
            + 2 * beam.h
            - self._beam_panels * np.minimum(slab, beam.h)
        )

        lap = self._code.lap_length(beam.bar, beam.fc)
        anchors = (
            self._stops
            * (sizes.dimensions[:, self._faces] / 2 + HOOK_DIAMETERS * beam.bar[:, None])
        ).sum(axis=1)
        laps = self._length / STOCK_LENGTH
        # Extra bottom bars span from face to face.
        length = (
            (beams.span_top + beams.bottom) * (self._length + laps * lap + anchors)
            + np.maximum(beams.top - beams.span_top, 0) * (2 * beams.top_length + anchors)
            + (beams.span_bottom - beams.bottom) * clear
        )
        skin = (
            2
            * round_up(beam.h / SKIN_BAR_SPACING - 1)
            * (beam.h > DEEPEST_WITHOUT_SKIN_BARS + 1e-9)
        )
        middle = np.maximum(clear - beams.hinge_length, 0)
        lapped = np.minimum(laps * lap, middle)
        hoops = round_up(
            1
            + beams.hinge_length / near
            + (middle - lapped) / between
            + lapped / np.minimum(between, LAP_HOOP_SPACING)
        )
        hoop = hoop_length(steel, beam.b, beam.h, (beams.legs, 2), beams.hoops.diameter)
        volume = length * bar_area(beam.bar) + hoops * hoop * bar_area(beams.hoops.diameter)
        volume += skin * self._length * bar_area(steel.bars[0])
        each = (
            beam.b * beam.h * clear,
            STEEL_DENSITY * volume,
            formwork,
            clear * beam.b * self._beam_panels / 2,
        )
        return ElementQuantities(
            self._beams_are,
            self._beam_group,
            self._beam_storey,
            *(self._beam_count * q for q in each),
        )


def _counts(marks: list[int], count: int) -> Array:
    return np.bincount(indices(marks), minlength=count).astype(float)
