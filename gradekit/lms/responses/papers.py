"""An entry's answers, by part."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from gradekit.errors import counted, quoted
from gradekit.grading.submissions import Answer
from gradekit.lms.people import Who, identifier
from gradekit.lms.responses.entries import Download, Entry, Layout, Response
from gradekit.lms.responses.labels import Label, flattened
from gradekit.lms.responses.mapping import BoxMap, parts_by_problem
from gradekit.lms.responses.positions import blanks_in, blanks_of
from gradekit.lms.responses.student_files import STUDENT_FILES
from gradekit.lms.responses.times import looks_like_a_date
from gradekit.lms.workbooks import NumberCell
from gradekit.problems.key import Key, Sheet

_A_DATE = (
    "This looks like a date that a spreadsheet made out of a fraction or a decimal. Find what was typed."
)
_AN_ERROR = "A spreadsheet took this answer for a formula, and lost it. Find what was typed."
# Excel's "#NAME?" and LibreOffice's "Err:509", each of which is translated.
_ERROR_CELL = re.compile(r"#(\S{2,20}[!?]|N/[A-Z]|#+)|(?!Ans)[^\W\d_]{3,8} ?:5[0-4]\d")


@dataclass(frozen=True, slots=True)
class Paper:
    """`file` is the download that it came in. `foreign` has the codes in tags that this key does not know."""

    entry: Entry
    answers: Mapping[str, Answer]
    file: Download
    foreign: tuple[str, ...] = ()

    @property
    def is_blank(self) -> bool:
        return not any(answer.text for answer in self.answers.values())

    @property
    def typed(self) -> str:
        if self.is_blank:
            return "; ".join(response.text for response in self.entry.responses if response.text)
        return "; ".join(f"{part}: {answer.text}" for part, answer in self.answers.items() if answer.text)


def papers_of(download: Download, boxes: BoxMap, key: Key, sheets: Mapping[str, Sheet]) -> Iterator[Paper]:
    """All but the entries that are no attempt, such as the untouched rows of a blank answers.csv."""
    parts = parts_by_problem(key)
    rulebook = key.rulebook
    commas = {part for part in key.part_ids if rulebook[part].decimal_mark == ","}
    for entry in download.entries:
        answers: dict[str, Answer] = {}
        who, foreign = entry.who, []
        for response in entry.responses:
            if role := boxes.roles.get(response.box):
                who = who.completed_by(_stated(role, response))
            elif label := boxes.labels.get(response.box):
                if label.code and (label.code not in sheets or not label.parts_in(parts)):
                    foreign.append(label.code)
                    continue
                for part, text, doubt in _split(response, label, parts, download.layout):
                    text = text.replace(".", ",") if isinstance(text, NumberCell) and part in commas else text
                    answer = Answer(str(text), sheets.get(label.code), doubt or _doubt(text))
                    answers[part] = _either(answers[part], answer) if part in answers else answer
        paper = Paper(replace(entry, who=who), answers, download, tuple(foreign))
        if entry.fault or foreign or not paper.is_blank or (entry.unfinished and entry.when):
            yield paper
        elif paper.typed and download.layout is STUDENT_FILES:
            yield replace(paper, entry=replace(entry, fault="None of its labels is a part of this exam."))
        elif who and entry.when:
            download.warnings.append(f"{entry.source}: {who} handed in no answers, which is no attempt.")


def _stated(role: str, response: Response) -> Who:
    text = flattened((blanks_of(response) or (response.text,))[0])
    if role in ("sheet", "name"):
        return Who(code=text) if role == "sheet" else Who(name=text)
    found = None if role.endswith(" name") else identifier(role, text)
    return Who((found,) if found else ())


def _split(
    response: Response, label: Label, parts: Mapping[int, list[str]], layout: Layout
) -> Iterator[tuple[str, str, str]]:
    """Each part that the response answers, with its text and any doubt."""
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
    if len(blanks) == len(wanted):
        yield from ((part, text, response.doubt) for part, text in zip(wanted, blanks, strict=True))
    else:
        doubt = f"The cell has {counted(len(blanks), 'answer')} for {counted(len(wanted), 'part')}."
        yield from ((part, response.text, doubt) for part in wanted)


def _doubt(text: str) -> str:
    return _A_DATE if looks_like_a_date(text) else _AN_ERROR if _ERROR_CELL.fullmatch(text) else ""


def _either(first: Answer, second: Answer) -> Answer:
    if not (first.text and second.text) or first == second:
        return first if first.text else second
    return replace(second, doubt=f"It is answered twice: {quoted(first.text)} and {quoted(second.text)}.")
