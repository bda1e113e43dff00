"""One candidate's member forces, combined and enveloped by mark. Cases run along the last axis."""

from typing import get_args

import numpy as np

from optimizer.backends.protocol import SeismicCases
from optimizer.backends.reference import elements as el
from optimizer.backends.reference.solution import Solution
from optimizer.core.arrays import Array, Indices, floats, indices
from optimizer.model.section_cuts import Cut, Force

_FORCES = get_args(Force)


class MemberForces:
    """The forces that cuts are made of, for every member and case."""

    def __init__(self, solution: Solution, sways: Array) -> None:
        self.solution, members = solution, solution.members
        self.displacements = solution.displacements(sways)
        ends = solution.end_forces(self.displacements)
        verticals, beams = ends[members.verticals], ends[members.beams]
        self.axial = (verticals[:, el.UZ] - verticals[:, 6 + el.UZ]) / 2
        self.weight = verticals[:, el.UZ] + verticals[:, 6 + el.UZ]
        self.planes = [_end_moments(verticals, plane) for plane in el.VERTICAL_PLANES]
        along_x, along_y = (_end_moments(beams, plane) for plane in el.BEAM_PLANES)
        self.beams = np.where(members.beam_axis[:, None] == 0, along_x, along_y)
        self.beam_reaction = (beams[:, el.UZ] + beams[:, 6 + el.UZ]) / 2

    def across(self, cuts: list[Cut]) -> Array:
        forces = (
            self.axial,
            self.weight,
            *self.planes[0],
            *self.planes[1],
            *self.beams,
            self.beam_reaction,
        )
        named = dict(zip(_FORCES, forces, strict=True))
        nothing = np.zeros(self.axial.shape[1])
        return floats(
            sum((factor * named[f][member] for member, f, factor in cut), nothing) for cut in cuts
        )


def _end_moments(ends: Array, plane: el.Plane) -> Array:
    return plane.sign * np.stack([ends[:, plane.rotation], ends[:, 6 + plane.rotation]])


def _along(moments: Array, share: Array | float) -> Array:
    """The bending moment that the end moments make at a share of the length."""
    return (np.asarray(share) - 1)[..., None] * moments[0] + np.asarray(share)[..., None] * moments[
        1
    ]


def _by_mark(marks: Indices, count: int, values: list[Array], least: float) -> Array:
    envelope = np.full((count, len(values)), least)
    np.maximum.at(envelope, marks, np.stack(values, axis=1))
    return envelope


class Envelopes:
    def __init__(self, solution: Solution, seismic_cases: SeismicCases, index: int) -> None:
        statics = seismic_cases.statics[index]
        self._statics, self._amplitudes = statics.shape[1], seismic_cases.amplitudes[index]
        self._correlation, self._amplification = (
            seismic_cases.correlation[index],
            seismic_cases.amplification[index],
        )
        self.forces = MemberForces(
            solution, np.concatenate([*statics, seismic_cases.shapes[index]])
        )
        self._solution, self._members = solution, solution.members
        self._frame = solution.members.structure.frame
        self._combinations = solution.members.structure.combinations
        self._factors = floats(self._combinations.rows)
        self._seismic = self._factors[:, 3:5].any(axis=1)

    def effects(self, values: Array) -> Array:
        """From every case to the three of gravity and the two earthquakes."""
        statics = np.abs(values[:, 3 : 3 + 2 * self._statics]).reshape(
            len(values), 2, self._statics
        )
        modal = values[:, None, 3 + 2 * self._statics :] * self._amplitudes
        squares = (modal @ self._correlation * modal).sum(axis=-1)
        return np.hstack([values[:, :3], np.sqrt(np.maximum(squares, 0)) + statics.sum(axis=-1)])

    def _combined(self, values: Array, marks: Indices) -> tuple[Array, Array]:
        """(members, combinations): the gravity part, and the magnitude of the earthquake's."""
        effects = self.effects(values)
        earthquakes = (effects[:, 3:] * self._amplification[marks])[:, None, :] * self._factors[
            :, 3:5
        ]
        earthquake = (
            np.hypot(*np.moveaxis(earthquakes, -1, 0))
            if self._combinations.srss
            else earthquakes.sum(-1)
        )
        return self._gravity(effects), earthquake

    def _gravity(self, values: Array) -> Array:
        return values[:, :3] @ self._factors[:, :3].T

    def _split(self, values: Array) -> list[Array]:
        return [values[:, ~self._seismic].max(axis=1), values[:, self._seismic].max(axis=1)]

    def columns(self) -> Array:
        chosen = indices(n for n, member in enumerate(self._frame.verticals) if not member.is_web)
        marks = indices(self._frame.verticals[n].mark for n in chosen)
        length, weight = self._members.length[chosen], self.forces.weight[chosen]
        axial, earthquake = self._combined(self.forces.axial[chosen], marks)
        own = self._gravity(weight) / 2
        moments, shears, earthquake_shears = [], [], []
        for plane, ends in enumerate(self.forces.planes):
            foot, head = (self._solution.faces[chosen, plane] / length[:, None]).T
            at_faces = (
                self._combined(_along(ends[:, chosen], share), marks) for share in (foot, 1 - head)
            )
            moments.append(np.maximum(*(np.abs(gravity) + swing for gravity, swing in at_faces)))
            gravity, swing = self._combined(ends[:, chosen].sum(axis=0) / length[:, None], marks)
            shears.append(self._split(np.abs(gravity)))
            earthquake_shears.append(swing.max(axis=1))

        at_foot = self.forces.axial[chosen] + weight / 2
        values = [*(shears[plane][kind] for kind in (0, 1) for plane in (0, 1)), *earthquake_shears]
        values += [at_foot[:, 0], at_foot[:, 1]]
        for family in range(len(self._combinations.families)):
            within = self._factors[:, 5] == family
            values += [
                v[:, within].max(axis=1)
                for v in (own + earthquake - axial, own + earthquake + axial, *moments)
            ]
        return _by_mark(marks, len(self._frame.column_marks), values, -np.inf)

    def beams(self) -> Array:
        marks = indices(beam.mark for beam in self._frame.beams)
        tip_deflections = np.abs(
            self._members.motions.tip_deflections @ self.forces.displacements[:, :2]
        )
        halves = [self._half_span(end, len(self._frame.column_marks) + marks) for end in (0, 1)]

        peak = self._members.loads.bounding_moments(self._solution.peaks)
        midspan = _along(self.forces.beams, 0.5)[:, :3] + peak
        equivalent = midspan + 0.1 * (halves[0][1] + halves[1][1])
        values = [np.maximum(*pair) for pair in zip(halves[0][0], halves[1][0], strict=True)]
        values += [midspan[:, 0] + _worst_live(midspan), equivalent[:, 0], _worst_live(equivalent)]
        values += list(tip_deflections.reshape(-1, 2, 2).max(axis=1).T)
        simple, count = [half[2] for half in halves], len(self._frame.beam_marks)
        most = _by_mark(marks, count, [*values, np.maximum(*simple)], 0.0)
        least = _by_mark(marks, count, [-np.minimum(*simple)], -np.inf)
        dead = _by_mark(marks, count, [-np.minimum(halves[0][1], halves[1][1])[:, 0]], 0.0)
        return np.hstack([most, least, dead])

    def _half_span(self, end: int, marks: Indices) -> tuple[list[Array], Array, Array]:
        """The envelopes of one half of each beam, the gravity moments at its face, and the simple
        span's shear there in the heaviest seismic combination."""
        loads, peaks = self._members.loads, self._solution.peaks
        length, face = (
            self._members.length[self._members.beams],
            self._solution.faces[self._members.beams, 0, end],
        )
        moments = -self.forces.beams[::-1] if end else self.forces.beams  # as seen from this end

        def with_span(values: Array, simple: Array) -> Array:
            return np.hstack([values[:, :3] + simple, values[:, 3:]])

        simple_shear, simple_moment = loads.statics(peaks, face)
        face_moment = with_span(_along(moments, face / length), simple_moment)
        at_face, face_swing = self._combined(face_moment, marks)
        quarter, quarter_swing = self._combined(
            with_span(_along(moments, 0.25), loads.statics(peaks, length / 4)[1]), marks
        )
        shear, shear_swing = self._combined(
            with_span(moments.sum(axis=0) / length[:, None], simple_shear), marks
        )

        # Positive moment is bounded by a parabola above the simple span's moment, over the chord from the
        # end to midspan.
        start, middle = (
            np.add(*self._combined(_along(moments, share), marks)) for share in (0.0, 0.5)
        )
        peak, rise = self._gravity(loads.bounding_moments(peaks)), 2 * (middle - start)
        share = np.maximum((face / length)[:, None], np.minimum(0.5, 0.5 + rise / (8 * peak)))
        top = start + rise * share + 4 * peak * share * (1 - share)

        pairs = (
            face_swing - at_face,
            face_swing + at_face,
            quarter_swing - quarter,
            top,
            np.abs(shear) + shear_swing,
        )
        values = [value for pair in pairs for value in self._split(pair)]
        simple = np.maximum(self._split(self._gravity(simple_shear))[1], 0)
        values += [np.maximum(simple, self._split(np.abs(shear))[1])]
        values += [shear_swing.max(axis=1), -face_moment[:, 0] - face_moment[:, 1]]
        return values, face_moment[:, :3], simple


def _worst_live(cases: Array) -> Array:
    return np.max([cases[:, 1], cases[:, 2], cases[:, 1] - cases[:, 2]], axis=0)
