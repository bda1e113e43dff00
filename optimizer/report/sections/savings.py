"""Sentences on why one design costs less than another."""

from collections.abc import Iterator

from optimizer.report.cost_totals import (
    MATERIAL_UNITS,
    groundwork_cost,
    material_cost,
    total_quantity,
)
from optimizer.report.locale import Locale
from optimizer.report.scenarios import beats_the_search, option_name
from optimizer.results.schema.comparisons import ComparisonRecord
from optimizer.results.schema.scenario import ScenarioRecord

SAME_PRICE = 0.005  # unit prices that differ by less than this share are not named


def cost_differences(cheapest: ScenarioRecord, other: ScenarioRecord, say: Locale) -> Iterator[str]:
    """For each material, the largest difference first, and then for the groundwork."""
    changes = {m: material_cost(other, m) - material_cost(cheapest, m) for m in MATERIAL_UNITS}
    for material in sorted(changes, key=lambda material: -abs(changes[material])):
        if round(changes[material]):
            yield from _material_difference(material, cheapest, other, say)
    ours, theirs = groundwork_cost(cheapest), groundwork_cost(other)
    if round(theirs - ours):
        yield say(
            "Excavation and boring cost {theirs} in {other}, against {ours}.",
            theirs=say.money(theirs),
            other=option_name(other),
            ours=say.money(ours),
        )


def _material_difference(
    material: str, cheapest: ScenarioRecord, other: ScenarioRecord, say: Locale
) -> Iterator[str]:
    our_amount, their_amount = total_quantity(cheapest, material), total_quantity(other, material)
    if not our_amount or not their_amount:
        return
    our_cost, their_cost = material_cost(cheapest, material), material_cost(other, material)
    our_price, their_price = our_cost / our_amount, their_cost / their_amount
    values = {
        "material": say.term(material),
        "other": option_name(other),
        "change": say.money(abs(their_cost - our_cost)),
        "share": say.percent(their_amount / our_amount - 1, sign="+"),
        "theirs": say.money(their_price, 2),
        "ours": say.money(our_price, 2),
        "unit": MATERIAL_UNITS[material],
    }
    costs_more = their_cost > our_cost
    price_differs = abs(their_price - our_price) > SAME_PRICE * our_price
    if price_differs and costs_more:
        yield say(
            "{material} costs {change} more in {other}: {share} in quantity, at {theirs} a {unit} "
            "against {ours}.",
            **values,
        )
    elif price_differs:
        yield say(
            "{material} costs {change} less in {other}: {share} in quantity, at {theirs} a {unit} "
            "against {ours}.",
            **values,
        )
    elif costs_more:
        yield say("{material} costs {change} more in {other}: {share} in quantity.", **values)
    else:
        yield say("{material} costs {change} less in {other}: {share} in quantity.", **values)


def break_even(pair: ComparisonRecord, say: Locale) -> Iterator[str]:
    if (even := pair.break_even) and even.price is not None:
        yield say(
            "{grade} breaks even at {price} a m³; in this study it costs {current}.",
            grade=even.grade,
            price=say.money(even.price, 2),
            current=say.money(even.current_price, 2),
        )


def savings_on_baselines(scenario: ScenarioRecord, say: Locale) -> Iterator[str]:
    for baseline in scenario.baselines:
        saving, share = baseline.saving, baseline.saving_share
        if saving is None or share is None:
            continue
        values = {
            "option": option_name(scenario),
            "saving": say.money(abs(saving)),
            "share": say.percent(abs(share)),
        }
        sentences = [_saving(baseline.kind == "given", share >= 0, values, say)]
        if not baseline.passes:
            check = say.lower(baseline.governing)
            sentences.append(say("That design fails: {check}.", check=check))
        if beats_the_search(baseline):
            sentences.append(say("The search fell short of it: raise the budget."))
        yield " ".join(sentences)


def _saving(given: bool, saves: bool, values: dict[str, str], say: Locale) -> str:
    if given and saves:
        return say("{option} costs {saving} ({share}) less than the given design.", **values)
    if given:
        return say("{option} costs {saving} ({share}) more than the given design.", **values)
    if saves:
        return say("{option} costs {saving} ({share}) less than a conventional design.", **values)
    return say("{option} costs {saving} ({share}) more than a conventional design.", **values)
