"""The formulas of NTC-Concreto 2017, in m, kN and MPa, with the coefficients for kgf/cm²."""

import numpy as np

from optimizer.codes.base.materials import KGF, KPA, kgf_sqrt_fc
from optimizer.core.arrays import Array, Values

SHEAR_FACTOR = 0.75
MOST_SHEAR_YIELD = 4200 * KGF


def block_depth(fc: Values) -> Array:
    """β1"""
    return np.clip(1.05 - np.divide(fc, 1400 * KGF), 0.65, 0.85)


def least_ratio(fc: Values, fy: float) -> Array:
    """Of tension steel."""
    return 0.7 * kgf_sqrt_fc(fc) / fy


def shear_force(coefficient: Values, fc: Values, area: Values) -> Array:
    """FR times a coefficient on √f'c, over an area."""
    return KPA * SHEAR_FACTOR * kgf_sqrt_fc(fc) * coefficient * area


def concrete_coefficient(steel_ratio: Values) -> Array:
    """Of VcR, from the ratio of tension steel."""
    return np.minimum(0.2 + 20 * np.asarray(steel_ratio), 0.5)


def axial_shear_factor(axial: Values, gross: Values, steel: Values, fc: Values) -> Array:
    """On VcR. Beyond its limit the load takes it to nothing, here at once."""
    stress = np.divide(axial, gross) / KPA
    limit = SHEAR_FACTOR * (0.7 * np.asarray(fc) + 2000 * KGF * np.divide(steel, gross))
    return np.maximum(1 + np.where(stress > 0, 0.007, 0.03) * stress / KGF, 0) * (stress <= limit)


def least_shear_steel(fc: Values, b: Values, fy: float) -> Array:
    """Av / s"""
    return 0.3 * kgf_sqrt_fc(fc) * b / fy


def tie_spacing(bar: Values, fy: float) -> Array:
    """That which keeps a bar from buckling."""
    return 850 / (fy / KGF) ** 0.5 * np.asarray(bar)


def hook_length(bar: Values, fc: Values, fy: float) -> Array:
    """Inside a column's core."""
    bar = np.asarray(bar)
    return np.maximum(0.8 * 0.076 * bar * fy / kgf_sqrt_fc(fc), np.maximum(8 * bar, 0.15))
