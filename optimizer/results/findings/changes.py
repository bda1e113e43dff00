"""How a number, or a take-off, changes from one design to another."""

from optimizer.design.pricing import MATERIALS
from optimizer.results.schema.quantities import Change, ElementChange, TakeoffLine
from optimizer.results.takeoff import total


def change(base: float | None, other: float | None) -> Change:
    if base is None or other is None:
        return Change(base=base, other=other, difference=None, share=None)
    share = (other - base) / base if base else None
    return Change(base=base, other=other, difference=other - base, share=share)


def by_element(base: list[TakeoffLine], other: list[TakeoffLine]) -> list[ElementChange]:
    """For each material of each element that either design has."""
    found = []
    for element in dict.fromkeys(line.element for line in (*base, *other)):
        designs = [[line for line in lines if line.element == element] for lines in (base, other)]
        for material in MATERIALS:
            quantities = [total(line.quantity(material) for line in lines) for lines in designs]
            costs = [total(line.cost(material) for line in lines) for lines in designs]
            if any(quantities):
                found.append(
                    ElementChange(
                        element=element,
                        material=material,
                        quantity=change(*quantities),
                        cost=change(*costs),
                    )
                )
    return found
