"""E.060 21.8.2."""

import pytest

from optimizer.report.language import Translator
from tests.codes.buildings import beams, design, failures, floors, grid, walls
from tests.floors import worst

PERU = {"id": "e030-2018", "zone": 4, "soil": "S1", "category": "C"}
LIMITS = {"height", "structural_system", "slab_edge_beams", "drift"}
FLAT = floors(slab={"type": "solid", "thickness": 0.22, "flat": True})
EDGES = [beams(0.3, 0.5)[0] | {"where": "edge"}]


def flat(heights=(3.0,) * 3, **tables):
    given = {"building": grid(heights), "floors": FLAT, "walls": walls(), "beams": EDGES}
    return design(PERU, **given | tables)


@pytest.mark.parametrize(
    ("tables", "failed"),
    [
        ({}, set()),
        ({"heights": (6.0,) * 3, "walls": walls(0.6)}, set()),
        ({"heights": (6.1, 6.0, 6.0), "walls": walls(0.6)}, {"height"}),
        ({"beams": [{"remove": True}]}, {"slab_edge_beams"}),
        ({"walls": []}, {"structural_system", "drift"}),
    ],
)
def test_each_limit(tables, failed):
    assert failures(flat(**tables)) & LIMITS == failed


def test_five_storeys_are_the_most():
    assert "height" not in failures(flat((2.8,) * 5))
    assert "height" in failures(flat((2.8,) * 6))


def test_the_walls_share_counts_in_every_storey():
    """Frames take more of the shear towards the top."""
    found = flat((3.0,) * 5, walls=walls(0.2))
    assert found.demand.facts["wall_share"].min() > 0.8
    assert worst(found, "structural_system", "storey 5")[1] < 0.8


def test_only_flat_slabs_tighten_the_drift():
    assert worst(flat(), "drift")[1] == 0.005
    assert flat().demand.drift_limit.tolist() == [[0.005, 0.005]]
    on_beams = design(PERU, building=grid((3.0,) * 6))
    assert worst(on_beams, "drift")[1] == 0.007
    assert not {"height", "slab_edge_beams"} & set(on_beams.verdict.names)


def test_the_clauses_are_translated():
    spanish = Translator("es")
    for check in flat().demand.checks:
        spanish.text(str(check.clause))
    assert not spanish.missing
