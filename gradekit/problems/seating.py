"""Which sheets a class already has, and which it still needs."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

from gradekit import limits
from gradekit.errors import GradekitError, counted, listed, quoted, suggestion
from gradekit.problems.codes import tidy_code
from gradekit.problems.dealing import Seat
from gradekit.problems.key import Sheet, Student

# A student's ID, or the number of an unnamed sheet.
Owner = str | int


@dataclass(frozen=True)
class Seating:
    """`owners` is in the order of printing. Each has a sheet in `kept` or else a seat in `new`."""

    owners: dict[Owner, Student | None]
    kept: dict[Owner, Sheet]
    new: list[Seat]
    warnings: list[str]


def seating(
    students: Sequence[Student], unnamed: int, issued: Sequence[Sheet], reroll: Sequence[str]
) -> Seating:
    for id_, count in Counter(student.id for student in students).items():
        if count > 1:
            raise GradekitError(f"{count} students have the ID {quoted(id_)}. Give each their own.")
    if not 0 <= unnamed <= limits.STUDENTS - len(students):
        raise GradekitError(f"an exam has from 1 to {limits.STUDENTS:,} sheets. Change the number of copies.")
    named = {sheet.student.id: sheet.student for sheet in issued if sheet.student}
    spare = [sheet for sheet in issued if not sheet.student]
    sheets: dict[Owner, Sheet] = {sheet.student.id: sheet for sheet in issued if sheet.student}
    sheets.update(enumerate(spare, 1))

    owners: dict[Owner, Student | None] = {s.id: s for s in _with_issued_ids(students, named)}
    gone = [student for student in named.values() if student.id not in owners]
    owners.update({student.id: student for student in gone})
    owners.update(dict.fromkeys(range(1, max(unnamed, len(spare)) + 1)))
    if not 0 < len(owners) <= limits.STUDENTS:
        raise GradekitError(f"an exam has from 1 to {limits.STUDENTS:,} sheets. Give a roster, or --copies.")

    rerolled = {_owner_named(name, sheets) for name in reroll}
    kept = {
        owner: replace(sheet, student=owners[owner])
        for owner, sheet in sheets.items()
        if owner not in rerolled
    }
    # Students before spares, and not in the roster's order, so that neither affects who gets which draw.
    waiting = sorted((owner for owner in owners if owner not in kept), key=lambda o: (isinstance(o, int), o))
    warnings = [_still_seated(gone)] if gone else []
    if 0 < unnamed < len(spare):
        warnings.append(f"{len(spare):,} unnamed sheets were issued earlier, and all of them are kept.")
    return Seating(owners, kept, [Seat(owner, sheets.get(owner)) for owner in waiting], warnings)


def _with_issued_ids(students: Sequence[Student], issued: dict[str, Student]) -> list[Student]:
    """A student whose ID has only lost its zeros or changed case, as spreadsheets do, is not a late one."""

    def likeness(student: Student) -> tuple[str, str]:
        return student.id.casefold().lstrip("0"), student.name

    present = {student.id for student in students}
    missing = {likeness(student): id_ for id_, student in issued.items() if id_ not in present}
    return [s if s.id in issued else replace(s, id=missing.pop(likeness(s), s.id)) for s in students]


def _owner_named(name: str, sheets: dict[Owner, Sheet]) -> Owner:
    if not sheets:
        raise GradekitError(
            "--reroll replaces an issued sheet, and there is none yet. Build without it first."
        )
    if name in sheets:
        return name
    ids = [owner for owner in sheets if isinstance(owner, str)]
    found: list[Owner] = [id_ for id_ in ids if id_.casefold() == name.strip().casefold()]
    found = found or [owner for owner, sheet in sheets.items() if sheet.code == tidy_code(name)]
    if len(found) != 1:
        raise GradekitError(
            f"--reroll: no issued sheet has the student ID or the code {quoted(name)}.{suggestion(name, ids)}"
        )
    return found[0]


def _still_seated(gone: Sequence[Student]) -> str:
    names = [f"{student.name} ({student.id})" if student.name else student.id for student in gone[:10]]
    more = [f"{len(gone) - len(names):,} more"] if len(gone) > len(names) else []
    return (
        f"the roster no longer has {counted(len(gone), 'student')} with an issued sheet: "
        f"{listed(names + more)}. Issued sheets are kept."
    )
