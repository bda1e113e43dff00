"""How far wide columns are from shell models. docs/validation.md explains each difference."""

import pytest

pytest.importorskip("openseespy.opensees", reason="OpenSeesPy is not installed")


@pytest.mark.slow
@pytest.mark.parametrize("case", ["Planar wall, sway", "Closed core, sway"])
def test_walls_sway_as_shells_do(case):
    from benchmarks import shells

    ours, theirs = shells.wide_columns(*shells.CASES[case]), shells.shells(*shells.CASES[case])
    assert ours == pytest.approx(theirs, rel=0.05)
