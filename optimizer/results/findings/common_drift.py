"""A design's drift under an earthquake that is the same for every code."""

import numpy as np

from optimizer.backends.choice import make_backend
from optimizer.codes import registry
from optimizer.core.arrays import Indices
from optimizer.evaluation.evaluator import Evaluator
from optimizer.evaluation.scenario import Scenario
from optimizer.results.findings.code_differences import CORNER, PLATEAU

LIVE_FRACTION = 0.25


def common_drift(scenario: Scenario, row: Indices, backend: str) -> float | None:
    """None in a study of one code. The custom code's model serves every design, so only their
    sizes and grades differ."""
    if len(scenario.study.codes) == 1:
        return None
    falling = np.geomspace(CORNER, 10, 80).tolist()
    code = registry.parse(
        {
            "id": "custom",
            "spectrum": [[0.0, PLATEAU], *([t, PLATEAU * CORNER / t] for t in falling)],
            "live_fraction": LIVE_FRACTION,
            "drift_factor": 1.0,
            "drift_limit": 0.1,
        }
    )
    common = Scenario(scenario.study, scenario.frame, code, scenario.concrete)
    evaluator = Evaluator(common, make_backend(backend, common.structure))
    return float(evaluator.evaluate(row[None]).demand.drifts.max())
