"""Reinforces and checks the beams. Arrays are (candidates, marks), or (candidates, lines)."""

from dataclasses import dataclass
from functools import reduce

import numpy as np

from optimizer.backends.protocol import BeamForces
from optimizer.codes.base.concrete import ConcreteCode
from optimizer.codes.base.materials import KPA, bar_area
from optimizer.codes.base.members import Beam, Service, ShearDemand, Strength
from optimizer.core.arrays import Array, Gather, Values, flags, floats, indices, round_up
from optimizer.core.checks import Check
from optimizer.design.beams.flexure import BarArrangement, choose_line_bars, outer_depth
from optimizer.design.beams.hinges import span_hinge_distance
from optimizer.design.beams.lines import Lines, LineStrengths
from optimizer.design.checks import as_checks, restricted_to
from optimizer.design.hoops import HoopRequirement, Hoops, Zone, choose_hoops, worst_shear
from optimizer.design.places import beam_place
from optimizer.design.sizes import Sizes
from optimizer.model.structure import Structure

LENGTH_STEP = 0.05


@dataclass(frozen=True)
class Beams:
    beam: Beam
    top: Array  # bars over the supports
    bottom: Array  # continuous
    span_top: Array  # continuous
    span_bottom: Array
    legs: Array
    hoops: Hoops  # near the supports, and between
    hinge_length: Array  # of both ends together
    top_length: Array  # of the bars over a support, from its centre
    in_layer: Array  # the most bars
    lines: Lines
    checks: list[Check]


class BeamDesigner:
    def __init__(self, structure: Structure, code: ConcreteCode) -> None:
        frame = structure.frame
        marks, lines = frame.beam_marks, frame.lines
        self._code, self._cracked = code, structure.cracked.beams
        self._kinds = (structure.combinations.families[0], "with the earthquake")
        self._line = indices(mark.line for mark in marks)
        self._by_line = Gather(self._line, len(lines))
        self._group, self._axis = (
            indices(line.group for line in lines),
            indices(line.axis for line in lines),
        )
        self._sides = indices(
            [frame.groups[line.group].dimension(side) for line in lines] for side in (0, 1)
        )
        self._strengths = LineStrengths(frame, code)
        self._length, self._run = (
            floats(mark.length for mark in marks),
            floats(mark.run_length for mark in marks),
        )
        self._faces = indices([end.face for end in mark.ends] for mark in marks).T
        self._run_faces = indices(mark.run_faces for mark in marks).T
        self._plain = flags(
            m.hinges == 2 and m.run_length == m.length and not m.girder for m in marks
        )
        self._sways = flags(m.hinges and m.storey >= frame.grid.basements - 1 for m in marks)
        self._cantilever = flags(mark.cantilever for mark in marks)
        self._spanning = ~self._cantilever  # a cantilever's bars are hooked at its tip
        self._tie = flags(mark.storey < 0 for mark in marks)
        self._real = flags(not mark.strip for mark in marks)
        self._hinges = floats(mark.hinges for mark in marks)
        self._seismic = np.flatnonzero(self._hinges)
        self._through, self._hooked = (
            flags([end.anchorage == kind for end in mark.ends] for mark in marks).T
            for kind in ("through", "hook")
        )
        self.places = [beam_place(frame, mark) for mark in marks]

    def design(self, sizes: Sizes, forces: BeamForces) -> Beams:
        code, line = self._code, self._line
        b, h = sizes.dimensions[:, self._sides[0]], sizes.dimensions[:, self._sides[1]]
        unreinforced = Beam(b, h, h, sizes.fc[:, self._group], h, sizes.system[:, self._axis])
        faces = [sizes.dimensions[:, face] for face in self._faces]
        clear = np.maximum(self._length - (faces[0] + faces[1]) / 2, 0.01)
        run = np.maximum(
            self._run - sum(sizes.dimensions[:, face] for face in self._run_faces) / 2, 0.01
        )
        through, hooked = (
            np.minimum(np.where(ends[0], faces[0], np.inf), np.where(ends[1], faces[1], np.inf))
            for ends in (self._through, self._hooked)
        )
        worst = forces.face_negative, forces.face_positive, forces.span_positive
        hog, sag, span_positive = (
            np.stack([self._by_line.largest(kind) for kind in m]) for m in worst
        )
        least_negative, least_positive = self._strengths.least_moments(sizes, unreinforced)
        hog, sag = np.maximum(hog, least_negative), np.maximum(sag, least_positive)
        joints = self._by_line.smallest(through), self._by_line.smallest(hooked), unreinforced.fc
        shortest = self._by_line.smallest(np.where(self._hinges > 1, run, np.inf))
        bars = choose_line_bars(code, unreinforced, (hog, sag, span_positive), joints, shortest)
        line_layers = BarArrangement(
            code, unreinforced._replace(bar=bars.bar, d=outer_depth(code.steel, h, bars.bar))
        )
        lines = self._strengths.of(sizes, line_layers, bars.top, bars.bottom)

        layers = BarArrangement(code, Beam(*(values[:, line] for values in line_layers.beam)))
        top, bottom = bars.top[:, line], bars.bottom[:, line]
        anywhere = round_up(code.beam_steel_shares(layers.beam.system)[1] * np.maximum(top, bottom))
        span_negative = np.maximum(
            forces.span_negative, least_negative[:, line] * (forces.span_negative > 0)
        )
        span_top = layers.needed(span_negative, np.maximum(layers.fewest, anywhere))
        span_bottom = layers.needed(forces.span_positive, bottom)
        most = np.maximum(np.maximum(top, span_top), span_bottom)
        beam = layers.holding(most)

        legs = code.beam_legs(beam, np.minimum(np.maximum(top, bottom), np.maximum(layers.room, 2)))
        # Only a single span with a hinge at each end is sure to carry its load as a simple one.
        single = (self._hinges == 2) & (self._run == self._length)
        simple = np.where(single, forces.most_simple_shear, forces.gravity_shear)
        moments = np.maximum(forces.face_negative, forces.span_positive)
        at_face = ShearDemand(
            forces.shear[0],
            forces.gravity_shear,
            forces.earthquake_shear,
            self._sway_moments(layers, lines, top, bottom, "nominal") / run,
            self._sway_moments(layers, lines, top, bottom, "probable") / run,
            moments[0],
            moments[1],
            span=run,
            simple=(np.where(single, forces.least_simple_shear, 0), simple),
        )
        yielding = [self._own_moments(layers, top, n, "nominal") for n in (bottom, span_bottom)]
        hinge = np.minimum(2 * self._hinge_reach(beam, simple, run, yielding), clear)

        # With a hinge at each end, a bar goes from tension to compression along the span.
        rows, bonded = (
            layers.rows(top, span_bottom),
            np.where(self._hinges > 1, (run + beam.d) / 2, run),
        )
        for_bond = reduce(np.maximum, (code.bond_hoops(row, bonded) for row in rows))
        zones = self._zones(
            beam, at_face, legs, hinge, clear, for_bond * code.splitting_bond * self._spanning
        )
        hoops = choose_hoops(code.steel, zones)
        sparsest = legs * bar_area(hoops.diameter) / np.maximum(*hoops.spacings)
        bond = [code.bond_length(row, sparsest) for row in rows]

        def check(
            name: str,
            demand: Array,
            capacity: Array | float,
            unit: str = "",
            *,
            detailing: bool = True,
        ) -> Check:
            return Check(name, code.clauses[name], self.places, demand, capacity, unit, detailing)

        anchorage = [code.anchorage_depth(beam.bar, beam.fc, hooked=hook) for hook in (False, True)]
        hooks_govern = anchorage[1] / hooked > anchorage[0] / through
        service = self._service(sizes, beam, forces, (top, span_bottom), clear, run)
        sections = (
            (forces.face_negative, top),
            (forces.face_positive, bottom),
            (forces.span_negative, span_top),
            (forces.span_positive, span_bottom),
        )
        checks = [
            self._flexure(layers, sections),
            check("beam_steel", most * layers.area, layers.most_steel(most), "m2", detailing=False),
            check("beam_bar_fit", most, layers.most_on_face(), "bars"),
            check("beam_shear", *worst_shear(hoops, zones), "kN"),
            check("beam_hoops", hoops.crowding, 1.0),
            check(
                "bar_anchorage",
                np.where(hooks_govern, anchorage[1], anchorage[0]),
                np.where(hooks_govern, hooked, through),
                "m",
            ),
            *as_checks(code, code.beam_rules(beam, run), self.places, self._seismic),
            *as_checks(code, code.beam_deflection(beam, service), self.places),
        ]
        if code.splitting_bond:
            checks.append(
                check("beam_bond", reduce(np.maximum, bond) * self._spanning, bonded, "m")
            )
        if not self._real.all():  # a flat slab's strips are reinforced and checked with the slab
            checks = [
                check if check.places is not self.places else restricted_to(check, self._real)
                for check in checks
            ]
            top, bottom, span_top, span_bottom = (
                n * self._real for n in (top, bottom, span_top, span_bottom)
            )
        return Beams(
            beam,
            top,
            bottom,
            span_top,
            span_bottom,
            legs,
            hoops,
            hinge,
            self._top_length(beam, clear, np.maximum(bond[0], bond[1])),
            layers.room,
            lines,
            checks,
        )

    def _flexure(self, layers: BarArrangement, sections: tuple[tuple[Array, Array], ...]) -> Check:
        code = self._code
        demand, capacity, kind = np.zeros(1), np.ones(1), np.zeros(1, dtype=np.intp)
        for moments, bars in sections:
            beam, area = layers.holding(bars), bars * layers.area
            seismic = code.beam_moment(beam, area, "seismic")
            gravity = code.beam_moment(beam, area, "gravity") if code.two_strengths else seismic
            for index, resisted in enumerate((gravity, seismic)):
                better = moments[index] * capacity <= demand * resisted
                demand, capacity = (
                    np.where(better, demand, moments[index]),
                    np.where(better, capacity, resisted),
                )
                kind = np.where(better, kind, index)
        clause = code.clauses["beam_flexure"]
        return Check(
            "beam_flexure", clause, self.places, demand, capacity, "kN*m", True, kind, self._kinds
        )

    def _together(self, hog: Array, sag: Array) -> Array:
        """The strengths of a run's hinges."""
        return np.maximum(hog, sag) * (self._hinges > 0) + np.minimum(hog, sag) * (self._hinges > 1)

    def _own_moments(
        self, layers: BarArrangement, top: Array, bottom: Array, strength: Strength
    ) -> Array:
        """Those of the beam's own bars, which are the least."""
        moment = self._code.beam_moment
        return self._together(
            *(moment(layers.holding(n), n * layers.area, strength) for n in (top, bottom))
        )

    def _sway_moments(
        self, layers: BarArrangement, lines: Lines, top: Array, bottom: Array, strength: Strength
    ) -> Array:
        """Those that make the shear, which are the most."""
        if not self._code.slab_bars_in_beams:
            return self._own_moments(layers, top, bottom, strength)
        hinges = lines.negative, lines.positive
        return self._together(*(getattr(hinge, strength)[:, self._line] for hinge in hinges))

    def _hinge_reach(self, beam: Beam, shear: Array, run: Array, strengths: list[Array]) -> Array:
        """From each face, to the end of the close hoops. `strengths` are those of the hinges with
        the bottom bars of the face, and with those of the span, which are at first undeveloped."""
        code = self._code
        weak, strong = (span_hinge_distance(m, shear, run, ~self._plain) for m in strengths)
        within = np.maximum(strong, np.minimum(weak, code.lap_length(beam.bar, beam.fc)))
        within *= self._sways & code.confines_span_hinges(beam.system)
        return code.beam_hinge_length(beam) + round_up(within / LENGTH_STEP) * LENGTH_STEP

    def _zones(
        self,
        beam: Beam,
        at_face: ShearDemand,
        legs: Array,
        hinge: Array,
        clear: Array,
        least: Values,
    ) -> list[Zone]:
        """`hinge` is the length of both end zones, and `least` the Av / s that bond asks for."""
        code = self._code
        # Beyond the hinge, count half the fall in gravity shear that a triangle of load would give:
        # the rest allows for unequal end moments. A beam that others bear on gets no relief.
        left = 1 - 0.5 * np.square(hinge / clear) * self._plain
        beyond = at_face._replace(
            nonseismic=at_face.nonseismic * left, gravity=at_face.gravity * left
        )
        zones = []
        for length, demand, near in ((hinge, at_face, True), (clear - hinge, beyond, False)):
            limits = code.beam_hoops(beam, hinge=near)
            spacing = np.minimum(
                limits.spacing, np.where(self._tie, code.tie_beam_hoops(beam), np.inf)
            )
            limits = limits._replace(spacing=spacing, steel=np.maximum(limits.steel, least))
            zones.append(
                Zone(
                    length,
                    [HoopRequirement(legs, limits, code.beam_shear(beam, demand, hinge=near))],
                )
            )
        return zones

    def _top_length(self, beam: Beam, clear: Array, anchored: Array) -> Array:
        """From a support's centre: past the quarter point, and anchored beyond the face."""
        past = self._length / 4 + np.maximum(beam.d, 12 * beam.bar)
        needed = np.maximum(past, (self._length - clear) / 2 + anchored)
        return np.minimum(round_up(needed / LENGTH_STEP) * LENGTH_STEP, self._length / 2)

    def _service(
        self,
        sizes: Sizes,
        beam: Beam,
        forces: BeamForces,
        bars: tuple[Array, Array],
        clear: Array,
        run: Array,
    ) -> Service:
        modulus, area = sizes.modulus[:, self._group[self._line]], bar_area(beam.bar)
        analysed = self._cracked * sizes.flanged * beam.b * beam.h * beam.h * beam.h / 12
        flexibility = (
            forces.curvature * (5 / 48 / KPA * np.square(clear) / modulus)
            + forces.tip_deflection * analysed
        )
        return Service(
            modulus,
            forces.service_negative,
            forces.service_positive,
            bars[0] * area,
            bars[1] * area,
            run,
            flexibility,
            self._cantilever,
            sizes.flanged,
        )
