"""Beams and joints of three published designs: towers in Quito, a school in Santa Elena and a
market in Guatemala. Tables are in cm, kgf/cm² and tonnes. Where a source slipped, the value is the
corrected one."""

import numpy as np
import pytest

from optimizer.codes.aci318 import formulas as aci
from optimizer.codes.aci318.concrete import Aci318, Aci318Of2014
from optimizer.codes.base import strength_design
from optimizer.codes.base.members import Joint, ShearDemand
from optimizer.codes.ecuador.concrete import AMENDMENTS
from tests.codes.kgf import CM, CM2, FY, KSC, TONNE, beam, code


@pytest.mark.parametrize(
    ("b", "d", "fc", "moment", "area"),
    [
        (25, 25, 240, 5.49065, 6.5078),  # school
        (25, 25, 240, 1.77956, 1.9455),
        (25, 25, 240, 5.45919, 6.4654),
        (25, 25, 240, 3.15631, 3.5473),
        (25, 25, 240, 2.49104, 2.7616),
        (25, 25, 240, 3.57683, 4.0560),
        (45, 64.89, 280, 32.26653, 13.72),  # market
        (45, 64.89, 280, 36.66940, 15.69),
        (25, 46.5, 280, 7.05525, 4.14),
        (25, 46.5, 280, 11.07229, 6.63),
    ],
)
def test_steel_for_a_moment(b, d, fc, moment, area):
    found = code().beam_steel(beam(b, d, fc), np.array([0, moment * TONNE]))
    assert found / CM2 == pytest.approx(area, rel=2e-3)


@pytest.mark.parametrize(
    ("b", "d", "fc", "area", "kind", "moment"),
    [
        (45, 64.89, 280, 14.25, "gravity", 33.4479),  # market
        (45, 64.89, 280, 16.31, "seismic", 38.0342),
        (25, 46.5, 280, 4.67, "seismic", 7.9175),
        (25, 46.5, 280, 6.97, "seismic", 11.6030),
        (45, 65, 280, 14.25, "probable", 46.01519),
        (45, 65, 280, 19.16, "probable", 60.65971),
        (25, 25, 240, 7.65, "probable", 8.45923),  # school
        (25, 25, 240, 4.20, "probable", 5.03583),
        (35, 50, 240, 14.22, "probable", 33.42458),
        (35, 50, 240, 8.04, "probable", 19.85732),
        (35, 50, 240, 14.22, "nominal", 27.364),
        (35, 50, 240, 8.04, "nominal", 16.085),
    ],
)
def test_strength_of_bars(b, d, fc, area, kind, moment):
    assert code().beam_moment(beam(b, d, fc), area * CM2, kind) / TONNE == pytest.approx(
        moment, rel=5e-4
    )


@pytest.mark.parametrize(
    ("b", "d", "fc", "area", "nominal", "at_1_4_fy"),
    [
        (35, 59, 280, 15.2, 35.22, 47.94),  # Quito, which takes 1.4 fy in a hinge
        (35, 59, 280, 11.4, 26.87, 36.85),
        (40, 59, 280, 11.4, 27.05, 37.19),
        (35, 59, 450, 11.4, 27.39, 37.87),
        (40, 59, 450, 11.4, 27.50, 38.08),
        (40, 64, 280, 18.84, 47.35, 64.45),
        (40, 64, 280, 21.98, 54.61, 73.94),
        (40, 64, 280, 9.42, 24.50, 33.84),
        (40, 64, 450, 21.98, 56.30, 77.26),
        (40, 64, 450, 12.56, 32.85, 45.48),
    ],
)
def test_strengths_at_the_quito_joints(b, d, fc, area, nominal, at_1_4_fy):
    found = strength_design.flexural_strength(
        area * CM2, FY * np.array([1, 1.4]), fc * KSC, b * CM, d * CM
    )
    assert found / TONNE == pytest.approx([nominal, at_1_4_fy], rel=5e-4)


@pytest.mark.parametrize(
    ("b", "d", "fc", "least", "most"),
    [
        (35, 59.3, 280, 6.92, 29.99),  # Quito
        (35, 59.3, 450, 8.39, 41.40),
        (40, 64.5, 280, 8.60, 37.28),
        (40, 64.5, 450, 10.42, 51.46),
        (25, 25, 240, 2.083, 0.01224 * 625),  # school
        (45, 64.89, 280, 9.73, 0.0289 / 2 * 45 * 64.89),  # market
    ],
)
def test_least_steel_and_half_the_balanced(b, d, fc, least, most):
    """The sources round 1.4 MPa to 14 kgf/cm², and take a modulus up to 3 % higher."""
    limits = code(amendments=AMENDMENTS).beam_steel_limits(beam(b, d, fc))
    assert np.array(limits) / CM2 == pytest.approx([least, most], rel=0.021)


def test_without_amendments_a_beam_stays_tension_controlled_and_under_2_5_percent():
    most = [code(Aci318Of2014).beam_steel_limits(beam(100, 100, fc))[1] for fc in (280, 700)]
    assert most == pytest.approx(
        [0.018, 0.025], rel=5e-3
    )  # the market's 0.018 is at a strain of 0.005


@pytest.mark.parametrize(("fc", "factor"), [(21, 0.85), (28, 0.85), (44.12, 0.735), (70, 0.65)])
def test_block_depth(fc, factor):
    assert aci.block_depth(fc) == pytest.approx(factor, abs=1e-3)


@pytest.mark.parametrize(
    ("b", "d", "fc", "shear"),
    [
        (40, 64.5, 280, 22.88),  # Quito
        (25, 25, 240, 5.1317),  # school
        (35, 50, 240, 14.36877),
        (45, 64.89, 280, 25.89674),  # market
        (25, 46.5, 280, 10.30974),
    ],
)
def test_concrete_shear(b, d, fc, shear):
    assert aci.concrete_shear(fc * KSC, b * CM, d * CM) / TONNE == pytest.approx(shear, rel=1e-3)


def seismic_shear(of, gravity, sway, *, hinge=True):
    zero = np.zeros(())
    demand = ShearDemand(zero, zero + gravity * TONNE, zero, zero, zero + sway * TONNE, zero, zero)
    return max(code().beam_shear(of, demand, hinge=hinge), key=lambda s: s.demand - s.concrete)


@pytest.mark.parametrize(
    ("b", "d", "shear", "swaying", "spacing", "area"),
    [
        (40, 64.5, 36.64, True, 10, 1.80),  # Quito
        (40, 64.5, 19.90, True, 20, 1.96),
        (40, 64.5, 33.23, False, 10, 0.79),
        (40, 64.5, 35.39, True, 10, 1.74),
        (40, 64.5, 18.75, True, 20, 1.85),
        (45, 64.89, 29.27894, False, 29.45, 1.42),  # market
    ],
)
def test_hoops_take_all_the_shear_when_half_of_it_is_from_sway(b, d, shear, swaying, spacing, area):
    share = 0.51 if swaying else 0.49
    found = seismic_shear(beam(b, d, 280), shear * (1 - share), shear * share)
    needed = (found.demand - found.concrete) / found.per_steel * spacing * CM
    assert needed / CM2 == pytest.approx(area, abs=0.006)


@pytest.mark.parametrize(
    ("d", "spacing", "shear"),
    [(25, 10, 12.36375), (25, 25, 4.9455), (50, 10, 24.7275), (50, 25, 9.891)],
)
def test_shear_strength_of_the_school_hoops(d, spacing, shear):
    per_steel = seismic_shear(beam(25, d, 240), 1, 1).per_steel
    assert per_steel * 1.57 * CM2 / (spacing * CM) / TONNE == pytest.approx(shear, rel=1e-4)


@pytest.mark.parametrize(
    ("b", "d", "top", "bottom", "span", "sway"),
    [(25, 25, 7.65, 4.20, 3.5, 3.8557), (35, 50, 14.22, 8.04, 7.35, 7.2492)],
)
def test_sway_shear_of_the_school_beams(b, d, top, bottom, span, sway):
    moments = code().beam_moment(beam(b, d, 240), np.array([top, bottom]) * CM2, "probable")
    assert moments.sum() / span / TONNE == pytest.approx(sway, rel=2e-4)


@pytest.mark.parametrize(
    ("d", "bar", "near", "between"),
    [(25, 1.2, 6.25, 12.5), (50, 1.6, 9.6, 25), (64.89, 1.9, 11.4, 32.445), (130, 3.2, 15, 60)],
)
def test_hoop_spacing(d, bar, near, between):
    found = [code().beam_hoops(beam(35, d, 240, bar), hinge=h).spacing / CM for h in (True, False)]
    assert found == pytest.approx([near, between])


@pytest.mark.parametrize(("b", "spacing", "area"), [(40, 10, 0.333), (25, 23.25, 0.484)])
def test_least_hoops(b, spacing, area):
    """The sources round 0.35 MPa to 3.5 kgf/cm²."""
    least = aci.least_shear_steel(280 * KSC, b * CM, FY)
    assert least * spacing * CM / CM2 == pytest.approx(area, rel=0.022)


@pytest.mark.parametrize(
    ("bar", "fc", "length"),
    [
        (2.2, 280, 32.48),  # Quito
        (2.2, 450, 25.62),
        (2.0, 280, 29.53),
        (2.0, 450, 23.29),
        (1.8, 240, 28.71),  # school
        (1.4, 240, 22.33),
    ],
)
def test_hook_length(bar, fc, length):
    """The sources round the divisor from 17.2 to 17."""
    assert aci.hook_length(bar * CM, fc * KSC, FY) / CM == pytest.approx(length, rel=0.015)


@pytest.mark.parametrize(("bar", "divisor"), [(2.0, 6.6), (2.2, 5.3)])
def test_lap_length(bar, divisor):
    wanted = 1.3 * 4200 * bar / (divisor * 280**0.5)
    assert code().lap_length(np.array(bar * CM), 280 * KSC) / CM == pytest.approx(wanted, rel=5e-3)


def test_grade_550_needs_more_than_its_share_of_length():
    ratio = aci.development_length(0.025, 28, 550) / aci.development_length(0.025, 28, 420)
    assert ratio == pytest.approx(1.15 * 550 / 420)


def joint_shear(edition, column, b, d, fc, areas, height, cross=0, through=True, continuous=True):
    """The demand and the capacity, in tonnes."""
    of, areas = beam(b, d, fc), np.array(areas) * CM2
    moment = code().beam_moment(of, areas, "probable").sum()
    sizes = (column[0] * CM, column[1] * CM, of.b, of.h, of.d, cross * CM, of.fc, 0)
    joint = Joint(*map(np.asarray, (*sizes, through, continuous, areas.sum(), moment, height)))
    rule = next(rule for rule in code(edition).joint_rules(joint) if rule.name == "joint_shear")
    return rule.demand / TONNE, rule.capacity / TONNE


@pytest.mark.parametrize(
    ("b", "d", "fc", "areas", "height", "shear"),
    [
        (35, 59, 280, (15.2, 11.4), 3.2, 115.77),  # Quito, at 1.25 fy
        (40, 59, 280, (11.4, 11.4), 3.2, 98.81),
        (35, 59, 450, (11.4, 11.4), 3.2, 98.47),
        (40, 59, 450, (11.4, 11.4), 3.2, 98.36),
        (40, 64, 280, (18.84, 9.42), 3.2, 120.70),
        (40, 64, 280, (21.98, 9.42), 3.2, 134.47),
        (40, 64, 450, (21.98, 12.56), 3.2, 146.87),
        (45, 65, 280, (19.16, 14.25), 2.8, 137.30432),  # market
        (35, 50, 240, (14.22, 8.04), np.inf, 116.865),  # school, which ignores the column's shear
    ],
)
def test_joint_shear_demand(b, d, fc, areas, height, shear):
    assert joint_shear(Aci318, (70, 70), b, d, fc, areas, height)[0] == pytest.approx(
        shear, rel=2e-4
    )


@pytest.mark.parametrize(
    ("edition", "side", "b", "fc", "around", "capacity"),
    [
        (Aci318Of2014, 70, 55, 280, {"cross": 55}, 369.377),  # market
        (Aci318Of2014, 70, 55, 280, {"cross": 45}, 278.775),
        (Aci318Of2014, 70, 45, 280, {"cross": 45}, 223.020),
        (Aci318, 45, 35, 240, {"cross": 35}, 141.327),  # school
        (Aci318, 45, 35, 240, {"cross": 25}, 106.662),
        (Aci318, 45, 35, 240, {"through": False}, 141.327 * 12 / 20),
        (Aci318, 45, 35, 240, {"through": False, "continuous": False}, 141.327 * 8 / 20),
    ],
)
def test_joint_shear_capacity(edition, side, b, fc, around, capacity):
    """The sources round 3.98 and 3.18 to 4.0 and 3.2."""
    found = joint_shear(edition, (side, side), b, 50, fc, (10, 10), 3, **around)[1]
    assert found == pytest.approx(capacity, rel=6e-3)


def test_a_narrow_beam_engages_only_part_of_a_wide_column():
    assert aci.joint_area(0.5, 1.2, 0.3) == pytest.approx(0.5 * 0.8)


def test_effective_inertia_in_each_edition():
    gross, cracked, cracking, moments = np.array(10.0), 4.0, 30.0, np.array([15.0, 60.0])
    assert aci.effective_inertia(gross, cracked, cracking, moments) == pytest.approx(
        [10, 4 / (1 - 0.6 / 9)]
    )
    assert aci.effective_inertia_2014(gross, cracked, cracking, moments) == pytest.approx(
        [10, 4 + 6 / 8]
    )
