"""Chooses hoops: the lightest diameter, and the widest spacing that shear and detailing allow."""

from collections.abc import Sequence
from functools import reduce
from typing import NamedTuple

import numpy as np

from optimizer.codes.base.materials import Steel, bar_area
from optimizer.codes.base.members import HoopLimits, Shear
from optimizer.core.arrays import Array, round_down

CLOSEST = 0.06  # concrete cannot be placed between hoops that are closer
STEP = 0.01


class HoopRequirement(NamedTuple):
    """What one set of legs must give, in one zone of a member."""

    legs: Array
    limits: HoopLimits
    shears: Sequence[Shear]

    @property
    def steel(self) -> Array:
        """Av / s"""
        needed = ((np.minimum(s.demand, s.ceiling) - s.concrete) / s.per_steel for s in self.shears)
        return reduce(np.maximum, needed, np.maximum(self.limits.steel, 1e-12))

    @property
    def most_spacing(self) -> Array:
        closer = (np.where(s.demand > s.heavy, s.close_spacing, np.inf) for s in self.shears)
        return reduce(np.minimum, closer, self.limits.spacing)


class Zone(NamedTuple):
    length: Array
    needs: Sequence[HoopRequirement]


class Hoops(NamedTuple):
    diameter: Array
    spacings: list[Array]  # by zone
    # How far the detailing rules are from being met: the closest spacing that can be built, over
    # the spacing that they ask for.
    crowding: Array


def choose_hoops(steel: Steel, zones: Sequence[Zone]) -> Hoops:
    """One diameter for the whole member."""
    needs = [need for zone in zones for need in zone.needs]
    least = reduce(np.maximum, (np.asarray(need.limits.diameter) for need in needs))
    per_diameter = [min(need.limits.per_diameter for need in zone.needs) for zone in zones]
    most = [reduce(np.minimum, (need.most_spacing for need in zone.needs)) for zone in zones]
    per_area = [
        reduce(np.minimum, (need.legs / need.steel for need in zone.needs)) for zone in zones
    ]

    def allowed(diameter: Array | float) -> list[Array]:
        limits = zip(most, per_area, per_diameter, strict=True)
        return [
            np.minimum(np.minimum(m, n * diameter), a * bar_area(diameter)) for m, a, n in limits
        ]

    def crowding(diameter: Array | float, spacings: list[Array]) -> Array:
        return np.maximum(CLOSEST / reduce(np.minimum, spacings), least / diameter)

    diameter, lightest = np.zeros(1), np.full(1, np.inf)
    for option in steel.hoops:
        spacings = allowed(option)
        hoops = sum(zone.length / spacing for zone, spacing in zip(zones, spacings, strict=True))
        weight = bar_area(option) * hoops + 1e3 * np.maximum(crowding(option, spacings) - 1, 0)
        # Where shear governs, every diameter weighs the same: rounding must not pick among them.
        diameter = np.where(weight < lightest * (1 - 1e-6), option, diameter)
        lightest = np.fmin(weight, lightest)
    spacings = allowed(diameter)
    built = [np.maximum(round_down(spacing, STEP), CLOSEST) for spacing in spacings]
    return Hoops(diameter, built, crowding(diameter, spacings))


def worst_shear(hoops: Hoops, zones: Sequence[Zone], plane: int = 0) -> tuple[Array, Array]:
    """The demand and the capacity of the shear that is closest to failing."""
    demand, capacity = np.zeros(1), np.ones(1)
    for zone, spacing in zip(zones, hoops.spacings, strict=True):
        need = zone.needs[plane]
        steel = need.legs * bar_area(hoops.diameter) / spacing
        for shear in need.shears:
            resisted = np.minimum(shear.concrete + shear.per_steel * steel, shear.ceiling)
            better = shear.demand * capacity <= demand * resisted
            demand, capacity = (
                np.where(better, demand, shear.demand),
                np.where(better, capacity, resisted),
            )
    return demand, capacity


def hoop_length(
    steel: Steel, b: Array, h: Array, legs: tuple[Array, Array | float], diameter: Array
) -> Array:
    """One set: a closed hoop and its cross-ties, with 135° hooks. `legs` run along h, and along b."""
    hook = np.maximum(6 * diameter, 0.075) + 2 * diameter
    ties = legs[0] + legs[1] - 4
    return legs[0] * (h - 2 * steel.cover) + legs[1] * (b - 2 * steel.cover) + 2 * hook * (1 + ties)
