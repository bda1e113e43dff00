"""Where each check comes from. The Order is the Building Standard Law's Enforcement Order."""

from optimizer.core.checks import Clause
from optimizer.core.citations import article, cite, explained, sources
from optimizer.core.messages import Message, listed


def aij(*articles: str) -> Message:
    return cite("AIJ", article(*articles))


def order(number: str) -> Message:
    return Message("japan.order", "Order art. {number}", number=number)


def notice(*numbers: str) -> Message:
    if len(numbers) == 1:
        return Message("japan.notice", "Notice {number}", number=numbers[0])
    return Message("japan.notices", "Notices {numbers}", numbers=listed(numbers))


def _unconfirmed(text: Message) -> Clause:
    return Clause(text, confirmed=False)


# The building as a whole

HEIGHT = Clause(
    Message(
        "japan.clause.height",
        "Law art. 20: above 60 m the law asks for a time-history analysis and the minister's "
        "approval, and that analysis is not made here",
    )
)
DRIFT = Clause(
    Message(
        "japan.clause.drift",
        "Order art. 82-2; also applied on route 1, where the Law does not ask for it",
    )
)
_ROUTE_HEIGHTS = Message("japan.clause.route_height", "20 m on route 1, 31 m on route 2")
_ASPECT = Message("japan.clause.aspect_ratio", "height over width")

ROUTE_CLAUSES = {
    "route_height": Clause(explained(notice("593", "1791"), _ROUTE_HEIGHTS)),
    "wall_quantity": Clause(notice("593", "1791")),
    "stiffness_ratio": Clause(order("82-6")),
    "eccentricity_ratio": Clause(order("82-6")),
    "aspect_ratio": Clause(explained(notice("1791"), _ASPECT)),
}

# Members

_GRADES = Message("japan.clause.concrete_strength", "Fc from 18 to 60")
_BARS = Message("japan.clause.steel_grade", "bars up to SD490")
_MOST_STEEL = Message("japan.clause.beam_steel", "the most steel for which Mu = 0.9 at σy d holds")
_LAYERS = Message("japan.clause.beam_bar_fit", "two layers, with gaps of 1.5 diameters")
_BOND = Message("japan.clause.bond_splitting", "bond splitting")
_SLENDER = Message("japan.clause.column_slenderness", "slender columns")
_DUCTILE_JOINTS = Message("japan.clause.joint_shear", "on route 3, AIJ's guidelines for ductility")
_WEAKER = Message("japan.clause.floor_concrete", "a joint has the weaker of its two concretes")
_WALL_STRESSES = Message("japan.clause.wall_stresses", "AIJ art. 19, with the stresses of art. 14")
_TWO_MESHES = Message("japan.clause.wall_thickness", "AIJ art. 19, with room for two meshes")
_TENSION = Message(
    "japan.clause.column_tension", "route 3: a column's bars hold its tension at collapse"
)
_FRAME_SHEAR = sources(aij("15"), notice("593", "1791", "594"))


def _within_rank_fc(stress: str) -> Message:
    rule = Message(
        "japan.clause.within_rank_fc", "{stress} / Fc at collapse, within rank FC", stress=stress
    )
    return explained(notice("1792"), rule)


CLAUSES = {
    "concrete_strength": _unconfirmed(explained(aij("3"), _GRADES)),
    "steel_grade": Clause(explained(aij("6"), _BARS)),
    "beam_flexure": Clause(aij("13")),
    "beam_steel": _unconfirmed(_MOST_STEEL),
    "beam_bar_fit": _unconfirmed(explained(aij("13"), _LAYERS)),
    "beam_bond": _unconfirmed(explained(aij("16"), _BOND)),
    "column_bond": _unconfirmed(explained(aij("16"), _BOND)),
    "beam_shear": Clause(_FRAME_SHEAR),
    "beam_hoops": Clause(aij("15")),
    "beam_deflection": Clause(notice("1459")),
    "column_axial": Clause(aij("14")),
    "column_flexure": Clause(aij("14")),
    "column_slenderness": _unconfirmed(explained(aij("14"), _SLENDER)),
    "column_steel": Clause(order("77")),
    "column_shear": Clause(_FRAME_SHEAR),
    "column_confinement": Clause(order("77")),
    "column_size": Clause(order("77")),
    "joint_shear": _unconfirmed(sources(aij("15"), _DUCTILE_JOINTS)),
    "bar_anchorage": _unconfirmed(aij("17")),
    "floor_concrete": _unconfirmed(_WEAKER),
    "wall_axial": _unconfirmed(_WALL_STRESSES),
    "wall_flexure": _unconfirmed(_WALL_STRESSES),
    "wall_shear": Clause(sources(aij("19"), notice("593", "1791"))),
    "wall_steel": _unconfirmed(sources(order("78-2"), aij("19"))),
    "wall_thickness": _unconfirmed(_TWO_MESHES),
    "slab_flexure": _unconfirmed(aij("13", "18")),
    "slab_shear": _unconfirmed(aij("15", "18")),
    "slab_deflection": Clause(notice("1459")),
    "punching": _unconfirmed(aij("20")),
    "storey_capacity": Clause(sources(order("82-3"), notice("1792"))),
    "column_crushing": Clause(_within_rank_fc("σ0")),
    "column_shear_stress": Clause(_within_rank_fc("τu")),
    "column_tension": Clause(_TENSION),
}

# The Law of 1981, with the AIJ standard of 1979

_AIJ_1979 = Message("japan.clause.aij_1979", "AIJ 1979, as a comparison of 1983 gives it")
_LAW_1981 = Message("japan.clause.law_1981", "the Law of 1981, as a comparison of 1983 gives it")
_GIVEN_FOR_1979 = ("beam_flexure", "beam_shear", "beam_hoops", "column_shear", "wall_shear")


def _as_today(clause: Clause) -> Clause:
    return _unconfirmed(Message("japan.clause.as_today", "as today: {clause}", clause=clause.text))


CLAUSES_OF_1979 = (
    {name: _as_today(clause) for name, clause in CLAUSES.items()}
    | dict.fromkeys(_GIVEN_FOR_1979, Clause(_AIJ_1979))
    | {"storey_capacity": Clause(_LAW_1981)}
)
