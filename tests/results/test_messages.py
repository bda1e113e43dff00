"""A stored result gives back the id and the values of each of its texts."""

import json
import math

import pytest

import optimizer
from optimizer.core.messages import Message, joined, verbatim
from optimizer.results.schema.result import ResultRecord
from tests.support import study

BASE = Message("place.base", "base")


@pytest.fixture(scope="module")
def record():
    beams = [{"name": "building", "b": 0.35, "h": 0.6}]
    columns = [{"name": "base", "bx": 0.55, "by": 0.55}]
    return optimizer.check(study(beams=beams, columns=columns))._record


def read_back(record):
    return ResultRecord.from_dict(json.loads(json.dumps(record.to_dict(), allow_nan=False)))


def structure(text):
    if not isinstance(text, Message):
        return type(text), text
    return str(text), text.id, {name: structure(value) for name, value in text.values.items()}


@pytest.mark.parametrize(
    "text",
    [
        Message("test.values", "{count} of {size:.1f} in {name}", count=2, size=2.0, name="{C}"),
        joined(["base", BASE, verbatim("base")]),
        Message("test.same_text", "{inner}", inner=Message("test.inner", "twice")),
        "a text with no id",
    ],
    ids=["values", "names like a message", "nested in its own text", "plain"],
)
def test_a_text_is_read_back_as_it_was_made(record, text):
    (found,) = read_back(record.updated(not_checked=[text])).not_checked
    assert structure(found) == structure(text)


def test_a_value_that_is_not_a_number_is_stored_as_null(record):
    text = Message("test.ratio", "ratio {ratio:.2f}", ratio=math.nan)
    changed = record.updated(not_checked=[text])
    assert changed.to_dict()["messages"]["ratio nan"]["values"] == {"ratio": None}
    assert math.isnan(read_back(changed).not_checked[0].values["ratio"])


def test_notes_and_checks_are_stored_in_english_and_read_as_messages(record):
    stored = record.to_dict()["scenarios"][0]
    assert {type(note) for note in stored["notes"]} == {str}
    (scenario,) = read_back(record).scenarios
    assert scenario.notes == stored["notes"]
    assert "note.no_foundations" in [note.id for note in scenario.notes]
    assert all(isinstance(t, Message) for c in scenario.checks for t in (c.where, c.clause))


def test_a_group_that_is_named_like_a_message_is_not_one(record):
    (scenario,) = read_back(record).scenarios
    assert {type(check.group) for check in scenario.checks} == {str}
    for check in scenario.checks:
        if check.group == "materials":  # its places are groups
            assert structure(check.where) == structure(verbatim(str(check.where)))
