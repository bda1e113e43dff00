"""The unit prices with their sources, and the rows of a budget that gave no price."""

from collections.abc import Sequence

from optimizer.report import price_sources
from optimizer.report.blocks import Block, Group, Table
from optimizer.report.locale import Locale
from optimizer.results.schema.prices import PassedOverRow, PriceRecord
from optimizer.results.schema.result import ResultRecord


def section(record: ResultRecord, say: Locale) -> Group | None:
    prices = record.prices
    if not prices or not prices.sources:
        return None
    blocks: list[Block] = [_unit_prices(prices.sources, say)]
    if prices.passed_over:
        blocks.append(_unused_rows(prices.passed_over, say))
    return Group("section", say("Prices"), blocks)


def _unit_prices(lines: Sequence[PriceRecord], say: Locale) -> Table:
    rows = [
        [
            price_sources.item(line, say),
            line.unit,
            price_sources.amount(line, say),
            price_sources.source(line, say),
            price_sources.wording(line),
        ]
        for line in lines
    ]
    head = [say("Item"), say("Unit"), say.titled(say("Unit price"), "money"), say("Source")]
    if any(map(price_sources.wording, lines)):
        head.append(say("Wording of the row"))
    return Table(head, [row[: len(head)] for row in rows], numeric=(2,))


def _unused_rows(unused: Sequence[PassedOverRow], say: Locale) -> Group:
    rows = [
        [price_sources.unused_row_source(row, say), row.wording, say.text(row.reason)]
        for row in unused
    ]
    table = Table([say("Source"), say("Wording of the row"), say("Reason")], rows)
    return Group("fold", say("Rows passed over: {count}", count=len(rows)), [table])
