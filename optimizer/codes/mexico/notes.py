"""What the output says of NTC-2017: rules that are unconfirmed, assumed or left out."""

from optimizer.core.messages import Message

UNCONFIRMED = Message(
    "mexico.unconfirmed",
    "NTC-2017 has a successor of 2023. Unconfirmed: the shares of shear that make a dual system, "
    "25 % more on a line with over 35 % of a storey's shear, and the cracked stiffnesses.",
)
NOT_CHECKED = Message(
    "mexico.not_checked",
    "Not checked under NTC-2017: storey strengths, and so a weak ground storey (set regularity), "
    "asymmetric yielding, and the gap to neighbours. `dead` must hold the 40 kgf/m² for a slab "
    "cast in place and its screed.",
)
UNCONFIRMED_MEMBERS = Message(
    "mexico.unconfirmed_members",
    "NTC-Concreto's strengths are those of a published design of low ductility. Unconfirmed "
    "against the official text: the rules for joints, anchorage and proportions.",
)
UNCONFIRMED_DUCTILE_MEMBERS = Message(
    "mexico.unconfirmed_ductile_members",
    "NTC-Concreto's strengths are those of a published design of low ductility. Unconfirmed "
    "against the official text: the rules for joints, anchorage and proportions, and all the "
    "detailing for medium and high ductility.",
)
SLABS = Message(
    "mexico.slabs",
    "Slabs' deflection, bar spacing, ribs and tendons follow ACI 318-19. A topping's mesh is at "
    "most 3.5 thicknesses apart, by the NTC (unconfirmed).",
)


def live_load_with_earthquake(share: float) -> Message:
    return Message(
        "mexico.live_load_with_earthquake",
        "With the earthquake, members carry {share:.0%} of every floor's live load.",
        share=share,
    )
