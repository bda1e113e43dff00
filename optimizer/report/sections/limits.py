"""What is not checked, the study's notes, and the clauses that are not confirmed."""

from optimizer.report.blocks import Block, Bullets, Group, Table
from optimizer.report.locale import Locale
from optimizer.report.scenarios import distinct_texts, option_name
from optimizer.results.schema.result import ResultRecord


def section(record: ResultRecord, say: Locale) -> Group:
    not_checked = [say.text(item) for item in record.not_checked]
    notes = distinct_texts(record.scenarios, lambda scenario: scenario.notes, option_name)
    blocks = [
        Group("part", say("Not checked"), [Bullets(not_checked)]),
        Group(
            "part",
            say("Notes on this study"),
            [Bullets([say.text(note) + names for note, names in notes.items()])],
        ),
        Group(
            "part",
            say("Clauses not confirmed against the official text"),
            _unconfirmed(record, say),
        ),
    ]
    return Group("section", say("Limits"), blocks)


def _unconfirmed(record: ResultRecord, say: Locale) -> list[Block]:
    rows = {
        (say.term(check.name), say.text(check.clause))
        for scenario in record.scenarios
        for check in scenario.checks
        if not check.confirmed
    }
    return [Table([say("Check"), say("Clause")], sorted(rows))] if rows else []
