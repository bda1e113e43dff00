"""Rebuilds the ledger of a result folder from an earlier release, which wrote none."""

import json
import tomllib
from collections.abc import Collection, Iterator
from contextlib import suppress
from pathlib import Path

import tomli_w

from optimizer.model.frame import build_frame
from optimizer.results.schema.result import ResultRecord
from optimizer.results.schema.scenario import ScenarioRecord
from optimizer.results.storage.files import as_json
from optimizer.results.storage.ledger import Entry, Ledger, Maker, fingerprint
from optimizer.study.reader import unambiguous, validate
from optimizer.study.writer import fixed_study

_TABLES = ("summary", "sections", "quantities", "checks", "notes", "candidates")
_EDITED = "edited"  # a digest that matches no file


def ledger_of(root: Path, result: str, own: Collection[str]) -> Ledger:
    """`own` are the files that the folder's claim lists, and `result` is its record's file."""
    scenarios: list[ScenarioRecord] = []
    entries = {name: Entry("result", []) for name in own if (root / name).is_file()}
    with suppress(OSError, ValueError, KeyError, TypeError):
        found = json.loads(text := (root / result).read_text(encoding="utf-8"))
        record = ResultRecord.from_dict(found)
        as_written = {result: text == as_json(found)} | dict(_winners(root, record))
        for name in entries:
            if name in as_written or not name.endswith((".html", ".toml")):
                digest = fingerprint(root / name) if as_written.get(name, True) else _EDITED
                entries[name] = Entry("result", [digest])
        scenarios = record.scenarios
    if (root / result).is_file():
        made_from = fingerprint(root / result)
        for path, maker in _derived(root, scenarios):
            entries.setdefault(path.relative_to(root).as_posix(), Entry(maker, [], made_from))
    for name, entry in entries.items():
        if name.endswith(".html") and not (root / name).read_bytes().rstrip().endswith(b"</html>"):
            entries[name] = entry._replace(digests=[_EDITED])
    return Ledger(root, entries)


def _winners(root: Path, record: ResultRecord) -> Iterator[tuple[str, bool]]:
    """Each winner's study, and whether it is still what the record says that it was."""
    study = validate(record.study, str(root))
    groups = build_frame(study).groups
    for scenario in record.scenarios:
        if not (name := scenario.best) or not (root / name).is_file():
            continue
        choices = {
            (group.table, group.entry): scenario.sections.get(group.name)
            or {key: options[0] for key, options in group.sizes.items()}
            | ({"concrete": group.concretes[0]} if group.concretes else {})
            for group in groups
        }
        expected = tomllib.loads(fixed_study(study, scenario.code, scenario.concrete, choices))
        try:
            found = tomllib.loads(text := (root / name).read_text(encoding="utf-8"))
            yield name, tomli_w.dumps(found) == text and unambiguous(found) == expected
        except ValueError:
            yield name, False


def _derived(root: Path, scenarios: list[ScenarioRecord]) -> Iterator[tuple[Path, Maker]]:
    """What `report` and `export` would have written."""
    tables = {*_TABLES, *(name for each in scenarios for name in each.schedule.by_element())}
    place = root / "export"
    named = (place / name for name in ("results.xlsx", *(f"{name}.csv" for name in tables)))
    for path in (*named, *place.glob("opensees-*.py")):
        if path.is_file():
            yield path, "export"
    if (path := root / "report-es.html").is_file():
        yield path, "report"
    for path in (*root.glob("charts/*.*"), *root.glob("charts-es/*.*")):
        if path.suffix in (".svg", ".png") and path.is_file():
            with path.open("rb") as file:
                if b"Matplotlib" in file.read(2048):
                    yield path, "report"
