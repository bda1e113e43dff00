"""Schedules and section sketches. A schedule's columns follow from its keys, so that one of any
element reads well."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import groupby
from typing import Any

from optimizer.report import sketches
from optimizer.report.blocks import Block, Group, Table, Text
from optimizer.report.locale import MISSING, Locale, Record
from optimizer.report.sketches import Sketch

# Keys that share a cell, by the name of its column.
_JOINED = {
    "section": (("bx", "by"), ("b", "h")),
    "bars_along": (("bars_along_x", "bars_along_y"),),
    "piles_along": (("piles_along_x", "piles_along_y"),),
    "against_deflection": (("deflection", "allowed_deflection"),),
    "support": (("support_top", "support_bottom"),),
    "middle": (("span_top", "span_bottom"),),
}
# A number's kind of unit, by how its key ends. The first that fits is taken.
_KINDS = {
    "section": (
        "section",
        "spacing",
        "thickness",
        "diameter",
        "drape",
        "end_length",
        "depth",
        "deflection",
        "width",
    ),
    "length": ("length", "span", "span_x", "span_y"),
    "bar_area": ("stirrup_area",),
    "force": ("capacity",),
    "stress": ("stress",),
    "load": ("load",),
}
MOST_COLUMNS = 8
_NAMING = ("group", "position", "storey")


def parts(scenario: Record, say: Locale) -> Iterator[Group]:
    drawn = list(_sketches(scenario, say))
    said = say(
        "The most heavily reinforced section of each group, in {unit}; beams at a support. The "
        "places of bars and ties are indicative: these are not shop drawings.",
        unit=say.unit("section"),
    )
    yield Group(
        "part", say("Sections"), [Text(said, "aside"), Group("gallery", "", drawn)] if drawn else []
    )
    legend = say(
        "Spacings are in {unit}. Of two, the first is that of the end zones.",
        unit=say.unit("section"),
    )
    order = {storey["name"]: n for n, storey in enumerate(scenario["figures"]["storeys"])}
    for element, lines in scenario["schedule"].items():
        if lines:
            blocks: list[Block] = [
                _table(_merged(_told_apart(lines), order), say),
                Text(legend, "aside"),
            ]
            if element == "columns":
                blocks[1] = Text(f"{legend} {say('A hoop or a tie holds every bar.')}", "aside")
            yield Group("part", say("Schedule: {element}", element=say.lower(element)), blocks)


def storey_range(names: list[str]) -> str:
    return "–".join(dict.fromkeys((names[0], names[-1])))


def _told_apart(lines: list[Record]) -> list[Record]:
    """Grid names stay only where members of one storey and position have different bars."""
    plain = [{key: v for key, v in line.items() if key != "at"} for line in lines]
    places = [tuple(line.get(key) for key in (*_NAMING, "span")) for line in lines]
    designs = defaultdict(set)
    for where, line in zip(places, plain, strict=True):
        designs[where].add(repr(line | {"members": 0}))
    return [
        line if len(designs[where]) > 1 else short
        for where, line, short in zip(places, lines, plain, strict=True)
    ]


def _merged(lines: list[Record], order: dict[str, int]) -> list[Record]:
    """Lines that differ only in their storey become one, which lists the storeys."""
    alike: dict[str, list[Record]] = defaultdict(list)
    for line in lines:
        alike[repr([v for v in line.items() if v[0] not in ("storey", "members")])].append(line)
    merged = []
    for same in alike.values():
        runs: list[list[str]] = []
        for name in dict.fromkeys(str(line["storey"]) for line in same if "storey" in line):
            if runs and order.get(name) == order.get(runs[-1][-1], -2) + 1:
                runs[-1].append(name)
            else:
                runs.append([name])
        joined = {
            "storey": ", ".join(map(storey_range, runs)),
            "members": sum(line.get("members", 0) for line in same),
        }
        merged.append({key: joined.get(key, value) for key, value in same[0].items()})
    groups = list(dict.fromkeys(line.get("group") for line in lines))
    return sorted(
        merged, key=lambda line: (groups.index(line.get("group")), line.get("position", ""))
    )


def _kind(key: str) -> str | None:
    if key.endswith("solid_width"):  # it is measured on the plan
        return "length"
    return next((kind for kind, ends in _KINDS.items() if key.endswith(ends)), None)


def _cells(line: Record, say: Locale) -> dict[str, str]:
    rest, cells = dict(line), {}
    for key in _NAMING:
        if key in rest:
            value = rest.pop(key)
            cells[key] = say.language.place(value) if key == "position" else value
    cells |= {key: str(rest.pop(key)) for key in ("at", "members") if key in rest}
    bars = {key: _bars(key, rest, say) for key in line if f"{key}_name" in line}
    for name, choices in _JOINED.items():
        for keys in (keys for keys in choices if rest.keys() >= set(keys)):
            values = [rest.pop(key) for key in keys]
            if name == "section":
                cells[name] = say.section(values)
            else:
                bars[name] = " / ".join(_plain(name, value, say) for value in values)
    hoops = {key: bars.pop(key) for key in list(bars) if key.endswith("hoop")}
    last = {key: rest.pop(key) for key in ("legs", "end_length") if key in rest}
    first, then = ({k: _plain(k, v, say) for k, v in part.items()} for part in (rest, last))
    return cells | first | bars | hoops | then


def _plain(key: str, value: Any, say: Locale) -> str:
    if isinstance(value, bool):
        return say("yes") if value else say("no")
    if value is None or isinstance(value, int | float):
        return say.of(kind, value) if (kind := _kind(key)) else say.number(value)
    return say.language.text(value) if isinstance(value, str) else str(value)


def _bars(key: str, rest: Record, say: Locale) -> str:
    """As in "8 Ø20" or "Ø10 @ 10 / 20". Takes what it uses out of `rest`."""
    diameter, text = rest.pop(key), rest.pop(f"{key}_name")
    stem = key.removesuffix("bar").removesuffix("hoop")
    spaced = (
        ("end_spacing", "middle_spacing", "hoop_spacing") if key.endswith("hoop") else ("spacing",)
    )
    spacings = [
        rest.pop(stem + name) for name in spaced if stem + name in rest and key != "end_bar"
    ]
    count = rest.pop(f"{key}s", "")
    untied = key == "hoop" and rest.get("end_length") == 0 and len(spacings) == 1  # a wall's ends
    if untied or not diameter or count in (0, None) or (spacings and not any(spacings)):
        return MISSING
    if per_rib := rest.pop(f"{stem}per_rib", None):
        text = say("{count} {bar} a rib", count=say.number(per_rib), bar=text)
    if spacings:
        text += " @ " + " / ".join(say.of("section", spacing) for spacing in spacings)
    return f"{count} {text}".strip().replace(" ", "\u00a0")


def _table(lines: list[Record], say: Locale) -> Table:
    every = [_cells(line, say) for line in lines]
    fullest = sorted(every, key=len, reverse=True)
    keys = [
        key
        for key in dict.fromkeys(key for cells in fullest for key in cells)
        if key != "group" and any(cells.get(key, "0") not in (MISSING, "0") for cells in every)
    ]
    titles = {k: say.titled(say.term(k), kind) if (kind := _kind(k)) else say.term(k) for k in keys}
    groups = [(name, list(own)) for name, own in groupby(every, lambda cells: cells.get("group"))]
    # What no group varies goes in the groups' headings, as far as the table needs the room.
    constant = [
        key
        for key in keys
        if key not in ("position", "at", "members")
        and all(len({cells.get(key) for cells in own}) == 1 for _, own in groups)
    ]
    lifted = constant[: max(len(keys) - MOST_COLUMNS, 0)]
    keys, rows = [key for key in keys if key not in lifted], []
    for name, own in groups:
        heading = [name, *(f"{titles[key]}: {own[0].get(key, MISSING)}" for key in lifted)]
        rows += [[" · ".join(filter(None, heading))]] * any(heading)
        rows += [[cells.get(key, MISSING) for key in keys] for cells in own]
    numeric = [n for n, key in enumerate(keys) if _kind(key) or key == "members"]
    return Table([titles[key] for key in keys], rows, numeric)


def _steel(line: Record) -> float:
    """Orders the sections of one group."""
    count = sum(line.get(key, 0) for key in ("bars", "support_top", "support_bottom", "end_bars"))
    web = line.get("vertical_bar", 0) ** 2 / line.get("vertical_spacing", 1)
    return count * line["bar" if "bar" in line else "end_bar"] ** 2 + web


def _sketches(scenario: Record, say: Locale) -> Iterator[Sketch]:
    cover, heaviest = scenario["figures"]["model"]["cover"], {}
    for element in ("columns", "beams", "walls"):
        whole = [
            line
            for line in scenario["schedule"].get(element, [])
            if None not in line.values()
            and all(0 <= v <= sketches.MOST_BARS for v in line.values() if isinstance(v, int))
            and line.get("vertical_spacing", 1)
        ]
        for line in sorted(whole, key=_steel):
            heaviest[line["group"]] = element, line
    sides = (line.get(key, 0) for _, line in heaviest.values() for key in ("bx", "by", "b", "h"))
    largest = max(sides, default=0)
    for group in (name for name in scenario["figures"]["groups"] if name in heaviest):
        element, line = heaviest[group]
        cells = _cells(line, say)
        where = say(
            "Storey {storey}, {position}", storey=cells["storey"], position=cells["position"]
        )
        if element == "walls":
            keys = ("vertical_bar", "horizontal_bar", "end_bar")
            bars = [f"{say.term(key)}: {cells[key]}" for key in keys if cells[key] != MISSING]
            yield Sketch(
                group, [where, "; ".join(bars)], sketches.wall(line, cover, say), wide=True
            )
            continue
        draw, text = sketches.column, cells["bar"]
        if element == "beams":
            draw, text = sketches.beam, f"{line['support_top']} + {line['support_bottom']} {text}"
        yield Sketch(group, [where, text, cells["hoop"]], draw(line, cover, largest, say))
