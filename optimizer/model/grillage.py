"""Continuous members on rigid supports, which may cross and bear on each other.

All have a rigidity of one, and none twists. Loads and deflections are positive downwards, and
moments with tension at the bottom.
"""

from collections.abc import Hashable, Sequence
from typing import NamedTuple

import numpy as np

from optimizer.core.arrays import Array, floats, indices

_BENDING = floats([[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]])


class Segment(NamedTuple):
    """Segments that give an end's slope the same name are continuous there, and those that give
    its deflection the same name bear on each other."""

    length: float
    slopes: tuple[Hashable, Hashable]
    deflections: tuple[Hashable, Hashable] = (None, None)  # None on a support


class EndResults(NamedTuple):
    """(cases, segments, end)"""

    reactions: Array
    moments: Array
    deflections: Array


def solve(
    segments: Sequence[Segment], totals: Array, fixed: Array, end_moments: Array
) -> EndResults:
    """Each segment's load is symmetric, and is given as (cases, segments) by its total and its
    fixed-end moment. `end_moments` are applied, with tension on top: (cases, segments, end)."""
    from scipy import sparse
    from scipy.sparse.linalg import splu

    numbers: dict[Hashable, int] = {None: 0}
    unknowns = indices(
        numbers.setdefault(name, len(numbers))
        for segment in segments
        for end in (0, 1)
        for name in (segment.deflections[end], ("slope", segment.slopes[end]))
    ).reshape(-1, 4)
    length = floats(segment.length for segment in segments)[:, None]
    levers = length ** np.array([0, 1, 0, 1])
    stiffness = _BENDING * levers[:, :, None] * levers[:, None] / length[..., None] ** 3
    fixed_end = np.stack([totals / 2, fixed, totals / 2, -fixed], axis=-1)

    applied = fixed_end.copy()
    applied[..., 1::2] += end_moments * [-1, 1]
    forces = np.zeros((len(numbers), len(totals)))
    np.add.at(forces, unknowns, np.moveaxis(applied, 0, -1))
    places = np.repeat(unknowns, 4), np.tile(unknowns, 4).ravel()
    matrix = sparse.csc_array((stiffness.ravel(), places))
    motions = np.pad(splu(matrix[1:, 1:]).solve(forces[1:]), ((1, 0), (0, 0))).T[:, unknowns]
    ends = np.einsum("sij,csj->csi", stiffness, motions) - fixed_end
    return EndResults(-ends[..., ::2], ends[..., 1::2] * [1, -1], motions[..., ::2])
