"""Which sheet a paper was given for, where its student has had more than one or it names another's."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from gradekit.exams.key.model import Key, Sheet
from gradekit.grading.other_sheets import fit_of
from gradekit.lms.responses.answers_by_part import AnswersByPart
from gradekit.lms.responses.matches import given_as, resemblance
from gradekit.lms.responses.owners import Nobody, Owner, Owners

Placed = tuple[AnswersByPart, Owner | Nobody]


class Sitting(NamedTuple):
    """A paper, and the sheet that it was graded on before a build replaced that or changed an ID."""

    id: str
    name: str
    code: str
    cells: str
    sheet: str


def editions_of(key: Key) -> list[Key]:
    """The key, and one for each older set of parts, since a file's columns are read by those."""
    older = defaultdict(list)
    for sheet in reversed(key.withdrawn):
        older[_labels(sheet)].append(sheet)
    older.pop(_labels(key.sheets[0]), None)
    return [
        key,
        *(replace(key, sheets=tuple(sheets), grading=sheets[0].grading or {}) for sheets in older.values()),
    ]


def sitting_of(paper: AnswersByPart, found: Owner | Nobody) -> Sitting | None:
    who = paper.entry.who
    if isinstance(found, Nobody) or not found.sheet:
        return None
    return Sitting(*given_as(who)[:3], paper.entry.cells, found.sheet.code)


class SheetsSat:
    """Decides which sheet a paper was written on.

    The likeliest sheet is taken, unless more of the answers are right on another that it may have been.
    """

    def __init__(self, key: Key, owners: Owners, sittings: Sequence[Sitting]) -> None:
        self._key, self._owners, self._rulebook = key, owners, key.rulebook
        self._sittings: dict[tuple[str, ...], list[Sitting]] = defaultdict(list)
        for sitting in sittings:
            self._sittings[sitting[:3]].append(sitting)
        self._older: dict[str, list[Sheet]] = defaultdict(list)
        for sheet in reversed(key.withdrawn):
            if sheet.student:
                self._older[sheet.student.id].append(sheet)

    def placed(self, paper: AnswersByPart) -> Placed:
        found = self._owners.of(paper)
        was_renamed = self._owners.once_called(paper.entry.who)
        if not (self._key.withdrawn or self._sittings or paper.matched_by or was_renamed):
            return paper, found
        if drawn := [answer.variant for answer in paper.answers.values() if answer.variant]:
            return self._on_drawn_beams(paper, found, drawn)
        choices = list(self._choices(paper, found))
        readable = [(read, owner) for owner in choices if (read := _read_for(paper, owner.sheet))]
        if not readable:
            code = choices[0].sheet.code if choices and choices[0].sheet else ""
            return paper, Nobody(f"Its columns are not the parts of sheet {code}.") if choices else found
        if not readable[1:]:
            return readable[0]
        return max(readable, key=self._fit)

    def _fit(self, pair: tuple[AnswersByPart, Owner]) -> int:
        return fit_of(pair[1].sheet, pair[0].answers, self._rulebook) if pair[1].sheet else 0

    def _choices(self, paper: AnswersByPart, found: Owner | Nobody) -> Iterator[Owner]:
        """Yield each owner and sheet that a paper may have, the likeliest first."""
        yield from self._as_before(paper, found)
        if isinstance(found, Nobody):
            return
        yield found
        student, who = found.student, paper.entry.who
        own = self._owners.own.get(student) if student else None
        if paper.matched_by and own and found.sheet and found.sheet.student not in (None, student):
            yield Owner(student, own)
        if who.code:
            return
        for old in self._older.get(student.id if student else "", ()):
            cause = (
                f"These answers fit {old.code}, a sheet of theirs that was replaced, better than their own."
            )
            yield Owner(student, old, f"{found.doubt} {cause} They were graded against it.".strip())
        if (former := self._owners.once_called(who)) and former != student and not who.name:
            cause = (
                f"The row gives {who}, which was their ID when the sheets were printed, and fits their sheet."
            )
            yield Owner(former, self._owners.own[former], cause)

    def _as_before(self, paper: AnswersByPart, found: Owner | Nobody) -> Iterator[Owner]:
        earlier = self._sittings.get(given_as(paper.entry.who)[:3], ())
        for sitting in sorted(earlier, key=lambda each: -resemblance(each.cells, paper.entry.cells))[:1]:
            sheet = self._owners.sheets.get(sitting.sheet)
            if sheet and resemblance(sitting.cells, paper.entry.cells):
                named = found if isinstance(found, Owner) else Owner(None, None)
                if not (named.sheet and named.sheet.code == sheet.code):
                    yield Owner(
                        self._owners.holder(sheet) or named.student, sheet, self._owners.why_replaced(sheet)
                    )

    def _on_drawn_beams(self, paper: AnswersByPart, found: Owner | Nobody, drawn: Sequence[Sheet]) -> Placed:
        """The student's sheet stands in for any beam that the LMS did not name, so must be like them."""
        read = _read_for(paper, drawn[0])
        if not read or len({sheet.outline for sheet in drawn}) > 1:
            return paper, Nobody("Its questions are from two builds of the exam, which have other parts.")
        if before := next(self._as_before(paper, found), None):
            # Its doubt is that the sheet was replaced, which is no matter if the LMS showed other beams.
            found = before if before.sheet in drawn else replace(before, doubt="")
        if isinstance(found, Nobody) or not found.sheet or found.sheet.outline == drawn[0].outline:
            return read, found
        older = self._older.get(found.student.id if found.student else "", ())
        return read, replace(found, sheet=next((s for s in older if s.outline == drawn[0].outline), None))


def _read_for(paper: AnswersByPart, sheet: Sheet | None) -> AnswersByPart | None:
    """The paper as it reads by this sheet's parts."""
    if not sheet:
        return paper
    for read in (paper, *paper.others):
        if _labels(read.edition.sheets[0]) == _labels(sheet):
            return replace(paper, answers=read.answers, edition=read.edition)
    return None


def _labels(sheet: Sheet) -> tuple[tuple[str, str], ...]:
    return tuple((part.id, part.marker) for part in sheet.parts)
