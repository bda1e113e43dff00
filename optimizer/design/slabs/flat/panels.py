"""Designs the column and middle strips of flat panels. Arrays are (candidates, strips)."""

import numpy as np

from optimizer.backends.protocol import BeamForces
from optimizer.core.arrays import Array
from optimizer.design.sizes import Sizes
from optimizer.design.slabs.deflection import MinimumThickness, deflection_rule, or_by_thickness
from optimizer.design.slabs.flat.panel_forces import FlatForces
from optimizer.design.slabs.flat.panel_strips import FlatStrips
from optimizer.design.slabs.loads import SlabLoads, VerticalEarthquake
from optimizer.design.slabs.marks import MarkDesigns, Quantities
from optimizer.design.slabs.reinforcement import FlatSlabDetails, Reinforcement, reinforce
from optimizer.design.slabs.schedule import strip_values
from optimizer.design.slabs.section import SlabSection
from optimizer.design.slabs.strips import Faces, StripForces
from optimizer.design.slabs.takeoff import bottom_bar_volume, strand_volume
from optimizer.study.floors import SOLID_HEAD, Floor

TOP_BAR_LENGTH = 1 / 3  # of the span, from each support


class FlatPanelDesigner:
    def __init__(
        self, panels: FlatStrips, floor: Floor, loads: SlabLoads, earthquake: VerticalEarthquake
    ) -> None:
        self._panels, self._strips, self._partitions = panels, panels.strips, floor.partitions
        self._loads, self._earthquake = loads, earthquake

    def design(
        self, section: SlabSection, sizes: Sizes, beams: BeamForces
    ) -> tuple[MarkDesigns, Reinforcement]:
        clear = self._panels.clear_spans(sizes)
        analysis = FlatForces(self._panels, self._loads, self._earthquake, section, beams, clear)
        reversal = analysis.reversed_moments()
        forces = _with_reversal(section, analysis.on_strips(self._partitions), reversal)
        thickness = self._minimum_thickness(section, clear)
        panel = analysis.deflection(forces, waived=thickness.met)
        details = self._details(section, reversal, clear)
        steel = reinforce(section, self._strips, forces, panel, flat=details)
        deflection, allowed = steel.deflection(panel, forces), forces.allowed_deflection
        top_length = self._top_bar_length(beams)

        rules = steel.rules(section)
        if not steel.tendons:
            rules.append(or_by_thickness(deflection_rule(deflection, allowed), thickness))
        schedule = strip_values(section, steel) | {
            "deflection": deflection,
            "allowed_deflection": allowed,
            "top_length": top_length * self._strips.span,
        }
        return MarkDesigns(rules, self._quantities(section, steel, top_length), schedule), steel

    def _minimum_thickness(self, section: SlabSection, clear: Array) -> MinimumThickness:
        """ACI 318-19 Table 8.3.1.1, through `SlabRules.flat_thickness`. It does not cover openings."""
        panels, across = self._panels, clear[:, self._panels.crossing]
        longer, shorter = np.maximum(clear, across), np.minimum(clear, across)
        required = section.rules.flat_thickness(longer, shorter, panels.exterior)
        return MinimumThickness(
            required=np.where(panels.opening_share == 0, required, np.inf),
            provided=section.tee.solid_depth,
        )

    def _details(self, section: SlabSection, reversal: Array, clear: Array) -> FlatSlabDetails:
        """Tendons lie high at the columns, so bars alone take a moment that the earthquake reverses.
        The bonded top bars of ACI 318-19 8.6.2.3 lie in the bands over the columns."""
        panels = self._panels
        solid_head = np.minimum(SOLID_HEAD / panels.width_share, 1) * panels.is_column_strip
        d = section.thickness - section.slab.cover - 0.02 + 0 * clear
        bottom = section.code.beam_steel(section.as_beam(1.0, d, section.diameters[:1]), reversal)
        return FlatSlabDetails(
            web=np.maximum(section.tee.web, solid_head), bonded=Faces(bottom=bottom, top=0 * d)
        )

    def _top_bar_length(self, beams: BeamForces) -> Array:
        """As a share of the span. They run through where the quarter points have much of the
        supports' negative moment."""
        in_span = self._panels.per_metre(beams.span_negative.max(axis=0))
        at_face = self._panels.per_metre(beams.face_negative.max(axis=0))
        return np.where(in_span > at_face / 4, 0.5, TOP_BAR_LENGTH)

    def _quantities(
        self, section: SlabSection, steel: Reinforcement, top_length: Array
    ) -> Quantities:
        strips, laps = self._strips, 1 + 2 * self._panels.opening_share
        rebar = bottom_bar_volume(section, steel.bottom, strips.span, laps)
        rebar += steel.top.area * 2 * top_length
        rebar += steel.shear.steel_volume + steel.mesh.area * section.ribbed
        return Quantities(rebar=rebar * strips.area, tendons=strand_volume(strips, steel.tendons))


def _with_reversal(section: SlabSection, forces: StripForces, reversal: Array) -> StripForces:
    """Without tendons, the span's bottom bars also take the positive moment at the supports."""
    positive = np.maximum(forces.factored.positive, reversal * (not section.slab.tendons))
    return forces._replace(factored=forces.factored._replace(positive=positive))
