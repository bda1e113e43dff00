"""The formulas for members in 1977, in m, kN and MPa, with the coefficients for kgf/cm²."""

import numpy as np

from optimizer.codes.base.materials import kgf_sqrt_fc
from optimizer.core.arrays import Array, Values


def confinement_ratio(gross: Values, core: Values, fc: Values, fy: float) -> Array:
    """ρs"""
    return np.maximum(0.45 * (np.divide(gross, core) - 1), 0.12) * fc / fy


def hook_stress(bar: Values, fc: Values, confinement: float = 1.4) -> Array:
    """fh: what a standard hook anchors."""
    return 185 * (1 - 12 * np.asarray(bar)) * confinement * kgf_sqrt_fc(fc)


def straight_length(bar: Values, fc: Values, stress: Values) -> Array:
    """0.06 Ab fs / √f'c, in cm from cm² and kgf/cm²."""
    return 6 * np.pi / 4 * np.square(bar) * stress / kgf_sqrt_fc(fc)


def wall_concrete_stress(fc: Values, length: Values, lever: Values, stress: Values) -> Array:
    """vc, from Mu / Vu and Nu / (lw t)."""
    sqrt_fc = kgf_sqrt_fc(fc)
    arm = np.maximum(np.subtract(lever, np.divide(length, 2)), 1e-9)
    flexural = 0.16 * sqrt_fc + length * (0.33 * sqrt_fc + 0.2 * np.asarray(stress)) / arm
    return np.clip(flexural, 0, 0.9 * sqrt_fc)
