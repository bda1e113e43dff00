"""From the frame's effective beams to the moments, shears and deflections of a flat slab's strips.

A cracked joint restrains less than the frame's does, so no strip is designed for less than the
direct design method gives it: ACI 318-14 8.10.4 and 8.10.5. Arrays are (candidates, strips).
"""

import numpy as np

from optimizer.backends.protocol import BeamForces
from optimizer.core.arrays import Array, Mask
from optimizer.design.slabs.deflection import PanelDeflection
from optimizer.design.slabs.flat.panel_strips import FlatStrips
from optimizer.design.slabs.governing import SEISMIC, STATIC
from optimizer.design.slabs.loads import SlabLoads, VerticalEarthquake
from optimizer.design.slabs.section import SlabSection
from optimizer.design.slabs.strips import ElasticDeflections, Moments, StripForces
from optimizer.study.floors import SOLID_HEAD

# Shares of the static moment Mo, by the number of continuous ends.
POSITIVE, NEGATIVE = np.array([0.7, 0.52, 0.35]), np.array([0.3, 0.7, 0.65])
BOTH_END_MOMENTS = np.array([0.6, 0.96, 1.3])
# The column strip's share of the positive moment, and of the negative one at each kind of support.
COLUMN_POSITIVE, COLUMN_INTERIOR, COLUMN_EXTERIOR = 0.6, 0.75, 1.0


class FlatForces:
    """For one batch of candidates."""

    def __init__(
        self,
        panels: FlatStrips,
        loads: SlabLoads,
        earthquake: VerticalEarthquake,
        section: SlabSection,
        beams: BeamForces,
        clear: Array,
    ) -> None:
        self._panels, self._section, self._beams, self._clear = panels, section, beams, clear
        self._unit_static_moment = clear**2 / 8
        self._dead = dead = section.weight + panels.superimposed
        self._load = loads.factored(dead, panels.live)
        # With the earthquake, the gravity load and the vertical force are these shares of that load.
        self._seismic_gravity = loads.factored(dead, panels.live, seismic=True) / self._load
        self._vertical = earthquake.on(dead, panels.live) / self._load
        self._concentration = self._lateral_distribution()
        self._strip_deflections = self._elastic_deflections()
        self._without_opening = 1 - np.maximum(
            panels.opening_share, panels.opening_share[panels.crossing]
        )

    def on_strips(self, partitions: str) -> StripForces:
        ends, crossing, section = self._panels.continuous_ends, self._panels.crossing, self._section
        static = self._unit_static_moment
        unit = Moments(POSITIVE[ends] * static, NEGATIVE[ends] * static)
        longer = np.maximum(self._clear, self._clear[:, crossing])
        return StripForces(
            factored=self._factored_moments(),
            service=self._service_moments(),
            self_weight=Moments(section.weight * unit.positive, section.weight * unit.negative),
            unit=unit,
            shears=self._shears(),
            # The middle of a panel deflects with a column strip, and with the middle strip across it.
            deflections=ElasticDeflections(
                *((d + d[..., crossing]) / self._without_opening for d in self._strip_deflections)
            ),
            allowed_deflection=section.rules.allowed_deflection(longer, partitions),
            load=self._load,
        )

    def deflection(self, forces: StripForces, waived: Mask) -> PanelDeflection:
        """With the long-term part: ACI 318-19 24.2.4.1, through `SlabRules.deflection`."""
        own, panels = self._strip_deflections, self._panels
        limited = self._section.rules.deflection(own.dead, own.live * panels.deflection_live_share)
        uncracked = limited / (self._without_opening * forces.allowed_deflection)
        return PanelDeflection(uncracked, panels.crossing, waived)

    def reversed_moments(self) -> Array:
        """By kind: the positive moment at a support's face, all in the column strip."""
        panels = self._panels
        at_face = panels.per_metre(self._beams.face_positive)
        return at_face * panels.is_column_strip / panels.width_share

    def _lateral_distribution(self) -> Moments:
        """Each strip's moments in a metre, over the panel's mean: ACI 318-14 8.10.5."""
        panels = self._panels
        if self._section.slab.tendons:  # they make the whole width work together
            return Moments(*np.ones((2, len(panels.marks))))
        in_column_strip = np.where(panels.continuous_ends == 2, COLUMN_INTERIOR, COLUMN_EXTERIOR)
        # A middle strip takes its quarter at the interior support of an end span too.
        negative = np.maximum(
            panels.concentration(in_column_strip), panels.concentration(COLUMN_INTERIOR)
        )
        return Moments(panels.concentration(COLUMN_POSITIVE), negative)

    def _with_vertical_earthquake(self, static: Array, seismic: Array) -> Array:
        """By kind, from the gravity effect and the frame's in the seismic combinations."""
        seismic = np.maximum(seismic, self._seismic_gravity * static) + self._vertical * static
        return np.stack([static, seismic])

    def _factored_moments(self) -> Moments:
        panels, ends, factors = self._panels, self._panels.continuous_ends, self._concentration

        def at_least(frame: Array, share: Array) -> Array:
            static = np.maximum(frame[STATIC], share * self._load * self._unit_static_moment)
            return self._with_vertical_earthquake(static, frame[SEISMIC])

        at_face = panels.per_metre(self._beams.face_negative)
        positive = at_least(panels.per_metre(self._beams.span_positive), POSITIVE[ends])
        negative = at_least(at_face, NEGATIVE[ends]) * factors.negative
        # The column strip takes all of the moment from sway.
        sway = panels.per_metre(self._beams.earthquake_shear) * self._clear / 2
        sway = np.minimum(sway, at_face[SEISMIC])
        negative[SEISMIC] += sway * (panels.is_column_strip / panels.width_share - factors.negative)
        return Moments(positive * factors.positive / (1 - panels.opening_share), negative)

    def _service_moments(self) -> Moments:
        panels, ends, beams = self._panels, self._panels.continuous_ends, self._beams
        load, factors = self._dead + panels.live, self._concentration

        def at_least(of_beams: Array, share: Array) -> Array:
            return np.maximum(panels.per_metre(of_beams), share * load * self._unit_static_moment)

        return Moments(
            at_least(beams.service_positive, POSITIVE[ends]) * factors.positive,
            at_least(beams.service_negative, NEGATIVE[ends]) * factors.negative,
        )

    def _shears(self) -> Array:
        """One-way, by kind."""
        panels, frame = self._panels, self._panels.per_metre(self._beams.shear)
        static = np.maximum(frame[STATIC], self._load * self._clear / 2)
        shears = self._with_vertical_earthquake(static, frame[SEISMIC])
        if not self._section.ribbed:
            return shears
        # All the load outside a solid head enters it through the ribs around it.
        perimeter = 2 * SOLID_HEAD * (panels.strips.span + panels.panel_width)
        at_head = 2 * panels.panel_width * (1 - SOLID_HEAD**2) / perimeter
        return shears * np.where(panels.is_column_strip, at_head, 1)

    def _elastic_deflections(self) -> ElasticDeflections:
        """Of each strip alone: 5 M L² / (48 E I), where M is the midspan moment less a tenth of
        the end moments."""
        panels, ends = self._panels, self._panels.continuous_ends
        unit = (POSITIVE - 0.1 * BOTH_END_MOMENTS)[ends] * self._unit_static_moment
        dead, live = panels.per_metre(self._beams.curvature)
        moments = np.maximum(dead, self._dead * unit), np.maximum(live, panels.live * unit), unit
        at_ends = np.where(ends == 2, COLUMN_INTERIOR, (COLUMN_INTERIOR + COLUMN_EXTERIOR) / 2)
        factor = panels.concentration((COLUMN_POSITIVE + at_ends) / 2)
        return ElasticDeflections(
            *(m * factor * 5 / 48 * self._clear**2 / self._section.rigidity for m in moments)
        )
