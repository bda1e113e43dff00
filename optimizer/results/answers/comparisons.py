"""What one scenario costs or saves against another, and whether the search can tell them apart."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

from optimizer.core.arrays import Array
from optimizer.core.space import Scores
from optimizer.design.pricing import MATERIALS
from optimizer.evaluation.scenario import Scenario
from optimizer.report.code_comparison import collapse_strength, differences
from optimizer.results.candidates.quantities import UnitPrices, volume_of
from optimizer.results.candidates.shortlist import passing
from optimizer.results.records import Record

REBAR_FACTORS = (0.5, 0.75, 1.0, 1.25, 1.5, 2.0)
NEAR_LIMIT = 0.9  # a check with a higher ratio helps to govern a design
_DEAREST = 100  # times its price: no break-even is sought beyond that


class ComparedScenario(NamedTuple):
    scenario: Scenario
    record: Record
    scores: Scores  # of its shortlist


def ranking(records: Sequence[Record]) -> Record:
    priced = [
        n for n, record in enumerate(records) if record["passes"] and record["cost"] is not None
    ]
    order = sorted(priced, key=lambda n: records[n]["cost"])
    close = too_close(records[order[0]], records[order[1]]) if len(order) > 1 else None
    return {"order": order, "too_close": close}


def resolution(first: Record, second: Record) -> float | None:
    """The difference in cost that the search's own scatter could account for."""
    if None in (first.get("resolution"), second.get("resolution")):
        return None
    return max(record["resolution"] * record["cost"] for record in (first, second))


def too_close(first: Record, second: Record) -> bool | None:
    least = resolution(first, second)
    return None if least is None else abs(first["cost"] - second["cost"]) <= least


def comparisons(contenders: Sequence[ComparedScenario]) -> list[Record]:
    """Each pair of passing scenarios that differ in one thing. The weaker concrete is the base."""
    found = []
    priced = sorted(ranking([each.record for each in contenders])["order"])
    for pair in combinations(priced, 2):
        first, second = sorted(pair, key=lambda n: contenders[n].scenario.concrete.fc)
        base, other = contenders[first], contenders[second]
        differs = [key for key in ("code", "concrete") if base.record[key] != other.record[key]]
        if len(differs) == 1:
            heading = {"differs": differs[0], "base": first, "other": second}
            found.append(heading | _compared(base, other))
    return found


def change(base: float | None, other: float | None) -> Record:
    if base is None or other is None:
        return {"base": base, "other": other, "difference": None, "share": None}
    share = (other - base) / base if base else None
    return {"base": base, "other": other, "difference": other - base, "share": share}


def by_element(base: list[Record], other: list[Record]) -> list[Record]:
    """From two take-offs."""
    totals: dict[tuple[str, str], list[list[float]]] = defaultdict(lambda: [[0.0, 0.0], [0.0, 0.0]])
    for side, takeoff in enumerate((base, other)):
        for line in takeoff:
            for material in MATERIALS:
                quantities, costs = totals[line["element"], material]
                quantities[side] += line[material]
                costs[side] += line[f"{material}_cost"]
    return [
        {"element": element, "material": material, "quantity": change(*q), "cost": change(*c)}
        for (element, material), (q, c) in totals.items()
        if any(q)
    ]


def _compared(base: ComparedScenario, other: ComparedScenario) -> Record:
    a, b = base.record, other.record
    area = change(a["floor_area"], b["floor_area"])
    gained = None if area["difference"] is None else -area["difference"]
    prices = base.scenario.study.prices
    rate = prices.floor_area if prices else None
    value = None if gained is None or rate is None else gained * rate
    return {
        "cost": change(a["cost"], b["cost"]),
        "resolution": resolution(a, b),
        "too_close": too_close(a, b),
        "by_element": by_element(a["takeoff"], b["takeoff"]),
        "quantities": {
            key: change(a["quantities"][key], b["quantities"][key]) for key in MATERIALS
        },
        "weight": change(a["weight"], b["weight"]),
        "period": change(a["periods"][0], b["periods"][0]),
        "base_shear": {axis: change(a[axis]["base_shear"], b[axis]["base_shear"]) for axis in "xy"},
        "collapse_strength": {
            axis: change(collapse_strength(a, axis), collapse_strength(b, axis)) for axis in "xy"
        },
        "common_drift": change(a.get("common_drift"), b.get("common_drift")),
        "also_differs": differences(a, b),
        "governing": {"base": _governing(a), "other": _governing(b)},
        "carbon": change(a["carbon"], b["carbon"]),
        "floor_area": area,
        "floor_area_gained": gained,
        "floor_area_value": value,
        "net_cost": None if value is None else b["cost"] - a["cost"] - value,
        "break_even": _break_even(base, other) if a["code"] == b["code"] else None,
        "rebar_sensitivity": _rebar_sensitivity(base, other),
    }


def _governing(record: Record) -> list[Record]:
    """Each check that is near its limit, at its worst place."""
    worst: dict[str, Record] = {}
    for check in record["checks"]:
        near = check["ratio"] >= NEAR_LIMIT and not check["detailing"]
        if near or check["name"] == record["governing"]:
            worst.setdefault(check["name"], {key: check[key] for key in ("name", "where", "ratio")})
    return list(worst.values())


def _cheapest(scores: Scores, extra: Array) -> float:
    return float((scores["cost"] + extra)[passing(scores)].min())


def _break_even(base: ComparedScenario, other: ComparedScenario) -> Record:
    """The price of the other's concrete at which both cost the same, each choosing anew."""
    grade = other.scenario.concrete.name
    lines = [line for line in other.record["takeoff"] if line["grade"] == grade]
    volume = sum(line["concrete"] for line in lines)
    if not volume:
        return {"grade": grade, "current_price": None, "price": None}
    price = sum(line["concrete_cost"] - line["groundwork"] for line in lines) / volume
    volumes = [volume_of(each.scores, grade) for each in (base, other)]

    def dearer(rise: float) -> bool:
        return _cheapest(other.scores, rise * volumes[1]) > _cheapest(
            base.scores, rise * volumes[0]
        )

    low, high = -price, _DEAREST * max(price, 1.0)
    if dearer(low) or not dearer(high):
        return {"grade": grade, "current_price": price, "price": None}
    for _ in range(60):
        middle = (low + high) / 2
        low, high = (low, middle) if dearer(middle) else (middle, high)
    return {"grade": grade, "current_price": price, "price": price + low}


def _rebar_sensitivity(base: ComparedScenario, other: ComparedScenario) -> list[Record]:
    bills = [
        (each.scores, UnitPrices(each.scenario).cost(each.scores, "rebar"))
        for each in (base, other)
    ]
    return [
        {"factor": factor}
        | change(*(_cheapest(scores, (factor - 1) * bill) for scores, bill in bills))
        for factor in REBAR_FACTORS
    ]
