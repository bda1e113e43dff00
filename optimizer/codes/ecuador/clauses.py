"""The clause of NEC-SE-DS that each check on the building cites. Members cite ACI 318's."""

from optimizer.core.checks import Clause
from optimizer.core.citations import cite, explained, table
from optimizer.core.messages import Message

DRIFT = Clause(cite("NEC-SE-DS", "4.2.2", "6.3.9"))
STABILITY = Clause(cite("NEC-SE-DS", "6.3.8"))
MODAL_MASS = Clause(cite("NEC-SE-DS", "6.2.2"))
ANALYSIS_METHOD = Clause(
    explained(
        cite("NEC-SE-DS", "4.5.1"),
        Message("ecuador.needs_modal_method", "an irregular building needs the modal method"),
    )
)
DUAL_SYSTEM = Clause(
    Message("clause.dual_system", "{citation}, dual system", citation=cite("NEC-SE-DS", "1.2"))
)
FRAME_ACTION = Clause(
    explained(
        cite("NEC-SE-DS", table("15")),
        Message(
            "ecuador.single_column_line",
            "a single line of columns is no frame across it. Give its `reduction`",
        ),
    ),
    confirmed=False,
)
