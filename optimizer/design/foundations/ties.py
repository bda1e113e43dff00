"""The tie beams that a seismic code asks for between pads."""

import numpy as np

from optimizer.codes.base.materials import KPA, Steel, bar_area
from optimizer.codes.ties import TieRule
from optimizer.core.arrays import Array, Gather, floats, indices
from optimizer.core.checks import Check, Place
from optimizer.design.beams.designer import Beams
from optimizer.design.foundations.pads import Pad
from optimizer.model.frame import Frame
from optimizer.model.grid import point_name

TENSION_FACTOR = 0.9
STRUT_STRESS = 0.8 * 0.65 * 0.85  # of f'c, as in a tied column


class Ties:
    """Of one entry's pads, whose marks are `numbers`."""

    def __init__(
        self, frame: Frame, rule: TieRule, pads: list[Pad], numbers: list[int], places: list[Place]
    ) -> None:
        base, self._rule, self._places = frame.layout.base, rule, places
        beam_marks = {beam.bay: beam.mark for beam in frame.beams if beam.storey < 0}
        self._missing = np.zeros(len(numbers))
        self.loose: list[str] = []
        links = set()
        for pad in pads:
            own = numbers.index(pad.mark)
            missing = sum(not base.is_tied(pad.points, axis) for axis in (0, 1))
            self._missing[own] = max(self._missing[own], missing)
            self.loose += [point_name(pad.points[0])] * bool(missing)
            for axis in (0, 1):
                ties = base.ties(pad.points, axis)
                # Ties side by side share the force. Of two in line, either may get all of it.
                lines = len({bay.start[1 - axis] for bay in ties})
                links |= {(own, beam_marks[bay], lines) for bay in ties}
        self._pad, self._beam, self._lines = indices(sorted(links)).reshape(-1, 3).T
        self._by_pad = Gather(self._pad, len(numbers))

    def checks(self, steel: Steel, beams: Beams, load: Array) -> list[Check]:
        """`load` is the most that each pad carries."""
        rule, beam = self._rule, beams.beam
        wanting = np.broadcast_to(1 + self._missing, load.shape)
        checks = [Check("tie_beams", rule.present, self._places, wanting, 1.0, detailing=True)]
        if rule.share and len(self._pad):
            pull = TENSION_FACTOR * steel.fy * (beams.span_top + beams.bottom) * bar_area(beam.bar)
            each = KPA * np.minimum(pull, STRUT_STRESS * beam.fc * beam.b * beam.h)
            held = self._by_pad.smallest(each[:, self._beam] * floats(self._lines))
            # A pad without ties has failed above.
            force, held = rule.share * load * np.isfinite(held), np.where(held < np.inf, held, 1.0)
            checks.append(Check("tie_beam_strength", rule.strong, self._places, force, held, "kN"))
        return checks
