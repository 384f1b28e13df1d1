"""Writing each student's feedback, as a web page and a PDF."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from gradekit.documents.blocks import Document
from gradekit.documents.questions import rules_line
from gradekit.files.output import safe_name
from gradekit.grading.outcome import Outcome
from gradekit.grading.results import Result
from gradekit.pages.feedback import Exam, feedback_for
from gradekit.parallel import Workers
from gradekit.progress import Progress
from gradekit.typeset import html
from gradekit.typeset.engines import Press, choose_press
from gradekit.typeset.pdf import Run, print_run
from gradekit.workflows.printed import missing_glyphs


def feedback_press(engine: str, outcome: Outcome) -> Press:
    """The instructor's own layouts are for exam sheets, and are not used here."""
    heading = outcome.key.heading
    texts = [heading.title, heading.course, heading.date, *(result.name for result in outcome.results)]
    texts += (score.override.comment for r in outcome.results for score in r.scores if score.override)
    return choose_press(engine, heading.paper, texts=texts)


def write_feedback(outcome: Outcome, press: Press, folder: Path, progress: Progress) -> list[str]:
    """Gives warnings."""
    sheet = outcome.key.sheets[0]
    heading = outcome.key.heading
    exam = Exam(
        heading.title, heading.course, heading.date, sheet.problems, rules_line(sheet.parts, outcome.rulebook)
    )
    stems = _file_stems(outcome.results)
    pages = [(result, folder / f"{stem}.html") for result, stem in zip(outcome.results, stems, strict=True)]
    folder.mkdir()
    with Workers(len(pages)) as workers:
        run = Run("Feedback", pages, partial(_with_page_written, exam), chunk=4)
        missing = print_run(run, press, workers, progress, each=[folder / f"{stem}.pdf" for stem in stems])
    return [
        warning
        for stem, characters in zip(stems, missing, strict=True)
        for warning in missing_glyphs(f"{folder.name}/{stem}.pdf", characters, press.engine)
    ]


def _with_page_written(exam: Exam, page: tuple[Result, Path]) -> Document:
    """The web page is written on the way to the PDF, so that each solution is worked only once."""
    result, path = page
    document = feedback_for(result, exam)
    path.write_bytes(html.page(f"Feedback for {result.who}", document.blocks).encode(errors="replace"))
    return document


def _file_stems(results: Sequence[Result]) -> list[str]:
    """All different, even where a file system ignores letter case."""
    stems: dict[str, str] = {}
    for result in results:
        stem = base = safe_name(result.who)
        repeat = 1
        while stem.casefold() in stems:
            repeat += 1
            stem = f"{base}-{repeat}"
        stems[stem.casefold()] = stem
    return list(stems.values())
