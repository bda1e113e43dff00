"""Charts of the search: its Pareto fronts and its convergence."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from optimizer.report.charts.chart import Chart, Point, Scale, Series, chart, colour, points
from optimizer.report.locale import Locale
from optimizer.report.scenarios import option_name
from optimizer.results.schema.result import ResultRecord
from optimizer.results.schema.scenario import ScenarioRecord

if TYPE_CHECKING:
    import pandas as pd

MOST_POINTS = 1200  # of each scenario, behind its front
HIGHEST_COST = 1.5  # times the winner's: earlier steps of a search would flatten its last ones
BEYOND = 0.15  # of the front's own extent: candidates further out are left off its chart


def measure_title(measure: str, say: Locale) -> str:
    titles = {
        "drift": say("Largest storey drift, %"),
        "carbon": say("Embodied carbon, t CO₂e"),
        "floor_area": say("Floor taken by columns and walls, m²"),
    }
    return titles.get(measure) or say.term(measure)


def measure_scale(measure: str) -> float:
    """From the stored unit to that of the title."""
    return {"drift": 100.0, "carbon": 1e-3}.get(measure, 1.0)


def front(
    record: ResultRecord, candidates: pd.DataFrame | None, measure: str, say: Locale
) -> Chart | None:
    scale, lines, marks = measure_scale(measure), [], []
    for index, scenario in enumerate(record.scenarios):
        found = scenario.fronts.get(measure)
        if not found or found.cheapest is None:
            continue
        own = [
            Point(point.value * scale, point.cost, say.money(point.cost), pick=f"{index} {n}")
            for n, point in enumerate(found.points)
        ]
        lines.append(Series(option_name(scenario), "marked", colour(index), own))
        marks.append(Series("", "ring", colour(index), [own[found.knee]] if found.knee else []))
        marks.append(Series("", "star", colour(index), [own[found.cheapest]]))
    if not lines:
        return None
    xs, ys = zip(*((point.x, point.y) for line in lines for point in line.points), strict=True)
    most_x, most_y = (max(v) + BEYOND * ((max(v) - min(v)) or max(v)) for v in (xs, ys))
    clouds = []
    for index, _, rows in _passing(record, candidates):
        near = rows[(rows[measure] * scale <= most_x) & (rows["cost"] <= most_y)]
        near = near.iloc[:: len(near) // MOST_POINTS + 1]
        cloud = points((near[measure] * scale).tolist(), near["cost"].tolist())
        clouds.append(Series("", "cloud", colour(index), cloud))
    scales = (
        Scale(measure_title(measure, say), zero=False),
        Scale(say.titled(say("Cost"), "money"), zero=False),
    )
    caption = say(
        "Each pale dot is a design that passes, and each line joins those that no other beats on "
        "both counts. A star is the cheapest, and a ring is the knee."
    )
    title = say("Cost against {measure}", measure=say.lower(measure))
    return chart(f"front-{measure}", title, scales, clouds + lines + marks, say.fixed, caption)


def convergence(record: ResultRecord, candidates: pd.DataFrame | None, say: Locale) -> Chart | None:
    series = []
    for index, scenario, rows in _passing(record, candidates):
        best = np.minimum.accumulate(rows["cost"].to_numpy())
        better = (np.diff(best, prepend=np.inf) < 0) & (best <= HIGHEST_COST * (scenario.cost or 0))
        found = [*(rows["candidate"].to_numpy()[better] + 1).tolist(), scenario.evaluations]
        steps = points(np.repeat(found, 2)[1:-1].tolist(), np.repeat(best[better], 2).tolist())
        series.append(Series(option_name(scenario), "line", colour(index), steps))
    scales = (
        Scale(say("Designs evaluated"), whole=True),
        Scale(say.titled(say("Cheapest that passes"), "money"), zero=False),
    )
    caption = say("A line that is still falling at its end asks for a larger budget.")
    return chart(
        "convergence", say("Convergence of the search"), scales, series, say.fixed, caption
    )


def _passing(
    record: ResultRecord, candidates: pd.DataFrame | None
) -> Iterator[tuple[int, ScenarioRecord, pd.DataFrame]]:
    """Each scenario that has a winner, with its index and its passing candidates in order."""
    if candidates is None:
        return
    for index, scenario in enumerate(record.scenarios):
        if scenario.passes and scenario.cost is not None:
            own = (candidates["code"] == scenario.code) & (
                candidates["concrete"] == scenario.concrete
            )
            yield index, scenario, candidates[own & candidates["passes"]].sort_values("candidate")
