"""A design's checks, with enough of each to redo it by hand."""

from optimizer.report import reading
from optimizer.report.blocks import Block, Group, Table, Text
from optimizer.report.locale import Locale, Record
from optimizer.report.wording import failures


def blocks(scenario: Record, say: Locale) -> list[Block]:
    checks, failed = scenario["checks"], failures(scenario)
    if failed and failed[0]["name"] == "analysis":  # the others have no numbers to show
        checks = failed
    groups = {name: n for n, name in enumerate(scenario["figures"]["groups"])}
    telling = [check for check in checks if reading.counts(check)]
    telling += [check for check in checks if check["group"] in groups]  # for groups with no other
    governing = reading.worst_of_each(telling, "group")
    governing.sort(key=lambda check: groups.get(check["group"], -1))
    parts = {
        say("Checks that fail"): failed,
        say("The governing check of each group"): governing,
        say("The worst place of each check"): reading.worst_of_each(checks, "name"),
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


def _table(parts: dict[str, list[Record]], say: Locale) -> Table:
    rows, failing, language = [], set(), say.language
    for title, checks in parts.items():
        rows += [[title]] * bool(title and checks)
        for check in checks:
            if check["ratio"] > 1:
                failing.add(len(rows))
            rows.append(
                [
                    language.place(check["where"], check["group"]),
                    say.term(check["name"]) + "\u00a0†" * check["detailing"],
                    *say.measured(check),
                    say.ratio(check["ratio"]),
                    language.text(check["combination"]),
                    language.text(check["clause"]),
                ]
            )
    head = [say("Place"), say("Check"), say("Demand"), say("Capacity"), say("Unit"), say("Ratio")]
    return Table([*head, say("Combination"), say("Clause")], rows, (2, 3, 5), failing)
