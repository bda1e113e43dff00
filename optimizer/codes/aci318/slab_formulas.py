"""ACI 318-19's formulas for slabs, in m, kN and MPa. Other codes borrow those that they lack."""

import numpy as np

from optimizer.codes.base.strength_design import SUSTAINED_LIVE
from optimizer.core.arrays import Array, Mask, Values

CREEP = 2.0  # 24.2.4.1, after five years and with no compression steel
SPAN_OVER_DEFLECTION = {"fragile": 480.0, "flexible": 240.0}  # Table 24.2.2, by partitions
STIFF_BEAM = 1.0  # the least αf of a beam that takes all of a two-way slab's shear
JOIST_GAP = 0.75  # 9.8.1.4
CORNER_LEVERS = 0.9  # on a yield-line load, for the patterns that straight lines miss
# The effective beam's share of its gross stiffness: reinforced, and post-tensioned.
STRIP_STIFFNESS = {False: 1 / 3, True: 1 / 2}
MOST_SLAB_SHARE = 0.2  # of the earthquake, unless the flat slab is the stated system


def long_term_deflection(dead: Values, live: Values) -> Array:
    """After the partitions are built, 24.2.2: creep under sustained load, and the live load."""
    return np.abs(CREEP * (dead + SUSTAINED_LIVE * live) + live)


def thickness_on_beams(clear: Values, aspect: Values, stiffness: Values, fy: float) -> Array:
    """Table 8.3.1.2, from the longer clear span and αfm. It does not cover an aspect above 2."""
    stiff = np.greater(stiffness, 2)
    divisor = 36 + aspect * np.where(stiff, 9, 5 * (np.maximum(stiffness, 0.2) - 0.2))
    least = np.maximum(clear * (0.8 + fy / 1400) / divisor, np.where(stiff, 0.09, 0.125))
    return np.where(np.less_equal(aspect, 2), least, np.inf)


def flat_thickness(clear: Values, aspect: Values, outer: Mask, fy: float) -> Array:
    """Table 8.3.1.1, without drop panels or edge beams."""
    divisor = np.interp(fy, (280, 420, 550), (33, 30, 27)) + 3 * ~outer
    return np.where(np.less_equal(aspect, 2), np.maximum(clear / divisor, 0.125), np.inf)


def one_way_thickness(span: Values, ends: Values, fy: float, *, ribbed: bool) -> Array:
    """Tables 7.3.1.1 and 9.3.1.1, which hold only where no partition is fragile. `ends` is how many
    are continuous, or -1 for a cantilever."""
    divisors = (8, 16, 18.5, 21) if ribbed else (10, 20, 24, 28)
    return np.asarray(span) / np.interp(ends, (-1, 0, 1, 2), divisors) * (0.4 + fy / 700)


def rib_proportions(width: float, gap: float, topping: float, depth: Array) -> Array:
    """The worst ratio of 9.8.1.2, 9.8.1.3 and 9.8.3.1; `depth` is below the topping."""
    least_topping = max(0.05, gap / (12 if gap <= JOIST_GAP + 1e-9 else 28))
    return np.maximum(max(0.1 / width, least_topping / topping), depth / (3.5 * width))


def strip_width(span: float, across: float) -> tuple[float, float]:
    """The effective beam of Hwang and Moehle on one side of a column line, c1 + l1 / 6: its
    constant part, and the factor on the column's depth."""
    return min(span / 6, across / 4), 1.0


def edge_twist_stiffness(thickness: Array, column: Array, span: Values) -> Array:
    """Kt / E of the slab on one side of a column, ACI 318-14 R8.11.5. `column` is by axis, the
    bending's and then the other; `span` is along the other."""
    thin, wide = np.minimum(thickness, column[0]), np.maximum(thickness, column[0])
    constant = (1 - 0.63 * thin / wide) * thin**3 * wide / 3
    return 9 * constant / (span * np.maximum(1 - column[1] / span, 0.1) ** 3)


def flexure_share(along: Array, across: Array) -> Array:
    """γf, 8.4.2.2.2, from the sides of the critical section."""
    return 1 / (1 + 2 / 3 * np.sqrt(along / across))


def drift_without_stirrups(shear_ratio: Array, *, tensioned: bool) -> Array:
    """18.14.5.1, from the gravity shear over the design strength."""
    most, least = (0.04, 0.01) if tensioned else (0.035, 0.005)
    return np.maximum(most - shear_ratio / 20, least)


def drift_stirrup_stress(fc: Array) -> Array:
    """The least vs of 18.14.5.3."""
    return 0.29 * np.sqrt(fc)
