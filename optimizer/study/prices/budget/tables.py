"""The lines of a budget's table, each under its titles."""

import math
import re
from collections.abc import Iterable
from dataclasses import replace

from optimizer.core.errors import InputError
from optimizer.study.files import sheets
from optimizer.study.files.spreadsheets import Cell, Page, as_text
from optimizer.study.prices.budget.lines import Line, number_in

_UNIT_PRICE = (
    r"unit (price|cost|rate)|(precios?|prec|pre|costos?|valor|[pcv]) ?(u|un|uni|unit|unitarios?)"
    r"( (ofertado|referencial|contratado|contractual|directo|total|sin (iva|igv)))?|unitario|p/u"
)
_HEADERS = {
    "item": (
        r"description|descripcion",
        r"(.* ?/ ?)?descripcion\b.*|description\b.*",
        *(
            "material",
            "conceptos?",
            "detalle",
            "nombre del? (rubro|partida)",
            "rubros?",
            "partidas?",
        ),
        *("actividad", "insumos?", "recursos?", "name", "nombre", "item"),
    ),
    "price": (_UNIT_PRICE, "price|precio", "rate", "cost|costo( directo)?", "precio (sin|con) i.."),
    "unit": ("unit|unidad", r"(und?|unid|unidad|u|ud)( ?(de )?(m|med|medida))?|u/m|units|unidades"),
    "quantity": (r"metrados?|cantidad(es)?\b.*|cant|quantity|qty|volumen",),
    "total": (
        r"(.* )?parcial",
        r"((precio|costo|valor|[pcv]) )?(sub ?)?total|importe|amount|.* global",
    ),
    "element": ("element|elemento",),
    "code": ("item|items", r"n[o°]?|nro|num|numero|#", "codigo|cod|code|partida|rubro"),
}
_NUMBERS = ("quantity", "price", "total")
_CODE = r"\d{1,3}(\.\d{1,3})*\.?"

Cells = dict[str, Cell]


def table_lines(page: Page) -> list[Line] | None:
    """None if the page has no such table."""
    if not (header := sheets.find_header(page.rows, _HEADERS, ("item", "price"))):
        return None
    price = sheets.one_of(header.columns["price"], header.row)
    places = {name: found[0].place for name, found in header.columns.items()}
    if places.get("code") == places["item"]:
        del places["code"]
    taken = {n for n, title in enumerate(page.rows[header.row]) if title != ""}
    taken |= set(places.values())
    rows = dict(sheets.body(page, header.row, len(places)))
    table = {number: _cells(row, places, taken) for number, row in rows.items()}
    mark = (
        sheets.mark_of(cells["price"] for cells in table.values())
        or sheets.mark_of(cells[name] for cells in table.values() for name in _NUMBERS)
        or _mark_by_totals(table.values())
    )
    measured = any(cells["quantity"] != "" and cells["unit"] != "" for cells in table.values())
    lines = [
        Line(
            page.name,
            number,
            as_text(cells["item"]) or next(filter(sheets.is_total, map(as_text, rows[number])), ""),
            cells["price"],
            as_text(cells["unit"]),
            number_in(cells["quantity"], mark),
            number_in(cells["total"], mark),
            as_text(cells["element"]),
            heading=price.title,
            mark=mark,
            is_item=_is_item(cells, measured),
        )
        for number, cells in table.items()
    ]
    if not re.fullmatch(_UNIT_PRICE, sheets.heading(price.title)[0]):
        _refuse_line_totals(lines, rows, places)
    return _under_titles(lines, [as_text(cells["code"]) for cells in table.values()])


def _cells(row: list[Cell], places: dict[str, int], taken: set[int]) -> Cells:
    """Reports set a cell off from its header, to indent it or in merging it."""
    cells: Cells = dict.fromkeys(_HEADERS, "")
    for name, place in places.items():
        end = min((other for other in taken if other > place), default=place + 1)
        cells[name] = next((cell for cell in row[place:end] if cell != ""), "")
    if "code" not in places and (coded := re.match(rf"(\d+\.{_CODE}) (.+)", str(cells["item"]))):
        cells["code"], cells["item"] = coded[1], coded[3]
    return cells


def _is_item(cells: Cells, measured: bool) -> bool:
    """Where items are `measured`, a numbered row with only a price is a title with its subtotal."""
    if cells["item"] == "" or sheets.is_total(cells["item"]):
        return False
    priced = cells["price"] != "" and not (measured and cells["code"] != "")
    return priced or cells["unit"] != "" or cells["quantity"] != ""


def _mark_by_totals(table: Iterable[Cells]) -> str | None:
    """The decimal mark by which quantities times prices give the totals, if only one does."""

    def adds_up(cells: Cells, mark: str) -> bool:
        quantity, price, total = (number_in(cells[name], mark) for name in _NUMBERS)
        return not (quantity and price and total) or math.isclose(
            quantity * price, total, rel_tol=0.01
        )

    rows = list(table)
    marks = [mark for mark in ".," if all(adds_up(cells, mark) for cells in rows)]
    return marks[0] if len(marks) == 1 else None


def _refuse_line_totals(
    lines: list[Line], rows: dict[int, list[Cell]], places: dict[str, int]
) -> None:
    """A column headed just Price may hold each line's total."""
    priced = [(line, p) for line in lines if (p := number_in(line.price, line.mark))]
    items = [(line, price) for line, price in priced if line.is_item]
    measured = [(line, price) for line, price in items if line.quantity not in (None, 0, 1)]

    def is_a_product(line: Line, price: float) -> bool:
        others = (c for n, c in enumerate(rows[line.row]) if n not in places.values() and c != "")
        factors = (number_in(cell, line.mark) for cell in others)
        return any(
            math.isclose((f or 0) * (line.quantity or 0), price, rel_tol=2e-3) for f in factors
        )

    whole = sum(price for _, price in items)
    added_up = any(not line.is_item and math.isclose(p, whole, rel_tol=1e-4) for line, p in priced)
    extended = any(
        math.isclose(price * (line.quantity or 0), line.total or 0, rel_tol=2e-3)
        for line, price in measured
    )
    if measured and not extended and (added_up or all(is_a_product(*each) for each in measured)):
        raise InputError(
            f"the column '{lines[0].heading}' holds each line's total, not its unit price. Head the "
            "unit prices with 'Precio unitario' or 'Unit price'."
        )


def _under_titles(lines: list[Line], codes: list[str]) -> list[Line]:
    """Item codes such as 05.02.01 tell a title's reach. Without them it lasts until the next."""
    depths = [
        re.sub(r"(\.0+)*\.?$", "", code).count(".") + 1 if re.fullmatch(_CODE, code) else 0
        for code in codes
    ]
    outlined = max(depths, default=0) > 1 and any(
        depth and not line.is_item for line, depth in zip(lines, depths, strict=True)
    )
    titles: list[tuple[int, str]] = []
    found: list[Line] = []
    for line, depth in zip(lines, depths, strict=True):
        is_words = line.price == "" and line.total is None
        if outlined and not depth and not line.is_item:
            if is_words and found and found[-1].is_item and found[-1].row == line.row - 1:
                found[-1] = replace(
                    found[-1], wording=f"{found[-1].wording} {line.wording}".strip()
                )
                continue
        elif outlined and depth:
            titles = [title for title in titles if title[0] < depth]
            titles += [(depth, line.wording)] * (not line.is_item)
        elif not line.is_item and line.wording:
            titles = [] if sheets.is_total(line.wording) else [(0, line.wording)]
        if line.is_item or not is_words:
            found.append(replace(line, titles=tuple(title for _, title in reversed(titles))))
    return found
