"""The embodied carbon of concrete."""

import numpy as np

from optimizer.study.materials import Concrete

# Indicative figures for general-use cement: kg CO2e a m³, by f'c in MPa.
_STRENGTHS = (14, 25, 30, 35, 40, 45, 50, 100)
_CARBON = (150, 201, 236, 268, 300, 319, 343, 583)


def carbon_of(grade: Concrete) -> float:
    """kg CO2e a m³: the study's own figure, or else an indicative one."""
    if grade.carbon is not None:
        return grade.carbon
    return float(np.interp(grade.fc, _STRENGTHS, _CARBON))
