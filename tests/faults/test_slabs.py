"""Slabs on beams and their overhangs, against hand calculations."""

import numpy as np
import pytest
from scipy import sparse
from scipy.sparse.linalg import spsolve

from optimizer.design.context import DesignContext
from optimizer.design.slabs.deflection import face_stiffness, steel_for_stiffness
from optimizer.design.slabs.designer import SlabDesigner
from optimizer.design.slabs.flexure import bar_options, choose_bars
from tests import floors, support
from tests.faults.studies import document, study
from tests.floors import SECONDARY, worst

WAFFLE = {"type": "waffle", "thickness": 0.25}
RIBS = {"type": "ribbed", "thickness": 0.25}
PERU = {"id": "e030-2018", "zone": 4, "soil": "S1", "category": "C"}
JAPAN = {"id": "japan-bsl", "zone_factor": 1.0, "soil": 2}
QUITO = 2 / 3 * 2.48 * 0.4 * 1.2  # NEC's vertical force on a cantilever, over its weight


def failures(evaluation):
    ratios = support.ratios(evaluation)
    return {name for name, r in ratios.items() if name.startswith("slab_") and r > 1 + 1e-9}


def area(line, name, rib_spacing=0.5):
    """Of a schedule's bars, in a metre's width."""
    bar = np.pi * line[f"{name}_bar"] ** 2 / 4
    if f"{name}_per_rib" in line:
        return bar * line[f"{name}_per_rib"] / rib_spacing
    return bar / line[f"{name}_spacing"]


def on_beams(study):
    s = (evaluator := support.evaluator(study)).scenario
    evaluation = evaluator.evaluate(np.zeros((1, 0), dtype=int))
    designer = SlabDesigner(DesignContext(s.study, s.structure, s.code, s.concrete_code))
    return designer.contribution(evaluation.sizes), evaluation


def test_the_frame_is_told_of_the_steel_that_the_schedule_has():
    found, evaluation = on_beams(
        floors.study({"type": "ribbed", "span": "y", "thickness": 0.25}, storeys=1)
    )
    (line,) = floors.schedule(evaluation, "slabs")
    mesh = area(line, "mesh")
    assert found.top_steel[0, 0] == pytest.approx([mesh, area(line, "top") + mesh])
    assert found.bottom_steel[0, 0] == pytest.approx([0, area(line, "bottom")])


# Eaves


@pytest.mark.parametrize("length", [1.2, 1.5])
def test_an_eave_has_a_cantilevers_moment_and_its_panel_gets_light_bars(length):
    (floor,) = document("eaves-moment")["floors"]
    floor["overhangs"][0]["length"] = length
    evaluation = support.evaluate(study("eaves-moment", floors=[floor]))
    load = (1.2 + QUITO) * 5.1 + 0.7
    assert worst(evaluation, "slab_flexure", "overhang")[0] == pytest.approx(
        load * (length - 0.15) ** 2 / 2, rel=1e-3
    )
    assert 0.7 < worst(evaluation, "slab_flexure", "panel")[0] / (load * length**2 / 2) < 1.1
    assert failures(evaluation) <= {"slab_deflection"}
    assert all(area(line, "top") < 4e-4 for line in floors.schedule(evaluation, "slabs"))


def random_floor(seed):
    """The spans, the slab and the floor of a small building with overhangs."""
    rng = np.random.default_rng(seed)
    x, y = (rng.uniform(2, 6, rng.integers(1, 4)).round(1).tolist() for _ in range(2))
    slab = [{"thickness": 0.16}, WAFFLE, RIBS | {"span": "x"}, {"span": "x"}][seed % 4]
    where = "y" if "span" in slab else rng.choice(["x", "y", "all", "A1-B1"]).item()
    floor = {
        "live": rng.uniform(0, 5),
        "overhangs": [{"where": where, "length": rng.uniform(0.5, 3), "dead": rng.uniform(0, 4)}],
    }
    return x, y, slab, floor


@pytest.mark.parametrize("seed", range(16))
def test_no_moment_is_out_of_proportion_to_its_load(seed):
    x, y, slab, floor = random_floor(seed)
    evaluation = support.evaluate(floors.study(slab, x, y, 1, floor))
    load = 1.4 * (4 + 0.16 * 24) + 1.6 * floor["live"]
    most = load * max(max(x + y) ** 2 / 8, floor["overhangs"][0]["length"] ** 2 / 2)
    (check,) = (
        c for c in evaluation.checks if c.name == "slab_flexure" and "panel" in c.places[0].label
    )
    assert check.demand.max() < 1.2 * most
    assert support.ratios(evaluation)["slab_collapse"] <= 1 + 1e-9


def test_an_overhang_holds_a_simple_span_down_by_its_own_moment():
    overhangs = {"overhangs": [{"where": "y", "length": 1.5}]}
    evaluation = support.evaluate(floors.study({"span": "x"}, [4.0], [6.0], 1, overhangs))
    (line,) = floors.schedule(evaluation, "slabs")
    steel, d = area(line, "bottom"), 0.13 - line["bottom_bar"] / 2
    strength = 0.9 * steel * 420e3 * (d - steel * 420 / (1.7 * 28))
    held = 1.2 * 5.6 * 1.5**2 / 2 * (3.65 / 4) ** 2
    assert worst(evaluation, "slab_collapse")[1] == pytest.approx(8 * (strength + held) / 3.65**2)


# The vertical earthquake


def test_an_overhang_and_the_panel_behind_it_take_the_vertical_earthquake():
    evaluation = support.evaluate(study("overhang-vertical-quake"))
    load = (1.2 + QUITO) * 5.9 + 2.0
    (line,) = floors.schedule(evaluation, "overhangs")[:1]
    solid = (1.2 + QUITO) * 24 * 0.8 * 0.25 * line["solid_length"] ** 2 / 2
    moment, strength = worst(evaluation, "slab_flexure", "overhang")
    assert load * 1.875**2 / 2 == pytest.approx(24.2, abs=0.05)
    assert moment == pytest.approx(load * 1.875**2 / 2 + solid, rel=0.01)
    steel, d = area(line, "top"), 0.28 - line["top_bar"] / 2
    assert strength == pytest.approx(0.9 * steel * 420e3 * (d - steel * 420 / (1.7 * 28 * 0.2)))
    assert strength >= moment
    assert not line["bottom_bar"]
    behind = floors.schedule(evaluation, "slabs")[0]
    assert area(behind, "top") * 0.9 * 420e3 * 0.275 > 24.2
    assert behind["top_length"] > 2.5


def test_a_light_eave_in_peru_is_governed_by_the_earthquake():
    """Two thirds of ZUS on the weight, which has a quarter of the live load."""
    overhang = {"overhangs": [{"where": "A1-C1", "length": 1.5, "live": 0.2}]}
    evaluation = support.evaluate(floors.study(floor=overhang, storeys=1, codes=[PERU]))
    assert worst(evaluation, "slab_flexure", "overhang")[0] == pytest.approx(
        (1.25 * 5.8 + 0.3 * (5.6 + 0.05)) * 1.325**2 / 2
    )


def test_a_panel_takes_a_seismic_combination_that_governs():
    code = {"id": "agies-2020", "scr": 1.5, "s1r": 0.55}
    of = floors.study({"span": "x"}, [3.0], [6.0], 1, {"live": 1.0}, codes=[code])
    rows = support.evaluator(of).scenario.structure.combinations.rows
    load = max(row.dead for row in rows if row.family) * 5.6 + 1.0
    assert load > 1.2 * 5.6 + 1.6
    assert worst(support.evaluate(of), "slab_flexure")[0] == pytest.approx(load * 2.65**2 / 8)


def test_an_overhang_that_the_earthquake_lifts_gets_bottom_bars():
    code = {"id": "nec-15", "zone_factor": 0.4, "soil": "C", "region": "highlands"}
    lines, weights = [], []
    for importance in (1.0, 1.5):
        of = study("overhang-vertical-quake", codes=[code | {"importance": importance}])
        evaluation = support.evaluate(of)
        lines.append(floors.schedule(evaluation, "overhangs")[0])
        weights.append(evaluation.elements[0].items[0].rebar.sum())
    lifting = (1.5 * QUITO - 0.9) * 5.9 * 1.875**2 / 2
    assert not lines[0]["bottom_bar"]
    assert area(lines[1], "bottom") * 0.9 * 420e3 * 0.27 > lifting
    assert weights[1] - weights[0] > 3 * 21 * 2 * 7850 * area(lines[1], "bottom")


def test_a_long_span_in_peru_takes_the_vertical_earthquake():
    of = floors.study({"span": "x", "thickness": 0.45}, [10.0], [4.0], 1, codes=[PERU])
    load = 1.55 * (2 + 0.45 * 24) + 1.325 * 2
    shear, _ = worst(support.evaluate(of), "slab_shear")
    assert shear == pytest.approx(load * (5 - 0.175 - 0.7 * 0.45))


# Deflection


def with_bars(name, bars):
    (floor,) = document(name)["floors"]
    floor["slab"]["bars"] = bars
    return support.evaluate(study(name, floors=[floor]))


def test_ribs_take_more_bars_when_deflection_governs():
    whole, subset = (with_bars("rib-deflection-bars", bars) for bars in ([], [0.0127]))
    assert failures(whole) == failures(subset) == set()
    assert whole.elements[0].items[0].rebar.sum() <= subset.elements[0].items[0].rebar.sum()
    (line,) = floors.schedule(whole, "slabs")
    assert area(line, "bottom", 0.4) * 0.4 > 0.72e-4  # one 3/8" bar is strong enough
    assert line["deflection"] <= line["allowed_deflection"]


@pytest.mark.parametrize("seed", range(8))
def test_no_single_diameter_passes_where_the_whole_catalogue_fails(seed):
    x, y, slab, floor = random_floor(seed)
    x, y = ([span + 1.5 for span in spans] for spans in (x, y))

    def ratios(bars):
        found = floors.ratios(floors.study(slab | {"bars": bars}, x, y, 1, floor))
        return max(found[name] for name in ("slab_deflection", "slab_steel", "slab_shear"))

    whole = ratios([])
    assert whole <= 1 + 1e-9 or all(ratios([bar]) > 1 for bar in (0.01, 0.014, 0.02))


@pytest.mark.parametrize("negative", [False, True])
def test_the_steel_for_a_stiffness_gives_that_stiffness(negative):
    section = floors.section(25, 280, type="waffle", bars=[0.012])
    options = bar_options(section, floors.gravity(1, 1, 1), negative=negative)
    wanted, moment = np.array([[0.15, 0.3, 0.6]]), np.full((1, 3), 40.0)
    (steel,) = steel_for_stiffness(section, options, wanted, moment)
    bars = choose_bars(section, options)._replace(spacing=np.pi * 0.006**2 / steel)
    assert face_stiffness(section, bars, moment, negative=negative) == pytest.approx(
        wanted, rel=1e-3
    )


def test_a_slab_that_passes_by_its_thickness_takes_no_bars_for_deflection():
    evaluation = support.evaluate(floors.study(WAFFLE, [7.0] * 2, [7.0] * 2, 1, {"dead": 3.6}))
    for line in floors.schedule(evaluation, "slabs"):
        assert line["deflection"] > 2 * line["allowed_deflection"]
        assert area(line, "bottom") < 3.2e-4  # one 14 mm bar a rib


# Mesh, and solid zones


def test_a_topping_gets_the_lightest_welded_mesh_with_its_least_steel():
    """0.0018 x 50 mm is 90 mm² a metre: 4 mm wires at 150 have 84, and 4.5 mm ones 106."""
    evaluation = support.evaluate(floors.study(WAFFLE, storeys=1))
    meshes = {(s["mesh_bar"], s["mesh_spacing"]) for s in floors.schedule(evaluation, "slabs")}
    assert meshes == {(0.0045, 0.15)}


@pytest.mark.parametrize(("infill", "spacing"), [(0.9, 0.25), (0.0, 0.15)])
def test_perus_topping_bars_are_five_thicknesses_apart_only_over_blocks(infill, spacing):
    (floor,) = document("rib-deflection-bars")["floors"]
    floor["slab"] |= {"infill": infill, "bars": [0.006, 0.0127]}
    evaluation = support.evaluate(study("rib-deflection-bars", floors=[floor]))
    (line,) = floors.schedule(evaluation, "slabs")
    assert (line["mesh_bar"], line["mesh_spacing"]) == (0.006, spacing)


def test_ribs_go_solid_as_far_as_their_shear_needs_and_that_is_weighed_and_priced():
    def designed(live):
        slab = RIBS | {"span": "x", "thickness": 0.3}
        return on_beams(floors.study(slab, [5.0], [6.0], 1, {"live": live}, codes=[PERU]))

    (none, light), (found, heavy) = designed(2.0), designed(11.0)
    (line,) = floors.schedule(heavy, "slabs")
    load, d = 1.4 * (2 + 2.4) + 1.7 * 11, 0.28 - line["bottom_bar"] / 2
    in_ribs = 1.1 * 0.85 * 170 * 28**0.5 * 0.2 * d
    needed = 4.65 / 2 - in_ribs / load
    assert needed > 0.3
    assert needed <= line["edge_solid_length"] < needed + 0.05
    assert not line["hoop"]
    volume = 2 * line["edge_solid_length"] * 6 * 0.8 * 0.25
    before, after = (e.elements[0].items[0].concrete.sum() for e in (light, heavy))
    assert after - before == pytest.approx(volume)
    assert (none.solid.item(), found.solid.item()) == pytest.approx((0, volume / 30))
    gained = (heavy.dynamics.weights - light.dynamics.weights).item()
    assert gained == pytest.approx(24 * volume + 0.25 * 9 * 30, rel=1e-6)


@pytest.mark.parametrize(("solid_zones", "live"), [(True, 25.0), (False, 9.0)])
def test_ribs_take_stirrups_if_told_to_or_beyond_a_quarter_of_the_span(solid_zones, live):
    slab = RIBS | {"span": "x", "thickness": 0.3, "solid_zones": solid_zones}
    evaluation = support.evaluate(floors.study(slab, [4.0], [6.0], 1, {"live": live}))
    (line,) = floors.schedule(evaluation, "slabs")
    assert line["hoop"]
    assert not line.get("edge_solid_length")


def grid_shear(x, y, step=0.1):
    """In the ribs along X of the first panel under a load of one, at its continuous end: by finite
    differences on a grid that does not twist. Arrays are (from that end, across)."""

    def line(spans):
        n = round(sum(spans) / step)
        second = sparse.diags([1.0, -2.0, 1.0], [0, 1, 2], shape=(n - 1, n + 1)) / step**2
        return second, np.rint(np.r_[0, np.cumsum(spans)] / step).astype(int)

    (dx, at_x), (dy, at_y) = line(x), line(y)
    free = np.ones((dx.shape[1], dy.shape[1]), bool)
    free[at_x], free[:, at_y] = False, False
    kept = free.ravel()
    stiffness = sparse.kronsum(dy.T @ dy, dx.T @ dx, format="csr")[kept][:, kept]
    deflection = np.zeros(free.shape)
    deflection[free] = spsolve(stiffness, np.ones(kept.sum()))
    return np.diff(dx @ deflection, axis=0)[: at_x[1] - 1, : at_y[1]][::-1] / step


@pytest.mark.parametrize(("x", "y"), [([7.0] * 2, [7.0] * 2), ([5.0] * 2, [7.0])])
def test_a_waffle_slab_is_solid_wherever_a_grid_of_its_ribs_is_short_of_shear(x, y):
    of = floors.study(WAFFLE, x, y, 1, {"dead": 8.0, "live": 0.0}, codes=[PERU | {"zone": 1}])
    line = next(s for s in floors.schedule(support.evaluate(of), "slabs") if "g X" in s["position"])
    shear = 1.4 * (8 + 24 * 0.122) * grid_shear(x, y)
    d = 0.23 - line["top_bar"] / 2 - (x == y) * max(line["top_bar"], 0.012)
    rows, columns = np.nonzero(shear > 1.1 * 0.85 * 170 * 28**0.5 * 0.2 * d)
    length = (rows.max() + 0.5) * 0.1 - 0.175
    assert length <= line["solid_length"] < length + 0.25
    assert np.ptp(columns[rows >= 2]) * 0.1 <= line["solid_width"]


# Japan


def test_japans_slab_bars_are_close_enough_and_of_their_own_grade():
    evaluation = support.evaluate(study("japan-slab-bars"))
    for line in floors.schedule(evaluation, "slabs"):
        for face in ("bottom", "top", "edge"):
            assert line[f"{face}_spacing"] <= (0.2 if "along X" in line["position"] else 0.3)
            assert line[f"{face}_bar_name"] in ("D10", "D13")
    (check,) = (
        c for c in evaluation.checks if c.name == "slab_flexure" and c.places[0].group == "Floors"
    )
    lines = [s for s in floors.schedule(evaluation, "slabs") if s["storey"] == "1"]
    for line, strength in zip(lines, check.capacity[0], strict=True):
        inner = 0.0 if "along X" in line["position"] else 1.0
        allowed = [  # at ft j, with SD295's 195 MPa
            area(line, face) * 195e3 * 7 / 8 * (0.13 - bar / 2 - inner * max(bar, 0.012))
            for face in ("bottom", "top", "edge")
            for bar in [line[f"{face}_bar"]]
        ]
        assert np.isclose(allowed, strength).any()
    assert support.ratios(evaluation)["slab_flexure"] <= 1 + 1e-9


def test_thin_bars_are_of_the_hoops_steel_in_any_catalogue():
    for bar, fy in ((0.012, 280), (0.014, 420)):
        of = floors.study(
            {"span": "x", "bars": [bar]}, [3.0], [6.0], 1, reinforcement={"fy_hoops": 280}
        )
        evaluation = support.evaluate(of)
        steel = area(floors.schedule(evaluation, "slabs")[0], "bottom")
        assert worst(evaluation, "slab_flexure")[1] == pytest.approx(
            0.9 * steel * fy * 1e3 * (0.13 - bar / 2 - steel * fy / (1.7 * 28))
        )


def in_japan(slab, span=4.0, **floor):
    floor = {"use": "offices"} | floor
    return support.evaluate(floors.study(slab, [span], [6.0], 2, floor, codes=[JAPAN]))


def test_japan_limits_sixteen_times_the_elastic_deflection():
    """Under the dead load and the 0.8 kPa of an office that counts as weight."""
    evaluation = in_japan({"span": "x", "thickness": 0.12}, dead=0.0, live=0.0)
    line = floors.schedule(evaluation, "slabs")[0]
    modulus = 33.5e6 * (23 / 24) ** 2 * (28 / 60) ** (1 / 3)
    deflection = 16 * 5 / 384 * (0.12 * 24 + 0.8) * 3.65**4 / (modulus * 0.12**3 / 12)
    assert (line["deflection"], line["allowed_deflection"]) == pytest.approx(
        (deflection, 3.65 / 250), rel=1e-3
    )
    assert "slab_deflection" in failures(evaluation)


@pytest.mark.parametrize(("thickness", "passes"), [(0.15, False), (0.155, True)])
def test_japan_waives_the_deflection_of_a_slab_thicker_than_a_thirtieth_of_its_span(
    thickness, passes
):
    evaluation = in_japan({"span": "x", "thickness": thickness}, 4.85)
    assert ("slab_deflection" not in failures(evaluation)) == passes


@pytest.mark.parametrize(("thickness", "passes"), [(0.18, False), (0.19, True)])
def test_japans_overhang_needs_a_tenth_of_its_length(thickness, passes):
    evaluation = in_japan({"thickness": thickness}, overhangs=[{"where": "y", "length": 2.0}])
    assert ("slab_deflection" not in failures(evaluation)) == passes


@pytest.mark.parametrize(
    ("slab", "name"), [({"thickness": 0.07}, "slab_thickness"), ({"bars": [0.008]}, "slab_steel")]
)
def test_japan_has_a_least_thickness_and_a_least_bar(slab, name):
    assert name in failures(in_japan(slab, 2.0))


# Symmetry


@pytest.mark.parametrize("slab", [{}, WAFFLE, {"secondary_x": 1, "secondary_y": 1} | SECONDARY])
def test_mirroring_a_floor_or_swapping_its_axes_changes_nothing(slab):
    def outcome(x, y, panel, edge):
        floor = {
            "live": 5.0,
            "panels": [{"where": panel, "secondary": False}],
            "overhangs": [{"where": edge, "length": 1.2}],
        }
        element = support.evaluate(floors.study(slab, x, y, 1, floor, codes=[PERU])).elements[0]
        ratios = sorted(r for check in element.checks for r in check.ratio[0])
        return [*ratios, *(q.sum() for i in element.items for q in (i.rebar, i.concrete))]

    x, y = [5.0, 6.0, 5.0, 4.0, 5.0], [5.0, 6.0]
    drawn = outcome(x, y, "B1", "A1-C1")
    assert outcome(x[::-1], y, "D1", "D1-F1") == pytest.approx(drawn, rel=1e-6)
    assert outcome(y, x, "A2", "A1-A3") == pytest.approx(drawn, rel=1e-6)
