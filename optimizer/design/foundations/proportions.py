"""Finds a pad's size: its plan grows until the ground holds, and its thickness until the concrete
does. A thicker pad is heavier and a wider one bends more, so the two are repeated."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from optimizer.core.arrays import Array, Mask, Values, round_up
from optimizer.design.foundations.checks import PadCheck, all_pass
from optimizer.design.foundations.detailing import minimum_thickness
from optimizer.design.foundations.internal_forces import STEP, RigidPad
from optimizer.study.foundations import THINNEST_PAD

THICKNESS_STEPS = 127
ROUNDS = 8

Checks = Callable[[RigidPad], list[PadCheck]]


def smallest_pad(start: RigidPad, *, ground: Checks, concrete: Checks) -> RigidPad:
    """No smaller than `start`. Where no size passes, it is the largest, and fails its checks."""

    def trial(plan: Array, steps: Array) -> RigidPad:
        return replace(start, plan=plan, h=THINNEST_PAD + STEP * steps)

    def ground_holds(steps: Array) -> Callable[[Array], Mask]:
        return lambda plan: all_pass(ground(trial(plan, steps)))

    def concrete_holds(plan: Array) -> Callable[[Array], Mask]:
        return lambda steps: all_pass(concrete(trial(plan, steps)))

    thinnest = np.maximum(minimum_thickness(start), start.h)
    plan, steps = start.plan, np.nan_to_num(round_up((thinnest - THINNEST_PAD) / STEP))
    for _ in range(ROUNDS):
        wider = _first_passing(ground_holds(steps), plan, start.largest_plan)
        thicker = _first_passing(concrete_holds(wider), steps, THICKNESS_STEPS)
        settled = (wider == plan).all() and (thicker == steps).all()
        plan, steps = wider, thicker
        if settled:
            break

    # A plan that grew to hold a thin pad down may be more than the thick one needs.
    holds = ground_holds(steps)
    lowest = np.where(holds(np.maximum(plan - 1, start.plan)), start.plan, plan)
    smaller = _first_passing(holds, lowest, plan)
    return trial(np.where(concrete_holds(smaller)(steps), smaller, plan), steps)


def _first_passing(passes: Callable[[Array], Mask], start: Array, last: Values) -> Array:
    """The first whole number from `start` that passes, or else `last`, by bisection."""
    low, high = start, np.where(passes(start), start, last)
    while (open_ := high - low > 1).any():
        middle = (low + high) // 2
        passed = passes(middle)
        low, high = np.where(open_ & ~passed, middle, low), np.where(open_ & passed, middle, high)
    return high
