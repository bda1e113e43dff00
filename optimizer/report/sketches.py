"""Sections with their bars, as SVG. Bars are counted and to scale; their places are indicative."""

from dataclasses import dataclass

import numpy as np

from optimizer.report.locale import Locale, Record

BOX, MARGIN = 150, 24  # px
CLEAR_GAP = 0.025  # m, between bars and between layers
MOST_BARS = 400  # a design that asks for more has failed, and is not drawn

Bar = tuple[float, float, float]  # x, y from the top, and diameter
Tie = tuple[float, float, float, float]  # a rectangle, or a line if it has no width or no depth


@dataclass(frozen=True)
class Sketch:
    title: str
    lines: list[str]
    svg: str
    wide: bool = False


def column(line: Record, cover: float, largest: float, say: Locale) -> str:
    b, h, bar = line["bx"], line["by"], line["bar"]
    inset = cover + line["hoop"] + bar / 2
    xs, ys = _spread(b, inset, line["bars_along_x"]), _spread(h, inset, line["bars_along_y"])
    bars = [(x, y, bar) for x in xs for y in (ys[0], ys[-1])]
    bars += [(x, y, bar) for y in ys[1:-1] for x in (xs[0], xs[-1])]
    ties = [(x + bar / 2, cover, 0.0, h - 2 * cover) for x in xs[1:-1]]
    ties += [(cover, y + bar / 2, b - 2 * cover, 0.0) for y in ys[1:-1]]
    return _drawn(b, h, [_hoop(b, h, cover), *ties], bars, BOX / largest, say)


def beam(line: Record, cover: float, largest: float, say: Locale) -> str:
    """At a support."""
    b, h, bar = line["b"], line["h"], line["bar"]
    inset, pitch = cover + line["hoop"] + bar / 2, bar + max(CLEAR_GAP, bar)
    room = max(2, line.get("in_layer") or int((b - 2 * inset) / pitch + 1e-9) + 1)
    bars = []
    for count, face, inward in ((line["support_top"], 0, 1), (line["support_bottom"], h, -1)):
        for layer, first in enumerate(range(0, count, room)):
            y = face + inward * (inset + layer * (bar + CLEAR_GAP))
            bars += [(x, y, bar) for x in _spread(b, inset, min(room, count - first))]
    ties = [(x, cover, 0.0, h - 2 * cover) for x in _spread(b, cover, line["legs"])[1:-1]]
    return _drawn(b, h, [_hoop(b, h, cover), *ties], bars, BOX / largest, say)


def wall(line: Record, cover: float, say: Locale) -> str:
    length, thickness, tied = line["length"], line["thickness"], line["end_length"]
    faces = _spread(thickness, cover + line["horizontal_bar"] + line["vertical_bar"] / 2, 2)
    pairs, inset = line.get("legs", -(-line["end_bars"] // 2)), faces[0]
    zone = max(tied, 2 * inset + 0.08 * (pairs - 1)) if pairs else 0.0
    ends = _spread(zone, inset, pairs)
    bars = [(x, y, line["end_bar"]) for at in ends for x in (at, length - at) for y in faces]
    count = min(int((length - 2 * zone) / line["vertical_spacing"]) + 1, MOST_BARS)
    web = _spread(length, zone + inset, max(count, 0))
    bars += [(x, y, line["vertical_bar"]) for x in web for y in faces]
    ties = [_hoop(length, thickness, cover)]
    if tied:
        ties += [(x, cover, tied - cover, thickness - 2 * cover) for x in (cover, length - tied)]
    return _drawn(length, thickness, ties, bars, 4.6 * BOX / length, say)


def _spread(side: float, inset: float, count: int) -> list[float]:
    return np.linspace(inset, side - inset, count).tolist()


def _hoop(b: float, h: float, cover: float) -> Tie:
    return cover, cover, b - 2 * cover, h - 2 * cover


def _drawn(b: float, h: float, ties: list[Tie], bars: list[Bar], scale: float, say: Locale) -> str:
    width, height = b * scale, h * scale
    steel = "".join(
        f"M{x * scale:.1f} {y * scale:.1f}h{w * scale:.1f}v{d * scale:.1f}h{-w * scale:.1f}z"
        for x, y, w, d in ties
    )
    dots = "".join(
        f'<circle cx="{x * scale:.1f}" cy="{y * scale:.1f}" r="{max(d * scale / 2, 1.2):.1f}"/>'
        for x, y, d in bars
    )
    box = width + 2 * MARGIN, height + MARGIN
    return (
        f'<svg viewBox="{-MARGIN} -2 {box[0]:.0f} {box[1]:.0f}" width="{box[0]:.0f}" font-size="11" '
        f'text-anchor="middle" fill="#1d2733"><rect width="{width:.1f}" height="{height:.1f}" '
        f'fill="#eceff3" stroke="#33404f"/><path d="{steel}" fill="none" stroke="#0072b2" '
        f'stroke-linejoin="round"/>{dots}'
        f'<text x="{width / 2:.1f}" y="{height + 14:.1f}">{say.of("section", b)}</text>'
        f'<text transform="rotate(-90)" x="{-height / 2:.1f}" y="-6">{say.of("section", h)}</text>'
        "</svg>"
    )
