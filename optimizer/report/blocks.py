"""What a report is made of. Every string is plain text, which the template escapes."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias

from optimizer.report.charts.chart import Chart


@dataclass(frozen=True)
class Text:
    text: str
    tone: Literal["plain", "answer", "refusal", "aside", "code"] = "plain"


@dataclass(frozen=True)
class Bullets:
    items: Sequence[str]
    tone: Literal["plain", "warning"] = "plain"


@dataclass(frozen=True)
class Table:
    head: Sequence[str]
    rows: Sequence[Sequence[str]]  # a row of a single cell is a heading
    numeric: Collection[int] = ()  # columns
    failing: Collection[int] = ()  # rows
    total: bool = False  # whether the last row is a total


@dataclass(frozen=True)
class Sketch:
    """A section with its bars."""

    title: str
    lines: Sequence[str]  # of its caption
    svg: str
    wide: bool = False


@dataclass(frozen=True)
class Building:
    """The plans, elevations and 3D view of a scenario's design, which the page's script draws."""

    scenario: int


@dataclass(frozen=True)
class PickedDesign:
    """Where the design of the point that is picked on a front is shown."""

    measure: str


@dataclass(frozen=True)
class Group:
    """A `fold` starts closed, and prints only if it is opened. A `row` sets blocks side by side."""

    kind: Literal["section", "tab", "part", "fold", "row", "gallery"]
    title: str
    blocks: Sequence["Block"]


Block: TypeAlias = Text | Bullets | Table | Chart | Sketch | Building | PickedDesign | Group


def charts_in(blocks: Sequence[Block]) -> Iterator[Chart]:
    for block in blocks:
        if isinstance(block, Group):
            yield from charts_in(block.blocks)
        elif isinstance(block, Chart):
            yield block


def row(*blocks: Block | None) -> Group:
    return Group("row", "", [block for block in blocks if block])
