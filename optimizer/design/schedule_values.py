"""Reads the values of a schedule's line from a design, which is the first of its batch."""

from collections import defaultdict
from collections.abc import Iterable

from optimizer.core.arrays import Array


def length_at(values: Array, mark: int) -> float:
    """In m, to the micrometre."""
    return round(float(values[0, mark]), 6)


def count_at(values: Array, mark: int) -> int | None:
    """None if the design could not work it out."""
    return int(values[0, mark]) if abs(values[0, mark]) < 1e9 else None


def names_by_mark(members: Iterable[tuple[int, str]]) -> dict[int, list[str]]:
    """From each member's mark and its name on the grid."""
    names = defaultdict(list)
    for mark, name in members:
        names[mark].append(name)
    return names
