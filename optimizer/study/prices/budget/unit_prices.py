"""From a budget's lines to one price for each material, grade and element."""

from collections import defaultdict
from collections.abc import Collection
from statistics import fmean
from typing import NamedTuple

from optimizer.core.errors import InputError
from optimizer.core.messages import Message
from optimizer.study.files import currencies
from optimizer.study.files.text import folded
from optimizer.study.prices.budget import vocabulary
from optimizer.study.prices.budget.items import Grades, Item, item_of
from optimizer.study.prices.budget.lines import Line
from optimizer.study.prices.budget.reader import Budget
from optimizer.study.prices.lists import DEFAULT, Key, PriceList, Quote

WIDEST_SPREAD = 4  # among the rows of one price

CLOSER_ROW = Message("prices.better_row", "another row fits the study better")
OTHER_SHEET = Message("prices.other_sheet", "another sheet was read")


class Needs(NamedTuple):
    """What a study has to price."""

    grades: Grades
    elements: Collection[str]
    slabs: Collection[str]  # "solid", "hollow" or both


def price_list(budgets: list[Budget], name: str, needs: Needs) -> PriceList:
    """Of a workbook's sheets, the one that prices most is read."""
    read = [{line: item_of(line, needs.grades) for line in budget} for budget in budgets]
    best = max(read, key=_coverage)
    items = [item for item in best.values() if isinstance(item, Item)]
    rivals: dict[Key, list[Item]] = defaultdict(list)
    for item in items:
        for key in item.keys:
            rivals[key].append(item)
    chosen = {key: _closest(key, found, needs) for key, found in rivals.items()}
    quotes = {key: _quote(key, found, name) for key, found in chosen.items()}
    quotes = _steel_throughout(quotes, needs) | quotes | _formwork_included(chosen, name)
    used = {item.line for found in chosen.values() for item in found}
    passed_over = [
        (line.cited, item if isinstance(item, str) else CLOSER_ROW if each is best else OTHER_SHEET)
        for each in read
        for line, item in each.items()
        if line not in used
    ]
    currency = _currency([item.line for item in items if item.line in used])
    return PriceList(quotes, name, currency, passed_over, rows=[line.cited for line in used])


def _coverage(read: dict[Line, Item | Message]) -> tuple[int, int]:
    keys = {key for item in read.values() if isinstance(item, Item) for key in item.keys}
    return len({key[:2] for key in keys}), len(keys)


def _closest(key: Key, items: list[Item], needs: Needs) -> list[Item]:
    def distance(item: Item) -> tuple[float, bool, bool]:
        unlike = {
            "slabs": vocabulary.slab_type(item.words) not in (None, *needs.slabs),
            "foundations": vocabulary.is_a_tie(item.words),
            DEFAULT: vocabulary.says_where(vocabulary.parsed(item.line.wording).own),
        }
        unplaced = vocabulary.is_supply_only(folded(item.line.wording))
        return round(item.keys[key], 4), unplaced, unlike.get(key.element, False)

    least = min(map(distance, items))
    return [item for item in items if distance(item) == least]


def _quote(key: Key, items: list[Item], name: str) -> Quote:
    """Rows that differ, as by storey or by the size of bar, are averaged by their quantities."""
    rows = tuple(item.line.cited for item in items)
    lowest, highest = (pick(items, key=lambda item: item.price) for pick in (min, max))
    if lowest.price == highest.price:
        return Quote(highest.price, "file", name, rows)
    weighed = all((item.amount or 0) > 0 for item in items)
    by_size = key.material == "rebar" and all(
        vocabulary.names_a_bar_size(item.words) for item in items
    )
    seen: dict[tuple[str, ...], Item] = {}
    for item in items:
        line = item.line
        twin = seen.setdefault((line.wording, *line.titles) if weighed or by_size else (), item)
        if twin.price != item.price:
            raise InputError(
                f"{line.place}: {line.wording} has a price already, in {twin.line.place}. Keep "
                "one row for it, or say which element each is for."
            )
    if highest.price > WIDEST_SPREAD * lowest.price:
        raise InputError(
            f"{highest.line.place}: {highest.line.wording} at {highest.price:,.2f} is out of all proportion "
            f"to {lowest.line.place}, at {lowest.price:,.2f}. Check their prices and units."
        )
    if not weighed:
        return Quote(highest.price, "file", name, rows, "highest")
    mean = fmean([item.price for item in items], [item.amount or 0 for item in items])
    return Quote(round(mean, 4), "file", name, rows, "mean")


def _steel_throughout(quotes: dict[Key, Quote], needs: Needs) -> dict[Key, Quote]:
    """Steel that costs the same in every element of the budget does so in the study's others."""
    steel = [quote for key, quote in quotes.items() if key.material == "rebar"]
    if len(steel) < 2 or len({q.price for q in steel}) > 1 or Key("rebar") in quotes:
        return {}
    rows = tuple(dict.fromkeys(row for quote in steel for row in quote.rows))
    return {Key("rebar", "", element): steel[0]._replace(rows=rows) for element in needs.elements}


def _formwork_included(chosen: dict[Key, list[Item]], name: str) -> dict[Key, Quote]:
    """Formwork that the concrete's price includes is not paid for again."""
    concrete: dict[str, list[Item]] = defaultdict(list)
    for key, items in chosen.items():
        if key.material == "concrete":
            concrete[key.element] += items
    found = {}
    for element, items in concrete.items():
        key = Key("formwork", "", element)
        if key not in chosen and all(item.with_formwork for item in items):
            rows = tuple(dict.fromkeys(item.line.cited for item in items))
            found[key] = Quote(0.0, "file", name, rows, "included")
    return found


def _currency(lines: list[Line]) -> str:
    found = ""
    for line in lines:
        stated = currencies.currency_in(f"{line.price}") or currencies.currency_in(line.heading)
        if currencies.differ(stated, found):
            raise InputError(
                f"{line.place}: its price is in {stated}, and earlier ones in {found}. Use one currency."
            )
        found = found if found not in ("", "$") else stated or found
    return found
