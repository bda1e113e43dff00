"""Designs the beams, in the order of a hand calculation."""

from dataclasses import dataclass, replace

from optimizer.backends.protocol import BeamForces
from optimizer.codes.base.concrete import ConcreteCode
from optimizer.codes.base.members import Beam
from optimizer.core.arrays import Array
from optimizer.core.checks import Check
from optimizer.core.messages import Message
from optimizer.design.beams import deflection, detailing, flexure, shear
from optimizer.design.beams.geometry import BeamMarks
from optimizer.design.beams.moments import design_moments
from optimizer.design.beams.strengths import FlangedBeams, LineStrengths
from optimizer.design.check_locations import beam_place
from optimizer.design.checks import CheckFactory, restricted_to
from optimizer.design.hoops import Hoops
from optimizer.design.sizes import Sizes
from optimizer.model.structure import Structure

_WITH_EARTHQUAKE = Message("combination.with_earthquake", "with the earthquake")


@dataclass(frozen=True)
class BeamDesign:
    beam: Beam
    top: Array  # bars over the supports
    bottom: Array  # continuous bars
    span_top: Array  # continuous bars
    span_bottom: Array  # bars at midspan
    in_layer: Array  # the most bars that fit in one layer
    top_length: Array  # of the added top bars, from a support's centre
    legs: Array
    hoops: Hoops
    hinge_length: Array  # of both ends together
    lines: LineStrengths
    checks: list[Check]


class BeamDesigner:
    def __init__(self, structure: Structure, code: ConcreteCode) -> None:
        frame = structure.frame
        self._code, self._marks = code, BeamMarks(frame)
        self._flanged = FlangedBeams(frame, code)
        self._stiffness_modifier = structure.cracked.beams
        self._kinds = (structure.combinations.families[0], _WITH_EARTHQUAKE)
        self._factory = CheckFactory(code, [beam_place(frame, mark) for mark in frame.beam_marks])

    def design(self, sizes: Sizes, forces: BeamForces) -> BeamDesign:
        code, marks, factory = self._code, self._marks, self._factory

        # 1. Spans and sections, and the design moments (5.3.1).
        geometry = marks.geometry(sizes)
        least_moments = self._flanged.least_moments(sizes, geometry.line_section)
        moments = design_moments(marks, forces, least_moments)

        # 2. Longitudinal bars (9.5.1.1 and 18.6.3).
        line_bars = flexure.line_bars(code, marks, geometry, moments.of_lines)
        bars = flexure.span_bars(code, marks, line_bars, moments)

        # 3. The strengths of those bars, and the capacity shear (18.6.5).
        lines = self._flanged.strengths(sizes, line_bars)
        at_face = shear.demand_at_face(code, marks, geometry, forces, bars, lines)

        # 4. Hinge zones and hoops (18.6.4).
        simple_shear = shear.simple_shear(marks, forces).most
        hinge_length = detailing.hinge_zone_length(code, marks, geometry, bars, simple_shear)
        bond = detailing.bond_along_span(code, marks, geometry, bars)
        for_bond = detailing.hoops_for_bond(code, marks, bond)
        transverse = shear.design_hoops(
            code, marks, geometry, bars, at_face, hinge_length=hinge_length, for_bond=for_bond
        )

        # 5. Development lengths (25.4.2.3), and the cut-off of the top bars.
        development = detailing.development_lengths(code, bond, transverse.least_steel)
        top_length = detailing.top_bar_length(marks, geometry, bars, development)

        # 6. Deflection (24.2.2).
        service = deflection.service_state(
            marks, sizes, geometry, forces, bars, stiffness_modifier=self._stiffness_modifier
        )

        checks = [
            flexure.strength_check(factory, forces, bars, self._kinds),
            *flexure.steel_checks(factory, bars),
            *shear.shear_checks(factory, transverse),
            detailing.anchorage_check(factory, geometry, bars),
            *detailing.proportion_checks(factory, marks, geometry, bars),
            *deflection.deflection_checks(factory, bars, service),
            *detailing.bond_checks(factory, marks, bond, development),
        ]
        design = BeamDesign(
            beam=bars.section,
            top=bars.top,
            bottom=bars.bottom,
            span_top=bars.span_top,
            span_bottom=bars.span_bottom,
            in_layer=bars.arrangement.per_layer,
            top_length=top_length,
            legs=transverse.legs,
            hoops=transverse.hoops,
            hinge_length=hinge_length,
            lines=lines,
            checks=checks,
        )
        return self._without_slab_strips(design) if marks.slab_strip.any() else design

    def _without_slab_strips(self, design: BeamDesign) -> BeamDesign:
        """A flat slab's strips are analysed as beams, but reinforced and checked with the slab."""
        beams, every_mark = ~self._marks.slab_strip, self._factory.places
        return replace(
            design,
            top=design.top * beams,
            bottom=design.bottom * beams,
            span_top=design.span_top * beams,
            span_bottom=design.span_bottom * beams,
            checks=[
                restricted_to(check, beams) if check.places is every_mark else check
                for check in design.checks
            ],
        )
