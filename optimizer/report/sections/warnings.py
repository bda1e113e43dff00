"""The summary's warnings: failed checks, brittle pushovers, ranges to widen, and old results."""

from collections.abc import Iterator, Sequence

from optimizer.report.governing_checks import failures, worst_by_name
from optimizer.report.group_conflicts import conflict_advice
from optimizer.report.locale import Locale
from optimizer.report.scenarios import (
    brittle_pushover,
    distinct_texts,
    option_name,
    predates_warnings,
    was_searched,
)
from optimizer.results.schema.answers import Widening
from optimizer.results.schema.result import ResultRecord
from optimizer.results.schema.scenario import ScenarioRecord

MOST_NAMED = 3


def warnings(record: ResultRecord, say: Locale) -> Iterator[str]:
    scenarios = record.scenarios
    if any(map(predates_warnings, scenarios)):
        yield say(
            "An earlier release made these results, and design rules have been corrected since. "
            "The assumptions listed here are today's. Run the study again before relying on them."
        )
    for scenario in scenarios:
        yield from _brittleness(scenario, say) if scenario.passes else _failure(scenario, say)
    for warning, names in distinct_texts(scenarios, lambda s: s.warnings, option_name).items():
        yield say.text(warning) + names
    if any(scenario.edges for scenario in scenarios):
        yield say(
            "Some sizes are at an end of their range, so a wider range may hold a cheaper design. "
            "Each design's section names them."
        )
    if record.repriced_from:
        yield say(
            "These designs were found at other prices and then priced again: a new search may "
            "find a cheaper one."
        )


def _brittleness(scenario: ScenarioRecord, say: Locale) -> Iterator[str]:
    if brittle := brittle_pushover(scenario):
        axis, pushover = brittle
        yield say(
            "The pushover of {option} in {axis} ends in a brittle way, by {cause}, at a ductility "
            "of {ductility}. That is not among the checks.",
            option=option_name(scenario),
            axis=axis,
            cause=say.text(pushover.ended_by),
            ductility=say.number(pushover.ductility),
        )


def _failure(scenario: ScenarioRecord, say: Locale) -> Iterator[str]:
    """What fails, and then what to change."""
    option, failed = option_name(scenario), worst_by_name(failures(scenario))
    checks = "; ".join(
        f"{say.lower(check.name)}, {say.ratio(check.ratio)} ({say.place(check.where, check.group)})"
        for check in failed[:MOST_NAMED]
    )
    if (more := len(failed) - MOST_NAMED) > 0:
        yield say(
            "{option} fails: {checks}; and {count} more.", option=option, checks=checks, count=more
        )
    else:
        yield say("{option} fails: {checks}.", option=option, checks=checks)
    if was_searched(scenario) and (scenario.widen or not scenario.conflicts):
        yield _widening(scenario.widen, say)
    for conflict in scenario.conflicts:
        yield conflict_advice(conflict, say)


def _widening(widenings: Sequence[Widening], say: Locale) -> str:
    if not widenings:
        return say("No step beyond the ranges helps. Raise the budget, or change the layout.")
    best = widenings[0]
    ranges = (
        f"{step.variable} {'>' if step.side == 'max' else '<'} {say.with_unit('section', step.value)}"
        for step in best.ranges
    )
    return say(
        "Allow {ranges}: one step beyond removes {share} of the shortfall.",
        ranges=say.listed(ranges),
        share=say.percent(min(best.mends, 1), 0),
    )
