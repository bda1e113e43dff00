"""Describes a unit price and where it came from, for the page, the terminal and the exports."""

from collections.abc import Sequence
from itertools import groupby

from optimizer.report.locale import Locale
from optimizer.results.schema.prices import BudgetRow, PassedOverRow, PriceRecord

MOST_ROWS_NAMED = 8  # for one price


def item(line: PriceRecord, say: Locale) -> str:
    name = f"{say.term(line.material)} {line.grade}".strip()
    return name if line.element == "default" else f"{name} ({say.lower(line.element)})"


def amount(line: PriceRecord, say: Locale) -> str:
    return say.fixed(line.price, 2 if round(line.price, 2) == line.price else 3)


def wording(line: PriceRecord) -> str:
    """The budget's own descriptions of the rows that gave the price."""
    return "; ".join(dict.fromkeys(row.wording for row in line.rows[:MOST_ROWS_NAMED]))


def source(line: PriceRecord, say: Locale) -> str:
    match line.source:
        case "study":
            return say("the study")
        case "stored":
            return say("the earlier result")
        case "book":
            return say("the price book “{name}”", name=line.name)
    where = f"{line.name}, {_row_numbers(line.rows, say)}" if line.rows else line.name
    match line.how:
        case "mean":
            return say("{where}, averaged by quantity", where=where)
        case "highest":
            return say("{where}, the highest of them", where=where)
        case "included":
            return say("{where}, whose concrete includes it", where=where)
    return where


def unused_row_source(row: PassedOverRow, say: Locale) -> str:
    return f"{row.file}, {_row_numbers([row], say)}"


def _row_numbers(rows: Sequence[BudgetRow | PassedOverRow], say: Locale) -> str:
    places = []
    for sheet, on_sheet in groupby(rows[:MOST_ROWS_NAMED], lambda row: row.sheet):
        first, *rest = (str(row.row) for row in on_sheet)
        place = (
            say("rows {numbers}", numbers=", ".join([first, *rest]))
            if rest
            else say("row {number}", number=first)
        )
        places.append(say("sheet {sheet}, {rows}", sheet=sheet, rows=place) if sheet else place)
    return "; ".join(places) + "…" * (len(rows) > MOST_ROWS_NAMED)
