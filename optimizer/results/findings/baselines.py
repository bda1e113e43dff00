"""The winner's saving against another design, priced by the same take-off."""

from collections import defaultdict

from optimizer.core.arrays import Indices
from optimizer.design.pricing import MATERIALS
from optimizer.evaluation.evaluator import Evaluation
from optimizer.evaluation.scenario import Scenario
from optimizer.results.candidates.quantities import QuantityKey, UnitPrices
from optimizer.results.findings.changes import by_element
from optimizer.results.schema.answers import BaselineRecord
from optimizer.results.schema.quantities import TakeoffLine
from optimizer.results.schema.scenario import ScenarioRecord
from optimizer.results.sections import choices
from optimizer.results.takeoff import TAKEN_OFF, takeoff_of, total
from optimizer.study.schema import Study


def baseline_record(
    kind: str, scenario: Scenario, row: Indices, evaluation: Evaluation, study: Study
) -> BaselineRecord:
    """Of a verified design, and not yet priced. Its grades go by their names in `study`."""
    names = {
        grade.name: min(
            study.concrete, key=lambda own: (abs(own.fc - grade.fc), own.name != grade.name)
        ).name
        for grade in scenario.study.concrete
    }
    lines: dict[tuple[str, str], list[TakeoffLine]] = defaultdict(list)
    for line in takeoff_of(scenario, evaluation):
        lines[line.element, names[line.grade]].append(line)
    verdict = evaluation.verdict
    return BaselineRecord(
        kind=kind,
        concrete=names[scenario.concrete.name],
        passes=verdict.violation[0] == 0,
        governing=verdict.names[verdict.governing[0]],
        sections={
            group.name: choice
            for group, choice in zip(scenario.frame.groups, choices(scenario, row), strict=True)
            if group.used and choice
        },
        takeoff=[
            TakeoffLine(
                element=element,
                grade=grade,
                **{key: total(line.quantity(key) for line in own) for key in TAKEN_OFF},
            )
            for (element, grade), own in lines.items()
        ],
    )


def with_saving(
    baseline: BaselineRecord, scenario: Scenario, winner: ScenarioRecord
) -> BaselineRecord:
    """The baseline at this scenario's prices, and what the winner saves against it."""
    prices = UnitPrices(scenario)
    takeoff = [_priced(line, prices) for line in baseline.takeoff]
    known = all(line.quantity(key) is not None for line in takeoff for key in TAKEN_OFF)
    cost = total(line.cost(key) for line in takeoff for key in MATERIALS) if known else None
    if cost is None or winner.cost is None or not winner.passes:
        return baseline.updated(
            takeoff=takeoff, cost=cost, saving=None, saving_share=None, by_element=[]
        )
    saving = cost - winner.cost
    return baseline.updated(
        takeoff=takeoff,
        cost=cost,
        saving=saving,
        saving_share=saving / cost if cost else None,
        by_element=by_element(takeoff, winner.takeoff),
    )


def _priced(line: TakeoffLine, prices: UnitPrices) -> TakeoffLine:
    costs = {
        f"{material}_cost": quantity * prices.of(QuantityKey(material, line.element, line.grade))
        if (quantity := line.quantity(material))
        else 0.0
        for material in MATERIALS
    }
    costs["concrete_cost"] += line.groundwork or 0.0
    return line.updated(**costs)


def is_comparable(baseline: BaselineRecord, winner: ScenarioRecord) -> bool:
    """One that was stored without its groundwork cannot be compared with a winner that has some."""
    stored = all("groundwork" in line.model_fields_set for line in baseline.takeoff)
    return stored or not any(line.groundwork for line in winner.takeoff)
