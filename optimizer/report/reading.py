"""What several sections read from a scenario's record."""

from collections import defaultdict
from collections.abc import Iterable

from optimizer.report.locale import Record

MATERIAL_UNITS = {"concrete": "m³", "rebar": "kg", "formwork": "m²", "tendons": "kg"}


def label(scenario: Record) -> str:
    return f"{scenario['concrete']} ({scenario['code']})"


def total(lines: Iterable[Record], key: str) -> float | None:
    values = [line.get(key, 0.0) for line in lines]
    return None if None in values else sum(values)


def costs_by_item(scenario: Record) -> dict[tuple[str, str], float]:
    """By element and material, of a scenario that has a cost."""
    costs: dict[tuple[str, str], float] = defaultdict(float)
    for line in scenario["takeoff"]:
        for material in scenario["quantities"]:
            costs[line["element"], material] += line[f"{material}_cost"] or 0.0
    return costs


def costs_by_element(scenario: Record) -> dict[str, float]:
    costs: dict[str, float] = defaultdict(float)
    for (element, _), cost in costs_by_item(scenario).items():
        costs[element] += cost
    return costs


def counts(check: Record) -> bool:
    """A detailing check is near its limit by construction, and says something only if it fails."""
    return check["ratio"] > 1 or not check["detailing"]


def worst_of_each(checks: Iterable[Record], key: str) -> list[Record]:
    """The first for each value of `key`: checks are stored with the highest ratio first."""
    worst: dict[str, Record] = {}
    for check in checks:
        worst.setdefault(check[key], check)
    return list(worst.values())
