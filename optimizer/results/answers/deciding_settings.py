"""The reported design evaluated again on other terms: with the code's own defaults, and under an
earthquake that is the same for every code."""

import math
from collections.abc import Iterator

import numpy as np

from optimizer import codes
from optimizer.backends.choice import make_backend
from optimizer.core.arrays import Indices
from optimizer.core.checks import TOLERANCE
from optimizer.core.errors import InputError
from optimizer.evaluation.evaluator import Evaluation, Evaluator
from optimizer.evaluation.scenario import Scenario
from optimizer.model.frame import build_frame
from optimizer.report.code_comparison import CORNER, PLATEAU
from optimizer.results.answers.departures import Departure, departures, without
from optimizer.results.records import Record, plain
from optimizer.results.warnings import warned

MOST_NAMED = 3
LIVE_FRACTION = 0.25


def reviewed(record: Record, scenario: Scenario, row: Indices, backend: str) -> Record:
    if record["passes"]:
        record = warned(record, _deciding(scenario, row, backend))
    several = len(scenario.study.codes) > 1
    return record | {"common_drift": _common_drift(scenario, row, backend) if several else None}


def _evaluated(scenario: Scenario, row: Indices, backend: str) -> Evaluation:
    return Evaluator(scenario, make_backend(backend, scenario.structure)).evaluate(row[None])


def _common_drift(scenario: Scenario, row: Indices, backend: str) -> float | None:
    """The custom code's model serves every design, so only their sizes and grades differ."""
    falling = np.geomspace(CORNER, 10, 80).tolist()
    code = codes.parse(
        {
            "id": "custom",
            "spectrum": [[0.0, PLATEAU], *([t, PLATEAU * CORNER / t] for t in falling)],
            "live_fraction": LIVE_FRACTION,
            "drift_factor": 1.0,
            "drift_limit": 0.1,
        }
    )
    common = Scenario(scenario.study, scenario.frame, code, scenario.concrete)
    return plain(_evaluated(common, row, backend).demand.drifts.max())


def _deciding(scenario: Scenario, row: Indices, backend: str) -> Iterator[str]:
    """A design that passes with every default back needs no warning. Otherwise each setting that
    decides alone is named, or else all of them together."""
    relaxed = departures(scenario, row)
    if not relaxed or not (together := _failures(scenario, relaxed, row, backend)):
        return
    alone = {
        each.setting: failed
        for each in relaxed
        if len(relaxed) > 1 and (failed := _failures(scenario, [each], row, backend))
    }
    for setting, failed in (alone or {", ".join(r.setting for r in relaxed): together}).items():
        yield (
            f"The design passes only because the study sets {setting}. By default it fails "
            f"{failed}."
        )


def _failures(scenario: Scenario, dropped: list[Departure], row: Indices, backend: str) -> str:
    """The worst checks that the same sizes fail without those settings, with their ratios."""
    old = scenario.study
    try:
        study = without(old, dropped)
        code = study.codes[old.codes.index(scenario.code)]
        grade = study.concrete[old.concrete.index(scenario.concrete)]
        verdict = _evaluated(Scenario(study, build_frame(study), code, grade), row, backend).verdict
    except InputError:  # the study cannot do without the setting, so it has no default here
        return ""
    worst = sorted(zip(verdict.ratios[0].tolist(), verdict.names, strict=True), reverse=True)
    return " and ".join(
        f"{name.replace('_', ' ')} at a ratio of {math.ceil(1000 * ratio) / 1000:.3f}"
        for ratio, name in worst[:MOST_NAMED]
        if ratio > 1 + TOLERANCE
    )
