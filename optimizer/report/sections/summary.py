"""The first screen: which option is cheapest, by how much, and why."""

from collections.abc import Iterator

from optimizer.report import code_comparison as unlike
from optimizer.report import reading
from optimizer.report.blocks import Block, Bullets, Group, Table, Text, row
from optimizer.report.charts import costs
from optimizer.report.group_conflicts import conflict
from optimizer.report.locale import Locale, Record
from optimizer.report.reading import label
from optimizer.report.wording import (
    brittle_pushovers,
    failures,
    fell_short,
    gathered,
    largest_drift,
)

MOST_NAMED = 3
NEAR_LIMIT = 0.9


def section(record: Record, say: Locale) -> Group:
    passes = any(scenario["passes"] for scenario in record["scenarios"])
    blocks: list[Block] = [
        Text(_headline(record, say), "answer" if passes else "refusal"),
        Bullets(list(_reasons(record, say))),
        Bullets(list(_warnings(record, say)), "warning"),
        Bullets(list(unlike.caveats(record["scenarios"], say))),
        row(_options(record, say), costs.breakdown(record, say)),
        Text(
            say(
                "“Passes” means that every check listed in this report passes. The last sections "
                "say what is assumed, unconfirmed or not checked. A licensed engineer must review "
                "any design before it is built."
            ),
            "aside",
        ),
    ]
    return Group("section", say("Summary"), blocks)


def _ranked(record: Record) -> list[Record]:
    return [record["scenarios"][n] for n in record["ranking"]["order"]]


def _headline(record: Record, say: Locale) -> str:
    ranked, passing = _ranked(record), [s for s in record["scenarios"] if s["passes"]]
    if not passing and record["command"] == "check":
        return say("The design does not pass.")
    if not passing:
        return say("No design that was tried passes.")
    if not ranked:
        return say(
            "The design passes as {options}. It has no cost, because prices are missing.",
            options="; ".join(map(label, passing)),
        )
    first = {"option": label(ranked[0]), "cost": say.money(ranked[0]["cost"])}
    if len(ranked) == 1:
        return say("{option} passes, at {cost}.", **first)
    saving = ranked[1]["cost"] - ranked[0]["cost"]
    values = first | {
        "saving": say.money(saving),
        "share": say.percent(saving / (ranked[1]["cost"] or 1)),
        "other": label(ranked[1]),
    }
    if record["ranking"]["too_close"]:
        return say(
            "Too close to call: {option}, at {cost}, is only {saving} ({share}) below {other}, "
            "which is less than the search can resolve.",
            **values,
        )
    return say(
        "{option} is the cheapest, at {cost}: {saving} ({share}) less than {other}.", **values
    )


def _reasons(record: Record, say: Locale) -> Iterator[str]:
    ranked = _ranked(record)
    if len(ranked) > 1:
        yield from _why(ranked[0], ranked[1], say)
        for pair in record["comparisons"]:
            if {pair["base"], pair["other"]} == set(record["ranking"]["order"][:2]):
                yield from break_even(pair, say)
    for best in ranked[:1] or [s for s in record["scenarios"] if s["passes"]][:1]:
        checks = reading.worst_of_each(filter(reading.counts, best["checks"]), "name")
        near = [c for c in checks[:MOST_NAMED] if c["ratio"] >= NEAR_LIMIT] or checks[:1]
        yield say(
            "Nearest to their limits in {option}: {checks}.",
            option=label(best),
            checks="; ".join(f"{say.lower(c['name'])} ({say.percent(c['ratio'])})" for c in near),
        )
        yield from savings(best, say)


def _why(cheapest: Record, other: Record, say: Locale) -> Iterator[str]:
    ours, theirs = reading.costs_by_item(cheapest), reading.costs_by_item(other)
    dug = [reading.total(side["takeoff"], "groundwork") or 0.0 for side in (cheapest, other)]
    changes = []
    for material, unit in reading.MATERIAL_UNITS.items():
        bills = [sum(v for (_, m), v in side.items() if m == material) for side in (ours, theirs)]
        if material == "concrete":
            bills = [bill - part for bill, part in zip(bills, dug, strict=True)]
        amounts = [side["quantities"].get(material) for side in (cheapest, other)]
        if all(amounts) and round(bills[1] - bills[0]):
            rates = [bill / amount for bill, amount in zip(bills, amounts, strict=True)]
            changes.append((bills[1] - bills[0], material, unit, amounts, rates))
    for change, material, unit, amounts, rates in sorted(changes, key=lambda c: -abs(c[0])):
        values = {
            "material": say.term(material),
            "other": label(other),
            "change": say.money(abs(change)),
            "share": say.percent(amounts[1] / amounts[0] - 1, sign="+"),
        }
        said = (
            say("{material} costs {change} more in {other}: {share} in quantity", **values)
            if change > 0
            else say("{material} costs {change} less in {other}: {share} in quantity", **values)
        )
        if abs(rates[1] - rates[0]) > 0.005 * rates[0]:
            ours_each, theirs_each = (say.money(rate, 2) for rate in rates)
            said += say(
                ", at {theirs} a {unit} against {ours}",
                theirs=theirs_each,
                ours=ours_each,
                unit=unit,
            )
        yield f"{said}."
    if round(dug[1] - dug[0]):
        yield say(
            "Digging and boring cost {theirs} in {other}, against {ours}.",
            theirs=say.money(dug[1]),
            other=label(other),
            ours=say.money(dug[0]),
        )


def break_even(pair: Record, say: Locale) -> Iterator[str]:
    if (even := pair["break_even"]) and even["price"] is not None:
        yield say(
            "{grade} breaks even at {price} a m³; in this study it costs {current}.",
            grade=even["grade"],
            price=say.money(even["price"], 2),
            current=say.money(even["current_price"], 2),
        )


def savings(scenario: Record, say: Locale) -> Iterator[str]:
    for baseline in scenario.get("baselines", []):
        if (share := baseline["saving_share"]) is None:
            continue
        given = baseline["kind"] == "given"
        values = {
            "option": label(scenario),
            "saving": say.money(abs(baseline["saving"])),
            "share": say.percent(abs(share)),
            "baseline": say("the given design") if given else say("a conventional design"),
        }
        said = (
            say("{option} costs {saving} ({share}) less than {baseline}.", **values)
            if share >= 0
            else say("{option} costs {saving} ({share}) more than {baseline}.", **values)
        )
        if not baseline["passes"]:
            said += " " + say("That design fails: {check}.", check=say.lower(baseline["governing"]))
        if fell_short(baseline):
            said += " " + say("The search fell short of it: raise the budget.")
        yield said


def _warnings(record: Record, say: Locale) -> Iterator[str]:
    if any("warnings" not in scenario for scenario in record["scenarios"]):
        yield say(
            "An earlier release made these results, and design rules have been corrected since. "
            "The assumptions listed here are today's. Run the study again before relying on them."
        )
    for scenario in record["scenarios"]:
        if scenario["passes"]:
            yield from _brittleness(scenario, say)
            continue
        failed = reading.worst_of_each(failures(scenario), "name")
        named = [
            f"{say.lower(c['name'])}, {say.ratio(c['ratio'])} "
            f"({say.language.place(c['where'], c['group'])})"
            for c in failed[:MOST_NAMED]
        ]
        if len(failed) > MOST_NAMED:
            named.append(say("and {count} more", count=len(failed) - MOST_NAMED))
        yield say("{option} fails: {checks}.", option=label(scenario), checks="; ".join(named))
        conflicts = [conflict(each, say) for each in scenario.get("conflicts", [])]
        if "widen" in scenario and (scenario["widen"] or not conflicts):
            yield _widening(scenario["widen"], say)
        yield from conflicts
    for warning, whose in gathered(record["scenarios"], "warnings", label).items():
        yield say.language.text(warning) + whose
    if any(scenario.get("edges") for scenario in record["scenarios"]):
        yield say(
            "Some sizes are at an end of their range, so a wider range may hold a cheaper design. "
            "Each design's section names them."
        )
    if "repriced_from" in record:
        yield say(
            "These designs were found at other prices and then priced again: a new search may "
            "find a cheaper one."
        )


def _brittleness(scenario: Record, say: Locale) -> Iterator[str]:
    for axis, push in brittle_pushovers(scenario):
        yield say(
            "The pushover of {option} in {axis} ends in a brittle way, by {cause}, at a ductility "
            "of {ductility}. That is not among the checks.",
            option=label(scenario),
            axis=axis,
            cause=say.language.text(push["ended_by"]),
            ductility=say.number(push["ductility"]),
        )


def _widening(options: list[Record], say: Locale) -> str:
    if not options:
        return say("No step beyond the ranges helps. Raise the budget, or change the layout.")
    ranges = (
        f"{r['variable']} {'>' if r['side'] == 'max' else '<'} {say.with_unit('section', r['value'])}"
        for r in options[0]["ranges"]
    )
    return say(
        "Allow {ranges}: one step beyond mends {share} of the shortfall.",
        ranges=say.listed(ranges),
        share=say.percent(min(options[0]["mends"], 1), 0),
    )


def _options(record: Record, say: Locale) -> Table:
    order, ranked = record["ranking"]["order"], _ranked(record)
    listed = ranked + [s for n, s in enumerate(record["scenarios"]) if n not in order]
    across = unlike.several_codes(listed)
    rows = [
        [
            label(s),
            say("passes") if s["passes"] else say("fails"),
            say.fixed(s["cost"]),
            say.percent(s["cost"] / ranked[0]["cost"] - 1, sign="+")
            if 0 < n < len(ranked) and ranked[0]["cost"]
            else "",
            say.percent(s.get("common_drift") if across else largest_drift(s), 2),
        ]
        for n, s in enumerate(listed)
    ]
    drift = say("Drift under one earthquake") if across else say("Drift")
    head = [say("Option"), say("Verdict"), say.titled(say("Cost"), "money"), "", drift]
    return Table(head, rows, (2, 3, 4), [n for n, s in enumerate(listed) if not s["passes"]])
