"""A check is a demand against a capacity, for every candidate at each of several places."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from optimizer.core.arrays import Array, Indices, Values
from optimizer.core.citations import unconfirmed
from optimizer.core.messages import Message

TOLERANCE = 1e-9  # a size that equals its limit passes, whatever the rounding
HOPELESS = 100.0  # the ratio of a check that could not be worked out


class Place(NamedTuple):
    group: str  # results show the worst place of each group
    label: Message


class Clause(NamedTuple):
    text: Message
    confirmed: bool = True  # against the official text

    @property
    def message(self) -> Message:
        """As the results show it."""
        return self.text if self.confirmed else unconfirmed(self.text)

    def __str__(self) -> str:
        return str(self.message)


@dataclass(frozen=True)
class Check:
    """`demand` and `capacity` broadcast to (candidates, places)."""

    name: str
    clause: Clause
    places: Sequence[Place]
    demand: Values
    capacity: Values
    unit: str = ""
    # A rule of proportion, or one that bars are chosen to just meet, is often at its limit. Such a
    # check governs only a candidate that fails it.
    detailing: bool = False
    # The load combination behind each demand, as an index into `combinations`.
    combination: Indices | int = 0
    combinations: Sequence[str] = ("",)

    @cached_property
    def ratio(self) -> Array:
        demand, capacity = np.asarray(self.demand), np.maximum(self.capacity, 1e-300)
        with np.errstate(all="ignore"):
            return np.atleast_2d(np.fmin(demand / capacity, HOPELESS))  # also replaces NaN


@dataclass(frozen=True)
class Verdict:
    names: tuple[str, ...]
    ratios: Array  # (candidates, names): each check's worst
    violation: Array  # 0 for a candidate that passes, and the larger the further it is from that
    governing: Indices


def judge(checks: Sequence[Check], candidates: int) -> Verdict:
    names = tuple(dict.fromkeys(check.name for check in checks))
    ratios = np.zeros((len(names), candidates))
    weighty = np.zeros_like(ratios)
    violation = np.zeros(candidates)
    for check in checks:
        if not check.places:
            continue
        row, worst = names.index(check.name), check.ratio.max(axis=1)
        failing = worst > 1 + TOLERANCE
        ratios[row] = np.maximum(ratios[row], worst)
        weighty[row] = np.maximum(weighty[row], worst * failing if check.detailing else worst)
        if failing.any():
            # The mean rewards mending one place while a worse one remains.
            excess = np.maximum(check.ratio - 1, 0).mean(axis=1)
            violation += failing * np.log1p(np.maximum(worst - 1, 0) + excess)
    return Verdict(names, ratios.T, violation, weighty.argmax(axis=0))
