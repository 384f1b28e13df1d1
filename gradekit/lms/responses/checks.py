"""Refusing a file that would give the whole class wrong marks."""

import re
from collections.abc import Sequence

from gradekit.errors import Conflict, Missing, quoted
from gradekit.exams.key.codes import is_well_formed, tidy_code
from gradekit.exams.key.model import Key, Problem
from gradekit.lms.responses.answers_by_part import AnswersByPart
from gradekit.lms.responses.columns.positions import blanks_of
from gradekit.lms.responses.entries import Download
from gradekit.lms.responses.owners import Nobody, Owner, Owners
from gradekit.lms.responses.sheets_sat import Placed

_OTHER_EXAM = "Give the folder that these answers' exam was built in, or this exam's answers."
_PLAIN_NUMBER = re.compile(r"[-+]?\d{1,12}(\.\d{1,20})?([eE][-+]?\d\d?)?")
_SAMPLE = 40


def check_exam(placed: Sequence[Placed], owners: Owners, key: Key) -> None:
    """A slip almost never gives a well-formed code, so those that the key lacks are another exam's."""
    foreign: list[str] = []
    own = 0
    for paper, _ in placed:
        code = tidy_code(paper.entry.who.code)
        own += code in owners.sheets or any(answer.variant for answer in paper.answers.values())
        foreign += paper.foreign[:1] or [code] * (is_well_formed(code) and code not in owners.sheets)
    if foreign and not own and 2 * len(foreign) >= len(placed):
        if outdated := next(filter(None, map(owners.why_outdated, foreign)), ""):
            raise Conflict(outdated)
        raise Conflict(
            f"these answers are from another exam, or another build of it: their sheet codes, such as "
            f"{foreign[0]}, are not in the key of {quoted(key.heading.title)}. {_OTHER_EXAM}"
        )


def check_somebody(download: Download, placed: Sequence[Placed], owners: Owners) -> None:
    causes = [found.cause for _, found in placed if isinstance(found, Nobody) and found.stranger]
    if not placed or len(causes) < len(placed):
        return
    people = [paper.entry.who for paper, _ in placed]
    if not owners.own and not any(who.code for who in people):
        fetch = download.layout.mend or 'Add a column "sheet".'
        raise Missing(
            "this exam's sheets have no names, and the answers have no sheet codes or question text to "
            f"say which beam each is for. {fetch}",
            mend="" if download.layout.mend else "name_sheet_column",
        )
    if not any(people):
        raise Missing(
            'nothing says whose answers these are. Add a column "id", "email" or "sheet".',
            mend="name_who_column",
        )
    raise Conflict(
        f"nobody in it matches this exam's students, so it may be from another exam or class. {causes[0]}",
        mend="name_id_column",
    )


def check_variants(download: Download, placed: Sequence[Placed], key: Key, corrected: bool) -> None:
    """Refuse answers that came without question text, unless they show which beam each is for.

    Our own questions have blanks. A download with those is taken for a quiz on printed sheets only if its
    answers fit their owners' sheets and nobody else's, or the user has `corrected` its columns.
    """
    uncoded = [(p, f) for p, f in placed if isinstance(f, Owner) and not (p.entry.who.code or p.is_blank)]
    own = others = answered = 0
    for paper, found in uncoded[:_SAMPLE]:
        for index, problem in enumerate(found.sheet.problems if found.sheet else ()):
            typed = [_number(paper, part.id) for part in problem.parts]
            if any(typed) and any(part.value for part in problem.parts):
                answered += 1
                if _answers(typed, problem):
                    own += 1
                else:
                    others += any(_answers(typed, sheet.problems[index]) for sheet in key.sheets[:1000])
    if others > 2 * own and 2 * others >= min(len(placed), _SAMPLE):
        raise Conflict(
            "the answers fit other students' beams, so the quiz drew variants, and only the question text "
            f"says who had which. {download.layout.mend}"
        )
    has_blanks = any(blanks_of(response) for paper, _ in uncoded for response in paper.entry.responses)
    if has_blanks and not corrected and (10 * others > own or 2 * own <= answered):
        raise Missing(
            "it has no question text, which is all that says which beam each student was shown. "
            f"{download.layout.mend}",
            mend="name_problems",
        )


def _number(paper: AnswersByPart, part: str) -> float | None:
    text = paper.answers[part].text.replace(",", ".").replace("−", "-") if part in paper.answers else ""
    found = _PLAIN_NUMBER.match(text)
    return float(found[0]) if found else None


def _answers(typed: list[float | None], problem: Problem) -> bool:
    """Whether most of its parts, not counting zeros, are answered to three figures."""
    pairs = [
        (number, float(part.value)) for number, part in zip(typed, problem.parts, strict=True) if part.value
    ]
    return 2 * sum(n is not None and abs(n - value) <= 0.005 * abs(value) for n, value in pairs) > len(pairs)
