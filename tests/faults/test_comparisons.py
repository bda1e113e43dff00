"""Savings and comparisons count all that each side pays for, and set like beside like."""

import copy
import json
import math

import numpy as np
import pytest

import optimizer
from optimizer.api import winner
from optimizer.api.reprice import reprice
from optimizer.core.checks import Check, Clause, Place
from optimizer.report import page
from optimizer.report.locale import Locale
from optimizer.report.terminal import summary as terminal
from optimizer.report.terminal.conclusions import conclusions
from optimizer.results.findings.conventional import conventional
from optimizer.results.findings.presizing import presized
from optimizer.results.schema.result import ResultRecord
from optimizer.results.sections import choices
from tests import support
from tests.running import FREE, GRADES, SIZE, written
from tests.support import CUSTOM, document, needs_kernels, study

pytestmark = needs_kernels

FLOOR = document()["floors"][0]
FOOTINGS = [{"bearing": 300, "excavation": 40}]
PILES = [{"piles": {"diameter": 0.4, "length": 10, "capacity": 600, "uplift": 200, "price": 50}}]
OWN = {
    "columns": [{"name": "C", "bx": 0.65, "by": 0.65}],
    "beams": [{"name": "B", "b": 0.35, "h": 0.7}],
}
PERU = {"id": "e030-2018", "zone": 2, "soil": "S1"}
JAPAN = {"id": "japan-bsl", "zone_factor": 0.7, "soil": 1}


def checked_cost(baseline, **tables):
    sizes = baseline["sections"]
    fixed = {"columns": [{"name": "C", **sizes["C"]}], "beams": [{"name": "B", **sizes["B"]}]}
    return optimizer.check(study(**fixed | tables)).scenarios[0].cost


@pytest.fixture(scope="module")
def dug(tmp_path_factory):
    folder = tmp_path_factory.mktemp("dug")
    of = written(folder, foundations=FOOTINGS, concrete=GRADES)
    baseline = written(folder, "own.toml", **OWN)
    return optimizer.run(of, budget=SIZE, baseline=baseline, workers=1, out=folder / "out"), folder


@pytest.mark.slow
def test_baselines_pay_for_foundations_and_digging_as_the_winner_does(dug):
    baselines = dug[0].to_dict()["scenarios"][0]["baselines"]
    assert [each["kind"] for each in baselines] == ["given", "conventional"]
    for baseline in baselines:
        assert sum(line["groundwork"] for line in baseline["takeoff"]) > 0
        assert baseline["cost"] == pytest.approx(checked_cost(baseline, foundations=FOOTINGS))
        parts = sum(line["cost"]["difference"] for line in baseline["by_element"])
        assert parts == pytest.approx(-baseline["saving"], abs=1e-6)


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        (PILES, [{"piles": PILES[0]["piles"] | {"price": 0}}]),
        (FOOTINGS, [{"bearing": 300, "excavation": 5}]),
        ([FOOTINGS[0] | {"concrete": "C45"}], None),
        (None, FOOTINGS),
    ],
)
def test_a_given_baseline_takes_the_studys_groundwork(ours, theirs):
    tables = {"foundations": ours, "concrete": [GRADES[0], GRADES[1] | {"scenario": False}]}
    baseline = study(foundations=theirs, **OWN)
    result = optimizer.run(study(**OWN | tables), baseline=baseline, workers=1)
    (given,) = result.to_dict()["scenarios"][0]["baselines"]
    assert given["cost"] == pytest.approx(result.scenarios[0].cost)


def test_a_baseline_without_the_overhangs_is_another_building():
    floors = [FLOOR | {"overhangs": [{"where": ["A1-B1"], "length": 1.2}]}]
    with pytest.raises(optimizer.InputError, match="overhangs"):
        optimizer.run(study(floors=floors), baseline=study(), workers=1)


@pytest.mark.slow
def test_repricing_at_the_same_prices_changes_nothing(dug, tmp_path):
    (tmp_path / "same.toml").write_text("[prices]\nrebar = 1.8")
    again, _ = reprice(dug[1] / "out", tmp_path / "same.toml", tmp_path / "again")
    np.testing.assert_array_equal(again.candidates["cost"], dug[0].candidates["cost"])
    before, after = dug[0].to_dict(), again.to_dict()
    assert after["comparisons"] == before["comparisons"]
    for old, new in zip(before["scenarios"], after["scenarios"], strict=True):
        assert {key: new[key] for key in old} == old


@pytest.mark.slow
def test_repricing_keeps_the_groundwork(dug, tmp_path):
    (tmp_path / "dear.toml").write_text("[prices]\nrebar = 3.0")
    again, _ = reprice(dug[1] / "out", tmp_path / "dear.toml", tmp_path / "again")
    table = dug[0].candidates
    np.testing.assert_allclose(again.candidates["cost"], table["cost"] + 1.2 * table["rebar_mass"])
    prices = document()["prices"] | {"rebar": 3.0}
    for baseline in again.to_dict()["scenarios"][0]["baselines"]:
        expected = checked_cost(baseline, foundations=FOOTINGS, prices=prices)
        assert baseline["cost"] == pytest.approx(expected)


@pytest.mark.slow
def test_a_baseline_stored_without_its_groundwork_is_not_priced_again(dug, tmp_path):
    dug[0].save(tmp_path / "old")
    record = json.loads((tmp_path / "old" / "result.json").read_text(encoding="utf-8"))
    for line in record["scenarios"][0]["baselines"][0]["takeoff"]:
        del line["groundwork"]
    (tmp_path / "old" / "result.json").write_text(json.dumps(record), encoding="utf-8")
    (tmp_path / "same.toml").write_text("[prices]\nrebar = 1.8")
    again, _ = reprice(tmp_path / "old", tmp_path / "same.toml", tmp_path / "again")
    assert [b["kind"] for b in again.to_dict()["scenarios"][0]["baselines"]] == ["conventional"]


@pytest.mark.slow
def test_a_break_even_is_a_price_of_concrete_alone(dug, tmp_path):
    even = dug[0].to_dict()["comparisons"][0]["break_even"]
    assert even["current_price"] == pytest.approx(160)
    grades = [GRADES[0], GRADES[1] | {"price": even["price"]}]
    fresh = optimizer.sweep(study(**FREE, foundations=FOOTINGS, concrete=grades), workers=1)
    assert fresh.scenarios[0].cost == pytest.approx(fresh.scenarios[1].cost, rel=1e-9)


@pytest.mark.parametrize(
    ("slab", "expected"),
    [
        ({}, [0.25]),  # both ways: 9 m / 36
        ({"span": "y"}, [0.32]),  # one way: 8 m / 25
        (
            {"secondary_y": 2, "secondary_b": 0.25, "secondary_h": [0.4, 0.5, 0.6]},
            [0.12, 0.25, 0.5],
        ),
    ],
)
def test_a_slab_is_presized_by_the_span_between_its_secondary_beams(slab, expected):
    slab = {"type": "solid", "thickness": {"min": 0.1, "max": 0.4, "step": 0.01}} | slab
    building = document()["building"] | {"spans_x": [9.0, 9.0], "spans_y": [8.0, 8.0]}
    scenario = support.evaluator(study(building=building, floors=[FLOOR | {"slab": slab}])).scenario
    assert list(choices(scenario, presized(scenario))[-1].values()) == pytest.approx(expected)


def stepped(spans_x, spans_y):
    sides, depths = ({"min": 0.35, "max": 0.9, "step": 0.05} for _ in range(2))
    parts = {"low": "1-7", "top": "8-12"}
    return study(
        building={"spans_x": spans_x, "spans_y": spans_y, "storey_heights": [3.0] * 12},
        columns=[
            {"name": f"C-{n}", "storeys": s, "bx": sides, "by": sides} for n, s in parts.items()
        ],
        beams=[
            {"name": f"B-{n}", "storeys": s, "b": [0.25, 0.3, 0.35], "h": depths}
            for n, s in parts.items()
        ],
    )


@pytest.mark.slow
def test_the_conventional_design_steps_down_and_costs_no_more_than_a_plain_one():
    evaluator = support.evaluator(stepped([6.0] * 3, [5.0] * 2))
    row, evaluation = conventional(evaluator)
    deep, shallow = choices(evaluator.scenario, row)[2:4]
    assert evaluation.verdict.violation[0] == 0
    assert shallow["h"] < deep["h"]
    # Every design of one square column and one beam throughout.
    plain = np.array([[c] * 4 + [b, h] * 2 for c in range(12) for b in range(3) for h in range(12)])
    size = evaluator.backend.batch_size
    parts = [evaluator.evaluate(plain[n : n + size]) for n in range(0, len(plain), size)]
    assert evaluation.cost[0] <= min(
        p.cost[p.verdict.violation == 0].min(initial=np.inf) for p in parts
    )
    turned = conventional(support.evaluator(stepped([5.0] * 2, [6.0] * 3)))[1]
    assert turned.cost[0] == pytest.approx(evaluation.cost[0])


def test_a_conventional_design_that_cannot_pass_is_not_the_largest():
    columns = [{"name": "C", "bx": 0.25, "by": 0.25}]
    evaluator = support.evaluator(study(columns=columns, beams=FREE["beams"]))
    row, evaluation = conventional(evaluator)
    assert evaluation.verdict.violation[0] > 0
    assert choices(evaluator.scenario, row)[1] != {"b": 0.35, "h": 0.7}


@pytest.mark.slow
def test_verification_strides_past_a_run_of_failures(monkeypatch):
    table = optimizer.sweep(study(**FREE), workers=1).candidates
    least, real = sorted(table[table["passes"]]["cost"])[40], winner.verified

    def verified(evaluator, row):
        evaluation = real(evaluator, row)
        if evaluation.cost[0] < least:
            evaluation.checks.append(
                Check("verified_section", Clause(""), [Place("", "")], 2.0, 1.0)
            )
        return evaluation

    monkeypatch.setattr(winner, "verified", verified)
    result = optimizer.sweep(study(**FREE), workers=1)
    assert least <= result.scenarios[0].cost == result.candidates.query("passes")["cost"].min()


@pytest.fixture(scope="module")
def two_codes():
    floors = [FLOOR | {"slab": {"type": "solid", "thickness": 0.2}, "live": 2.5, "use": "offices"}]
    record = optimizer.check(study(codes=[PERU, JAPAN], floors=floors, **OWN)).to_dict()
    assert len(record["comparisons"]) == 1
    return record


@pytest.mark.slow
def test_a_comparison_of_codes_says_what_else_differs(two_codes):
    assert two_codes["comparisons"][0]["also_differs"] == ["steel", "bars", "live_loads"]
    said = " ".join(conclusions(ResultRecord.from_dict(two_codes)))
    assert "345 / 295\u00a0MPa (japan-bsl)" in said
    assert "19.1, 22.2" in said
    assert "2.9 / 1.8" in said.replace("2.5–", "").replace("1.81–", "").replace("1.8–", "")
    same = study(codes=[PERU, JAPAN], reinforcement={"catalogue": "peru"}, **OWN)
    assert "differs too" not in " ".join(conclusions(optimizer.check(same)._record))


def test_the_live_loads_shown_are_those_used(two_codes):
    peru, japan = two_codes["scenarios"]
    used = [
        [s["live_loads"][0][key] for key in ("slab", "frame", "seismic")] for s in (peru, japan)
    ]
    assert used == [[2.5, 2.5, 0.625], [2.9, 1.8, 0.8]]  # E.030's quarter; Order art. 85
    assert [s["figures"]["storeys"][0]["live"] for s in (peru, japan)] == [2.5, 1.8]
    total = sum(line["frame"] * 120 * len(line["storeys"]) for line in japan["live_loads"])
    assert sum(each["live"] for each in japan["reactions"].values()) == pytest.approx(total)


def test_codes_are_compared_by_strength_at_collapse_and_drift_under_one_earthquake(
    two_codes, capsys
):
    (pair,), (peru, japan) = two_codes["comparisons"], two_codes["scenarios"]
    assert pair["collapse_strength"]["x"]["other"] == pytest.approx(
        max(japan["x"]["pushover"]["shears"]) / japan["weight"]
    )
    assert peru["common_drift"] == japan["common_drift"]  # they have the same sizes
    record = ResultRecord.from_dict(two_codes)
    terminal.show(record, None)
    printed = " ".join(capsys.readouterr().out.split())
    assert "Under japan-bsl, base shears are for allowable stresses" in printed
    assert "base shear +" not in printed
    say = Locale(record, "es")
    assert "esfuerzos admisibles" in page.written(record, None, say)
    assert not say.language.missing


def test_the_common_drift_of_one_storey_is_its_spectral_displacement():
    tables = {
        "building": {"spans_x": [6.0], "spans_y": [6.0], "storey_heights": [3.5]},
        "analysis": {"accidental_eccentricity": 0.0},
        "codes": [CUSTOM, PERU],
    }
    custom, peru = optimizer.check(study(**tables)).to_dict()["scenarios"]
    moved = 9.80665 * (custom["periods"][0] / (2 * math.pi)) ** 2  # at 1 g
    assert peru["common_drift"] == pytest.approx(moved / 3.5)


def test_a_result_of_an_earlier_release_opens_with_a_warning(two_codes):
    old = copy.deepcopy(two_codes)
    for scenario in old["scenarios"]:
        del scenario["warnings"], scenario["live_loads"], scenario["common_drift"]
        del scenario["figures"]["model"]["bars"], scenario["figures"]["model"]["hoops"]
    for key in ("collapse_strength", "common_drift", "also_differs"):
        del old["comparisons"][0][key]
    old = ResultRecord.from_dict(old)
    assert "An earlier release" in page.render(old, None, "en")
    assert "An earlier release" not in page.render(ResultRecord.from_dict(two_codes), None, "en")
    assert "allowable stresses" in " ".join(conclusions(old))
