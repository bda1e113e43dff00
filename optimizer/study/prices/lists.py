"""Prices with where each came from: as a study's tables give them, or a bundled book."""

import tomllib
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, Literal, NamedTuple

import numpy as np

from optimizer.core import bundled_files
from optimizer.core.errors import InputError, suggestion
from optimizer.study.files.text import folded

DEFAULT = "default"
ELEMENTS = ("columns", "beams", "walls", "slabs", "foundations")
UNITS = {"concrete": "m³", "rebar": "kg", "formwork": "m²", "tendons": "kg", "floor_area": "m²"}

# "stored" is the study of a result that did not record its prices' sources.
Source = Literal["study", "file", "book", "stored"]
Averaging = Literal["", "mean", "highest", "included"]  # how several rows gave one price


class Key(NamedTuple):
    material: str
    grade: str = ""  # of a concrete
    element: str = DEFAULT

    def __str__(self) -> str:
        table = f"concrete ({self.grade}).price" if self.grade else f"prices.{self.material}"
        return table + f".{self.element}" * (self.element != DEFAULT)


class Row(NamedTuple):
    sheet: str
    row: int
    wording: str

    @property
    def place(self) -> str:
        return f"sheet {self.sheet}, " * bool(self.sheet) + f"row {self.row}"


class Quote(NamedTuple):
    price: float
    source: Source
    name: str = ""  # of the file or the book
    rows: tuple[Row, ...] = ()
    how: Averaging = ""


class PriceList(NamedTuple):
    quotes: dict[Key, Quote]
    name: str = ""
    currency: str = ""
    passed_over: Sequence[tuple[Row, str]] = ()  # each with the reason
    basis: str = ""
    rows: Sequence[Row] = ()  # of a sheet, that its prices are from


class UnusedRow(NamedTuple):
    file: str
    row: Row
    reason: str


class Sources(NamedTuple):
    quotes: dict[Key, Quote]
    passed_over: list[UnusedRow]


def grades_of(tables: Mapping[str, Any]) -> dict[str, dict[str, Any]]:
    entries = tables.get("concrete")
    return {
        entry["name"]: entry
        for entry in (entries if isinstance(entries, list) else [])
        if isinstance(entry, dict) and isinstance(entry.get("name"), str)
    }


def written_prices(tables: Mapping[str, Any], source: Source, name: str = "") -> dict[Key, Quote]:
    """Those of [prices] and [[concrete]]. What is no price is left for validation to report."""
    return {
        key: Quote(price, source, name)
        for key, price in _written(tables)
        if isinstance(price, int | float) and not isinstance(price, bool) and 0 <= price <= 1e12
    }


def _written(tables: Mapping[str, Any]) -> Iterator[tuple[Key, Any]]:
    prices = tables.get("prices")
    given = {("concrete", name): entry.get("price") for name, entry in grades_of(tables).items()}
    if isinstance(prices, dict):
        given |= {(material, ""): prices.get(material) for material in UNITS}
    for (material, grade), value in given.items():
        for element, price in (value if isinstance(value, dict) else {DEFAULT: value}).items():
            yield Key(material, grade, element), price


def read_price_book(name: Any, strengths: Mapping[str, float | None]) -> PriceList:
    """Concrete is interpolated by its strength, in MPa, within the book's range."""
    books = bundled_files.named_files("configs/prices")
    if (name := folded(str(name))) not in books:
        raise InputError(f"no price book is named '{name}'. {suggestion(name, books)}")
    book = tomllib.loads(books[name].read_text(encoding="utf-8"))
    concrete = book.pop("concrete")
    known = concrete.pop("fc")
    quotes = written_prices(book, "book", name) | {
        Key("concrete", grade, element): Quote(
            round(float(np.interp(fc, known, prices)), 2), "book", name
        )
        for grade, fc in strengths.items()
        if fc and 0.97 * known[0] <= fc <= 1.03 * known[-1]
        for element, prices in concrete.items()
    }
    basis = f"{'Indicative prices' if book['indicative'] else 'Prices'} of {book['date']}. {book['basis']}"
    return PriceList(quotes, name, book["prices"]["currency"], basis=basis)
