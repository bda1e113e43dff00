"""What the search found beside its winners, and how it got there."""

from __future__ import annotations

from typing import TYPE_CHECKING

from optimizer.report import code_comparison as unlike
from optimizer.report.blocks import Block, Bullets, Group, Picked, Text, row
from optimizer.report.charts import costs
from optimizer.report.locale import Locale, Record
from optimizer.report.reading import label

if TYPE_CHECKING:
    import pandas as pd


def section(record: Record, rows: pd.DataFrame | None, say: Locale) -> Group | None:
    if record["command"] == "check":
        return None
    scenarios = record["scenarios"]
    blocks: list[Block] = [
        row(front, Picked(measure))
        for measure in dict.fromkeys(name for s in scenarios for name in s.get("fronts", {}))
        if (front := costs.front(record, rows, measure, say))
    ]
    if unlike.several_codes(scenarios) and any("drift" in s.get("fronts", {}) for s in scenarios):
        said = say(
            "Each front's drift is its own code's, so compare drifts along a front and not between "
            "codes."
        )
        blocks.append(Text(said, "aside"))
    effort = Bullets([_effort(scenario, say) for scenario in scenarios])
    blocks.append(row(costs.convergence(record, rows, say), effort))
    return Group("section", say("Trade-offs and search"), blocks)


def _effort(scenario: Record, say: Locale) -> str:
    count, resolution = say.fixed(scenario["evaluations"]), scenario["resolution"]
    said = say("{option}: {count} designs were evaluated.", option=label(scenario), count=count)
    if not scenario["passes"]:
        return said
    if resolution is None:
        return f"{said} {say('They are a sample, so a cheaper design may exist.')}"
    if not resolution:
        return said
    share = say.percent(resolution)
    return f"{said} {say('The search may have missed about {share} of the cost.', share=share)}"
