"""The reinforcing steel of a study, and constants of the materials, in m and MPa."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from optimizer.core.arrays import Array, Values

KPA = 1000.0  # in a MPa
KGF = 0.0980665  # a kgf/cm², in MPa
STEEL_MODULUS = 200_000.0


def bar_area(diameter: Values) -> Array:
    return np.pi / 4 * np.square(diameter)


def kgf_sqrt_fc(fc: Values) -> Array:
    """√f'c as the formulas in kgf/cm² mean it, in MPa."""
    return np.sqrt(np.multiply(fc, KGF))


@dataclass(frozen=True)
class Steel:
    fy: float
    fy_hoops: float
    cover: float
    bars: Array  # diameters, ascending
    hoops: Array
    names: Mapping[float, str] = field(default_factory=dict)  # trade names, by diameter

    def name(self, diameter: float) -> str:
        return self.names.get(diameter, f"Ø{diameter * 1000:.3g}")

    @property
    def inset(self) -> float:
        """From a face to the main bars, whichever hoop is chosen."""
        return self.cover + float(self.hoops[-1])
