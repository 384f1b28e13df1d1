"""Whose paper each one is, and which sheet it answers."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace

from gradekit.errors import quoted
from gradekit.exams.key.codes import is_well_formed, tidy_code
from gradekit.exams.key.model import EARLIER_ID, Key, Sheet, Student
from gradekit.lms.responses.answers_by_part import AnswersByPart
from gradekit.lms.students.identities import Who, compared
from gradekit.lms.students.matching import Directory, contradicts, names_agree
from gradekit.lms.students.nearest import Nearest, one_slip_apart
from gradekit.values.lazy import cached_property


@dataclass(frozen=True, slots=True)
class Owner:
    student: Student | None
    sheet: Sheet | None
    doubt: str = ""


@dataclass(frozen=True, slots=True)
class Nobody:
    """Why a row has no owner. For a `stranger`, nothing in it was known; else it is at odds with itself."""

    cause: str
    stranger: bool = False


class Owners:
    """Unnamed sheets belong to whoever the answer files say, so every paper is `introduce`d before `of`."""

    def __init__(self, key: Key) -> None:
        self.sheets = {sheet.code: sheet for sheet in (*key.withdrawn, *key.sheets)}
        self.own = {sheet.student: sheet for sheet in key.sheets if sheet.student}
        self._current = {student.id: student for student in self.own}
        self._once = {compared(s.other_ids[EARLIER_ID]): s for s in self.own if EARLIER_ID in s.other_ids}
        self._withdrawn = {sheet.code for sheet in key.withdrawn}
        self._outdated, self._versions = key.outdated, key.versions
        self.roster = Directory(self.own)
        self._newcomers = Directory()
        self._users: dict[str, dict[Student, None]] = defaultdict(dict)
        self._spares: dict[Student, dict[str, Sheet]] = defaultdict(dict)

    def introduce(self, papers: Iterable[AnswersByPart]) -> None:
        # Those with identifiers first, so that a row with only a name can join one of them.
        for paper in sorted(papers, key=lambda paper: -len(paper.entry.who.identifiers)):
            who = paper.entry.who
            sheet = self.sheets.get(tidy_code(who.code))
            spare = sheet if sheet and not sheet.student else None
            if not (who.identifiers or who.name) or not (spare or (not self.own and _is_drawn(paper))):
                continue
            student = self._person(who)
            if student is None:
                student = who.as_student()
                self._newcomers.add(student)
            if spare and isinstance(student, Student):
                self._users[spare.code][student] = None
                self._spares[student][spare.code] = spare

    def of(self, paper: AnswersByPart) -> Owner | Nobody:
        who = paper.entry.who
        if outdated := self.why_outdated(paper.foreign[0] if paper.foreign else tidy_code(who.code)):
            return Nobody(outdated)
        if paper.foreign:
            return Nobody(f"The question's tag has the code {paper.foreign[0]}, which is not from this exam.")
        student = self._person(who)
        if isinstance(student, Nobody):
            return student
        sheet = self.sheets.get(tidy_code(who.code))
        if student and student in self.own and (sat := self._version_sat(who, self.own[student], sheet)):
            return sat
        if sheet:
            # A scan gets its sheet's own student, so another one there is a person's word.
            found = self._by_code(who, student, sheet, bool(paper.matched_by) or paper.is_scanned)
            if isinstance(found, Owner) and (doubt := self.why_replaced(sheet)):
                return replace(found, doubt=f"{found.doubt} {doubt}".strip())
            return found
        if student is None:
            return self._unknown(who)
        if (doubt := _name_doubt(who, student)) and (other := self.roster.nearest(Who(name=who.name))):
            return Nobody(f"{doubt} That name is nearest to {other}.")
        spares = list(self._spares.get(student, {}).values())
        usual = spares[0] if len(spares) == 1 else self.own.get(student)
        if _is_drawn(paper):
            return Owner(student, usual, doubt)
        if who.code:
            return self._miscopied(who, student)
        if usual is None or len(spares) > 1:
            return Nobody(f"There is no sheet code to say which sheet {student} answered.")
        return Owner(student, usual, doubt)

    def why_replaced(self, sheet: Sheet) -> str:
        """Say in a sentence that a sheet was withdrawn, and how."""
        if sheet.code not in self._withdrawn:
            return ""
        how = "when the exam was drawn anew" if sheet.code in self._outdated else "by a reroll, or withdrawn"
        return f"Sheet {sheet.code} was replaced {how}. These answers were graded against it."

    def once_called(self, who: Who) -> Student | None:
        """The student whose sheet was printed with this ID, which has been corrected since."""
        return self._once.get(compared(who.id)) if self._once else None

    def is_ambiguous(self, who: Who) -> bool:
        """Whether two rows that both say this of themselves may be two students'."""
        return not who or (not who.identifiers and len(self.roster.named(who.name)) > 1)

    def _version_sat(self, who: Who, own: Sheet, coded: Sheet | None) -> Owner | None:
        """Find the version that a row names, by its letter or by the code of a classmate's sheet."""
        letter = who.code.upper().removeprefix("VERSION").strip(" .()")
        other = self._versions.get(letter) or (
            coded if coded and coded.student and coded.student != own.student else None
        )
        if not other or not other.version or other.code in self._withdrawn:
            return None
        if letter == own.version:
            return Owner(own.student, own)
        doubt = f"The row gives {quoted(who.code)}, which is version {other.version}, and was graded as that."
        return Owner(
            own.student,
            own.as_version(other),
            f"{doubt} Their own sheet is {own.code}, version {own.version}.",
        )

    def why_outdated(self, code: str) -> str:
        """Say in a sentence which older key can grade the sheet with this code."""
        if code in self.sheets or code not in self._outdated:
            return ""
        return (
            f"Sheet {code} was printed before the exam was drawn anew. Grade it against its own key: give "
            f"{self._outdated[code]} in place of the folder, and another folder for the results."
        )

    def _person(self, who: Who) -> Student | Nobody | None:
        sheet = self.sheets.get(tidy_code(who.code))
        # After a swap the ID is a classmate's, and the name or the sheet shows who is meant.
        if former := self.once_called(who):
            has_the_sheet = sheet and self.holder(sheet) == former and names_agree(who.name, former.name)
            if has_the_sheet or self.roster.named(who.name) == [former]:
                return former
        for directory in (self.roster, self._newcomers):
            match = directory.find(who)
            if match.conflict and sheet and not who.identifiers:
                # The code tells namesakes apart.
                holders = [self.holder(sheet), *self._users.get(sheet.code, ())]
                if namesake := next((s for s in directory.named(who.name) if s in holders), None):
                    return namesake
            if match.conflict:
                return Nobody(match.conflict)
            if match.student:
                return match.student
        return None

    def holder(self, sheet: Sheet) -> Student | None:
        return sheet.student and self._current.get(sheet.student.id, sheet.student)

    def _by_code(self, who: Who, student: Student | None, sheet: Sheet, is_decided: bool) -> Owner | Nobody:
        holder = self.holder(sheet)
        if holder is None:
            return self._unnamed(who, student, sheet)
        whose = f"sheet {sheet.code} was issued to {holder}"
        if student and student != holder and is_decided:
            return Owner(
                student, sheet, f"They were graded on sheet {sheet.code}, which was issued to {holder}."
            )
        if student and student != holder:
            return Nobody(f"The row names {student}, but {whose}.")
        if student or not (who.identifiers or who.name):
            return Owner(holder, sheet)
        slip = any(one_slip_apart(compared(each.value), compared(holder.id)) for each in who.identifiers)
        differs = contradicts(who, holder)
        if not names_agree(who.name, holder.name) or (differs and not (slip or who.name)):
            return Nobody(f"The row names {who}, who is not on the roster, but {whose}.")
        return Owner(holder, sheet, f"The row names {who}, but {whose}. It was graded as theirs." * differs)

    def _unnamed(self, who: Who, student: Student | None, sheet: Sheet) -> Owner | Nobody:
        users = list(self._users.get(sheet.code, ()))
        if student is None and len(users) > 1:
            return Nobody(f"The row has no name, and {len(users)} students used sheet {sheet.code}.")
        student = student or next(iter(users), None)
        doubt = _name_doubt(who, student) if student else ""
        if self.own and student not in self.own:
            who_used = f"{who}, who is not on the roster" if student else "somebody who gave no name"
            doubt = f"The spare sheet {sheet.code} was used by {who_used}.{self._nearest(who)}"
        elif student and len(users) > 1 and (self.own or len(self.sheets) >= len(self._spares)):
            other = next(user for user in users if user != student)
            doubt = f"{other} also gave the code {sheet.code}. Check that it was copied rightly."
        return Owner(student, sheet, doubt)

    def _miscopied(self, who: Who, student: Student) -> Owner | Nobody:
        """A slip in a student's own code is safe to mend: the ID and the rest of the code agree."""
        own = self.own.get(student)
        if own and one_slip_apart(tidy_code(who.code), own.code):
            return Owner(
                student, own, f"The code {quoted(who.code)} was taken for {own.code}, their own sheet."
            )
        theirs = f" {student} was given {own.code}." if own else ""
        return Nobody(self._bad_code(who.code) + theirs)

    def _unknown(self, who: Who) -> Nobody:
        if who.code:
            near = self._near_codes.to(tidy_code(who.code))
            return Nobody(self._bad_code(who.code) + self._nearest(who), stranger=not near)
        if not who:
            return Nobody("There is no ID, name or sheet code to say whose answers these are.", stranger=True)
        if not self.own:
            return Nobody(f"There is no sheet code to say which sheet {who} answered.", stranger=True)
        known = bool(self.roster.named(who.name))
        return Nobody(f"{who} is not on the roster.{self._nearest(who)}", stranger=not known)

    def _bad_code(self, typed: str) -> str:
        code = tidy_code(typed)
        cause = "is not from this exam" if is_well_formed(code) else "is miscopied"
        near = self.sheets.get(self._near_codes.to(code))
        whose = f", issued to {near.student}" if near and near.student else ""
        return f"The sheet code {quoted(typed)} {cause}." + (
            f" The nearest is {near.code}{whose}." if near else ""
        )

    def _nearest(self, who: Who) -> str:
        student = self.roster.nearest(who)
        return f" The nearest student is {student}." if student else ""

    @cached_property
    def _near_codes(self) -> Nearest:
        return Nearest(self.sheets)


def _is_drawn(paper: AnswersByPart) -> bool:
    """Whether an LMS showed the beams, so that no sheet is needed."""
    answers = paper.answers.values()
    return any(a.variant for a in answers) and all(a.variant or not a.text for a in answers)


def _name_doubt(who: Who, student: Student) -> str:
    if names_agree(who.name, student.name):
        return ""
    return f"The row has the name {quoted(who.name)}, but it identifies {student}."
