"""ACI 318-14's members, with the load combinations of AGIES NSE 2."""

from optimizer.codes.aci318.concrete import GRAVITY_FACTORS, Aci318Of2014
from optimizer.codes.base.materials import Steel
from optimizer.core.combinations import Combinations, Directions


class AgiesConcrete(Aci318Of2014):
    """With the vertical earthquake, a share of the dead load, in its combinations."""

    def __init__(self, steel: Steel, vertical: float) -> None:
        super().__init__(steel)
        self.vertical = vertical

    def combinations(self, directions: Directions) -> Combinations:
        seismic = [(1.2 + self.vertical, 1.0, 1.0), (0.9 - self.vertical, 0.0, 1.0)]
        return Combinations.of(GRAVITY_FACTORS, seismic, directions)
