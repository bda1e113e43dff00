"""The eight-storey frame in Quito, against what its source got from ETABS."""

import pytest

import optimizer


@pytest.mark.slow
@pytest.mark.parametrize(
    ("grade", "periods", "drifts", "column_volume"),
    [
        (28, (1.277, 1.249), (0.0200, 0.0200), 782.08),
        (45, (1.261, 1.233), (0.0192, 0.0199), 633.60),
    ],
)
def test_the_published_sections(grade, periods, drifts, column_volume):
    (scenario,) = optimizer.check(f"quito-8-published-{grade}").to_dict()["scenarios"]
    assert scenario["periods"][:2] == pytest.approx(periods, rel=0.10)
    assert scenario["x"]["mass_ratios"][0] > 0.5 < scenario["y"]["mass_ratios"][1]
    assert [max(scenario[axis]["drifts"]) for axis in "xy"] == pytest.approx(drifts, rel=0.15)
    columns = [line for line in scenario["takeoff"] if line["element"] == "columns"]
    assert sum(line["concrete"] for line in columns) == pytest.approx(column_volume, abs=0.01)
