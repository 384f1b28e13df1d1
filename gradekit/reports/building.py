"""What a build says of its work."""

from gradekit.errors import counted, listed
from gradekit.exams.key.model import Key
from gradekit.exams.templates.library import is_file_name
from gradekit.reports.changes import change_lines
from gradekit.services.build import Built


def build_lines(built: Built) -> list[str]:
    backup = [f"The old key is kept as {built.backup}."] if built.backup else []
    changes = [
        f"This changes the marks of {counted(len(built.changes), 'student')}:",
        *change_lines(built.changes),
    ]
    return [
        *map(str, built.notes),
        *backup,
        _summary(built.key, built.earlier),
        *(changes if built.changes else ()),
    ]


def _summary(key: Key, earlier: Key | None) -> str:
    problems = key.sheets[0].problems
    made = f"{counted(len(key.sheets), 'sheet')} of {counted(len(problems), 'problem')}"
    issued = {sheet.code for sheet in earlier.sheets} if earlier else set()
    new = [sheet for sheet in key.sheets if sheet.code not in issued]
    if earlier is None or len(new) == len(key.sheets):
        names = (f'"{p.title}"' if p.title and is_file_name(p.template) else p.template for p in problems)
        return f"Drew {made}: {listed(names)}."
    how = "as they were issued" if earlier.fingerprint == key.fingerprint else "on the same beams and codes"
    if not new:
        return f"Kept all {made} {how}."
    whose = [f"{s.student.id} ({s.code})" if s.student else s.code for s in new]
    return f"{made}. New: {listed(whose) if len(new) <= 10 else len(new)}. The others are {how}."
