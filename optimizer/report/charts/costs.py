"""Charts of what the designs cost, and of how that depends on prices."""

from optimizer.report.charts.chart import GUIDE, Chart, Point, Scale, Series, chart, colour, points
from optimizer.report.cost_totals import costs_by_element
from optimizer.report.locale import Locale
from optimizer.report.scenarios import option_name
from optimizer.results.schema.comparisons import ComparisonRecord
from optimizer.results.schema.result import ResultRecord


def breakdown(record: ResultRecord, say: Locale) -> Chart | None:
    scenarios = [s for s in record.scenarios if s.cost is not None]
    scenarios.sort(key=lambda s: (not s.passes, s.cost))
    parts = [costs_by_element(scenario) for scenario in scenarios]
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
    fails = say("fails")
    names = [option_name(s) if s.passes else f"{option_name(s)}: {fails}" for s in scenarios]
    scales = Scale(say.titled(say("Cost"), "money")), Scale("", names=names)
    return chart("cost-breakdown", say("Cost by element"), scales, series, say.fixed)


def difference(pair: ComparisonRecord, subject: str, say: Locale) -> Chart | None:
    lines = [line for line in pair.by_element if round(line.cost.difference or 0)]
    lines.sort(key=lambda line: -(line.cost.difference or 0))
    changes = [line.cost.difference or 0 for line in lines]
    bars = [Point(value, n, say.money(value, sign="+")) for n, value in enumerate(changes)]
    series = [
        Series(say("Costs more"), "bars", colour(1), [bar for bar in bars if bar.x > 0]),
        Series(say("Costs less"), "bars", colour(2), [bar for bar in bars if bar.x < 0]),
    ]
    names = [f"{say.term(line.element)}: {say.lower(line.material)}" for line in lines]
    scales = _difference_scale(say), Scale("", names=names)
    title = say("Where the difference lies")
    return chart("difference", title, scales, series, say.fixed, subject=subject)


def break_even(pair: ComparisonRecord, subject: str, say: Locale) -> Chart | None:
    even = pair.break_even
    if not even or even.price is None or even.current_price is None:
        return None
    now, level = Point(even.current_price, pair.cost.difference or 0), Point(even.price, 0)
    slope = now.y / (now.x - level.x) if abs(now.x - level.x) > 1e-6 else 0.0
    ends = min(now.x, level.x) * 0.95, max(now.x, level.x) * 1.05
    series = [
        Series("", "dashed", GUIDE, [Point(x, 0) for x in ends]),
        Series("", "line", colour(0), [Point(x, slope * (x - level.x)) for x in ends]),
        Series(say("Today: {price}", price=say.money(now.x, 2)), "dots", colour(1), [now]),
        Series(say("Break-even: {price}", price=say.money(level.x, 2)), "ring", colour(2), [level]),
    ]
    price = say.titled(say("Price of a m³ of {grade}", grade=even.grade), "money")
    scales = Scale(price, zero=False), _difference_scale(say)
    caption = say("The two points are worked out; the line through them is a guide.")
    return chart("break-even", say("Break-even price"), scales, series, say.fixed, caption, subject)


def rebar_sensitivity(pair: ComparisonRecord, subject: str, say: Locale) -> Chart | None:
    steps = pair.rebar_sensitivity
    line = points([step.factor for step in steps], [step.difference for step in steps])
    series = [
        Series("", "dashed", GUIDE, [Point(point.x, 0) for point in line]),
        Series("", "marked", colour(0), line),
    ]
    scales = Scale(say("Price of rebar, times today's"), zero=False), _difference_scale(say)
    caption = say("At each price, each option takes its cheapest stored candidate.")
    title = say("If the price of rebar changes")
    return chart("rebar-price", title, scales, series, say.fixed, caption, subject)


def _difference_scale(say: Locale) -> Scale:
    return Scale(say.titled(say("Difference in cost"), "money"))
