"""What each line of beams brings to its joints, with the slab bars within its flange.

Arrays are (candidates, lines).
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from optimizer.codes.aci318.slab_formulas import rupture_modulus
from optimizer.codes.base.concrete import ConcreteCode
from optimizer.codes.base.members import Beam
from optimizer.core.arrays import Array, Gather, indices
from optimizer.design.beams.flexure import BarArrangement
from optimizer.design.sizes import Sizes
from optimizer.model.flanges import Flanges
from optimizer.model.frame import Frame
from optimizer.model.slab_section import TeeSection

SLAB_INSET = 0.025  # from a slab's face to the middle of its bars


class Hinge(NamedTuple):
    """One sense of bending at a joint's face."""

    steel: Array  # in tension
    nominal: Array
    probable: Array


@dataclass(frozen=True)
class Lines:
    beam: Beam
    probable: tuple[Array, Array]  # hogging and sagging: what is sure to be there
    slab_steel: Array  # the least within the flange
    # The most that may load a joint. Where the slab stops, only its edge's top bars are anchored.
    positive: Hinge
    negative: Hinge
    hogging_at_edge: Hinge


class LineStrengths:
    def __init__(self, frame: Frame, code: ConcreteCode) -> None:
        self._code, self._flanges = code, Flanges(frame, code)
        self._by_line = Gather((mark.line for mark in frame.beam_marks), len(frame.lines))
        self._storey = indices(line.storey for line in frame.lines)
        self._axis = indices(line.axis for line in frame.lines)

    def _slab(self, sizes: Sizes) -> tuple[Array, Array, Array]:
        """The flange's widest overhangs, its thickness, and the least steel in its narrowest."""
        overhangs = self._flanges.overhangs(sizes.dimensions, sizes.slabs.flange)
        flange = sizes.slabs.flange[:, self._storey]
        least = self._code.slab_steel_ratio() * flange * self._by_line.smallest(overhangs)
        return self._by_line.largest(overhangs), flange, least

    def least_moments(self, sizes: Sizes, beam: Beam) -> tuple[Array, Array]:
        """Hogging and sagging, where a code asks for more than cracks the T section."""
        code = self._code
        if not code.cracking_margin:
            return np.zeros_like(beam.h), np.zeros_like(beam.h)
        width, flange, steel = self._slab(sizes)
        tee = TeeSection(beam.h, np.minimum(flange, beam.h), beam.b / (beam.b + width))
        stress = code.cracking_margin * rupture_modulus(beam.fc)
        hog, sag = (
            (beam.b + width) * tee.cracking_moment(stress, negative=hogs) for hogs in (True, False)
        )
        # The slab's bars are sure of that lever, whatever the beam's own take of the compression.
        return hog - code.beam_moment(beam._replace(d=0.8 * beam.h), steel, "gravity"), sag

    def of(self, sizes: Sizes, layers: BarArrangement, top: Array, bottom: Array) -> Lines:
        code, (width, flange, least) = self._code, self._slab(sizes)
        negative, positive = layers.holding(top), layers.holding(bottom)
        top, bottom = top * layers.area, bottom * layers.area
        assert sizes.slab_bars is not None
        upper, lower, edge = (
            width * sizes.slab_bars[:, self._storey, kind, self._axis] for kind in range(3)
        )
        thickness = sizes.slabs.thickness[:, self._storey]
        lower = lower * (flange >= thickness)  # a rib's bottom bars lie below the flange
        soffit = negative.h - thickness

        def with_slab(upper: Array, lower: Array) -> Hinge:
            steel = top + upper + lower
            levers = upper * (negative.h - SLAB_INSET) + lower * (soffit + SLAB_INSET)
            return self._hinge(
                negative._replace(d=(top * negative.d + levers) / steel), steel, bottom
            )

        moment, counted = code.beam_moment, top + least * code.slab_bars_in_beams
        return Lines(
            negative,
            (moment(negative, counted, "probable"), moment(positive, bottom, "probable")),
            least,
            self._hinge(positive._replace(b=positive.b + width), bottom, top),
            with_slab(upper, lower),
            with_slab(edge, np.zeros_like(lower)),
        )

    def _hinge(self, beam: Beam, tension: Array, compression: Array) -> Hinge:
        strength = self._code.hinge_moment
        return Hinge(
            tension,
            strength(beam, tension, compression, "nominal"),
            strength(beam, tension, compression, "probable"),
        )
