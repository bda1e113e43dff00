"""What one scenario costs or saves against another, and whether the search can tell them apart."""

from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

from optimizer.core.arrays import Array
from optimizer.core.design_space import Scores
from optimizer.design.pricing import MATERIALS
from optimizer.evaluation.scenario import Scenario
from optimizer.results.candidates.quantities import UnitPrices, volume_of
from optimizer.results.candidates.shortlist import passing
from optimizer.results.findings.changes import by_element, change
from optimizer.results.findings.code_differences import collapse_strength, differences
from optimizer.results.schema.checks import CheckRatio
from optimizer.results.schema.comparisons import (
    BreakEven,
    ComparisonRecord,
    GoverningChecks,
    Ranking,
    RebarSensitivity,
)
from optimizer.results.schema.scenario import ScenarioRecord

REBAR_FACTORS = (0.5, 0.75, 1.0, 1.25, 1.5, 2.0)
NEAR_LIMIT = 0.9  # a check with a higher ratio helps to govern a design
_DEAREST = 100  # times its price: no break-even is sought beyond that


class ComparedScenario(NamedTuple):
    scenario: Scenario
    record: ScenarioRecord
    scores: Scores  # of its shortlist


def ranking(records: Sequence[ScenarioRecord]) -> Ranking:
    priced = [n for n, record in enumerate(records) if record.passes and record.cost is not None]
    order = sorted(priced, key=lambda n: _cost(records[n]))
    too_close = _too_close(records[order[0]], records[order[1]]) if len(order) > 1 else None
    return Ranking(order=order, too_close=too_close)


def comparisons(scenarios: Sequence[ComparedScenario]) -> list[ComparisonRecord]:
    """Each pair of passing scenarios that differ in one thing. The weaker concrete is the base."""
    found = []
    priced = sorted(ranking([each.record for each in scenarios]).order)
    for pair in combinations(priced, 2):
        base, other = sorted(pair, key=lambda n: scenarios[n].scenario.concrete.fc)
        a, b = scenarios[base].record, scenarios[other].record
        if (a.code == b.code) != (a.concrete == b.concrete):
            found.append(_comparison(scenarios, base, other))
    return found


def _comparison(scenarios: Sequence[ComparedScenario], first: int, second: int) -> ComparisonRecord:
    base, other = scenarios[first], scenarios[second]
    a, b = base.record, other.record
    area = change(a.floor_area, b.floor_area)
    gained = None if area.difference is None else -area.difference
    prices = base.scenario.study.prices
    rate = prices.floor_area if prices else None
    value = None if gained is None or rate is None else gained * rate
    return ComparisonRecord(
        differs="concrete" if a.code == b.code else "code",
        base=first,
        other=second,
        cost=change(a.cost, b.cost),
        resolution=_resolution(a, b),
        too_close=_too_close(a, b),
        by_element=by_element(a.takeoff, b.takeoff),
        quantities={
            key: change(getattr(a.quantities, key), getattr(b.quantities, key)) for key in MATERIALS
        },
        weight=change(a.weight, b.weight),
        period=change(a.periods[0], b.periods[0]),
        base_shear={
            "x": change(a.x.base_shear, b.x.base_shear),
            "y": change(a.y.base_shear, b.y.base_shear),
        },
        collapse_strength={
            axis: change(collapse_strength(a, axis), collapse_strength(b, axis)) for axis in "xy"
        },
        common_drift=change(a.common_drift, b.common_drift),
        also_differs=differences(a, b),
        governing=GoverningChecks(base=_governing(a), other=_governing(b)),
        carbon=change(a.carbon, b.carbon),
        floor_area=area,
        floor_area_gained=gained,
        floor_area_value=value,
        net_cost=None if value is None else _cost(b) - _cost(a) - value,
        break_even=_break_even(base, other) if a.code == b.code else None,
        rebar_sensitivity=_rebar_sensitivity(base, other),
    )


def _cost(record: ScenarioRecord) -> float:
    assert record.cost is not None, "only priced scenarios are compared"
    return record.cost


def _resolution(first: ScenarioRecord, second: ScenarioRecord) -> float | None:
    """The difference in cost that the search's own scatter could account for."""
    if first.resolution is None or second.resolution is None:
        return None
    return max(first.resolution * _cost(first), second.resolution * _cost(second))


def _too_close(first: ScenarioRecord, second: ScenarioRecord) -> bool | None:
    least = _resolution(first, second)
    return None if least is None else abs(_cost(first) - _cost(second)) <= least


def _governing(record: ScenarioRecord) -> list[CheckRatio]:
    """Each check that is near its limit, at its worst place."""
    worst: dict[str, CheckRatio] = {}
    for check in record.checks:
        near = check.ratio >= NEAR_LIMIT and not check.detailing
        if (near or check.name == record.governing) and check.name not in worst:
            worst[check.name] = CheckRatio(name=check.name, where=check.where, ratio=check.ratio)
    return list(worst.values())


def _cheapest(scores: Scores, extra: Array) -> float:
    return float((scores["cost"] + extra)[passing(scores)].min())


def _break_even(base: ComparedScenario, other: ComparedScenario) -> BreakEven:
    """The price of the other's concrete at which both cost the same, each choosing anew."""
    grade = other.scenario.concrete.name
    lines = [line for line in other.record.takeoff if line.grade == grade]
    volume = sum(line.concrete or 0.0 for line in lines)
    if not volume:
        return BreakEven(grade=grade, current_price=None, price=None)
    price = sum((line.concrete_cost or 0.0) - (line.groundwork or 0.0) for line in lines) / volume
    base_volume, other_volume = (volume_of(each.scores, grade) for each in (base, other))

    def dearer(rise: float) -> bool:
        return _cheapest(other.scores, rise * other_volume) > _cheapest(
            base.scores, rise * base_volume
        )

    low, high = -price, _DEAREST * max(price, 1.0)
    if dearer(low) or not dearer(high):
        return BreakEven(grade=grade, current_price=price, price=None)
    for _ in range(60):
        middle = (low + high) / 2
        low, high = (low, middle) if dearer(middle) else (middle, high)
    return BreakEven(grade=grade, current_price=price, price=price + low)


def _rebar_sensitivity(base: ComparedScenario, other: ComparedScenario) -> list[RebarSensitivity]:
    base_rebar, other_rebar = (
        UnitPrices(each.scenario).cost(each.scores, "rebar") for each in (base, other)
    )
    found = []
    for factor in REBAR_FACTORS:
        costs = change(
            _cheapest(base.scores, (factor - 1) * base_rebar),
            _cheapest(other.scores, (factor - 1) * other_rebar),
        )
        found.append(RebarSensitivity(factor=factor, **costs.stored_fields()))
    return found
