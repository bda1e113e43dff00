"""Fills a study's prices from lists, in order, and records where each came from."""

from collections.abc import Mapping, Sequence
from typing import Any

from optimizer.core.errors import InputError
from optimizer.core.messages import Message
from optimizer.study.files import currencies
from optimizer.study.files.text import folded
from optimizer.study.prices.budget import items
from optimizer.study.prices.budget.unit_prices import Needs
from optimizer.study.prices.budget.vocabulary import material_of
from optimizer.study.prices.lists import (
    DEFAULT,
    ELEMENTS,
    Key,
    PriceList,
    Quote,
    Sources,
    UnusedRow,
    grades_of,
)

STUDY_FIRST = Message("prices.own_price", "the study gives its own price")
MOST_SHOWN = 5


def needs_of(document: Mapping[str, Any], strengths: items.Grades) -> Needs:
    floors = document.get("floors")
    slabs = (
        [f.get("slab") for f in floors if isinstance(f, dict)] if isinstance(floors, list) else []
    )
    types = {folded(str(slab.get("type"))) for slab in slabs if isinstance(slab, dict)}
    return Needs(
        strengths,
        [element for element in ELEMENTS if element == "slabs" or document.get(element)],
        {"solid" if kind == "solid" else "hollow" for kind in types},
    )


def fill(
    document: dict[str, Any], own: dict[Key, Quote], lists: Sequence[PriceList], needs: Needs
) -> Sources:
    """`own` is what the document holds. Each list gives only what is still missing."""
    quotes, passed_over = dict(own), []
    for found in lists:
        _agree_on_currency(document["prices"], found)
        taken: dict[Key, Quote] = {}
        for group in sorted({key[:2] for key in found.quotes}):  # concrete comes first
            offered = by_element(found.quotes, *group)
            if any(Key("concrete", grade) not in _grades(taken) for grade in needs.grades):
                # One price of formwork serves every concrete, so all must include it or none.
                offered = {at: quote for at, quote in offered.items() if quote.how != "included"}
            new = _missing(by_element(quotes, *group), offered, needs)
            _write(document, *group, new)
            taken |= {Key(*group, element): quote for element, quote in new.items()}
        quotes |= taken
        if taken and found.basis:
            document["prices"].setdefault("basis", found.basis)
        used = {row for quote in taken.values() for row in quote.rows}
        unused = [(row, STUDY_FIRST) for row in found.rows if row not in used]
        passed_over += [
            UnusedRow(found.name, *each) for each in sorted([*found.passed_over, *unused])
        ]
    return Sources(quotes, passed_over)


def _grades(quotes: Mapping[Key, Quote]) -> set[Key]:
    return {Key(key.material, key.grade) for key in quotes}


def by_element(quotes: Mapping[Key, Quote], material: str, grade: str) -> dict[str, Quote]:
    return {key.element: quote for key, quote in quotes.items() if key[:2] == (material, grade)}


def _missing(held: dict[str, Quote], offered: dict[str, Quote], needs: Needs) -> dict[str, Quote]:
    if not held or DEFAULT in held:
        return {} if held else offered
    found = {
        element: quote
        for element in needs.elements
        if element not in held and (quote := offered.get(element) or offered.get(DEFAULT))
    }
    if "slabs" in held and "foundations" in found and found["foundations"].source == "book":
        del found["foundations"]  # they take the slabs' price, which is the user's own
    return found


def _write(document: dict[str, Any], material: str, grade: str, new: dict[str, Quote]) -> None:
    table, key = (grades_of(document)[grade], "price") if grade else (document["prices"], material)
    prices = {element: quote.price for element, quote in new.items()}
    if isinstance(table.get(key), dict):
        table[key] = prices | table[key]
    elif prices:
        # A folder knows its study by this text, so the form of each price must not change.
        one = list(prices) == [DEFAULT] and not grade
        bare = one and (new[DEFAULT].source == "book" or material in ("tendons", "floor_area"))
        table.setdefault(key, prices[DEFAULT] if bare else prices)


def _agree_on_currency(prices: dict[str, Any], found: PriceList) -> None:
    if currencies.differ(own := str(prices.get("currency", "")), found.currency):
        raise InputError(
            f"prices: {found.name} is in {found.currency}, and the study's other prices are in "
            f"{own}. Use one currency."
        )
    if found.currency not in ("", "$"):
        prices.setdefault("currency", found.currency)


def near_misses(passed_over: Sequence[UnusedRow], material: str) -> str:
    """For a message about a price that is missing: the rows that might have given it."""
    rows = [
        f"{each.file}, {each.row.place} ({each.row.wording:.60}) was passed over: {each.reason}."
        for each in passed_over
        if each.reason != items.NOT_AN_ITEM and material_of(folded(each.row.wording)) == material
    ]
    return "".join(f"\n{row}" for row in rows[:MOST_SHOWN])
