"""Load combinations, as a concrete code gives them and the kernels apply them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

from optimizer.core.messages import Message, alternatives, verbatim


class Combination(NamedTuple):
    dead: float
    live: float
    alternate: float  # on the live load of alternate spans
    x: float  # the earthquakes act either way
    y: float
    family: int


@dataclass(frozen=True)
class Directions:
    """How the earthquake across joins the one along."""

    across: float = 0.0
    srss: bool = False


@dataclass(frozen=True)
class Combinations:
    """A column's forces are enveloped within a family; family 0 is gravity alone."""

    rows: tuple[Combination, ...]
    families: tuple[Message, ...]  # their names
    srss: bool

    @classmethod
    def of(
        cls,
        gravity: Sequence[tuple[float, float]],
        seismic: Sequence[tuple[float, float, float]],
        directions: Directions,
    ) -> Self:
        """From factors on (dead, live) and on (dead, live, earthquake)."""
        rows = []
        for dead, live in gravity:
            patterns = [(live, 0.0), (0.0, live), (live, -live)] if live else [(0.0, 0.0)]
            rows += [Combination(dead, whole, part, 0.0, 0.0, 0) for whole, part in patterns]
        families = [alternatives(_name(dead, live) for dead, live in gravity)]
        for dead, live, earthquake in seismic:
            across = earthquake * directions.across
            for name, x, y in (("Ex", earthquake, across), ("Ey", across, earthquake)):
                rows.append(Combination(dead, live, 0.0, x, y, len(families)))
                families.append(verbatim(f"{_name(dead, live)} ± {_term(earthquake, name)}"))
        return cls(tuple(rows), tuple(families), directions.srss)


def _term(factor: float, load: str) -> str:
    return load if factor == 1 else f"{factor:.4g}{load}"


def _name(dead: float, live: float) -> str:
    return _term(dead, "D") + (f" + {_term(live, 'L')}" if live else "")
