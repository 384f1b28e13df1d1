"""An entry's answers, by part."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import zip_longest

from gradekit.errors import Notice, quoted
from gradekit.exams.key.model import Key, Sheet
from gradekit.grading.submissions import Answer, drawn_sheet
from gradekit.language.messages import Words, _, joined, ngettext
from gradekit.lms.responses.angle_brackets import GONE, MAYBE, losses_in
from gradekit.lms.responses.columns.labels import LOST, PartLabel, flattened
from gradekit.lms.responses.columns.mapping import BoxMap, parts_by_problem
from gradekit.lms.responses.columns.positions import blanks_in, blanks_of
from gradekit.lms.responses.entries import AnswerRow, Download, GivenAnswer, Layout, failure, sentence
from gradekit.lms.responses.layouts.student_files import STUDENT_FILES
from gradekit.lms.responses.times import looks_like_a_date
from gradekit.lms.students.identities import Who, identifier
from gradekit.parts.model import Part
from gradekit.tables.workbooks import NumberCell

_A_DATE = _(
    "This looks like a date that a spreadsheet made out of a fraction or a decimal. Find what was typed."
)
_AN_ERROR = _("A spreadsheet took this answer for a formula, and lost it. Find what was typed.")
# Excel's "#NAME?" and LibreOffice's "Err:509", each of which is translated.
_ERROR_CELL = re.compile(r"#(\S{2,20}[!?]|N/[A-Z]|#+)|(?!Ans)[^\W\d_]{3,8} ?:5[0-4]\d")


@dataclass(frozen=True, slots=True)
class AnswersByPart:
    """One row's answers. `file` is its download, and `foreign` has tagged codes that the key lacks.

    They were read by the parts of the key `edition`, and `others` has the row as older editions read it. If
    a person has said whose it is, `matched_by` is where, and `given` is who the row itself says it is.
    """

    entry: AnswerRow
    answers: Mapping[str, Answer]
    file: Download
    edition: Key
    foreign: tuple[str, ...] = ()
    others: tuple["AnswersByPart", ...] = ()
    given: Who | None = None
    matched_by: str = ""

    @property
    def says(self) -> Who:
        """Who the row itself says that it is."""
        return self.entry.who if self.given is None else self.given

    @property
    def is_dated(self) -> bool:
        return self.entry.when is not None or self.entry.attempt is not None

    @property
    def is_scanned(self) -> bool:
        return any(answer.status for answer in self.answers.values())

    @property
    def is_blank(self) -> bool:
        return not any(answer.text or answer.status for answer in self.answers.values())

    @property
    def may_have_lost(self) -> bool:
        return any(response.loss for response in self.entry.responses)

    @property
    def typed(self) -> str:
        if self.is_blank:
            return "; ".join(response.text for response in self.entry.responses if response.text)
        return "; ".join(f"{part}: {answer.text}" for part, answer in self.answers.items() if answer.text)


def papers_of(
    download: Download, boxes: BoxMap, key: Key, sheets: Mapping[str, Sheet], warnings: list[Notice]
) -> Iterator[AnswersByPart]:
    """Yield a download's papers, but not what is no attempt, such as the rows of a blank answers.csv."""
    parts = parts_by_problem(key)
    rulebook = key.rulebook
    commas = {part for part in key.part_ids if rulebook[part].decimal_mark == ","}

    @cache
    def parts_on(code: str) -> dict[str, Part]:
        return {part.id: part for part in sheets.get(code, key.sheets[0]).parts}

    def paper_of(entry: AnswerRow) -> AnswersByPart:
        answers: dict[str, Answer] = {}
        who, foreign = entry.who, []
        for response in entry.responses:
            if role := boxes.roles.get(response.box):
                who = who.completed_by(_stated(role, response))
            elif label := boxes.labels.get(response.box):
                if label.code and (label.code not in sheets or not label.parts_in(parts)):
                    foreign.append(label.code)
                    continue
                variant, asked = sheets.get(label.code), parts_on(label.code)
                for part, text, doubt, caution in _split(response, label, parts, asked, download.layout):
                    text = text.replace(".", ",") if isinstance(text, NumberCell) and part in commas else text
                    doubt = doubt or _doubt(text)
                    answer = Answer(
                        str(text),
                        variant,
                        doubt,
                        response.status,
                        response.picture,
                        caution,
                        response.source or entry.source,
                    )
                    answers[part] = _either(answers[part], answer) if part in answers else answer
        if download.layout.is_homework and (sheet := drawn_sheet(answers)):
            answers = {p.id: Answer(p.left_blank, sheet, source=entry.source) for p in sheet.parts} | answers
        return AnswersByPart(replace(entry, who=who), answers, download, key, tuple(foreign))

    for row in download.entries:
        try:
            paper = paper_of(row)
        except Exception as error:
            paper = AnswersByPart(replace(row, fault=sentence(failure(error))), {}, download, key)
        entry, who = paper.entry, paper.entry.who
        if entry.fault or paper.foreign or not paper.is_blank or (entry.unfinished and entry.when):
            yield paper
        elif paper.typed and download.layout is STUDENT_FILES:
            yield replace(paper, entry=replace(entry, fault="None of its labels is a part of this exam."))
        elif who and entry.when:
            warnings.append(
                Notice("empty_attempt", f"{who} handed in no answers, which is no attempt.", at=entry.source)
            )


def _stated(role: str, response: GivenAnswer) -> Who:
    text = flattened((blanks_of(response) or (response.text,))[0])
    if role in ("sheet", "name"):
        return Who(code=text) if role == "sheet" else Who(name=text)
    found = None if role.endswith(" name") else identifier(role, text)
    return Who((found,) if found else ())


def _split(
    response: GivenAnswer,
    label: PartLabel,
    parts: Mapping[int, list[str]],
    asked: Mapping[str, Part],
    layout: Layout,
) -> Iterator[tuple[str, str, Words, Words]]:
    """Yield each part that the response answers, with its text, any doubt and any caution."""
    blanks: Sequence[str] = blanks_of(response)
    wanted = label.parts_in(parts)
    if len(blanks) > len(wanted):
        # A question with blanks goes by the first label in its text.
        every = [part for problem in parts.values() for part in problem]
        wider = (
            ids for ids in (parts[label.number], every) if len(ids) == len(blanks) and ids[0] == wanted[0]
        )
        wanted = next(wider, wanted)
    if len(wanted) > 1:
        blanks = blanks_in(response, layout)
    if not response.text:
        blanks = [""] * len(wanted)
    blanks = blanks or [response.text]
    count = sum(text is not LOST for text in blanks)
    misfit: Words = "" if count == len(blanks) == len(wanted) else _misfit(count, len(wanted))
    if response.loss and len(blanks) <= len(wanted) and (not misfit or layout.commas or blanks_of(response)):
        # Only in our own question is it certain which part a numbered blank is for.
        is_numbered = bool(label.code) and not layout.commas
        why = joined([misfit, response.loss])
        losses = losses_in(blanks, [asked[part] for part in wanted], is_numbered)
        for part, text, loss in zip_longest(wanted, blanks, losses, fillvalue=""):
            yield part, text, why if loss == GONE else "", why if loss == MAYBE else ""
    elif misfit:
        yield from ((part, response.text, misfit, "") for part in wanted)
    else:
        yield from ((part, text, response.doubt, "") for part, text in zip(wanted, blanks, strict=True))


def _misfit(answers: int, parts: int) -> Words:
    return _(
        "The cell has {answers} for {parts}.",
        answers=ngettext("{count} answer", "{count} answers", answers),
        parts=ngettext("{count} part", "{count} parts", parts),
    )


def _doubt(text: str) -> Words:
    return _A_DATE if looks_like_a_date(text) else _AN_ERROR if _ERROR_CELL.fullmatch(text) else ""


def _either(first: Answer, second: Answer) -> Answer:
    if not (first.text and second.text) or first == second:
        return first if first.text else second
    doubt = _("It is answered twice: {first} and {second}.")
    return replace(second, doubt=doubt(first=quoted(first.text), second=quoted(second.text)))
