"""What the results rest on, what they leave out, and how to get them again."""

import re
from collections.abc import Iterator

import tomli_w

from optimizer.report import code_comparison as unlike
from optimizer.report.assumptions import ASSUMPTIONS
from optimizer.report.blocks import Block, Bullets, Group, Table, Text
from optimizer.report.locale import Locale, Record
from optimizer.report.reading import label
from optimizer.report.sections.schedules import storey_range
from optimizer.report.wording import gathered


def limits(record: Record, say: Locale) -> Group:
    unchecked = [say.language.text(item) for item in record["not_checked"]]
    blocks = [
        Group("part", say("Not checked"), [Bullets(unchecked)]),
        Group("part", say("Notes on this study"), [Bullets(list(_notes(record, say)))]),
        Group(
            "part",
            say("Clauses not confirmed against the official text"),
            _unconfirmed(record, say),
        ),
    ]
    return Group("section", say("Limits"), blocks)


def _notes(record: Record, say: Locale) -> Iterator[str]:
    for note, whose in gathered(record["scenarios"], "notes", label).items():
        yield say.language.text(note) + whose


def _unconfirmed(record: Record, say: Locale) -> list[Block]:
    found = {
        (say.term(check["name"]), say.language.text(check["clause"]))
        for scenario in record["scenarios"]
        for check in scenario["checks"]
        if not check["confirmed"]
    }
    return [Table([say("Check"), say("Clause")], sorted(found))] if found else []


def assumptions(record: Record, say: Locale) -> Group:
    blocks: list[Block] = [_models(record, say), *_live_loads(record, say)]
    if basis := record["study"].get("prices", {}).get("basis"):
        blocks.append(Group("part", say("Basis of the prices"), [Text(basis)]))
    blocks += [
        Group("part", say(topic), [Bullets([say(item) for item in items])])
        for topic, items in ASSUMPTIONS.items()
    ]
    return Group("section", say("Assumptions"), blocks)


def _models(record: Record, say: Locale) -> Table:
    p_delta = {
        "off": say("not included"),
        "geometric": say("in the stiffness matrix"),
        "amplify": say("by the code's factor"),
    }

    def described(model: Record) -> dict[str, str]:
        across = model["across"]
        return {
            say("Supports"): say("pinned") if model["pinned"] else say("fixed"),
            say("Cracked stiffness: beams / columns / walls / torsion"): " / ".join(
                map(say.number, model["cracking"].values())
            ),
            say("Rigid share of joints"): say.percent(model["rigid_zones"], 0),
            say("Accidental eccentricity"): say.percent(model["eccentricity"]),
            "P-delta": p_delta[model["p_delta"]],
            say("Share of the earthquake across"): (
                across if isinstance(across, str) else say.percent(across, 0)
            ),
            say("Load combinations"): "; ".join(map(say.language.text, model["combinations"])),
            say.titled(say("fy of bars / hoops"), "stress"): " / ".join(
                say.of("stress", model[key]) for key in ("fy", "fy_hoops")
            ),
            say.titled(say("Cover to the hoops"), "section"): say.of("section", model["cover"]),
            say("Bars; hoops, mm"): "; ".join(
                unlike.diameters(model.get(key, []), say) for key in ("bars", "hoops")
            ),
        }

    codes = {s["code"]: described(s["figures"]["model"]) for s in record["scenarios"]}
    rows = [[key, *(own[key] for own in codes.values())] for key in next(iter(codes.values()))]
    return Table(["", *codes], rows)


def _live_loads(record: Record, say: Locale) -> list[Block]:
    codes = {s["code"]: s["live_loads"] for s in record["scenarios"] if "live_loads" in s}
    rows: list[list[str]] = []
    for code, lines in codes.items():
        rows += [[code]] * (len(codes) > 1)
        rows += [
            [
                line["group"] + f" ({say('with nothing above')})" * line["roof"],
                storey_range(line["storeys"]),
                *(say.of("load", line[key]) for key in ("given", "slab", "frame", "seismic")),
            ]
            for line in lines
        ]
    head = [
        "",
        say("Storeys"),
        say("In the study"),
        say("On slabs"),
        say("On the frame"),
        say("In the seismic weight"),
    ]
    title = say.titled(say("Live loads that are used"), "load")
    return [Group("part", title, [Table(head, rows, range(2, 6))])] if rows else []


def reproduction(record: Record, say: Locale) -> Group:
    command = record.get("repriced_from", {}).get("command", record["command"])
    settings = {key: v for key, v in record.get("settings", {}).items() if v is not None}
    flags = [
        f"--{key} {value}"
        for key in ("seed", "budget", "sample", "sampler", "front")
        for value in _each(settings.get(key, []))
        if (key, value) != ("sampler", "rcopt")
    ]
    rows = [
        [say("Version"), f"RC Optimizer {record['version']}"],
        [say("Solver"), record["backend"]],
        [say("Command"), " ".join(["rcopt", command, "study.toml", *flags])],
    ]
    if record["seed"] is not None:
        rows.append([say("Seed"), str(record["seed"])])
    rows += [
        [say("Setting: {key}", key=key), ", ".join(map(str, _each(value)))]
        for key, value in settings.items()
        if key != "seed"
    ]
    blocks: list[Block] = [
        Table([], rows),
        Bullets(list(_caveats(record, say))),
        Group(
            "part",
            say("The study (save it as study.toml)"),
            [Text(_as_toml(record["study"]), "code")],
        ),
    ]
    return Group("section", say("Reproducing this report"), blocks)


def _caveats(record: Record, say: Locale) -> Iterator[str]:
    if "repriced_from" in record:
        yield say(
            "The command ran at earlier prices, and rcopt reprice then gave these results. The "
            "study below has the new prices, so running it makes a new search."
        )
    baselines = (each for s in record["scenarios"] for each in s.get("baselines", []))
    if any(baseline["kind"] == "given" for baseline in baselines):
        yield say("The given design came from another file: name it with --baseline.")


def _as_toml(study: Record) -> str:
    """With each list of numbers on one line."""
    listed = re.compile(r"\[\n((?: +[-+.\de]+,\n)+) *\]")
    return listed.sub(lambda m: f"[{' '.join(m[1].split())[:-1]}]", tomli_w.dumps(study))


def _each(value: object) -> list[object]:
    return value if isinstance(value, list) else [value]
