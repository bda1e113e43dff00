"""What one line of a budget prices."""

import difflib
import math
import re
from collections.abc import Mapping
from typing import NamedTuple

from optimizer.core.errors import InputError, suggestion
from optimizer.core.messages import Message
from optimizer.study.files import currencies, sheets
from optimizer.study.files.text import folded
from optimizer.study.prices.budget import vocabulary
from optimizer.study.prices.budget.lines import Line
from optimizer.study.prices.lists import DEFAULT, ELEMENTS, UNITS, Key

SAME_STRENGTH = 0.012

# Why a row is passed over.
NOT_AN_ITEM = Message("prices.title_or_total", "a title or a total")
NOTHING_PRICED = Message("prices.nothing_priced", "names nothing that the study prices")
OTHER_WORK = Message("prices.not_structural", "is not for the frame")
OTHER_STEEL = Message("prices.not_rebar", "is not reinforcing steel")
NO_STRENGTH = Message("prices.no_strength", "names no strength, and no concrete of the study")
OTHER_STRENGTH = Message("prices.other_strength", "no concrete of the study has its strength")
WITH_STEEL = Message("prices.includes_steel", "its price includes the steel")
OTHER_UNIT = Message("prices.unknown_unit", "its unit cannot be converted")
NO_PRICE = Message("prices.no_price", "has no price")

Grades = Mapping[str, float | None]  # f'c in MPa, by name


class Item(NamedTuple):
    line: Line
    keys: dict[Key, float]  # what it prices, with how far its strength is from that grade's
    price: float  # of a m³, a m² or a kg
    amount: float | None  # in those units
    words: str  # its own, and its nearest title's
    with_formwork: bool


def item_of(line: Line, grades: Grades) -> Item | Message:
    """Or else why the line is passed over."""
    if not line.is_item:
        return NOT_AN_ITEM
    own, included = vocabulary.parsed(line.wording)
    titles = [folded(title) for title in line.titles]
    named = _named(folded(line.wording), grades)
    material = "concrete" if named else _material(own, titles, grades)
    if not material:
        return NOTHING_PRICED
    listed = bool(named) or (material != "concrete" and vocabulary.is_just(material, own))
    if (not named and vocabulary.is_other_work(own)) or any(
        map(vocabulary.titles_other_work, titles)
    ):
        return OTHER_WORK
    elements = _elements(line, own, titles)
    if material == "rebar" and vocabulary.is_other_steel(own, elements):
        return OTHER_STEEL
    fits = {"": 0.0}
    if material == "concrete":
        stated = next(
            filter(None, map(vocabulary.strength_of, (folded(line.wording), *titles))), None
        )
        if not (fits := named or _fitting(own, stated, grades)):
            return OTHER_STRENGTH if stated else NO_STRENGTH
        if "rebar" in included:
            return WITH_STEEL
    # A plain list's row is there to be used, so what is wrong with it is refused.
    plain = listed and line.quantity is None
    if not plain and (line.price in ("", "-") or line.amount()[0] == 0):
        return NO_PRICE
    unit = _unit(line, material, own)
    if not (size := vocabulary.unit_size(material, unit)):
        if plain:
            raise InputError(
                f"{line.place}, unit: {line.wording} is not priced by '{unit}'. Give the price of "
                f"a {UNITS[material]}."
            )
        return OTHER_UNIT
    elements = [DEFAULT] if material == "tendons" else elements or [DEFAULT]
    return Item(
        line,
        {Key(material, grade, at): off for grade, off in fits.items() for at in elements},
        round(_unit_price(line) / size, 9),
        line.quantity and line.quantity * size,
        " ".join([own, *titles[:1]]),
        "formwork" in included,
    )


def is_a_typo(line: Line, grades: list[str]) -> bool:
    """Whether a plain list's row seems meant for something that it fails to name."""
    words = folded(line.wording)
    if line.quantity is not None or vocabulary.strength_of(words):
        return False
    reason = item_of(line, dict.fromkeys(grades))
    known = [*map(folded, grades), *UNITS, "acero", "encofrado"]
    near = re.fullmatch(r"c-?\d+", words) or difflib.get_close_matches(words, known, cutoff=0.75)
    return (reason == NO_STRENGTH and not line.titles) or (reason == NOTHING_PRICED and bool(near))


def _named(words: str, grades: Grades) -> dict[str, float]:
    bare = re.sub(r"^(concrete|concreto|hormigon) ", "", words)
    return {name: 0.0 for name in grades if folded(name) in (words, bare)}


def _material(own: str, titles: list[str], grades: Grades) -> str | None:
    if material := vocabulary.material_of(own):
        return material
    if re.search(r"\bf\W{0,3}c\W", own) or _fitting(own, None, grades):
        return "concrete"
    # Under the title FORMWORK, a row may say no more than "Columns".
    just_a_member = (
        vocabulary.elements_of(own) and len(re.sub(r"\b(en|de|y)\b", "", own).split()) <= 2
    )
    return vocabulary.material_of(titles[0]) if titles and just_a_member else None


def _fitting(own: str, stated: float | None, grades: Grades) -> dict[str, float]:
    """The grades that a row is for: by its strength, or else by a name such as C28 in it."""
    if stated:
        misfits = {name: vocabulary.mismatch(stated, fc) for name, fc in grades.items() if fc}
        return {name: off for name, off in misfits.items() if off <= SAME_STRENGTH}
    return {
        name: 0.0
        for name in grades
        if re.search(r"[^\W\d].*\d", name)
        and re.search(rf"(?<!\w){re.escape(folded(name))}(?!\w)", own)
    }


def _elements(line: Line, own: str, titles: list[str]) -> list[str]:
    if (stated := folded(line.element)) in ("all", "todos", "todo", "general", DEFAULT):
        return []
    if stated and not vocabulary.elements_of(stated):
        raise InputError(
            f"{line.place}, element: '{stated}' is not known. {suggestion(stated, ELEMENTS)}"
        )
    under = next(filter(None, map(vocabulary.title_elements, titles)), [])
    named = vocabulary.elements_of(stated or own)
    return under if under == ["foundations"] and named == ["beams"] else named or under


def _unit(line: Line, material: str, own: str) -> str:
    """From its column, the price's cell or header as in USD/kg, or the wording."""
    beside = currencies.without_currency(line.amount()[1] or sheets.heading(line.heading)[1])
    per = beside.rpartition("/")[2].strip(" .") if "/" in beside else ""
    return (
        line.unit.rpartition("/")[2] or per or vocabulary.unit_in(material, own) or UNITS[material]
    )


def _unit_price(line: Line) -> float:
    """Where the line has a quantity and a total, they must bear its price out."""
    price = line.amount()[0]
    if line.quantity and line.total:
        implied = line.total / line.quantity
        if not math.isclose(price, implied, rel_tol=0.25, abs_tol=1 / abs(line.quantity)):
            raise InputError(
                f"{line.place}: {line.wording} has the price {price:,.2f}, but its total over its "
                f"quantity is {implied:,.2f}. Correct the row, or its header."
            )
    return price
