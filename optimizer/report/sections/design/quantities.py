"""The bill of quantities."""

from collections import defaultdict
from collections.abc import Sequence

from optimizer.report.blocks import Block, Group, Table, Text
from optimizer.report.cost_totals import MATERIAL_UNITS, total
from optimizer.report.locale import Locale
from optimizer.results.schema.quantities import TakeoffLine
from optimizer.results.schema.scenario import ScenarioRecord


def blocks(scenario: ScenarioRecord, say: Locale) -> list[Block]:
    materials = [material for material in MATERIAL_UNITS if _quantity(scenario.takeoff, material)]
    blocks: list[Block] = [_bill(scenario, materials, say)]
    if scenario.cost is not None and scenario.schedule.foundations:
        note = say("The foundations' concrete includes any excavation and boring that is priced.")
        blocks.append(Text(note, "aside"))
    by_storey = Group("fold", say("Quantities by storey"), [_by_storey(scenario, materials, say)])
    return [*blocks, by_storey]


def _quantity(lines: Sequence[TakeoffLine], material: str) -> float | None:
    return total(line.quantity(material) for line in lines)


def _bill(scenario: ScenarioRecord, materials: list[str], say: Locale) -> Table:
    # By element, and then by material and grade.
    items: dict[str, dict[tuple[str, str], list[TakeoffLine]]] = {}
    for material in materials:
        for line in scenario.takeoff:
            if line.quantity(material):
                grade = line.grade if material == "concrete" else ""
                items.setdefault(line.element, defaultdict(list))[material, grade].append(line)
    rows = []
    for element, own in items.items():
        rows.append([say.term(element)])
        rows += [_item(lines, material, grade, say) for (material, grade), lines in own.items()]
    head = [say("Item"), say("Unit"), say("Quantity")]
    if priced := scenario.cost is not None:
        head += [say.titled(say("Unit price"), "money"), say.titled(say("Amount"), "money")]
        rows.append([say("Total"), "", "", "", say.fixed(scenario.cost)])
    return Table(head, [row[: len(head)] for row in rows], numeric=(2, 3, 4), total=priced)


def _item(lines: Sequence[TakeoffLine], material: str, grade: str, say: Locale) -> list[str]:
    amount, cost = _quantity(lines, material), total(line.cost(material) for line in lines)
    price = cost / amount if cost is not None and amount else None
    places = 3 if price and price < 10 and round(1000 * price) % 10 else 2
    return [
        f"{say.term(material)} {grade}".strip(),
        MATERIAL_UNITS[material],
        say.fixed(amount, 1),
        say.fixed(price, places),
        say.fixed(cost),
    ]


def _by_storey(scenario: ScenarioRecord, materials: list[str], say: Locale) -> Table:
    def quantities(lines: Sequence[TakeoffLine]) -> list[str]:
        return [say.fixed(_quantity(lines, material), 1) for material in materials]

    by_storey = defaultdict(list)
    for line in scenario.takeoff:
        by_storey[line.storey].append(line)
    levels = {storey.name: n for n, storey in enumerate(scenario.figures.storeys)}
    base_first = sorted(by_storey, key=lambda storey: levels.get(storey, -1))
    rows = [[say.text(storey), *quantities(by_storey[storey])] for storey in base_first]
    rows.append([say("Total"), *quantities(scenario.takeoff)])
    head = [say("Storey"), *(f"{say.term(m)}, {MATERIAL_UNITS[m]}" for m in materials)]
    return Table(head, rows, numeric=range(1, len(head)), total=True)
