"""A beam's capacity shear, and the hoops that resist it (18.6.5 and 22.5.1.2).

This file works out the parts of the shear: that of gravity, that of the earthquake, and the
capacity shear (M1 + M2) / ln with the ends at their nominal and at their probable strengths.
Each code combines those parts, and gives Vc and Vs, in its `beam_shear`:

    ACI 318, also for Ecuador and Guatemala    codes/aci318/concrete.py
    Mexico                                     codes/mexico/concrete.py
    Peru                                       codes/peru/concrete.py
    Peru, 1977                                 codes/peru_1977/concrete.py
    Japan                                      codes/japan/concrete.py
"""

from typing import NamedTuple

import numpy as np

from optimizer.backends.protocol import BeamForces
from optimizer.codes.base.concrete import ConcreteCode
from optimizer.codes.base.materials import bar_area
from optimizer.codes.base.members import ShearDemand, Strength
from optimizer.core.arrays import Array, Values
from optimizer.core.checks import Check
from optimizer.design.beams.arrangement import BeamBars
from optimizer.design.beams.geometry import BeamGeometry, BeamMarks
from optimizer.design.beams.hinges import hinge_moment_sum, moment_sum_without_slab
from optimizer.design.beams.strengths import LineStrengths
from optimizer.design.checks import CheckFactory
from optimizer.design.hoops import HoopRequirement, Hoops, HoopZone, choose_hoops, worst_shear


class SimpleShear(NamedTuple):
    """Of a mark's beams as simple spans, under the gravity load of the seismic combinations."""

    least: Array
    most: Array


class BeamHoops(NamedTuple):
    legs: Array
    zones: list[HoopZone]  # the hinge zones together, and the middle
    hoops: Hoops

    @property
    def least_steel(self) -> Array:
        """The Av / s provided where the spacing is widest."""
        return self.legs * bar_area(self.hoops.diameter) / self.hoops.widest_spacing


def simple_shear(marks: BeamMarks, forces: BeamForces) -> SimpleShear:
    """Only a single span with a hinge at each end is sure to carry its load as a simple one."""
    return SimpleShear(
        least=np.where(marks.single_span, forces.least_simple_shear, 0),
        most=np.where(marks.single_span, forces.most_simple_shear, forces.gravity_shear),
    )


def capacity_shear(
    code: ConcreteCode,
    marks: BeamMarks,
    geometry: BeamGeometry,
    bars: BeamBars,
    lines: LineStrengths,
    strength: Strength,
) -> Array:
    """(M1 + M2) / ln, with the hinges at their nominal or probable strengths (18.6.5)."""
    if code.slab_bars_in_beams:
        negative = lines.negative.moment(strength)[:, marks.line]
        positive = lines.positive.moment(strength)[:, marks.line]
        moments = hinge_moment_sum(marks, negative, positive)
    else:
        moments = moment_sum_without_slab(
            marks, bars.arrangement, top=bars.top, bottom=bars.bottom, strength=strength
        )
    return moments / geometry.clear_run


def demand_at_face(
    code: ConcreteCode,
    marks: BeamMarks,
    geometry: BeamGeometry,
    forces: BeamForces,
    bars: BeamBars,
    lines: LineStrengths,
) -> ShearDemand:
    """The parts from which `ConcreteCode.beam_shear` makes its design shear."""
    nonseismic, _ = forces.shear
    gravity_moment, seismic_moment = np.maximum(forces.face_negative, forces.span_positive)
    return ShearDemand(
        nonseismic=nonseismic,
        gravity=forces.gravity_shear,
        earthquake=forces.earthquake_shear,
        nominal_sway=capacity_shear(code, marks, geometry, bars, lines, "nominal"),
        probable_sway=capacity_shear(code, marks, geometry, bars, lines, "probable"),
        gravity_moment=gravity_moment,
        seismic_moment=seismic_moment,
        span=geometry.clear_run,
        simple=simple_shear(marks, forces),
    )


def _demand_beyond_hinges(marks: BeamMarks, at_face: ShearDemand, hinged: Array) -> ShearDemand:
    """Where the hinge zones end, if they take that share of the clear span.

    Half the fall in gravity shear under a triangular load is counted: the other half allows for
    unequal end moments. A beam on which others bear gets no reduction.
    """
    left = 1 - 0.5 * np.square(hinged) * marks.slab_load_only
    return at_face._replace(nonseismic=at_face.nonseismic * left, gravity=at_face.gravity * left)


def design_hoops(
    code: ConcreteCode,
    marks: BeamMarks,
    geometry: BeamGeometry,
    bars: BeamBars,
    at_face: ShearDemand,
    *,
    hinge_length: Array,
    for_bond: Values,
) -> BeamHoops:
    """For shear, within the limits of 18.6.4, and of 18.13.4.4 for a tie beam.

    `hinge_length` is that of both ends together, and `for_bond` is the Av / s that bond requires.
    """
    beam, clear = bars.section, geometry.clear_span
    per_layer = np.maximum(bars.arrangement.per_layer, 2)
    legs = code.beam_legs(beam, np.minimum(np.maximum(bars.top, bars.bottom), per_layer))
    tie_spacing = np.where(marks.tie_beam, code.tie_beam_hoops(beam), np.inf)

    def zone(length: Array, demand: ShearDemand, *, hinge: bool) -> HoopZone:
        limits = code.beam_hoops(beam, hinge=hinge)
        limits = limits._replace(
            spacing=np.minimum(limits.spacing, tie_spacing),
            steel=np.maximum(limits.steel, for_bond),
        )
        shears = code.beam_shear(beam, demand, hinge=hinge)
        return HoopZone(length, [HoopRequirement(legs, limits, shears)])

    beyond = _demand_beyond_hinges(marks, at_face, hinge_length / clear)
    ends = zone(hinge_length, at_face, hinge=True)
    middle = zone(clear - hinge_length, beyond, hinge=False)
    return BeamHoops(legs, [ends, middle], choose_hoops(code.steel, [ends, middle]))


def shear_checks(factory: CheckFactory, transverse: BeamHoops) -> list[Check]:
    """The design shear against φVn (18.6.5), and whether the hoops can be built (18.6.4)."""
    demand, capacity = worst_shear(transverse.hoops, transverse.zones)
    return [
        factory.check("beam_shear", demand, capacity, "kN", detailing=True),
        factory.check("beam_hoops", transverse.hoops.crowding, 1.0, detailing=True),
    ]
