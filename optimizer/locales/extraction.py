"""Collects the text to translate from the source, and brings a catalogue up to date with it."""

import re
from pathlib import Path

from babel.messages import Catalog
from babel.messages.extract import extract_from_dir
from babel.messages.pofile import read_po, write_po

from optimizer.locales.catalogue import words_in

PACKAGE = Path(__file__).parents[1]

_ID_AND_ENGLISH = ((1, "c"), 2)
_KEYWORDS = {
    "Message": _ID_AND_ENGLISH,
    "retired": _ID_AND_ENGLISH,
    "say": None,
    "translatable": None,
}


def extracted() -> Catalog:
    """Every text in the source, untranslated. Without line numbers, which change too often."""
    template = Catalog(project="RC Optimizer", version="", fuzzy=False)
    found = extract_from_dir(
        PACKAGE, keywords=_KEYWORDS, comment_tags=["Translators:"], strip_comment_tags=True
    )
    for file, _, english, comments, id in found:
        location = (f"{PACKAGE.name}/{Path(file).as_posix()}", 0)
        template.add(english, locations=[location], auto_comments=comments, context=id)
    return template


def update(path: Path) -> Catalog:
    """Starts the catalogue, or adds the new texts to it and drops those that are gone."""
    if path.exists():
        with path.open("rb") as file:
            catalogue = read_po(file)
    else:
        catalogue = Catalog(path.stem, project="RC Optimizer", header_comment="", fuzzy=False)
    catalogue.update(extracted(), update_creation_date=False)
    catalogue.version = catalogue.msgid_bugs_address = ""  # in place of Babel's placeholders
    catalogue.last_translator = catalogue.language_team = ""
    for entry in catalogue:
        entry.flags.discard("python-format")  # Babel takes "90 % of" for a format
        if entry.id and not words_in(re.sub("{.*?}", "", str(entry.id))) and not entry.string:
            entry.string = entry.id  # only fields and punctuation
    with path.open("wb") as file:
        # Lines are not wrapped, so that a search finds any phrase.
        write_po(file, catalogue, width=0, ignore_obsolete=True, include_lineno=False)
    return catalogue
