"""Which sheets a class already has, and which it still needs."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import count

from gradekit import limits
from gradekit.errors import (
    Conflict,
    Missing,
    Notice,
    TooLarge,
    UnknownName,
    counted,
    quoted,
    some_of,
    suggestion,
)
from gradekit.exams.key.codes import tidy_code
from gradekit.exams.key.model import QUOTES, Sheet, Student
from gradekit.exams.variants.assign_variants import NewSheet

# A student's ID, or the number of an unnamed sheet.
Owner = str | int

_EARLIER_ID = "earlier ID"


@dataclass(frozen=True)
class RosterChanges:
    """Who keeps an issued sheet, and who needs a new one.

    `owners` is in the order of printing. Each has a sheet in `kept` or else is in `new`. `renamed` has the
    students whose ID has changed, by the ID that their sheet was issued under.
    """

    owners: dict[Owner, Student | None]
    kept: dict[Owner, Sheet]
    new: list[NewSheet]
    renamed: dict[str, Student]
    warnings: list[Notice]

    def all_new(self) -> "RosterChanges":
        """With a new sheet for everyone. Rerolls still count, so nobody gets back what they were spared."""
        new_sheets = [*self.new, *(NewSheet(owner, sheet.rerolls) for owner, sheet in self.kept.items())]
        return replace(
            self, kept={}, new=_in_order(new_sheet._replace(replaces=None) for new_sheet in new_sheets)
        )


def roster_changes(
    students: Sequence[Student],
    unnamed: int,
    issued: Sequence[Sheet],
    reroll: Sequence[str],
    only_these: bool = False,
) -> RosterChanges:
    """Issued sheets that are no longer asked for stay, unless `only_these` is set."""
    for id_, times in Counter(student.id for student in students).items():
        if times > 1:
            raise Conflict(f"{times} students have the ID {quoted(id_)}. Give each their own.")
    if not 0 <= unnamed <= limits.STUDENTS - len(students):
        raise TooLarge(f"an exam has from 1 to {limits.STUDENTS:,} sheets. Change the number of copies.")
    named = {sheet.student.id: sheet.student for sheet in issued if sheet.student}
    students, renamed = _as_issued(students, named)
    sheets: dict[Owner, Sheet] = {
        renamed.get(owner, sheet.student).id if isinstance(owner, str) and sheet.student else owner: sheet
        for owner, sheet in by_owner(issued).items()
    }
    spares = 0 if only_these else len(issued) - len(named)

    owners: dict[Owner, Student | None] = {student.id: student for student in students}
    gone = [] if only_these else [s for s in named.values() if s.id not in owners and s.id not in renamed]
    owners.update({student.id: student for student in gone})
    owners.update(dict.fromkeys(range(1, max(unnamed, spares) + 1)))
    if not 0 < len(owners) <= limits.STUDENTS:
        raise TooLarge(f"an exam has from 1 to {limits.STUDENTS:,} sheets.", mend="roster_or_copies")

    rerolled = {owner_named(name, sheets) for name in reroll}
    kept = {
        owner: replace(sheet, student=owners[owner])
        for owner, sheet in sheets.items()
        if owner in owners and owner not in rerolled
    }
    waiting = (
        NewSheet(owner, sheets[owner].rerolls + 1, sheets[owner]) if owner in sheets else NewSheet(owner)
        for owner in owners
        if owner not in kept
    )
    warnings = [_no_longer_listed(gone)] if gone else []
    if 0 < unnamed < spares:
        warnings.append(
            Notice("spares_kept", f"{spares:,} unnamed sheets were issued earlier, and all of them are kept.")
        )
    return RosterChanges(owners, kept, _in_order(waiting), renamed, warnings)


def by_owner(sheets: Iterable[Sheet]) -> dict[Owner, Sheet]:
    numbers = count(1)
    return {sheet.student.id if sheet.student else next(numbers): sheet for sheet in sheets}


def owners_once(owner: Owner, sheet: Sheet) -> list[Owner]:
    """What a sheet may have been drawn for, since its student's ID may have been another then."""
    student = sheet.student
    others = (*student.other_ids.values(), student.username, student.email, student.name) if student else ()
    return list(dict.fromkeys([owner, *filter(None, others)]))


def _in_order(new_sheets: Iterable[NewSheet]) -> list[NewSheet]:
    """Students before spares, and not in the roster's order, so that neither affects who gets which draw."""
    return sorted(new_sheets, key=lambda new_sheet: (isinstance(new_sheet.owner, int), new_sheet.owner))


def _as_issued(
    students: Sequence[Student], issued: dict[str, Student]
) -> tuple[list[Student], dict[str, Student]]:
    """Find those who only seem to be late, since their ID was spoiled, filled in or mended."""
    present = {student.id for student in students}
    missing = [student for student in issued.values() if student.id not in present]
    spoiled = {_without_zeros(student): student.id for student in missing}
    students = [
        s if s.id in issued else replace(s, id=spoiled.pop(_without_zeros(s), s.id)) for s in students
    ]

    present = {student.id for student in students}
    signs = Counter(sign for student in students for sign in _signs(student))
    # A name is enough only for a student who had nothing else.
    known = {sign: s for s in missing if s.id not in present for sign in _signs(s)[s.id != s.name :]}
    found, renamed = [], {}
    for student in students:
        twins = (known[sign] for sign in _signs(student) if signs[sign] == 1 and sign in known)
        before = issued.get(student.id) or next((twin for twin in twins if twin.id not in renamed), None)
        found.append(_with_earlier_id(student, before) if before else student)
        if before and before.id != student.id:
            renamed[before.id] = found[-1]
    return found, renamed


def _without_zeros(student: Student) -> tuple[str, str]:
    """A spreadsheet drops an ID's zeros or changes its case. An older key may have kept its quotes."""
    return student.id.strip(QUOTES).casefold().lstrip("0"), student.name.strip(QUOTES)


def _signs(student: Student) -> list[tuple[str, str]]:
    """What a student can be known by apart from the ID, the name first."""
    others = {"username": student.username, "email": student.email, **student.other_ids}
    return [("name", student.name), *((kind, value.casefold()) for kind, value in others.items() if value)]


def _with_earlier_id(student: Student, before: Student) -> Student:
    """Answers may still come back under the ID that the sheet was printed with."""
    earlier = before.other_ids.get(_EARLIER_ID, before.id)
    if earlier in (student.id, student.username, student.email, *student.other_ids.values()):
        return student
    return replace(student, other_ids={**student.other_ids, _EARLIER_ID: earlier})


def owner_named(name: str, sheets: dict[Owner, Sheet]) -> Owner:
    if not sheets:
        raise Missing("a reroll replaces an issued sheet, and there is none yet.", mend="build_first")
    if name in sheets:
        return name
    ids = [owner for owner in sheets if isinstance(owner, str)]
    found: list[Owner] = [id_ for id_ in ids if id_.casefold() == name.strip().casefold()]
    found = found or [owner for owner, sheet in sheets.items() if sheet.code == tidy_code(name)]
    if len(found) != 1:
        raise UnknownName(
            f"no issued sheet has the student ID or the code {quoted(name)}.{suggestion(name, ids)}"
        )
    return found[0]


def _no_longer_listed(gone: Sequence[Student]) -> Notice:
    return Notice(
        "left_the_roster",
        f"the roster no longer has {counted(len(gone), 'student')} with an issued sheet: "
        f"{some_of(gone, 10)}. Issued sheets are kept.",
    )
