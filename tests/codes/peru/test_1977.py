"""The figures of a comparison published in 1983: two four-storey models and worked members."""

import numpy as np
import pytest
from pytest import approx  # noqa: PT013

from optimizer.codes.peru_1977 import concrete as rules
from optimizer.codes.peru_1977.concrete import ConcreteOf1977
from optimizer.codes.registry import parse
from optimizer.design.hoops import HoopRequirement
from tests.codes.buildings import (
    KGF,
    STEEL,
    TONNE,
    beam,
    beams,
    column,
    columns,
    design,
    fact,
    failures,
    grid,
    joint,
    shear_building,
    shears,
    wall,
    wall_demand,
    walls,
    weighing,
)

PERU = {"id": "peru-1977"}
CODE = ConcreteOf1977(STEEL)
FRAME = {
    "building": grid((4.5, 3.0, 3.0, 3.0), y=(6.0,) * 4),
    "columns": columns(0.5),
    "beams": beams(0.3, 0.6),
    "concrete": [{"name": "C21", "fc": 210 * KGF}],
}
MODEL_1 = FRAME | {"floors": weighing([321, 312, 312, 249])}
MODEL_2 = FRAME | {
    "floors": weighing([348, 331.5, 331.5, 254]),
    "walls": walls(0.15, ["B2-C2", "B4-C4", "A3-A4", "D3-D4"]),
}


@pytest.mark.parametrize(
    ("model", "rd", "expected"),
    [
        # The source rounds C = 0.3871 up to 0.39.
        (MODEL_1, 6, np.array([77.61, 66.87, 49.44, 25.04]) * 77.03 / 77.61),
        (MODEL_2, 5, np.array([101.2, 86.74, 63.79, 31.66])),
    ],
)
def test_static_shears(model, rd, expected):
    found = design(PERU, **model)
    assert fact(found, "reduction") == [rd, rd]
    for earthquake in found.demand.earthquakes:
        assert earthquake.shears[0] / TONNE == approx(expected, rel=5e-4)
    assert not failures(found)


@pytest.mark.parametrize(
    ("model", "stiffness", "expected"),
    [
        # Its method without its early rounding; and for model 2 with the Rd that it declares.
        (MODEL_1, (212.10, 302.40), [64.94, 51.01, 34.86, 17.41]),
        (MODEL_1, (205.92, 279.52), [64.58, 50.73, 34.65, 17.38]),
        (MODEL_2, (1287.66, 2592.58), [111.48, 87.61, 59.66, 27.97]),
        (MODEL_2, (1761.44, 2969.54), [112.68, 89.26, 61.03, 28.89]),
    ],
)
def test_spectral_shears(model, stiffness, expected):
    code = parse(PERU | {"method": "modal", "system": "dual" if "walls" in model else "frame"})
    springs = 100 * TONNE * np.repeat(stiffness, (1, 3))
    demand = code.demand(shear_building(design(PERU, **model).dynamics, springs), code.modelling())
    assert demand.earthquakes[0].shears[0] / TONNE == approx(expected, rel=1e-3)


def test_a_slender_building_has_a_force_at_its_top_and_drift_can_fail():
    found = design(
        PERU,
        building=grid((3.0,) * 10, x=(5.0,)),
        floors=weighing([300] * 10),
        columns=columns(0.35),
    )
    x, y = (
        earthquake.shears[0, -1] / earthquake.base_shear[0]
        for earthquake in found.demand.earthquakes
    )
    assert (x, y) == approx((0.15 + 0.85 * 10 / 55, 10 / 55))
    assert "drift" in failures(found)


def test_beam():
    member = beam(d=0.57, fc=210 * KGF)
    assert np.ravel(CODE.beam_steel_limits(member)) == approx([5.70e-4, 24.3e-4], rel=5e-3)
    assert CODE.concrete_stress(member.fc) / KGF == approx(7.25, rel=1e-3)
    assert CODE.beam_hoops(member, hinge=True).spacing == approx(0.1425)
    assert CODE.beam_hoops(member, hinge=False).spacing == approx(0.285)
    for moment, area in ((19.54, 9.72e-4), (25.45, 12.97e-4)):
        assert CODE.beam_steel(member, np.array([0, moment * TONNE])) == approx(area, rel=1e-3)


def test_ductile_beam():
    member = beam(b=0.5, d=0.55, fc=280 * KGF)
    moments = CODE.beam_moment(member, np.array([17.1e-4, 21.54e-4, 11.4e-4]), "nominal")[0]
    assert moments / TONNE == approx([37.33, 46.32, 25.37], rel=2e-3)
    demand = shears(gravity=5.8 * TONNE * 3.05, nominal_sway=moments[1:].sum() / 6.1)
    (shear,) = CODE.beam_shear(member, demand, hinge=True)
    assert shear.demand / TONNE == approx(29.4, rel=2e-3)
    assert 1.42e-4 * shear.per_steel / (shear.demand - shear.concrete) == approx(0.283, rel=5e-3)


@pytest.mark.parametrize(("fc", "ratio", "spacing"), [(210, 0.0110, 0.1126), (280, 0.0146, 0.085)])
def test_column_confinement(fc, ratio, spacing):
    assert rules.confinement_ratio(50**2, 41**2, fc, 4200) == approx(ratio, rel=5e-3)
    code = ConcreteOf1977(type(STEEL)(**vars(STEEL) | {"cover": 0.045}))
    heavy, light = (
        code.column_hoops(
            column(fc=fc * KGF, bar_spacing=0.205, most_axial=share * fc * TONNE), hinge=True
        )
        for share in (53.6 / 210, 53.5 / 210)
    )
    assert 3 * 1.27e-4 / heavy.steel == approx(spacing, rel=5e-3)
    assert (heavy.spacing.item(), light.spacing.item()) == approx((0.1, 0.22))


def test_column_shear():
    member = column(fc=280 * KGF, least_axial=360 * TONNE)
    _, shear = CODE.column_shear(member, shears(nominal_sway=46.18 * TONNE), hinge=True)
    assert 2.54e-4 * shear.per_steel / (shear.demand - shear.concrete) == approx(0.1307, rel=2e-3)


def test_wall():
    member = wall(length=4.5, thickness=0.15, fc=210 * KGF)
    (shear,) = CODE.walls.shear(
        member, wall_demand(earthquake_shear=38.73 * TONNE, moment=282.53 * TONNE)
    )
    stresses = np.ravel([shear.demand, shear.ceiling, shear.concrete]) / (850 * 0.15 * 3.6 * KGF)
    assert stresses == approx([8.44, 38.40, 6.59], rel=2e-3)
    assert 1.27e-4 / HoopRequirement(1, CODE.walls.web(member), [shear]).steel == approx(
        0.339, rel=2e-3
    )


def test_joint():
    moment = 1.25 * 116.4 * TONNE
    (rule,) = CODE.joint_rules(
        joint(fc=280 * KGF, bar_area=39.6e-4, probable_moment=moment, storey_height=3.6)
    )
    assert rule.demand / TONNE == approx(175.6, rel=1e-3)
    assert rule.demand / rule.capacity == approx(63.8 / 83.7, rel=0.02)  # its d is 54 cm, ours 54.7


@pytest.mark.parametrize(
    ("bar", "psi", "stress", "length"), [(0.0254, 1.4, 3012.9, 0.29), (0.03175, 1.8, 3445.8, 0.285)]
)
def test_hooks(bar, psi, stress, length):
    hook = rules.hook_stress(bar, 280 * KGF, psi)
    assert hook / KGF == approx(stress, rel=2e-3)
    assert rules.straight_length(bar, 280 * KGF, 5250 * KGF - hook) / psi == approx(
        length, rel=5e-3
    )
