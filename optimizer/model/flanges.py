"""The slab that is cast with each beam, and bends with it."""

import numpy as np

from optimizer.codes.base.concrete import ConcreteCode
from optimizer.codes.base.members import Flange
from optimizer.core.arrays import Array, floats, indices
from optimizer.model.frame import Frame
from optimizer.model.slab_section import TeeSection


class Flanges:
    """Arrays are (candidates, beam marks). `thickness` is that of each storey's slab where it is
    solid, and then a zero for the tie beams."""

    def __init__(self, frame: Frame, code: ConcreteCode) -> None:
        marks, self._code = frame.beam_marks, code
        self._b, self._h = (
            indices(frame.groups[mark.group].dimension(side) for mark in marks) for side in (0, 1)
        )
        self._storey = indices(mark.storey for mark in marks)
        self._span = floats(mark.run_length for mark in marks)
        self._faces = indices(mark.run_faces for mark in marks).T
        self._apart = floats(mark.slab_spans for mark in marks).T[:, None]

    def overhangs(self, dimensions: Array, thickness: Array) -> Array:
        """The width that counts beyond the web, on both sides together."""
        b, slab = dimensions[:, self._b], thickness[:, self._storey]
        clear = self._span - (dimensions[:, self._faces[0]] + dimensions[:, self._faces[1]]) / 2
        gaps = np.maximum(self._apart - b, 0)
        both = (self._apart[0] > 0) & (self._apart[1] > 0)
        each = self._code.flange_overhang(Flange(b, slab, self._span, clear, gaps, both))
        return np.maximum(each, 0).sum(axis=0)

    def stiffening(self, dimensions: Array, thickness: Array) -> Array:
        """The gross T section's second moment of area, over the rectangle's."""
        b, h = dimensions[:, self._b], dimensions[:, self._h]
        web = b / (b + self.overhangs(dimensions, thickness))
        return TeeSection(h, np.minimum(thickness[:, self._storey], h), web).inertia / (
            web * h**3 / 12
        )
