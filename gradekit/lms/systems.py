"""Which system a gradebook was exported from."""

from gradekit.lms.gradebooks.moodle import items_of, worksheet_of
from gradekit.lms.students.identities import is_points_row
from gradekit.tables.reading import InputTable

CANVAS = "Canvas gradebook"
MOODLE = "Moodle gradebook"
WORKSHEET = "Moodle grading worksheet"
BLACKBOARD = "Blackboard Grade Center"
BRIGHTSPACE = "Brightspace gradebook"


def gradebook_system(table: InputTable) -> str:
    """One of the names above, or nothing for any other table."""
    header = table.header
    if table.has("End-of-Line Indicator") or any(" points grade" in heading.lower() for heading in header):
        return BRIGHTSPACE
    if table.has("ID", "Section") and (table.has("SIS Login ID") or any(map(is_points_row, table.rows[:3]))):
        return CANVAS
    if worksheet_of(table) or table.has("Identifier", "Grade can be changed"):
        return WORKSHEET
    if table.has("Username", "Last Access") or any("[total pts:" in heading.lower() for heading in header):
        return BLACKBOARD
    if items_of(table):
        return MOODLE
    return ""
