"""The Law's formulas against its tables and against hand calculations."""

import numpy as np
import pytest

from optimizer.codes import registry
from optimizer.codes.base.live_loads import Occupancy
from optimizer.codes.japan import ductility, regularity, route_limits, spectrum

BSL = registry.parse({"id": "japan-bsl", "zone_factor": 1.0, "soil": 2})

# Notice 1792: the walls' rank and share, then Ds for frames of rank A to D.
DS = """
A 0.00 30 35 40 45
D 0.00 30 35 40 45
A 0.30 30 35 40 45
A 0.70 35 40 45 50
A 0.71 40 45 45 55
B 0.01 35 35 40 45
B 0.31 40 40 45 50
B 1.00 45 45 50 55
C 0.20 35 35 40 45
C 0.50 40 45 45 50
C 0.90 50 50 50 55
D 0.30 40 40 45 45
D 0.70 45 50 50 50
D 0.80 55 55 55 55
"""


@pytest.mark.parametrize("row", DS.strip().splitlines())
def test_structural_factor(row):
    rank, share, *expected = row.split()
    found = ductility.structural_factor(np.arange(4), "ABCD".index(rank), np.full(4, float(share)))
    assert 100 * found == pytest.approx([float(value) for value in expected])


@pytest.mark.parametrize(
    ("period", "soil", "expected"),
    [(0.27, 1, 1.0), (0.6, 1, 0.95), (1.0, 1, 0.64), (0.9, 2, 0.95), (1.2, 2, 0.8), (0.8, 3, 1.0)],
)
def test_vibration_factor(period, soil, expected):
    assert spectrum.vibration_factor(period, soil) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("rs", "re", "expected"),
    [(0.6, 0.15, 1.0), (1.4, 0.0, 1.0), (0.3, 0.1, 1.5), (1.0, 0.225, 1.25), (0.45, 0.6, 1.875)],
)
def test_shape_factor(rs, re, expected):
    assert regularity.shape_factor(rs, re) == pytest.approx(expected)


def test_stiffness_ratio_of_the_published_drifts():
    drifts = np.array([1.150, 0.668, 0.492, 0.270]) / [450, 300, 300, 300]
    assert regularity.stiffness_ratio(drifts)[0] == pytest.approx(0.611, abs=0.001)


@pytest.mark.parametrize(
    ("column", "rank"),
    [
        ((2.5, 0.35, 0.008, 0.1), "A"),
        ((2.4, 0.1, 0.004, 0.05), "B"),
        ((1.9, 0.1, 0.004, 0.05), "C"),
        ((4.0, 0.45, 0.004, 0.05), "B"),
        ((4.0, 0.55, 0.004, 0.05), "C"),
        ((4.0, 0.56, 0.004, 0.05), "D"),
        ((4.0, 0.1, 0.009, 0.05), "B"),
        ((4.0, 0.1, 0.03, 0.05), "C"),
        ((4.0, 0.1, 0.004, 0.125), "B"),
        ((4.0, 0.1, 0.004, 0.15), "C"),
        ((4.0, 0.1, 0.004, 0.16), "D"),
    ],
)
def test_column_rank(column, rank):
    assert "ABCD"[ductility.column_rank(*np.array(column))] == rank


def test_other_ranks():
    assert ductility.beam_rank(np.array([0.15, 0.2, 0.21])).tolist() == [
        ductility.A,
        ductility.B,
        ductility.C,
    ]
    assert ductility.wall_rank(np.array([0.2, 0.25, 0.26])).tolist() == [
        ductility.A,
        ductility.B,
        ductility.C,
    ]
    shares = np.array([(0.5, 0.2, 0), (0.49, 0, 0), (0.7, 0.3, 0), (0.5, 0.5, 0), (1, 0, 0.01)])
    assert ductility.group_rank(*shares.T).tolist() == [
        ductility.A,
        ductility.B,
        ductility.B,
        ductility.C,
        ductility.D,
    ]


def test_wall_quantities():
    assert route_limits.concrete_factor(np.array([15, 18, 24, 36, 60])) == pytest.approx(
        [1, 1, 1.1547, 1.4142, 1.4142], abs=1e-4
    )
    assert route_limits.wall_quantities(np.array(2.0), np.array(5.0)) == pytest.approx(
        [8500, 8500 / 0.75, 12600]
    )


@pytest.mark.parametrize(
    ("occupancy", "expected"),
    [
        (Occupancy(2.5, False, "offices"), (2.9, 1.8, 0.8)),
        (Occupancy(1.5, True, "offices"), (1.8, 1.3, 0.6)),
        (Occupancy(1.0, True, "classrooms"), (2.9, 2.4, 1.3)),
        (Occupancy(2.5, True, "garages"), (5.4, 3.9, 2.0)),
        (Occupancy(0.5, True, "roof"), (0.98, 0.6, 0.4)),
        (Occupancy(5.8, False, "offices"), (5.8, 3.6, 1.6)),
        (Occupancy(3.0, False), (3.0, 3.0, 2.0)),
    ],
)
def test_live_loads(occupancy, expected):
    assert (BSL.slab_live_load(occupancy), *BSL.live_loads(occupancy)) == pytest.approx(expected)
