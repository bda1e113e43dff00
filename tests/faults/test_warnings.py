"""What a checker would query reaches the first screen, in both languages."""

import ast
import re
from functools import cache
from pathlib import Path

import pytest

import optimizer
from optimizer.core.messages import restored
from optimizer.report.blocks import Bullets
from optimizer.report.locale import Locale
from optimizer.report.sections import summary
from optimizer.report.terminal import summary as terminal
from optimizer.report.terminal.conclusions import range_warnings
from optimizer.results import notes, warnings
from optimizer.results.schema.result import ResultRecord
from tests import support
from tests.faults import studies
from tests.support import CUSTOM, document, needs_kernels, study

pytestmark = needs_kernels

FLOOR = document()["floors"][0]
NEC = {"id": "nec-15", "zone_factor": 0.4, "soil": "D", "region": "highlands"}
PERU = {"id": "e030-2018", "zone": 4, "soil": "S1"}
JAPAN = {"id": "japan-bsl", "zone_factor": 1.0, "soil": 2}
MEXICO = {"id": "ntc-2017", "a0": 0.1, "c": 0.3, "ta": 0.35, "tb": 1.4, "k": 1.5, "ts": 0.5}
AGIES = {"id": "agies-2020", "scr": 1.5, "s1r": 0.9}


def first_screen(stored, language):
    record = ResultRecord.from_dict(stored)
    say = Locale(record, language)
    blocks = summary.section(record, say).blocks
    said = [i for b in blocks if isinstance(b, Bullets) and b.tone == "warning" for i in b.items]
    assert not say.language.missing
    return said


def warned(of, phrase):
    """The warnings that hold the phrase. Each must be on the first screen of both reports."""
    record = optimizer.check(of).to_dict()
    (scenario,) = record["scenarios"]
    assert set(scenario["warnings"]) <= set(first_screen(record, "en")) & set(scenario["notes"])
    assert not set(scenario["warnings"]) & set(first_screen(record, "es"))
    return [warning for warning in scenario["warnings"] if phrase in warning]


def drift(**tables):
    return support.evaluate(study(**tables)).demand.drifts.max()


@pytest.mark.parametrize(
    ("tables", "setting"),
    [
        ({"analysis": {"rigid_zones": 0.5}}, "rigid_zones = 0.5"),
        ({"analysis": {"cracking": {"beams": 0.5}}}, "cracking.beams = 0.5"),
        ({"analysis": {"accidental_eccentricity": 0.0}}, "accidental_eccentricity = 0"),
        ({"analysis": {"p_delta": False}}, "p_delta = false"),
        ({"analysis": {"flanges": True}}, "flanges = true"),
        ({"concrete": [{"name": "C28", "fc": 28, "modulus": 30000}]}, "concrete.modulus"),
        ({"floors": [FLOOR | {"weight": 700}]}, "floors.weight"),
    ],
)
def test_a_setting_that_decides_the_verdict_is_named_with_the_check_and_ratio(tables, setting):
    strict, relaxed = drift(), drift(**tables)
    limit = float(strict + relaxed) / 2
    (said,) = warned(study(codes=[CUSTOM | {"drift_limit": limit}], **tables), "passes only")
    assert f"sets {setting}." in said
    ratio = re.search(r"drift at a ratio of (\d\.\d+)", said)[1]
    assert float(ratio) == pytest.approx(strict / limit, abs=1e-3)
    assert warned(study(codes=[CUSTOM | {"drift_limit": 0.05}], **tables), "passes only") == []


def test_of_several_settings_only_the_one_that_decides_is_named():
    analysis = {"rigid_zones": 0.5, "p_delta": False}
    limit = float(drift(analysis={"rigid_zones": 0.5})) * 1.001
    of = study(codes=[CUSTOM | {"drift_limit": limit}], analysis=analysis)
    (said,) = warned(of, "passes only")
    assert "sets rigid_zones = 0.5." in said


def test_settings_that_decide_only_together_are_named_together():
    each = [{"rigid_zones": 0.5}, {"cracking": {"beams": 0.45}}]
    limit = float(max(drift(analysis=analysis) for analysis in each)) * 1.001
    of = study(codes=[CUSTOM | {"drift_limit": limit}], analysis=each[0] | each[1])
    (said,) = warned(of, "passes only")
    assert "sets cracking.beams = 0.45, rigid_zones = 0.5." in said


@pytest.mark.slow
def test_a_key_of_the_code_that_decides_is_named():
    """A Kd of 0.55 takes a sixth off the earthquake, so it mends the first site that fails."""
    sized = {
        "columns": [{"name": "C", "bx": 0.65, "by": 0.65}],
        "beams": [{"name": "B", "b": 0.35, "h": 0.5}],
    }
    sites = (AGIES | {"scr": 1.1**n, "s1r": 0.6 * 1.1**n} for n in range(15))
    code = next(
        c for c in sites if support.evaluate(study(codes=[c], **sized)).verdict.violation[0]
    )
    (said,) = warned(study(codes=[code | {"kd": 0.55}], **sized), "passes only")
    assert "sets kd = 0.55." in said


def test_the_terminal_warns_before_its_table(capsys):
    terminal.show(optimizer.check(study(floors=[FLOOR | {"live": 12.0}]))._record, None)
    printed = capsys.readouterr().out
    assert printed.count("probably storage") == 1
    assert printed.index("probably storage") < printed.index("Governing check")


def test_a_warehouse_is_told_to_set_storage():
    (said,) = warned(studies.study("girder-under-secondary-beams"), "storage")
    assert "12 kPa" in said
    assert "set storage = true" in said


@pytest.mark.parametrize(
    "code", [CUSTOM, PERU, JAPAN, MEXICO, AGIES, {"id": "peru-1977"}], ids=lambda code: code["id"]
)
def test_a_heavy_panel_is_probably_storage_in_every_code(code):
    floors = [FLOOR | {"panels": [{"where": ["A1"], "live": 7.5}]}]
    (said,) = warned(study(codes=[code], floors=floors), "probably storage")
    assert "7.5 kPa" in said


@pytest.mark.parametrize(
    ("code", "live"),
    [(NEC | {"storage": True}, 12.0), (PERU | {"storage": True}, 12.0), (NEC, 5.0)],
)
def test_stated_storage_and_crowds_raise_no_warning(code, live):
    assert warned(study(codes=[code], floors=[FLOOR | {"live": live}]), "storage") == []


def test_strong_torsion_on_route_1():
    def walled(*where):
        walls = [{"name": "W", "where": list(where), "thickness": 0.3}]
        building = document()["building"] | {"storey_heights": [3.0]}
        return study(codes=[JAPAN | {"route": "1"}], walls=walls, building=building)

    (said,) = warned(walled("A1-C1", "B1-B3"), "Strong torsion")
    assert "in X" in said
    assert warned(walled("A1-C1", "A3-C3", "B1-B3"), "Strong torsion") == []


@pytest.mark.parametrize(("weight", "phrase"), [(1500, "times its"), (60, "only"), (175, None)])
def test_a_given_weight_far_from_the_computed_one(weight, phrase):
    """Slab 53.8, added load 40, beams 51.8, half of the columns 23: 169 kN."""
    of = study(
        building={"spans_x": [4.0], "spans_y": [4.0], "storey_heights": [3.0]},
        floors=[
            {
                "slab": {"type": "solid", "thickness": 0.14},
                "dead": 2.5,
                "live": 2.0,
                "weight": weight,
            }
        ],
        columns=[{"name": "C", "bx": 0.4, "by": 0.4}],
        beams=[{"name": "B", "b": 0.3, "h": 0.45}],
        codes=[NEC],
    )
    found = warned(of, "gives a floor a weight")
    assert [phrase in said for said in found] == [True] * bool(phrase)
    if weight > 1000:
        assert f"{weight / 169:.1f} times" in found[0]


def test_low_overstrength_is_named(monkeypatch):
    (scenario,) = optimizer.check(study()).to_dict()["scenarios"]
    lesser = min(scenario[axis]["pushover"]["overstrength"] for axis in "xy")
    assert warned(study(), "Low overstrength") == []
    monkeypatch.setattr(warnings, "LOW_OVERSTRENGTH", lesser + 1e-6)
    (said,) = warned(study(), "Low overstrength")
    assert f"{lesser:.2f} times" in said


def test_a_serious_note_is_a_warning_too():
    assert warned(study(analysis={"p_delta": False}), "turns off P-delta")
    assert warned(study(codes=[PERU | {"vertical": False}]), "vertical earthquake")
    assert warned(study(codes=[{"id": "peru-1977"}]), "superseded")


@cache
def messages_in_the_source():
    package = Path(optimizer.__file__).parent
    trees = (ast.parse(path.read_text(encoding="utf-8")) for path in package.rglob("*.py"))
    return [
        restored(node.args[1].value, node.args[0].value, {})
        for tree in trees
        for node in ast.walk(tree)
        if isinstance(node, ast.Call)
        and getattr(node.func, "id", "") == "Message"
        and all(isinstance(argument, ast.Constant) for argument in node.args)
    ]


@pytest.mark.parametrize(
    "phrase",
    [
        "The study turns off P-delta",
        "of accidental eccentricity, where the code asks for",
        "The study leaves out the vertical earthquake",
        "The study states that flat slabs and their columns resist the earthquake",
        "Foundations overlap",
        "though NEC-15 asks for it",
        "where NEC-15 asks for SRSS",
        "is superseded",
        "for study and not for design",
        "asks for a measured site period",
        "The calculated deflection of",
    ],
)
def test_each_serious_note_has_the_id_of_a_warning(phrase):
    found = [message for message in messages_in_the_source() if phrase in message]
    assert found
    assert set(notes.warnings_among(found, passes=True)) == set(found)


@pytest.mark.slow
@pytest.mark.parametrize("across", ["x", "y"])
def test_a_corridor_is_told_to_give_its_short_bays_their_own_beams(across):
    along = "xy".replace(across, "")
    tables = {
        "building": {
            f"spans_{along}": [4.0] * 2,
            f"spans_{across}": [7.0, 2.0],
            "storey_heights": [3.3] * 2,
        },
        "floors": [FLOOR | {"slab": {"type": "ribbed", "span": along, "thickness": 0.3}}],
        "columns": [{"name": "C", "bx": [0.5, 0.55], "by": [0.5, 0.55]}],
        "codes": [NEC | {"importance": 1.3}],
    }
    beams = [{"name": "B", "b": 0.3, "h": {"min": 0.4, "max": 0.7, "step": 0.05}}]
    record = optimizer.sweep(study(beams=beams, **tables), workers=1).to_dict()
    (found,) = record["scenarios"][0]["conflicts"]
    bays = ["A2-A3", "B2-B3", "C2-C3"] if across == "y" else ["B1-C1", "B2-C2", "B3-C3"]
    assert (found["variable"], found["apart"]["name"]) == ("B.h", "beam_span")
    assert found["short_bays"] == bays
    for said in (range_warnings(ResultRecord.from_dict(record)), first_screen(record, "en")):
        assert f"Give the short bays their own beam group: {', '.join(bays)}." in " ".join(said)
    assert "vanos cortos" in " ".join(first_screen(record, "es"))

    beams.append({"name": "Short", "where": bays, "b": 0.3, "h": 0.4})
    assert optimizer.sweep(study(beams=beams, **tables), workers=1).passes


def test_a_range_that_is_only_too_narrow_is_no_conflict():
    columns = [{"name": "C", "bx": [0.25, 0.3], "by": [0.25, 0.3]}]
    (scenario,) = optimizer.sweep(study(columns=columns), workers=1).to_dict()["scenarios"]
    assert scenario["widen"]
    assert scenario["conflicts"] == []
