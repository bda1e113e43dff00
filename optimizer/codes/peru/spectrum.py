"""E.030's site tables and spectrum. Periods are in s, and shear-wave speeds in m/s."""

from typing import Literal, NamedTuple, Self

import numpy as np

from optimizer.core.arrays import Array, Values

Soil = Literal["S0", "S1", "S2", "S3"]

ZONE_FACTORS = {1: 0.10, 2: 0.25, 3: 0.35, 4: 0.45}
SOFT_SPEED = 350.0  # below it lie the S3 and S4 of 2026
SOFTEST_SPEED = 200.0  # below it lies the S4 of 2026

# 2018, Tables 3 and 4: S in zones 1 to 4, then TP and TL.
_SOILS: dict[Soil, tuple[tuple[float, ...], float, float]] = {
    "S0": ((0.80, 0.80, 0.80, 0.80), 0.3, 3.0),
    "S1": ((1.00, 1.00, 1.00, 1.00), 0.4, 2.5),
    "S2": ((1.60, 1.20, 1.15, 1.05), 0.6, 2.0),
    "S3": ((2.00, 1.40, 1.20, 1.10), 1.0, 1.6),
}
# 2026, Tables 4 and 5: the values at these speeds, linear between.
_SPEEDS = (SOFTEST_SPEED, SOFT_SPEED, 550.0)
_FACTORS = {1: (1.6, 1.3, 1.0), 2: (1.4, 1.3, 1.0), 3: (1.2, 1.15, 1.0), 4: (1.2, 1.1, 1.0)}
_CORNERS = ((0.9, 0.6, 0.4), (1.6, 2.0, 2.5))
_SOFTEST_FACTORS = {1: 2.4, 2: 1.7, 3: 1.3}  # zone 4 needs a site study


class Site(NamedTuple):
    soil_factor: float  # S
    plateau_end: float  # TP
    long_period: float  # TL

    @classmethod
    def of_soil(cls, zone: int, soil: Soil) -> Self:
        factors, *corners = _SOILS[soil]
        return cls(factors[zone - 1], *corners)

    @classmethod
    def of_speed(cls, zone: int, vs30: float) -> Self:
        if vs30 >= 800:
            return cls(0.8, 0.3, 3.0)
        if vs30 < SOFTEST_SPEED:
            return cls(_SOFTEST_FACTORS[zone], 1.2, 1.6)
        return cls(*(float(np.interp(vs30, _SPEEDS, row)) for row in (_FACTORS[zone], *_CORNERS)))

    def amplification(self, period: Values) -> Array:
        """C"""
        return (
            2.5
            * (self.plateau_end / np.maximum(period, self.plateau_end))
            * (self.long_period / np.maximum(period, self.long_period))
        )

    def ramped_amplification(self, period: Values) -> Array:
        """C for the modes in 2026, which rises from 1 up to 0.2 TP."""
        return np.minimum(1 + 7.5 * np.divide(period, self.plateau_end), self.amplification(period))
