"""One fixed design."""

import numpy as np

from optimizer.api.job import Command, Job, StudyLike
from optimizer.api.result import Result
from optimizer.backends.choice import BackendName
from optimizer.core.errors import InputError
from optimizer.evaluation.verification import verified
from optimizer.results.candidates.journal import ScoredRows
from optimizer.results.candidates.quantities import stored_scores
from optimizer.results.candidates.table import Candidates, ScenarioCandidates
from optimizer.results.findings import comparisons
from optimizer.results.findings.reported_design import reported_design


def check(study: StudyLike, *, backend: BackendName = "auto") -> Result:
    """Analyses, reinforces, checks and prices a design whose sizes are all fixed."""
    job = Job(study, backend, few=True)
    if free := job.scenarios[0].variables:
        raise InputError(
            f"{job.study._source}: {free[0].name}: check needs one value for every size, and this "
            "has several. Fix it, or search with `rcopt run`."
        )
    rows, compared = np.zeros((1, 0), dtype=np.intp), []
    for scenario in job.scenarios:
        evaluation = verified(job.evaluator(scenario), rows[0])
        record = reported_design(
            scenario, rows[0], evaluation, evaluations=1, backend=job.backend.name
        ).updated(candidate=0, resolution=0.0)
        compared.append(
            comparisons.ComparedScenario(scenario, record, stored_scores(scenario, evaluation))
        )
    evaluated = [
        ScenarioCandidates(each.scenario, [ScoredRows(rows, each.scores)], {}) for each in compared
    ]
    return Result(job.record(Command("check"), compared), Candidates.of(evaluated))
