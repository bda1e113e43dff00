"""One design's pushovers and moment-curvature curves, as parts of its record."""

from dataclasses import replace
from typing import Any

import numpy as np

from optimizer.core.arrays import AXES, Array
from optimizer.evaluation.evaluator import Evaluation
from optimizer.evaluation.scenario import Scenario
from optimizer.evaluation.verification import VerifiedEvaluation, push
from optimizer.model.frame import Frame
from optimizer.pushover.analysis import Building, PushoverError
from optimizer.pushover.bilinear import yield_point
from optimizer.pushover.members import Member
from optimizer.pushover.solver import PushoverResult

Record = dict[str, Any]

_FIGURES = (
    "yield_displacement",
    "yield_shear",
    "ultimate_displacement",
    "peak_shear",
    "ductility",
    "overstrength",
)
_OF_OTHER_SENSE = ("peak_shear", "overstrength", "ductility", "ended_by")


def pushover_notes(scenario: Scenario) -> list[str]:
    base = (
        "Footings and pile caps rock and lift in the pushover, on the ground's ultimate strength."
        if scenario.study.foundations
        else "With no foundations in the study, the pushover and any capacity at collapse take the "
        "base as held: footings that rock or lift would give less."
    )
    return [
        "The pushover is of plane frames on floors that do not twist, pushed both ways. It must "
        "reach the design base shear; its ductility is not checked.",
        base,
    ]


def pushovers(scenario: Scenario, evaluation: Evaluation) -> tuple[list[Record], list[Record]]:
    """A pushover for each axis, and the curves of both."""
    frame, earthquakes = scenario.frame, evaluation.demand.earthquakes
    with np.errstate(all="ignore"):
        known = isinstance(evaluation, VerifiedEvaluation) and evaluation.pushed
        building, axes = known or push(scenario, evaluation)
        records = [
            _unpushed(pushes)
            if isinstance(pushes, PushoverError)
            else _worse(frame, pushes, float(earthquake.base_shear[0]))
            for pushes, earthquake in zip(axes, earthquakes, strict=True)
        ]
        curves = [c for axis in (0, 1) for c in _curves(frame, building, axis)] if building else []
    return records, curves


def _unpushed(reason: PushoverError) -> Record:
    empty: Record = {"displacements": [], "shears": [], "hinges": [], "drifts": []}
    ending = {"ended_by": f"not pushed: {reason}", "ended_at": None, "other_sense": None}
    return empty | dict.fromkeys(_FIGURES) | ending


def _worse(frame: Frame, pushes: list[PushoverResult], design_shear: float) -> Record:
    """The weaker sense if it falls short of the design shear, and else the one with less strength
    times ductility."""
    records = sorted(
        (_pushover(frame, each, design_shear) for each in pushes),
        key=lambda r: (min(r["overstrength"], 1), r["overstrength"] * r["ductility"]),
    )
    return records[0] | {"other_sense": {key: records[-1][key] for key in _OF_OTHER_SENSE}}


def _pushover(frame: Frame, push: PushoverResult, design_shear: float) -> Record:
    """Displacements and drifts are positive in the sense of the push."""
    push = replace(
        push, displacements=push.sense * push.displacements, drifts=push.sense * push.drifts
    )
    reach, shear = yield_point(push.displacements, push.shears)
    members, last, peak = push.members, push.displacements[-1], push.peak
    figures = reach, shear, last, peak, last / reach, peak / design_shear
    return {
        "displacements": push.displacements,
        "shears": push.shears,
        "hinges": _hinges(frame, push),
        "drifts": push.drifts,
        **dict(zip(_FIGURES, figures, strict=True)),
        "ended_by": push.ended_by,
        "ended_at": None
        if push.failed_member is None
        else _named(frame, members[push.failed_member]),
    }


def _named(frame: Frame, member: Member) -> Record:
    return {
        "member": "wall" if member.kind == "prop" else member.kind,
        "group": frame.groups[member.group].name,
        "storey": frame.grid.storey_name(member.storey),
    }


def _hinges(frame: Frame, push: PushoverResult) -> list[Record]:
    """A line for each group and storey, placed where its first hinge forms."""
    members, formed = push.members, push.formed.copy()
    formed[1:, [member.kind == "prop" for member in members]] = np.inf
    formed[1, [member.kind == "footing" for member in members]] = np.inf  # it has one hinge
    first, counts = formed.min(axis=0), np.maximum(np.isfinite(formed[1:]).sum(axis=0), 1)
    reach, shear = (
        np.interp(first, np.arange(len(v)), v) for v in (push.displacements, push.shears)
    )
    lines: dict[tuple[str, ...], Record] = {}
    for n in np.argsort(first, kind="stable")[: np.isfinite(first).sum()].tolist():
        named = _named(frame, members[n])
        start = {"displacement": reach[n], "shear": shear[n], "count": 0, "rotation_ratio": 0.0}
        line = lines.setdefault(tuple(named.values()), named | start)
        line["count"] += counts[n]
        line["rotation_ratio"] = max(line["rotation_ratio"], push.used[n])
    return list(lines.values())


def _curves(frame: Frame, building: Building, axis: int) -> list[Record]:
    members, curves, fits = building.shown(axis)

    def cut(values: Array, n: int, last: float) -> Array:
        return np.append(values[n, curves.curvature[n] < fits.ultimate_curvature[n] * 0.999], last)

    return [
        _named(frame, member)
        | {
            "axis": AXES[axis],
            "axial": member.forces[0],
            "curvatures": cut(curves.curvature, n, last),
            "moments": cut(
                curves.moment, n, np.interp(last, curves.curvature[n], curves.moment[n])
            ),
            "yield_curvature": fits.yield_curvature[n],
            "yield_moment": fits.yield_moment[n],
            "ultimate_curvature": last,
            "peak_moment": curves.moment[n].max(),
            "ductility": last / fits.yield_curvature[n],
        }
        for n, (member, last) in enumerate(zip(members, fits.ultimate_curvature, strict=True))
    ]
