"""The words for places, and for classes of building, that several members and codes share."""

from optimizer.core.messages import Message

BUILDING = Message("place.building", "building")
BASE = Message("place.base", "base")

# Where a column, or a line of beams, stands in plan.
POSITIONS = {
    "corner": Message("place.corner", "corner"),
    "edge": Message("place.edge", "edge"),
    "interior": Message("place.interior", "interior"),
    "gravity": Message("place.gravity", "gravity"),
    "secondary": Message("place.secondary", "secondary"),
    "slab strip": Message("place.slab_strip", "slab strip"),
}


def storey(name: str) -> Message:
    return Message("place.storey", "storey {name}", name=name)


def along(what: str, axis: str) -> Message:
    return Message("place.along", "{what} along {axis}", what=what, axis=axis)


def span(position: str, axis: str, length: float) -> Message:
    """A beam's span, on a line at one of the `POSITIONS`."""
    if position == "edge":
        return Message(
            "place.edge_span", "edge {axis} span of {length:g} m", axis=axis, length=length
        )
    if position == "secondary":
        return Message(
            "place.secondary_span",
            "secondary {axis} span of {length:g} m",
            axis=axis,
            length=length,
        )
    return Message(
        "place.span",
        "{position} {axis} span of {length:g} m",
        position=POSITIONS[position],
        axis=axis,
        length=length,
    )


def joint(position: str) -> Message:
    """The joint at the top of a corner, an edge or an interior column."""
    return {
        "corner": Message("place.corner_joint", "corner joint"),
        "edge": Message("place.edge_joint", "edge joint"),
        "interior": Message("place.interior_joint", "interior joint"),
    }[position]


# How a code classes a building, by the word that is stored.
CLASSIFICATIONS = {
    "frame": Message("system.frame", "frame"),
    "dual": Message("system.dual", "dual"),
    "walls": Message("system.walls", "walls"),
    "regular": Message("regularity.regular", "regular"),
    "irregular": Message("regularity.irregular", "irregular"),
    "very irregular": Message("regularity.very_irregular", "very irregular"),
}
