"""The record of a reported design, with the answers that every command gives."""

from optimizer.core.arrays import Indices
from optimizer.evaluation.evaluator import Evaluation
from optimizer.evaluation.scenario import Scenario
from optimizer.results import records
from optimizer.results.checks import blocking
from optimizer.results.findings.common_drift import common_drift
from optimizer.results.findings.deciding_settings import deciding_settings
from optimizer.results.schema.scenario import ScenarioRecord
from optimizer.results.warnings import with_warnings


def reported_design(
    scenario: Scenario, row: Indices, evaluation: Evaluation, *, evaluations: int, backend: str
) -> ScenarioRecord:
    record = records.scenario_record(scenario, row, evaluation, evaluations)
    if record.passes:
        record = with_warnings(record, deciding_settings(scenario, row, backend))
    return record.updated(
        common_drift=common_drift(scenario, row, backend), blocking=blocking(record.checks)
    )
