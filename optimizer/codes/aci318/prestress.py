"""Unbonded post-tensioning by ACI 318-19, in m, kN and MPa."""

import numpy as np

from optimizer.core.arrays import Array, Values

STRAND_MODULUS = 196_500.0
YIELD_SHARE = 0.9  # of a low-relaxation strand's strength
AT_JACK, AT_ANCHOR = 0.8, 0.7  # 20.3.2.5.1
LEAST_PRECOMPRESSION, MOST_PRECOMPRESSION = 0.9, 3.5  # 8.6.2.1; and practice
CURVATURE_FRICTION, WOBBLE, SEATING = 0.07, 0.0033, 0.006  # greased strand: a radian, a metre, m
LONGEST_FROM_ONE_END = 30.0  # a longer tendon is stressed from both ends
HUMIDITY = 60.0  # %
LEAST_BARS_OVER_COLUMNS = 4  # each way, 8.7.5.3


def strand_area(diameter: float) -> float:
    """Of seven wires: 98.7 mm² at 12.7 mm."""
    return 98.7e-6 * (diameter / 0.0127) ** 2


def balancing_force(load: Values, span: Values, drape: Values) -> Array:
    """The force in a parabolic tendon that lifts a uniform load."""
    return np.multiply(load, np.square(span)) / (8 * np.asarray(drape))


def anchored_stress(strength: float, length: float, turn: Values) -> Array:
    """The mean along a tendon after friction and seating; `turn` is in radians a metre."""
    stressed = length / 2 if length > LONGEST_FROM_ONE_END else length
    friction = (WOBBLE + CURVATURE_FRICTION * np.asarray(turn)) * stressed
    mean = (
        AT_JACK * strength * -np.expm1(-friction) / friction - SEATING * STRAND_MODULUS / stressed
    )
    return np.minimum(mean, AT_ANCHOR * strength)


def later_losses(precompression: Values, modulus: Values, early: Values, bulk: Values) -> Array:
    """Shortening, creep, shrinkage and relaxation, by Zia, Preston, Scott and Workman (1979).
    `early` is the concrete's modulus when stressed, and `bulk` its volume over its surface."""
    shortening = 0.5 * STRAND_MODULUS * np.divide(precompression, early)
    creep = 1.6 * STRAND_MODULUS * np.divide(precompression, modulus)
    drying = np.maximum(1 - 0.06 * np.divide(bulk, 0.0254), 0.5)
    concrete = shortening + creep + 8.2e-6 * 0.85 * STRAND_MODULUS * drying * (100 - HUMIDITY)
    return concrete + 0.75 * (34.5 - 0.04 * concrete)


def ultimate_stress(
    effective: Values, strength: float, fc: Values, ratio: Values, slenderness: Values
) -> Array:
    """fps, Table 20.3.2.4.1, from the tendons' steel ratio and the span over the thickness."""
    stocky = np.less_equal(slenderness, 35)
    gain = 70 + np.divide(fc, np.where(stocky, 100, 300) * ratio)
    return np.minimum(
        effective + np.minimum(gain, np.where(stocky, 420, 210)), YIELD_SHARE * strength
    )


def transfer_limits(fci: Values) -> tuple[Array, Array]:
    """Tension and compression, 24.5.3."""
    return 0.25 * np.sqrt(fci), 0.6 * np.asarray(fci)


def service_limits(fc: Values) -> tuple[Array, Array]:
    """Tension (8.3.4.1), and the compression that 24.5.4.1 allows under sustained load."""
    return 0.5 * np.sqrt(fc), 0.45 * np.asarray(fc)


def bonded_on_beams(tension_area: Values) -> Array:
    """7.6.2.3, from the area between the centroid and the face in tension."""
    return 0.004 * np.asarray(tension_area)


def bonded_over_columns(thickness: Values, width: Values) -> Array:
    """Table 8.6.2.3; `width` is the larger of the two slab strips'."""
    return 0.00075 * np.multiply(thickness, width)


def bonded_in_span(tension: Array, compression: Array, h: Array, fc: Array, fy: float) -> Array:
    """Table 8.6.2.3, for a metre of solid width: Nc / (0.5 fy), from the stresses at the faces."""
    force = tension**2 / np.maximum(tension + compression, 1e-9) * h / 2
    return np.where(tension > 0.17 * np.sqrt(fc), force / (0.5 * min(fy, 420)), 0.0)
