"""Quantities and cost, against a take-off by hand."""

import numpy as np
import pytest

import optimizer
from tests import support

HUT = {
    "building": {"spans_x": [6], "spans_y": [4], "storey_heights": [3]},
    "columns": [{"name": "C", "bx": 0.5, "by": 0.4}],
    "beams": [{"name": "B", "b": 0.3, "h": 0.5}],
    "reinforcement": {"bars": [0.016], "hoops": [0.01]},
}


def by_element(evaluation, quantity):
    return {each.element: getattr(each, quantity).sum() for each in evaluation.design.items}


@pytest.fixture(scope="module")
def hut():
    return support.evaluate(support.study(**HUT))


def test_concrete_counts_nothing_twice(hut):
    found, clear = by_element(hut, "concrete"), 2 * 5.5 + 2 * 3.6
    assert found["columns"] == pytest.approx(4 * 0.5 * 0.4 * 3)
    assert found["beams"] == pytest.approx(clear * 0.3 * 0.5)
    assert found["slabs"] == pytest.approx(0.15 * (24 - clear * 0.15 - 4 * 0.25 * 0.2))


def test_formwork_is_the_face_that_is_exposed(hut):
    found = by_element(hut, "formwork")
    assert found["beams"] == pytest.approx(18.2 * (0.3 + 0.5 + 0.35))
    assert found["columns"] == pytest.approx(4 * (1.8 * 3 - 0.45 * 0.15 - 2 * 0.3 * 0.35))
    assert found["slabs"] == pytest.approx(24 - 18.2 * 0.15 - 0.2)


def kilograms(diameter, length):
    return 7850 * np.pi / 4 * diameter**2 * length


LAP = 1.3 * 420 * 0.016 / (2.076 * 28**0.5)
TAILS = 2 * 0.095  # two hooks of 135°


def test_column_steel_has_its_laps_hooks_and_cross_ties(hut):
    columns = hut.design.columns
    assert (columns.layouts.along_x[0, 0], columns.layouts.along_y[0, 0]) == (4, 3)
    near, between = columns.hoops.end_spacing[0, 0], columns.hoops.middle_spacing[0, 0]
    close = 0.5 + 2 * 0.5 + LAP  # the joint, both ends and the lap
    sets = np.ceil(close / near + (3 - close) / between)
    one_set = 2 * (0.42 + 0.32) + TAILS + 2 * (0.32 + TAILS) + (0.42 + TAILS)
    each = kilograms(0.016, 10 * (3 + LAP + 2 * 16 * 0.016)) + kilograms(0.01, sets * one_set)
    assert by_element(hut, "rebar")["columns"] == pytest.approx(4 * each, rel=1e-3)


def test_beam_steel_has_its_hooks_laps_and_hoops(hut):
    beams, total = hut.design.beams, 0
    assert (beams.top == beams.span_top).all()  # so every top bar runs through
    for mark, (span, side) in enumerate(((6, 0.5), (4, 0.4))):
        near, between = (spacing[0, mark] for spacing in beams.hoops.spacings)
        laps, clear = span / 12 * LAP, span - side
        through = (beams.top + beams.bottom)[0, mark] * (span + side + 2 * 16 * 0.016 + laps)
        extra = (beams.span_bottom - beams.bottom)[0, mark] * clear
        ends = beams.hinge_length[0, mark]
        lapped = min(laps, clear - ends)
        sets = np.ceil(1 + ends / near + (clear - ends - lapped) / between + lapped / 0.1)
        one_set = 2 * (0.22 + 0.42) + TAILS + (beams.legs[0, mark] - 2) * (0.42 + TAILS)
        total += 2 * (kilograms(0.016, through + extra) + kilograms(0.01, sets * one_set))
    assert by_element(hut, "rebar")["beams"] == pytest.approx(total, rel=1e-3)


def test_prices_go_by_element_and_grade():
    tables = {
        "columns": [{"name": "C", "bx": 0.5, "by": 0.4, "concrete": "C35"}],
        "concrete": [
            {"name": "C28", "fc": 28, "price": {"beams": 150, "default": 100}},
            {"name": "C35", "fc": 35, "price": 200, "scenario": False},
        ],
        "prices": {"rebar": {"columns": 3, "default": 2}, "formwork": {"slabs": 7, "default": 11}},
    }
    (scenario,) = optimizer.check(support.study(**HUT | tables)).to_dict()["scenarios"]
    rates = {"columns": (200, 3, 11), "beams": (150, 2, 11), "slabs": (100, 2, 7)}
    lines = scenario["takeoff"]
    costs = [
        np.dot(rates[line["element"]], [line[key] for key in ("concrete", "rebar", "formwork")])
        for line in lines
    ]
    assert scenario["cost"] == pytest.approx(sum(costs))
    assert {line["element"]: line["grade"] for line in lines} == {
        "columns": "C35",
        "beams": "C28",
        "slabs": "C28",
    }
