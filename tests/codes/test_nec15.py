"""NEC-15 against two published designs, and its rules on small buildings."""

import numpy as np
import pytest

from optimizer.codes.base import lateral
from optimizer.codes.base.regularity import is_soft
from optimizer.codes.base.seismic import Modelling
from optimizer.codes.base.static_forces import floor_forces, height_exponent
from optimizer.codes.ecuador import spectrum as nec
from optimizer.codes.ecuador.regularity import torsion_amplification
from optimizer.codes.ecuador.seismic import NEGLIGIBLE_INDEX
from tests import support
from tests.buildings import NEC

QUITO = nec.Spectrum.of(0.40, "C", "highlands")
STATIC = {"method": "static"}
FLOOR = {"slab": {"type": "solid", "thickness": 0.15}, "dead": 2.0, "live": 2.0}


def evaluate(code=None, x=(6, 6), y=(5, 5), heights=(3, 3, 3), **tables):
    building = {"spans_x": list(x), "spans_y": list(y), "storey_heights": list(heights)}
    return support.evaluate(support.study(codes=[NEC | (code or {})], building=building, **tables))


def fact(evaluation, name):
    return evaluation.demand.facts[name][0]


@pytest.mark.parametrize(
    ("site", "plateau", "ramp_end", "corner"),
    [
        ((0.40, "C", "highlands"), 1.1904, 0.1027, 0.5647),  # Quito
        ((0.50, "D", "coast"), 1.008, 0.13875, 0.7631),  # Santa Elena
        ((0.50, "C", "coast"), 1.062, 0.1105, 0.6077),
        ((0.15, "E", "amazon"), 0.702, 0.175, 0.9625),  # from the tables, by hand
        ((0.25, "A", "amazon"), 0.585, 0.075, 0.4125),
    ],
)
def test_spectrum(site, plateau, ramp_end, corner):
    spectrum = nec.Spectrum.of(*site)
    assert (spectrum.ramp_end, spectrum.corner) == pytest.approx((ramp_end, corner), abs=1e-4)
    fall = 4**-1.5 if site[1] == "E" else 1 / 4
    assert spectrum.ordinate(np.array([0, corner, 4 * corner])) == pytest.approx(
        plateau * np.array([1, 1, fall]), rel=2e-4
    )


def test_only_higher_modes_take_the_ramp():
    periods = np.array([0, QUITO.ramp_end / 2, 0.3])
    assert QUITO.higher_mode_ordinate(periods) == pytest.approx([0.48, (0.48 + 1.1904) / 2, 1.1904])
    stiff = evaluate(heights=[2.5], x=[3], y=[3])
    assert stiff.dynamics.periods.max() < QUITO.ramp_end
    shear = stiff.demand.earthquakes[0].base_shear / stiff.dynamics.weights.sum()
    assert shear == pytest.approx(1.1904 / 8)


@pytest.mark.parametrize(
    ("height", "walls", "period", "ordinate", "exponent"),
    [
        (48, True, 1.003, 0.6702, 1.2515),
        (25.6, False, 1.018, 0.660, 1.259),
        (9.15, False, 0.4033, 1.1904, 1),
    ],
)
def test_approximate_period(height, walls, period, ordinate, exponent):
    found = nec.approximate_period(height, walls)
    results = [found, QUITO.ordinate(found), height_exponent(found)]
    assert results == pytest.approx([period, ordinate, exponent], rel=6e-4)


@pytest.mark.parametrize(
    ("shear", "exponent", "weights", "forces"),
    [
        (511.19, 1.26, [831.83] * 2 + [813.09] + [785.91] * 4 + [560.82],
         [10.40, 24.90, 40.58, 56.35, 74.65, 93.93, 114.06, 96.31]),
        (489.89, 1.26, [796.91] * 2 + [780.01] + [754.49] * 4 + [546.30],
         [9.92, 23.76, 38.76, 53.87, 71.36, 89.79, 109.03, 93.41]),
        (921.90, 1.25, [807.68] * 2 + [781.72] + [757.51] * 5 + [733.40] + [698.02] * 5 + [450.46],
         [5.15, 12.25, 19.69, 27.33, 36.12, 45.37, 55.01, 65.00, 72.92, 79.17, 89.18, 99.43,
          109.90, 120.56, 84.81]),
        (890.57, 1.25, [777.48] * 2 + [753.37] + [731.00] * 5 + [710.11] + [677.53] * 5 + [440.88],
         [4.94, 11.75, 18.90, 26.28, 34.73, 43.62, 52.89, 62.50, 70.35, 76.57, 86.26, 96.17,
          106.29, 116.60, 82.71]),
    ],
)  # fmt: skip
def test_floor_forces_in_quito(shear, exponent, weights, forces):
    levels = 3.2 * np.arange(1, len(weights) + 1)
    found = floor_forces(np.array([shear]), np.array([weights]), levels, np.array([exponent]))
    assert found[0] == pytest.approx(forces, abs=0.02)


def test_static_forces_on_the_school():
    site = {"zone_factor": 0.5, "soil": "D", "region": "coast", "importance": 1.3}
    given = {"period": "approximate", "phi_plan": 0.9, "phi_elevation": 1.0}
    weights = enumerate((274.4250, 269.7828, 226.8567), 1)
    floors = [FLOOR | {"storeys": str(n), "weight": f"{weight} tonf"} for n, weight in weights]
    demand = evaluate(STATIC | site | given, heights=[3.05] * 3, floors=floors).demand
    assert demand.earthquakes[0].shears[0] / 9.80665 == pytest.approx(
        [140.334, 114.566, 63.903], abs=2e-3
    )


def test_the_weight_is_the_dead_load_but_for_storage():
    plain, storage = (evaluate({"storage": s}).dynamics.weights[0] for s in (False, True))
    assert plain[0] == pytest.approx(120 * 5.6 + 24 * (66 * 0.35 * 0.6 + 9 * 3 * 0.55**2))
    assert storage - plain == pytest.approx([0.25 * 2 * 120] * 3)


def test_the_computed_period_is_capped():
    stiff = evaluate(columns=[{"name": "C", "bx": 0.8, "by": 0.8}])
    assert fact(stiff, "static_period") == pytest.approx(stiff.dynamics.periods[0, :2])
    limp = evaluate(columns=[{"name": "C", "bx": 0.35, "by": 0.35}])
    assert fact(limp, "static_period") == pytest.approx([1.3 * 0.055 * 9**0.9] * 2)


def test_a_computed_period_needs_the_modes_of_both_directions():
    assert support.ratios(evaluate(STATIC, analysis={"modes": 1}))["modal_mass"] > 1


@pytest.mark.parametrize(("given", "share"), [({}, 0.80), ({"phi_plan": 0.9}, 0.85)])
def test_the_modal_shear_is_raised_to_a_share_of_the_static(given, share):
    limp = evaluate(given, columns=[{"name": "C", "bx": 0.3, "by": 0.3}])
    static = 1.1904 / 8 / given.get("phi_plan", 1) * limp.dynamics.weights.sum()
    assert limp.demand.static_shears[0, :, 0] == pytest.approx([static] * 2)
    assert [earthquake.base_shear[0] for earthquake in limp.demand.earthquakes] == pytest.approx(
        [share * static] * 2
    )


def test_the_modal_shear_is_never_lowered():
    demand = evaluate(heights=[3]).demand
    assert demand.earthquakes[0].base_shear == pytest.approx(demand.static_shears[:, 0, 0])


@pytest.mark.parametrize("reduction", [8.0, 4.0])
def test_drift_is_three_quarters_of_the_unreduced_one(reduction):
    evaluation = evaluate(
        {"reduction": reduction}, heights=[3], analysis={"accidental_eccentricity": 0.0}
    )
    sway = 1.1904 * 9.80665 * (evaluation.dynamics.dominant_period(0) / (2 * np.pi)) ** 2
    assert evaluation.demand.drifts[0, 0] == pytest.approx(0.75 * sway / 3)


NO_TWIST = {"analysis": {"accidental_eccentricity": 0.0}}
STIFF_END = [
    {"name": "C", "bx": 0.5, "by": 0.5},
    {"name": "D", "where": ["A1", "A2", "A3"], "bx": 0.5, "by": 1.2},
]
COURT = {"floors": [FLOOR | {"omit": ["B2"]}], **NO_TWIST}
NOTCH = {"floors": [FLOOR | {"omit": ["C3"]}], **NO_TWIST}
UPPER = {"floors": [FLOOR, FLOOR | {"storeys": "3", "omit": ["A1", "A2", "C1", "C2"]}], **NO_TWIST}
# It drifts less: too little for a whole storey, and as much as the rest for one that is set back.
LOW_TOP = {"heights": (3, 3, 2.5)}


def weighing(*weights):
    return {"floors": [FLOOR | {"storeys": str(n), "weight": w} for n, w in enumerate(weights, 1)]}


@pytest.mark.parametrize(
    ("tables", "plan", "elevation"),
    [
        pytest.param({}, 1, 1, id="regular"),
        pytest.param({"columns": STIFF_END}, 0.9, 1, id="torsion"),
        pytest.param({"x": (8, 8, 3), "y": (8, 8, 3), **NOTCH}, 0.9, 1, id="notch of 16 %"),
        pytest.param({"x": (8, 8, 3), "y": (8, 8, 2.7), **NOTCH}, 1, 1, id="notch of 14 %"),
        pytest.param({"x": (2, 10, 2), "y": (2, 10, 2), **COURT}, 0.9, 1, id="opening of 51 %"),
        pytest.param({"x": (2, 9, 2), "y": (2, 9, 2), **COURT}, 1, 1, id="opening of 48 %"),
        pytest.param({"heights": (6, 3, 3)}, 1, 0.9, id="soft storey"),
        pytest.param(weighing(1000, 1510, 1100), 1, 0.9, id="heavy floor"),
        pytest.param(weighing(1000, 1490, 1100), 1, 1, id="less heavy floor"),
        pytest.param(weighing(1000, 1000, 400), 1, 1, id="light roof"),
        pytest.param(weighing(1000, 1000, 1510) | LOW_TOP, 1, 0.9, id="heavy roof"),
        pytest.param(weighing(1000, 1000, 1490) | LOW_TOP, 1, 1, id="less heavy roof"),
        pytest.param(weighing(1000, 1000, 1510), 1, 1, id="heavy roof, but even drifts"),
        pytest.param({"x": (1.6, 10, 1.6), **UPPER}, 1, 0.9, id="setback of 1.32"),
        pytest.param({"x": (1.6, 10, 1.6), **UPPER, **LOW_TOP}, 1, 1, id="setback, even drifts"),
        pytest.param({"x": (1.4, 10, 1.4), **UPPER}, 1, 1, id="setback of 1.28"),
        pytest.param({"heights": (6, 3, 3), **weighing(1000, 1600, 1100)}, 1, 0.81, id="both"),
    ],
)
def test_irregularities_raise_the_shear_and_bar_the_static_method(tables, plan, elevation):
    evaluation = evaluate(STATIC | {"period": "approximate"}, **tables)
    assert [fact(evaluation, "phi_plan")[0], fact(evaluation, "phi_elevation")[0]] == pytest.approx(
        [plan, elevation]
    )
    shear = evaluation.demand.earthquakes[0].base_shear / evaluation.dynamics.weights.sum()
    assert shear == pytest.approx(1.1904 / (8 * plan * elevation))
    assert (support.ratios(evaluation)["analysis_method"] > 1) == (plan * elevation < 1)


@pytest.mark.parametrize(
    ("stiffness", "soft"),
    [
        ([53.7, 97.2, 54.2], True),  # the school, whose source missed it
        ([69, 100], True),
        ([71, 100], False),
        ([79, 100, 100, 100], True),
        ([81, 100, 100, 100], False),
        ([100], False),
    ],
)
def test_soft_storey(stiffness, soft):
    assert is_soft(np.array([stiffness], dtype=float), 0.7, 0.8)[0] == soft


def test_torsional_irregularity_amplifies_the_eccentricity():
    assert torsion_amplification(np.array([1.1, 1.5, 2.5])) == pytest.approx([1, 1.5625, 3])
    evaluation = evaluate(STATIC, heights=[3], columns=STIFF_END)
    earthquake, turning = (
        evaluation.demand.earthquakes[1],
        evaluation.dynamics.modal_solution.flexibility[0, 2],
    )
    plain = turning * earthquake.base_shear * 0.05 * 12
    senses = [
        (m[1] + m[2] * np.array([-6, 6]))
        for m in (earthquake.motion[0] + s * plain for s in (1, -1))
    ]
    ratio = max(edges.max() / edges.mean() for edges in senses)
    assert ratio > 1.2
    assert earthquake.twist[0] == pytest.approx(plain * (ratio / 1.2) ** 2)


def test_stability_amplifies_drifts_and_member_forces():
    modelling = Modelling(0.5, 0.8, 0.6, p_delta="amplify")
    factors = lateral.p_delta_factors(np.array([0.09, 0.2]), modelling, negligible=NEGLIGIBLE_INDEX)
    assert factors == pytest.approx([1, 1.25])
    limp = {"heights": [8], "columns": [{"name": "C", "bx": 0.25, "by": 0.25}]}
    on = evaluate(STATIC, **limp)
    off = evaluate(STATIC, **limp, analysis={"p_delta": False})
    load = on.dynamics.weights[0, 0] + 2 * 120
    index = load * np.diag(on.dynamics.modal_solution.flexibility[0])[:2] / 8
    assert index.min() > 0.1
    assert support.ratios(on)["stability"] == pytest.approx(index.max() / 0.3)
    assert (on.demand.drifts / off.demand.drifts)[0, :, 0] == pytest.approx(1 / (1 - index))
    shears = [each.forces.columns.earthquake_shear[0].max(axis=0) for each in (on, off)]
    assert shears[0] / shears[1] == pytest.approx(1 / (1 - index), rel=2e-3)


def test_walls_one_way_set_the_reduction_both_ways():
    walls = [{"name": "W", "where": ["A1-C1", "A3-C3"], "thickness": 0.3}]
    evaluation = evaluate(walls=walls)
    assert list(fact(evaluation, "system")) == ["walls", "frame"]
    assert list(fact(evaluation, "reduction")) == [5, 5]


def test_a_single_line_of_columns_needs_its_own_reduction():
    line = [
        {"name": "C", "bx": 0.6, "by": 0.6},
        {"where": ["A1", "B1", "A3", "B3"], "remove": True},
    ]
    tables = {"x": [5], "y": (1.5, 1.5), "heights": [3], "columns": line}
    assert support.ratios(evaluate(**tables))["frame_action"] > 1
    assert "frame_action" not in support.ratios(evaluate({"reduction": 2.0}, **tables))
