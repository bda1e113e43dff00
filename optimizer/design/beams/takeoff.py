"""The beams' concrete, steel and formwork, between the faces of their supports."""

import numpy as np

from optimizer.codes.base.concrete import ConcreteCode
from optimizer.codes.base.materials import bar_area
from optimizer.core.arrays import Array, floats, indices, round_up
from optimizer.design.beams.designer import BeamDesign
from optimizer.design.hoops import hoop_length
from optimizer.design.quantities import (
    HOOK_DIAMETERS,
    STEEL_DENSITY,
    ElementQuantities,
    members_by_mark,
)
from optimizer.design.sizes import Sizes
from optimizer.model.frame import Frame

# In m.
STOCK_LENGTH = 12.0
LAP_HOOP_SPACING = 0.10
DEEPEST_WITHOUT_SKIN_BARS = 0.9
SKIN_BAR_SPACING = 0.25


class BeamTakeoff:
    def __init__(self, frame: Frame, code: ConcreteCode) -> None:
        marks = frame.beam_marks
        self._code = code
        self._members = members_by_mark(
            (beam.mark for beam in frame.beams if not marks[beam.mark].strip), len(marks)
        )
        # A building of flat slabs alone needs no price for beams.
        self._element = "slabs" if marks and all(mark.strip for mark in marks) else "beams"
        self._group = indices(mark.group for mark in marks)
        self._storey = indices(mark.storey for mark in marks)
        self._length = floats(mark.length for mark in marks)
        self._laps = self._length / STOCK_LENGTH  # in each continuous bar
        self._panels = floats(mark.panels for mark in marks)
        self._trims = indices([end.trim for end in mark.ends] for mark in marks).T
        self._faces = indices([end.face for end in mark.ends] for mark in marks).T
        self._stops = floats([end.stops for end in mark.ends] for mark in marks).T

    def quantities(self, sizes: Sizes, beams: BeamDesign) -> ElementQuantities:
        beam, members = beams.beam, self._members
        clear = np.maximum(self._length - sizes.dimensions[:, self._trims].sum(axis=1) / 2, 0)
        lapped = self._laps * self._code.lap_length(beam.bar, beam.fc)
        steel = (
            self._longitudinal_steel(sizes, beams, clear, lapped)
            + self._hoop_steel(beams, clear, lapped)
            + self._skin_steel(beams)
        )
        return ElementQuantities(
            element=self._element,
            group=self._group,
            storey=self._storey,
            concrete=members * (beam.b * beam.h * clear),
            rebar=members * (STEEL_DENSITY * steel),
            formwork=members * self._formwork(sizes, beams, clear),
            footprint=members * (clear * beam.b * self._panels / 2),
        )

    def _formwork(self, sizes: Sizes, beams: BeamDesign, clear: Array) -> Array:
        """The soffit, unless it lies on the ground, and the sides, less where a slab meets them."""
        beam, slab = beams.beam, sizes.slabs.thickness[:, self._storey]
        soffit = beam.b * (self._storey >= 0)
        return clear * (soffit + 2 * beam.h - self._panels * np.minimum(slab, beam.h))

    def _longitudinal_steel(
        self, sizes: Sizes, beams: BeamDesign, clear: Array, lapped: Array
    ) -> Array:
        """In m³, with laps, and with hooks where a line of beams ends."""
        bar = beams.beam.bar
        into_support = sizes.dimensions[:, self._faces] / 2 + HOOK_DIAMETERS * bar[:, None]
        anchors = (self._stops * into_support).sum(axis=1)
        continuous = (beams.span_top + beams.bottom) * (self._length + lapped + anchors)
        added_top = np.maximum(beams.top - beams.span_top, 0) * (2 * beams.top_length + anchors)
        added_bottom = (beams.span_bottom - beams.bottom) * clear  # from face to face
        return (continuous + added_top + added_bottom) * bar_area(bar)

    def _hoop_steel(self, beams: BeamDesign, clear: Array, lapped: Array) -> Array:
        """In m³, with closer hoops over the laps."""
        beam, hoops = beams.beam, beams.hoops
        middle = np.maximum(clear - beams.hinge_length, 0)
        lapped = np.minimum(lapped, middle)
        count = round_up(
            1
            + beams.hinge_length / hoops.end_spacing
            + (middle - lapped) / hoops.middle_spacing
            + lapped / np.minimum(hoops.middle_spacing, LAP_HOOP_SPACING)
        )
        length = hoop_length(self._code.steel, beam.b, beam.h, (beams.legs, 2), hoops.diameter)
        return count * length * bar_area(hoops.diameter)

    def _skin_steel(self, beams: BeamDesign) -> Array:
        """In m³: the thinnest bars, on both sides of a deep beam."""
        h = beams.beam.h
        bars = 2 * round_up(h / SKIN_BAR_SPACING - 1) * (h > DEEPEST_WITHOUT_SKIN_BARS + 1e-9)
        return bars * self._length * bar_area(self._code.steel.bars[0])
