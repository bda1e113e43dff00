"""A file's budgets: one for each sheet with a table, and one of all its unit-price analyses."""

from contextlib import nullcontext
from pathlib import Path

from optimizer.core.errors import InputError, naming
from optimizer.study.files.spreadsheets import read_pages
from optimizer.study.prices.budget.analyses import analysis_lines
from optimizer.study.prices.budget.lines import Line
from optimizer.study.prices.budget.tables import table_lines

Budget = list[Line]


def read_budgets(path: Path) -> list[Budget]:
    tables: list[Budget] = []
    analyses: Budget = []
    for page in read_pages(path):
        with naming(f"sheet {page.name}") if page.name else nullcontext():
            if found := analysis_lines(page):
                analyses += found
            elif (lines := table_lines(page)) is not None:
                tables.append(lines)
        if page.delimiter and (tables or analyses):
            break  # the rest are the same text, split wrongly
    if not tables and not analyses:
        raise InputError(
            "no row heads its columns with 'description' and 'unit price'. Add that header, in "
            "English or Spanish. A line's total is not taken for its unit price."
        )
    return tables + [analyses] * bool(analyses)
