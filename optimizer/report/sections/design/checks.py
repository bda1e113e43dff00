"""A design's checks, with enough of each to redo it by hand."""

from optimizer.report.blocks import Block, Group, Table, Text
from optimizer.report.governing_checks import (
    GRAVITY_STABILITY,
    can_govern,
    failures,
    worst_by_group,
    worst_by_name,
)
from optimizer.report.locale import Locale
from optimizer.results.schema.checks import CheckRecord
from optimizer.results.schema.scenario import ScenarioRecord


def blocks(scenario: ScenarioRecord, say: Locale) -> list[Block]:
    checks, failed = scenario.checks, failures(scenario)
    if failed and failed[0].name == GRAVITY_STABILITY:  # the others have no numbers to show
        checks = failed
    groups = {name: n for n, name in enumerate(scenario.figures.groups)}
    eligible = [check for check in checks if can_govern(check)]
    eligible += [check for check in checks if check.group in groups]  # for groups with no other
    governing = sorted(worst_by_group(eligible), key=lambda check: groups.get(check.group, -1))
    parts = {
        say("Checks that fail"): failed,
        say("The governing check of each group"): governing,
        say("The worst place of each check"): worst_by_name(checks),
    }
    legend = say(
        "A ratio is demand over capacity, and passes up to 1. † marks a detailing rule, or a "
        "strength that bars or sizes are chosen to just meet: it is often near 1."
    )
    every = say("Every check of every group ({count})", count=len(checks))
    return [
        Text(legend, "aside"),
        _table(parts, say),
        Group("fold", every, [_table({"": checks}, say)]),
    ]


def _table(parts: dict[str, list[CheckRecord]], say: Locale) -> Table:
    rows, failing = [], set()
    for title, checks in parts.items():
        if title and checks:
            rows.append([title])
        for check in checks:
            if check.ratio > 1:
                failing.add(len(rows))
            rows.append(
                [
                    say.place(check.where, check.group),
                    say.term(check.name) + "\u00a0†" * check.detailing,
                    *say.check_values(check),
                    say.ratio(check.ratio),
                    say.text(check.combination),
                    say.text(check.clause),
                ]
            )
    head = [say("Place"), say("Check"), say("Demand"), say("Capacity"), say("Unit"), say("Ratio")]
    head += [say("Combination"), say("Clause")]
    return Table(head, rows, numeric=(2, 3, 5), failing=failing)
