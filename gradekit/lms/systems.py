"""Which system a gradebook was exported from."""

from gradekit.lms.people import is_points_row
from gradekit.lms.tables import Table

CANVAS = "Canvas gradebook"
MOODLE = "Moodle gradebook"
WORKSHEET = "Moodle grading worksheet"
BLACKBOARD = "Blackboard Grade Center"
BRIGHTSPACE = "Brightspace gradebook"

WORKSHEET_MAXIMUM = ("Maximum grade", "Bestwertung", "Note maximale", "Calificación máxima", "Nota máxima")
MOODLE_DOWNLOADED = (
    "Last downloaded from this course",
    "Zuletzt aus diesem Kurs geladen",
    "Dernier téléchargement depuis ce cours",
    "Última descarga de este curso",
)


def gradebook_system(table: Table) -> str:
    """One of the names above, or nothing for any other table."""
    header = table.header
    if table.has("End-of-Line Indicator") or any(" points grade" in heading.lower() for heading in header):
        return BRIGHTSPACE
    if table.has("ID", "Section") and (table.has("SIS Login ID") or any(map(is_points_row, table.rows[:3]))):
        return CANVAS
    if table.column(*WORKSHEET_MAXIMUM) is not None:
        return WORKSHEET
    if table.has("Username", "Last Access") or any("[total pts:" in heading.lower() for heading in header):
        return BLACKBOARD
    if table.column(*MOODLE_DOWNLOADED) is not None or any(h.lower().endswith("(real)") for h in header):
        return MOODLE
    return ""
