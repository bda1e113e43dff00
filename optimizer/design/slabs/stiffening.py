"""More bars where deflection governs. Arrays are (candidates, strips); a stiffness is Ie / Ig."""

from typing import NamedTuple

import numpy as np

from optimizer.codes.aci318 import slab_formulas as floors
from optimizer.core.arrays import Array, Indices, Mask, Values
from optimizer.design.slabs.section import Bars, Layer, Section

_HALVINGS = 16
_NEWTON_STEPS = 5
_NEVER = 1e-9


class Sag(NamedTuple):
    """How the deflection of a panel, over its limit, follows the stiffness of its two strips."""

    uncracked: Array  # the ratio; in series, each strip's part of it
    partner: Indices  # the strip that crosses each
    waived: Mask | bool = False  # it passes by its thickness
    # Of the load, where the two carry it side by side. Otherwise their deflections add up.
    share: Array | None = None

    def ratio(self, stiffness: Array) -> Array:
        if self.share is None:
            own = self.uncracked / stiffness
            return own + own[..., self.partner]
        return self.uncracked / (
            self.share * stiffness + (1 - self.share) * stiffness[..., self.partner]
        )

    def needed(self, stiffness: Array) -> Array:
        """By each strip, if its partner stays as it is."""
        other = stiffness[..., self.partner]
        if self.share is None:
            left = 1 - self.uncracked[..., self.partner] / other
            return self.uncracked / np.maximum(left, _NEVER)
        return (self.uncracked - (1 - self.share) * other) / self.share


def stiffen(
    section: Section,
    layers: tuple[Layer, Layer],
    bars: tuple[Bars, Bars],
    service: Array,
    ends: Array,
    sag: Sag,
) -> tuple[Bars, Bars]:
    """Pairs are the bottom and the top. The first round shares the want between the strips and the
    faces, and stops short of the stiffness that takes much steel; the second makes up for those
    that were full."""
    at_supports, found, layer = section.rules.support_share(ends), list(bars), list(layers)
    weights = 1 - at_supports, at_supports
    faces = [section.stiffness(b, service[n], negative=bool(n)) for n, b in enumerate(bars)]

    def mean() -> Array:
        return weights[0] * faces[0] + weights[1] * faces[1]

    for first in (True, False):
        stiffness = mean()
        lacking = (sag.ratio(stiffness) > 1) & np.logical_not(sag.waived)
        target = sag.needed(stiffness)
        if first:
            target = np.minimum(target, sag.ratio(np.ones_like(stiffness)))
        for n in (0, 1):
            short = lacking & (mean() < target) & (weights[n] > 0)
            wanted = faces[n] + (target - mean()) / np.maximum(weights[n], _NEVER)
            wanted = np.minimum(wanted, (1 + target) / 2) if first else wanted
            area = steel_for(section, layer[n], wanted, service[n])
            layer[n] = layer[n].wanting(np.where(short, area, 0))
            found[n] = section.choose(layer[n], found[0] if n else None)
            faces[n] = section.stiffness(found[n], service[n], negative=bool(n))
    return found[0], found[1]


def steel_for(section: Section, layer: Layer, stiffness: Values, moment: Array) -> Array:
    """The area of each diameter that gives a stiffness under a service moment."""
    tee, d = section.tee, layer.beam.d
    cracking = tee.cracking_moment(floors.rupture_modulus(section.fc), negative=layer.negative)
    wanted = np.minimum(stiffness, 1) * tee.inertia  # an uncracked section needs nothing
    cracked = step = tee.inertia + 0 * moment
    for _ in range(_HALVINGS):
        step = step / 2
        reached = section.rules.effective_inertia(tee.inertia, cracked - step, cracking, moment)
        cracked = np.where(reached >= wanted, cracked - step, cracked)

    # The cracked inertia is convex in the neutral axis's depth, so each step stays on the safe side.
    flange, wings = tee.flange * (not layer.negative), 1 - tee.web
    axis = np.sqrt(3 * cracked / (tee.web * d))
    for _ in range(_NEWTON_STEPS):
        axis = np.minimum(axis, 0.9 * d)
        wide = np.minimum(axis, flange)
        inertia = tee.web * axis * axis * (3 * d - axis) / 6
        inertia += wings * wide * (axis * d - (axis + d) * wide / 2 + wide * wide / 3)
        slope = tee.web * axis * (d - axis / 2) + wings * wide * (d - wide / 2)
        axis = axis - (inertia - cracked) / slope
    axis = np.minimum(axis, 0.9 * d)
    wide = np.minimum(axis, flange)
    transformed = (tee.web * axis * axis / 2 + wings * wide * (axis - wide / 2)) / (d - axis)
    return transformed / section.modular_ratio
