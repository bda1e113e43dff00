"""What a result must say of its floors."""

from optimizer.codes.base.seismic import Demand
from optimizer.codes.live_reduction import note_for
from optimizer.codes.slab_rules import slab_rules
from optimizer.design.context import DesignContext
from optimizer.design.elements import Schedules


def floor_notes(setting: DesignContext, schedules: Schedules, demand: Demand) -> list[str]:
    frame = setting.structure.frame
    used = [
        setting.study.floors[n]
        for n in sorted({floor_plan.floor for floor_plan in frame.floor_plans})
    ]
    notes = []
    if "slabs" in schedules:
        notes.append(
            "Slabs are designed on rigid beams: a panel's deflection and its beams' are each "
            "checked, but not their sum. Point loads on slabs are not checked."
        )
    if (rules := slab_rules(setting.code)).note:
        notes.append(rules.note)
    lines = [line for lines in schedules.values() for line in lines if "deflection" in line]
    if over := [line for line in lines if line["deflection"] > line["allowed_deflection"]]:
        worst = max(over, key=lambda line: line["deflection"] / line["allowed_deflection"])
        notes.append(
            f"The calculated deflection of {worst['group']} reaches "
            f"{worst['deflection'] * 1000:.0f} mm, over its limit of "
            f"{worst['allowed_deflection'] * 1000:.0f} mm. Where it passes, that is by the code's "
            "least thickness alone, and partitions on it may still crack."
        )
    if any(floor.partitions == "flexible" for floor in used) and not rules.deflects_by_weight:
        notes.append("The study takes partitions as flexible, so slabs may deflect by span / 240.")
    if any(any(panel.opening) for floor_plan in frame.floor_plans for panel in floor_plan.panels):
        notes.append("Openings are taken to be in the middle of a span, and their load is kept.")
    if "secondary_beams" in schedules:
        notes.append(
            "The hanger bars of secondary beams, and the twist that they give a girder, are not designed."
        )
    if any(floor.reduce_live for floor in used):
        notes.append(note_for(setting.seismic.id))
    if any(floor.slab.tendons for floor in used):
        notes.append(
            "Tendons: anchorage zones, the precompression that walls and columns draw off, "
            "and secondary moments in columns are not checked. Losses are estimates (unconfirmed)."
        )
    if "flat_slabs" in schedules:
        notes.append(
            "Flat slabs act in the frame by an effective width (unconfirmed). They reach the outer "
            "faces of edge columns, have no opening near a column, and "
            "need two bottom bars or strands through each column each way. Their columns' shear "
            "is the lesser of their own hinges' and three times the earthquake's."
        )
    if "flat_slabs" in schedules and any(floor.slab.resists_earthquake for floor in used):
        factor = (
            f" (here {demand.facts['reduction'][0].max():g})" if "reduction" in demand.facts else ""
        )
        notes.append(
            "The study states that flat slabs and their columns resist the earthquake. They are no "
            f"special moment frame: the code's reduction{factor} and its drift limit must be those "
            "of such a system, and the code must permit one here. That is not checked."
        )
    return notes
