"""The spectrum that a report draws is the one that the design was given."""

import numpy as np
import pytest

import optimizer
from optimizer.codes import registry
from tests import support

KEYS = {
    "custom": support.CUSTOM,
    "nec-15": {"zone_factor": 0.4, "soil": "C", "region": "highlands", "importance": 1.3},
    "e030-2026": {"zone": 4, "vs30": 400},
    "e030-2018": {"zone": 3, "soil": "S2", "category": "B"},
    "peru-1977": {"method": "modal"},
    "japan-bsl": {"zone_factor": 0.9, "soil": 2},
    "japan-1981": {},
    "agies-2020": {"scr": 1.5, "s1r": 0.9},
    "ntc-2017": {"a0": 0.119, "c": 0.326, "ta": 0.35, "tb": 1.383, "k": 1.5, "ts": 0.49},
}


@pytest.mark.parametrize("code", registry.KNOWN)
def test_one_storey_takes_its_ordinate_times_its_weight(code):
    building = {"spans_x": [6.0] * 3, "spans_y": [6.0] * 3, "storey_heights": [4.0]}
    study = support.study(
        building=building,
        columns=[{"name": "C", "bx": 0.45, "by": 0.5}],
        codes=[KEYS[code] | {"id": code}],
    )
    (record,) = optimizer.check(study).to_dict()["scenarios"]
    along = record["x"]
    period = record["periods"][np.argmax(along["mass_ratios"])]
    ordinate = np.interp(period, along["spectrum"]["periods"], along["spectrum"]["ordinates"])
    assert along["base_shear"] == pytest.approx(ordinate * record["weight"], rel=0.01)
