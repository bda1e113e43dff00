"""E.030's irregularities in height and in plan, from each candidate's own response."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from optimizer.codes.base import lateral
from optimizer.core.arrays import Array, Values
from optimizer.core.checks import TOLERANCE
from optimizer.core.dynamics import Dynamics, Outline, SeismicResponse

EXTREME = 0.6  # every extreme irregularity has this factor or a lower one


class Irregularity(NamedTuple):
    name: str
    severity: Values  # by candidate: above 1 where it is present
    factor: float


def factor_of(irregularities: Iterable[Irregularity], candidates: int) -> Array:
    """Ia or Ip: the least factor of those present, not their product."""
    least = np.ones(candidates)
    for _, severity, factor in irregularities:
        least = np.where(np.greater(severity, 1 + TOLERANCE), np.minimum(least, factor), least)
    return least


def in_height(dynamics: Dynamics, earthquakes: Sequence[SeismicResponse]) -> list[Irregularity]:
    """The roof and a penthouse on it are exempt from the rule on mass, and the top storey from
    that on width. No member can be discontinuous."""
    stiffness = [earthquake.stiffness for earthquake in earthquakes]
    soft, softer = (
        np.maximum(*(lateral.softness(values, *limits) for values in stiffness))
        for limits in ((0.7, 0.8), (0.6, 0.7))
    )
    widths = lateral.system_widths(dynamics.outline)[:, :-1]
    floors = dynamics.weights[:, : dynamics.outline.roof]
    return [
        Irregularity("soft storey", soft, 0.75),
        Irregularity("extreme soft storey", softer, 0.5),
        Irregularity("mass", lateral.largest_step(floors) / 1.5, 0.9),
        Irregularity("setback", lateral.largest_step(widths).max() / 1.3, 0.9),
    ]


def of_outline(outline: Outline, least_net_section: float) -> list[Irregularity]:
    cut = max(outline.openings.max() / 0.5, least_net_section / outline.net_section.min())
    return [
        Irregularity("re-entrant corner", outline.re_entrant.max() / 0.2, 0.9),
        Irregularity("diaphragm", cut, 0.85),
    ]


def torsional(earthquakes: Sequence[SeismicResponse], drift_shares: Array) -> list[Irregularity]:
    """A direction counts only if its largest drift, a share of the limit, is above half."""
    ratios = lateral.by_axis(
        [earthquake.drifts.torsion_ratio.max(axis=1) for earthquake in earthquakes]
    )
    return [
        Irregularity(name, np.minimum(ratios / limit, drift_shares / 0.5).max(axis=1), factor)
        for name, limit, factor in (("torsion", 1.3, 0.75), ("extreme torsion", 1.5, 0.6))
    ]
