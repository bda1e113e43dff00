"""The design earthquake of Notice 1793: a storey's shear coefficient is Ci = Z Rt Ai Co."""

import numpy as np

from optimizer.core.arrays import Array

MODERATE_EARTHQUAKE = 0.2  # Co; the severe earthquake has 1.0
CORNER_PERIODS = {1: 0.4, 2: 0.6, 3: 0.8}  # by soil


def period(height: float) -> float:
    """T of Notice 1793 for a concrete building."""
    return 0.02 * height


def vibration_factor(period: float, soil: int) -> float:
    """Rt of Notice 1793."""
    ratio = period / CORNER_PERIODS[soil]
    return 1 - 0.2 * max(ratio - 1, 0) ** 2 if ratio < 2 else 1.6 / ratio


def storey_shear_factor(weight_share: Array, period: float) -> Array:
    """Ai of Notice 1793, from the share of the weight that a storey carries."""
    return 1 + (1 / np.sqrt(weight_share) - weight_share) * 2 * period / (1 + 3 * period)
