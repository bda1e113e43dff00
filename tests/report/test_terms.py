"""Every key that the report shows has a name, which a catalogue can translate."""

from typing import get_args

from optimizer.design.schedules import Schedule
from optimizer.report import terms
from optimizer.report.locale import Locale
from optimizer.report.sections.design.schedule_cells import cells


def test_every_element_and_every_column_of_its_schedule_has_a_name(designs):
    say = Locale(designs["plain"]._record, "en")
    for element, field in Schedule.model_fields.items():
        (line_type,) = get_args(field.annotation)
        fields = line_type.model_fields
        line = line_type(**{name: "1" if f.annotation is str else 1 for name, f in fields.items()})
        assert {element, *cells(line, say)} - terms.NAMES.keys() == set()
