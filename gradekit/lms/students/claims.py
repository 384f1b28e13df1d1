"""Which entries of an LMS's list are each student's, where a wrong guess would reach a classmate."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Generic, NamedTuple, TypeVar

from gradekit.exams.key.model import Student
from gradekit.lms.students.identities import Who
from gradekit.lms.students.matching import Directory

T = TypeVar("T")


class Claims(NamedTuple, Generic[T]):
    """Which entries belong to which students.

    `own` has the entries that are surely a student's. Those in `alike` may be namesakes'.

    `doubted` has each entry that fits several students, with the cause.
    """

    own: dict[Student, list[T]]
    alike: dict[Student, list[T]]
    doubted: list[tuple[T, str]]
    by_name: list[Student]


def claims_on(entries: Iterable[tuple[Who, T]], students: Sequence[Student]) -> Claims[T]:
    directory, claims = Directory(students), Claims[T]({}, {}, [], [])
    found: dict[Student, list[tuple[bool, Who, T]]] = defaultdict(list)
    for who, entry in entries:
        match = directory.find(who)
        if match.student and not who.is_test_student:
            found[match.student].append((match.by_name, who, entry))
        elif match.conflict:
            claims.doubted.append((entry, match.conflict))
    for student, claimed in found.items():
        surest = [each for each in claimed if not each[0]] or claimed
        # A student in two sections has two rows with one ID. Namesakes with no IDs are not known to be one.
        ids = {who.identifiers for _, who, _ in surest}
        is_one = len(surest) == 1 or (len(ids) == 1 and all(ids))
        (claims.own if is_one else claims.alike)[student] = [entry for *_, entry in surest]
        if is_one and surest[0][0]:
            claims.by_name.append(student)
    return claims
