"""What to change in a study when no one size suits all the members of a group."""

from optimizer.report.locale import Locale
from optimizer.results.schema.answers import ConflictRecord

MOST_NAMED = 12


def conflict_advice(conflict: ConflictRecord, say: Locale) -> str:
    first, second = conflict.apart, conflict.rest
    problem = say(
        "No one size suits every member of {group}: with {variable} = {first_size}, {first_check} "
        "fails ({first_place}), and with {variable} = {second_size}, {second_check} fails "
        "({second_place}).",
        group=conflict.group,
        variable=conflict.variable,
        first_size=say.with_unit("section", first.value),
        first_check=say.lower(first.name),
        first_place=say.place(first.where, first.group),
        second_size=say.with_unit("section", second.value),
        second_check=say.lower(second.name),
        second_place=say.place(second.where, second.group),
    )
    if bays := conflict.short_bays:
        named = ", ".join(bays[:MOST_NAMED] + ["…"] * (len(bays) > MOST_NAMED))
        remedy = say("Give the short bays their own beam group: {bays}.", bays=named)
    else:
        remedy = say("Give the members that fail the first way their own group.")
    return f"{problem} {remedy}"
