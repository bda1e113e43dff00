"""The formulas of E.060-2009 that are not ACI 318's, in m, kN and MPa."""

import numpy as np

from optimizer.codes.aci318.formulas import sqrt_fc
from optimizer.core.arrays import Array, Mask, Values

SHEAR_FACTOR = 0.85  # 9.3.2.3, and for joints
MOST_YIELD = 420.0  # 11.5.2 and 21.3.3


def tied_factor(axial: Values, gross: Values, balanced: Values) -> Array:
    """φ of 9.3.2.2, from Pn, f'c Ag and Pb. It is linear in φPn, and here solved for φ."""
    limit = np.maximum(np.minimum(0.1 * np.asarray(gross), 0.7 * np.asarray(balanced)), 1e-6)
    return np.maximum(0.9 / (1 + 0.2 * np.maximum(axial, 0) / limit), 0.7)


def axial_shear_factor(stress: Array) -> Array:
    """On Vc, from Nu / Ag: 11.3.1.2 and 11.3.2.3."""
    return np.maximum(1 + stress * np.where(stress > 0, 1 / 14, 0.29), 0)


def crack_spacing(stress: float, cover: float) -> float:
    """The spacing of a layer of bars at which Z of 9.9.3 is 26 kN/mm. `cover` is to their centres."""
    return max((26 / stress) ** 3 / (2 * cover**2), 0.08)


def least_hoop(bar: Values) -> Array:
    """8 mm around bars of up to 5/8", 3/8" up to 1", and then 1/2": 21.4.4.4 and 21.4.5.3."""
    return np.where(np.greater(bar, 0.0255), 0.012, np.where(np.greater(bar, 0.016), 0.0095, 0.008))


def beam_hoop_spacing(d: Values, bar: Values, framed: Mask) -> Array:
    """Within 2h of a support: 21.5.3.2, or else 21.4.4.4."""
    by_depth = np.where(framed, np.divide(d, 4), np.maximum(np.divide(d, 4), 0.15))
    spacing = np.minimum(by_depth, np.where(framed, 8, 10) * np.asarray(bar))
    return np.minimum(spacing, np.minimum(np.divide(d, 2), 0.3))


def joint_coefficient(confined_along: Mask, confined_across: Mask) -> Array:
    """On √f'c Aj, from whether each pair of opposite faces is confined: 21.7.4.1."""
    return np.array([1.0, 1.2, 1.7])[np.asarray(confined_along, dtype=int) + confined_across]


def hook_length(bar: Values, fc: Values, fy: float) -> Array:
    """12.5.2, with the 0.7 of 12.5.3(a) for a hook inside a column's core."""
    bar = np.asarray(bar)
    return np.maximum(0.7 * 0.24 * fy * bar / sqrt_fc(fc), np.maximum(8 * bar, 0.15))


def development_length(bar: Values, fc: Values, fy: float) -> Array:
    """Table 12.1, for a bottom bar."""
    return np.maximum(fy / (np.where(np.less(bar, 0.02), 2.6, 2.1) * sqrt_fc(fc)) * bar, 0.3)


def wall_coefficient(slenderness: Values) -> Array:
    """αc of 11.10.5, from the wall's height over its length."""
    return np.clip(0.25 - 0.16 * (np.asarray(slenderness) - 1.5), 0.17, 0.25)
