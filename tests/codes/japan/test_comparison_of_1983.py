"""The two published buildings, as the bundled studies give them. Figures are in tonnes."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

import optimizer
from optimizer.codes.base.materials import bar_area
from optimizer.design.columns import tables as column_tables
from optimizer.design.columns.layouts import LAYOUTS, BarLayouts
from optimizer.design.intermediate_results import AnalysedBatch
from tests.support import evaluate, evaluator

T = 9.80665
PERU, JAPAN = 0, 1


def model(number):
    return optimizer.load("peru-vs-japan-1983" + "-walls" * (number - 1))


@cache
def evaluated(number, code):
    return evaluate(model(number), scenario=code)


@pytest.mark.parametrize(
    ("number", "code", "weights"),
    [
        (1, PERU, [321, 312, 312, 249]),
        (1, JAPAN, [327, 318, 318, 257]),
        (2, PERU, [348, 331.5, 331.5, 254]),
        (2, JAPAN, [354, 338, 338, 262]),
    ],
)
def test_weights(number, code, weights):
    """The source rounds a beam's 0.432 t/m to 0.43, and each floor to the tonne."""
    assert evaluated(number, code).dynamics.weights[0] / T == pytest.approx(weights, abs=0.8)


@pytest.mark.parametrize(
    ("number", "shears", "ai"),
    [
        (1, [244, 202, 149, 81], [1, 1.130, 1.294, 1.586]),
        (2, [258, 213, 156, 84], [1, 1.133, 1.299, 1.601]),
    ],
)
def test_japanese_shears(number, shears, ai):
    demand = evaluated(number, JAPAN).demand
    for axis in (0, 1):
        assert demand.static_shears[0, axis] / T == pytest.approx(shears, abs=1)
        assert demand.facts["Ai"][0, axis] == pytest.approx(ai, abs=0.002)


@pytest.mark.parametrize(("number", "shear"), [(1, 77.03), (2, 101.2)])
def test_peruvian_base_shear(number, shear):
    along_x = evaluated(number, PERU).demand.static_shears[0, 0, 0]
    assert along_x / T == pytest.approx(shear, rel=0.002)


@pytest.mark.parametrize(
    ("number", "required"), [(1, [366, 303, 223, 122]), (2, [517, 425, 312, 168])]
)
def test_required_capacity(number, required):
    """The source takes Fes = 1, but by drift angles Model 1's first storey is slightly soft. With
    our bars, Model 2's walls fail in shear in their first storey, which raises Ds there."""
    facts, ds = evaluated(number, JAPAN).design.facts, (0.3, 0.4)[number - 1]
    severe = (facts["required_capacities"] / (facts["Fes"] * facts["Ds"]))[0, 1] / T
    assert ds * severe == pytest.approx(required, abs=1)
    assert facts["Ds"][facts["wall_ranks"] != "D"] == pytest.approx(ds)
    assert facts["Fes"].max() < 1.05


def test_first_periods():
    """The source prints these as 0.61 and 0.63 s. Its D-values leave out shear and axial strain."""
    dynamics = evaluated(1, PERU).dynamics
    periods = [dynamics.dominant_period(axis)[0] for axis in (0, 1)]
    assert periods == pytest.approx([0.6144, 0.6304], rel=0.08)


def published_capacity(monkeypatch, second_floor):
    """Model 1 along X, with the Japanese bars, under the source's forces of P, 2P, 3P and 4P."""
    corners = BarLayouts(*(np.full(LAYOUTS, value) for value in (0.0254, 2.0, 2.0, 1.0)))
    monkeypatch.setattr(column_tables, "trial_layouts", lambda *_: corners)
    run = evaluator(model(1), scenario=JAPAN)
    found, frame = run.evaluate(np.zeros((1, 0), dtype=int)), run.scenario.frame
    batch = AnalysedBatch(found.sizes, found.forces, np.ones((1, 0, 2)))
    bars = run.designer.bars(batch)

    # Top and bottom alike, from the tie beams up.
    inch, least = bar_area(0.0254), 4 * bar_area(0.015875)
    areas = np.array([4 * inch, 4 * inch, second_floor * inch, least, least])
    beam = bars.beams.lines.beam
    moments = run.scenario.concrete_code.beam_moment(
        beam._replace(d=beam.h - 0.075),
        areas[[line.storey + 1 for line in frame.lines]],
        "probable",
    )
    beams = replace(bars.beams, lines=replace(bars.beams.lines, probable=(moments, moments)))
    pattern = np.tile([1, 0.9, 0.7, 0.4], (1, 2, 1)) * T
    analysis = run.storey_capacity.analysis
    return analysis.collapse(batch, bars._replace(beams=beams), pattern)[0].factor[0, 0, 0]


def test_mechanism_capacity(monkeypatch):
    """Two bars on floor 2 are inferred, from what raising them to three adds to the work."""
    assert published_capacity(monkeypatch, 2) == pytest.approx(339, rel=0.1)


def test_stronger_beams_do_not_help_a_weak_first_storey(monkeypatch):
    """The source's revised design claims 375 t from the whole frame's mechanism. By its own column
    formula the first storey alone gives way at less: both ends of 20 columns, 3.7 m apart."""
    loads = np.repeat([35.51, 59.06, 59.93, 102.77], [4, 4, 6, 6])
    moments = 0.8 * 10.13 * 4.4 * 0.5 + 0.25 * loads * (1 - loads / 525)
    storey = 2 * moments.sum() / 3.7
    assert 0.85 * storey < published_capacity(monkeypatch, 3) < storey < 375
