"""Charts of the inelastic response: pushover capacity curves and moment-curvature curves."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from optimizer.report.charts.chart import (
    GUIDE,
    LIMIT,
    Chart,
    Point,
    Scale,
    Series,
    Values,
    chart,
    colour,
    points,
)
from optimizer.report.locale import Locale
from optimizer.report.scenarios import option_name
from optimizer.results.schema.response import DirectionRecord, MomentCurvature
from optimizer.results.schema.scenario import ScenarioRecord


def charts(scenario: ScenarioRecord, say: Locale) -> list[Chart]:
    drawn = [
        *(_pushover(direction, axis, say) for axis, direction in scenario.directions.items()),
        *_moment_curvatures(scenario.moment_curvature, say),
    ]
    return [replace(each, subject=option_name(scenario)) for each in drawn if each]


def pushovers_compared(scenarios: Sequence[ScenarioRecord], axis: str, say: Locale) -> Chart | None:
    series = []
    for index, scenario in enumerate(scenarios):
        pushover = scenario.directions[axis].pushover
        name = f"{option_name(scenario)}: μ = {say.number(pushover.ductility)}"
        curve = _curve(pushover.displacements, pushover.shears, say)
        series.append(Series(name, "line", colour(index), curve))
    title = say("Capacity curves compared, {axis}", axis=axis.upper())
    return chart(f"capacities-{axis}", title, _pushover_scales(say), series, say.fixed)


def _curve(displacements: Values, shears: Values, say: Locale) -> list[Point]:
    return points(say.scaled("section", displacements), say.scaled("force", shears))


def _pushover_scales(say: Locale) -> tuple[Scale, Scale]:
    return (
        Scale(say.titled(say("Roof displacement"), "section")),
        Scale(say.titled(say("Base shear"), "force")),
    )


def _pushover(direction: DirectionRecord, axis: str, say: Locale) -> Chart | None:
    pushover = direction.pushover
    if not (curve := _curve(pushover.displacements, pushover.shears, say)):
        return None
    design_shear = _curve([0, pushover.displacements[-1]], [direction.base_shear] * 2, say)
    yield_point = _curve([pushover.yield_displacement], [pushover.yield_shear], say)
    series = [
        Series(say("Design shear"), "dashed", LIMIT, design_shear),
        Series("", "line", GUIDE, curve),
        Series(say("Idealised yield"), "ring", GUIDE, yield_point),
    ]
    names = {
        "beam": say("Beam hinges"),
        "column": say("Column hinges"),
        "wall": say("Wall hinges"),
        "slab": say("Slab hinges"),
        "footing": say("Foundations that rock or lift"),
    }
    for index, (member, name) in enumerate(names.items()):
        hinges = [hinge for hinge in pushover.hinges if hinge.member == member]
        formed = _curve([h.displacement for h in hinges], [h.shear for h in hinges], say)
        series.append(Series(name, "dots", colour(index), formed))
    caption = say(
        "Ductility {ductility}, overstrength {overstrength}. Ended by {cause}.",
        ductility=say.number(pushover.ductility),
        overstrength=say.number(pushover.overstrength),
        cause=say.text(pushover.ended_by),
    )
    title = say("Capacity curve, {axis}", axis=axis.upper())
    return chart(f"capacity-{axis}", title, _pushover_scales(say), series, say.fixed, caption)


def _moment_curvatures(curves: Sequence[MomentCurvature], say: Locale) -> Iterator[Chart | None]:
    scales = (
        Scale(say.titled(say("Curvature"), "curvature")),
        Scale(say.titled(say("Moment"), "moment")),
    )
    for member in dict.fromkeys(curve.member for curve in curves):
        own = [curve for curve in curves if curve.member == member]
        groups = list(dict.fromkeys(curve.group for curve in own))
        series = [
            Series(
                f"{curve.group}, {curve.axis}: μ = {say.number(curve.ductility)}",
                "dashed" if curve.axis == "Y" and member == "column" else "line",
                colour(groups.index(curve.group)),
                points(
                    say.scaled("curvature", curve.curvatures), say.scaled("moment", curve.moments)
                ),
            )
            for curve in own
        ]
        element = f"{member}s"  # the key of its element
        title = say("Moment against curvature: {members}", members=say.lower(element))
        yield chart(f"moment-curvature-{element}", title, scales, series, say.fixed)
