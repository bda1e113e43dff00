"""Worked examples of the published buildings, in their own kgf and cm."""

import numpy as np
import pytest

from optimizer.codes.aci318 import prestress
from optimizer.codes.aci318 import slab_formulas as rules
from optimizer.design.slabs.analysis import yield_lines as yl
from optimizer.design.slabs.analysis.plate import SubPanel, analyse_plate
from optimizer.design.slabs.deflection import effective_stiffness
from optimizer.design.slabs.mesh import design_mesh
from optimizer.design.slabs.shear import design_shear
from optimizer.model.slab_section import TeeSection
from tests import floors
from tests.codes import kgf
from tests.codes.kgf import CM, CM2, KSC, TONNE


def test_quito_waffle_section():
    section = floors.section(25, 280, type="waffle")
    assert section.tee.inertia * 0.5 / CM**4 == pytest.approx(24_547, rel=1e-4)  # a rib
    assert (section.tee.h - section.tee.centroid) / CM == pytest.approx(16.94, abs=0.005)
    assert section.tee.solid_depth / CM == pytest.approx(18.06, abs=0.005)
    assert section.weight / TONNE == pytest.approx(0.293, abs=5e-4)


def test_quito_least_thickness():
    assert rules.thickness_on_beams(7.0, 1.17, 3.0, 420) / CM == pytest.approx(16.55, abs=0.005)


def test_quito_waffle_bars_and_shear():
    """Over the inner edge: 3.69 cm² a metre, so one Ø16 a rib, which gives 3.13 t·m."""
    section = floors.section(25, 280, type="waffle", cover=0.018, bars=[0.016])
    top = floors.bars(section, floors.gravity(2.894), negative=True)
    assert (top.d.item(), top.spacing.item()) == pytest.approx((0.224, 0.5))
    assert top.strength / TONNE == pytest.approx(3.13, abs=0.01)
    assert design_shear(
        section, floors.gravity(2.71), top, top.area
    ).strength / TONNE == pytest.approx(3.28, abs=0.01)
    # The peak at mid-edge, which the source leaves out, needs stirrups.
    assert design_shear(section, floors.gravity(3.60), top, top.area).stirrup > 0


@pytest.mark.parametrize(
    ("moment", "negative", "needed", "bar"),
    [(416.1, True, 0.501, 10), (713.3, False, 0.845, 12), (998.6, True, 1.245, 14)],
)
def test_school_rib_gets_the_bar_that_the_corrected_steel_needs(moment, negative, needed, bar):
    """The source's one Ø10 is short in the end span and over the second support."""
    section = floors.section(25, 240, type="ribbed", span="y", bars=[0.010, 0.012, 0.014])
    bars = floors.bars(section, floors.gravity(moment / 1000 / 0.5), negative=negative)
    assert (bars.diameter.item(), bars.spacing.item()) == pytest.approx((bar / 1000, 0.5))
    beam = section.as_beam(0.1 if negative else 0.5, np.array(0.225), bars.diameter)
    steel = section.code.beam_steel(beam, floors.gravity(moment / 1000))
    assert steel / CM2 == pytest.approx(needed, abs=0.002)


def test_school_topping_mesh_and_least_thickness():
    mesh = design_mesh(floors.section(25, 240, type="ribbed", span="y"), np.full((1, 1), 13.1))
    assert (mesh.diameter.item(), mesh.spacing.item()) == pytest.approx((0.010, 0.25))
    least = rules.one_way_thickness(3.5, np.array([1, 2]), 420, ribbed=False)
    assert least == pytest.approx([0.146, 0.125], abs=5e-4)
    assert rules.one_way_thickness(1.3, -1, 420, ribbed=False) == pytest.approx(
        0.130
    )  # the market's


def test_market_slab_bars():
    """#3 bars: the least steel, and 17.2 and 13.8 cm where the source has 18 and 15."""
    section = floors.section(13, 280, cover=0.025, bars=[0.0095])
    bars = floors.bars(section, floors.gravity(0.56091, 1.51046, 1.85712), negative=True)
    assert bars.spacing[0] == pytest.approx([0.26, 0.17, 0.13])
    least = section.code.beam_moment(
        section.as_beam(1.0, bars.d, bars.diameter), 2.34 * CM2, "gravity"
    )
    assert least[0, 0] / TONNE == pytest.approx(0.868469, rel=1e-4)


def test_tower_prestress():
    fc, strength = 350 * KSC, 19_000 * KSC
    assert prestress.strand_area(0.0127) / CM2 == pytest.approx(0.987)
    assert np.divide(prestress.transfer_limits(250 * KSC), KSC) == pytest.approx(
        [12.65, 150], rel=0.003
    )
    assert np.divide(prestress.service_limits(fc), KSC) == pytest.approx([29.93, 157.5], rel=0.003)
    effective = prestress.AT_ANCHOR * strength - 2109 * KSC
    assert effective / KSC == pytest.approx(11_191)
    # The source's 16,264 is above the cap of fse + 4,200 (ACI's 420 MPa is 4,283).
    ratio = 3 * 0.987 / (100 * 37)
    assert prestress.ultimate_stress(effective, strength, fc, ratio, 26.25) / KSC == pytest.approx(
        15_391, rel=0.006
    )
    uncapped = prestress.ultimate_stress(effective, strength, fc, 2 * ratio, 26.25) / KSC
    assert uncapped == pytest.approx(11_191 + 700 + (16_264.52 - 11_891) / 2, rel=0.002)
    assert prestress.bonded_over_columns(0.40, 0.25) / CM2 == pytest.approx(0.75)


def test_one_way_slab_by_yield_lines():
    span = yl.reduced_span(3.0, 0.70, (0.70, 1.05))
    assert yl.one_way_collapse(span, 0.70) == pytest.approx(1.396, abs=5e-4)


def test_fixed_beam_collapses_at_the_published_load():
    assert yl.one_way_collapse(yl.reduced_span(5.0, 19.3, (28.3, 28.3)), 19.3) == pytest.approx(
        15.23, abs=0.02
    )


def test_rectangles_by_yield_lines():
    assert yl.two_way_collapse((4.0, 4.0), (1.0, 1.0)) == pytest.approx(24 / 16)
    assert 1 / yl.two_way_collapse((6.0, 3.0), (1.0, 1.0)) == pytest.approx(0.6365, abs=1e-4)
    # 5 x 4 m under 2 t/m², with one long edge simply supported.
    spans = yl.reduced_span(5.0, 1.0, (1.0, 1.0)), yl.reduced_span(4.0, 1.0, (1.0, 0.0))
    assert 2 / yl.two_way_collapse(spans, (1.0, 1.0)) == pytest.approx(0.975, abs=1e-3)


def test_the_allowance_for_corner_levers_covers_the_clamped_square():
    span = yl.reduced_span(4.0, 1.40, (1.73, 1.73))
    load = yl.two_way_collapse((span, span), (1.40, 1.40))
    assert load == pytest.approx(4.70, abs=0.01)
    assert 4.2 < rules.CORNER_LEVERS * load < 4.34


def test_an_orthotropic_panel_collapses_at_the_least_load_of_the_work_equation():
    a, b, along_a, along_b = 6.0, 4.0, 0.4, 1.0
    x = np.linspace(0.5, 3, 5000)  # where the ridge starts
    work = 2 * along_a * b / x + 4 * along_b * a / b
    assert yl.two_way_collapse((a, b), (along_a, along_b)) == pytest.approx(
        (work / (b * (a / 2 - x / 3))).min()
    )


def test_joist_of_two_spans():
    """0.252 + 0.204 t/m: 1.216 t·m over the support at 4.85 m is the code's w l² / 9, a ninth
    below the elastic moment; the positive moment is with the live load on one span."""
    spans = [SubPanel(((x, x + 5.0), (0.0, 1.0)), (True, False)) for x in (0.0, 5.0)]
    moments = analyse_plate(spans, np.array([[0.456, 0.456], [0.456, 0.252]])).moments[:, 0, 0]
    assert -moments[0, -1] == pytest.approx(0.456 * 25 / 8)
    assert moments[1].max() == pytest.approx(0.925, rel=0.003)
    section = floors.section(25, 210, type="ribbed", span="x", rib_spacing=0.4)
    steel = [
        section.code.beam_steel(kgf.beam(b, 22.36, 210), floors.gravity(m)).item() / CM2
        for b, m in ((10, 1.216), (40, 0.925))
    ]
    assert steel == pytest.approx([1.57, 1.11], abs=0.005)


@pytest.mark.parametrize(("steel", "negative"), [(3.0, False), (15.0, False), (8.0, True)])
def test_cracked_inertia_of_a_tee_against_its_fibres(steel, negative):
    tee, d, area = TeeSection(np.array(0.25), np.array(0.05), 0.2), 0.22, 8 * steel * CM2
    y = (np.arange(25_000) + 0.5) * 1e-5  # from the compressed face
    width = np.where((y < 0.05) & (not negative), 1.0, 0.2) * 1e-5
    axis = y[np.searchsorted(y * np.cumsum(width) - np.cumsum(width * y) - area * (d - y), 0)]
    cracked = (width * np.maximum(axis - y, 0) ** 2).sum() + area * (d - axis) ** 2
    share = effective_stiffness(
        kgf.code(),
        tee,
        fc=np.array(28.0),
        transformed_steel=area,
        d=d,
        moment=np.array(1e6),
        negative=negative,
    )
    assert share * tee.inertia == pytest.approx(cracked, rel=1e-3)


def test_bars_always_carry_their_moment():
    rng = np.random.default_rng(1)
    for kind in ("solid", "waffle"):
        moments = floors.gravity(*rng.uniform(0, 4, 50))
        for negative in (False, True):
            bars = floors.bars(
                floors.section(25, 280, type=kind), moments, negative=negative, inner_layer=True
            )
            assert (bars.strength >= moments[0] * (1 - 1e-9)).all()
