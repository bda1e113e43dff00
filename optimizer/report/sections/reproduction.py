"""The version, the command and the study that give these results again."""

import re
from collections.abc import Iterator

import tomli_w

from optimizer.report.blocks import Block, Bullets, Group, Table, Text
from optimizer.report.locale import Locale
from optimizer.results.schema.result import ResultRecord, Settings

DEFAULT_SAMPLER = "rcopt"

_LIST_OF_NUMBERS = re.compile(r"\[\n((?: +[-+.\de]+,\n)+) *\]")


def section(record: ResultRecord, say: Locale) -> Group:
    options = _options(record.settings) if record.settings else {}
    rows = [
        [say("Version"), f"RC Optimizer {record.version}"],
        [say("Solver"), record.backend],
        [say("Command"), _command(record, options)],
    ]
    if record.seed is not None:
        rows.append([say("Seed"), str(record.seed)])
    rows += [
        [say("Setting: {key}", key=name), ", ".join(values)]
        for name, values in options.items()
        if name != "seed"
    ]
    blocks: list[Block] = [
        Table([], rows),
        Bullets(list(_caveats(record, say))),
        Group("part", say("The study (save it as study.toml)"), [Text(_study(record), "code")]),
    ]
    return Group("section", say("Reproducing this report"), blocks)


def _options(settings: Settings) -> dict[str, list[str]]:
    """The values of each option of the command."""
    single = {
        "seed": settings.seed,
        "budget": settings.budget,
        "sample": settings.sample,
        "sampler": settings.sampler,
    }
    given = {name: [str(value)] for name, value in single.items() if value is not None}
    return given | {"front": settings.front}


def _command(record: ResultRecord, options: dict[str, list[str]]) -> str:
    command = record.repriced_from.command if record.repriced_from else record.command
    flags = [
        f"--{name} {value}"
        for name, values in options.items()
        for value in values
        if (name, value) != ("sampler", DEFAULT_SAMPLER)
    ]
    return " ".join(["rcopt", command, "study.toml", *flags])


def _caveats(record: ResultRecord, say: Locale) -> Iterator[str]:
    if record.repriced_from:
        yield say(
            "The command ran at earlier prices, and rcopt reprice then gave these results. The "
            "study below has the new prices, so running it makes a new search."
        )
    if any(baseline.kind == "given" for s in record.scenarios for baseline in s.baselines):
        yield say("The given design came from another file: name it with --baseline.")


def _study(record: ResultRecord) -> str:
    """As TOML, with each list of numbers on one line."""
    toml = tomli_w.dumps(record.study)
    return _LIST_OF_NUMBERS.sub(lambda numbers: f"[{' '.join(numbers[1].split())[:-1]}]", toml)
