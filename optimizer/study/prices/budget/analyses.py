"""The lines of unit-price analyses (APU). Each prices one item; the resources in it price none."""

import re
from collections.abc import Iterator
from dataclasses import replace

from optimizer.study.files import sheets
from optimizer.study.files.spreadsheets import Cell, Page, as_text
from optimizer.study.files.text import folded
from optimizer.study.prices.budget.lines import Line

_OPENING = re.compile(r"(nombre del )?(partida|rubro)\b ?:? ?")
_UNIT = re.compile(r"unidad ?: ?|costo unitario (directo )?por ?:? ?")
# The price that is offered, with its overheads, stands after the direct cost.
_PRICE = re.compile(
    r"costo unitario (directo )?por|total (de )?costos? directos?|costo total del rubro"
    r"|valor (ofertado|propuesto|unitario)|precio unitario total"
)


def analysis_lines(page: Page) -> list[Line]:
    rows = [[cell for cell in row if cell != ""] for row in page.rows]
    lines: list[Line] = []
    current = None
    for number, row in enumerate(rows, 1):
        if not row:
            continue
        if wording := _opened(row):
            current = Line(page.name, number, wording)
        if current is None:
            continue
        for rest in _after(_UNIT, row):
            current = replace(current, unit=current.unit or "".join(rest[:1]).split(" ")[0])
        if any(_PRICE.match(folded(str(c))) for c in row[:-1]):
            current = replace(current, price=row[-1], heading=" ".join(map(as_text, row[:-1])))
            lines = [*(line for line in lines if line.row != current.row), current]
    mark = sheets.mark_of(line.price for line in lines)
    return [replace(line, mark=mark) for line in lines if line.unit]


def _opened(row: list[Cell]) -> str:
    """The wording of the item whose analysis starts here."""
    if not (label := _OPENING.match(folded(first := as_text(row[0])))):
        return ""
    cells = [first[label.end() :], *map(as_text, row[1:])]
    words = (c for c in cells if re.search(r"[^\W\d]{3}", c) and not _UNIT.match(folded(c)))
    return next(words, "")


def _after(label: re.Pattern[str], row: list[Cell]) -> Iterator[list[str]]:
    """What follows a label, in its own cell and the next."""
    cells = [folded(as_text(cell)) for cell in row]
    for place, cell in enumerate(cells):
        if found := label.match(cell):
            yield [rest for rest in (cell[found.end() :], *cells[place + 1 :]) if rest.strip(": ")]
