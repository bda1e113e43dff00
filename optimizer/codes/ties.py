"""Where a seismic code asks for beams between the foundations."""

from optimizer.codes.base.foundations import TieRule as TieRule
from optimizer.codes.base.seismic import SeismicCode
from optimizer.codes.peru.foundations import PILE_STEEL as PILE_STEEL


def tie_rule(code: SeismicCode, bearing: float | None) -> TieRule | None:
    return code.tie_rule(bearing)
