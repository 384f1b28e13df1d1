"""Which system a gradebook was exported from."""

import re

from gradekit.lms.gradebooks.moodle import items_of, worksheet_of
from gradekit.lms.students.identities import is_points_row
from gradekit.tables.reading import InputTable

CANVAS = "Canvas gradebook"
MOODLE = "Moodle gradebook"
WORKSHEET = "Moodle grading worksheet"
BLACKBOARD = "Blackboard gradebook"
BRIGHTSPACE = "Brightspace gradebook"


def gradebook_system(table: InputTable) -> str:
    """Return the name of the LMS whose gradebook this is, or "" for any other table."""
    header = table.header
    if table.has("End-of-Line Indicator") or any(" points grade" in heading.lower() for heading in header):
        return BRIGHTSPACE
    has_points = any(map(is_points_row, table.rows[:3]))
    has_sis = table.column("SIS Login ID", "SIS User ID") is not None
    is_numbered = any(re.search(r" \(\d+\)$", heading) for heading in header)
    # Somebody may have deleted any one of the columns that say who a row is.
    if (table.has("ID", "Section") and (has_points or table.has("SIS Login ID"))) or (
        has_points + has_sis + is_numbered + (table.column("Student", "LastName") is not None) > 2
    ):
        return CANVAS
    if worksheet_of(table) or table.has("Identifier", "Grade can be changed"):
        return WORKSHEET
    if table.has("Username", "Last Access") or any("[total pts:" in heading.lower() for heading in header):
        return BLACKBOARD
    if items_of(table):
        return MOODLE
    return ""
