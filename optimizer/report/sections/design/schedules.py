"""The schedule of each element, as a table in which storeys with the same bars share a row."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby
from typing import NamedTuple

from optimizer.design.schedules import ScheduleLine
from optimizer.report.blocks import Group, Table, Text
from optimizer.report.locale import MISSING, Locale
from optimizer.report.sections.design.schedule_cells import cells, unit_kind
from optimizer.report.sections.storey_ranges import storey_ranges
from optimizer.results.schema.scenario import ScenarioRecord

MOST_COLUMNS = 8


class _Row(NamedTuple):
    group: str
    cells: dict[str, str]  # by column


def parts(scenario: ScenarioRecord, say: Locale) -> Iterator[Group]:
    spacings = say(
        "Spacings are in {unit}. Of two, the first is that of the end zones.",
        unit=say.unit("section"),
    )
    levels = {storey.name: n for n, storey in enumerate(scenario.figures.storeys)}
    for element, lines in scenario.schedule.by_element().items():
        if not lines:
            continue
        legend = [spacings, say("A hoop or a tie holds every bar.")]
        yield Group(
            "part",
            say("Schedule: {element}", element=say.lower(element)),
            [
                _table(_rows(lines, levels, say), say),
                Text(" ".join(legend) if element == "columns" else spacings, "aside"),
            ],
        )


def _identity(line: ScheduleLine, *ignored: str) -> str:
    """The same for lines that differ only in the ignored fields."""
    return repr([field for field in line.stored_fields().items() if field[0] not in ignored])


def _needs_grid_lines(lines: Sequence[ScheduleLine]) -> list[bool]:
    """For each line, whether other members of its storey and position have different bars."""
    places = [(n.group, n.position, n.storey, getattr(n, "span", None)) for n in lines]
    designs = defaultdict(set)
    for place, line in zip(places, lines, strict=True):
        designs[place].add(_identity(line, "at", "members"))
    return [len(designs[place]) > 1 for place in places]


def _rows(lines: Sequence[ScheduleLine], levels: Mapping[str, int], say: Locale) -> list[_Row]:
    """Lines that differ only in their storey become one row, which lists the storeys."""
    alike: dict[tuple[str, bool], list[ScheduleLine]] = defaultdict(list)
    for line, with_grid in zip(lines, _needs_grid_lines(lines), strict=True):
        ignored = ("storey", "members") if with_grid else ("storey", "members", "at")
        alike[_identity(line, *ignored), with_grid].append(line)
    groups = list(dict.fromkeys(line.group for line in lines))
    rows = []
    for key in sorted(alike, key=lambda k: (groups.index(alike[k][0].group), alike[k][0].position)):
        same, (_, with_grid) = alike[key], key
        own = cells(same[0], say)
        if not with_grid:
            own.pop("at", None)
        own["members"] = str(sum(line.members for line in same))
        storeys = storey_ranges((say.text(line.storey) for line in same), levels)
        rows.append(_Row(same[0].group, {"position": own["position"], "storey": storeys} | own))
    return rows


def _table(rows: Sequence[_Row], say: Locale) -> Table:
    fullest_first = sorted((row.cells for row in rows), key=len, reverse=True)
    columns = [
        column
        for column in dict.fromkeys(column for own in fullest_first for column in own)
        if any(own.get(column, "0") not in (MISSING, "0") for own in fullest_first)
    ]
    titles = {column: _title(column, say) for column in columns}
    groups = [(name, [r.cells for r in own]) for name, own in groupby(rows, lambda r: r.group)]
    # What no group varies goes in the groups' headings, as far as the table needs the room.
    constant = [
        column
        for column in columns
        if column not in ("position", "at", "members")
        and all(len({each.get(column) for each in own}) == 1 for _, own in groups)
    ]
    in_headings = constant[: max(len(columns) - MOST_COLUMNS, 0)]
    columns = [column for column in columns if column not in in_headings]
    body = []
    for name, own in groups:
        heading = [name, *(f"{titles[c]}: {own[0].get(c, MISSING)}" for c in in_headings)]
        body += [[" · ".join(filter(None, heading))]] * any(heading)
        body += [[each.get(column, MISSING) for column in columns] for each in own]
    numeric = [n for n, column in enumerate(columns) if unit_kind(column) or column == "members"]
    return Table([titles[column] for column in columns], body, numeric=numeric)


def _title(column: str, say: Locale) -> str:
    kind = unit_kind(column)
    return say.titled(say.term(column), kind) if kind else say.term(column)
