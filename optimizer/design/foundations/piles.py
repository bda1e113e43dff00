"""One bored pile: its bars, its allowable loads, and its place in a group."""

from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from optimizer.codes.base.foundations import TieRule
from optimizer.codes.base.materials import Steel, bar_area
from optimizer.core.arrays import Array, round_up
from optimizer.design.foundations.pile_capacity import AllowableLoads, allowable
from optimizer.study.foundations import Piles

BAR_SPACING = 0.20  # around a pile, at most
CLOSE_PITCH, PITCH = 0.075, 0.15  # of the spiral: within three diameters of the cap, and below
WATER = 10.0  # kN/m³


class Cage(NamedTuple):
    """A pile's longitudinal bars."""

    bar: float
    bars: int

    @property
    def area(self) -> float:
        return self.bars * float(bar_area(self.bar))


def cage_of(piles: Piles, steel: Steel, cover: float) -> Cage:
    """The lightest with bars from 100 to 200 mm apart, or else the least crowded."""
    around = np.pi * (piles.diameter - 2 * cover)
    required = piles.steel_ratio * bar_area(piles.diameter)
    counts = np.maximum(
        round_up(required / bar_area(steel.bars)), round_up(max(around / BAR_SPACING, 6))
    )
    best = np.argmin(counts * bar_area(steel.bars) + np.maximum(counts - around / 0.1, 0))
    return Cage(bar=float(steel.bars[best]), bars=int(counts[best]))


@dataclass(frozen=True, kw_only=True)
class Pile:
    entry: Piles  # of the study
    cage: Cage
    allowable: AllowableLoads
    tie_rule: TieRule | None  # it may require bars for a share of the load, in tension

    @classmethod
    def of(cls, entry: Piles, steel: Steel, cover: float, tie_rule: TieRule | None = None) -> Self:
        return cls(
            entry=entry,
            cage=cage_of(entry, steel, cover),
            allowable=allowable(entry),
            tie_rule=tie_rule,
        )

    @property
    def area(self) -> float:
        return float(bar_area(self.entry.diameter))

    @property
    def spacing(self) -> float:
        return self.entry.spacing * self.entry.diameter

    @property
    def edge_distance(self) -> float:
        """From a pile's centre to the edge of its cap."""
        return max(self.entry.diameter, self.entry.diameter / 2 + 0.25)

    def buoyant_weight(self, unit_weight: Array) -> Array:
        return (unit_weight - WATER) * self.area * self.entry.length
