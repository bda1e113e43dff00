"""Shrinkage and temperature steel: in the topping of a ribbed slab, or across a one-way span."""

import numpy as np

from optimizer.codes.base.concrete import ConcreteCode
from optimizer.codes.base.materials import bar_area
from optimizer.codes.base.members import Beam
from optimizer.core.arrays import Array, round_down
from optimizer.design.hoops import SPACING_STEP
from optimizer.design.slabs.detailing import CLOSEST_BARS
from optimizer.design.slabs.flexure import bar_options, choose_bars, design_strengths
from optimizer.design.slabs.governing import STATIC
from optimizer.design.slabs.section import SlabBars, SlabSection

TIED_DIAMETERS = 4  # how many of the thinnest bars are tried in a topping


def design_mesh(section: SlabSection, load: Array) -> SlabBars:
    """`load` is factored. A solid slab gets the minimum of `ConcreteCode.slab_steel_ratio`."""
    if section.ribbed:
        return _topping_mesh(section, load * section.rib_gap**2 / 12)
    no_moments = np.zeros((2, *section.thickness.shape))
    options = bar_options(section, no_moments, negative=False, inner_layer=True, short_span=False)
    return choose_bars(section, options)


def _topping_mesh(section: SlabSection, moment: Array) -> SlabBars:
    """The lightest mesh at mid-depth that carries the topping's moment from rib to rib."""
    depth = section.tee.flange
    # Tied bars may be at any spacing, which 0 stands for; a welded mesh has its own.
    tied = [(bar, 0.0) for bar in section.offered_diameters[:TIED_DIAMETERS]]
    welded = () if section.slab.bars else section.catalogue.meshes
    bar, fixed = np.array([*tied, *welded]).T[..., None, None]
    topping = Beam(*np.broadcast_arrays(1.0, depth, depth / 2, section.fc, bar + 0 * moment, 0.0))
    widest = _widest_spacing(section, topping, bar, moment)
    spacing = np.where(fixed > 0, fixed, np.maximum(round_down(widest, SPACING_STEP), CLOSEST_BARS))
    area = bar_area(bar) / spacing
    excess = np.maximum(spacing / widest, section.rules.least_wire / bar)

    best = np.argmin(np.where(excess > 1 + 1e-9, excess, area), axis=0)[None]
    bar, spacing, area, excess = (
        np.take_along_axis(values, best, axis=0)[0]
        for values in (topping.bar, spacing, area, excess)
    )
    topping = Beam(*(values[0] for values in topping))._replace(bar=bar)
    strengths = design_strengths(section, topping, area)
    return SlabBars(
        diameter=bar,
        spacing=spacing,
        d=topping.d,
        moment=moment,
        strength=strengths[STATIC],
        crowding=np.maximum(moment / strengths[STATIC], excess * (excess > 1)),
        strengths=strengths,
    )


def _widest_spacing(section: SlabSection, topping: Beam, bar: Array, moment: Array) -> Array:
    """For the moment, the minimum ratio, and ACI 318-19 24.4.3.3 (`SlabRules.mesh_spacing`)."""
    depth, moments = section.tee.flange, np.stack([moment, 0 * moment])[:, None]

    def required_area(code: ConcreteCode) -> Array:
        return np.maximum(code.beam_steel(topping, moments), code.slab_steel_ratio() * depth)

    on_blocks = section.slab.type == "ribbed" and section.slab.infill > 0
    allowed = section.rules.mesh_spacing(depth, on_blocks=on_blocks)
    return np.minimum(bar_area(bar) / section.by_grade(bar, required_area), allowed)
