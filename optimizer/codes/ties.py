"""Where a seismic code asks for beams between the foundations. Only E.030's rule is applied."""

from typing import NamedTuple

from optimizer.codes.base.seismic import SeismicCode
from optimizer.codes.peru.seismic import E030, E030Of2018, E030Of2026
from optimizer.core.checks import Clause

WEAK_BEARING = 150.0  # kPa
SOFT_SPEED = 350.0  # m/s: below it lie the S3 and S4 of 2026
TIE_SHARE, PILE_SHARE = 0.10, 0.15

PILE_STEEL = Clause("E.030-2018 art. 47.3: a pile's bars hold 15 % of its load in tension")
_PRESENT = "E.030-2018 art. 47: tie beams both ways on soft or weak soil, and on piles"
_STRONG = "E.030-2018 art. 47.1: tie beams carry 10 % of the foundation's load"


class TieRule(NamedTuple):
    present: Clause
    strong: Clause
    share: float  # of a foundation's vertical load, that its ties carry either way
    pile_share: float  # of a pile's load, that its bars carry in tension


def tie_rule(code: SeismicCode, bearing: float | None) -> TieRule | None:
    """For footings on that allowable pressure, or for piles without one."""
    if not isinstance(code, E030):
        return None
    soft = code.zone >= 3 and (
        (isinstance(code, E030Of2018) and code.soil == "S3")
        or (isinstance(code, E030Of2026) and code.vs30 < SOFT_SPEED)
    )
    if not soft and bearing is not None and bearing >= WEAK_BEARING:
        return None
    # The edition of 2026 is taken to keep the rule.
    present, strong = (Clause(text, isinstance(code, E030Of2018)) for text in (_PRESENT, _STRONG))
    return TieRule(present, strong, TIE_SHARE * soft, PILE_SHARE)
