"""The pushover of one plane: displacement steps, each in equilibrium, until a limit is reached."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from optimizer.core.arrays import Array, floats
from optimizer.core.messages import Message
from optimizer.pushover.equations import Equations
from optimizer.pushover.footings import STIFFER
from optimizer.pushover.hinges import Hinges
from optimizer.pushover.members import Member
from optimizer.pushover.planes import Plane
from optimizer.pushover.plasticity import LEAST_HARDENING, HingedMembers, MemberState, TrialState
from optimizer.pushover.stop_reasons import ENDS, NO_EQUILIBRIUM, OF_A_MEMBER

FIRST_DRIFT, GROWTH = 0.0007, 0.12  # a step is that drift, or that share of the way so far
RESIDUAL_STRENGTH = 0.8  # of the peak shear, at which a pushover ends
MOST_DRIFT = 0.1
TOLERANCE = 1e-4  # on the unbalanced forces, of the base shear
ITERATIONS, HALVINGS, MOST_STEPS = 25, 6, 300


@dataclass(frozen=True)
class PushoverResult:
    members: list[Member]
    sense: float  # 1 along the axis, and -1 against it
    displacements: Array  # of the roof, from rest
    shears: Array
    drifts: Array  # of the storeys, at the end
    yield_steps: (
        Array  # (3, members): the step, with its fraction, at which each yielded; or infinity
    )
    rotation_ratios: Array  # (members,): the share of its rotation capacity at the end
    ended_by: Message
    failed_member: int | None  # the member that ended it

    @property
    def peak(self) -> float:
        return float(self.shears.max())


class _Point(NamedTuple):
    motions: Array
    shear: float
    trial: TrialState


class PushoverSolver:
    def __init__(
        self, plane: Plane, hinges: Hinges, forces: Array, most_drift: float = MOST_DRIFT
    ) -> None:
        """`forces` are those on the floors, to any scale. Raises `numpy.linalg.LinAlgError` if the
        plane is unstable from the start."""
        self._plane, self._hinges, self._most_drift = plane, hinges, most_drift
        self._equations = equations = Equations(plane, hinges.flexural)
        least = LEAST_HARDENING / floats(
            STIFFER if m.kind == "footing" else 1 for m in plane.members
        )
        self._members = HingedMembers(equations.axial, equations.flexibility, hinges.tension, least)
        self._pattern, self._gravity = (
            forces / abs(forces.sum()),
            floats(m.forces for m in plane.members).T,
        )
        self._start, self._elastic = self._at_rest()

    def _at_rest(self) -> tuple[_Point, Array]:
        """With the motions of a first, elastic step."""
        equations, gravity = self._equations, self._gravity
        self._members.limit(self._hinges.at(gravity[0]), gravity[1:])
        rest = MemberState(gravity, 0 * gravity, 0 * gravity[1:])
        point = _Point(
            np.zeros(equations.size), 0.0, TrialState(rest, gravity > np.inf, 0 * gravity)
        )
        terms = self._members.tangent(point.trial.flowing)
        motions, shear = equations.solve(terms, point.motions, self._pattern, 1.0)
        if not shear > 0:
            raise np.linalg.LinAlgError
        return point, motions

    def symmetric(self) -> bool:
        """Whether a push the other way would be this one's mirror image. It is if each member has
        a twin that then nears each of its limits, in bending, tension and shear, at the same rate."""
        hinges, axial = self._hinges, self._gravity[0]
        rotation, spare = hinges.at(axial).rotation, np.abs(axial) + hinges.tension

        def rates(growth: Array) -> Array:
            turns = np.where(growth[1:] > 0, rotation[0], rotation[1])
            bending = self._nearing_yield(growth) * (1 + turns)
            shear = np.abs(growth[2] - growth[1]) / self._equations.clear / hinges.shear(axial)
            return np.sort(np.hypot(*bending) + growth[0] / spare + shear)

        growth = self._members.elastic(self._equations.deformations(self._elastic))
        forward, back = rates(growth), rates(-growth)
        return np.allclose(forward, back, rtol=1e-6, atol=1e-6 * np.median(np.abs(forward)))

    def run(self) -> PushoverResult:
        gravity, point, motions = self._gravity, self._start, self._elastic
        least = min(FIRST_DRIFT, self._most_drift / 20) / np.abs(self._drifts(motions)).max()
        step, reached, peak = max(least, self._first_yield(motions)), 0.0, 0.0
        curve, yield_steps = [np.zeros(2 + len(self._pattern))], np.full(gravity.shape, np.inf)
        used, ended_by, failed_member = self._usage(point, 0.0), NO_EQUILIBRIUM, None
        for _ in range(MOST_STEPS):
            if not (stepped := self._advance(point, step)):
                break
            ahead, step = stepped
            peak, reached = max(peak, ahead.shear), reached + step
            usage = self._usage(ahead, peak)
            crossing = np.where(usage > 1, (1 - used) / np.maximum(usage - used, 1e-12), np.inf)
            part = float(np.clip(crossing.min(), 0, 1))
            when = self._yielded_at(point, ahead)
            yield_steps = np.minimum(
                yield_steps, np.where(when <= part, len(curve) - 1 + when / max(part, 1e-9), np.inf)
            )
            found = np.r_[ahead.motions[-1], ahead.shear, self._drifts(ahead.motions)]
            curve.append(curve[-1] + part * (found - curve[-1]))
            point, used = ahead, used + part * (usage - used)
            if np.isfinite(crossing.min()):
                end, member = divmod(int(crossing.argmin()), usage.shape[1])
                ended_by, failed_member = ENDS[end], member if ENDS[end] in OF_A_MEMBER else None
                break
            step = min(max(least, GROWTH * reached), 2 * step)
        table = np.array(curve)
        return PushoverResult(
            members=self._plane.members,
            sense=float(np.sign(self._pattern.sum())),
            displacements=table[:, 0],
            shears=table[:, 1],
            drifts=table[-1, 2:],
            yield_steps=yield_steps,
            rotation_ratios=used[0],
            ended_by=ended_by,
            failed_member=failed_member,
        )

    def _drifts(self, motions: Array) -> Array:
        return np.diff(motions[self._equations.joints :], prepend=0.0) / self._plane.heights

    def _first_yield(self, motions: Array) -> float:
        """How far the plane surely stays elastic, allowing for its changing axial loads."""
        growth = self._members.elastic(self._equations.deformations(motions))
        tension = -growth[0] / np.maximum(self._gravity[0] + self._hinges.tension, 1e-6)
        return 0.7 / float(max(self._nearing_yield(growth).max(), tension.max(), 1e-30))

    def _nearing_yield(self, growth: Array) -> Array:
        """(2, members): the share of what gravity leaves of each hinge's strength that it takes."""
        limits, moments = self._hinges.at(self._gravity[0]).moment, self._gravity[1:]
        room = np.where(growth[1:] > 0, limits[0] - moments, limits[1] + moments)
        return np.abs(growth[1:]) / np.maximum(room, 1e-6)

    def _advance(self, start: _Point, step: float) -> tuple[_Point, float] | None:
        for shorter in step * 0.5 ** np.arange(HALVINGS):
            try:
                if point := self._balanced(start, shorter):
                    return point, shorter
            except np.linalg.LinAlgError:
                continue
        return None

    def _balanced(self, start: _Point, step: float) -> _Point | None:
        """Newton's method. The hinges' strengths follow the axial loads of its first guess."""
        equations, members, state = self._equations, self._members, start.trial.state
        point, unbalanced = start, self._moved(start, start.motions, start.shear)[1]
        for iteration in range(ITERATIONS):
            terms = members.tangent(point.trial.flowing)
            direction, more = equations.solve(
                terms, unbalanced, self._pattern, step * (iteration == 0)
            )
            if iteration == 0:
                change = terms[0] * equations.deformations(direction)[0]
                members.limit(self._hinges.at(state.forces[0] + change), state.forces[1:])
            slope, length = abs(float(direction @ unbalanced)), 1.0
            for _ in range(1 if iteration == 0 else 8):  # shorten a guess that overshoots
                tried, left = self._moved(
                    start, point.motions + length * direction, point.shear + more
                )
                if not (after := float(direction @ left)) < -0.3 * slope:
                    break
                length *= max(slope / (slope - after), 0.1)
            point, unbalanced = tried, left
            if np.abs(unbalanced).max() < TOLERANCE * abs(point.shear):
                return point
        return None

    def _moved(self, start: _Point, motions: Array, shear: float) -> tuple[_Point, Array]:
        """With the forces that are left unbalanced."""
        equations = self._equations
        trial = self._members.deformed(
            start.trial.state, equations.deformations(motions - start.motions)
        )
        unbalanced = -equations.resistance(trial.state.forces - self._gravity, motions)
        unbalanced[equations.joints :] += shear * self._pattern
        return _Point(motions, shear, trial), unbalanced

    def _yielded_at(self, start: _Point, end: _Point) -> Array:
        """The share of the step at which each hinge that is rotating began to yield."""
        moved = self._equations.deformations(end.motions - start.motions)
        growth = np.maximum(np.abs(self._members.elastic(moved)), 1e-30)
        return np.where(
            end.trial.flowing, np.clip(1 - np.abs(end.trial.excess) / growth, 0, 1), np.inf
        )

    def _usage(self, point: _Point, peak: float) -> Array:
        """(ENDS, members): each reaches 1 when it ends the push."""
        hinges, (forces, plastic, _) = self._hinges, point.trial.state
        most = hinges.at(forces[0]).rotation
        turned = np.maximum(plastic[1:] / most[0], -plastic[1:] / most[1]).max(axis=0)
        shear = np.abs(forces[2] - forces[1]) / self._equations.clear
        return np.stack(
            np.broadcast_arrays(
                np.maximum(turned, -plastic[0] / hinges.stretch),
                shear / hinges.shear(forces[0]),
                forces[0] / hinges.squash,
                (1 - point.shear / peak) / (1 - RESIDUAL_STRENGTH) if peak else 0.0,
                np.abs(self._drifts(point.motions)).max() / self._most_drift,
            )
        )
