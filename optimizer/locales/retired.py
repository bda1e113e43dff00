"""Text that stored results may hold, and that is no longer written. Never change an entry."""

# The earlier English of messages that keep their id, their meaning and their fields.
REWORDED = [
    ("clause.footing_uplift", "the footing and its fill outweigh the pull on it"),
    ("clause.pile_uplift", "the least loaded pile is within its allowable pull"),
    ("clause.pile_lateral", "each pile is within its allowable sideways load"),
    ("clause.pile_tension", "the pile's bars carry the factored pull"),
    (
        "clause.verified_capacity",
        "a pushover each way, with P-delta and the code's ultimate moments, reaches the required "
        "capacity before a hinge is spent or a storey drifts 1/{inverse_drift:g}",
    ),
    (
        "foundations.core_reactions",
        "Under walls that meet, the earthquake is taken to lift one half of the supports as it "
        "presses the other.",
    ),
    (
        "foundations.pile_lateral_unchecked",
        "The soil's sideways hold on the piles is not checked: give piles.lateral.",
    ),
]


def retired(id: str, english: str) -> tuple[str, str]:
    """Marks a message for Babel to find, which keeps it in the catalogues."""
    return id, english


# Messages that no code makes any more.
RETIRED = [
]
