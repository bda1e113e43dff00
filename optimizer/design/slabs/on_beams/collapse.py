"""The load at which yield lines form in a panel on beams: the check `slab_collapse`."""

import numpy as np

from optimizer.codes.aci318 import slab_formulas
from optimizer.core.arrays import Array, Values
from optimizer.design.slabs.analysis import yield_lines
from optimizer.design.slabs.loads import SlabLoads
from optimizer.design.slabs.on_beams.panel_strips import PanelStrips
from optimizer.design.slabs.strips import Moments, clear_span


class PanelCollapse:
    """For a slab of one weight, on supports of one width. Arrays are by kind."""

    def __init__(
        self, panels: PanelStrips, loads: SlabLoads, weight: float, support_width: float
    ) -> None:
        self._panels, plate = panels, panels.plate
        self._clear = clear_span(panels.strips.span, support_width)
        # An overhang restrains its end by no more than its dead load's moment, less any uplift.
        dead = np.where(plate.has_overhang, plate.overhang_moments.dead(weight), np.inf).min(
            axis=-1
        )
        dead = np.where(np.isfinite(dead), dead, 0) * panels.clear_share(support_width) ** 2
        uplift = panels.largest(plate.earthquake_overhang_moments.magnitude(weight).max(axis=-1))
        smallest = -panels.largest(-dead)
        self._overhang_moment = smallest * loads.dead_factors - np.stack([0 * uplift, uplift])

    def load(self, strengths: Moments) -> Array:
        panels = self._panels
        at_overhang = np.clip(self._overhang_moment, 0, strengths.negative)
        continuous, restrained = panels.strips.continuous_ends, 2 - panels.free_ends
        first, second = (
            np.where(continuous > end, strengths.negative, at_overhang * (restrained > end))
            for end in (0, 1)
        )
        return self._yield_line_load(strengths.positive, (first, second))

    def added_positive_moment(self, moments: Moments, loads: Array) -> Array:
        """Bars for the bending moments alone can fall short, where a plate carries much by torsion.
        The load that they lack goes to the strips as simple spans: collapse loads add up safely."""
        strips = self._panels.strips
        lacking = np.maximum(loads - self.load(moments), 0)
        simple = strips.load_share * strips.span**2 / (1 - self._panels.opening_share)
        simple = simple + np.zeros_like(loads)
        return simple * lacking / self._yield_line_load(simple, (0.0, 0.0))

    def _yield_line_load(self, positive: Array, at_ends: tuple[Values, Values]) -> Array:
        panels, crossing = self._panels, self._panels.crossing
        positive = np.maximum(positive * (1 - panels.opening_share), 1e-9)
        span = yield_lines.reduced_span(self._clear, positive, at_ends)
        two_way = yield_lines.two_way_collapse(
            (span, span[..., crossing]), (positive, positive[..., crossing])
        )
        one_way = yield_lines.one_way_collapse(span, positive)
        return np.where(panels.two_way, slab_formulas.CORNER_LEVERS * two_way, one_way)
