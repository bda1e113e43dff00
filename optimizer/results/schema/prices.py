"""The prices that a result was costed with, and where each came from."""

from optimizer.core.records import Finite, Record, Text
from optimizer.study.prices.lists import Averaging, Source


class BudgetRow(Record):
    """A row of a price list or a budget."""

    sheet: str
    row: int
    wording: str
    """The row's own description."""


class PriceRecord(Record):
    """One unit price."""

    material: str
    grade: str
    """Of a concrete, or the name of a foundation entry."""
    element: str
    """Or `default`, for every element that has no price of its own."""
    unit: str
    price: Finite
    source: Source
    """`study`, `file`, `book`, or `stored` for an earlier result that did not say."""
    name: str
    """Of the file or the book."""
    rows: list[BudgetRow]
    how: Averaging
    """How the rows gave one price: `mean`, `highest`, `included`, or empty."""


class PassedOverRow(Record):
    """A row of a budget that gave no price."""

    file: str
    sheet: str
    row: int
    wording: str
    """The row's own description."""
    reason: Text


class PricesRecord(Record):
    """Each price with its source, and the rows that were not used."""

    sources: list[PriceRecord]
    passed_over: list[PassedOverRow]
