"""A table as HTML. A template's loop over thousands of cells would take several times as long."""

from html import escape

from optimizer.report.blocks import Table

SHORT, LONG = 16, 36  # letters: a short cell is kept on one line, and a long one is given width


def draw(table: Table) -> str:
    def cell(tag: str, column: int, text: str) -> str:
        length = (
            "short" if len(text) <= SHORT else "long" if len(text) > LONG and tag == "td" else ""
        )
        look = "n" if column in table.numeric else length
        return f"<{tag}{f' class={look}' * bool(look)}>{escape(text)}</{tag}>"

    rows = []
    for index, row in enumerate(table.rows):
        last = table.total and index == len(table.rows) - 1
        look = " class=fails" if index in table.failing else " class=total" * last
        cells = (
            f"<th colspan={len(table.head)}>{escape(row[0])}</th>"
            if len(row) == 1
            else "".join(cell("td", n, text) for n, text in enumerate(row))
        )
        rows.append(f"<tr{look}>{cells}</tr>\n")
    head = "".join(cell("th", n, text) for n, text in enumerate(table.head))
    return (
        f"<div class=table><table>{f'<thead><tr>{head}</tr></thead>' * bool(head)}"
        f"<tbody>{''.join(rows)}</tbody></table></div>"
    )
