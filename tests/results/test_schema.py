"""result.json, its models and its published schema agree."""

import json
import pickle
import zipfile
from pathlib import Path

import jsonschema
import numpy as np
import pytest

import optimizer
from optimizer.api.reprice import reprice
from optimizer.core.records import Record
from optimizer.design.schedules import SlabLine
from optimizer.report import page
from optimizer.results.schema.json_schema import json_schema
from optimizer.results.schema.quantities import Quantities
from optimizer.results.schema.response import DirectionRecord
from optimizer.results.schema.result import ResultRecord
from tests import floors
from tests.support import CUSTOM, needs_kernels, study

ROOT = Path(__file__).parents[2]
PUBLISHED = json.loads((ROOT / "docs" / "result.schema.json").read_text(encoding="utf-8"))
VALIDATOR = jsonschema.Draft202012Validator(PUBLISHED)
FAULTS = ROOT / "tests" / "faults" / "design"
FREE = [{"name": "C", "bx": [0.55, 0.6], "by": [0.55, 0.6]}]
ONE_BAY = {"spans_x": [6.0], "spans_y": [5.0], "storey_heights": [3.5]}
GRADES = [{"name": "28", "fc": 28, "price": 135}, {"name": "35", "fc": 35, "price": 150}]


@pytest.fixture
def released():
    with zipfile.ZipFile(ROOT / "tests" / "released" / "format-1.zip") as archive:
        (name,) = (name for name in archive.namelist() if name.endswith("result.json"))
        return json.loads(archive.read(name))


def undeclared(value):
    """Keys that no model declares, apart from a code's own facts."""
    if isinstance(value, Record):
        if not isinstance(value, DirectionRecord):
            yield from value.model_extra
        value = value.stored_fields()
    if isinstance(value, dict | list):
        for item in value.values() if isinstance(value, dict) else value:
            yield from undeclared(item)


def assert_valid_and_unchanged(stored):
    VALIDATOR.validate(stored)
    record = ResultRecord.from_dict(json.loads(json.dumps(stored, allow_nan=False)))
    assert not list(undeclared(record))
    again = pickle.loads(pickle.dumps(record)).to_dict()
    # As text, so that 1 and 1.0 differ, and so do two orders of a schedule's columns.
    assert json.dumps(again, sort_keys=True) == json.dumps(stored, sort_keys=True)
    for ours, theirs in zip(again["scenarios"], stored["scenarios"], strict=True):
        assert json.dumps(ours["schedule"]) == json.dumps(theirs["schedule"])


def test_the_published_schema_is_current():
    VALIDATOR.check_schema(PUBLISHED)
    assert json_schema() == PUBLISHED, (
        "python -m optimizer.results.schema.json_schema > docs/result.schema.json"
    )


def test_a_released_result(released):
    assert_valid_and_unchanged(released)


@needs_kernels
@pytest.mark.parametrize(
    "given",
    [
        study(prices=None),
        study(columns=[{"name": "C", "bx": 0.15, "by": 0.15}]),
        floors.flat(floors.WAFFLE | {"thickness": 0.35}),
        study(codes=[{"id": "japan-bsl", "zone_factor": 1.0, "soil": 2}]),
        FAULTS / "pile-pull-factored.toml",
        FAULTS / "girder-under-secondary-beams.toml",
        FAULTS / "overhang-vertical-quake.toml",
    ],
    ids=["unpriced", "unstable", "flat", "japan", "piles", "secondary", "overhang"],
)
def test_a_check(given):
    assert_valid_and_unchanged(optimizer.check(given).to_dict())


@pytest.mark.slow
@needs_kernels
def test_a_run_and_its_repricing(tmp_path, monkeypatch):
    monkeypatch.setattr(page, "render", lambda *_: "")  # the report is slow, and not under test
    given = study(building=ONE_BAY, columns=FREE, concrete=GRADES)
    own = study(building=ONE_BAY)
    stored = optimizer.run(given, baseline=own, workers=1, out=tmp_path / "run").to_dict()
    assert stored["comparisons"]
    assert_valid_and_unchanged(stored)
    (tmp_path / "dearer.toml").write_text("[prices]\nrebar = 2.4")
    assert_valid_and_unchanged(reprice(tmp_path / "run", tmp_path / "dearer.toml")[0].to_dict())


@needs_kernels
def test_a_sweep_in_which_nothing_passes():
    given = study(building=ONE_BAY, columns=FREE, codes=[CUSTOM | {"drift_limit": 0.0005}])
    stored = optimizer.sweep(given, workers=1).to_dict()
    assert stored["scenarios"][0]["widen"]
    assert_valid_and_unchanged(stored)


def test_the_schema_refuses_a_wrong_type(released):
    released["scenarios"][0]["checks"][0]["ratio"] = "high"
    with pytest.raises(jsonschema.ValidationError):
        VALIDATOR.validate(released)


def test_keys_of_a_later_release_survive(released):
    scenario = released["scenarios"][0]
    released["wind"] = scenario["checks"][0]["wind"] = {"speed": [30, None]}
    scenario["x"]["ranks"] = ["1", 1, 1.0, True, None]
    line = {"group": "S", "storey": "1", "position": "core", "members": 1, "steps": 18}
    scenario["schedule"]["stairs"] = [line]
    again = ResultRecord.from_dict(released).to_dict()
    assert json.dumps(again, sort_keys=True) == json.dumps(released, sort_keys=True)


def test_numpy_values_become_plain_and_unknown_numbers_null():
    record = Quantities(concrete=np.float64(2), rebar=np.nan, formwork=np.inf, tendons=np.int64(0))
    assert json.dumps(record.to_dict()) == (
        '{"concrete": 2.0, "rebar": null, "formwork": null, "tendons": 0}'
    )


def test_a_schedule_line_keeps_the_order_of_its_fields():
    head = {"group": "F", "storey": "1", "position": "edge", "members": 2}
    line = SlabLine(**head, top_bar=0.01, thickness=0.2, bottom_bar=0.012)
    assert list(line.to_dict()) == [*head, "top_bar", "thickness", "bottom_bar"]
    assert list(line.updated(top_bar=0.012).stored_fields()) == list(line.to_dict())
