"""The 15-storey Quito building as published."""

import pytest

import optimizer

# By grade: the first two periods, the peak drift, and the volumes of columns and of walls.
PUBLISHED = {
    "28": ([1.468, 1.398], 0.0160, 302.59, 1376.64),
    "45": ([1.443, 1.379], 0.0152, 234.62, 1253.38),
}


@pytest.mark.slow
@pytest.mark.parametrize("grade", PUBLISHED)
def test_periods_drift_and_volumes(grade):
    periods, drift, column_volume, wall_volume = PUBLISHED[grade]
    (scenario,) = optimizer.check(f"quito-15-published-{grade}").scenarios
    assert scenario.periods[:2] == pytest.approx(periods, rel=0.10)
    assert scenario.storeys[["drift_x", "drift_y"]].max(axis=None) == pytest.approx(drift, rel=0.15)

    # The source counts boundary columns as wall.
    columns = scenario.schedule("columns")
    volumes = 3.2 * columns["bx"] * columns["by"] * columns["members"]
    bounding = volumes[columns["position"].str.contains("in a wall")].sum()
    taken_off = scenario.takeoff.groupby("element")["concrete"].sum()
    assert taken_off["columns"] - bounding == pytest.approx(column_volume, abs=0.01)
    assert taken_off["walls"] + bounding == pytest.approx(wall_volume, abs=0.01)
