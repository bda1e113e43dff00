"""Every kind of floor under every concrete code."""

import pytest

from tests import floors, support

CODES = [
    {"id": "e030-2018", "zone": 4, "soil": "S1", "category": "C"},
    {"id": "peru-1977", "zone": 1, "soil": "I", "category": "C"},
    {"id": "japan-bsl", "zone_factor": 1.0, "soil": 2},
    {"id": "agies-2020", "scr": 1.5, "s1r": 0.55},
    {"id": "ntc-2017", "a0": 0.119, "c": 0.326, "ta": 0.35, "tb": 1.383, "k": 1.5, "ts": 0.49},
]


@pytest.mark.parametrize("code", CODES, ids=lambda code: code["id"])
def test_ordinary_floors_pass_with_an_ordinary_weight_of_steel(code):
    overhang = {"overhangs": [{"where": "x", "length": 1.2}]}
    flat = floors.flat(codes=[code])
    for study in (
        floors.study({"secondary_x": 1, "secondary_b": 0.3, "secondary_h": 0.55}, codes=[code]),
        floors.study(
            {"type": "ribbed", "thickness": 0.3, "span": "y"}, floor=overhang, codes=[code]
        ),
        floors.study(floors.WAFFLE | {"thickness": 0.25, "tendons": {}}, codes=[code]),
        flat,
    ):
        evaluation = support.evaluate(study)
        ratios = support.ratios(evaluation)
        failed = {n for n, r in ratios.items() if n.startswith("slab_") and r > 1 + 1e-9}
        # This flat slab has free edges, which E.060 21.8.2(d) forbids.
        forbidden = study is flat and code["id"] == "e030-2018"
        assert failed == ({"slab_edge_beams"} if forbidden else set())
        slabs = evaluation.elements[0].items[0]
        assert 5 < slabs.rebar.sum() / slabs.formwork.sum() < 22  # kg a m²
