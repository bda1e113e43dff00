"""The Pareto fronts, and the convergence of the search."""

from __future__ import annotations

from typing import TYPE_CHECKING

from optimizer.report.blocks import Block, Bullets, Group, PickedDesign, Text, row
from optimizer.report.charts import fronts
from optimizer.report.code_comparison import several_codes
from optimizer.report.locale import Locale
from optimizer.report.scenarios import option_name
from optimizer.results.schema.result import ResultRecord
from optimizer.results.schema.scenario import ScenarioRecord

if TYPE_CHECKING:
    import pandas as pd


def section(record: ResultRecord, candidates: pd.DataFrame | None, say: Locale) -> Group | None:
    if record.command == "check":
        return None
    scenarios = record.scenarios
    measures = dict.fromkeys(measure for scenario in scenarios for measure in scenario.fronts)
    blocks: list[Block] = [
        row(front, PickedDesign(measure))
        for measure in measures
        if (front := fronts.front(record, candidates, measure, say))
    ]
    if several_codes(scenarios) and "drift" in measures:
        note = say(
            "Each front's drift is its own code's, so compare drifts along a front and not between "
            "codes."
        )
        blocks.append(Text(note, "aside"))
    effort = Bullets([_effort(scenario, say) for scenario in scenarios])
    blocks.append(row(fronts.convergence(record, candidates, say), effort))
    return Group("section", say("Trade-offs and search"), blocks)


def _effort(scenario: ScenarioRecord, say: Locale) -> str:
    option, count = option_name(scenario), say.fixed(scenario.evaluations)
    sentences = [say("{option}: {count} designs were evaluated.", option=option, count=count)]
    if scenario.passes and scenario.resolution is None:
        sentences.append(say("They are a sample, so a cheaper design may exist."))
    elif scenario.passes and scenario.resolution:
        share = say.percent(scenario.resolution)
        sentences.append(say("The search may have missed about {share} of the cost.", share=share))
    return " ".join(sentences)
