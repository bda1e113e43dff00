"""One fixed design."""

import numpy as np

from optimizer.api.job import Job, StudyLike
from optimizer.api.result import Result
from optimizer.backends.choice import BackendName
from optimizer.core.errors import InputError
from optimizer.evaluation.verification import verified
from optimizer.results import records
from optimizer.results.answers import comparisons, ranges
from optimizer.results.answers.deciding_settings import reviewed
from optimizer.results.candidates.journal import ScoredRows
from optimizer.results.candidates.quantities import stored_scores
from optimizer.results.candidates.table import Candidates, ScenarioCandidates


def check(study: StudyLike, *, backend: BackendName = "auto") -> Result:
    """Analyses, reinforces, checks and prices a design whose sizes are all fixed."""
    job = Job(study, backend, few=True)
    if free := job.scenarios[0].variables:
        raise InputError(
            f"{job.study._source}: {free[0].name}: check needs one value for every size, and this "
            "has several. Fix it, or search with `rcopt run`."
        )
    rows, contenders = np.zeros((1, 0), dtype=np.intp), []
    for scenario in job.scenarios:
        evaluation = verified(job.evaluator(scenario), rows[0])
        record = records.scenario_record(scenario, rows[0], evaluation, 1)
        record |= {"candidate": 0, "resolution": 0.0, "blocking": ranges.blocking(record)}
        record = reviewed(record, scenario, rows[0], job.backend.name)
        contenders.append(
            comparisons.ComparedScenario(scenario, record, stored_scores(scenario, evaluation))
        )
    evaluated = [
        ScenarioCandidates(each.scenario, [ScoredRows(rows, each.scores)], {})
        for each in contenders
    ]
    return Result(job.record("check", contenders, {}), Candidates.of(evaluated))
