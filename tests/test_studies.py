"""Every bundled study runs to a verified answer."""

import pytest

import optimizer
from optimizer.core import bundled_files
from optimizer.study.reader import validate
from tests import support

pytestmark = support.needs_kernels

NAMES = list(bundled_files.named_files("studies"))
VARIANTS = [name for name in NAMES if name.endswith("own-bars")]
FIXED = [name for name in NAMES if "published" in name or "1983" in name]


def verified(scenario):
    ratios = scenario.checks.groupby("name")["ratio"].max()
    return ratios["verified_analysis"] <= 1 and "verified_section" in ratios


@pytest.mark.slow
@pytest.mark.parametrize("name", sorted(set(NAMES) - set(FIXED) - set(VARIANTS)))
def test_a_short_search_finds_a_passing_design(name, tmp_path):
    document = optimizer.load(name)._document
    if len(document["codes"]) > 1:  # one grade under each code is enough
        document |= {"concrete": document["concrete"][-1:]}
    result = optimizer.run(validate(document, name), budget=300, front=[], workers=1, out=tmp_path)
    assert result.passes
    assert all(map(verified, result.scenarios))
    (again,) = optimizer.check(tmp_path / result.to_dict()["scenarios"][0]["best"]).scenarios
    assert again.passes
    assert again.cost == pytest.approx(result.scenarios[0].cost, rel=1e-12)


@pytest.mark.parametrize("name", VARIANTS)
def test_a_variant_differs_in_its_bars_alone(name):
    variant, study = (optimizer.load(n)._document for n in (name, name.removesuffix("-own-bars")))
    assert {key for key in study | variant if study.get(key) != variant.get(key)} == {
        "name",
        "reinforcement",
    }


@pytest.mark.slow
@pytest.mark.parametrize("name", FIXED)
def test_both_solvers_agree_on_a_published_design(name):
    assert all(map(verified, optimizer.check(name).scenarios))


@pytest.mark.slow
def test_the_school_fails_the_drift_that_its_source_missed():
    (school,) = optimizer.check("school-3-published").scenarios
    worst = school.checks.query("name == 'drift'").iloc[0]
    assert (school.passes, worst["where"]) == (False, "storey 1, Y")
    assert worst["ratio"] > 2


def test_the_school_drifts_as_published_under_the_published_load():
    """The source's own model took 60.53 tonf, and its first floor moved 1.13 cm."""
    document = optimizer.load("school-3-published")._document
    analysis = {"accidental_eccentricity": 0.0, "p_delta": False}
    earthquake = support.evaluate(
        validate(document | {"analysis": analysis}, "school")
    ).demand.earthquakes[0]
    moved = 305 * earthquake.drifts.centre[0, 0] * 60.53 * 9.80665 / earthquake.base_shear[0]
    assert moved == pytest.approx(1.13, rel=0.25)
