"""The factors and the spectrum of Peru's code of 1977. Periods are in s."""

from typing import NamedTuple

import numpy as np

from optimizer.core.arrays import Array, Values


class Soil(NamedTuple):
    factor: float  # S
    period: float  # Ts


ZONE_FACTORS = {1: 1.0, 2: 0.7, 3: 0.3}
USE_FACTORS = {"B": 1.3, "C": 1.0}  # only C is confirmed
SOILS = {"I": Soil(1.0, 0.3), "II": Soil(1.2, 0.6), "III": Soil(1.4, 0.9)}  # only I is confirmed


def seismic_coefficient(period: Values, soil_period: float) -> Array:
    """C"""
    return np.clip(0.8 / (np.divide(period, soil_period) + 1), 0.16, 0.40)
