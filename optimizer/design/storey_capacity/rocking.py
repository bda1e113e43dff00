"""The capacity at collapse on foundations that can rock and lift, and what they must hold for it.

The pads count as the elastic forces size them. Where that is too little, every one of them is
counted on for the same share of the way to holding its column or wall fast, and grows to suit.
"""

from typing import NamedTuple

import numpy as np

from optimizer.core.arrays import Array, Gather, Indices, Mask, indices
from optimizer.design.foundations.rocking import Rocking
from optimizer.design.storey_capacity.mechanism import Ground, Mechanism, Strengths
from optimizer.model.frame import Frame

BISECTIONS = 6


class Footed(NamedTuple):
    """(candidates, axis, 1), but for the last."""

    factor: Array  # on the design shears
    enlarged: Mask
    rocking: Rocking  # with the loads that are counted on


class Bases:
    """A member is a column mark in one plane, or a wall mark. `Rocking` lists piers instead."""

    def __init__(self, frame: Frame, mechanism: Mechanism, of_pier: Indices) -> None:
        columns = 2 * len(frame.column_marks)
        self._mechanism, self._of_pad = mechanism, np.r_[np.arange(columns), columns + of_pier]
        members = int(self._of_pad.max(initial=-1)) + 1
        self._from_pads, self._from_posts = (
            Gather(owners, members) for owners in (self._of_pad, mechanism.members)
        )
        self._axis = np.zeros(members, dtype=np.intp)
        self._axis[self._of_pad] = indices(
            [*np.arange(columns) % 2, *(pier.axis for pier in frame.piers)]
        )

    def _at_posts(self, of_pads: Array) -> Array:
        return self._from_pads.smallest(of_pads)[:, self._mechanism.members]

    def footed(
        self, strengths: Strengths, shears: Array, rocking: Rocking, wanted: Array, proved: Mask
    ) -> Footed:
        """`wanted` is the factor to reach, which a held base must give."""
        mechanism, pressed, least = self._mechanism, strengths.pressed, strengths.gravity[..., 0]
        # A pad rocks soonest under its gravity load or under its load at collapse.
        axials = (
            least + self._from_posts.smallest(np.minimum(pressed, 0), 0.0),
            least,
            strengths.gravity[..., 1] + self._from_posts.largest(np.maximum(pressed, 0)),
        )
        applies = pressed < 0, np.ones_like(pressed, dtype=bool), pressed >= 0
        fast = strengths.posts * (1 + 2 * strengths.reach[:, 0]) * mechanism.rooted
        rocks = fast
        for axial, where in zip(axials, applies, strict=True):
            moment = self._at_posts(rocking.moment(axial[:, self._of_pad]))
            rocks = np.where(where, np.minimum(rocks, moment), rocks)
        uplift = self._from_pads.smallest(rocking.uplift)
        unheld = np.maximum(-(least + uplift)[:, mechanism.members] - pressed, 0)

        def ground(share: Array) -> Ground:
            own = share[:, self._axis[mechanism.members], 0]
            return Ground(rocks + own * (fast - rocks), (1 - own) * unheld)

        def factor(share: Array) -> Array:
            return mechanism.collapse(*strengths[:3], shears, ground(share)).factor

        low = np.zeros_like(wanted)
        enlarged = proved & (factor(low) < wanted * (1 - 1e-9))
        share = enlarged.astype(float)
        for _ in range(BISECTIONS * enlarged.any()):
            middle = (low + share) / 2
            enough = factor(middle) >= wanted * (1 - 1e-9)
            low, share = np.where(enough, low, middle), np.where(enough, middle, share)

        counts = proved[:, self._axis, 0] & mechanism.on_pads
        for axial, where in zip(axials, applies, strict=True):
            held = axial + (1 - share[:, self._axis, 0]) * np.maximum(-axial - uplift, 0)
            moment = self._from_posts.largest(ground(share).moment * where)
            rocking = rocking.holding(*((v * counts)[:, self._of_pad] for v in (held, moment)))
        return Footed(factor(share), enlarged, rocking)
