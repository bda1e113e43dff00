"""The moments that a beam's longitudinal bars are designed for."""

from typing import NamedTuple

import numpy as np

from optimizer.backends.protocol import BeamForces
from optimizer.core.arrays import Array
from optimizer.design.beams.geometry import BeamMarks
from optimizer.design.beams.strengths import FaceMoments


class LineMoments(NamedTuple):
    """The largest on each line, by kind."""

    face_negative: Array
    face_positive: Array
    span_positive: Array


class DesignMoments(NamedTuple):
    of_lines: LineMoments
    span_negative: Array  # of each mark, by kind
    span_positive: Array


def design_moments(marks: BeamMarks, forces: BeamForces, least: FaceMoments) -> DesignMoments:
    """The envelope of the combinations (5.3.1), and no less than the code's `least`, by line."""

    def largest(by_kind: Array) -> Array:
        return np.stack([marks.by_line.largest(moments) for moments in by_kind])

    least_in_span = least.negative[:, marks.line] * (forces.span_negative > 0)
    return DesignMoments(
        of_lines=LineMoments(
            face_negative=np.maximum(largest(forces.face_negative), least.negative),
            face_positive=np.maximum(largest(forces.face_positive), least.positive),
            span_positive=largest(forces.span_positive),
        ),
        span_negative=np.maximum(forces.span_negative, least_in_span),
        span_positive=forces.span_positive,
    )
