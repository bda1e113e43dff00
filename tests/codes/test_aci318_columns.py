"""Columns of the same three published designs as the beams. Tables are in cm, kgf/cm² and tonnes."""

import numpy as np
import pytest

from optimizer.codes.aci318 import formulas as aci
from optimizer.codes.aci318.concrete import Aci318, Aci318Of2014
from optimizer.codes.base import sections
from optimizer.codes.base.members import Column, ShearDemand
from optimizer.codes.ecuador.concrete import AMENDMENTS, EDITIONS
from optimizer.design.columns.fibres import Fibres
from tests.codes.kgf import CM, CM2, FY, KSC, TONNE, code, section

# bx, by, f'c, bars along each, their inset, and the area of one.
QUITO = {
    "15N": (120, 70, 280, 8, 4, 5.45, 4.91),
    "15H": (110, 60, 450, 6, 4, 5.45, 4.91),
    "8N": (120, 120, 280, 9, 9, 5.45, 4.91),
    "8H": (110, 110, 450, 9, 9, 5.3, 3.80),
}
INTEGRATORS = pytest.mark.parametrize("concrete", [sections.ClosedForm(), Fibres()], ids=type)


def moment_at(of, axial, concrete, plane=0, fy=FY, kind="nominal"):
    surface = code(fy=fy).column_surface(of, np.array([plane * np.pi / 2]), kind, concrete)
    return np.interp(axial * TONNE, surface.axial[0, 0], surface[1 + plane][0, 0]) / TONNE


@pytest.mark.parametrize(
    ("name", "squash", "cap", "tension"),
    [
        ("15N", 2388.27, 1241.90, 412.44),
        ("15H", 2824.40, 1468.69, 329.95),
        ("8N", 4049.71, 2105.85, 659.90),
        ("8H", 5092.46, 2648.08, 510.72),
    ],
)
def test_axial_strengths_in_quito(name, squash, cap, tension):
    nominal, design = (
        code().column_surface(section(*QUITO[name]), np.zeros(1), kind, sections.ClosedForm())
        for kind in ("nominal", "seismic")
    )
    found = [nominal.most_axial[0], design.most_axial[0], -nominal.axial[0, 0, 0]]
    assert np.array(found) / TONNE == pytest.approx([squash, cap, tension], rel=1e-3)


@INTEGRATORS
@pytest.mark.parametrize(
    ("name", "plane", "axial", "moment"),
    [
        ("15N", 0, 1018.75, 427.37),
        ("15H", 0, 1081.4, 438.5),
        ("8N", 0, 1720.04, 761.85),
        ("8H", 0, 1968.8, 793.6),
        ("15N", 0, 0, 218.5),
        ("15N", 1, 0, 126.0),
        ("15H", 0, 0, 166.1),
        ("15H", 1, 0, 87.0),
        ("8N", 0, 0, 358.9),
        ("8H", 0, 0, 259.4),
    ],
)
def test_balanced_points_and_pure_bending_in_quito(name, plane, axial, moment, concrete):
    """The source leaves in the concrete that the bars displace, and has a stiffer steel."""
    found = moment_at(section(*QUITO[name]), axial, concrete, plane)
    assert found == pytest.approx(moment, rel=0.025 if axial else 0.005)
    assert found < 1.002 * moment


@INTEGRATORS
@pytest.mark.parametrize(
    ("fc", "fy", "kind", "axial", "moment"),
    [
        (281.23, 4218.4, "nominal", 208.36, 46.38),  # as ETABS printed them
        (281.23, 4218.4, "nominal", 147.22, 44.45),
        (281.23, 4218.4, "nominal", 0, 29.73),
        (281.23, 4218.4, "seismic", 0, 26.75),
        (281.23, 4218.4, "seismic", 111.24, 33.59),
        (281.23, 4218.4, "seismic", 135.43, 30.14),
        (240, 4200, "nominal", 177.8, 42.44),  # with the declared materials
        (240, 4200, "nominal", 67.9, 36.71),
        (240, 4200, "nominal", 0, 29.14),
    ],
)
def test_interaction_curve_of_the_school(fc, fy, kind, axial, moment, concrete):
    of = section(45, 45, fc, 4, 4, 6.1, 3.1416, corner_area=3.8013)
    assert moment_at(of, axial, concrete, fy=fy * KSC, kind=kind) == pytest.approx(moment, rel=0.01)


@pytest.mark.parametrize("power", [0, 1])
def test_closed_form_and_fibres_agree_on_a_skew_axis(power):
    of, angles = section(*QUITO["15N"]), np.radians([10, 40, 75])
    depths = sections.overall_depth(of, angles)[:, None] * np.array([0.2, 0.5, 0.9, 1.3])
    exact, meshed = (each(of, angles, depths, power) for each in (sections.ClosedForm(), Fibres()))
    assert exact == pytest.approx(meshed, abs=2e-3 * np.abs(meshed).max())


def column(b, h, fc, bar=2.5, axial=0.0, clear=250, spacing=15, bars=20, d=None):
    lengths = (
        b * CM,
        h * CM,
        (d or h - 5.45) * CM,
        fc * KSC,
        bar * CM,
        0,
        clear * CM,
        spacing * CM,
    )
    return Column(*map(np.asarray, (*lengths, bars, *[axial * TONNE] * 3)))


@pytest.mark.parametrize(
    ("b", "h", "fc", "cover", "area"),
    [
        (70, 120, 280, 3.6, 3.768),  # Quito, which measures the core to the hoops' centres
        (120, 70, 280, 3.6, 6.768),
        (60, 110, 450, 3.6, 5.091),
        (110, 60, 450, 3.6, 9.913),
        (120, 120, 280, 3.6, 6.768),
        (110, 110, 450, 3.6, 9.913),
        (70, 120, 280, 3, 3.84),  # and to their outside, as ACI does
        (120, 70, 280, 3, 6.84),
        (60, 110, 450, 3, 5.21),
        (110, 60, 450, 3, 10.03),
        (45, 45, 240, 4, 3.04),  # school
        (70, 70, 280, 4, 3.72),  # market
    ],
)
def test_confinement_at_10_cm(b, h, fc, cover, area):
    limits = code(cover=cover * CM).column_hoops(column(b, h, fc), hinge=True)
    assert limits.steel * 0.1 / CM2 == pytest.approx(area, rel=2e-3)


def test_a_heavy_load_calls_for_more_confinement():
    def area(axial):
        return code(cover=0.03).column_hoops(column(70, 120, 280, axial=axial), hinge=True).steel

    assert area(700) * 0.1 / CM2 == pytest.approx(3.84)  # 0.3 Ag f'c is 705.6
    assert area(1200) * 0.1 / CM2 == pytest.approx(0.2 * 20 / 18 * 1200e3 / (4200 * 64 * 114) * 640)


@pytest.mark.parametrize(
    ("side", "bar", "legs", "clear", "length", "near", "between"),
    [
        (45, 2.0, 10.93, 250, 45, 11.25, 12),  # school
        (70, 2.54, 14.2, 280, 70, 15, 15),  # market
        (70, 2.54, 32, 600, 100, 11, 15),
    ],
)
def test_hoop_spacing_and_confined_length(side, bar, legs, clear, length, near, between):
    of = column(side, side, 280, bar, clear=clear, spacing=legs)
    spacings = [code().column_hoops(of, hinge=hinge).spacing for hinge in (True, False)]
    assert np.array([code().column_hinge_length(of), *spacings]) / CM == pytest.approx(
        [length, near, between]
    )


@pytest.mark.parametrize("edition", EDITIONS.values())
def test_nec_keeps_the_hoops_at_a_columns_ends_within_10_cm(edition):
    nec, of = code(edition, amendments=AMENDMENTS), column(120, 120, 280)
    assert [nec.column_hoops(of, hinge=hinge).spacing for hinge in (True, False)] == pytest.approx(
        [0.1, 0.15]
    )


@pytest.mark.parametrize(
    ("b", "h", "d", "fc", "axial", "shear"),
    [
        (70, 120, 114.55, 280, 0, 71.11),  # Quito
        (120, 70, 64.55, 280, 0, 68.70),
        (60, 110, 104.55, 450, 0, 70.53),
        (110, 60, 54.55, 450, 0, 67.46),
        (120, 120, 114.55, 280, 0, 121.91),
        (110, 110, 104.7, 450, 0, 129.49),
        (70, 70, 64.7, 280, 242.016, 54.33611),  # market
    ],
)
def test_concrete_shear_in_2014(b, h, d, fc, axial, shear):
    found = code(Aci318Of2014).column_concrete_shear(column(b, h, fc, d=d), axial * TONNE)
    assert found / TONNE == pytest.approx(shear, rel=1e-3)


def shear_at_an_end(of, sway, edition=Aci318Of2014, *, hinge=True):
    zero = np.zeros(())
    demand = ShearDemand(zero, zero, zero, zero, zero + sway * TONNE, zero, zero)
    return code(edition).column_shear(of, demand, hinge=hinge)[-1]


@pytest.mark.parametrize(
    ("b", "h", "d", "fc", "shear", "area", "excess"),
    [
        (70, 120, 114.55, 280, 267.11, 5.92, 1.002),
        (60, 110, 104.55, 450, 279.64, 6.88, 1.072),
        (120, 120, 114.55, 280, 476.16, 10.66, 1.052),
        (110, 110, 104.7, 450, 506.64, 12.42, 1.054),
    ],
)
def test_shear_steel_in_quito_exceeds_its_limit(b, h, d, fc, shear, area, excess):
    found = shear_at_an_end(column(b, h, fc, d=d), shear, hinge=False)
    steel = found.demand - found.concrete
    assert steel / found.per_steel * 0.1 / CM2 == pytest.approx(area, rel=2e-3)
    assert steel / (found.ceiling - found.concrete) == pytest.approx(excess, rel=2e-3)


def test_a_lightly_loaded_end_has_no_concrete_shear():
    light, heavy = (shear_at_an_end(column(50, 50, 280, axial=p), 20, Aci318) for p in (34, 36))
    assert light.concrete == 0  # Ag f'c / 20 is 35
    wanted = 0.75 * (0.53 * 280**0.5 + 36e3 / (6 * 2500)) * 50 * 44.55 / 1000
    assert heavy.concrete / TONNE == pytest.approx(wanted, rel=1e-3)


def test_slenderness_magnifies_the_moment():
    side, lengths, modulus = np.array(0.4), np.array([2.6, 5.0]), 25_000
    factor, least = aci.magnifier(side, side**2, lengths, modulus, np.array(1500.0), 0.6)
    euler = np.pi**2 * 0.4 * 25e6 * 0.4**4 / 12 / 1.6 / 25
    assert factor == pytest.approx([1, 1 / (1 - 1500 / (0.75 * euler))])
    assert least == pytest.approx([0, 1500 * 0.027])
