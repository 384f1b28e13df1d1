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
from gradekit.exams.key.model import EARLIER_ID, QUOTES, Sheet, Student
from gradekit.exams.variants.assign_variants import NewSheet

# A student's ID, or the number of an unnamed sheet.
Owner = str | int


@dataclass(frozen=True)
class RosterChanges:
    """Who keeps an issued sheet, and who needs a new one.

    `owners` is in the order of printing. Each has a sheet in `kept` or else is in `new`. `renamed` has the
    students whose ID has changed, by the ID that their sheet was issued under. Those who are `gone` have
    a sheet, and are no longer on the roster.
    """

    owners: dict[Owner, Student | None]
    kept: dict[Owner, Sheet]
    new: list[NewSheet]
    renamed: dict[str, Student]
    warnings: list[Notice]
    gone: Sequence[Student] = ()

    def all_new(self) -> "RosterChanges":
        """Return the changes with a new sheet for everyone.

        Rerolls still count, so nobody gets back what they were spared.
        """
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
    warnings += [*_new_ids(renamed, named), *_mostly_new(students, sheets)]
    if 0 < unnamed < spares:
        warnings.append(
            Notice("spares_kept", f"{spares:,} unnamed sheets were issued earlier, and all of them are kept.")
        )
    return RosterChanges(owners, kept, _in_order(waiting), renamed, warnings, gone)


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

    twins = _twins(students, issued)
    taken = {twin.id for twin in twins.values()}
    found = []
    for student in students:
        before = twins.get(student.id) or (None if student.id in taken else issued.get(student.id))
        found.append(_with_earlier_id(student, before) if before else student)
    return found, {twins[student.id].id: student for student in found if student.id in twins}


def _twins(students: Sequence[Student], issued: dict[str, Student]) -> dict[str, Student]:
    """Find the students who were issued a sheet under another ID, by their new IDs."""
    same = {s.id for s in students if s.id in issued and set(_signs(s)) & set(_signs(issued[s.id]))}
    moved, left = [s for s in students if s.id not in same], [s for s in issued.values() if s.id not in same]
    new, old = (Counter(sign for student in group for sign in _signs(student)) for group in (moved, left))
    known = {sign: student for student in left for sign in _signs(student) if new[sign] == old[sign] == 1}
    twins: dict[str, Student] = {}
    for student in moved:
        found = (
            known[sign] for sign in _signs(student) if sign in known and _may_be(student, known[sign], sign)
        )
        if (twin := next(found, None)) and twin not in twins.values():
            twins[student.id] = twin
    # An issued ID passes to another student only if its holder has a new one too.
    while blocked := (twins.keys() & issued.keys()) - {twin.id for twin in twins.values()}:
        twins = {id_: twin for id_, twin in twins.items() if id_ not in blocked}
    return twins


def _may_be(student: Student, before: Student, sign: tuple[str, str]) -> bool:
    """Whether two students may be one. A name is enough, unless an email or username shows a namesake."""
    now, then = dict(_signs(student)), dict(_signs(before))
    return sign[0] != "name" or all(now[kind] == then[kind] for kind in now.keys() & then.keys())


def _without_zeros(student: Student) -> tuple[str, str]:
    """A spreadsheet drops an ID's zeros or changes its case. An older key may have kept its quotes."""
    return student.id.strip(QUOTES).casefold().lstrip("0"), student.name.strip(QUOTES)


def _signs(student: Student) -> list[tuple[str, str]]:
    """What a student can be known by apart from the ID, the name last."""
    signs = {"username": student.username, "email": student.email, **student.other_ids, "name": student.name}
    return [(kind, value.casefold()) for kind, value in signs.items() if value and kind != EARLIER_ID]


def _with_earlier_id(student: Student, before: Student) -> Student:
    """Keep the ID that a student's sheet was printed with, since answers may still come back under it."""
    earlier = before.other_ids.get(EARLIER_ID, before.id)
    if earlier in (student.id, student.username, student.email, *student.other_ids.values()):
        return student
    return replace(student, other_ids={**student.other_ids, EARLIER_ID: earlier})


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


def _new_ids(renamed: dict[str, Student], issued: dict[str, Student]) -> list[Notice]:
    """Say who was known by their name alone, or has taken a classmate's ID."""
    changes = [
        f"{now.name or now.id} from {old} to {now.id}"
        for old, now in renamed.items()
        if now.id in issued
        or (
            old != issued[old].name
            and not any(s[0] != "name" and s in _signs(issued[old]) for s in _signs(now))
        )
    ]
    cause = f"an ID has changed for {some_of(changes, 10)}. Each keeps their sheet and their answers."
    return [Notice("id_changed", cause)] if changes else []


def _mostly_new(students: Sequence[Student], sheets: dict[Owner, Sheet]) -> list[Notice]:
    """A class that is mostly new may be another class, or the next term's."""
    new = sum(student.id not in sheets for student in students)
    left = {owner for owner in sheets if isinstance(owner, str)} - {student.id for student in students}
    if not (left and 2 * new > len(students)):
        return []
    cause = (
        f"{new:,} of the roster's {counted(len(students), 'student')} {'is' if new == 1 else 'are'} new to "
        "this exam, whose sheets were made for others. Check that it is the right list."
    )
    return [Notice("mostly_new", cause, mend="copy_exam")]


def _no_longer_listed(gone: Sequence[Student]) -> Notice:
    return Notice(
        "left_the_roster",
        f"the roster no longer has {counted(len(gone), 'student')} with an issued sheet: "
        f"{some_of(gone, 10)}. Issued sheets are kept.",
        mend="withdraw",
    )
