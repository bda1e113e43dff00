"""The footing of a school in Ecuador, and the piles and caps of a market in Guatemala.
Both are worked in kgf and cm, to ACI 318-14."""

import numpy as np
import pytest

from optimizer.codes.aci318.concrete import Aci318Of2014
from optimizer.codes.base.materials import Steel
from optimizer.codes.base.members import Beam
from optimizer.design.foundations.footings import Footings
from optimizer.design.foundations.pile_capacity import allowable, resistance
from optimizer.design.foundations.piles import PileCaps, cage_of, rows_beyond
from optimizer.design.foundations.reactions import Loads
from optimizer.design.foundations.sizing import Carried
from optimizer.study.foundations import Foundation, Piles

KGF = 9.80665e-3  # kN
KSC = 0.0980665  # MPa


def code(bar):
    return Aci318Of2014(Steel(4200 * KSC, 4200 * KSC, 0.04, np.array([bar]), np.array([0.01])))


def one(value):
    return np.full((1, 1), float(value))


def carried(side, fc, axial, dead=0.0):
    """One square column, with the same centred load in every case."""
    nothing = np.zeros((2, 4, 1, 1))
    loads = Loads(
        np.full((4, 1, 1), axial),
        nothing,
        nothing,
        np.full((4, 1, 1), dead),
        np.array([0, 0, 1, 1]),
        [""] * 4,
    )
    zero, stem = np.zeros(1), np.full((2, 1, 1), side)
    materials = one(0.016), one(0), one(fc * KSC), one(2400 * KGF), one(0)
    return Carried(stem, zero > 0, zero, zero, zero, *materials, loads, loads)


class TestSchoolFooting:
    footing = Footings(
        Foundation(bearing=12_000 * KGF, cover=0.05, seismic_increase=1),
        code(0.014),
        carried(0.45, 240, 37_560 * KGF),
        tied=False,
    )
    plan, h, d = one(7.5), one(0.40), one(0.343)  # 1.80 m square

    def test_pressure(self):
        assert self.footing.sides(self.plan).ravel() == pytest.approx([1.8, 1.8])
        bearing = self.footing.ground(self.plan, self.h)[0]
        assert bearing.demand.max() / KGF == pytest.approx(11_590, rel=1e-3)

    def test_side_is_the_corrected_one_rounded_up(self):
        """1.1 P on 12 t/m² needs 1.856 m, where the source builds 1.80."""
        footing = Footings(
            self.footing.entry, code(0.014), carried(0.45, 240, 1.1 * 37_560 * KGF), tied=False
        )
        assert 1.856 <= footing.sides(footing.solve()[0]).max() < 1.856 + 0.1

    def test_moment_and_shear(self):
        moment = 1.8 * self.footing.bending(self.plan, self.h).positive.max()
        assert moment / KGF == pytest.approx(4753.65, rel=1e-4)
        shear = 1.8 * self.footing.shear(self.plan, self.h, self.d).max()
        assert shear / KGF == pytest.approx(6928, rel=2e-3)

    def test_punching(self):
        (limit,) = self.footing.punching(self.plan, self.h, self.d)
        assert limit.demand.max() * 1000 * 3.172 * 0.343 / KGF == pytest.approx(30_270, rel=1e-3)
        # The source tapers the depth to 22.87 cm, and rounds ACI's 1.06 up to 1.1.
        strength = limit.capacity.max() * 1000 * 3.172 * 0.2287 / KGF
        assert strength * 1.1 / 1.06 == pytest.approx(92_703, rel=5e-3)

    def test_least_steel_governs(self):
        mat = self.footing.section(self.plan, self.h).bottom
        assert 12.96e-4 <= 1.8 * mat.steel.max() <= 13.85e-4
        assert mat.spacing.max() == pytest.approx(0.21)  # the source builds 0.20


def market_piles(**changes):
    layers = [(0.8, 1728.16, 21, 610), (2.5, 1728.16, 24, 1220), (1.7, 1701.57, 30, 2110)]
    return Piles(
        diameter=0.7,
        length=5,
        layers=[
            {
                "thickness": thickness,
                "unit_weight": weight * KGF,
                "friction_angle": angle,
                "cohesion": cohesion * KGF,
                "adhesion": 1,
                "earth_pressure": np.tan(np.radians(angle))
                / np.tan(np.radians(45 + angle / 2)) ** 2,
            }
            | changes
            for thickness, weight, angle, cohesion in layers
        ],
    )


class TestMarketPile:
    def test_shaft_and_tip(self):
        shafts, tip = resistance(market_piles())
        assert np.array(shafts) / KGF == pytest.approx([1157.81, 8335.57, 10857.95], rel=1e-4)
        assert tip / KGF == pytest.approx(64_232.93, rel=1e-4)

    def test_the_safety_factor_applies_to_the_tip_too(self):
        assert allowable(market_piles())[0] / KGF == pytest.approx(33_834, rel=1e-4)

    def test_liquefiable_soil_holds_nothing(self):
        assert allowable(market_piles(liquefiable=True)) == (0, 0)

    def test_cage(self):
        cage = cage_of(market_piles(), code(0.022225).steel, 0.075)
        assert (cage.bars, cage.area) == (10, pytest.approx(38.79e-4, rel=1e-3))


class TestMarketCap:
    pile, d = 70_196.14 * KGF, one(0.5321)
    cap = PileCaps(
        Foundation(piles=market_piles()), code(0.028651), carried(0.7, 280, 4 * 70_196.14 * KGF)
    )
    plan, h = one(0), one(0.65)

    def test_plan(self):
        assert self.cap.sides(self.plan).ravel() == pytest.approx([3.5, 3.5])

    def test_load_on_a_pile_includes_the_cap_and_its_fill(self):
        soil = Foundation(
            piles=market_piles(), depth=0.65 + 7.64 / 3.5**2, soil_weight=1728.16 * KGF
        )
        cap = PileCaps(soil, code(0.028651), carried(0.7, 280, 171_500 * KGF, dead=1.2))
        assert cap.ground(self.plan, self.h)[0].demand.max() / KGF == pytest.approx(
            52_567.14, rel=1e-4
        )

    def test_moment_and_steel(self):
        moment = 3.5 * self.cap.bending(self.plan, self.h).positive.max()
        assert moment / KGF == pytest.approx(98_274.60, rel=1e-6)
        beam = Beam(3.5, 0.65, 0.5321, 280 * KSC, 0.0287, 0)
        assert self.cap.code.beam_steel(beam, [moment, 0]) == pytest.approx(50.0e-4, rel=2e-3)

    def test_one_way_shear_counts_part_of_a_pile(self):
        """The source rounds the 51.79 cm of pile beyond the section to 52."""
        shear = 3.5 * self.cap.shear(self.plan, self.h, self.d).max()
        assert shear / KGF * 52 / 51.79 == pytest.approx(104_291.41, rel=1e-4)
        beam = Beam(3.5, 0.65, 0.5321, 280 * KSC, 0.0287, 0)
        assert self.cap.code.one_way_shear(beam, 0, "gravity") / KGF == pytest.approx(
            123_881.95, rel=3e-3
        )

    def test_punching(self):
        column, pile = self.cap.punching(self.plan, self.h, self.d)
        area = 1000 * 4 * 1.2321 * 0.5321 / KGF
        assert column.demand.max() * area == pytest.approx(280_784.57, rel=1e-6)
        assert column.capacity.max() * area * 1.1 / 1.06 == pytest.approx(362_056.21, rel=5e-3)
        # The source takes the whole ring around a pile; the cap's corner cuts it shorter.
        ring = 1000 * 3.8709 * 0.5321 / KGF
        assert pile.capacity.max() * ring * 1.1 / 1.06 == pytest.approx(284_358.28, rel=5e-3)
        assert pile.demand.max() * ring > 70_196.14

    def test_an_eccentric_column_lifts_the_far_piles(self):
        """The edge cap, which the source shares equally."""
        given = carried(0.7, 280, 210_268.57 * KGF)
        moments = np.zeros((2, 4, 1, 1))
        moments[0] = 1.4 * 171_500 * KGF
        loads = given.service._replace(moments=moments)
        given = Carried(**vars(given) | {"service": loads})
        push, pull = PileCaps(self.cap.entry, self.cap.code, given).ground(self.plan, self.h)[:2]
        assert push.demand.max() / KGF == pytest.approx(109_734, rel=1e-4)
        assert pull.demand.max() / KGF == pytest.approx(4600, rel=1e-3)


@pytest.mark.parametrize("rows", [2, 3, 4, 7])
def test_rows_beyond_a_section_match_a_sum_over_piles(rows):
    at = 1.5 * (np.arange(rows) - (rows - 1) / 2)
    forces = 900 / rows + 400 * at / (at**2).sum()
    shear, moment = rows_beyond(one(rows), 1.5, 0.01, one(0.4))
    assert 900 * shear[0] + 400 * shear[1] == pytest.approx(forces[at > 0.4].sum())
    assert 900 * moment[0] + 400 * moment[1] == pytest.approx(forces @ np.maximum(at - 0.4, 0))
