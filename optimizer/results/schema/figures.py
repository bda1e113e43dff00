"""What the report draws of a design: its grid, storeys, members, mode shapes and model."""

from pydantic import SerializeAsAny

from optimizer.core.records import Finite, Number, Record, Text


class GridRecord(Record):
    """The position of each grid line, by its name, m."""

    x: dict[str, Finite]
    y: dict[str, Finite]


class StoreyRecord(Record):
    """A storey, and the floor on top of it. A panel is named by its first grid point."""

    name: str
    top: Finite
    """The level of its floor, m."""
    height: Finite
    """In m."""
    slab: str
    """The type of slab."""
    group: str
    """Its floor's group."""
    dead: Finite
    """The superimposed dead load, kPa."""
    live: Finite
    """The live load on the frame, kPa."""
    flat: bool
    """Whether the slab is a flat slab."""
    openings: dict[str, list[Finite]]
    """By panel: the sides of its opening along X and Y, m."""
    secondaries: dict[str, list[int]]
    """By panel: its number of secondary beams in each direction."""
    overhangs: dict[str, Finite]
    """By bay: the length, m. It is positive towards the higher grid lines."""


class GroupRecord(Record):
    """The section and the concrete of one group."""

    element: str
    fc: Finite
    """In MPa."""
    sizes: dict[str, Finite]
    """In m."""


class MemberUtilisation(Record):
    """Members that are checked at the same places, and their worst check."""

    group: str
    storey: str
    at: str
    """Their grid points or bays, with spaces between."""
    ratio: Finite
    check: str


class Cracking(Record):
    """Effective stiffnesses, as shares of the gross section's."""

    beams: Finite
    columns: Finite
    walls: Finite
    torsion: Finite


class ModelRecord(Record):
    """The assumptions of the analysis, and the steel."""

    pinned: bool
    """Whether the bases are pinned."""
    cracking: Cracking
    rigid_zones: Finite
    """The share of each joint that is rigid."""
    eccentricity: Finite
    """The accidental eccentricity, as a share of the plan."""
    p_delta: str
    """`off`, `geometric` or `amplify`."""
    across: SerializeAsAny[Finite | str]
    """The share of the earthquake along the other axis that acts at the same time, or `SRSS`."""
    combinations: list[Text]
    fy: Finite
    """Of the longitudinal bars, MPa."""
    fy_hoops: Finite
    """Of the hoops, MPa."""
    cover: Finite
    """In m."""
    bars: list[Finite] = []
    """The diameters that longitudinal bars may have, m."""
    hoops: list[Finite] = []
    """The diameters that hoops may have, m."""


class FiguresRecord(Record):
    """What the report draws."""

    mode_shapes: list[list[list[Number]]]
    """By mode and floor: the movement along X and Y, and the rotation."""
    grid: GridRecord
    storeys: list[StoreyRecord]
    groups: dict[str, GroupRecord]
    members: list[MemberUtilisation]
    model: ModelRecord
