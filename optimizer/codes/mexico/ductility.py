"""What each of NTC-2017's ductility classes grants and asks. Lengths are in m."""

from typing import NamedTuple


class Ductility(NamedTuple):
    q: float
    frame_drift: float  # γmax
    wall_drift: float
    # The rest is of NTC-Concreto's chapters 7, 8 and 9, and unconfirmed.
    hinge_stress: float  # on fy
    strong_column: float
    beam_width: float
    column_side: float
    hoop_bars: float  # the hoops' spacing in a hinge, in bar diameters
    beam_hoop_spacing: float

    @property
    def is_ductile(self) -> bool:
        """Whether members are designed for the capacity of their hinges."""
        return self.q > 2


DUCTILITIES = {
    "low": Ductility(
        q=2,
        frame_drift=0.015,
        wall_drift=0.010,
        hinge_stress=1.0,
        strong_column=0.0,
        beam_width=0.20,
        column_side=0.25,
        hoop_bars=8,
        beam_hoop_spacing=0.30,
    ),
    "medium": Ductility(
        q=3,
        frame_drift=0.020,
        wall_drift=0.015,
        hinge_stress=1.25,
        strong_column=1.2,
        beam_width=0.20,
        column_side=0.25,
        hoop_bars=8,
        beam_hoop_spacing=0.30,
    ),
    "high": Ductility(
        q=4,
        frame_drift=0.030,
        wall_drift=0.020,
        hinge_stress=1.25,
        strong_column=1.5,
        beam_width=0.25,
        column_side=0.30,
        hoop_bars=6,
        beam_hoop_spacing=0.15,
    ),
}


def with_flat_slabs(members: str) -> Ductility:
    """Table 4.2.1 grants the class below the members'. Below the lowest, its row for flat slabs on
    columns alone is taken."""
    granted = DUCTILITIES["medium" if members == "high" else "low"]
    q, drift = (1, 0.005) if members == "low" else (granted.q, granted.wall_drift)
    return DUCTILITIES[members]._replace(q=q, frame_drift=drift, wall_drift=drift)
