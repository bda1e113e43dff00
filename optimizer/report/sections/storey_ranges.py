"""Names consecutive storeys by the first and the last of them."""

from collections.abc import Iterable, Mapping, Sequence


def storey_range(names: Sequence[str]) -> str:
    return "–".join(dict.fromkeys((names[0], names[-1])))


def storey_ranges(names: Iterable[str], levels: Mapping[str, int]) -> str:
    """As in "1–3, 5". `levels` numbers the building's storeys from the lowest."""
    runs: list[list[str]] = []
    for name in dict.fromkeys(names):
        if runs and levels.get(name) == levels.get(runs[-1][-1], -2) + 1:
            runs[-1].append(name)
        else:
            runs.append([name])
    return ", ".join(map(storey_range, runs))
