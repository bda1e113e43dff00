"""Where each price came from, and which rows of a budget gave no price."""

from collections import defaultdict
from collections.abc import Iterator

from optimizer.report import price_sources
from optimizer.report.locale import Locale
from optimizer.report.stored_messages import is_message
from optimizer.results.schema.prices import PassedOverRow, PricesRecord
from optimizer.study.prices.budget.items import NOT_AN_ITEM, NOTHING_PRICED
from optimizer.study.prices.budget.unit_prices import OTHER_SHEET

MOST_UNUSED_ROWS = 10

# Rows that could never have given a price come last, where the list is cut short.
_LAST_REASONS = (NOTHING_PRICED, OTHER_SHEET, NOT_AN_ITEM)


def price_lines(prices: PricesRecord, say: Locale) -> Iterator[str]:
    """The prices of one source share a line."""
    by_source = defaultdict(list)
    for line in prices.sources:
        name = price_sources.item(line, say)
        by_source[price_sources.source(line, say)].append(
            f"{name[0].lower()}{name[1:]} {price_sources.amount(line, say)} a {line.unit}"
        )
    for source, listed in by_source.items():
        yield f"Prices from {source}: {'; '.join(listed)}."
    rows = sorted(prices.passed_over, key=_rank)
    for row in rows[:MOST_UNUSED_ROWS]:
        source = price_sources.unused_row_source(row, say)
        yield f"Passed over: {source} ({row.wording:.70}): {row.reason}."
    if (more := len(rows) - MOST_UNUSED_ROWS) > 0:
        yield f"Passed over: {more} more rows, which the report and --json list."


def _rank(row: PassedOverRow) -> int:
    return next((n for n, last in enumerate(_LAST_REASONS, 1) if is_message(row.reason, last)), 0)
