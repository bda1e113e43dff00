"""The factors and classes that a seismic code reports for one direction, under its own names."""

from optimizer.results.schema.response import DirectionRecord

Fact = float | str | None

# A code that has design routes gives allowable-stress shears and elastic drifts.
ROUTE = "route"
# Forces by storey, where a code checks each storey's lateral capacity.
CAPACITIES, REQUIRED_CAPACITIES = "capacities", "required_capacities"


def uses_allowable_stresses(direction: DirectionRecord) -> bool:
    return ROUTE in direction.facts


def building_facts(direction: DirectionRecord) -> dict[str, Fact]:
    """Those with one value."""
    return {name: fact for name, fact in direction.facts.items() if not isinstance(fact, list)}


def storey_facts(direction: DirectionRecord) -> dict[str, list[Fact]]:
    """Those with a list of values, lowest storey first."""
    return {name: fact for name, fact in direction.facts.items() if isinstance(fact, list)}


def storey_forces(direction: DirectionRecord, name: str) -> list[float | None]:
    """In kN. The list is empty if the code does not report them."""
    return [force for force in storey_facts(direction).get(name, []) if not isinstance(force, str)]
