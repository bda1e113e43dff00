"""A file of other prices, laid over a study's own."""

import copy
from pathlib import Path
from typing import Any, NamedTuple

from optimizer.core.errors import InputError, naming, suggestion
from optimizer.study.files import text
from optimizer.study.files.spreadsheets import SUFFIXES
from optimizer.study.files.toml import toml_tables
from optimizer.study.prices import sources as price_sources
from optimizer.study.prices.budget.items import is_a_typo
from optimizer.study.prices.budget.reader import Budget, read_budgets
from optimizer.study.prices.budget.unit_prices import price_list
from optimizer.study.prices.lists import PriceList, Sources, grades_of, written_prices
from optimizer.study.prices.plausibility import require_plausible_prices
from optimizer.study.reader import LARGEST_FILE, validate
from optimizer.study.schema import Study

Tables = dict[str, Any]


class Budgets(NamedTuple):
    found: list[Budget]


def read_prices(path: Path, grades: list[str]) -> Tables | Budgets:
    """A sheet's lines, or a study's own tables: `prices`, and `concrete` with names and prices."""
    with naming(str(path)):
        if path.suffix.lower() not in SUFFIXES:
            return toml_tables(text.decode(text.read_bytes(path, LARGEST_FILE)))
        budgets = read_budgets(path)
        for line in budgets[0] * (len(budgets) == 1):
            if is_a_typo(line, grades):  # passing over it would keep the old price
                raise InputError(
                    f"{line.place} ({line.wording}): names nothing that the study prices. Remove "
                    f"it, or use one of: {', '.join(grades)}, rebar, formwork, tendons."
                )
    return Budgets(budgets)


def repriced(
    document: Tables, changes: Tables | Budgets, source: str, recorded: Sources | None = None
) -> Study:
    """The study with those prices. Any that are left out stay as they were.

    `recorded` says where the earlier result's prices came from.
    """
    strengths = {grade.name: grade.fc for grade in validate(document, "study").concrete}
    needs, name = price_sources.needs_of(document, strengths), Path(source).name
    before = recorded or Sources({}, [])
    earlier = {k: before.quotes.get(k, q) for k, q in written_prices(document, "stored").items()}
    document = copy.deepcopy(document)
    document.setdefault("prices", {}).pop("basis", None)
    with naming(source):
        if isinstance(changes, Budgets):
            sheet, typed = price_list(changes.found, name, needs), {}
            _clear(document, sheet)
        else:
            sheet, typed = PriceList({}), written_prices(changes, "file", name)
            _replace(document, changes)
        touched = {key[:2] for key in (*sheet.quotes, *typed)}
        own = {key: quote for key, quote in earlier.items() if key[:2] not in touched} | typed
        quotes, passed_over = price_sources.fill(document, own, [sheet, PriceList(earlier)], needs)
    study = validate(document, source)
    new = [key for key, quote in quotes.items() if all(quote is not q for q in earlier.values())]
    with naming(source):
        require_plausible_prices(quotes, new)
    still_used = {quote.name for key, quote in quotes.items() if key not in new} - {name}
    passed_over += [each for each in before.passed_over if each.file in still_used]
    if study.prices:
        study.prices._sources = Sources(quotes, passed_over)
    return study


def _clear(document: Tables, sheet: PriceList) -> None:
    if not sheet.quotes:
        raise InputError(
            "gives no price that the study uses. Name its concretes, rebar or formwork."
        )
    for key in sheet.quotes:
        if key.grade:
            grades_of(document)[key.grade].pop("price", None)
        else:
            document["prices"].pop(key.material, None)


def _replace(document: Tables, tables: Tables) -> None:
    grades, known = grades_of(document), ("format", "prices", "concrete")
    prices, entries = tables.get("prices", {}), tables.get("concrete", [])
    if unknown := next((key for key in tables if key not in known), None):
        raise InputError(f"unknown key '{unknown}'. {suggestion(unknown, known)}")
    if tables.get("format", 1) != 1:
        raise InputError("format: this version reads format 1. Upgrade rcopt.")
    if not isinstance(prices, dict) or not isinstance(entries, list) or not (prices or entries):
        raise InputError("gives no price. Add [prices], or [[concrete]] with a name and a price.")
    for number, entry in enumerate(entries, 1):
        if not isinstance(entry, dict) or set(entry) != {"name", "price"}:
            raise InputError(
                f"concrete[{number}]: give a name and a price, and nothing else. Any other "
                "change needs a new run."
            )
        entry["name"] = name = str(entry["name"])
        if name not in grades:
            raise InputError(
                f"concrete[{number}].name: the study has no '{name}'. {suggestion(name, grades)}"
            )
        grades[name]["price"] = entry["price"]
    document["prices"] |= prices
