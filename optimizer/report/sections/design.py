"""One scenario's design, in full."""

from collections.abc import Iterator
from itertools import groupby

from optimizer.report.blocks import Block, Building, Bullets, Group, Table, Text, row
from optimizer.report.charts import response
from optimizer.report.locale import MISSING, Locale, Record
from optimizer.report.reading import label
from optimizer.report.sections import checks, quantities, schedules
from optimizer.report.sections.summary import savings

_DRAWN = {
    *("mass_ratios", "base_shear", "storey_shears", "static_storey_shears", "drifts"),
    *("drift_limit", "capacities", "required_capacities"),
}


def section(record: Record, say: Locale) -> Group:
    tabs = [_design(n, scenario, say) for n, scenario in enumerate(record["scenarios"])]
    return Group("section", say("The designs") if len(tabs) > 1 else say("The design"), tabs)


def _design(index: int, scenario: Record, say: Locale) -> Group:
    standards = say.listed(map(say.language.text, scenario["standards"]))
    verdict = (
        Text(
            say("It passes every check that is made. Standards: {standards}.", standards=standards)
        )
        if scenario["passes"]
        else Text(
            say("It fails: do not build it. Standards: {standards}.", standards=standards),
            "refusal",
        )
    )
    colours = say(
        "Utilization is a member's highest ratio of demand to capacity. Detailing rules, and "
        "strengths that bars are chosen to just meet, count only where they fail."
    )
    blocks: list[Block] = [
        verdict,
        Bullets(list(savings(scenario, say))),
        Bullets(list(_edges(scenario, say)), "warning"),
        Group(
            "part",
            say("The building"),
            [Building(index), Text(colours, "aside"), _floors(scenario, say)],
        ),
        Group("part", say("Seismic response"), _response(scenario, say)),
        Group("part", say("Ductility"), _ductility(scenario, say)),
        Group("part", say("Checks"), checks.blocks(scenario, say)),
        *schedules.parts(scenario, say),
        Group("part", say("Bill of quantities"), quantities.blocks(scenario, say)),
        Group("fold", say("Support reactions"), _reactions(scenario, say)),
    ]
    return Group("tab", label(scenario), blocks)


def _edges(scenario: Record, say: Locale) -> Iterator[str]:
    edges = scenario.get("edges", [])
    if names := [edge["variable"] for edge in edges if edge["side"] == "max"]:
        yield say("At the largest size allowed: {names}.", names=", ".join(names))
    if names := [edge["variable"] for edge in edges if edge["side"] == "min"]:
        yield say("At the smallest size allowed: {names}.", names=", ".join(names))


def _floors(scenario: Record, say: Locale) -> Table:
    figures, rows = scenario["figures"], []

    def cells(storey: Record) -> list[str]:
        return [
            say.of("length", storey["height"]),
            say.term(storey["slab"]) + (f" ({say('flat slab')})" if storey["flat"] else ""),
            say.section(figures["groups"][storey["group"]]["sizes"].values()),
            *(say.of("load", storey[key]) for key in ("dead", "live")),
        ]

    for same, run in groupby(figures["storeys"], cells):
        rows.append([schedules.storey_range([storey["name"] for storey in run]), *same])
    head = [
        say("Storeys"),
        say.titled(say("Height"), "length"),
        say("Slab"),
        say.titled(say("Thickness"), "section"),
        say.titled(say("Added dead load"), "load"),
        say.titled(say("Live load"), "load"),
    ]
    return Table(head, rows, (1, 3, 4, 5))


def _fact(value: float | str | None, say: Locale) -> str:
    return say.language.text(value) or MISSING if isinstance(value, str) else say.number(value)


def _response(scenario: Record, say: Locale) -> list[Block]:
    x, y = scenario["x"], scenario["y"]
    facts = [
        [
            say.titled(say("Base shear"), "force"),
            *(say.of("force", d["base_shear"]) for d in (x, y)),
        ],
        [say("Drift limit"), *(say.percent(d["drift_limit"], 2) for d in (x, y))],
        *(
            [say.term(key), _fact(value, say), _fact(y[key], say)]
            for key, value in x.items()
            if key not in _DRAWN and not isinstance(value, list | dict)
        ),
    ]
    modes = [
        [str(n + 1), say.fixed(period, 3), *(say.percent(d["mass_ratios"][n]) for d in (x, y))]
        for n, period in enumerate(scenario["periods"])
    ]
    sums = (None if None in d["mass_ratios"] else sum(d["mass_ratios"]) for d in (x, y))
    modes.append([say("Total"), "", *map(say.percent, sums)])
    head = [say("Mode"), say("Period, s"), say("Mass in X"), say("Mass in Y")]
    return [
        row(*response.elastic(scenario, say)),
        row(Table(["", "X", "Y"], facts, (1, 2)), Table(head, modes, (1, 2, 3), total=True)),
        Group("fold", say("Storey by storey"), [_storeys(scenario, say)]),
    ]


def _storeys(scenario: Record, say: Locale) -> Table:
    columns = {
        say("Storey"): scenario["storeys"],
        say.titled(say("Weight"), "force"): [say.of("force", w) for w in scenario["floor_weights"]],
    }
    for axis in "xy":
        for key, values in scenario[axis].items():
            if key == "mass_ratios" or not isinstance(values, list) or not any(values):
                continue
            title = f"{say.term(key)} {axis.upper()}"
            if key == "drifts":
                columns[title] = [say.percent(value, 3) for value in values]
            elif key in _DRAWN:
                columns[say.titled(title, "force")] = [say.of("force", value) for value in values]
            elif len(values) == len(scenario["storeys"]):
                columns[title] = [_fact(value, say) for value in values]
    return Table(
        list(columns), list(zip(*columns.values(), strict=True))[::-1], range(1, len(columns))
    )


def _ductility(scenario: Record, say: Locale) -> list[Block]:
    unpushed = [
        f"{axis.upper()}: {say.language.text(push['ended_by'])}."
        for axis in "xy"
        if (push := scenario[axis].get("pushover")) and not push["shears"]
    ]
    charts = response.inelastic(scenario, say)
    return [Bullets(unpushed, "warning"), row(*charts)] if unpushed or charts else []


def _reactions(scenario: Record, say: Locale) -> list[Block]:
    kinds = {"axial": "force", "shear": "force", "moment": "moment"}
    rows = [
        [
            point,
            *(say.of("force", found[key]) for key in ("dead", "live")),
            *(say.of(kind, found[axis][key]) for axis in "xy" for key, kind in kinds.items()),
        ]
        for point, found in scenario["reactions"].items()
    ]
    head = [say("Point"), "D", "L", *(f"E{axis}: {force}" for axis in "xy" for force in "PVM")]
    said = say(
        "Unfactored, in {force} and {moment}. Compression is positive; those of the earthquake are "
        "magnitudes in the plane of the load.",
        force=say.unit("force"),
        moment=say.unit("moment"),
    )
    return [Text(said, "aside"), Table(head, rows, range(1, len(head)))]
