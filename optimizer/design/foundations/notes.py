"""What a result must say of its foundations."""

from collections.abc import Iterator

from optimizer.core.checks import Place
from optimizer.design.foundations.pile_capacity import is_explored
from optimizer.model.layout import Layout
from optimizer.study.foundations import Foundation, Piles

MOST_NAMED = 6


def of_soil(earthquakes: list[float], *, cores: bool) -> Iterator[str]:
    factors = " or ".join(f"{factor:g}" for factor in sorted(set(earthquakes)))
    yield (
        f"The soil is checked under unfactored gravity loads and {factors} times the design "
        "earthquake, with no overstrength. Settlement, liquefaction and the property's "
        "boundaries are not checked, and the frame is analysed on rigid supports."
    )
    if cores:
        yield (
            "Under walls that meet, the earthquake is taken to lift one half of the supports as "
            "it presses the other."
        )


def of_lowest_storey(layout: Layout) -> Iterator[str]:
    if layout.lowest_storey == "from_pads":
        yield "The study measures the lowest storey from the top of the foundations."
    elif layout.lowest_storey == "held":
        yield (
            "Tie beams or the lowest floor are taken to hold the columns and walls. The pedestals "
            "below are priced and carry the moment down; their flexibility is not analysed."
        )
    elif layout.grid.buried:
        yield (
            f"Nothing holds all the columns at the ground, so the lowest storey is analysed "
            f"{layout.grid.heights[0]:g} m high, with {layout.grid.buried:g} m buried down to the "
            "top of the thinnest footing. If its height already includes that, set lowest_storey = "
            '"from_pads" in [[foundations]]; if a ground slab holds the columns, "held".'
        )


def of_places(
    *,
    crowded: list[Place],
    deepened: list[Place],
    weakly_tied: list[Place],
    congested: list[Place],
) -> Iterator[str]:
    if crowded:
        yield (
            f"Foundations overlap ({_listed(crowded)}). A raft, combined footings or stronger "
            "piles are needed. Rafts and combined footings are not designed or priced."
        )
    if deepened:
        yield (
            f"Some foundations are thicker than the study's depth ({_listed(deepened)}). They are "
            "dug deeper, so as not to stand above the ground. Confirm the soil at the depth that "
            "the schedule gives."
        )
    if weakly_tied:
        yield (
            f"Tie beams are too weak for their foundations' load ({_listed(weakly_tied)}). Give "
            "them a larger section, which takes more bars."
        )
    if congested:
        yield (
            f"Pedestals need too many bars ({_listed(congested)}). Enlarge the columns, or lessen "
            "the foundations' depth."
        )


def _listed(places: list[Place]) -> str:
    return "; ".join(place.label for place in places)


def of_ties(loose: list[str]) -> Iterator[str]:
    if loose:
        named = ", ".join(loose[:MOST_NAMED]) + "…" * (len(loose) > MOST_NAMED)
        yield (
            f"The code asks for tie beams both ways, and they are missing at {named}. Add a "
            '[[beams]] entry with storeys = "base", a name, b and h. A tie that passes a point '
            'with no column needs fixed supports, and its two ends in where, as in "B1-B3".'
        )


def of_piles(piles: list[Piles], *, ruled: bool) -> Iterator[str]:
    """`ruled` is whether the code's own rule for ties is applied."""
    if piles:
        yield "Piles are not checked for bending, group action or downdrag."
    if piles and not ruled:
        yield "Ties between pile caps, which ACI 318-19 18.13.4 asks for, are not checked."
    if any(pile.lateral is None for pile in piles):
        yield "The soil's sideways hold on the piles is not checked: give piles.lateral."
    if any(pile.layers for pile in piles):
        yield (
            "A pile's capacity is estimated from the layers by static formulas (unconfirmed). "
            "A soil report or a load test must confirm it."
        )
    if any(pile.layers and not is_explored(pile) for pile in piles):
        yield (
            "The layers end within 10 diameters of the piles' tips. The last is taken to go on: "
            "a weaker one below would lower the capacity."
        )


def of_prices(entries: list[Foundation]) -> Iterator[str]:
    if any(entry.piles and not entry.piles.price for entry in entries):
        yield "Boring the piles is not priced: give piles.price."
    if any(not entry.excavation for entry in entries):
        yield "Digging the foundations is not priced: give excavation."
