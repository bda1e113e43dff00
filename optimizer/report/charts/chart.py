"""The description of a chart, which `svg.py` and `files.py` both draw."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

# After Okabe and Ito, so that they stay apart for the colour-blind.
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#5e3c99", "#7f6a3a")
LIMIT, GUIDE = "#b3261e", "#5f6b7a"
LONGEST_LABEL = 44

Values = Iterable[float | None]
Style = Literal["line", "marked", "dashed", "dots", "cloud", "star", "ring", "bars"]


class Point(NamedTuple):
    x: float
    y: float
    tip: str = ""
    pick: str = ""  # identifies its design, if it can be picked on a front
    start: float = 0.0  # of a bar, which runs along x


class Series(NamedTuple):
    label: str  # in the legend, unless it is empty
    style: Style
    colour: str
    points: Sequence[Point]


class Axis(NamedTuple):
    title: str
    low: float
    high: float
    ticks: list[tuple[float, str]]


@dataclass(frozen=True)
class Chart:
    name: str  # of its file
    title: str
    x: Axis
    y: Axis
    series: Sequence[Series]
    caption: str = ""
    subject: str = ""  # the scenario or the pair that it is of


class Scale(NamedTuple):
    """The options for fitting an axis to its values."""

    title: str
    zero: bool = True  # whether the axis includes it
    whole: bool = False  # whether the ticks are whole numbers
    names: Sequence[str] = ()  # of categories, from the top down


def colour(index: int) -> str:
    return COLOURS[index % len(COLOURS)]


def points(xs: Values, ys: Values) -> list[Point]:
    """Without those that could not be calculated."""
    return [Point(x, y) for x, y in zip(xs, ys, strict=True) if x is not None and y is not None]


def shortened(label: str) -> str:
    return label if len(label) <= LONGEST_LABEL else label[: LONGEST_LABEL - 1] + "…"


def fitted(scale: Scale, values: list[float], tick_text: Callable[[float, int], str]) -> Axis:
    """`tick_text` gives a tick's text from its value and its decimal places."""
    if scale.names:
        named = [(float(n), shortened(name)) for n, name in enumerate(scale.names)]
        return Axis(scale.title, len(named) - 0.4, -0.6, named)
    low, high = min(values + [0.0] * scale.zero), max(values + [0.0] * scale.zero)
    margin = 0.04 * (high - low) if high - low > 1e-9 * abs(high) else 0.05 * abs(high) or 1.0
    low, high = low - margin * (low != 0), high + margin
    reach = max(-low, high)  # long numbers need fewer ticks
    rough = (high - low) / (8 if reach < 1e4 else 6 if reach < 1e6 else 4.5)
    power = 10.0 ** math.floor(math.log10(rough))
    step = max(next(m * power for m in (1, 2, 5, 10) if m * power >= rough), scale.whole)
    places = max(0, -math.floor(math.log10(step) + 1e-9))
    steps = range(math.ceil(low / step), math.floor(high / step) + 1)
    return Axis(scale.title, low, high, [(n * step, tick_text(n * step, places)) for n in steps])


def chart(
    name: str,
    title: str,
    scales: tuple[Scale, Scale],
    series: Iterable[Series],
    tick_text: Callable[[float, int], str],
    caption: str = "",
    subject: str = "",
) -> Chart | None:
    """None when there is nothing to draw."""
    drawn = [each._replace(label=shortened(each.label)) for each in series if each.points]
    if not drawn:
        return None
    every = [point for each in drawn for point in each.points]
    x = fitted(scales[0], [point.x for point in every], tick_text)
    y = fitted(scales[1], [point.y for point in every], tick_text)
    return Chart(name, title, x, y, drawn, caption, subject)
