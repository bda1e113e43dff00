"""The soil under a footing: bearing pressure, uplift, overturning and sliding.

These limits are usual practice, and the same under every code.
"""

import numpy as np

from optimizer.codes.base.lateral import BUILDING
from optimizer.codes.base.seismic import Demand
from optimizer.core.arrays import Array, sum_rows
from optimizer.core.checks import Check, Clause
from optimizer.core.messages import Message
from optimizer.design.foundations.checks import PadCheck
from optimizer.design.foundations.footings import HALF_IN_CONTACT, Footing
from optimizer.design.foundations.groups import GroupDesign
from optimizer.design.foundations.internal_forces import RigidPad
from optimizer.design.foundations.soil_pressure import KERN, peak_factor

SLIDING_SAFETY = 1.5
MOST_FACTORED_ECCENTRICITY = 0.45  # as a share of the side

_PRESSURE = Clause(
    Message("clause.footing_bearing", "the peak pressure is within the study's allowable one")
)
_UPLIFT = Clause(
    Message("clause.footing_uplift", "the footing and its fill outweigh the uplift on it")
)
_OVERTURNING = Clause(
    Message(
        "clause.footing_overturning",
        "all of the base bears under gravity, and half of it in the earthquake",
    ),
    confirmed=False,
)
_SLIDING = Clause(
    Message(
        "clause.footing_sliding", "a safety factor of {factor:g} on sliding", factor=SLIDING_SAFETY
    ),
    confirmed=False,
)


def pressure(footing: Footing) -> PadCheck:
    """The peak pressure under service loads, with the weight of the footing and its fill."""
    inputs, resultant = footing.inputs, footing.service_resultant
    return PadCheck(
        "footing_bearing",
        _PRESSURE,
        demand=resultant.load / footing.area * peak_factor(resultant.eccentricity).prod(axis=0),
        capacity=inputs.allowable_increase(inputs.service) * (inputs.entry.bearing or 0.0),
        unit="kPa",
        loads=inputs.service,
    )


def uplift(footing: Footing) -> PadCheck:
    """The factored tension, against the weight with the dead load's factor."""
    loads = footing.inputs.factored
    return PadCheck(
        "footing_uplift",
        _UPLIFT,
        demand=np.maximum(-loads.axial, 0),
        capacity=loads.dead_factor * footing.weight * footing.area,
        unit="kN",
        loads=loads,
    )


def overturning(footing: Footing) -> list[PadCheck]:
    """The eccentricity of the resultant, under service loads and then under factored ones."""
    service, factored = footing.inputs.service, footing.inputs.factored
    return [
        PadCheck(
            "footing_overturning",
            _OVERTURNING,
            demand=footing.service_resultant.eccentricity.max(axis=0),
            capacity=np.where(service.seismic, HALF_IN_CONTACT, KERN)[:, None, None],
            loads=service,
        ),
        PadCheck(
            "footing_overturning",
            _OVERTURNING,
            demand=footing.resultant(factored).eccentricity.max(axis=0),
            capacity=MOST_FACTORED_ECCENTRICITY,
            loads=factored,
        ),
    ]


def sliding(footing: Footing) -> PadCheck:
    """Of a footing on its own, under service loads."""
    loads = footing.inputs.service
    return PadCheck(
        "footing_sliding",
        _SLIDING,
        demand=SLIDING_SAFETY * np.hypot(*loads.shears),
        capacity=_sliding_resistance(footing),
        unit="kN",
        loads=loads,
    )


def sliding_together(designs: list[GroupDesign], demand: Demand) -> Check:
    """Footings that are all tied slide as one, under the base shear."""
    # The first case is the least load without the earthquake, whose axial forces sum to nothing.
    resistance = sum_rows(
        _sliding_resistance(design.pad)[0] * design.group.counts for design in designs
    )
    shears = [e.base_shear * demand.amplification[:, e.axis, 0] for e in demand.earthquakes]
    factor = max(design.group.earthquake_factor for design in designs)
    return Check(
        "footing_sliding",
        _SLIDING,
        BUILDING,
        demand=SLIDING_SAFETY * factor * np.maximum(*shears)[:, None],
        capacity=resistance[:, None],
        unit="kN",
    )


def _sliding_resistance(footing: RigidPad) -> Array:
    """In each service case: friction on the base, and passive pressure on the narrower side."""
    entry, top = footing.inputs.entry, footing.fill
    passive = entry.passive * entry.soil_weight * (entry.depth**2 - top * top) / 2
    load = footing.inputs.service.axial + footing.weight * footing.area
    return entry.friction * load + passive * footing.sides.min(axis=0)
