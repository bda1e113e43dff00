"""From a scenario's shortlist to its verified winner and its answers. It runs where the model is
already built, which may be on a worker."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from optimizer.backends.choice import make_backend
from optimizer.core.arrays import Indices
from optimizer.evaluation.evaluator import Evaluation, Evaluator
from optimizer.evaluation.scenario import Scenario
from optimizer.evaluation.scores import Scorer
from optimizer.evaluation.verification import verified
from optimizer.results.candidates.journal import ScoredRows
from optimizer.results.candidates.shortlist import ranked
from optimizer.results.candidates.table import Verdicts
from optimizer.results.findings import baselines, fronts, ranges
from optimizer.results.findings.conflicts import conflicts
from optimizer.results.findings.conventional import conventional
from optimizer.results.findings.given_baseline import given_scenario
from optimizer.results.findings.reported_design import reported_design
from optimizer.results.schema.answers import BaselineRecord
from optimizer.results.schema.scenario import ScenarioRecord
from optimizer.study.reader import validate

MOST_VERIFICATIONS = 25
IN_TURN = 10


class Baselines(NamedTuple):
    conventional: bool = False
    given: tuple[dict[str, Any], str] | None = None  # a study's document and source


class Winner(NamedTuple):
    row: Indices
    record: ScenarioRecord
    kept: ScoredRows  # the shortlist, with the verdicts
    verdicts: Verdicts


@dataclass(frozen=True)
class WinnerSelection:
    kept: ScoredRows
    evaluations: int
    measures: Sequence[str]
    resolution: float | None
    baselines: Baselines

    def __call__(self, scorer: Scorer) -> Winner:
        evaluator, (rows, scores) = scorer.evaluator, self.kept
        place, evaluation, verdicts = self._first_verified(evaluator)
        scenario, row = evaluator.scenario, rows[place]
        record = reported_design(
            scenario, row, evaluation, evaluations=self.evaluations, backend=scorer.backend
        )
        if not record.passes:
            # Whatever else seemed to pass was not verified, and draws no front.
            scores["violation"][scores["violation"] == 0] = np.inf
        nothing_passes = not record.passes and self.resolution is not None  # a sample proves little
        record = record.updated(
            candidate=scores["candidate"][place],
            resolution=self.resolution,
            fronts={name: fronts.front_record(scenario, self.kept, name) for name in self.measures},
            edges=ranges.edges(scenario, row) if record.passes else [],
            widen=ranges.widenings(scenario, row, scorer.backend) if nothing_passes else [],
            conflicts=conflicts(evaluator, row) if nothing_passes else [],
            baselines=[baselines.with_saving(b, scenario, record) for b in self._baselines(scorer)],
            best=None,
        )
        return Winner(row, record, self.kept, verdicts)

    def _first_verified(self, evaluator: Evaluator) -> tuple[int, Evaluation, Verdicts]:
        """The best candidate that survives verification, or else the first that was tried. Those
        that did not, and cheaper ones that were stepped over, are marked as failing."""
        (rows, scores), verdicts = self.kept, {}
        order = ranked(scores)
        order = order[: max(np.count_nonzero(scores["violation"] == 0), 1)]

        def mark(place: int, violation: float, governing: str) -> None:
            scores["violation"][place], scores["governing"][place] = violation, governing
            verdicts[int(scores["candidate"][place])] = violation, governing

        first, reached = None, 0
        for rank in _ranks(len(order)):
            for skipped in order[reached:rank]:
                mark(skipped, np.inf, "unverified")
            place, reached = order[rank], rank + 1
            evaluation = verified(evaluator, rows[place])
            verdict = evaluation.verdict
            mark(place, float(verdict.violation[0]), verdict.names[verdict.governing[0]])
            if not verdict.violation[0]:
                return place, evaluation, verdicts
            first = first or evaluation
        assert first
        return order[0], first, verdicts

    def _baselines(self, scorer: Scorer) -> list[BaselineRecord]:
        scenario = scorer.evaluator.scenario
        designs: list[tuple[str, Scenario, Indices, Evaluation]] = []
        if self.baselines.given:
            given = given_scenario(validate(*self.baselines.given), scenario)
            evaluator = Evaluator(given, make_backend(scorer.backend, given.structure))
            row = np.zeros(0, dtype=np.intp)
            designs.append(("given", given, row, verified(evaluator, row)))
        if self.baselines.conventional and scenario.variables:
            designs.append(("conventional", scenario, *conventional(scorer.evaluator)))
        return [baselines.baseline_record(*design, scenario.study) for design in designs]


def _ranks(count: int) -> list[int]:
    """Neighbours tend to fail together, so after the first few the steps grow, up to the last."""
    strides = np.geomspace(IN_TURN, max(count - 1, IN_TURN), max(MOST_VERIFICATIONS - IN_TURN, 1))
    ranks = sorted({*range(IN_TURN), *strides.round().astype(int).tolist()})
    return [rank for rank in ranks if rank < count][:MOST_VERIFICATIONS]
