"""The models of progress.json."""

from typing import Literal

from optimizer.core.records import Record

FORMAT = 1

State = Literal["running", "finished", "interrupted", "failed"]


class ScenarioProgress(Record):
    """How far one scenario has come. Its designs have not been verified."""

    code: str
    concrete: str
    evaluations: int
    """So far."""
    total: int
    """The most evaluations that it will take."""
    best_cost: float | None
    """Of the cheapest passing candidate so far."""
    fronts: dict[str, list[tuple[float, float]]]
    """By measure: pairs of cost and measure, from the cheapest up."""


class ProgressRecord(Record):
    """How far a `run` or a `sweep` has come."""

    format: int
    state: State
    scenarios: list[ScenarioProgress]
