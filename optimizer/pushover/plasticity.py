"""Members that are elastic between two rigid-plastic hinges, which harden and may unload."""

from typing import NamedTuple

import numpy as np

from optimizer.core.arrays import Array, Mask, Values
from optimizer.pushover.hinges import HingeLimits

LEAST_HARDENING = 1e-6  # of the elastic stiffness: it keeps a joint whose hinges all turn in place


class MemberState(NamedTuple):
    forces: Array  # (3, members)
    plastic: Array  # shortening, and the hinges' rotations
    hardened: Array  # (2, members): how far the hinges' moments have moved by hardening


class TrialState(NamedTuple):
    state: MemberState
    flowing: Mask
    excess: Array  # of each force over its limit, were the member elastic


class HingedMembers:
    def __init__(
        self, axial: Array, flexibility: Array, tension: Array, least: Values = LEAST_HARDENING
    ) -> None:
        self._least_hardening = least
        self._axial, self._flexibility, self._tension = axial, flexibility, tension
        self._stiffness = _inverse(flexibility)

    def limit(self, limits: HingeLimits, moments: Array) -> None:
        """Sets the strengths for one step, in which `moments` gives each hinge's sense."""
        self._most, self._least = limits.moment[0], -limits.moment[1]
        hardening = np.where(moments >= 0, *limits.hardening)
        self._hardening = np.maximum(hardening, self._least_hardening * self._stiffness[::2])
        self._plastic = self._stiffness.copy()
        self._plastic[::2] += self._hardening
        self._flow = _inverse(self._plastic)

    def elastic(self, deformations: Array) -> Array:
        return np.vstack([self._axial * deformations[0], _times(self._stiffness, deformations[1:])])

    def deformed(self, start: MemberState, deformations: Array) -> TrialState:
        """The closest state within the limits, which for two hinges three clips find exactly."""
        forces = start.forces + self.elastic(deformations)
        (first, second), (own, shared, other) = forces[1:] - start.hardened, self._plastic

        def beyond(moment: Array) -> Array:
            return moment - np.minimum(np.maximum(moment, self._least), self._most)

        relief = shared / other * beyond(second)
        over_first = beyond(first - relief)
        relief = shared / own * (relief + over_first)
        over_second = beyond(second - relief)
        stretch = np.minimum(forces[0] + self._tension, 0)
        excess = np.stack(
            [stretch, over_first + shared / other * beyond(second), over_second + relief]
        )
        flowing = np.stack([stretch, over_first, over_second]) != 0
        flow = np.vstack([stretch / self._axial, _times(self._flow, excess[1:])]) * flowing
        flow[0] *= 1 - self._least_hardening
        hardened = start.hardened + self._hardening * flow[1:]
        return TrialState(
            MemberState(forces - self.elastic(flow), start.plastic + flow, hardened),
            flowing,
            excess,
        )

    def tangent(self, flowing: Mask) -> Array:
        """(4, members): the axial stiffness, and the terms 11, 12 and 22 of that in bending."""
        flexibility = self._flexibility.copy()
        flexibility[::2] += flowing[1:] / self._hardening
        return np.vstack(
            [self._axial * np.where(flowing[0], self._least_hardening, 1), _inverse(flexibility)]
        )


def _inverse(terms: Array) -> Array:
    first, shared, second = terms
    return np.stack([second, -shared, first]) / (first * second - shared * shared)


def _times(terms: Array, pair: Array) -> Array:
    return terms[::2] * pair + terms[1] * pair[::-1]
