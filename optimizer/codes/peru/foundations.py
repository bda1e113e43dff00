"""The tie beams that E.030-2018 art. 47 asks for between foundations."""

from optimizer.codes.base.foundations import TieRule
from optimizer.core.checks import Clause
from optimizer.core.citations import article, cite, explained
from optimizer.core.messages import Message

WEAK_BEARING = 150.0  # kPa
TIE_SHARE, PILE_SHARE = 0.10, 0.15

_PRESENT = explained(
    cite("E.030-2018", article("47")),
    Message("peru.tie_beams", "tie beams both ways on soft or weak soil, and on piles"),
)
_STRONG = explained(
    cite("E.030-2018", article("47.1")),
    Message("peru.tie_beam_force", "tie beams carry 10 % of the foundation's load"),
)
_PILE_STEEL = Clause(
    explained(
        cite("E.030-2018", article("47.3")),
        Message("peru.pile_steel", "a pile's bars hold 15 % of its load in tension"),
    )
)


def tie_rule(
    *, zone: int, soft_soil: bool, bearing: float | None, confirmed: bool
) -> TieRule | None:
    """For footings on that allowable pressure, or for piles without one."""
    soft = soft_soil and zone >= 3
    if not soft and bearing is not None and bearing >= WEAK_BEARING:
        return None
    return TieRule(
        present=Clause(_PRESENT, confirmed),
        strong=Clause(_STRONG, confirmed),
        share=TIE_SHARE * soft,
        pile_share=PILE_SHARE,
        pile_steel=_PILE_STEEL,
    )
