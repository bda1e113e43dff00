"""Brings in the files that a study names, so that what is stored of it stands alone."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from pydantic import TypeAdapter, ValidationError

from optimizer.core.arrays import GRAVITY
from optimizer.core.errors import InputError, naming
from optimizer.study.files.sheets import RivalColumnsError, read_sheet
from optimizer.study.files.spreadsheets import SUFFIXES
from optimizer.study.files.text import folded
from optimizer.study.prices import sources as price_sources
from optimizer.study.prices.budget.reader import read_budgets
from optimizer.study.prices.budget.unit_prices import price_list
from optimizer.study.prices.lists import Sources, grades_of, read_price_book, written_prices
from optimizer.study.quantities import ConcreteStrength, Reading

_ANY_SIZE = ("size", "sizes", "dimension", "dimensiones", "medida", "medidas", "tamano")
_SIDE = ("side", "sides", "lado", "lados", *_ANY_SIZE)
_SIZES = {
    "bx": ("bx", "side x", "lado x", *_SIDE),
    "by": ("by", "side y", "lado y", *_SIDE),
    "b": ("b", "bw", "width", "ancho", "base", *_ANY_SIZE),
    "h": ("h", "depth", "height", "peralte", "altura", "canto", *_ANY_SIZE),
    "thickness": ("thickness", "espesor", "t", "e", *_ANY_SIZE),
}
_SPECTRUM = {
    "period": (r"periods?|periodos?|tn?",),
    # One pattern, so that an elastic and a reduced column are seen side by side.
    "ordinate": (
        r"a(/g)?|(s ?a[a-z]?|ordinate|ordenada|(pseudo ?)?(acceleration|aceleracion))\b.*"
        r"|.*(z\W*u\W*(c\W*s|s\W*c)|elastic|reduc|diseno|design|\br ?= ?\d).*",
    ),
}
_IN_G = {"": 1.0, "g": 1.0, "%g": 0.01, "m/s2": 1 / GRAVITY} | dict.fromkeys(
    ("cm/s2", "gal"), 0.01 / GRAVITY
)


def embed_linked_files(
    document: dict[str, Any], folder: Path | None, units: dict[str, str]
) -> Sources:
    """Names are relative to `folder`. With none, as for an upload, no file may be named."""
    for table in ("columns", "beams", "walls", "floors"):
        for key, entry in _entries(document, table):
            sizes = entry.get("slab") if table == "floors" else entry
            for size in _SIZES if isinstance(sizes, dict) else ():
                if _is_file(sizes.get(size)):
                    with _opening(f"{key}.{size}", sizes[size], folder) as path:
                        sizes[size] = _sizes(path, size)
    for key, entry in _entries(document, "codes"):
        given = entry.get("spectrum")
        link = given if isinstance(given, dict) else {"file": given}
        if isinstance(given, str | dict):
            with _opening(f"{key}.spectrum", link.get("file"), folder) as path:
                entry["spectrum"] = _spectrum(path, link)
    return _prices(document, folder, units)


def _prices(document: dict[str, Any], folder: Path | None, units: dict[str, str]) -> Sources:
    """The study's own come first, then its file's, then its book's."""
    own, prices = written_prices(document, "study"), document.get("prices")
    if not isinstance(prices, dict) or not prices.keys() & {"file", "book"}:
        return Sources(own, [])
    strengths: dict[str, float | None] = dict.fromkeys(grades_of(document))
    for name, grade in grades_of(document).items():
        with suppress(ValidationError):  # the study's own validation reports it
            strengths[name] = TypeAdapter[float](ConcreteStrength).validate_python(
                grade.get("fc"), context=Reading(units)
            )
    needs, lists = price_sources.needs_of(document, strengths), []
    if "file" in prices:
        with _opening("prices.file", prices.pop("file"), folder) as path:
            lists.append(price_list(read_budgets(path), path.name, needs))
    if "book" in prices:
        with naming("prices.book"):
            lists.append(book := read_price_book(prices.pop("book"), strengths))
            if prices.get("currency", book.currency) != book.currency:
                raise InputError(f"it is in {book.currency}. Drop prices.currency, or the book.")
    sources = price_sources.fill(document, own, lists, needs)
    for material in ("rebar", "formwork"):
        if material not in prices:
            raise InputError(
                f"prices.{material}: is missing, and no row of {lists[0].name} gives it. Add it."
                + price_sources.near_misses(sources.passed_over, material)
            )
    return sources


def _entries(document: dict[str, Any], table: str) -> Iterator[tuple[str, Any]]:
    entries = document.get(table)
    for index, entry in enumerate(entries if isinstance(entries, list) else [], 1):
        if isinstance(entry, dict):
            yield f"{table}[{index}]", entry


def _is_file(value: Any) -> bool:
    return isinstance(value, str) and value.strip().lower().endswith(SUFFIXES)


@contextmanager
def _opening(key: str, name: Any, folder: Path | None) -> Iterator[Path]:
    with naming(key):
        if folder is None:
            raise InputError(
                "a study that is sent in cannot name a file. Put the values in the study itself."
            )
        if not _is_file(name):
            raise InputError(
                f"{name!r:.60} is not a table's file. Name one ending in {', '.join(SUFFIXES)}."
            )
        with naming(name):
            yield folder / name.strip().replace("\\", "/")


def _sizes(path: Path, size: str) -> list[str]:
    sheet = read_sheet(path, {size: _SIZES[size]})
    quantities = (sheet.quantity(row, size) for row in sheet.rows)
    return list(dict.fromkeys(f"{number:.9f} {unit}".strip() for number, unit in quantities))


def _spectrum(path: Path, table: dict[str, Any]) -> list[list[float]]:
    if unknown := table.keys() - {"file", "column"}:
        raise InputError(f"unknown key '{min(unknown)}'. Give file and column.")
    try:
        chosen = {"ordinate": str(table["column"])} if "column" in table else {}
        sheet, pairs = read_sheet(path, _SPECTRUM, chosen), []
    except RivalColumnsError as error:
        raise InputError(
            f"{str(error).removesuffix('.')}, or say which holds the reduced design spectrum: "
            f'spectrum = {{ file = "{path.name}", column = "…" }}.'
        ) from None
    for row in sheet.rows:
        (period, time_unit), (ordinate, unit) = (
            sheet.quantity(row, column) for column in _SPECTRUM
        )
        unit = folded(unit).replace("^", "").replace(" ", "")
        if unit not in _IN_G or folded(time_unit).rstrip(".") not in (
            "",
            "s",
            "sec",
            "seg",
            "segundos",
            "seconds",
        ):
            raise InputError(f"row {row}: give periods in s, and ordinates in g, m/s2 or cm/s2.")
        pairs.append([period, ordinate * _IN_G[unit]])
    return sorted(pairs)
