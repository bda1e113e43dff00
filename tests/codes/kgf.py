"""The units of the published examples, as multiples of the program's."""

import numpy as np

from optimizer.codes.aci318.concrete import Aci318
from optimizer.codes.base.materials import Steel
from optimizer.codes.base.members import Beam
from optimizer.codes.base.sections import Section

KSC = 0.0980665  # kgf/cm²
TONNE = 9.80665  # tonf, and tonf·m
CM, CM2 = 1e-2, 1e-4
FY = 4200 * KSC


def code(edition=Aci318, fy=FY, cover=0.04, amendments=None):
    bars = np.array([14, 16, 18, 20, 22, 25, 28, 32]) / 1000
    return edition(Steel(fy, fy, cover, bars, np.array([0.010, 0.012, 0.014])), amendments)


def beam(b, d, fc, bar=2.0):
    """From cm and kgf/cm²."""
    return Beam(*map(np.asarray, (b * CM, (d + 5) * CM, d * CM, fc * KSC, bar * CM, 0.0)))


def section(bx, by, fc, along_x, along_y, inset, area, corner_area=None):
    """From cm and kgf/cm², with bars spread evenly along each face."""
    x, y = np.meshgrid(np.linspace(-1, 1, along_x), np.linspace(-1, 1, along_y))
    faces = (abs(x) == 1).astype(int) + (abs(y) == 1)
    areas = np.where(faces == 2, corner_area or area, area)[faces > 0] * CM2
    x, y = x[faces > 0] * (bx / 2 - inset) * CM, y[faces > 0] * (by / 2 - inset) * CM
    return Section(bx * CM, by * CM, fc * KSC, x[None], y[None], areas[None])
