"""The published example is a three-storey market in La Blanca, San Marcos."""

import numpy as np
import pytest
from pytest import approx  # noqa: PT013

from optimizer.codes.base.spectrum import Tabulated
from optimizer.codes.guatemala.spectrum import Spectrum
from optimizer.codes.registry import parse
from optimizer.core.errors import InputError
from tests.codes.buildings import (
    STEEL,
    TONNE,
    assert_candidates_are_independent,
    beams,
    columns,
    design,
    fact,
    failures,
    grid,
    walls,
    weighing,
)
from tests.support import study

MARKET = {"id": "agies-2020", "scr": 1.58, "s1r": 1.98, "tl": 4.34, "category": "important"}
CITY = {"id": "agies-2020", "scr": 1.5, "s1r": 0.55}


def test_the_market_base_shear_and_storey_forces():
    found = design(
        MARKET | {"method": "static", "period": "approximate"},
        building=grid((2.8,) * 3, (8.0,) * 5, (8.0,) * 3),
        floors=weighing([1171.9032, 1171.9032, 866.8902]),
        columns=columns(0.7),
        beams=beams(0.45, 0.7),
    )
    assert fact(found, "static_period") == approx([0.287] * 2, abs=5e-4)
    assert fact(found, "seismic_coefficient") == approx([0.158] * 2)
    for earthquake in found.demand.earthquakes:
        kgf = earthquake.shears[0] / TONNE * 1000
        assert kgf[0] == approx(507_290.06)
        assert -np.diff(kgf, append=0) == approx([97_197.17, 194_394.34, 215_698.55])
    assert not {"drift", "stability", "irregularity"} & failures(found)


def test_the_market_spectrum():
    ordinates = Spectrum(1.264, 1.584, 4.34).ordinate([0, 0.1, 1, 2, 5])
    assert ordinates == approx([0.5056, 0.8082, 1.264, 0.792, 0.2750], abs=1e-4)


def test_the_vertical_earthquake():
    code = parse(MARKET)
    rows = code.concrete(STEEL).combinations(code.modelling().directions).rows
    assert sorted({row.dead for row in rows if row.family}) == approx([0.9 - 0.2528, 1.2 + 0.2528])


@pytest.mark.parametrize(("built", "r", "cd"), [(None, 8, 5.5), (walls(), 6, 5.0)])
def test_a_sensible_design_passes_at_the_whole_static_shear(built, r, cd):
    found = design(CITY, walls=built)
    assert not failures(found)
    assert fact(found, "reduction") == [r, r]
    earthquake = found.demand.earthquakes[0]
    assert earthquake.base_shear == approx(found.demand.static_shears[0, 0, 0])
    assert found.demand.drifts[0, 0] == approx(cd * earthquake.drifts.worst[0], rel=1e-6)


def test_a_dual_system_has_its_frames_designed_for_a_quarter():
    found = design(CITY | {"system": "dual"}, walls=walls())
    lines, frames = found.dynamics.outline.shear_lines, 1 - fact(found, "wall_share")[0]
    base = found.demand.line_amplification[0, (lines.storey == 0) & (lines.axis == 0)]
    assert sorted(set(base)) == approx([1, 0.25 / frames])


@pytest.mark.parametrize(("s1r", "least"), [(0.55, 0.044 * 0.99), (1.2, 0.75 * 0.66 * 1.2 / 8)])
def test_the_least_coefficient_of_a_tall_frame_that_fails(s1r, least):
    found = design(CITY | {"s1r": s1r}, building=grid((3.5,) * 12), beams=beams(0.3, 0.38))
    assert fact(found, "seismic_coefficient") == approx([least] * 2)
    assert {"drift", "stability"} <= failures(found)


def test_an_extreme_irregularity_needs_the_study_to_set_redundancy():
    soft = {"building": grid((6.5, 3.0, 3.0, 3.0))}
    assert "irregularity" in failures(design(CITY, **soft))
    found = design(CITY | {"redundancy": 1.3}, **soft)
    assert "irregularity" not in failures(found)
    assert found.demand.amplification == approx(1.3)


def test_a_table_replaces_the_spectrum():
    periods = np.linspace(0, 4, 2001)
    pairs = np.column_stack([periods, Spectrum(0.99, 0.363, 9).ordinate(periods)]).tolist()
    given, usual = design({"id": "agies-2020", "spectrum": pairs}), design(CITY)
    assert given.demand.drifts == approx(usual.demand.drifts, rel=1e-4)
    table = Tabulated([[0, 0.4], [0.5, 1.0], [1.5, 0.5]])
    assert table.falling_ordinate([0.1, 1.0, 9.0]) == approx([1.0, 0.75, 0.5])


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"scr": 1.5}, "Add scr and s1r"),
        ({"spectrum": [[1.0, 0.5], [0.5, 1.0]]}, "must rise"),
        ({"spectrum": [[0.5, 9.8]]}, "in g"),
    ],
)
def test_bad_input(keys, message):
    with pytest.raises(InputError, match=message):
        study(codes=[{"id": "agies-2020"} | keys])


@pytest.mark.parametrize("built", [None, walls()])
def test_candidates_are_independent(built):
    assert_candidates_are_independent(CITY, walls=built)
