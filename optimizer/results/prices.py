"""A study's prices as a result records them, each with its source; and those of an earlier result."""

from optimizer.results.schema.prices import BudgetRow, PassedOverRow, PriceRecord, PricesRecord
from optimizer.study.prices.lists import (
    DEFAULT,
    ELEMENTS,
    UNITS,
    Key,
    Quote,
    Row,
    Sources,
    UnusedRow,
)
from optimizer.study.prices.sources import by_element
from optimizer.study.schema import Study


def prices_record(study: Study) -> PricesRecord:
    quotes, passed_over = study._price_sources
    groups = dict.fromkeys((key.material, key.grade) for key in quotes)
    lines = []
    for material, grade in sorted(groups, key=lambda group: list(UNITS).index(group[0])):
        own = by_element(quotes, material, grade)
        if study.foundations and "slabs" in own and not own.keys() & {"foundations", DEFAULT}:
            own["foundations"] = own["slabs"]
        lines += [
            _line(Key(material, grade, element), UNITS[material], own[element])
            for element in (*ELEMENTS, DEFAULT)
            if element in own
        ]
    for entry in study.foundations:
        groundwork = {
            ("excavation", "m³"): entry.excavation,
            ("boring", "m"): entry.piles.price if entry.piles else 0.0,
        }
        lines += [
            _line(Key(work, entry.name or "", "foundations"), unit, Quote(price, "study"))
            for (work, unit), price in groundwork.items()
            if price
        ]
    unused = [
        PassedOverRow(file=each.file, **each.row._asdict(), reason=each.reason)
        for each in passed_over
    ]
    return PricesRecord(sources=lines, passed_over=unused)


def _line(key: Key, unit: str, quote: Quote) -> PriceRecord:
    return PriceRecord(
        material=key.material,
        grade=key.grade,
        element=key.element,
        unit=unit,
        price=float(quote.price),
        source=quote.source,
        name=quote.name,
        rows=[BudgetRow(**row._asdict()) for row in quote.rows],
        how=quote.how,
    )


def recorded_sources(record: PricesRecord) -> Sources:
    """A row that the earlier result did not use is still unused."""
    quotes = {
        Key(line.material, line.grade, line.element): Quote(
            line.price, line.source, line.name, tuple(map(_row, line.rows)), line.how
        )
        for line in record.sources
    }
    unused = [UnusedRow(each.file, _row(each), each.reason) for each in record.passed_over]
    return Sources(quotes, unused)


def _row(row: BudgetRow | PassedOverRow) -> Row:
    return Row(row.sheet, row.row, row.wording)
