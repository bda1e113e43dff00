"""Japan's routes: flanges, slab bars, shear strengths, penthouses and cantilevers."""

import numpy as np
import pytest

from optimizer.codes.base.materials import bar_area
from optimizer.codes.base.members import Beam
from optimizer.codes.japan import formulas, regularity
from optimizer.codes.japan.seismic import BuildingStandardLaw, Japan1981
from optimizer.results.schedule import schedule
from tests import support
from tests.codes.japan.test_routes import BSL, beams, building, columns, floors, japanese
from tests.faults.studies import study
from tests.support import evaluate, evaluator, ratios


class TestFlanges:
    NAME = "japan-stiffness-ratio-with-flanges"

    def test_they_show_the_soft_storey_and_send_it_to_route_3(self):
        evaluation = evaluate(study(self.NAME))
        facts = evaluation.design.facts
        assert evaluation.demand.facts["Rs"][0, :, 0] == pytest.approx([0.527, 0.484], abs=0.003)
        assert facts["route"][0].tolist() == ["3", "3"]
        assert facts["Fes"][0, :, 0] == pytest.approx([1.122, 1.193], abs=0.005)
        assert facts["required_capacities"][0, 1, 0] >= 0.995 * 4658  # with the least Ds, 0.3

    def test_route_2_is_refused(self):
        codes = [BSL | {"soil": 1, "route": "2-2"}]
        found = ratios(evaluate(study(self.NAME, codes=codes)))
        assert found["stiffness_ratio"] == pytest.approx(0.6 / 0.484, abs=0.01)

    def test_the_capacity_of_a_portal_counts_the_least_slab_bars(self):
        """By virtual work on pins, with the hinges at the columns' faces."""
        portal = building(4, bays=1, supports="pinned")
        made = japanese("3", building=portal, columns=columns(0.9), beams=beams(0.4, 1.0))
        design = evaluate(made).design
        bars = design.beams
        area, d = bar_area(bars.beam.bar[0, 0]), bars.beam.d[0, 0]
        slab = 0.002 * 0.21 * (0.1 * 6)  # within art. 8's flange, on one side
        moments = 0.9 * 1.1 * 345e3 * d * ((bars.top[0, 0] + bars.bottom[0, 0]) * area + slab)
        expected = 0.97 * 2 * moments * 6 / 5.1 / 4
        assert design.facts["capacities"][0, 0, 0] == pytest.approx(expected, rel=0.002)


@pytest.mark.parametrize(
    ("mean", "wall", "expected"),
    [(True, False, 1.347), (True, True, 1.962), (False, False, 1.050), (False, True, 1.050)],
)
def test_arakawas_concrete_term(mean, wall, expected):
    """By hand at Fc = 24, pt = 1 % and M / (Q d) = 2: 0.068 or 0.053 x 42, over 2.12 or its root."""
    found = formulas.arakawa_stress(24, 0.01, 2, 0, mean=mean, wall=wall)
    assert found == pytest.approx(expected, abs=0.001)


@pytest.mark.parametrize(("code", "factor"), [(BSL, 0.068), ({"id": "japan-1981"}, 0.053)])
def test_only_todays_law_takes_the_mean(code, factor):
    run = evaluator(japanese(codes=[code]))
    concrete, routes = (
        run.scenario.concrete_code,
        run.evaluate(np.zeros((1, 0), dtype=int)).demand.routes,
    )
    beam = Beam(b=0.4, h=0.7, d=0.64, fc=24, bar=0.025, system=0)
    found = routes.frame_shear(concrete.steel, beam, 0.00256, 1.28, np.zeros(1))
    assert found.at(0.0) == pytest.approx(224 * factor * 42 / 2.12)
    assert concrete.mean_shear == routes.mean_shear


def test_a_cantilever_over_two_metres_takes_z_times_its_weight():
    code = BuildingStandardLaw(id="japan-bsl", zone_factor=0.9, soil=2)
    assert code.cantilever_earthquake(2.0) == (0, 0)
    assert code.cantilever_earthquake(2.1) == (0.9, 0.9)
    assert Japan1981(id="japan-1981").cantilever_earthquake(3.0) == (0, 0)


class TestPenthouse:
    PLAIN = {
        "building": building(*[4] * 5, bays=3),
        "columns": columns(0.8),
        "beams": beams(0.4, 0.8),
    }

    def topped(self, *kept, route=None):
        omitted = [a + n for a in "ABC" for n in "123" if a + n not in kept]
        top = floors(1.0)[0] | {"storeys": "6", "omit": omitted}
        tables = {"building": building(*[4] * 5, 3, bays=3), "floors": [*floors(2.0), top]}
        return evaluate(japanese(route, **self.PLAIN | tables))

    @pytest.mark.parametrize(
        ("areas", "storeys"),
        [([80, 80, 10], 2), ([80, 80, 11], 3), ([80, 10, 5], 1), ([80, 9, 9, 9, 9, 9], 6)],
    )
    def test_it_is_small_and_low(self, areas, storeys):
        assert regularity.main_storeys(np.array(areas), np.full(len(areas), 3.0)) == storeys

    def test_it_is_no_storey_and_adds_no_height(self):
        evaluation = self.topped("A1", route="1")
        facts = evaluation.demand.facts
        assert ratios(evaluation)["route_height"] == pytest.approx(20 / 20)
        assert facts["static_period"][0, 0] == pytest.approx(0.02 * 20)
        assert facts["Rs"][0, :, :5].mean(axis=-1) == pytest.approx(1)
        assert np.isnan(facts["Rs"][0, :, 5]).all()
        assert ratios(self.topped("A1", "B1", route="1"))["route_height"] == pytest.approx(23 / 20)

    def test_it_takes_z_times_its_weight_and_no_required_capacity(self):
        evaluation = self.topped("B2", route="3")
        weights, shears = evaluation.dynamics.weights[0], evaluation.demand.earthquakes[0].shears[0]
        assert shears[[0, -1]] == pytest.approx([0.2 * weights.sum(), weights[-1]])
        assert evaluation.design.facts["required_capacities"][0, :, -1].tolist() == [0, 0]


def test_a_walls_bars_are_at_least_nine_millimetres():
    walls = [{"name": "W", "where": ["A1-B1", "A1-A2"], "thickness": 0.15}]
    given = support.study(codes=[BSL], walls=walls, reinforcement={"catalogue": "peru"})
    found = evaluator(given)
    lines = schedule(found.scenario, evaluate(given)).to_dict()["walls"]
    assert min(min(n["vertical_bar"], n["horizontal_bar"]) for n in lines) == pytest.approx(
        0.009525
    )
