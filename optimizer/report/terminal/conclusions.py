"""The terminal's sentences: the cheapest scenario, comparisons, savings, and advice on ranges."""

from collections.abc import Iterator, Sequence

from optimizer.report.code_comparison import caveats
from optimizer.report.group_conflicts import conflict_advice
from optimizer.report.locale import MISSING
from optimizer.report.scenarios import beats_the_search, reversing_rebar_factor, was_searched
from optimizer.report.terminal.locale import TerminalLocale
from optimizer.results.schema.comparisons import ComparisonRecord, Ranking
from optimizer.results.schema.quantities import Change
from optimizer.results.schema.result import ResultRecord
from optimizer.results.schema.scenario import ScenarioRecord

MOST_COMPARISONS = 6
MOST_NAMED = 6
MOST_CHECKS = 3

# The name and the unit of each measure of a front.
_MEASURES = {
    "drift": ("drift", ""),
    "carbon": ("carbon", " kg CO2e"),
    "floor_area": ("floor area", " m²"),
}
_BASELINES = {"given": "your own sections", "conventional": "a conventional design"}


def headline(record: ResultRecord) -> str:
    scenarios, say = record.scenarios, TerminalLocale(record)
    passing = sorted((s for s in scenarios if s.passes), key=lambda s: s.cost or 0)
    if not passing and record.command == "check":
        return "The design does not pass."
    if not passing:
        return "No design that was tried passes."
    first = passing[0]
    if first.cost is None:
        return f"{len(passing)} of {len(scenarios)} scenarios pass every check that is made."
    if len(passing) == 1:
        return f"{first.label} passes, at {say.money(first.cost)}."
    second = passing[1]
    saving = (second.cost or 0) - first.cost
    return (
        f"{first.label} is the cheapest, at {say.money(first.cost)}: {say.money(saving)} "
        f"({saving / (second.cost or 1):.1%}) less than {second.label}."
    )


def conclusions(record: ResultRecord) -> Iterator[str]:
    scenarios, say = record.scenarios, TerminalLocale(record)
    if record.ranking.too_close:
        yield "That is too close to call: the difference is smaller than the search can resolve."
    if record.repriced_from:
        yield from _repricing(record, record.repriced_from.ranking, say)
    for pair in record.comparisons[:MOST_COMPARISONS]:
        yield " ".join(_comparison(pair, scenarios, say))
    if (more := len(record.comparisons) - MOST_COMPARISONS) > 0:
        yield f"{more} more comparisons are in result.json."
    yield from caveats(scenarios, say)
    for scenario in scenarios:
        if sentences := [*_savings(scenario, say), *_knees(scenario, say)]:
            yield f"{scenario.label}: {' '.join(sentences)}"


def range_warnings(record: ResultRecord) -> Iterator[str]:
    """Sizes at an end of their range, and what to change where nothing passes."""
    say = TerminalLocale(record)
    for scenario in record.scenarios:
        for side, word in (("max", "largest"), ("min", "smallest")):
            if names := [edge.variable for edge in scenario.edges if edge.side == side]:
                yield (
                    f"{scenario.label}: the winner has the {word} size allowed for "
                    f"{_listed(names)}. A wider range may hold a cheaper design."
                )
        if not scenario.passes and was_searched(scenario):
            if scenario.widen or not scenario.conflicts:
                yield f"{scenario.label}: {_widening(scenario, say)}"
            for conflict in scenario.conflicts:
                yield f"{scenario.label}: {conflict_advice(conflict, say)}"


def _listed(names: list[str]) -> str:
    more = len(names) - MOST_NAMED
    return ", ".join(names[:MOST_NAMED]) + f" and {more} more" * (more > 0)


def _widening(scenario: ScenarioRecord, say: TerminalLocale) -> str:
    if scenario.resolution is None:
        return "a sample may miss the few designs that pass. Search with `rcopt run`."
    if not scenario.widen:
        return (
            "no step beyond the ranges helps. Raise the budget, or change the layout or concrete."
        )
    best = scenario.widen[0]
    ranges = [
        f"{step.variable} {'above' if step.side == 'max' else 'below'} "
        f"{say.short('section', step.value)} {say.unit('section')}"
        for step in best.ranges
    ]
    effect = "makes it pass" if best.mends >= 1 else f"removes {best.mends:.0%} of the shortfall"
    return f"widen {_listed(ranges)}. One step beyond {effect}."


def _repricing(record: ResultRecord, earlier: Ranking, say: TerminalLocale) -> Iterator[str]:
    before, now = earlier.order[:1], record.ranking.order[:1]
    if before and now and before != now:
        yield f"The cheapest scenario has changed: it was {record.scenarios[before[0]].label}."
    for scenario in record.scenarios:
        if scenario.passes and (previous := scenario.previous):
            yield (
                f"{scenario.label}: the winner has changed; the earlier one would now cost "
                f"{say.money(previous.repriced)}."
                if previous.changed
                else f"{scenario.label}: the winner is the same; it cost {say.money(previous.cost)}."
            )
    if record.settings and record.settings.budget:
        yield "The stored candidates were found at the old prices: a new run may find a cheaper one."


def _comparison(
    pair: ComparisonRecord, scenarios: Sequence[ScenarioRecord], say: TerminalLocale
) -> Iterator[str]:
    yield f"{scenarios[pair.other].label} against {scenarios[pair.base].label}: {_changes(pair)}."
    if gained := pair.floor_area_gained:
        area = f"It {'gains' if gained > 0 else 'loses'} {say.number(abs(gained))} m² of floor"
        worth = pair.floor_area_value
        yield f"{area}, worth {say.money(abs(worth))}." if worth else f"{area}."
    if pair.differs == "code":
        base, other = (
            ", ".join(check.name for check in checks[:MOST_CHECKS])
            for checks in (pair.governing.base, pair.governing.other)
        )
        yield f"It is governed by {other}, against {base}."
    if (even := pair.break_even) and even.price is not None:
        yield (
            f"{even.grade} breaks even at {say.money(even.price)} a m³, and costs "
            f"{say.money(even.current_price)}."
        )
    if (factor := reversing_rebar_factor(pair)) is not None:
        yield f"The order is reversed with rebar at {factor:g} times its price."
    else:
        least, most = pair.rebar_sensitivity[0].factor, pair.rebar_sensitivity[-1].factor
        yield f"The order holds with rebar at {least:g} to {most:g} times its price."


def _changes(pair: ComparisonRecord) -> str:
    def signed(change: Change | None) -> str:
        return MISSING if change is None or change.share is None else f"{change.share:+.1%}"

    def along_axes(changes: dict[str, Change]) -> str:
        return " / ".join(signed(changes.get(axis)) for axis in "xy")

    response = (
        f"strength at collapse over weight {along_axes(pair.collapse_strength)}, "
        f"drift under one earthquake {signed(pair.common_drift)}"
        if pair.differs == "code"
        else f"base shear {along_axes(pair.base_shear)}"
    )
    return (
        f"cost {signed(pair.cost)}{' (too close to call)' * bool(pair.too_close)}, "
        f"concrete {signed(pair.quantities['concrete'])}, rebar {signed(pair.quantities['rebar'])}, "
        f"weight {signed(pair.weight)}, {response}, carbon {signed(pair.carbon)}"
    )


def _savings(scenario: ScenarioRecord, say: TerminalLocale) -> Iterator[str]:
    for baseline in scenario.baselines:
        saving, share = baseline.saving, baseline.saving_share
        if saving is None or share is None:
            continue
        failure = "" if baseline.passes else f", failing {baseline.governing}"
        yield (
            f"{say.money(abs(saving))} ({abs(share):.1%}) {'less' if share >= 0 else 'more'} than "
            f"{_BASELINES[baseline.kind]} ({say.money(baseline.cost)}{failure})."
        )
        if beats_the_search(baseline):
            yield "The search fell short of it: raise the budget."


def _knees(scenario: ScenarioRecord, say: TerminalLocale) -> Iterator[str]:
    for measure, front in scenario.fronts.items():
        if front.knee:
            name, unit = _MEASURES[measure]
            cheapest, knee = front.points[0], front.points[front.knee]
            yield (
                f"At the knee of its front, {say.money(knee.cost - cheapest.cost)} more takes "
                f"{name} from {say.number(cheapest.value)} to {say.number(knee.value)}{unit}."
            )
