"""Soil under a rigid rectangle: its pressure varies linearly, and it takes no tension.
An eccentricity is given as a share of the side along which it lies."""

from typing import NamedTuple

import numpy as np

from optimizer.core.arrays import Array, Values

KERN = 1 / 6


class ToeLoad(NamedTuple):
    force: Array
    moment: Array  # about the section that cuts the toe off


class UltimateResistance(NamedTuple):
    """The ground's strength under a pad that rocks: one end bears at the ultimate pressure, and the
    rest lifts off or puts its piles in tension."""

    weight: Array  # of the pad and its fill
    compression: Array  # the most that the whole base bears
    tension: Array
    lengths: Array  # (2, ...): the sides, or the rows of piles times their spacing
    spacing: float = 0.0  # of the rows

    def moment(self, axial: Array) -> Array:
        """At the underside, along each axis."""
        whole = self.compression + self.tension
        compressed = np.clip((axial + self.weight + self.tension) / np.maximum(whole, 1e-9), 0, 1)
        lever = self.lengths * compressed * (1 - compressed)
        if self.spacing:  # a row that is partly in compression has no lever within itself
            rows = self.lengths / self.spacing
            part = compressed * rows % 1
            lever = lever - self.spacing / rows * part * (1 - part)
        return whole * lever / 2


def peak_factor(eccentricity: Values) -> Array:
    """The pressure at the edge over the mean. The product for two axes errs on the safe side."""
    lifted = 2 / (3 * np.maximum(0.5 - np.asarray(eccentricity), 1e-3))
    return np.where(np.less_equal(eccentricity, KERN), 1 + 6 * np.asarray(eccentricity), lifted)


def toe(eccentricity: Values, reach: Values) -> ToeLoad:
    """For a unit load on a unit side: the part within `reach` of the most loaded edge."""
    peak = peak_factor(eccentricity)
    slope = np.where(peak <= 2, 2 * (peak - 1), peak * peak / 2)
    contact = np.minimum(reach, np.minimum(2 / peak, 1))
    force = contact * (peak - slope * contact / 2)
    return ToeLoad(force, force * reach - contact * contact * (peak / 2 - slope * contact / 3))
