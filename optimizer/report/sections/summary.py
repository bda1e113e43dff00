"""The first screen: which option is cheapest, by how much, and why."""

from collections.abc import Iterator

from optimizer.report.blocks import Block, Bullets, Group, Table, Text, row
from optimizer.report.charts import costs
from optimizer.report.code_comparison import caveats, several_codes
from optimizer.report.governing_checks import can_govern, worst_by_name
from optimizer.report.locale import Locale
from optimizer.report.scenarios import largest_drift, option_name
from optimizer.report.sections.savings import break_even, cost_differences, savings_on_baselines
from optimizer.report.sections.warnings import warnings
from optimizer.results.schema.result import ResultRecord
from optimizer.results.schema.scenario import ScenarioRecord

MOST_NAMED = 3
NEAR_LIMIT = 0.9


def section(record: ResultRecord, say: Locale) -> Group:
    passes = any(scenario.passes for scenario in record.scenarios)
    blocks: list[Block] = [
        Text(_headline(record, say), "answer" if passes else "refusal"),
        Bullets(list(_reasons(record, say))),
        Bullets(list(warnings(record, say)), "warning"),
        Bullets(list(caveats(record.scenarios, say))),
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


def _ranked(record: ResultRecord) -> list[ScenarioRecord]:
    """Those that pass and have a cost, cheapest first."""
    return [record.scenarios[n] for n in record.ranking.order]


def _headline(record: ResultRecord, say: Locale) -> str:
    ranked, passing = _ranked(record), [s for s in record.scenarios if s.passes]
    if not passing and record.command == "check":
        return say("The design does not pass.")
    if not passing:
        return say("No design that was tried passes.")
    if not ranked:
        return say(
            "The design passes as {options}. It has no cost, because prices are missing.",
            options="; ".join(map(option_name, passing)),
        )
    cheapest, *others = ranked
    values = {"option": option_name(cheapest), "cost": say.money(cheapest.cost)}
    if not others:
        return say("{option} passes, at {cost}.", **values)
    second = others[0]
    saving = (second.cost or 0) - (cheapest.cost or 0)
    values |= {
        "saving": say.money(saving),
        "share": say.percent(saving / (second.cost or 1)),
        "other": option_name(second),
    }
    if record.ranking.too_close:
        return say(
            "Too close to call: {option}, at {cost}, is only {saving} ({share}) below {other}, "
            "which is less than the search can resolve.",
            **values,
        )
    return say(
        "{option} is the cheapest, at {cost}: {saving} ({share}) less than {other}.", **values
    )


def _reasons(record: ResultRecord, say: Locale) -> Iterator[str]:
    ranked = _ranked(record)
    if len(ranked) > 1:
        yield from cost_differences(ranked[0], ranked[1], say)
        for pair in record.comparisons:
            if {pair.base, pair.other} == set(record.ranking.order[:2]):
                yield from break_even(pair, say)
    if best := next((s for s in [*ranked, *record.scenarios] if s.passes), None):
        checks = worst_by_name(filter(can_govern, best.checks))
        near = [check for check in checks[:MOST_NAMED] if check.ratio >= NEAR_LIMIT] or checks[:1]
        yield say(
            "Nearest to their limits in {option}: {checks}.",
            option=option_name(best),
            checks="; ".join(f"{say.lower(c.name)} ({say.percent(c.ratio)})" for c in near),
        )
        yield from savings_on_baselines(best, say)


def _options(record: ResultRecord, say: Locale) -> Table:
    ranked = _ranked(record)
    listed = ranked + [s for n, s in enumerate(record.scenarios) if n not in record.ranking.order]
    across_codes = several_codes(listed)
    least = ranked[0].cost if ranked else None
    rows = [
        [
            option_name(s),
            say("passes") if s.passes else say("fails"),
            say.fixed(s.cost),
            say.percent(s.cost / least - 1, sign="+")
            if 0 < n < len(ranked) and least and s.cost
            else "",
            say.percent(s.common_drift if across_codes else largest_drift(s), 2),
        ]
        for n, s in enumerate(listed)
    ]
    drift = say("Drift under one earthquake") if across_codes else say("Drift")
    head = [say("Option"), say("Verdict"), say.titled(say("Cost"), "money"), "", drift]
    failing = [n for n, s in enumerate(listed) if not s.passes]
    return Table(head, rows, numeric=(2, 3, 4), failing=failing)
