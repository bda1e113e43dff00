"""The quick tables, against the exact fibre section."""

import numpy as np
import pytest

from optimizer.codes.aci318.concrete import Aci318, Aci318Of2014
from optimizer.design.columns import fibres
from optimizer.design.columns import interaction as column_strength
from optimizer.design.columns.layouts import LAYOUTS, BarLayouts, section_of, trial_layouts
from optimizer.design.columns.loads import ColumnLoads
from optimizer.design.columns.tables import ColumnTables
from tests.codes import kgf


def random_section(seed):
    rng = np.random.default_rng(seed)
    fy = rng.choice([280, 420, 420, 550])
    edition = Aci318Of2014 if fy < 500 and seed % 2 else Aci318
    code = kgf.code(edition, fy, rng.choice([0.025, 0.04, 0.06]))
    bx = rng.uniform(0.3, 1.3)
    key = bx, np.clip(bx * 2.5 ** rng.uniform(-1, 1), 0.3, 2), rng.choice([21.0, 28, 45, 70])
    tables = ColumnTables(code)
    row = tables.first_rows(*np.array(key)[:, None]) + rng.integers(LAYOUTS)
    section = section_of(code, *key, BarLayouts(*(values[row] for values in tables.layouts)))
    return rng, code, tables, row, section


@pytest.mark.parametrize("seed", range(40))
def test_what_the_tables_just_pass_the_fibres_pass_with_little_to_spare(seed):
    rng, code, tables, row, section = random_section(seed)
    curves, angles = tables.curves["seismic"], np.clip(rng.uniform(-0.1, 1.67, 400), 0, np.pi / 2)
    axial = rng.uniform(0.9 * curves.least[row], curves.most[row], 400)
    moments = curves.at(row, axial)[:, :2].T * [np.cos(angles), np.sin(angles)]
    loads = ColumnLoads(axial[None], *moments[:, None])
    moments /= column_strength.utilisation(tables, row, loads).flexure
    exact = fibres.utilisation(code, section, "seismic", np.array([axial, *moments]))
    assert exact.max() <= 1
    assert exact.mean() > 0.93


@pytest.mark.parametrize("seed", range(8))
def test_the_extremes_over_a_range_of_axial_load(seed):
    _, code, tables, row, section = random_section(seed)
    least, most = tables.curves["nominal"].most[row] * np.array([[0.02], [0.5]])
    axial = np.linspace(least[0], most[0], 60)
    for kind, extreme, pick in (
        ("nominal", column_strength.weakest, np.min),
        ("probable", column_strength.strongest, np.max),
    ):
        exact = 1 / fibres.utilisation(
            code, section, kind, np.array([axial, 0 * axial + 1e6, 0 * axial])
        )
        found = extreme(tables.curves[kind], row, least, most)[0, 0]
        assert found == pytest.approx(1e6 * pick(exact), rel=0.01)


def test_the_fibres_find_the_published_curve_of_a_school_column():
    section = kgf.section(45, 45, 281.23, 4, 4, 6.1, 3.1416, corner_area=3.8013)
    points = [
        (335.19, 0, 0),
        (135.43, 30.14, 0),
        (111.24, 0, 33.59),
        (0, 26.75, 0),
        (-153.15, 0, 0),
    ]
    code, loads = kgf.code(fy=4218.4 * kgf.KSC), np.transpose(points) * kgf.TONNE
    assert fibres.utilisation(code, section, "seismic", loads)[:4] == pytest.approx(1, abs=0.01)
    assert fibres.utilisation(code, section, "seismic", loads * 0.999)[4] == pytest.approx(
        1, abs=0.01
    )


@pytest.mark.parametrize(("bx", "by"), [(0.3, 0.3), (0.45, 0.9), (1.2, 1.2)])
def test_layouts_grow_from_the_least_steel_and_are_symmetric(bx, by):
    layouts = trial_layouts(kgf.code(), bx, by, 28)
    section = section_of(kgf.code(), bx, by, 28, layouts)
    shares = section.area.sum(axis=1) / (bx * by)
    assert (np.diff(shares) >= 0).all()
    assert 0.01 <= shares[0] < 0.015 < 0.02 < shares[-1] <= 0.04
    assert (section.area * section.x).sum(axis=1) == pytest.approx(0)
    assert (section.area * section.y).sum(axis=1) == pytest.approx(0)
    assert section.x.max(axis=1) == pytest.approx(bx / 2 - 0.054 - layouts.bar / 2)
