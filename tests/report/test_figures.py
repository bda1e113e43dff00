import pytest

import optimizer
from tests.support import study


def scenario_of(result):
    return result.to_dict()["scenarios"][0]


def placed(scenario):
    return {
        (m["group"], m["storey"], at): m
        for m in scenario["figures"]["members"]
        for at in m["at"].split()
    }


def test_every_member_of_the_grid_is_there_once(designs):
    scenario = scenario_of(designs["plain"])
    counts = {"C": 9 * 3, "B": 12 * 3, "floors[1]": 4 * 3}
    members = scenario["figures"]["members"]
    for group, count in counts.items():
        assert sum(len(m["at"].split()) for m in members if m["group"] == group) == count
    assert len(placed(scenario)) == sum(counts.values())
    assert scenario["figures"]["grid"]["x"] == {"A": -6, "B": 0, "C": 6}
    assert [storey["top"] for storey in scenario["figures"]["storeys"]] == [3.5, 6.5, 9.5]


@pytest.mark.parametrize("name", ["plain", "failing", "walls", "floors"])
def test_a_groups_utilization_is_its_worst_check_that_counts(designs, name):
    scenario = scenario_of(designs[name])
    for group in {member["group"] for member in scenario["figures"]["members"]}:
        counted = [
            check["ratio"]
            for check in scenario["checks"]
            if check["group"] == group and (check["ratio"] > 1 or not check["detailing"])
        ]
        drawn = [m["ratio"] for m in scenario["figures"]["members"] if m["group"] == group]
        assert max(drawn) == pytest.approx(max(counted, default=0), abs=1e-3)


def test_members_of_one_group_and_storey_are_told_apart():
    building = {"spans_x": [3.0, 9.0], "spans_y": [5.0, 5.0], "storey_heights": [3.0] * 3}
    members = placed(scenario_of(optimizer.check(study(building=building))))
    assert members["B", "2", "B2-C2"]["ratio"] != members["B", "2", "A2-B2"]["ratio"]
    assert members["C", "1", "B2"]["ratio"] != members["C", "1", "A1"]["ratio"]


def test_a_rule_of_a_whole_group_marks_the_storey_that_breaks_it():
    columns = [
        {"name": "low", "bx": 0.55, "by": 0.55},
        {"name": "top", "storeys": "2-3", "bx": 0.65, "by": 0.55},
    ]
    members = placed(scenario_of(optimizer.check(study(columns=columns))))
    assert members["top", "2", "A1"]["check"] == "column_order"
    assert members["top", "2", "A1"]["ratio"] == pytest.approx(0.65 / 0.55, abs=1e-3)
    assert members["top", "3", "A1"]["ratio"] <= 1


def test_a_flat_slabs_effective_beams_are_not_drawn(designs):
    scenario = scenario_of(designs["floors"])
    assert ("B", "2", "A2-B2") in placed(scenario)
    assert not [key for key in placed(scenario) if key[1:] == ("3", "A2-B2")]
    assert scenario["figures"]["groups"]["floors[2]"]["sizes"] == {"thickness": 0.22}
    assert scenario["figures"]["storeys"][0]["overhangs"] == {"A1-B1": -1.2}
