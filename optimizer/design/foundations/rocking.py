"""What the foundations hold when the building collapses sideways: a pad rocks on the ground.

Arrays are (candidates, posts). A post is a column mark in one plane, at twice the mark plus the
plane, or after those a pier. Loads act at the model's base, and leave out the pad's own weight.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from optimizer.core.arrays import Array, Gather, floats, indices
from optimizer.design.foundations.pads import Pad, PadMark
from optimizer.design.foundations.pressure import Ultimate
from optimizer.design.foundations.reactions import Loads
from optimizer.design.foundations.sizing import Sized
from optimizer.model.frame import Frame
from optimizer.model.members import NONE
from optimizer.model.section_cuts import PIER_CUTS, SUPPORT_CUTS

AT_COLLAPSE = "at collapse"


class Seats:
    """Which posts stand on one entry's pads, whose marks are `numbers`. A seat is one such pair."""

    def __init__(
        self, frame: Frame, pads: list[Pad], marks: list[PadMark], numbers: list[int]
    ) -> None:
        first_pier = 2 * len(frame.column_marks)
        seats: dict[tuple[int, int, int], float] = {}
        for pad in pads:
            own, column = numbers.index(pad.mark), marks[pad.mark].column
            if column != NONE:
                seats |= {(2 * column + axis, own, axis): 1.0 for axis in (0, 1)}
            for axis in (0, 1):
                # Parallel walls share their pad by their lengths.
                lengths = {n: _length(frame, n) for n in pad.piers if frame.piers[n].axis == axis}
                for n, length in lengths.items():
                    seats[first_pier + n, own, axis] = length / sum(lengths.values())
        self.post, self.pad, self.axis = indices(seats).T
        self.share = floats(seats.values())
        self.by_post = Gather(self.post, first_pier + len(frame.piers))
        self.by_case = Gather(2 * self.pad + self.axis, 2 * len(numbers))

        # The rest of a core's dead load stands on a pier's pad too.
        supports, cuts = frame.cuts.supports, len(SUPPORT_CUTS)
        cores = {numbers.index(pad.mark): pad for pad in pads if len(pad.piers) > 1}
        self._rest = np.zeros((len(seats), len(frame.cuts.design)))
        for seat, (post, own, _) in enumerate(seats):
            if own in cores:
                self._rest[seat, [cuts * supports.index(p) for p in cores[own].points]] = 1
                self._rest[seat, cuts * len(supports) + len(PIER_CUTS) * (post - first_pier)] = -1
        self._cuts = np.flatnonzero(self._rest.any(axis=0))

    def rest(self, cuts: Array) -> Array:
        """(candidates, seats)"""
        dead = np.ascontiguousarray(cuts[:, self._cuts, 0])
        return (dead[:, None] * self._rest[:, self._cuts]).sum(axis=-1)


def _length(frame: Frame, pier: int) -> float:
    points, axis = frame.piers[pier].points, frame.piers[pier].axis
    return frame.grid.position(points[-1])[axis] - frame.grid.position(points[0])[axis]


@dataclass(frozen=True)
class Seated:
    """One entry's sized pads under their posts."""

    seats: Seats
    sized: Sized
    rest: Array
    counted: Loads | None = None

    @cached_property
    def ultimate(self) -> Ultimate:
        """By seat, and along its axis."""
        sizing, plan, h, _ = self.sized
        whole, pad = sizing.ultimate(plan, h), self.seats.pad
        weight, push, pull = (values[:, pad] for values in whole[:3])
        lengths = whole.lengths[self.seats.axis, :, pad].T
        return Ultimate(weight + self.rest, push, pull, lengths, whole.spacing)

    @cached_property
    def _shear_per_moment(self) -> Array:
        """(2, candidates, marks), as in the design earthquake. A pin gives a column neither."""
        loads = self.sized.sizing.carried.factored
        shears, moments = loads.shears.max(axis=1), loads.moments.max(axis=1)
        return shears / np.maximum(moments, 1e-9) * (moments > 1e-6)

    def moment(self, axial: Array) -> Array:
        seats, (sizing, _, h, _) = self.seats, self.sized
        growth = (1 + self._shear_per_moment * sizing.drop(h))[seats.axis, :, seats.pad].T
        below = self.ultimate.moment(axial[:, seats.post])
        return seats.by_post.smallest(below * seats.share / growth)

    def uplift(self) -> Array:
        return self.seats.by_post.smallest(self.ultimate.weight + self.ultimate.pull)

    def holding(self, axial: Array, moment: Array) -> "Seated":
        """With a case along each axis, in which a pad has the least of its posts' axial loads."""
        seats = self.seats

        def by_axis(values: Array) -> Array:
            return values.reshape(len(values), -1, 2).transpose(2, 0, 1)

        axials = by_axis(seats.by_case.smallest(axial[:, seats.post] + self.rest, 0.0))
        largest = by_axis(seats.by_case.largest(moment[:, seats.post] / seats.share))
        moments = np.eye(2)[..., None, None] * largest
        # Where nothing is counted on, the case is the least gravity load, which asks for no more.
        idle = self.sized.sizing.carried.factored.axial[0]
        axials = np.where((largest > 0) | (axials < 0), axials, idle)
        shears, ones = moments * self._shear_per_moment[:, None], np.ones(2, dtype=np.intp)
        more = Loads(axials, shears, moments, np.ones((2, 1, 1)), ones, [AT_COLLAPSE] * 2)
        return replace(self, counted=self.counted.joined(more) if self.counted else more)


@dataclass(frozen=True)
class Rocking:
    """Strengths are infinite for a post that has no pad of its own: one above the lowest storey, or
    a column in a wall."""

    entries: list[Seated]

    def moment(self, axial: Array) -> Array:
        """At which each post's pad rocks."""
        return np.minimum.reduce([entry.moment(axial) for entry in self.entries])

    @cached_property
    def uplift(self) -> Array:
        """The pull that lifts each post's pad."""
        return np.minimum.reduce([entry.uplift() for entry in self.entries])

    def holding(self, axial: Array, moment: Array) -> "Rocking":
        """Records loads that are counted on. The final pads grow until the ground holds them,
        and their concrete is designed for them."""
        return Rocking([entry.holding(axial, moment) for entry in self.entries])
