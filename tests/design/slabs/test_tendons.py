"""Post-tensioning, against hand calculations."""

import numpy as np
import pytest

from optimizer.codes.aci318 import prestress
from optimizer.core.errors import InputError
from tests import floors, support
from tests.floors import MODULUS, worst


def one_way(spans, live=2.0, thickness=0.22, **tendons):
    slab = {"span": "x", "thickness": thickness, "tendons": tendons}
    return support.evaluate(floors.study(slab, spans, [6.0], 1, {"live": live}))


def test_a_simple_span_by_hand():
    evaluation = one_way([8.0], balance=1.0, losses=200.0)
    (line,) = floors.schedule(evaluation, "slabs")
    weight, stress, clear = 0.22 * 24, 0.7 * 1860 - 200, 7.65
    strand = stress * 98.7e-3  # kN
    spacing = np.floor(100 * strand / (weight * 64 / (8 * (0.11 - 0.0327)))) / 100
    force = strand / spacing
    drape = weight * 64 / (8 * force)
    assert [line[k] for k in ("strand_spacing", "strand_stress", "drape")] == pytest.approx(
        [spacing, stress, drape], rel=1e-4
    )
    # What is left to bend it is the 4 kPa on top. Two beams add 0.044 m² a metre, rounded up.
    bending = 4 * clear**2 / 8 / (0.22**2 / 6)
    assert worst(evaluation, "slab_service_stress") == pytest.approx(
        ((bending - force / (0.22 + 0.05)) / 1000, 0.5 * 28**0.5)
    )
    early = 1302 / stress
    lifted = (early - 1) * weight * clear**2 / 8 / (0.22**2 / 6)
    assert worst(evaluation, "slab_transfer_stress") == pytest.approx(
        ((lifted + early * force / 0.22) / 1000, 0.6 * 0.7 * 28)
    )
    assert line["deflection"] == pytest.approx(
        5 / 384 * 7 * clear**4 / (MODULUS * 0.22**3 / 12), abs=1e-6
    )

    strands, depth = 98.7e-6 / spacing, 0.11 + drape
    tendon_force = (
        strands * (stress + 70 + 28 / (300 * strands / depth)) * 1000
    )  # the span is 36 depths
    bars = np.pi * line["bottom_bar"] ** 2 / 4 / line["bottom_spacing"]
    assert bars >= 0.004 * 0.11
    block = (tendon_force + 420e3 * bars) / (0.85 * 28e3)
    nominal = tendon_force * (depth - block / 2) + 420e3 * bars * (
        0.2 - line["bottom_bar"] / 2 - block / 2
    )
    demand, capacity = worst(evaluation, "slab_flexure")
    assert demand == pytest.approx((1.2 * 7.28 + 3.2) * clear**2 / 8 + weight * (64 - clear**2) / 8)
    assert capacity == pytest.approx(0.9 * nominal, rel=0.02)
    assert capacity <= 0.9 * nominal
    assert evaluation.elements[0].items[0].tendons.sum() == pytest.approx(7850 * strands * 6 * 9.5)


def test_losses_by_hand():
    """A 24 m tendon that turns 0.03 rad a metre, in a 200 mm slab at 1.2 MPa."""
    x = np.linspace(0, 24, 10_001)
    mean = (0.8 * 1860 * np.exp(-(0.0033 + 0.07 * 0.03) * x)).mean() - 0.006 * 196_500 / 24
    assert prestress.anchored_stress(1860, 24, 0.03) == pytest.approx(min(mean, 1302))
    assert prestress.anchored_stress(1860, 5, 0.03) == pytest.approx(
        1488 * (1 - 0.0054 * 2.5) - 235.8, rel=1e-3
    )
    shortening, creep, shrinkage = 5.6, 15.1, 41.9
    relaxation = 0.75 * (34.5 - 0.04 * 62.6)
    lost = prestress.later_losses(1.2, 25_000, 21_000, 0.1)
    assert lost == pytest.approx(shortening + creep + shrinkage + relaxation, abs=0.2)


def test_a_heavier_floor_gets_more_strands_and_they_are_priced():
    light, heavy = (one_way([8.0, 8.0], live) for live in (1.0, 6.0))
    assert heavy.elements[0].items[0].tendons.sum() > light.elements[0].items[0].tendons.sum()
    for evaluation in (light, heavy):
        assert max(r for n, r in support.ratios(evaluation).items() if n.startswith("slab")) <= 1
    assert light.costs[2][3].sum() == pytest.approx(4.0 * light.elements[0].items[0].tendons.sum())


@pytest.mark.parametrize(
    ("name", "changes"),
    [
        ("slab_service_stress", {"balance": 0.3, "live": 6.0}),
        ("slab_deflection", {"balance": 0.3}),
        ("slab_transfer_stress", {"balance": 2.5, "transfer": 0.5}),
        ("slab_precompression", {"balance": 2.0}),
    ],
)
def test_each_check_can_fail(name, changes):
    assert support.ratios(one_way([8.0], **changes))[name] > 1


def test_the_towers_waffle_floor_passes_between_its_beams():
    slab = {
        "type": "waffle",
        "thickness": 0.4,
        "rib_width": 0.25,
        "rib_spacing": 1.5,
        "tendons": {},
    }
    study = floors.study(
        slab,
        [8.7, 6.35, 10.9],
        [8.35, 6.0, 4.05],
        floor={"dead": 4.07, "live": 1.67},
        columns=[{"name": "C", "bx": 1.3, "by": 1.0}],
        beams=[{"name": "B", "b": 0.7, "h": 0.9}],
        concrete=[{"name": "C35", "fc": 34.3}],
    )
    ratios = floors.ratios(study)
    assert max(r for name, r in ratios.items() if name.startswith("slab_")) <= 1 + 1e-9
    assert 0.88 < 3.5 * ratios["slab_precompression"] < 3.43  # the source's 9 to 35 kgf/cm²


def test_a_check_needs_no_price_for_tendons_but_a_cost_does():
    evaluator = support.evaluator(
        floors.study({"tendons": {}}, prices={"rebar": 1.8, "formwork": 14.0})
    )
    assert evaluator.evaluate(np.zeros((1, 0), dtype=int)).costs is None
    with pytest.raises(InputError, match=r"prices\.tendons"):
        evaluator.scenario.price_book()
