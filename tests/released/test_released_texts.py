"""Results of format 1 may hold plain English, with no `messages` table. Every kind of such text must
stay translatable: when a message changes, add to optimizer/locales/retired.py, and never edit the list."""

import json
from pathlib import Path

import pytest

from optimizer.locales.catalogue import languages
from optimizer.report.language import Translator

STORED = json.loads((Path(__file__).parent / "format-1-texts.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("language", languages()[1:])
def test_every_kind_of_stored_text_is_translated(language):
    translator = Translator(language)
    for text in STORED["texts"]:
        translator.text(text)
    for place in STORED["places"]:
        translator.place(**place)
    assert translator.missing == set()
