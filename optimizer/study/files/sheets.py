"""Finds a table by its header, whatever title, blank rows and delimiter it was saved with."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from optimizer.core.errors import InputError, suggestion
from optimizer.study.files import currencies, text
from optimizer.study.files.spreadsheets import MOST_COLUMNS, Cell, Page, Rows, as_text, read_pages

# By column: patterns of the folded words that may head it, the best first.
Headers = Mapping[str, Sequence[str]]

_UNIT = re.compile(r"[(\[]?(s|se[cg]|%?g|gal|in|[cm]?m(/s\^?[2²])?)[)\]]?", re.IGNORECASE)
_TOTAL = re.compile(
    r"(sub ?-?|gran |grand |costo |precio )?tota(l|les|ls)\b|suma?(n|s|toria)?\b|promedio|average\b"
    r"|mean\b|media$|costos? directos?\b"
)


class Column(NamedTuple):
    place: int
    title: str = ""
    unit: str = ""


class Header(NamedTuple):
    row: int  # its last, from 0
    columns: dict[str, list[Column]]  # all that are headed by the best pattern found


@dataclass(frozen=True)
class Sheet:
    rows: dict[int, dict[str, Cell]]  # by the row's number in the file, and by column
    units: dict[str, str]  # as the headers give them
    mark: str | None  # the decimal mark, where the file shows it

    def quantity(self, row: int, column: str) -> tuple[float, str]:
        """A cell's number, and its unit or else its header's."""
        try:
            number, unit = quantity_in(self.rows[row][column], self.mark)
        except ValueError as error:
            raise InputError(f"row {row}, {column}: {error}") from None
        return number, unit or self.units[column]


def quantity_in(cell: Cell, mark: str | None) -> tuple[float, str]:
    if not isinstance(cell, str):
        return cell, ""
    if not (parts := text.split_number(currencies.amount_in(cell))):
        raise ValueError(f"{cell!r:.40} is not a number. Write one there.")
    return text.parse_number(parts[0], mark), parts[1]


def mark_of(cells: Iterable[Cell]) -> str | None:
    """The decimal mark that these numbers show, if they agree."""
    numbers = (text.split_number(currencies.amount_in(c)) for c in cells if isinstance(c, str))
    marks = {text.decimal_mark(parts[0]) for parts in numbers if parts} - {None}
    return marks.pop() if len(marks) == 1 else None


def is_total(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(_TOTAL.match(text.folded(cell)))


def read_sheet(path: Path, headers: Headers, chosen: Mapping[str, str] | None = None) -> Sheet:
    """A table of numbers. A file of just those columns needs no header.

    `chosen` gives a column's title, where several could be it.
    """
    pages, chosen = read_pages(path), chosen or {}
    for page in pages:
        if header := find_header(page.rows, headers, list(headers)):
            titled = [
                Column(place, as_text(cell), heading(cell)[1])
                for place, cell in enumerate(page.rows[header.row][:MOST_COLUMNS])
                if cell != ""
            ]
            columns = {
                name: one_of(_headed(titled, chosen[name]) if name in chosen else found, header.row)
                for name, found in header.columns.items()
            }
            return _table(page, header.row, columns)
    for page in () if chosen else pages:
        if bare := _bare(page.rows, list(headers)):
            return _table(page, *bare)
    wanted = " and ".join(f"'{name}'" for name in headers)
    raise InputError(
        f"no row heads its columns with {wanted}. Add that header, in English or Spanish."
    )


class RivalColumnsError(InputError):
    pass


def one_of(columns: list[Column], row: int) -> Column:
    if len(columns) > 1:
        titles = " and ".join(f"'{column.title}'" for column in columns)
        raise RivalColumnsError(
            f"row {row + 1}: {titles} could each be the column to read. Keep one."
        )
    return columns[0]


def _headed(columns: list[Column], title: str) -> list[Column]:
    """With or without its unit."""
    exact = [column for column in columns if text.folded(column.title) == text.folded(title)]
    if found := exact or [c for c in columns if heading(c.title)[0] == heading(title)[0]]:
        return found
    raise InputError(
        f"no column is headed '{title}'. {suggestion(title, (c.title for c in columns))}"
    )


def heading(cell: Cell) -> tuple[str, str]:
    """A header's words, and the unit in its brackets or at its end."""
    match = re.fullmatch(
        r"(.*?)(?:[(\[]([^()\[\]]*)[)\]]|[ ,_]+([cm]m|m|c?m/s\^?[2²]))?[\s:*]*", str(cell)[:200]
    )
    assert match
    words, unit = currencies.without_currency(match[1]), (match[2] or match[3] or "").strip()
    words += " total" * is_total(unit)
    if not unit and re.search(r"zucs.*([*·×x] ?g|g ?/ ?r)", words):  # multiplied by gravity
        unit = "m/s2"
    return " ".join(re.sub(r"[_.\-]", " ", words).split()), unit


def find_header(rows: Rows, headers: Headers, required: Sequence[str]) -> Header | None:
    for index in range(min(len(rows), 200)):
        for last, titles in _titles(rows, index):
            headings = {place: heading(title) for place, title in enumerate(titles) if title}
            columns = {}
            for name, patterns in headers.items():
                for pattern in patterns:
                    if found := [
                        Column(place, titles[place], unit)
                        for place, (words, unit) in headings.items()
                        if re.fullmatch(pattern, words)
                    ]:
                        columns[name] = found
                        break
            if columns.keys() >= set(required):
                return Header(last, columns)
    return None


def _titles(rows: Rows, index: int) -> Iterator[tuple[int, list[str]]]:
    """A row as a header; first with the next, if that splits a title, as Price into Unit and Total."""
    upper = [as_text(cell) for cell in rows[index][:MOST_COLUMNS]]
    lower = [as_text(cell) for row in rows[index + 1 : index + 2] for cell in row[:MOST_COLUMNS]]
    if any(upper) and any(re.fullmatch(r"unit(ario|aria)?", heading(c)[0]) for c in lower if c):
        upper, lower = (row + [""] * (MOST_COLUMNS - len(row)) for row in (upper, lower))
        yield index + 1, [f"{a} {b}".strip() for a, b in zip(upper, lower, strict=True)]
    yield index, upper


def body(page: Page, header: int, columns: int) -> Iterator[tuple[int, list[Cell]]]:
    """The rows under a header, by their numbers in the file, each as wide as any may be."""
    width = len(page.rows[header]) if header >= 0 else MOST_COLUMNS
    for number, row in enumerate(page.rows[header + 1 :], header + 2):
        if (
            all(cell == "" for cell in row)
            or str(row[0]).startswith(("# ", "##"))  # a comment, unlike #REF! or #1
            or row == page.rows[header] * (header >= 0)
        ):
            continue
        if page.delimiter in (",", " ") and any(c != "" for c in row[max(width, columns) :]):
            raise InputError(
                f"row {number} has more cells than the header, as when commas set off both columns "
                "and decimals. Use semicolons between the columns, or decimal points."
            )
        yield number, row + [""] * (MOST_COLUMNS - len(row))


def _bare(rows: Rows, required: Sequence[str]) -> tuple[int, dict[str, Column]] | None:
    """Where the rows of numbers start, if they run to the end."""

    def is_numbers(row: list[Cell]) -> bool:
        parts = [text.split_number(str(cell)) for cell in row if cell != ""]
        return len(parts) == len(required) and all(
            p and not p[1] and " " not in p[0] for p in parts
        )

    first = next((index for index, row in enumerate(rows) if is_numbers(row)), None)
    if first is None or not all(
        is_numbers(row) for row in rows[first:] if any(c != "" for c in row)
    ):
        return None
    places = [place for place, cell in enumerate(rows[first]) if cell != ""]
    if places[-1] >= MOST_COLUMNS:
        return None
    return first - 1, dict(zip(required, map(Column, places), strict=True))


def _table(page: Page, header: int, columns: dict[str, Column]) -> Sheet:
    table: dict[int, dict[str, Cell]] = {}
    units, others = {name: column.unit for name, column in columns.items()}, []
    for number, row in body(page, header, len(columns)):
        cells = {name: row[column.place] for name, column in columns.items()}
        if all(cell == "" for cell in cells.values()) or any(map(is_total, row)):
            continue
        if not table and all(_UNIT.fullmatch(str(cell)) for cell in cells.values()):
            units = {column: str(cell).strip("()[]") for column, cell in cells.items()}
            continue
        table[number] = cells
        others += row[1:]  # the first column may hold codes such as 1.10
    own = mark_of(cell for cells in table.values() for cell in cells.values())
    return Sheet(table, units, own or mark_of(others))
