"""Sums of a takeoff's quantities and costs."""

from collections import defaultdict
from collections.abc import Iterable

from optimizer.results.schema.scenario import ScenarioRecord

MATERIAL_UNITS = {"concrete": "m³", "rebar": "kg", "formwork": "m²", "tendons": "kg"}


def total(values: Iterable[float | None]) -> float | None:
    """None if any of them could not be calculated."""
    every = list(values)
    known = [value for value in every if value is not None]
    return sum(known) if len(known) == len(every) else None


def total_quantity(scenario: ScenarioRecord, material: str) -> float | None:
    return getattr(scenario.quantities, material)


def groundwork_cost(scenario: ScenarioRecord) -> float:
    return total(line.groundwork for line in scenario.takeoff) or 0.0


def material_cost(scenario: ScenarioRecord, material: str) -> float:
    """Without the groundwork that is priced with the concrete."""
    cost = sum(cost for (_, each), cost in _costs_by_item(scenario).items() if each == material)
    return cost - groundwork_cost(scenario) if material == "concrete" else cost


def costs_by_element(scenario: ScenarioRecord) -> dict[str, float]:
    costs: dict[str, float] = defaultdict(float)
    for (element, _), cost in _costs_by_item(scenario).items():
        costs[element] += cost
    return costs


def _costs_by_item(scenario: ScenarioRecord) -> dict[tuple[str, str], float]:
    """By element and material, of a scenario that has a cost."""
    costs: dict[tuple[str, str], float] = defaultdict(float)
    for line in scenario.takeoff:
        for material in MATERIAL_UNITS:
            costs[line.element, material] += line.cost(material) or 0.0
    return costs
