"""Charts of how one design responds to the earthquake."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from optimizer.report.charts.chart import (
    GUIDE,
    LIMIT,
    Chart,
    Point,
    Scale,
    Series,
    chart,
    colour,
    points,
)
from optimizer.report.locale import Locale, Record
from optimizer.report.reading import label

AXES = ("x", "y")


def elastic(scenario: Record, say: Locale) -> list[Chart]:
    drawn = (draw(scenario, say) for draw in (_drifts, _shears, _spectra, _modes, _capacities))
    return [replace(each, subject=label(scenario)) for each in drawn if each]


def inelastic(scenario: Record, say: Locale) -> list[Chart]:
    drawn = [
        *(_pushover(scenario, axis, say) for axis in AXES),
        *_moment_curvatures(scenario.get("moment_curvature", []), say),
    ]
    return [replace(each, subject=label(scenario)) for each in drawn if each]


def _storey(say: Locale) -> Scale:
    return Scale(say("Storey"), whole=True)


def _steps(values: Sequence[float | None]) -> list[Point]:
    """Each storey's value, from its floor to its ceiling."""
    levels = [level for n in range(len(values)) for level in (n, n + 1)]
    return points([value for value in values for _ in range(2)], levels)


def _drifts(scenario: Record, say: Locale) -> Chart | None:
    series, limits = [], {scenario[axis]["drift_limit"] for axis in AXES}
    top = len(scenario["storeys"])
    for index, axis in enumerate(AXES):
        drifts, limit = scenario[axis]["drifts"], scenario[axis]["drift_limit"]
        own = [
            Point(100 * drift, n, say.percent(drift, 3))
            for n, drift in enumerate(drifts, 1)
            if drift is not None
        ]
        series.append(Series(axis.upper(), "marked", colour(index), own))
        if own and limit and (len(limits) > 1 or index):
            name = say("Limit") + (f", {axis.upper()}" if len(limits) > 1 else "")
            line = points([100 * limit] * 2, [0, top])
            series.append(
                Series(name, "dashed", LIMIT if len(limits) == 1 else colour(index), line)
            )
    scales = Scale(say("Storey drift, %")), _storey(say)
    caption = say("The drift that the code compares with its limit, at the worst column.")
    return chart("drifts", say("Storey drifts"), scales, series, say.fixed, caption)


def _shears(scenario: Record, say: Locale) -> Chart | None:
    series = []
    for index, axis in enumerate(AXES):
        design, static = (
            _steps(say.scaled("force", scenario[axis].get(key, [])))
            for key in ("storey_shears", "static_storey_shears")
        )
        series += [
            Series(say("{axis}, design", axis=axis.upper()), "line", colour(index), design),
            Series(say("{axis}, static", axis=axis.upper()), "dashed", colour(index), static),
        ]
    scales = Scale(say.titled(say("Shear"), "force")), _storey(say)
    return chart("shears", say("Storey shears"), scales, series, say.fixed)


def _capacities(scenario: Record, say: Locale) -> Chart | None:
    series = []
    for index, axis in enumerate(AXES):
        held, needed = (
            _steps(say.scaled("force", scenario[axis].get(key, [])))
            for key in ("capacities", "required_capacities")
        )
        series += [
            Series(say("{axis}, capacity", axis=axis.upper()), "line", colour(index), held),
            Series(say("{axis}, required", axis=axis.upper()), "dashed", colour(index), needed),
        ]
    scales = Scale(say.titled(say("Shear"), "force")), _storey(say)
    return chart("storey-capacities", say("Lateral capacity of storeys"), scales, series, say.fixed)


def _spectra(scenario: Record, say: Locale) -> Chart | None:
    spectra, series = [scenario[axis].get("spectrum") for axis in AXES], []
    for index, (axis, spectrum) in enumerate(zip(AXES, spectra, strict=True)):
        curve = points(spectrum["periods"], spectrum["ordinates"]) if spectrum else []
        shares = scenario[axis]["mass_ratios"]
        if not curve or None in shares or None in scenario["periods"]:
            continue
        if spectra[0] != spectra[1]:
            series.append(Series(axis.upper(), "line", colour(index), curve))
        elif not index:
            series.append(Series("", "line", GUIDE, curve))
        period = scenario["periods"][shares.index(max(shares))]
        ordinate = float(np.interp(period, [p.x for p in curve], [p.y for p in curve]))
        name = f"T{axis} = {say.number(period)} s, {say.number(ordinate)} g"
        series += [
            Series("", "dashed", colour(index), points([period] * 2, [0, ordinate])),
            Series(name, "dots", colour(index), [Point(period, ordinate)]),
        ]
    scales = Scale(say("Period, s")), Scale(say("Design acceleration, g"))
    caption = say("Each dot is the mode that moves the most mass in its direction.")
    return chart("spectrum", say("Design spectrum"), scales, series, say.fixed, caption)


def _modes(scenario: Record, say: Locale) -> Chart | None:
    figures, series = scenario["figures"], []
    # A twist is weighed by how far it moves the plan's radius of gyration.
    sides = [max(lines.values()) - min(lines.values()) for lines in figures["grid"].values()]
    weights = np.array([1, 1, np.hypot(*sides) / 12**0.5])
    for index, shape in enumerate(figures["mode_shapes"]):
        motions, period = np.array(shape, dtype=float) * weights, scenario["periods"][index]
        if period is None or not np.isfinite(motions).all():
            continue
        main = int(np.square(motions).sum(axis=0).argmax())
        sway = motions[:, main] / motions[np.abs(motions[:, main]).argmax(), main]
        name = f"{index + 1}: {('X', 'Y', say('twist'))[main]}, {say.number(period)} s"
        line = points([0, *sway.tolist()], range(len(sway) + 1))
        series.append(Series(name, "marked", colour(index), line))
    scales = Scale(say("Main motion, over its largest")), _storey(say)
    return chart("modes", say("Mode shapes"), scales, series, say.fixed)


def _curve(push: Record, say: Locale) -> list[Point]:
    return points(say.scaled("section", push["displacements"]), say.scaled("force", push["shears"]))


def _push_scales(say: Locale) -> tuple[Scale, Scale]:
    return (
        Scale(say.titled(say("Roof displacement"), "section")),
        Scale(say.titled(say("Base shear"), "force")),
    )


def _pushover(scenario: Record, axis: str, say: Locale) -> Chart | None:
    push = scenario[axis].get("pushover")
    if not push or not (curve := _curve(push, say)):
        return None

    def placed(pairs: list[tuple[float, float]]) -> list[Point]:
        return _curve(
            {"displacements": [p[0] for p in pairs], "shears": [p[1] for p in pairs]}, say
        )

    design = scenario[axis]["base_shear"]
    level = placed([(0, design), (push["displacements"][-1], design)])
    yields = placed([(push["yield_displacement"], push["yield_shear"])])
    series = [
        Series(say("Design shear"), "dashed", LIMIT, level),
        Series("", "line", GUIDE, curve),
        Series(say("Idealised yield"), "ring", GUIDE, yields),
    ]
    names = {
        "beam": say("Beam hinges"),
        "column": say("Column hinges"),
        "wall": say("Wall hinges"),
        "slab": say("Slab hinges"),
        "footing": say("Foundations that rock or lift"),
    }
    for index, (member, name) in enumerate(names.items()):
        formed = [(h["displacement"], h["shear"]) for h in push["hinges"] if h["member"] == member]
        series.append(Series(name, "dots", colour(index), placed(formed)))
    caption = say(
        "Ductility {ductility}, overstrength {overstrength}. Ended by {cause}.",
        ductility=say.number(push["ductility"]),
        overstrength=say.number(push["overstrength"]),
        cause=say.language.text(push["ended_by"]),
    )
    title = say("Capacity curve, {axis}", axis=axis.upper())
    return chart(f"capacity-{axis}", title, _push_scales(say), series, say.fixed, caption)


def pushovers_compared(scenarios: list[Record], axis: str, say: Locale) -> Chart | None:
    series = [
        Series(f"{label(s)}: μ = {say.number(push['ductility'])}", "line", colour(n), curve)
        for n, s in enumerate(scenarios)
        if (push := s[axis].get("pushover")) and (curve := _curve(push, say))
    ]
    title = say("Capacity curves compared, {axis}", axis=axis.upper())
    return chart(f"capacities-{axis}", title, _push_scales(say), series, say.fixed)


def _moment_curvatures(curves: list[Record], say: Locale) -> Iterator[Chart | None]:
    scales = (
        Scale(say.titled(say("Curvature"), "curvature")),
        Scale(say.titled(say("Moment"), "moment")),
    )
    for member in dict.fromkeys(curve["member"] for curve in curves):
        own = [curve for curve in curves if curve["member"] == member]
        groups = list(dict.fromkeys(curve["group"] for curve in own))
        series = [
            Series(
                f"{c['group']}, {c['axis']}: μ = {say.number(c['ductility'])}",
                "dashed" if c["axis"] == "Y" and member == "column" else "line",
                colour(groups.index(c["group"])),
                points(
                    say.scaled("curvature", c["curvatures"]), say.scaled("moment", c["moments"])
                ),
            )
            for c in own
        ]
        title = say("Moment against curvature: {members}", members=say.lower(f"{member}s"))
        yield chart(f"moment-curvature-{member}s", title, scales, series, say.fixed)
