"""Charts of what the designs cost, and of the search that found them."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from optimizer.report import reading
from optimizer.report.charts.chart import GUIDE, Chart, Point, Scale, Series, chart, colour, points
from optimizer.report.locale import Locale, Record
from optimizer.report.reading import label

if TYPE_CHECKING:
    import pandas as pd

MOST_POINTS = 1200  # of each scenario, behind its front
DEAREST_STEP = 1.5  # times the winner: earlier steps of a search would flatten its last ones
BEYOND = 0.15  # of the front's own extent: candidates further out are left off its chart


def breakdown(record: Record, say: Locale) -> Chart | None:
    scenarios = [s for s in record["scenarios"] if s["cost"] is not None]
    scenarios.sort(key=lambda s: (not s["passes"], s["cost"]))
    parts = [reading.costs_by_element(scenario) for scenario in scenarios]
    series, reached = [], [0.0] * len(scenarios)
    for index, element in enumerate(dict.fromkeys(name for part in parts for name in part)):
        bars = []
        for n, part in enumerate(parts):
            start, cost = reached[n], part.get(element, 0.0)
            reached[n] += cost
            bars.append(
                Point(reached[n], n, f"{say.term(element)}: {say.money(cost)}", start=start)
            )
        series.append(Series(say.term(element), "bars", colour(index), bars))
    names = [label(s) + ("" if s["passes"] else f": {say('fails')}") for s in scenarios]
    scales = Scale(say.titled(say("Cost"), "money")), Scale("", names=names)
    return chart("cost-breakdown", say("Cost by element"), scales, series, say.fixed)


def difference(pair: Record, subject: str, say: Locale) -> Chart | None:
    lines = [line for line in pair["by_element"] if round(line["cost"]["difference"])]
    lines.sort(key=lambda line: -line["cost"]["difference"])
    changes = [line["cost"]["difference"] for line in lines]
    bars = [Point(value, n, say.money(value, sign="+")) for n, value in enumerate(changes)]
    series = [
        Series(say("Costs more"), "bars", colour(1), [bar for bar in bars if bar.x > 0]),
        Series(say("Costs less"), "bars", colour(2), [bar for bar in bars if bar.x < 0]),
    ]
    names = [f"{say.term(line['element'])}: {say.lower(line['material'])}" for line in lines]
    scales = Scale(_change(say)), Scale("", names=names)
    title = say("Where the difference lies")
    return chart("difference", title, scales, series, say.fixed, subject=subject)


def break_even(pair: Record, subject: str, say: Locale) -> Chart | None:
    even = pair["break_even"]
    if not even or even["price"] is None:
        return None
    now, level = Point(even["current_price"], pair["cost"]["difference"]), Point(even["price"], 0)
    slope = now.y / (now.x - level.x) if abs(now.x - level.x) > 1e-6 else 0.0
    ends = min(now.x, level.x) * 0.95, max(now.x, level.x) * 1.05
    series = [
        Series("", "dashed", GUIDE, [Point(x, 0) for x in ends]),
        Series("", "line", colour(0), [Point(x, slope * (x - level.x)) for x in ends]),
        Series(say("Today: {price}", price=say.money(now.x, 2)), "dots", colour(1), [now]),
        Series(say("Break-even: {price}", price=say.money(level.x, 2)), "ring", colour(2), [level]),
    ]
    price = say.titled(say("Price of a m³ of {grade}", grade=even["grade"]), "money")
    scales = Scale(price, zero=False), Scale(_change(say))
    caption = say("The two points are worked out; the line through them is a guide.")
    return chart("break-even", say("Break-even price"), scales, series, say.fixed, caption, subject)


def rebar_sensitivity(pair: Record, subject: str, say: Locale) -> Chart | None:
    steps = [Point(step["factor"], step["difference"]) for step in pair["rebar_sensitivity"]]
    series = [
        Series("", "dashed", GUIDE, [Point(step.x, 0) for step in steps]),
        Series("", "marked", colour(0), steps),
    ]
    scales = Scale(say("Price of rebar, times today's"), zero=False), Scale(_change(say))
    caption = say("At each price, each option takes its cheapest stored candidate.")
    title = say("If the price of rebar changes")
    return chart("rebar-price", title, scales, series, say.fixed, caption, subject)


def _change(say: Locale) -> str:
    return say.titled(say("Difference in cost"), "money")


def measure_title(measure: str, say: Locale) -> str:
    titles = {
        "drift": say("Largest storey drift, %"),
        "carbon": say("Embodied carbon, t CO₂e"),
        "floor_area": say("Floor taken by columns and walls, m²"),
    }
    return titles.get(measure) or say.term(measure)


def measure_scale(measure: str) -> float:
    return {"drift": 100.0, "carbon": 1e-3}.get(measure, 1.0)


def front(record: Record, rows: pd.DataFrame | None, measure: str, say: Locale) -> Chart | None:
    scale, lines, marks = measure_scale(measure), [], []
    for index, scenario in enumerate(record["scenarios"]):
        found = scenario.get("fronts", {}).get(measure)
        if not found or not found["points"]:
            continue
        own = [
            Point(p["value"] * scale, p["cost"], say.money(p["cost"]), f"{index} {n}")
            for n, p in enumerate(found["points"])
        ]
        lines.append(Series(label(scenario), "marked", colour(index), own))
        marks.append(Series("", "ring", colour(index), [own[found["knee"]]] * bool(found["knee"])))
        marks.append(Series("", "star", colour(index), [own[found["cheapest"]]]))
    if not lines:
        return None
    xs, ys = zip(*((point.x, point.y) for line in lines for point in line.points), strict=True)
    most_x, most_y = (max(v) + BEYOND * ((max(v) - min(v)) or max(v)) for v in (xs, ys))
    clouds = []
    for index, _, own_rows in _passing(record, rows):
        near = own_rows[(own_rows[measure] * scale <= most_x) & (own_rows["cost"] <= most_y)]
        near = near.iloc[:: len(near) // MOST_POINTS + 1]
        cloud = points((near[measure] * scale).tolist(), near["cost"].tolist())
        clouds.append(Series("", "cloud", colour(index), cloud))
    scales = (
        Scale(measure_title(measure, say), False),
        Scale(say.titled(say("Cost"), "money"), False),
    )
    caption = say(
        "Each pale dot is a design that passes, and each line joins those that no other beats on "
        "both counts. A star is the cheapest, and a ring is the knee."
    )
    title = say("Cost against {measure}", measure=say.lower(measure))
    return chart(f"front-{measure}", title, scales, clouds + lines + marks, say.fixed, caption)


def convergence(record: Record, rows: pd.DataFrame | None, say: Locale) -> Chart | None:
    series = []
    for index, scenario, own in _passing(record, rows):
        best = np.minimum.accumulate(own["cost"].to_numpy())
        better = (np.diff(best, prepend=np.inf) < 0) & (best <= DEAREST_STEP * scenario["cost"])
        found = [*(own["candidate"].to_numpy()[better] + 1).tolist(), scenario["evaluations"]]
        steps = points(np.repeat(found, 2)[1:-1].tolist(), np.repeat(best[better], 2).tolist())
        series.append(Series(label(scenario), "line", colour(index), steps))
    scales = (
        Scale(say("Designs evaluated"), whole=True),
        Scale(say.titled(say("Cheapest that passes"), "money"), zero=False),
    )
    caption = say("A line that is still falling at its end asks for a larger budget.")
    return chart(
        "convergence", say("Convergence of the search"), scales, series, say.fixed, caption
    )


def _passing(
    record: Record, rows: pd.DataFrame | None
) -> Iterator[tuple[int, Record, pd.DataFrame]]:
    for index, scenario in enumerate(record["scenarios"]):
        if rows is not None and scenario["passes"] and scenario["cost"] is not None:
            own = (rows["code"] == scenario["code"]) & (rows["concrete"] == scenario["concrete"])
            yield index, scenario, rows[own & rows["passes"]].sort_values("candidate")
