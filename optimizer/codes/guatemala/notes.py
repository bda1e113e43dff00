"""What the output says of AGIES NSE: rules that are unconfirmed, assumed or left out."""

from optimizer.core.messages import Message

UNCONFIRMED = Message(
    "guatemala.unconfirmed",
    "Unconfirmed against AGIES's text: Cd, R and the period of buildings with walls, the least "
    "seismic coefficient, the modal method and its scaling to the whole static shear, the "
    "vertical earthquake, the 100/30 rule, and the drift limit of essential buildings.",
)
NOT_CHECKED = Message(
    "guatemala.not_checked",
    "Not checked under AGIES: a weak storey, height limits, the limits on the static method, and "
    "NSE 7.1's amendments to ACI 318.",
)
REDUNDANCY_OF_ONE = Message(
    "guatemala.redundancy_of_one",
    "AGIES's factor ρ for irregularity and lack of redundancy is taken as 1: set redundancy.",
)
GIVEN_SPECTRUM = Message(
    "guatemala.given_spectrum",
    "The study's spectrum is taken at the design level, in place of Scr, S1r and Kd.",
)
