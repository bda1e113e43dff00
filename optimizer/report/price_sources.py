"""Where each price came from, and which rows of a budget were passed over."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import groupby

from optimizer.report.blocks import Block, Group, Table
from optimizer.report.locale import Locale, Record
from optimizer.study.prices.budget.items import NOT_AN_ITEM, NOTHING_PRICED
from optimizer.study.prices.budget.unit_prices import OTHER_SHEET

MOST_IN_A_TERMINAL = 10  # rows passed over
MOST_ROWS_NAMED = 8  # for one price

# Rows that could never have given a price come last, where the list is cut short.
_LATE = {NOTHING_PRICED: 1, OTHER_SHEET: 2, NOT_AN_ITEM: 3}


def section(record: Record, say: Locale) -> Group | None:
    prices = record.get("prices")  # earlier results have none
    if not prices or not prices["sources"]:
        return None
    rows = [
        [item(line, say), line["unit"], _amount(line, say), source(line, say), wording(line)]
        for line in prices["sources"]
    ]
    head = [say("Item"), say("Unit"), say.titled(say("Unit price"), "money"), say("Source")]
    head += [say("Wording of the row")] * any(row[-1] for row in rows)
    blocks: list[Block] = [Table(head, [row[: len(head)] for row in rows], (2,))]
    if passed_over := prices["passed_over"]:
        listed = [
            [
                f"{row['file']}, {_rows([row], say)}",
                row["wording"],
                say.language.text(row["reason"]),
            ]
            for row in passed_over
        ]
        table = Table([say("Source"), say("Wording of the row"), say("Reason")], listed)
        blocks.append(Group("fold", say("Rows passed over: {count}", count=len(listed)), [table]))
    return Group("section", say("Prices"), blocks)


def terminal_lines(record: Record) -> Iterator[str]:
    """The prices of one source share a line."""
    if not (prices := record.get("prices")):
        return
    say = Locale(record, "en")
    by_source = defaultdict(list)
    for line in prices["sources"]:
        name = item(line, say)
        by_source[source(line, say)].append(
            f"{name[0].lower()}{name[1:]} {_amount(line, say)} a {line['unit']}"
        )
    for origin, listed in by_source.items():
        yield f"Prices from {origin}: {'; '.join(listed)}."
    rows = sorted(prices["passed_over"], key=lambda row: _LATE.get(row["reason"], 0))
    for row in rows[:MOST_IN_A_TERMINAL]:
        yield f"Passed over: {row['file']}, {_rows([row], say)} ({row['wording']:.70}): {row['reason']}."
    if (more := len(rows) - MOST_IN_A_TERMINAL) > 0:
        yield f"Passed over: {more} more rows, which the report and --json list."


def item(line: Record, say: Locale) -> str:
    name = f"{say.term(line['material'])} {line['grade']}".strip()
    return name if line["element"] == "default" else f"{name} ({say.lower(line['element'])})"


def wording(line: Record) -> str:
    return "; ".join(dict.fromkeys(row["wording"] for row in line["rows"][:MOST_ROWS_NAMED]))


def source(line: Record, say: Locale) -> str:
    match line["source"]:
        case "study":
            return say("the study")
        case "stored":
            return say("the earlier result")
        case "book":
            return say("the price book “{name}”", name=line["name"])
    where = f"{line['name']}, {_rows(line['rows'], say)}" if line["rows"] else line["name"]
    match line["how"]:
        case "mean":
            return say("{where}, averaged by quantity", where=where)
        case "highest":
            return say("{where}, the dearest of them", where=where)
        case "included":
            return say("{where}, whose concrete includes it", where=where)
    return where


def _amount(line: Record, say: Locale) -> str:
    return say.fixed(line["price"], 2 if round(line["price"], 2) == line["price"] else 3)


def _rows(rows: list[Record], say: Locale) -> str:
    places = []
    for sheet, alike in groupby(rows[:MOST_ROWS_NAMED], lambda row: row["sheet"]):
        first, *rest = (str(row["row"]) for row in alike)
        place = (
            say("rows {numbers}", numbers=", ".join([first, *rest]))
            if rest
            else say("row {number}", number=first)
        )
        places.append(say("sheet {sheet}, {rows}", sheet=sheet, rows=place) if sheet else place)
    return "; ".join(places) + "…" * (len(rows) > MOST_ROWS_NAMED)
