"""Writing each student's feedback, as a web page and a PDF."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from gradekit.documents.blocks import Document
from gradekit.errors import Notice
from gradekit.exams.key.digests import content_digest
from gradekit.files.output import Output, safe_name
from gradekit.grading.outcome import Outcome
from gradekit.grading.results import StudentResult
from gradekit.grading.submissions import Answer
from gradekit.language.messages import _
from gradekit.pages.feedback import SOLUTIONS, FeedbackOutline, feedback_for
from gradekit.pages.statements import rules_line, signs_for
from gradekit.parallel import Workers
from gradekit.progress import Progress
from gradekit.services.grading.earlier_results import FEEDBACK_FOLDER
from gradekit.services.scanning.pictures import lost_pictures, photos_of
from gradekit.services.written import missing_glyphs
from gradekit.typeset import html
from gradekit.typeset.cache import PageCache
from gradekit.typeset.engines import PdfEngine, choose_engine
from gradekit.typeset.pdf import PrintJob, Reuse, print_job


def feedback_engine(engine: str, outcome: Outcome) -> PdfEngine:
    """Choose the PDF engine for feedback. The instructor's own layouts are for exam sheets only."""
    heading = outcome.key.heading
    texts = [heading.title, heading.course, heading.date, *(result.name for result in outcome.results)]
    texts += (score.override.comment for r in outcome.results for score in r.scores if score.override)
    texts += (each.reason for r in outcome.results for each in r.changes if isinstance(each.reason, str))
    return choose_engine(engine, heading.paper, texts=texts)


def write_feedback(
    outcome: Outcome,
    content: str,
    pdf_engine: PdfEngine,
    output: Output,
    scans: Sequence[Path],
    progress: Progress,
) -> list[Notice]:
    """Write a web page and a PDF for each student, and return any warnings. `scans` may hold pictures."""
    heading, exam, folder = outcome.key.heading, _outline(outcome, content), output.path(FEEDBACK_FOLDER)
    stems = file_stems(outcome.results)
    alike = content_digest((replace(exam, outline=()), signs_for(exam.outline) != ""))

    def digest(result: StudentResult) -> str:
        # The first sheet's problems stand in only for a sheet that is not known.
        is_known = result.sheet and all(score.sheet for score in result.scores)
        return alike + content_digest((result, photos_of(result, scans), () if is_known else exam.outline))

    reuse = Reuse(PageCache(output, FEEDBACK_FOLDER), digest)
    folder.mkdir()
    with heading.in_use(), Workers(len(stems)) as workers:
        results = list(map(_without_origins, outcome.results))
        run = PrintJob("Feedback", results, partial(_document, exam, scans), chunk=4, web_page=_web_page)
        each = [folder / f"{stem}.pdf" for stem in stems]
        printed = print_job(run, pdf_engine, workers, progress, each=each, reuse=reuse)
    return [
        *lost_pictures(outcome.results, scans),
        *(
            warning
            for stem, own in zip(stems, printed, strict=True)
            for warning in missing_glyphs(f"{folder.name}/{stem}.pdf", own.missing, pdf_engine.name)
        ),
    ]


def feedback_page(result: StudentResult, outcome: Outcome, scans: Sequence[Path]) -> str:
    """Return one student's feedback as a web page, and write no file."""
    with outcome.key.heading.in_use():
        return _web_page(result, _document(_outline(outcome), scans, result))


def _outline(outcome: Outcome, content: str = SOLUTIONS) -> FeedbackOutline:
    sheet, heading = outcome.key.sheets[0], outcome.key.heading
    rules = rules_line(sheet.parts, outcome.rulebook)
    return FeedbackOutline(heading.title, heading.course, heading.date, sheet.problems, rules, content)


def _web_page(result: StudentResult, document: Document) -> str:
    return html.page(_("Feedback for {student}", student=result.who), document.blocks)


def _document(exam: FeedbackOutline, scans: Sequence[Path], result: StudentResult) -> Document:
    return feedback_for(result, exam, photos_of(result, scans))


def _without_origins(result: StudentResult) -> StudentResult:
    """Leave out which row each answer came from. Feedback does not say, and a new download moves them all."""
    scores = (
        replace(score, answer=Answer(score.answer.text, picture=score.picture)) for score in result.scores
    )
    return replace(result, scores=tuple(scores), source="", doubt="")


def file_stems(results: Sequence[StudentResult]) -> list[str]:
    """Return a file name for each result, all different even where a file system ignores letter case."""
    stems: dict[str, str] = {}
    for result in results:
        stem = base = safe_name(result.who)
        repeat = 1
        while stem.casefold() in stems:
            repeat += 1
            stem = f"{base}-{repeat}"
        stems[stem.casefold()] = stem
    return list(stems.values())
