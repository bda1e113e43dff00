"""A design that fails its verification is never reported as passing."""

import pytest

import optimizer
from optimizer.backends.reference.backend import ReferenceBackend
from optimizer.design.columns import tables as column_tables
from tests import support

# Bending governs these columns, so tables that overstate their strength leave out bars that they need.
BENT = {
    "building": {"spans_x": [6], "spans_y": [5], "storey_heights": [5]},
    "beams": [{"name": "B", "b": 0.55, "h": 0.7}],
    "codes": [support.CUSTOM | {"spectrum": [[0.0, 1.5]], "drift_factor": 0.5}],
}


def failing(scenario):
    return {check["name"] for check in scenario["checks"] if check["ratio"] > 1}


def checked(**tables):
    return optimizer.check(support.study(**tables)).to_dict()["scenarios"][0]


def test_the_fibre_section_catches_tables_that_are_wrong(monkeypatch):
    tables = BENT | {"columns": [{"name": "C", "bx": 0.7, "by": 0.7}]}
    assert checked(**tables)["passes"]
    monkeypatch.setattr(column_tables, "MARGIN", 3.0)
    scenario = checked(**tables)
    assert not scenario["passes"]
    assert failing(scenario) == {"verified_section"}


def test_the_next_cheapest_design_takes_the_place_of_one_that_fails(monkeypatch):
    monkeypatch.setattr(column_tables, "MARGIN", 3.0)
    study = support.study(**BENT, columns=[{"name": "C", "bx": [0.7, 1.2], "by": [0.7, 1.2]}])
    result = optimizer.sweep(study, workers=1)
    (scenario,) = result.to_dict()["scenarios"]
    assert scenario["passes"]
    cheaper = result.candidates[result.candidates["cost"] < scenario["cost"]]
    assert "verified_section" in set(cheaper["governing"])
    assert not cheaper["passes"].any()


@pytest.fixture(scope="module")
def sound():
    """Checked while the solvers still agree."""
    return checked()


@pytest.mark.slow
@support.needs_kernels
@pytest.mark.parametrize("command", ["check", "run"])
def test_solvers_that_disagree_fail_the_design(command, sound, monkeypatch):
    assert sound["passes"]
    member_forces = ReferenceBackend.member_forces

    def slightly_off(self, seismic_cases):
        forces = member_forces(self, seismic_cases)
        return forces._replace(
            beams=forces.beams._replace(face_negative=forces.beams.face_negative * 1.001)
        )

    monkeypatch.setattr(ReferenceBackend, "member_forces", slightly_off)
    if command == "check":
        result = optimizer.check(support.study())
    else:
        study = support.study(columns=[{"name": "C", "bx": [0.55, 0.6], "by": 0.55}])
        result = optimizer.run(study, budget=10, workers=1)
    (scenario,) = result.to_dict()["scenarios"]
    assert not scenario["passes"]
    assert failing(scenario) == {"verified_analysis"}
    assert not result.candidates["passes"].any()
