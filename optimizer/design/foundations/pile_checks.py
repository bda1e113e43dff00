"""The checks of the piles under a cap: first against the soil, then of their own section."""

import numpy as np

from optimizer.codes.base.materials import KPA, bar_area
from optimizer.codes.base.members import Beam
from optimizer.core.arrays import Array
from optimizer.core.checks import Clause
from optimizer.core.citations import cite
from optimizer.core.messages import Message
from optimizer.design.foundations.checks import PadCheck
from optimizer.design.foundations.pile_caps import PileCap, PileLoads
from optimizer.design.foundations.piles import PITCH
from optimizer.design.foundations.reactions import LoadCases

PHI_SHEAR, PHI_TENSION = 0.75, 0.9

_BEARING = Clause(
    Message("clause.pile_bearing", "the most loaded pile is within its allowable load")
)
_UPLIFT = Clause(
    Message("clause.pile_uplift", "the least loaded pile is within its allowable uplift")
)
_LATERAL = Clause(Message("clause.pile_lateral", "each pile is within its allowable lateral load"))
_TENSION = Clause(Message("clause.pile_tension", "the pile's bars carry the factored tension"))
_COMPRESSION = Clause(
    Message(
        "clause.pile_section",
        "{citation}, uncased: 0.3 f'c Ag + 0.4 fy As",
        citation=cite("ACI 318-19", "13.4.2.1"),
    ),
    confirmed=False,
)
_SHEAR = Clause(
    Message(
        "clause.pile_shear",
        "{citation}, on a depth of 0.8 diameters",
        citation=cite("ACI 318-19", "22.5"),
    ),
    confirmed=False,
)


def bearing(cap: PileCap) -> PadCheck:
    """A corner pile's service load, against its allowable load."""
    service = cap.inputs.service
    return PadCheck(
        "pile_bearing",
        _BEARING,
        demand=cap.service_pile_loads.compression,
        capacity=cap.inputs.allowable_increase(service) * cap.pile.allowable.compression,
        unit="kN",
        loads=service,
    )


def uplift(cap: PileCap) -> list[PadCheck]:
    """Under service loads, and again under factored ones: service loads leave no margin on the
    dead load, which is most of what holds a cap down. The pile's own weight helps."""
    inputs, weight = cap.inputs, cap.pile.buoyant_weight(cap.inputs.unit_weight)

    def check(loads: LoadCases, on_pile: PileLoads, resisting_weight: Array) -> PadCheck:
        allowable = inputs.allowable_increase(loads) * cap.pile.allowable.tension
        return PadCheck(
            "pile_uplift",
            _UPLIFT,
            demand=on_pile.tension,
            capacity=allowable + resisting_weight,
            unit="kN",
            loads=loads,
        )

    factored_weight = np.minimum(inputs.factored.dead_factor, 1) * weight
    return [
        check(inputs.service, cap.service_pile_loads, weight),
        check(inputs.factored, cap.factored_pile_loads, factored_weight),
    ]


def compression(cap: PileCap) -> PadCheck:
    """The allowable strength of the section: ACI 318-19 13.4.2.1."""
    inputs, pile = cap.inputs, cap.pile
    return PadCheck(
        "pile_section",
        _COMPRESSION,
        demand=cap.service_pile_loads.compression,
        capacity=KPA * (0.3 * inputs.fc * pile.area + 0.4 * inputs.code.steel.fy * pile.cage.area),
        unit="kN",
        loads=inputs.service,
    )


def tension(cap: PileCap) -> PadCheck:
    """The bars alone carry it."""
    return PadCheck(
        "pile_tension",
        _TENSION,
        demand=cap.factored_pile_loads.tension,
        capacity=_tensile_strength(cap),
        unit="kN",
        loads=cap.inputs.factored,
    )


def shear(cap: PileCap) -> PadCheck:
    """ACI 318-19 22.5 (`ConcreteCode.one_way_shear`), with the spiral. The piles share it equally."""
    inputs, pile, loads = cap.inputs, cap.pile, cap.inputs.factored
    steel, side = inputs.code.steel, np.full_like(cap.h, pile.entry.diameter)
    bar = np.full_like(cap.h, pile.cage.bar)
    shaft = Beam(b=side, h=side, d=0.8 * side, fc=inputs.fc, bar=bar, system=inputs.system)
    ratio = np.full_like(cap.h, pile.cage.area / pile.area / 2)
    concrete = inputs.by_case(lambda kind: inputs.code.one_way_shear(shaft, ratio, kind), loads)
    spiral = 2 * bar_area(steel.hoops[0]) / PITCH * min(steel.fy_hoops, 420) * shaft.d
    return PadCheck(
        "pile_shear",
        _SHEAR,
        demand=np.hypot(*loads.shears) / cap.piles,
        capacity=KPA * PHI_SHEAR * spiral + concrete,
        unit="kN",
        loads=loads,
    )


def lateral(cap: PileCap) -> list[PadCheck]:
    """Where the study gives an allowable lateral load."""
    allowable, service = cap.pile.entry.lateral, cap.inputs.service
    if allowable is None:
        return []
    check = PadCheck(
        "pile_lateral",
        _LATERAL,
        demand=np.hypot(*service.shears) / cap.piles,
        capacity=cap.inputs.allowable_increase(service) * allowable,
        unit="kN",
        loads=service,
    )
    return [check]


def minimum_steel(cap: PileCap) -> list[PadCheck]:
    """Where the seismic code asks for it: `TieRule.pile_share`."""
    rule = cap.pile.tie_rule
    if not rule or not rule.pile_share:
        return []
    check = PadCheck(
        "pile_steel",
        rule.pile_steel,
        demand=rule.pile_share * cap.factored_pile_loads.compression,
        capacity=_tensile_strength(cap),
        unit="kN",
        loads=cap.inputs.factored,
    )
    return [check]


def _tensile_strength(cap: PileCap) -> float:
    return KPA * PHI_TENSION * cap.inputs.code.steel.fy * cap.pile.cage.area
