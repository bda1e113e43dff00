"""ACI 318's members, with the limits that NEC-SE-HM tightens."""

import numpy as np

from optimizer.codes.aci318.concrete import Aci318, Aci318Of2014, Amendments, Edition
from optimizer.codes.base.members import Column, HoopLimits

AMENDMENTS = Amendments(most_column_steel=0.03, least_beam_width=0.25, share_of_balanced=0.5)
CONFINED_SPACING = 0.10  # of the hoops at a column's ends, where ACI allows up to 0.15


class Members(Aci318):
    def column_hoops(self, column: Column, *, hinge: bool) -> HoopLimits:
        limits = super().column_hoops(column, hinge=hinge)
        if not hinge:
            return limits
        return limits._replace(spacing=np.minimum(limits.spacing, CONFINED_SPACING))


class MembersOf2014(Members, Aci318Of2014):
    pass


EDITIONS: dict[Edition, type[Aci318]] = {"aci318-19": Members, "aci318-14": MembersOf2014}
