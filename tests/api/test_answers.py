"""The answers, against the same questions put to the whole table of candidates."""

import numpy as np
import pytest

import optimizer
from optimizer.api import stored_result, winner
from optimizer.api.pick import pick
from optimizer.api.reprice import reprice
from optimizer.core.checks import Check, Clause, Place
from optimizer.evaluation.evaluator import Evaluator
from optimizer.report.terminal.conclusions import conclusions, range_warnings
from optimizer.results import records
from optimizer.results.schema.result import ResultRecord
from tests.running import FREE, GRADES, SIDES, SIZE, written
from tests.support import CUSTOM, needs_kernels

pytestmark = [needs_kernels, pytest.mark.slow]

PRICES = {"currency": "USD", "rebar": 1.8, "formwork": 14.0, "floor_area": 900}
MEASURES = ("drift", "carbon", "floor_area")


@pytest.fixture(scope="module")
def swept(tmp_path_factory):
    folder = tmp_path_factory.mktemp("swept")
    study = written(folder, concrete=GRADES, prices=PRICES)
    return optimizer.sweep(study, front=MEASURES, workers=1, out=folder / "out"), folder / "out"


def passing(result, concrete):
    table = result.candidates
    return table[table["passes"] & (table["concrete"] == concrete)]


def fail_verification(monkeypatch, module, when):
    real = module.verified

    def verified(evaluator, row):
        evaluation = real(evaluator, row)
        if when(evaluation):
            places = [Place("building", "building")]
            evaluation.checks.append(Check("verified_section", Clause(""), places, 1.5, 1.0))
        return evaluation

    monkeypatch.setattr(module, "verified", verified)


def test_the_winner_is_the_cheapest_that_passes(swept):
    for scenario in swept[0].scenarios:
        assert scenario.evaluations == SIZE
        assert scenario.cost == passing(swept[0], scenario.concrete)["cost"].min()


@pytest.mark.parametrize("measure", MEASURES)
def test_a_front_holds_exactly_the_designs_that_none_beats(swept, measure):
    points = passing(swept[0], "C28")[["cost", measure]].to_numpy()
    best = {
        tuple(point)
        for point in points
        if not ((points <= point).all(axis=1) & (points < point).any(axis=1)).any()
    }
    front = swept[0].scenarios[0].front(measure)
    assert list(zip(front["cost"], front[measure], strict=True)) == sorted(best)


def test_a_comparison_adds_up(swept):
    weak, strong = swept[0].to_dict()["scenarios"]
    (found,) = swept[0].to_dict()["comparisons"]
    difference = strong["cost"] - weak["cost"]
    assert (found["differs"], found["base"], found["other"]) == ("concrete", 0, 1)
    assert found["cost"]["difference"] == difference
    assert sum(line["cost"]["difference"] for line in found["by_element"]) == pytest.approx(
        difference
    )
    areas = [9 * 3 * s["sections"]["C"]["bx"] * s["sections"]["C"]["by"] for s in (weak, strong)]
    assert found["floor_area_gained"] == pytest.approx(areas[0] - areas[1], abs=1e-9)
    assert found["net_cost"] == pytest.approx(difference - 900 * (areas[0] - areas[1]))
    assert found["too_close"] is False


def test_break_even_and_rebar_sensitivity_match_fresh_sweeps(swept, tmp_path):
    (found,) = swept[0].to_dict()["comparisons"]
    assert found["break_even"]["current_price"] == pytest.approx(160)
    grades = [GRADES[0], GRADES[1] | {"price": found["break_even"]["price"]}]
    weak, strong = optimizer.sweep(written(tmp_path, concrete=grades), workers=1).scenarios
    assert weak.cost == pytest.approx(strong.cost, rel=1e-9)

    dear = written(tmp_path, concrete=GRADES, prices=PRICES | {"rebar": 3.6})
    costs = [scenario.cost for scenario in optimizer.sweep(dear, workers=1).scenarios]
    step = found["rebar_sensitivity"][-1]
    assert (step["factor"], [step["base"], step["other"]]) == (2, pytest.approx(costs))


def test_a_difference_within_the_resolution_is_too_close_to_call(tmp_path):
    grades = [GRADES[0], GRADES[0] | {"name": "Dearer", "price": 135.01}]
    record = optimizer.run(written(tmp_path, concrete=grades), budget=150, workers=1).to_dict()
    assert record["ranking"]["too_close"] is record["comparisons"][0]["too_close"] is True
    assert "too close to call" in next(conclusions(ResultRecord.from_dict(record)))


def test_codes_are_compared_by_shear_and_governing_checks(tmp_path):
    spectrum = [[period, 1.2 * ordinate] for period, ordinate in CUSTOM["spectrum"]]
    codes = [CUSTOM, CUSTOM | {"name": "harsh", "spectrum": spectrum}]
    fixed = {
        "columns": [{"name": "C", "bx": 0.6, "by": 0.6}],
        "beams": [{"name": "B", "b": 0.35, "h": 0.6}],
    }
    record = optimizer.check(written(tmp_path, codes=codes, **fixed)).to_dict()
    (found,) = record["comparisons"]
    assert (found["differs"], found["break_even"]) == ("code", None)
    assert found["base_shear"]["x"]["share"] == pytest.approx(0.2)
    assert found["quantities"]["concrete"]["difference"] == 0
    assert found["quantities"]["rebar"]["difference"] > 0
    assert record["scenarios"][1]["governing"] in [c["name"] for c in found["governing"]["other"]]


def test_baselines_cost_what_a_check_of_them_costs(tmp_path):
    own = {
        "columns": [{"name": "Mine", "bx": 0.7, "by": 0.7}],
        "beams": [{"name": "B", "b": 0.4, "h": 0.7}],
    }
    baseline = written(
        tmp_path, "own.toml", concrete=[{"name": "fc28", "fc": 28}], prices=None, **own
    )
    result = optimizer.run(written(tmp_path), budget=SIZE, baseline=baseline, workers=1)
    given, conventional = result.to_dict()["scenarios"][0]["baselines"]
    sizes = conventional["sections"]
    usual = {"columns": [{"name": "C", **sizes["C"]}], "beams": [{"name": "B", **sizes["B"]}]}
    for found, tables in ((given, own), (conventional, usual)):
        (checked,) = optimizer.check(written(tmp_path, "fixed.toml", **tables)).scenarios
        assert found["passes"] is checked.passes is True
        assert found["cost"] == pytest.approx(checked.cost)
        assert found["saving"] == pytest.approx(checked.cost - result.scenarios[0].cost, abs=1e-6)
    assert sizes["B"]["h"] >= 6 / 12


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        ({"building": {"spans_x": [6.0], "spans_y": [5.0], "storey_heights": [3.0]}}, "grid"),
        (
            {"floors": [{"slab": {"type": "solid", "thickness": 0.15}, "dead": 1.0, "live": 2.0}]},
            "loads",
        ),
        ({"concrete": [{"name": "C35", "fc": 35}]}, "no price for 35 MPa"),
        ({}, "one value for every size"),
    ],
)
def test_a_baseline_must_be_a_fixed_design_of_the_same_building(tmp_path, tables, message):
    with pytest.raises(optimizer.InputError, match=f"own.toml.*{message}"):
        optimizer.run(written(tmp_path), baseline=written(tmp_path, "own.toml", **tables))


def test_when_nothing_passes_widening_the_named_range_mends_it(tmp_path):
    def swept_up_to(depth):
        beams = [{"name": "B", "b": 0.35, "h": [round(depth - 0.05, 2), depth]}]
        columns = [{"name": "C", "bx": [0.55, 0.6, 0.65], "by": [0.55, 0.6, 0.65]}]
        return optimizer.sweep(written(tmp_path, beams=beams, columns=columns), workers=1)

    depth = 0.6
    while (result := swept_up_to(depth)).passes:
        depth = round(depth - 0.05, 2)
    (record,) = result.to_dict()["scenarios"]
    assert record["blocking"][0]["ratio"] > 1
    assert record["fronts"]["drift"] == {"cheapest": None, "knee": None, "points": []}
    (wider,) = record["widen"][0]["ranges"]
    assert wider == {
        "variable": "B.h",
        "side": "max",
        "value": depth,
        "tried": round(depth + 0.05, 2),
    }
    assert f"widen B.h above {depth:g} m" in next(range_warnings(result._record))


def test_a_winner_on_the_edge_of_its_range_is_flagged(tmp_path):
    columns = [{"name": "C", "bx": [0.7, 0.75, 0.8], "by": SIDES | {"min": 0.25}}]
    record = optimizer.sweep(written(tmp_path, columns=columns), workers=1).to_dict()
    edges = record["scenarios"][0]["edges"]
    assert {"variable": "C.bx", "side": "min", "value": 0.7} in edges
    assert "C.by" not in [edge["variable"] for edge in edges]
    assert "smallest size allowed for C.bx" in " ".join(
        range_warnings(ResultRecord.from_dict(record))
    )


def test_a_winner_that_fails_verification_gives_way(swept, tmp_path, monkeypatch):
    first = swept[0].scenarios[0].cost
    fail_verification(monkeypatch, winner, lambda evaluation: evaluation.cost[0] == first)
    recorded, real = [], records.scenario_record
    monkeypatch.setattr(records, "scenario_record", lambda *a: recorded.append(a) or real(*a))
    result = optimizer.run(written(tmp_path), budget=SIZE, workers=1)
    assert first < result.scenarios[0].cost == passing(result, "C28")["cost"].min()
    assert result.scenarios[0].front()["cost"].min() > first
    assert set(result.candidates.query("cost == @first")["governing"]) == {"verified_section"}
    assert len(recorded) == 1  # the winner alone: no baseline, and no point of a front


def test_a_picked_point_checks_at_its_cost(swept, tmp_path):
    front = swept[0].to_dict()["scenarios"][1]["fronts"]["drift"]
    (tmp_path / "knee.toml").write_text(pick(swept[1], "C45").study)
    (checked,) = optimizer.check(tmp_path / "knee.toml").scenarios
    assert front["knee"] > 0
    assert (checked.passes, checked.concrete) == (True, "C45")
    assert checked.cost == pytest.approx(front["points"][front["knee"]]["cost"])


def test_a_point_that_fails_verification_is_not_written(swept, monkeypatch):
    fail_verification(monkeypatch, optimizer.api.pick, lambda evaluation: True)
    picked = pick(swept[1], point="1")
    assert (picked.study, picked.failures[0].name) == (None, "verified_section")


def test_repricing_matches_a_fresh_sweep_and_analyses_only_winners(tmp_path, monkeypatch):
    tables = {
        "concrete": [GRADES[0], GRADES[1] | {"scenario": False}],
        "columns": [FREE["columns"][0] | {"concrete": ["C28", "C45"]}],
    }
    optimizer.sweep(written(tmp_path, **tables), workers=1, out=tmp_path / "out")
    prices = {"currency": "USD", "rebar": {"beams": 30.0, "default": 2.0}, "formwork": 14.0}
    tables["concrete"][1]["price"] = 100
    fresh = optimizer.sweep(written(tmp_path, prices=prices, **tables), workers=1)
    (tmp_path / "prices.toml").write_text(
        '[prices]\nrebar = { beams = 30.0, default = 2.0 }\n[[concrete]]\nname = "C45"\nprice = 100'
    )
    analysed, real = set(), Evaluator.evaluate
    monkeypatch.setattr(
        Evaluator, "evaluate", lambda s, r, *a: analysed.update(map(tuple, r)) or real(s, r, *a)
    )
    result, out = reprice(tmp_path / "out", tmp_path / "prices.toml")
    assert len(analysed) == 1
    assert result.scenarios[0].sections == fresh.scenarios[0].sections
    np.testing.assert_allclose(result.candidates["cost"], fresh.candidates["cost"], rtol=1e-12)
    assert "the winner has changed" in " ".join(conclusions(result._record))
    assert stored_result.read(out).to_dict() == result.to_dict()


def test_repricing_reports_no_unverified_design_as_passing(swept, tmp_path, monkeypatch):
    fail_verification(monkeypatch, winner, lambda evaluation: True)
    monkeypatch.setattr(winner, "MOST_VERIFICATIONS", 2)
    (tmp_path / "prices.toml").write_text("[prices]\nrebar = 2.5")
    result, _ = reprice(swept[1], tmp_path / "prices.toml", tmp_path / "again")
    assert not any(scenario.passes for scenario in result.scenarios)
    assert result.scenarios[0].front().empty


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "gives no price"),
        ("[prices", "not valid TOML"),
        ("[price]\nrebar = 2", "Did you mean 'prices'"),
        ("[prices]\nrebar = -2", "prices.rebar"),
        ('[[concrete]]\nname = "C54"\nprice = 1', "no 'C54'"),
        ('[[concrete]]\nname = "C45"\nprice = 1\nfc = 50', "needs a new run"),
    ],
)
def test_bad_prices_are_refused(swept, tmp_path, text, message):
    (tmp_path / "prices.toml").write_text(text)
    with pytest.raises(optimizer.InputError, match=f"prices.toml: .*{message}"):
        reprice(swept[1], tmp_path / "prices.toml", tmp_path / "again")
    assert not (tmp_path / "again").exists()
