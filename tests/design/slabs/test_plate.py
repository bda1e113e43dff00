"""The plate against closed forms, Timoshenko's tables and finite differences."""

from itertools import pairwise

import numpy as np
import pytest
from scipy import sparse
from scipy.sparse.linalg import spsolve

from optimizer.design.slabs.analysis.plate import SubPanel, analyse_plate, neighbours

BOTH, ALONG_X = (True, True), (True, False)


def sub_panels(xs, ys, spans=BOTH):
    return [
        SubPanel(((x0, x1), (y0, y1)), spans) for x0, x1 in pairwise(xs) for y0, y1 in pairwise(ys)
    ]


def navier(a, b, torsion):
    """The central deflection for D = 1, and the middle half's mean curvature along a."""
    m, n = np.meshgrid(np.arange(1, 200, 2), np.arange(1, 200, 2))
    along, across = (m * np.pi / a) ** 2, (n * np.pi / b) ** 2
    terms = 16 / (np.pi**2 * m * n * (along**2 + across**2 + 2 * torsion * along * across))
    terms *= np.sin(m * np.pi / 2) * np.sin(n * np.pi / 2)
    bending = (along + 0.2 * torsion * across) * np.sinc(n / 4)
    return terms.sum(), (terms * bending).sum()


@pytest.mark.parametrize("torsion", [True, False])
@pytest.mark.parametrize("b", [4.0, 6.0, 8.0])
def test_a_simply_supported_panel_matches_naviers_series(b, torsion):
    results = analyse_plate(sub_panels([0, 4], [0, b]), np.ones((1, 1)), torsion=torsion)
    deflection, moment = navier(4.0, b, torsion)
    assert results.deflections.max() == pytest.approx(
        deflection * (0.96 if torsion else 1), rel=2e-3
    )
    assert results.moments[0, 0, 0, 10] == pytest.approx(moment, rel=5e-3)


def test_an_inner_panel_deflects_as_a_clamped_plate():
    results = analyse_plate(sub_panels(range(8), range(8)), np.ones((1, 49)))
    assert results.deflections[0, 24].max() == pytest.approx(0.00126 * 0.96, rel=0.01)


def test_unequal_panels_match_finite_differences():
    step, (nx, ny) = 0.1, (100, 50)  # spans of 6 and 4 m, 5 m wide, with the first one loaded

    def second(n):
        return sparse.diags_array([1.0, -2.0, 1.0], offsets=[-1, 0, 1], shape=(n - 1, n - 1))

    laplace = sparse.kronsum(second(ny), second(nx)) / step**2
    x = np.repeat(np.arange(1, nx), ny - 1)
    free = x != 60
    w = np.zeros(len(x))
    w[free] = spsolve((laplace @ laplace).tocsr()[free][:, free], (x < 60)[free].astype(float))
    w = w.reshape(nx - 1, ny - 1)
    negative = (w[58] + w[60])[12:37].mean() / step**2

    results = analyse_plate(sub_panels([0, 6, 10], [0, 5]), np.array([[1.0, 0.0]]))
    assert results.deflections[0, 0].max() == pytest.approx(0.96 * w.max(), rel=0.005)
    assert -results.moments[0, 0, 0, -1] == pytest.approx(negative, rel=0.01)
    assert -results.moments[0, 1, 0, 0] == pytest.approx(negative, rel=0.01)


def test_one_way_sub_panels_are_a_continuous_beam():
    results = analyse_plate(sub_panels([0, 5, 10, 15], [0, 3], ALONG_X), np.ones((1, 3)))
    assert results.moments[0, 0, 0, [0, 8, 20]] == pytest.approx(
        [0, 0.08 * 25, -0.1 * 25], abs=1e-9
    )
    assert results.moments[0, 1, 0, 10] == pytest.approx(0.025 * 25)
    assert not results.moments[0, :, 1].any()


def test_a_moment_on_an_edge_rotates_it():
    negative = np.zeros((1, 1, 2, 2))
    negative[0, 0, 0, 1] = 2.0
    results = analyse_plate(sub_panels([0, 6], [0, 3], ALONG_X), np.zeros((1, 1)), negative)
    assert results.moments[0, 0, 0, -1] == pytest.approx(-2.0)
    assert results.slopes[0, 0, 0] == pytest.approx([-2 * 6 / 6, 2 * 6 / 3])


def test_sub_panels_are_continuous_only_along_a_whole_shared_edge():
    found = neighbours([*sub_panels([0, 4, 8], [0, 4]), *sub_panels([8, 12], [0, 2, 4])])
    assert found[:, 0].tolist() == [[-1, 1], [0, -1], [-1, -1], [-1, -1]]
    assert found[2:, 1].tolist() == [[-1, 3], [2, -1]]


def test_the_market_panels_lie_near_the_coefficient_method():
    """Method 3 of ACI 318-63 gives a 4 m inner panel 0.045 and 0.018, and an edge panel 0.061."""
    moments = (
        analyse_plate(sub_panels(range(0, 32, 4), range(0, 32, 4)), np.ones((1, 49))).moments[0]
        / 16
    )
    assert -moments[24, 0, 0] == pytest.approx(0.045, rel=0.03)
    assert moments[24, 0].max() == pytest.approx(0.018, rel=0.03)
    assert -moments[3, 1, 0] == pytest.approx(0.061, rel=0.15)
