"""The site factors, spectrum and period of NEC-SE-DS 2015. Units are g, s and m."""

from dataclasses import dataclass
from typing import Literal, Self

import numpy as np

from optimizer.core.arrays import Array, Mask, Values

Soil = Literal["A", "B", "C", "D", "E"]
Region = Literal["coast", "highlands", "amazon"]

ZONES = (0.15, 0.25, 0.30, 0.35, 0.40, 0.50)
# Tables 3, 4 and 5: Fa, Fd and Fs in each zone.
SITE_FACTORS: dict[Soil, tuple[tuple[float, ...], ...]] = {
    "A": ((0.9,) * 6, (0.9,) * 6, (0.75,) * 6),
    "B": ((1.0,) * 6, (1.0,) * 6, (0.75,) * 6),
    "C": (
        (1.40, 1.30, 1.25, 1.23, 1.20, 1.18),
        (1.36, 1.28, 1.19, 1.15, 1.11, 1.06),
        (0.85, 0.94, 1.02, 1.06, 1.11, 1.23),
    ),
    "D": (
        (1.60, 1.40, 1.30, 1.25, 1.20, 1.12),
        (1.62, 1.45, 1.36, 1.28, 1.19, 1.11),
        (1.02, 1.06, 1.11, 1.19, 1.28, 1.40),
    ),
    "E": (
        (1.80, 1.40, 1.25, 1.10, 1.00, 0.85),
        (2.10, 1.75, 1.70, 1.65, 1.60, 1.50),
        (1.50, 1.60, 1.70, 1.80, 1.90, 2.00),
    ),
}
AMPLIFICATION: dict[Region, float] = {"coast": 1.80, "highlands": 2.48, "amazon": 2.60}  # η


@dataclass(frozen=True)
class Spectrum:
    """The elastic spectrum of 3.3.1."""

    ground: float  # Z Fa
    plateau: float
    ramp_end: float  # T0
    corner: float  # Tc
    decay: float  # r

    @classmethod
    def of(cls, zone_factor: float, soil: Soil, region: Region) -> Self:
        fa, fd, fs = (float(np.interp(zone_factor, ZONES, row)) for row in SITE_FACTORS[soil])
        ground, ratio = zone_factor * fa, fs * fd / fa
        return cls(
            ground=ground,
            plateau=AMPLIFICATION[region] * ground,
            ramp_end=0.10 * ratio,
            corner=0.55 * ratio,
            decay=1.5 if soil == "E" else 1.0,
        )

    def ordinate(self, period: Values) -> Array:
        return self.plateau * (self.corner / np.maximum(period, self.corner)) ** self.decay

    def higher_mode_ordinate(self, period: Values) -> Array:
        """With the ramp below T0, which a fundamental mode may not use."""
        ramp = self.ground + (self.plateau - self.ground) * np.asarray(period) / self.ramp_end
        return np.minimum(ramp, self.ordinate(period))


def approximate_period(height: float, with_walls: Mask | bool) -> Array:
    """Method 1 of 6.3.3."""
    return 0.055 * height ** np.where(with_walls, 0.75, 0.9)
