"""The clause of NSE 3 that each check on the building cites. Members cite ACI 318-14's."""

from optimizer.core.checks import Clause
from optimizer.core.citations import chapter, cite, table
from optimizer.core.messages import Message

DRIFT = Clause(
    Message(
        "guatemala.drift",
        "{citation}, at Cd times the elastic drift",
        citation=cite("NSE 3", table("4.3.3")),
    ),
    confirmed=False,
)
STABILITY = Clause(
    Message("guatemala.stability", "NSE 3, with ASCE 7's limit of 0.5 / Cd"), confirmed=False
)
MODAL_MASS = Clause(cite("NSE 3", chapter("3")), confirmed=False)
IRREGULARITY = Clause(
    Message(
        "guatemala.irregularity",
        "NSE 3, with ASCE 7's limits: so irregular a building needs `redundancy`",
    ),
    confirmed=False,
)
