"""Collapse loads against closed forms, and against the lower-bound theorem as a linear program."""

import numpy as np
import pytest
from scipy.optimize import linprog

from optimizer.design.storey_capacity.mechanism import Mechanism, beam_ends
from optimizer.model.frame import build_frame
from tests.support import study


def frame_of(heights, spans=(6.0,), supports="fixed", **tables):
    building = {"spans_x": list(spans), "spans_y": [5.0], "storey_heights": list(heights)}
    return build_frame(study(building=building | {"supports": supports}, **tables))


def collapse(frame, beams, columns, shears, walls=(), rigid_ends=0.0):
    """Along X, for one of the two frames, with strengths by storey and no gravity load."""
    mechanism = Mechanism(frame, np.arange(len(frame.piers)))
    moments = np.array([[beams[mark.storey] for mark in frame.beam_marks]], dtype=float)
    spans = np.array([mark.length for mark in frame.beam_marks])
    members = [columns[mark.storey] for mark in frame.column_marks for _ in "xy"]
    members += [walls[pier.storey] for pier in frame.piers]
    verticals = np.array([members], dtype=float)[:, mechanism.members]
    found = mechanism.collapse(
        beam_ends(moments, moments, 0 * moments, spans, 0 * moments),
        verticals,
        np.full((1, 2, verticals.size), rigid_ends),
        2.0 * np.tile(shears, (1, 2, 1)),
    )
    return found.factors[0, 0]


@pytest.mark.parametrize(
    ("supports", "beam", "column", "work"),
    [("fixed", 500, 100, 400), ("fixed", 60, 100, 320), ("pinned", 60, 100, 120)],
)
def test_portal(supports, beam, column, work):
    found = collapse(frame_of([4.0], supports=supports), [beam], [column], [1.0])
    assert found == pytest.approx([work / 4])


def test_columns_yield_at_their_faces():
    """With 0.4 m of joint at each end, a column's shear is 2 M over its clear 3.2 m."""
    found = collapse(frame_of([4.0]), [500], [100], [1.0], rigid_ends=0.4 / 3.2)
    assert found == pytest.approx([2 * 200 / 3.2])


def test_beam_sway():
    found = collapse(frame_of([3.0] * 3), [100] * 3, [400] * 3, [6, 5, 3])
    assert found.min() == pytest.approx((6 * 100 + 2 * 400) / (3 * 14))


def test_a_weak_storey_governs_alone():
    found = collapse(frame_of([3.0] * 3), [300] * 3, [400, 50, 400], [6, 5, 3])
    assert found[1] == pytest.approx(4 * 50 / (3 * 5))
    assert (found[[0, 2]] > found[1]).all()


def test_a_wall_lifts_the_beams_at_its_ends():
    """Each beam's shear acts 3 m from the wall's centre, and counts for its near end alone."""
    walls = [{"name": "W", "where": ["B1-C1", "B2-C2"], "thickness": 0.2}]
    frame = frame_of([3.0] * 2, (4.0, 6.0, 4.0), walls=walls)
    found = collapse(frame, [100] * 2, [400] * 2, [3, 2], walls=[5000] * 2)
    work = 5000 + 2 * 400 + 8 * 100 + 4 * (100 / 4) * 3
    assert found.min() == pytest.approx(work / (3 * 5))


def test_beam_shears_load_the_outer_columns():
    frame = frame_of([3.0] * 3, (6.0, 6.0))
    mechanism = Mechanism(frame, np.arange(0))
    added = mechanism.added_axial(np.full((1, len(frame.beam_marks)), 10.0))[0]
    for member, force in zip(mechanism.members, added, strict=True):
        mark = frame.column_marks[member // 2]
        inner = member % 2 == 0 and mark.position == "edge"
        assert abs(force) == (0 if inner else 10 * (3 - mark.storey))


@pytest.mark.parametrize("load", [10.0, 40.0, 60.0])
def test_a_heavy_beam_yields_in_its_span(load):
    """The far end's moment is the most that keeps the whole span within its strength."""
    negative, positive, x = 200.0, 100.0, np.linspace(0, 6, 6001)[1:]
    far = ((positive + negative * (1 - x / 6) - load * x * (6 - x) / 2) * 6 / x).min()
    ends = beam_ends(*np.array([negative, positive, load * 4.5, 6.0, 0.0]))
    assert ends[:3] == pytest.approx([negative, far, (negative + far) / 6], abs=0.01)


def lower_bound(heights, bays, beams, columns, shears):
    """The largest load that end moments within their strengths can hold in equilibrium."""
    storeys = len(heights)
    column = np.arange(storeys * (bays + 1) * 2).reshape(storeys, -1, 2)
    beam = column.size + np.arange(storeys * bays * 2).reshape(storeys, -1, 2)
    rows = []
    for n in range(storeys):
        rows.append(np.zeros(column.size + beam.size + 1))
        rows[-1][column[n]], rows[-1][-1] = 1, -shears[n] * heights[n]
        for line in range(bays + 1):
            rows.append(np.zeros_like(rows[0]))
            rows[-1][[column[n, line, 1], *column[n + 1 : n + 2, line, 0]]] = 1
            rows[-1][[*beam[n, line : line + 1, 0], *beam[n, max(line - 1, 0) : line, 1]]] = 1
    limits = np.r_[np.repeat(columns, column[0].size), np.repeat(beams, beam[0].size), np.inf]
    cost = np.r_[np.zeros(len(limits) - 1), -1]
    return -linprog(cost, A_eq=rows, b_eq=np.zeros(len(rows)), bounds=np.c_[-limits, limits]).fun


@pytest.mark.parametrize("seed", range(12))
def test_random_frames_reach_the_lower_bound(seed):
    random = np.random.default_rng(seed)
    storeys, bays = random.integers(2, 8), random.integers(1, 4)
    heights = random.uniform(2.8, 5, storeys).round(2).tolist()
    beams, columns = random.uniform(50, 400, storeys), random.uniform(80, 500, storeys)
    shears = np.cumsum(random.uniform(0.2, 2, storeys))[::-1]
    found = collapse(frame_of(heights, [6.0] * bays), beams, columns, shears)
    assert found.min() == pytest.approx(lower_bound(heights, bays, beams, columns, shears))
