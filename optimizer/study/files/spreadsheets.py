"""The cells of a CSV file or a workbook."""

import csv
import io
import zipfile
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

from optimizer.core.errors import InputError
from optimizer.study.files import text

LARGEST_FILE = 5 * 2**20
LARGEST_UNZIPPED = 50 * 2**20
SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx")
MOST_ROWS = 20_000
MOST_COLUMNS = 100

Cell = str | float
Rows = list[list[Cell]]


class Page(NamedTuple):
    """A workbook's sheet, or a text as one delimiter would split it."""

    rows: Rows
    name: str = ""  # of a sheet, where there are several
    delimiter: str = ""  # of a text


def read_pages(path: Path) -> list[Page]:
    data = text.read_bytes(path, LARGEST_FILE)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("is in Excel's old format. Save it as .xlsx or .csv.")
    return _workbook(data) if data.startswith(b"PK\x03\x04") else _delimited(text.decode(data))


def as_text(cell: Cell) -> str:
    return cell if isinstance(cell, str) else f"{cell:.12g}"


def _within_limits(rows: Rows) -> Rows:
    if len(rows) > MOST_ROWS and any(cell != "" for cell in rows[-1]):
        raise InputError(f"has more than {MOST_ROWS:,} rows. Keep only those that it needs.")
    return rows


def _cell(value: Any) -> Cell:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    return "" if value is None else " ".join(str(value).split())


def _workbook(data: bytes) -> list[Page]:
    from openpyxl import load_workbook

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            text.require_within(
                sum(item.file_size for item in archive.infolist()), LARGEST_UNZIPPED
            )
        book = load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        sheets, pages = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"], []
        for sheet in sheets:
            sheet.reset_dimensions()  # some programs record them wrong
            rows = islice(sheet.iter_rows(max_col=MOST_COLUMNS, values_only=True), MOST_ROWS + 1)
            cells = _within_limits([[_cell(value) for value in row] for row in rows])
            pages.append(Page(cells, sheet.title if len(sheets) > 1 else ""))
    except InputError:
        raise
    except Exception:  # openpyxl lets through whatever a damaged file causes
        raise InputError(
            "is not a workbook that can be read. Save it again as .xlsx or .csv."
        ) from None
    return pages


def _delimited(content: str) -> list[Page]:
    """The text as each delimiter would split it; the header then tells which is right."""
    lines = content.split("\n")[: MOST_ROWS + 1]
    pages = []
    for delimiter in ";\t|,":
        try:
            rows = csv.reader(
                (line + "\n" for line in lines), delimiter=delimiter, skipinitialspace=True
            )
            cells = _within_limits([[_cell(value) for value in row] for row in rows])
            pages.append(Page(cells, delimiter=delimiter))
        except csv.Error:
            continue
    return [*pages, Page([[*line.split()] for line in lines], delimiter=" ")]
