"""Finding the person that a row of a table of decisions names."""

from collections import defaultdict
from collections.abc import Sequence

from gradekit.errors import Conflict, Missing, UnknownName, quoted
from gradekit.exams.key.codes import tidy_code
from gradekit.exams.key.model import EARLIER_ID, Key
from gradekit.grading.decisions import About
from gradekit.grading.submissions import Submission
from gradekit.lms.students.identities import Who, identifier, without_zeros
from gradekit.lms.students.matching import Directory, Match


class People:
    """Everyone on the roll, by an identifier, a sheet's code or, failing those, a name."""

    def __init__(self, key: Key, roll: Sequence[Submission]) -> None:
        self.key, self.roll = key, roll
        self.sheets = {sheet.code: sheet for sheet in (*key.withdrawn, *key.sheets)}
        self._places = {person.student: place for place, person in enumerate(roll) if person.student}
        self._by_id = {student.id: place for student, place in self._places.items()}
        self._issued = {sheet.student.id: code for code, sheet in self.sheets.items() if sheet.student}
        self._directory = Directory(self._places)
        self._by_code = defaultdict(list)
        for place, person in enumerate(roll):
            if person.sheet and not person.sat_by:
                self._by_code[person.sheet.code].append(place)

    def find(self, cell: str, about: About | None = None) -> int:
        """Return their place in the roll. An ID may have been corrected since, and be a classmate's now."""
        if identifier("id", cell) is None:
            raise Missing("the id is missing. Give the student's ID, or the sheet's code.")
        sheet = self.sheets.get(about.issued or about.sheet) if about else None
        if about and sheet and sheet.student:
            once = sheet.student.other_ids.get(EARLIER_ID)
            if about.issued or (once and without_zeros(once) == without_zeros(cell)):
                cell = sheet.student.id
        return self._by_id[cell] if cell in self._by_id else self._named(cell)

    def with_issued(self, about: About, place: int) -> About:
        student = self.roll[place].student
        return about._replace(issued=self._issued.get(student.id, "") if student else "")

    def _named(self, cell: str) -> int:
        who = Who(tuple(filter(None, [identifier("id", cell)])))
        match = self._directory.find(who)
        if not (match.student or match.conflict):
            users = self._by_code.get(tidy_code(cell), [])
            if len(users) == 1:
                return users[0]
            shared = Match(conflict=f"{len(users)} students used sheet {tidy_code(cell)}.")
            match = shared if users else self._directory.find(Who(name=cell))
        if match.student:
            return self._places[match.student]
        if match.conflict:
            raise Conflict(f"{match.conflict} Write the ID in full.")
        near = self._directory.nearest(Who(who.identifiers, cell))
        hint = f" Did you mean {near}?" if near else ""
        raise UnknownName(
            f"no student or sheet has the ID {quoted(cell)}.{hint}", mend="" if near else "see_ids"
        )
