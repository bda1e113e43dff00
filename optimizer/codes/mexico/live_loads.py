"""The instantaneous live load of NTC-Criterios, which acts with the earthquake."""

from optimizer.codes.base.live_loads import Occupancy

# The instantaneous live load over the maximum one.
LIVE_FRACTIONS = {
    "housing": 100 / 190,
    "offices": 180 / 250,
    "classrooms": 180 / 250,
    "shops": 0.9,
    "assembly": 250 / 350,
    "garages": 100 / 250,
    "roof": 70 / 100,
}
MOST_LIVE_FRACTION = max(LIVE_FRACTIONS.values())


def instantaneous_fraction(occupancy: Occupancy, given: float | None) -> float:
    """That of the floor's use, unless the study gives one. A roof has at least its own."""
    fraction = given
    if fraction is None:
        otherwise = LIVE_FRACTIONS["roof"] if occupancy.roof else MOST_LIVE_FRACTION
        fraction = LIVE_FRACTIONS.get(occupancy.use or "", otherwise)
    return max(fraction, LIVE_FRACTIONS["roof"]) if occupancy.roof else fraction
