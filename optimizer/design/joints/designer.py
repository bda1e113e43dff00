"""What the beams bring to each joint, and the joint's own checks.

Arrays are (candidates, joints), with each joint listed once for each axis along which beams can
yield against it.
"""

from typing import NamedTuple

import numpy as np

from optimizer.backends.protocol import ColumnForces
from optimizer.codes.base.concrete import ConcreteCode
from optimizer.codes.base.members import Joint
from optimizer.core.arrays import Array, Gather, Indices, flags, floats, indices
from optimizer.core.checks import Check
from optimizer.design.beams.lines import Hinge, Lines
from optimizer.design.checks import as_checks
from optimizer.design.places import joint_place
from optimizer.design.sizes import Sizes
from optimizer.model.frame import Frame
from optimizer.model.members import NONE


class BeamMoments(NamedTuple):
    """The beams' strengths together, for the worse sense of sway."""

    nominal: Array
    probable: Array


def with_none(values: Array, fill: float = 0.0) -> Array:
    """With one more entry on the second axis, for an index of NONE to find."""
    return np.concatenate([values, np.full_like(values[:, :1], fill)], axis=1)


class JointDesigner:
    def __init__(self, frame: Frame, code: ConcreteCode) -> None:
        marks = frame.column_marks

        def yielding(lines: tuple[int, int]) -> list[bool]:
            return [n != NONE and frame.lines[n].position != "gravity" for n in lines]

        # In the plane of a wall, a beam yields against the wall, not against its boundary column.
        joints = [
            (joint, axis)
            for joint in frame.joint_marks
            for axis in (0, 1)
            if any(yielding(marks[joint.below].lines[axis])) and not marks[joint.below].walled[axis]
        ]
        self._code = code
        self.axis = indices(axis for _, axis in joints)
        self.below, self.above = (
            indices(j.below for j, _ in joints),
            indices(j.above for j, _ in joints),
        )
        self.continuous = self.above != NONE
        columns = [marks[index] for index in self.below]
        pairs = list(zip(columns, self.axis, strict=True))
        self._lines = indices(mark.lines[axis] for mark, axis in pairs).reshape(-1, 2).T
        # A cantilever hogs against the joint like any beam, but no sway makes it sag.
        self._sags = flags(yielding(mark.lines[axis]) for mark, axis in pairs).reshape(-1, 2).T
        self._crossing = indices(mark.lines[1 - axis] for mark, axis in pairs).reshape(-1, 2).T
        self._within_slab = flags(m.panels > 2 or NONE not in m.lines[axis] for m, axis in pairs)
        self._group = indices(mark.group for mark in columns)
        self._depth, self._width = (
            indices(frame.groups[mark.group].dimension(axis ^ turn) for mark, axis in pairs)
            for turn in (0, 1)
        )
        # Between the columns' points of inflection: a pinned base is one.
        heights = frame.grid.heights
        self._height = floats(
            heights[m.storey : m.storey + 2].mean()
            + heights[0] / 2 * (frame.pinned and m.storey == 0 and not m.faces[axis][0])
            for m, axis in pairs
        )
        self.places = [joint_place(frame, m, axis) for m, axis in pairs]
        # Column marks by plane, flattened, that each joint tops and that stand on it.
        self.at_head = Gather(2 * self.below + self.axis, 2 * len(marks))
        self.at_foot = Gather(
            np.where(self.continuous, 2 * self.above + self.axis, NONE), 2 * len(marks)
        )

    def columns(self, values: Array) -> tuple[Array, Array]:
        """From (candidates, column marks, plane) to the values below and above each joint."""
        return values[:, self.below, self.axis], values[:, self.above, self.axis] * self.continuous

    def _swaying(self, lines: Lines, kind: str) -> Array:
        """The beams on both sides together, in the worse sense: one of a `Hinge`'s values."""

        def sides(hinge: Hinge) -> Array:
            return with_none(getattr(hinge, kind))[:, self._lines]

        hog = np.where(self._within_slab, sides(lines.negative), sides(lines.hogging_at_edge))
        return (hog + (sides(lines.positive) * self._sags)[:, ::-1]).max(axis=1)

    def moments(self, lines: Lines) -> BeamMoments:
        return BeamMoments(self._swaying(lines, "nominal"), self._swaying(lines, "probable"))

    def checks(
        self, sizes: Sizes, forces: ColumnForces, lines: Lines, moments: BeamMoments
    ) -> list[Check]:
        def mean(shears: Array) -> Array:
            return np.add(*self.columns(shears)) / (1 + self.continuous)

        def either(values: Array, sides: Indices, fill: float) -> Array:
            return np.stack([with_none(values, fill)[:, side] for side in sides])

        joint = Joint(
            depth=sizes.dimensions[:, self._depth],
            width=sizes.dimensions[:, self._width],
            beam_width=either(lines.beam.b, self._lines, np.inf).min(axis=0),
            beam_depth=either(lines.beam.h, self._lines, 0.0).max(axis=0),
            beam_lever=either(lines.beam.d, self._lines, np.inf).min(axis=0),
            cross_width=either(lines.beam.b, self._crossing, 0.0).min(axis=0),
            # A joint is cast with its floor, so it has the weaker of the two concretes.
            fc=np.minimum(
                sizes.fc[:, self._group], either(lines.beam.fc, self._lines, np.inf).min(axis=0)
            ),
            system=sizes.system[:, self.axis],
            through=self._lines[1] != NONE,
            continuous=self.continuous,
            bar_area=self._swaying(lines, "steel"),
            probable_moment=moments.probable,
            storey_height=self._height,
            column_shears=(mean(forces.gravity_shear), mean(forces.earthquake_shear)),
        )
        return as_checks(self._code, self._code.joint_rules(joint), self.places)
