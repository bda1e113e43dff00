"""What the page and the terminal both say about scenarios."""

from collections.abc import Callable, Iterable, Sequence

from optimizer.pushover.stop_reasons import BRITTLE
from optimizer.report.stored_messages import is_message
from optimizer.results.schema.answers import BaselineRecord
from optimizer.results.schema.comparisons import ComparisonRecord
from optimizer.results.schema.response import PushoverRecord
from optimizer.results.schema.scenario import ScenarioRecord


def option_name(scenario: ScenarioRecord) -> str:
    """The page calls a scenario an option, and names its concrete first."""
    return f"{scenario.concrete} ({scenario.code})"


def largest_drift(scenario: ScenarioRecord) -> float | None:
    drifts = scenario.x.drifts + scenario.y.drifts
    known = [drift for drift in drifts if drift is not None]
    return max(known) if len(known) == len(drifts) else None


def was_searched(scenario: ScenarioRecord) -> bool:
    """A design that was only checked has no advice on its ranges, not even an empty list."""
    return "widen" in scenario.model_fields_set


def predates_warnings(scenario: ScenarioRecord) -> bool:
    """Whether it is from a release that stored no warnings, and had other design rules."""
    return "warnings" not in scenario.model_fields_set


def distinct_texts(
    scenarios: Sequence[ScenarioRecord],
    texts: Callable[[ScenarioRecord], Iterable[str]],
    name: Callable[[ScenarioRecord], str],
) -> dict[str, str]:
    """Each note or warning once, with its scenarios' names in brackets unless all have it."""
    names_by_text: dict[str, list[str]] = {}
    for scenario in scenarios:
        for text in dict.fromkeys(texts(scenario)):
            names_by_text.setdefault(text, []).append(name(scenario))
    return {
        text: "" if len(names) == len(scenarios) else f" [{'; '.join(names)}]"
        for text, names in names_by_text.items()
    }


def beats_the_search(baseline: BaselineRecord) -> bool:
    """Whether a design within the search's own ranges passes, and is cheaper than its winner."""
    cheaper = baseline.passes and round(baseline.saving or 0) < 0
    return cheaper and baseline.kind == "conventional"


def brittle_pushover(scenario: ScenarioRecord) -> tuple[str, PushoverRecord] | None:
    """The axis and the pushover of least ductility, of those that end in shear or crushing."""
    brittle = {
        axis.upper(): direction.pushover
        for axis, direction in scenario.directions.items()
        if any(is_message(direction.pushover.ended_by, end) for end in BRITTLE)
    }
    if not brittle:
        return None
    axis = min(brittle, key=lambda axis: brittle[axis].ductility or 0)
    return axis, brittle[axis]


def reversing_rebar_factor(pair: ComparisonRecord) -> float | None:
    """The factor on the price of rebar, nearest to 1, that reverses the order of a pair."""
    today = pair.cost.difference or 0.0
    factors = [step.factor for step in pair.rebar_sensitivity if (step.difference or 0) * today < 0]
    return min(factors, key=lambda factor: abs(factor - 1), default=None)
