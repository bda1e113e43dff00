"""Sections with their bars, as SVG. Bars are counted and to scale; their places are indicative."""

from typing import NamedTuple

import numpy as np

from optimizer.design.schedules import BeamLine, ColumnLine, WallLine
from optimizer.report.locale import Locale

BOX, MARGIN = 150, 24  # px
CLEAR_GAP = 0.025  # m, between bars and between layers
MOST_BARS = 400  # a design that asks for more has failed, and is not drawn


class Bar(NamedTuple):
    x: float
    y: float  # from the top
    diameter: float


class Tie(NamedTuple):
    """A rectangle, or a line if it has no width or no depth."""

    x: float
    y: float
    width: float
    depth: float


def column(line: ColumnLine, cover: float, largest_side: float, say: Locale) -> str:
    b, h, bar = line.bx, line.by, line.bar or 0.0
    inset = cover + (line.hoop or 0.0) + bar / 2
    xs, ys = _spread(b, inset, line.bars_along_x or 0), _spread(h, inset, line.bars_along_y or 0)
    bars = [Bar(x, y, bar) for x in xs for y in (ys[0], ys[-1])]
    bars += [Bar(x, y, bar) for y in ys[1:-1] for x in (xs[0], xs[-1])]
    ties = [Tie(x + bar / 2, cover, 0.0, h - 2 * cover) for x in xs[1:-1]]
    ties += [Tie(cover, y + bar / 2, b - 2 * cover, 0.0) for y in ys[1:-1]]
    return _svg(b, h, [_hoop(b, h, cover), *ties], bars, BOX / largest_side, say)


def beam(line: BeamLine, cover: float, largest_side: float, say: Locale) -> str:
    """At a support."""
    b, h, bar = line.b, line.h, line.bar or 0.0
    inset, pitch = cover + (line.hoop or 0.0) + bar / 2, bar + max(CLEAR_GAP, bar)
    in_layer = max(2, line.in_layer or int((b - 2 * inset) / pitch + 1e-9) + 1)
    top, bottom = line.support_top or 0, line.support_bottom or 0
    bars = []
    for count, face, inward in ((top, 0.0, 1), (bottom, h, -1)):
        for layer, first in enumerate(range(0, count, in_layer)):
            y = face + inward * (inset + layer * (bar + CLEAR_GAP))
            bars += [Bar(x, y, bar) for x in _spread(b, inset, min(in_layer, count - first))]
    ties = [Tie(x, cover, 0.0, h - 2 * cover) for x in _spread(b, cover, line.legs or 0)[1:-1]]
    return _svg(b, h, [_hoop(b, h, cover), *ties], bars, BOX / largest_side, say)


def wall(line: WallLine, cover: float, say: Locale) -> str:
    length, thickness, tied = line.length or 0.0, line.thickness, line.end_length or 0.0
    web_bar, end_bar = line.vertical_bar or 0.0, line.end_bar or 0.0
    inset = cover + (line.horizontal_bar or 0.0) + web_bar / 2
    faces = _spread(thickness, inset, 2)
    pairs = ((line.end_bars or 0) + 1) // 2 if line.legs is None else line.legs
    end_zone = max(tied, 2 * inset + 0.08 * (pairs - 1)) if pairs else 0.0
    ends = _spread(end_zone, inset, pairs)
    bars = [Bar(x, y, end_bar) for at in ends for x in (at, length - at) for y in faces]
    count = min(int((length - 2 * end_zone) / (line.vertical_spacing or length)) + 1, MOST_BARS)
    web = _spread(length, end_zone + inset, max(count, 0))
    bars += [Bar(x, y, web_bar) for x in web for y in faces]
    ties = [_hoop(length, thickness, cover)]
    if tied:
        ties += [Tie(x, cover, tied - cover, thickness - 2 * cover) for x in (cover, length - tied)]
    return _svg(length, thickness, ties, bars, 4.6 * BOX / length, say)


def _spread(side: float, inset: float, count: int) -> list[float]:
    return np.linspace(inset, side - inset, count).tolist()


def _hoop(b: float, h: float, cover: float) -> Tie:
    return Tie(cover, cover, b - 2 * cover, h - 2 * cover)


def _svg(b: float, h: float, ties: list[Tie], bars: list[Bar], scale: float, say: Locale) -> str:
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
