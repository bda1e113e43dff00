"""What the output says of NEC-15: rules that are unconfirmed, assumed or left out."""

from optimizer.core.messages import Message

HAZARD_CURVES = Message(
    "warning.nec_hazard_curves",
    "Not checked, though NEC-15 asks for it where I > 1: that the forces reach those of the "
    "site's 475-year hazard curves. Give their spectrum as hazard_spectrum.",
)
NO_COLLAPSE = Message(
    "warning.nec_no_collapse",
    "Not checked, though NEC-15 asks for it where I > 1: no collapse in the 2500-year earthquake, "
    "by an inelastic analysis to NEC-SE-RE.",
)
LIMITED_DAMAGE = Message(
    "warning.nec_limited_damage",
    "Not checked, though NEC-15 asks for it in an essential building: limited damage in the "
    "475-year earthquake, by an inelastic analysis to NEC-SE-RE.",
)
UNCONFIRMED_MEMBERS = Message(
    "ecuador.unconfirmed_members",
    "Unconfirmed against the official text, but as two published studies apply them: the load "
    "combinations, 3 % column steel, half the balanced steel in beams, a beam width of 25 cm, and "
    "hoops at 10 cm in a column's ends.",
)
UNCONFIRMED_REGULARITY = Message(
    "ecuador.unconfirmed_regularity",
    "Unconfirmed: φE = 1 in a dual system, and where no storey drifts 1.3 times as much as the "
    "next. That walls with 95 % of the shear make a wall system is this program's choice.",
)
NOT_CHECKED = Message(
    "ecuador.not_checked",
    "Not checked under NEC-15: a weak storey, short columns, and the vertical earthquake on "
    "anything but a cantilever. Drifts take each direction alone.",
)


def not_srss(directions: str) -> Message:
    return Message(
        "warning.nec_directions",
        "The study joins the two directions as '{directions}', where NEC-15 asks for SRSS.",
        directions=directions,
    )
