"""What to change in a study when no one size suits all the members of a group."""

from optimizer.report.locale import Locale, Record

MOST_NAMED = 12


def conflict(found: Record, say: Locale) -> str:
    def side(key: str) -> str:
        each = found[key]
        return say(
            "with {variable} = {size}, {check} fails ({where})",
            variable=found["variable"],
            size=say.with_unit("section", each["value"]),
            check=say.lower(each["name"]),
            where=say.language.place(each["where"], each["group"]),
        )

    said = say(
        "No one size suits every member of {group}: {first}, and {second}.",
        group=found["group"],
        first=side("apart"),
        second=side("rest"),
    )
    if not (bays := found["short_bays"]):
        return f"{said} {say('Give the members that fail the first way their own group.')}"
    named = ", ".join(bays[:MOST_NAMED] + ["…"] * (len(bays) > MOST_NAMED))
    return f"{said} {say('Give the short bays their own beam group: {bays}.', bays=named)}"
