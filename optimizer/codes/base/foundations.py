"""What a seismic code provides to the design of foundations."""

from typing import NamedTuple

from optimizer.core.checks import Clause


class TieRule(NamedTuple):
    """A code's demand for tie beams between the foundations."""

    present: Clause  # that there are tie beams
    strong: Clause  # that they carry their force
    share: float  # of a foundation's vertical load, that its ties carry either way
    pile_share: float  # of a pile's load, that its bars carry in tension
    pile_steel: Clause  # that they do
