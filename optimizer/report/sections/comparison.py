"""The options side by side, and what each costs or saves against another."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from optimizer.report import code_comparison as unlike
from optimizer.report import reading
from optimizer.report.blocks import Block, Bullets, Group, Table, Text, row
from optimizer.report.charts import costs, response
from optimizer.report.locale import MISSING, Locale, Record
from optimizer.report.reading import label
from optimizer.report.sections.summary import break_even
from optimizer.report.wording import largest_drift

MOST_OPEN = 3  # pairs; further ones are folded
MOST_SIDE_BY_SIDE = 6


def section(record: Record, say: Locale) -> Group:
    scenarios = record["scenarios"]
    across = unlike.several_codes(scenarios)
    if len(scenarios) == 1:
        table = _side_by_side(scenarios, across, say)
        cut = max(n for n, cells in enumerate(table.rows) if len(cells) == 1)  # at the sections
        halves = replace(table, rows=table.rows[:cut]), replace(table, rows=table.rows[cut:])
        return Group("section", say("Main figures"), [row(*halves)])
    blocks: list[Block] = [
        _side_by_side(scenarios[start : start + MOST_SIDE_BY_SIDE], across, say)
        for start in range(0, len(scenarios), MOST_SIDE_BY_SIDE)
    ]
    if across:
        blocks.append(Text(unlike.measures(say), "aside"))
    blocks.append(row(*(response.pushovers_compared(scenarios, axis, say) for axis in "xy")))
    for index, pair in enumerate(record["comparisons"]):
        part = _pair(pair, scenarios, say)
        blocks.append(part if index < MOST_OPEN else replace(part, kind="fold"))
    return Group("section", say("Options compared"), blocks)


def _side_by_side(scenarios: list[Record], across: bool, say: Locale) -> Table:
    rows: list[list[str]] = []

    def add(title: str, cell: Callable[[Record], str]) -> None:
        cells = [cell(scenario) for scenario in scenarios]
        if any(text.strip(f"{MISSING}/ 0") for text in cells):
            rows.append([title, *cells])

    def both(title: str, cell: Callable[[Record], str]) -> None:
        add(f"{title} (X / Y)", lambda s: f"{cell(s['x'])} / {cell(s['y'])}")

    add(say("Verdict"), lambda s: say("passes") if s["passes"] else say("fails"))
    add(say.titled(say("Cost"), "money"), lambda s: say.fixed(s["cost"]))
    add(say("Governing check"), lambda s: say.term(s["governing"]))
    add(say.titled("f'c", "stress"), lambda s: _strengths(s, say))
    if across:
        rows.append([say("Like beside like")])
        add(
            f"{say('Strength at collapse over weight')} (X / Y)",
            lambda s: " / ".join(say.fixed(unlike.collapse_strength(s, axis), 2) for axis in "xy"),
        )
        add(say("Drift under one earthquake"), lambda s: say.percent(s.get("common_drift"), 2))
        rows.append([say("Response by each option's own code")])
        add(say("Level of shear and drift"), lambda s: say(unlike.level(s)))
    else:
        rows.append([say("Response")])
    add(say("Largest storey drift"), lambda s: say.percent(largest_drift(s), 2))
    add(say("First period, s"), lambda s: say.number(s["periods"][0]))
    add(say.titled(say("Seismic weight"), "force"), lambda s: say.of("force", s["weight"]))
    both(say.titled(say("Base shear"), "force"), lambda d: say.of("force", d["base_shear"]))
    both(say("Ductility"), lambda d: say.fixed(d.get("pushover", {}).get("ductility"), 2))
    both(say("Overstrength"), lambda d: say.fixed(d.get("pushover", {}).get("overstrength"), 2))
    rows.append([say("Quantities")])
    for key, unit in reading.MATERIAL_UNITS.items():
        if any(amounts := [s["quantities"].get(key) for s in scenarios]):
            rows.append([f"{say.term(key)}, {unit}", *map(say.number, amounts)])
    add(costs.measure_title("carbon", say), lambda s: say.number(s["carbon"] and s["carbon"] / 1e3))
    add(costs.measure_title("floor_area", say), lambda s: say.number(s["floor_area"]))
    rows.append([say.titled(say("Sections"), "section")])
    for group in scenarios[0]["sections"]:
        rows.append([group, *(say.section(s["sections"][group].values()) for s in scenarios)])
    return Table(["", *map(label, scenarios)], rows, range(1, len(scenarios) + 1))


def _strengths(scenario: Record, say: Locale) -> str:
    strengths = sorted({group["fc"] for group in scenario["figures"]["groups"].values()})
    return " / ".join(say.of("stress", fc) for fc in strengths)


def _pair(pair: Record, scenarios: list[Record], say: Locale) -> Group:
    base, other = scenarios[pair["base"]], scenarios[pair["other"]]
    title = say("{other} against {base}", other=label(other), base=label(base))
    draws = (costs.difference, costs.break_even, costs.rebar_sensitivity)
    findings = Bullets(list(_findings(pair, base, other, say)))
    return Group("part", title, [row(findings, *(draw(pair, title, say) for draw in draws))])


def _changes(pair: Record, say: Locale) -> str:
    def change(found: Record | None) -> str:
        return say.percent(found["share"] if found else None, sign="+")

    values = {
        "money": say.money(pair["cost"]["difference"], sign="+"),
        **{key: change(pair[key]) for key in ("cost", "weight", "carbon")},
        **{key: change(pair["quantities"][key]) for key in ("concrete", "rebar")},
    }
    if pair["differs"] == "code":
        return say(
            "Cost {cost} ({money}), concrete {concrete}, rebar {rebar}, seismic weight {weight}, "
            "strength at collapse over weight {x} in X and {y} in Y, drift under one earthquake "
            "{drift}, embodied carbon {carbon}.",
            drift=change(pair.get("common_drift")),
            **{axis: change(pair.get("collapse_strength", {}).get(axis)) for axis in "xy"},
            **values,
        )
    return say(
        "Cost {cost} ({money}), concrete {concrete}, rebar {rebar}, seismic weight {weight}, base "
        "shear {x} in X and {y} in Y, embodied carbon {carbon}.",
        **{axis: change(pair["base_shear"][axis]) for axis in "xy"},
        **values,
    )


def _findings(pair: Record, base: Record, other: Record, say: Locale) -> Iterator[str]:
    yield _changes(pair, say)
    if pair["differs"] == "code":
        yield from unlike.what_else([base, other], say)
    if pair["too_close"]:
        yield say(
            "Too close to call: the search resolves no less than {money}.",
            money=say.money(pair["resolution"]),
        )
    for axis in "xy":
        ours, theirs = (s[axis].get("pushover", {}).get("ductility") for s in (other, base))
        if ours and theirs:
            values = {
                "axis": axis.upper(),
                "ours": say.fixed(ours, 2),
                "theirs": say.fixed(theirs, 2),
            }
            yield say("Ductility in {axis}: {ours} against {theirs}.", **values)
    if gained := pair["floor_area_gained"]:
        said = say("Usable floor: {area} m².", area=say.fixed(gained, 1, "+"))
        if pair["net_cost"] is not None:
            net = say.money(pair["net_cost"], sign="+")
            said += " " + say("Counting its worth, the difference in cost is {net}.", net=net)
        yield said
    for side, scenario in (("other", other), ("base", base)):
        if pair["differs"] == "code" and (checks := pair["governing"][side]):
            named = "; ".join(say.lower(check["name"]) for check in checks[:4])
            yield say(
                "Nearest to their limits in {option}: {checks}.",
                option=label(scenario),
                checks=named,
            )
    yield from break_even(pair, say)
    steps = pair["rebar_sensitivity"]
    if turns := [s["factor"] for s in steps if s["difference"] * pair["cost"]["difference"] < 0]:
        nearest = min(turns, key=lambda factor: abs(factor - 1))
        yield say("The order is reversed with rebar at {factor:g} times its price.", factor=nearest)
    else:
        ends = {"least": steps[0]["factor"], "most": steps[-1]["factor"]}
        yield say("The order holds with rebar at {least:g} to {most:g} times its price.", **ends)
