"""Punching at edges, corners and walls' ends; the bars over columns; and tendons beside beams."""

import copy
import re

import numpy as np
import pytest

from optimizer.codes.aci318 import punching
from optimizer.design.context import DesignContext
from optimizer.design.slabs.designer import SlabDesigner
from optimizer.study.reader import validate
from tests import floors, sketches, support
from tests.faults import flat_plate
from tests.faults.studies import document, study
from tests.floors import worst

CALM = support.CUSTOM | {"spectrum": [[0.0, 1e-4], [4.0, 1e-4]]}
PERU = {"id": "e030-2018", "zone": 4, "soil": "S1"}
JAPAN = sketches.CODES["japan-bsl"]
LOAD, DEPTH, STRENGTH = 1.2 * 8.5 + 1.6 * 2.4, 0.212, 1.318  # of the 0.25 m plates


def area(line, name):
    """m² a metre"""
    return np.pi * line[f"{name}_bar"] ** 2 / 4 / line[f"{name}_spacing"]


def connections(evaluation, position):
    lines = floors.schedule(evaluation, "slab_connections")
    return [line for line in lines if position in line["position"]]


def moved(original, how):
    """The same building with X and Y swapped, or mirrored along one of them."""
    result = copy.deepcopy(original)
    building = result["building"]
    spans = building["spans_x"], building["spans_y"]

    def renamed(names, panel):
        def point(match):
            i, j = ord(match[1]) - ord("A"), int(match[2]) - 1
            i, j = {
                "swap": (j, i),
                "x": (len(spans[0]) - panel - i, j),
                "y": (i, len(spans[1]) - panel - j),
            }[how]
            return f"{chr(ord('A') + i)}{j + 1}"

        return [re.sub(r"([A-Z])(\d)", point, name) for name in names]

    for entry in (*result["columns"], *result["beams"], *result.get("walls", [])):
        if isinstance(entry.get("where"), list):
            entry["where"] = renamed(entry["where"], panel=False)
        if how == "swap" and "bx" in entry:
            entry["bx"], entry["by"] = entry["by"], entry["bx"]
    for floor in result["floors"]:
        floor["omit"] = renamed(floor.get("omit", []), panel=True)
    if how == "swap":
        building["spans_y"], building["spans_x"] = spans
    else:
        building[f"spans_{how}"] = building[f"spans_{how}"][::-1]
    return result


def irregular(slab, plain):
    """A square panel, a notch, walls of two thicknesses that meet, and a beam."""
    walls = [
        {"name": "W1", "where": ["B2-C2"], "thickness": 0.2},
        {"name": "W2", "where": ["B2-B3", "A1-A3"], "thickness": 0.3},
    ]
    columns = [{"name": "C", "bx": 0.45, "by": 0.6}]
    return support.document(
        building={"spans_x": [5.0, 6.0, 4.0], "spans_y": [4.5, 6.0, 5.5], "storey_heights": [3, 3]},
        floors=[
            {"slab": {"type": "solid", "flat": True} | slab, "dead": 2, "live": 2, "omit": ["C3"]}
        ],
        columns=columns + [{"where": ["B2", "C2", "B3", "A2"], "remove": True}] * plain,
        beams=[{"remove": True}, {"name": "B", "where": ["B1-D1"], "b": 0.3, "h": 0.5}],
        walls=walls,
        prices=floors.PRICES,
    )


@pytest.mark.parametrize("how", ["swap", "x", "y"])
@pytest.mark.parametrize(
    "original",
    [
        document("reentrant-punching"),
        irregular({"thickness": 0.24, "stirrups": True}, plain=False),
        irregular({"thickness": 0.22, "stirrups": True, "tendons": {}}, plain=True),
        irregular(floors.WAFFLE | {"thickness": 0.3}, plain=True),
    ],
    ids=["notched", "columns", "tendons", "waffle"],
)
def test_a_flat_slab_is_the_same_turned_or_mirrored(original, how):
    def figures(tables):
        evaluation = support.evaluate(validate(tables, "test.toml"))
        slabs = evaluation.elements[0].items[0]
        ratios = {n: r for n, r in support.ratios(evaluation).items() if n.startswith("slab_")}
        return ratios | {"rebar": slabs.rebar.sum(), "tendons": np.sum(slabs.tendons)}

    assert figures(moved(original, how)) == pytest.approx(figures(original), rel=1e-6)


def test_a_reentrant_column_is_checked_as_an_edge_the_worse_way():
    """The section is open along Y, the longer side, with 0.3 Mo of the spans that way."""
    tables = {"codes": [CALM], "columns": [{"name": "C", "bx": 0.3, "by": 0.6}]}
    evaluation = support.evaluate(study("reentrant-punching", **tables))
    load, d = 1.2 * 7.3 + 1.6 * 2, 0.162
    shear = load * (5 * 3 + 5.5 * 3 + 5 * 4.5) / 4
    by_hand = []
    for axis, (span, side) in enumerate([(5.25, 0.3), (3.75, 0.6)]):
        reaction = np.array([shear, 0.0, 0.0])
        along, across = side + d / 2, 0.9 - side + d
        centroid = (side + d) / 2 - along**2 / (2 * along + across)
        reaction[1 + axis] = 0.3 * shear / span * (span - side) ** 2 / 4 + shear * centroid
        edges = (axis == 0, axis == 1)
        by_hand.append(flat_plate.punching_stress(reaction, (0.3, 0.6), d, edges))
    assert max(by_hand) > 1.1 * min(by_hand)
    assert worst(evaluation, "slab_punching", "13.5 m²")[0] >= max(by_hand)


def test_the_plate_that_punching_is_held_against():
    """Another plate model of this floor gave 158 kN and 124 kN m each way at a corner."""
    found = flat_plate.reactions((6.5, 6.5), (5, 3), (0.55, 0.55), 0.25, 3.0, LOAD)
    assert sum(found.values())[0] == pytest.approx(LOAD * 33.05 * 20.05)
    assert found[0, 0] == pytest.approx([158, 124, 124], rel=0.03)
    stress = flat_plate.punching_stress(np.array([158, 124, 124]), (0.55,) * 2, DEPTH, (1, 1))
    assert stress / STRENGTH == pytest.approx(1.12, abs=0.005)


def test_corner_and_edge_columns_fail_as_an_elastic_plate_does():
    evaluation = support.evaluate(study("corner-punching-and-slab-edge"))
    for position, by_plate in (("corner", 1.12), ("edge", 1.04)):
        stress, strength = worst(evaluation, "slab_punching", position)
        assert stress > strength
        assert stress / strength == pytest.approx(by_plate, rel=0.05)


@pytest.mark.parametrize(
    ("spans", "thickness", "column"),
    [
        ((5.0, 5.0), 0.18, (0.35, 0.35)),
        ((8.0, 8.0), 0.3, (0.8, 0.8)),
        ((7.0, 5.0), 0.24, (0.4, 0.7)),
        ((7.0, 5.0), 0.24, (0.7, 0.4)),
    ],
)
def test_punching_follows_an_elastic_plate(spans, thickness, column):
    evaluation = support.evaluate(
        floors.study(
            {"flat": True, "thickness": thickness},
            *([span] * 3 for span in spans),
            storeys=4,
            beams=[{"remove": True}],
            columns=[{"name": "C", "bx": column[0], "by": column[1]}],
            codes=[CALM],
        )
    )
    load = 1.2 * (24 * thickness + 2) + 1.6 * 2
    found = flat_plate.reactions(spans, (3, 3), column, thickness, 3.0, load)
    places = {"corner": [(0, 0)], "edge": [(0, 1), (1, 0)], "interior": [(1, 1)]}
    for position, points in places.items():
        by_plate = max(
            flat_plate.punching_stress(found[p], column, thickness - 0.038, np.equal(p, 0))
            for p in points
        )
        stress = worst(evaluation, "slab_punching", f"storey 2, {position}")[0]
        assert 0.96 < stress / by_plate < 1.12


def test_a_small_column_at_a_walls_end_fails_with_its_moment_and_gets_bars_for_it():
    """297 kN and 124 kN m, before the rim, give 1.33 at A2 and 1.39 at C1; a plate gives 1.26."""
    evaluation = support.evaluate(study("wall-end-moment"))
    stress, strength = worst(evaluation, "slab_punching", "wall's end")
    assert 1.39 < stress / strength < 1.7
    for line in connections(evaluation, "wall's end"):
        across = min(("top_x", "top_y"), key=lambda name: -area(line, name))
        steel = area(line, across) * line[f"{across}_width"]
        assert 0.9 * 420e3 * steel * 0.95 * DEPTH > 0.6 * 124


def walled(where, plain=(), code=CALM, storeys=2):
    columns = [{"name": "C", "bx": 0.5, "by": 0.5}]
    return support.evaluate(
        floors.flat(
            walls=[{"name": "W", "where": where, "thickness": 0.25}],
            columns=columns + [{"where": list(plain), "remove": True}] * bool(plain),
            codes=[code],
            storeys=storeys,
        )
    )


def test_a_plain_walls_end_in_the_edge_passes_on_its_moments():
    """Three quarters of the load, and 0.3 Mo of that across the wall and of half along it."""
    evaluation, d = walled(["A2-A3"], ["A2", "A3"]), 0.242
    load, column = (1.2 * 8.72 + 3.2) * 6 * 3.125, (0.25, 1.5 * d)
    along, across = 0.25 + d / 2, 2.5 * d
    centroid = (0.25 + d) / 2 - along**2 / (2 * along + across)
    moments = [
        0.3 * s * load / 6 * (6 - c) ** 2 / 4 for s, c in zip((0.75, 0.5), column, strict=True)
    ]
    reaction = np.array([0.75 * load, moments[0] + 0.75 * load * centroid, moments[1]])
    by_hand = flat_plate.punching_stress(reaction, column, d, (True, False))
    assert worst(evaluation, "slab_punching", "wall's end")[0] == pytest.approx(by_hand, rel=0.04)
    for line in connections(evaluation, "wall's end"):
        steel = area(line, "top_x") * line["top_x_width"]
        assert 0.9 * 420e3 * steel * d > 0.6 * moments[0]


def test_the_corner_of_plain_walls_gets_bars_for_its_moment_each_way():
    evaluation = walled(["B2-C2", "B3-C3", "B2-B3", "C2-C3"], ["B2", "C2", "B3", "C3"])
    moment = 0.3 * (1.2 * 8.72 + 3.2) * 6 * (6 - 0.363) ** 2 / 8
    for line in connections(evaluation, "wall's end"):
        for name in ("top_x", "top_y"):
            steel = area(line, name) * line[f"{name}_width"]
            assert 0.9 * 420e3 * steel * 0.242 > 0.6 * moment


def test_the_earthquake_shears_the_ends_of_inner_walls_alike_along_either_axis():
    strong = support.CUSTOM | {"spectrum": [[0.0, 1.0], [4.0, 1.0]]}
    x, y, calm = (
        worst(walled(where, code=code, storeys=8), "slab_punching", "wall's end")[0]
        for where, code in ((["B2-C2"], strong), (["B2-B3"], strong), (["B2-B3"], CALM))
    )
    assert x == pytest.approx(y)
    assert y > 1.2 * calm


def test_a_slab_between_long_plain_walls_has_nowhere_to_punch():
    ratios = floors.ratios(
        floors.study(
            {"flat": True, "thickness": 0.2},
            [5.0, 5.0],
            [5.0],
            beams=[{"remove": True}],
            walls=[{"name": "W", "where": "edge", "thickness": 0.25}],
            columns=[{"name": "C", "bx": 0.4, "by": 0.4}, {"where": "edge", "remove": True}],
        )
    )
    assert "slab_punching" not in ratios
    assert 0 < ratios["slab_shear"] < 1


def test_bonded_bars_lie_within_one_and_a_half_thicknesses_of_each_column():
    evaluation = support.evaluate(study("bonded-bars-over-columns"))
    for position, strip in (("interior", 8), ("edge", 8), ("wall's end", 8), ("corner", 4.275)):
        lines = connections(evaluation, position)
        assert lines
        for line, name in ((line, name) for line in lines for name in ("top_x", "top_y")):
            width = line[f"{name}_width"]
            assert width <= 0.55 + 3 * 0.22 + 1e-9
            assert area(line, name) * width >= 0.00075 * 0.22 * strip
            assert line[f"{name}_spacing"] <= min(width / 4, 0.3)


def test_the_bars_over_columns_are_priced():
    """The schedule's strips, and what each band adds to them over a third of its spans."""
    evaluation = support.evaluate(study("bonded-bars-over-columns"))
    strips = [line for line in floors.schedule(evaluation, "flat_slabs") if line["storey"] == "3"]
    volume = sum(
        line["members"]
        * 4
        * (area(line, "bottom") * 8 + area(line, "top") * 2 * line["top_length"])
        for line in strips
    )
    own = max(area(line, "top") for line in strips)
    added = sum(
        line["members"] * (area(line, name) - own) * line[f"{name}_width"] * 8 / 3
        for line in connections(evaluation, "")
        for name in ("top_x", "top_y")
        if line["storey"] == "3"
    )
    assert added > 0
    assert evaluation.elements[0].items[0].rebar[0, 2] > 7850 * (
        volume * 40.55 * 24.55 / 960 + added
    )


def test_the_least_top_steel_for_punching():
    """A 500 mm column under a slab of 220 mm, with d = 180 mm."""
    stress = np.array([0.6, 1.0])
    steel = punching.least_top_steel(stress, 4 * 0.68, 0.18, 4, 28.0, 420.0) * (0.5 + 3 * 0.22)
    assert steel == pytest.approx([0, 1252e-6], abs=1e-6)


def test_a_short_heavy_span_gets_the_least_top_steel_for_punching():
    """Its flexure asks for less."""
    evaluation = support.evaluate(
        floors.study(
            {"flat": True, "thickness": 0.22},
            [2.4] * 2,
            [2.4] * 2,
            1,
            {"dead": 30.0, "live": 15.0},
            beams=[{"remove": True}],
            columns=[{"name": "C", "bx": 0.5, "by": 0.5}],
            codes=[CALM],
        )
    )
    shear = (1.2 * 35.28 + 1.6 * 15) * (2.4**2 - 0.682**2)
    assert shear / (4 * 0.682 * 0.182) > 750 * 0.166 * 28**0.5
    (line,) = connections(evaluation, "interior")
    for name in ("top_x", "top_y"):
        assert area(line, name) >= 5 * shear / 0.182 / (0.75 * 40 * 420e3)


def test_beams_take_their_share_of_the_precompression():
    slab = {"span": "x", "thickness": 0.2, "tendons": {"balance": 0.5, "losses": 200.0}}
    beams = [{"name": "B", "b": 0.5, "h": 0.8}]
    evaluation = support.evaluate(floors.study(slab, [5.0], [6.0], 1, beams=beams))
    (line,) = floors.schedule(evaluation, "slabs")
    force = line["strand_stress"] * 98.7e-6 / line["strand_spacing"] * 6
    assert force / (6 * 0.2 + 2 * 0.5 * 0.6) == pytest.approx(0.91, abs=0.01)


@pytest.mark.parametrize(("tendons", "factor"), [({"tendons": {}}, (1.25 + 0.3) / 1.4), ({}, 1)])
def test_peru_shakes_a_prestressed_flat_slab_vertically(tendons, factor):
    """Two thirds of Z U S is 0.3. Stiff walls leave the middle column next to no moment."""

    def evaluated(vertical):
        return support.evaluate(
            floors.study(
                {"flat": True, "thickness": 0.25} | tendons,
                [6.0] * 2,
                [6.0] * 2,
                1,
                {"live": 0.0},
                beams=[{"remove": True}],
                walls=[{"name": "W", "where": "edge", "thickness": 0.3}],
                codes=[PERU | {"vertical": vertical}],
            )
        )

    with_vertical, without = evaluated(True), evaluated(False)
    for name, place in (("slab_punching", "interior"), ("slab_shear", "")):
        ratio = worst(with_vertical, name, place)[0] / worst(without, name, place)[0]
        assert ratio == pytest.approx(factor, rel=0.01)


def test_the_frame_is_told_the_bars_that_are_scheduled_beside_its_beams():
    beams = [{"remove": True}, {"name": "B", "where": "edge", "b": 0.3, "h": 0.6}]
    evaluator = support.evaluator(floors.flat({"tendons": {}}, beams=beams, walls=[]))
    evaluation, scenario = evaluator.evaluate(np.zeros((1, 0), dtype=int)), evaluator.scenario
    setting = DesignContext(
        scenario.study, scenario.structure, scenario.code, scenario.concrete_code
    )
    found = SlabDesigner(setting).contribution(evaluation.sizes, evaluation.forces)
    lines = [line for line in connections(evaluation, "edge") if line["storey"] == "1"]
    along = max(
        area(line, f"top_{'xy'[line['top_x_width'] > line['top_y_width']]}") for line in lines
    )
    assert found.top_steel[0, 0] == pytest.approx([along] * 2, rel=1e-4)
    assert (found.bottom_steel > 0).all()


def test_japan_limits_a_flat_slabs_deflection_by_its_own_rule():
    """Sixteen times the elastic deflection, against a 250th of the clear span. Timoshenko's inner
    panel on point supports deflects 0.00581 q l⁴ / D, and an outer panel more."""
    evaluation = support.evaluate(floors.flat({"thickness": 0.17}, codes=[JAPAN]))
    line = max(floors.schedule(evaluation, "flat_slabs"), key=lambda line: line["deflection"])
    rigidity = 1000 * evaluation.sizes.modulus.max() * 0.17**3 / 12
    assert line["allowed_deflection"] == pytest.approx(5.45 / 250, rel=0.03)
    assert line["deflection"] > 16 * 0.00581 * (0.17 * 24 + 2) * 5.45**4 / rigidity
    assert support.ratios(evaluation)["slab_deflection"] > 1
