"""The bill of quantities."""

from collections import defaultdict

from optimizer.report.blocks import Block, Group, Table, Text
from optimizer.report.locale import Locale, Record
from optimizer.report.reading import MATERIAL_UNITS, total


def blocks(scenario: Record, say: Locale) -> list[Block]:
    materials = [key for key in MATERIAL_UNITS if total(scenario["takeoff"], key)]
    by_storey = Group("fold", say("Quantities by storey"), [_by_storey(scenario, materials, say)])
    blocks: list[Block] = [_bill(scenario, materials, say)]
    if scenario["cost"] is not None and "foundations" in scenario["schedule"]:
        blocks.append(
            Text(
                say("The foundations' concrete includes any digging and boring that is priced."),
                "aside",
            )
        )
    return [*blocks, by_storey]


def _bill(scenario: Record, materials: list[str], say: Locale) -> Table:
    items: dict[str, dict[tuple[str, str], list[Record]]] = defaultdict(lambda: defaultdict(list))
    for material in materials:
        for line in (line for line in scenario["takeoff"] if line[material]):
            grade = line["grade"] if material == "concrete" else ""
            items[line["element"]][material, grade].append(line)
    priced, rows = scenario["cost"] is not None, []
    for element, own in items.items():
        rows.append([say.term(element)])
        for (material, grade), lines in own.items():
            amount, cost = total(lines, material), total(lines, f"{material}_cost")
            rate = cost / amount if cost is not None and amount else None
            name = f"{say.term(material)} {grade}".strip()
            cells = [name, MATERIAL_UNITS[material], say.fixed(amount, 1)]
            rows.append(
                cells
                + [
                    say.fixed(rate, 3 if rate and rate < 10 and round(1000 * rate) % 10 else 2),
                    say.fixed(cost),
                ]
                * priced
            )
    rows += [[say("Total"), "", "", "", say.fixed(scenario["cost"])]] * priced
    head = [say("Item"), say("Unit"), say("Quantity")]
    head += [say.titled(say("Unit price"), "money"), say.titled(say("Amount"), "money")] * priced
    return Table(head, rows, (2, 3, 4), total=priced)


def _by_storey(scenario: Record, materials: list[str], say: Locale) -> Table:
    takeoff = scenario["takeoff"]
    storeys = ["base", *(storey["name"] for storey in scenario["figures"]["storeys"])]
    parts = {name: [line for line in takeoff if line["storey"] == name] for name in storeys}
    rows = [
        [name, *(say.fixed(total(lines, material), 1) for material in materials)]
        for name, lines in (parts | {say("Total"): takeoff}).items()
        if lines
    ]
    head = [say("Storey"), *(f"{say.term(key)}, {MATERIAL_UNITS[key]}" for key in materials)]
    return Table(head, rows, range(1, len(head)), total=True)
