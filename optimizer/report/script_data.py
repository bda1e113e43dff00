"""What the page's scripts are given, to draw buildings and the points of fronts."""

from optimizer.report.charts import costs
from optimizer.report.charts.chart import COLOURS
from optimizer.report.locale import Locale, Record
from optimizer.report.reading import label


def data(record: Record, say: Locale) -> Record:
    scenarios = record["scenarios"]
    checks = {member["check"] for s in scenarios for member in s["figures"]["members"]}
    return {
        "scenarios": [
            {
                "label": label(scenario),
                **{
                    key: scenario["figures"][key]
                    for key in ("grid", "storeys", "groups", "members")
                },
                "fronts": {
                    measure: [
                        _point(scenario, measure, n, say) for n in range(len(front["points"]))
                    ]
                    for measure, front in scenario.get("fronts", {}).items()
                },
            }
            for scenario in scenarios
        ],
        "first": next(iter(record["ranking"]["order"]), 0),
        "checks": {name: say.term(name) for name in sorted(checks) if name},
        "units": {kind: record["display_units"][kind] for kind in ("length", "section")},
        "colours": COLOURS,
        "words": {
            "view": say("3D view"),
            "turn": say("Drag to turn it."),
            "plan": say("Plan of storey"),
            "elevation": say("Elevation on line"),
            "colour": say("Colour by"),
            "utilization": say("utilization"),
            "group": say("group"),
            "fails": say("fails"),
            "idle": say("no check counts"),
            "units": say(
                "Sections in {section}; spans and levels in {length}.",
                section=say.unit("section"),
                length=say.unit("length"),
            ),
            "pick": say("Pick a point on the chart to see its design."),
            "head": [say("Group"), say("This design"), say("The cheapest")],
            "save": say("Save as SVG"),
        },
    }


def _point(scenario: Record, measure: str, index: int, say: Locale) -> Record:
    point = scenario["fronts"][measure]["points"][index]
    value = say.number(point["value"] * costs.measure_scale(measure))
    cost = say.money(point["cost"])
    if point["candidate"] == scenario["candidate"]:
        note = say("This is the design that was verified by the second solver.")
    else:
        cost += f" ({say.percent(point['cost'] / (scenario['cost'] or 1) - 1, sign='+')})"
        note = say(
            "It passes the search's checks, and is not yet verified: rcopt pick verifies it, with "
            "--front {measure} --point {index}.",
            measure=measure,
            index=index,
        )
    return {
        "summary": f"{cost} · {costs.measure_title(measure, say)}: {value}",
        "note": note,
        "sizes": point["sizes"],
    }
