"""A flat slab at its supports, by ACI 318 under every code, in m, kN and MPa."""

import numpy as np

from optimizer.codes.aci318 import formulas as aci
from optimizer.core.arrays import Array, Values

AT_WALL_END = 1.35  # on the shear, for its concentration there
LEAST_DEPTH_FOR_STIRRUPS = 0.15  # 22.6.7.1
# Of the plain strength: the concrete's beside stirrups, and the most with them (22.6.6).
BESIDE_STIRRUPS, WITH_STIRRUPS = 0.5, 1.5
BAND_REACH = 1.5  # thicknesses beyond a column's face: 8.4.2.2.3 and 8.7.5.3


def edge_moment(shear: Values, span: Values, clear: Values) -> Array:
    """0.3 Mo (ACI 318-14 8.10.7.3), from the load that one end of the span brings."""
    return 0.3 * 2 * np.divide(shear, span) * np.square(clear) / 8


def inner_moment(dead: Values, live: Values, longer: Values, shorter: Values) -> Array:
    """ACI 318-14 8.10.7.2, from the factored loads on a metre of span and the clear spans."""
    return 0.07 * (np.add(dead, live / 2) * np.square(longer) - dead * np.square(shorter))


def least_top_steel(
    stress: Array, perimeter: Array, d: Array, sides: Values, fc: Array, fy: float
) -> Array:
    """8.6.1.2, in a metre of the band. `stress` leaves out the moments, and acts on a critical
    section with that many sides."""
    cracks = stress > aci.SHEAR_FACTOR * 2 * aci.PSI * aci.size_effect(d) * aci.sqrt_fc(fc)
    return cracks * 5 * stress * perimeter / (aci.SHEAR_FACTOR * 10 * sides * fy)
