"""Which readings need no person: those that are confident, explain all their ink, and earn full marks."""

from collections.abc import Iterator, Sequence
from functools import partial

from gradekit.exams.key.model import Student
from gradekit.grading.marking import mark_problem
from gradekit.grading.submissions import ACCEPTED, TO_CONFIRM, Answer
from gradekit.parallel import Workers, batches
from gradekit.parts.rules import Rulebook, Rules
from gradekit.parts.verdicts import Verdict
from gradekit.scanning.cell_reading import CONFIDENT
from gradekit.scanning.page_reading import PartReading
from gradekit.services.scanning.answer_table import ScannedAnswer
from gradekit.services.scanning.pictures import PICTURES_FOLDER
from gradekit.services.scanning.sorting import Paper

_BATCH = 25


def rows_of(papers: Sequence[Paper], rulebook: Rulebook, workers: Workers) -> list[ScannedAnswer]:
    """A row for each part on each page that was found."""
    return [row for rows in workers.map(partial(_batch, rulebook), batches(papers, _BATCH)) for row in rows]


def written(reading: PartReading, rules: Rules) -> str:
    """A point and a comma are read as one, and are written as the rules want."""
    return reading.text.replace(".", rules.decimal_mark or ".")


def _batch(rulebook: Rulebook, papers: Sequence[Paper]) -> list[ScannedAnswer]:
    return [row for paper in papers for row in _rows(paper, rulebook)]


def _rows(paper: Paper, rulebook: Rulebook) -> Iterator[ScannedAnswer]:
    student = paper.sheet.student or Student("")
    for problem in paper.sheet.problems:
        found = {part.id: reading for part in problem.parts if (reading := paper.reading(part.id))}
        answers = {
            part: Answer(
                written(reading, rulebook[part]),
                status=ACCEPTED if reading.chance >= CONFIDENT and not reading.doubt else TO_CONFIRM,
            )
            for part, reading in found.items()
        }
        for mark in mark_problem(problem, answers, rulebook) if found else ():
            if mark.part.id in found:
                status = TO_CONFIRM if mark.verdict is Verdict.REVIEW else ACCEPTED
                picture = f"{PICTURES_FOLDER}/{found[mark.part.id].picture}"
                text = answers[mark.part.id].text
                yield ScannedAnswer(
                    student.id, student.name, paper.sheet.code, mark.part.id, text, status, picture
                )
