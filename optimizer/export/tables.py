"""A result's schedules, quantities, checks and candidates, as a workbook or as CSV files."""

import csv
import re
from collections.abc import Iterable, Iterator
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

from optimizer.report import price_sources
from optimizer.report.locale import Locale
from optimizer.results.candidates.table import Candidates
from optimizer.results.records import Record

MOST_IN_A_WORKBOOK = 100_000  # candidates; the CSV file has them all

_SUMMARY = ("passes", "cost", "governing", "weight", "carbon", "floor_area", "evaluations")
_UNITS = "Lengths are in m, forces in kN, stresses in MPa, concrete in m³, steel in kg and formwork in m²."
_FORMULA = re.compile(r"\s*[=+\-@]|[\t\r]")
_CONTROL = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f]")


class Table(NamedTuple):
    header: list[str]
    rows: Iterable[Iterable[Any]]


def tables_of(record: Record, candidates: Candidates) -> dict[str, Table]:
    lines: dict[str, list[Record]] = {}
    for scenario in record["scenarios"]:
        parts = {
            "summary": [
                {key: scenario[key] for key in _SUMMARY}
                | {f"total_{k}": v for k, v in scenario["quantities"].items()}
            ],
            "sections": [{"group": group} | sizes for group, sizes in scenario["sections"].items()],
            **scenario["schedule"],
            "quantities": scenario["takeoff"],
            "checks": scenario["checks"],
            "notes": [
                {"note": note}
                for note in (
                    *scenario["notes"],
                    *(f"Not checked: {item}" for item in record["not_checked"]),
                    _UNITS,
                )
            ],
        }
        label = {"scenario": f"{scenario['code']}, {scenario['concrete']}"}
        for name, own in parts.items():
            lines.setdefault(name, []).extend(label | line for line in own)
    return {name: _table(own) for name, own in (lines | _prices(record)).items() if own} | {
        "candidates": _candidates(candidates)
    }


def _prices(record: Record) -> dict[str, list[Record]]:
    if "prices" not in record:  # as in earlier results
        return {}
    say, keys = Locale(record, "en"), ("material", "grade", "element", "unit", "price")
    sources = [
        {key: line[key] for key in keys}
        | {
            "currency": record["currency"],
            "source": price_sources.source(line, say),
            "wording": price_sources.wording(line),
        }
        for line in record["prices"]["sources"]
    ]
    return {"prices": sources, "passed_over": record["prices"]["passed_over"]}


def _table(lines: list[Record]) -> Table:
    header = list(dict.fromkeys(key for line in lines for key in line))
    return Table(header, [[line.get(key) for key in header] for line in lines])


def _candidates(candidates: Candidates) -> Table:
    import pyarrow.parquet as pq

    def rows() -> Iterator[Iterable[Any]]:
        with candidates.open() as file:
            for batch in pq.ParquetFile(file).iter_batches(4096):
                yield from zip(*(column.to_pylist() for column in batch.columns), strict=True)

    with candidates.open() as file:
        return Table(pq.ParquetFile(file).schema_arrow.names, rows())


def _value(value: Any) -> Any:
    if isinstance(value, list):
        return ", ".join(map(str, value))
    return None if value != value else value


def write_csv(table: Table, path: Path) -> None:
    """A spreadsheet would run text that starts like a formula, so that gets a leading apostrophe."""

    def cell(value: Any) -> Any:
        return f"'{value}" if isinstance(value, str) and _FORMULA.match(value) else value

    with path.open(
        "w", encoding="utf-8-sig", newline=""
    ) as file:  # the mark tells Excel it is UTF-8
        writer = csv.writer(file)
        writer.writerow(map(cell, table.header))
        writer.writerows([cell(_value(value)) for value in row] for row in table.rows)


def write_workbook(tables: dict[str, Table], path: Path) -> None:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    def cell(value: Any, *, bold: bool = False) -> Any:
        if not isinstance(value, str):
            return value
        text = WriteOnlyCell(sheet, _CONTROL.sub(" ", value))
        text.data_type = "s"  # never a formula
        if bold:
            text.font = Font(bold=True)
        return text

    book = Workbook(write_only=True)
    for name, table in tables.items():
        sheet = book.create_sheet(name.replace("_", " ").capitalize())
        sheet.freeze_panes = "A2"
        sample = table.rows if isinstance(table.rows, list) else []
        for index, column in enumerate(zip(table.header, *sample, strict=True), 1):
            widest = max(len(value) for value in column if isinstance(value, str))
            sheet.column_dimensions[get_column_letter(index)].width = min(max(widest + 2, 11), 120)
        sheet.append([cell(title, bold=True) for title in table.header])
        rows = iter(table.rows)
        for row in islice(rows, MOST_IN_A_WORKBOOK):
            sheet.append([cell(_value(value)) for value in row])
        if next(rows, None) is not None:
            sheet.append(
                [f"Only the first {MOST_IN_A_WORKBOOK:,} are here. The CSV file has them all."]
            )
    book.save(path)
