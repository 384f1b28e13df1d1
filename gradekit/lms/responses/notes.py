"""Saying what was recognised and how it was mapped."""

from collections.abc import Iterator, Sequence

from gradekit.errors import Notice, counted, listed, quoted, some_of
from gradekit.lms.responses.answers_by_part import AnswersByPart
from gradekit.lms.responses.columns.labels import flattened
from gradekit.lms.responses.columns.mapping import BoxMap
from gradekit.lms.responses.entries import Download
from gradekit.lms.responses.layouts.moodle import MOODLE
from gradekit.lms.responses.layouts.student_files import STUDENT_FILES

_SHOWN = 6


def notes_on(download: Download, boxes: BoxMap, papers: Sequence[AnswersByPart]) -> Iterator[Notice]:
    unit = "file" if download.layout is STUDENT_FILES else "attempt"
    yield Notice("layout", f"{download.layout.name}, {counted(len(papers), unit)}.", at=download.name)
    tagged = {str(label): None for label in boxes.labels.values() if label.code}
    if tagged:
        yield Notice(
            "mapping", f"By the variant's tag in the question text: {listed(sorted(tagged, key=_in_order))}."
        )
    pairs = {
        name if (wording := flattened(box.wording)) == name else f"{quoted(wording, 30)} is {name}": name
        for box, label in boxes.labels.items()
        if not label.code and (name := str(label))
    }
    if pairs:
        shown = sorted(pairs, key=lambda pair: _in_order(pairs[pair]))[:100]
        yield Notice("mapping", f"By {'position' if boxes.by_position else 'label'}: {', '.join(shown)}.")
    stripped = (paper for paper in papers if download.layout is MOODLE and paper.may_have_lost)
    if any(answer.caution for paper in stripped for answer in paper.answers.values()):
        yield Notice(
            "download_drops_brackets",
            'This kind of download drops what follows a "<" in an answer. Moodle\'s "HTML table" keeps it, '
            "and leaves less to review.",
        )


def warnings_on(download: Download, boxes: BoxMap, papers: Sequence[AnswersByPart]) -> Iterator[Notice]:
    yield from download.warnings
    if unfinished := [paper.entry.who for paper in papers if paper.entry.unfinished]:
        yield Notice(
            "unfinished_attempt",
            f"an attempt is in progress, or was never handed in, for {listed(unfinished)}. If the quiz "
            "is still open, download it again when it has closed.",
            at=download.name,
        )
    if boxes.unused:
        names = list(dict.fromkeys(quoted(flattened(box.wording), 30) for box in boxes.unused))
        number, text = (
            boxes.unused[0].number,
            f"not graded, as no part of this exam: {some_of(names, _SHOWN)}.",
        )
        yield Notice(
            "unused_columns", text, at=download.name, mend="name_unused" if number else "", number=number
        )
    if lacks_question_text(download, boxes) and not any(paper.entry.who.code for paper in papers):
        yield Notice(
            "no_question_text",
            f"{download.name} has no question text, so each student was graded on their own sheet. That "
            f"is wrong if the quiz drew variants or shuffled its questions. {download.layout.mend}",
        )


def lacks_question_text(download: Download, boxes: BoxMap) -> bool:
    return bool(download.layout.mend) and not any(box.question for box in boxes.labels)


def _in_order(label: str) -> tuple[int, str]:
    return int("".join(filter(str.isdigit, label))), label
