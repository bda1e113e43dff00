"""The whole of result.json, and how it is written and read."""

from typing import Any, Self

from pydantic import TypeAdapter

from optimizer.core.messages import Message
from optimizer.core.records import Finite, Record, Text, plain
from optimizer.results.schema.comparisons import ComparisonRecord, Ranking
from optimizer.results.schema.messages import MessageRecord, message_table, restored_messages
from optimizer.results.schema.prices import PricesRecord
from optimizer.results.schema.scenario import ScenarioRecord

FORMAT = 1


class DisplayUnit(Record):
    """The unit in which the study shows one kind of quantity."""

    unit: str
    size: Finite
    """Of that unit, in the result's own unit."""


class Settings(Record):
    """The options of `run` or `sweep`."""

    seed: int
    budget: int | None = None
    """Of `run`: the most evaluations in a scenario."""
    sampler: str | None = None
    """Of `run`."""
    sample: int | None = None
    """Of `sweep`: the size of its sample; null if it evaluated every candidate."""
    front: list[str]
    """The measures that were traded against cost."""


class RepricedFrom(Record):
    """The result that was re-priced."""

    command: str
    ranking: Ranking


class ResultRecord(Record):
    """A result of RC Optimizer.

    Numbers are in m, kN, kPa, MPa, s and kg, and money is in `currency`.
    A number that could not be calculated is null.
    """

    format: int
    version: str
    """The release that wrote it."""
    command: str
    """`check`, `run`, `sweep` or `reprice`."""
    name: str
    """Of the study."""
    backend: str
    backend_note: Text
    """Why that backend was chosen."""
    seed: int | None
    currency: str
    prices: PricesRecord | None = None
    display_units: dict[str, DisplayUnit]
    """By kind of quantity. They are for display only."""
    scenarios: list[ScenarioRecord]
    ranking: Ranking
    comparisons: list[ComparisonRecord]
    settings: Settings | None = None
    repriced_from: RepricedFrom | None = None
    not_checked: list[Text]
    """What no design is checked for."""
    study: dict[str, Any]
    """The study as it was written."""
    messages: dict[str, MessageRecord] = {}
    """By English text: the id and the values from which it is translated."""

    @classmethod
    def from_dict(cls, stored: dict[str, Any]) -> Self:
        """From what result.json holds. Each text in its table becomes a `Message` again."""
        table = TypeAdapter(dict[str, MessageRecord]).validate_python(stored.get("messages", {}))
        fields = {key: value for key, value in stored.items() if key != "messages"}
        return cls.model_validate(fields, context=restored_messages(table))

    def to_dict(self) -> dict[str, Any]:
        """What result.json holds: English texts, and the table of their messages."""
        messages: list[Message] = []
        stored = plain(self.model_dump(exclude_unset=True), messages)
        return stored | {"messages": message_table(messages)} if messages else stored
