"""Writing an exam's questions for an LMS."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from gradekit import limits
from gradekit.errors import GradekitError, counted, listed
from gradekit.files.output import write_file
from gradekit.lms.questions.blackboard import blackboard_text
from gradekit.lms.questions.canvas import canvas_zip
from gradekit.lms.questions.differences import differences
from gradekit.lms.questions.model import Quiz, digits
from gradekit.lms.questions.moodle import category_name, moodle_xml
from gradekit.lms.questions.qti21 import qti21_zip
from gradekit.lms.questions.quizzes import Needs, free_text_quiz, variants_quiz
from gradekit.parallel import Workers
from gradekit.problems.key_file import key_path, read_key
from gradekit.progress import Progress, silently
from gradekit.values import settings
from gradekit.values.rational import ZERO
from gradekit.workflows.printed import Printed

# PHP takes 8 MB unless a site has raised that, and Moodle needs some seconds for each.
_USUAL_UPLOAD = 8 * limits.MB


class Format(NamedTuple):
    """`steps` says what to do with the file, and `draws` how to give each student one variant."""

    ending: str
    write: Callable[[Quiz], bytes]
    needs: Needs
    steps: str
    draws: str = ""


FORMATS = {
    "moodle": Format(
        ".xml",
        moodle_xml,
        Needs(mistakes=True, solutions=True),
        'In the question bank choose Import, as "Moodle XML format", with "Get category from file" ticked.',
        "Add one random question from each problem's category to the quiz, "
        "and hide general feedback until it closes.",
    ),
    "canvas": Format(
        ".zip", canvas_zip, Needs(), 'In Settings choose Import Course Content, as "QTI .zip file".'
    ),
    "qti21": Format(".zip", qti21_zip, Needs(mistakes=True), "Import it as a QTI 2.1 package."),
    "blackboard": Format(
        ".txt",
        blackboard_text,
        Needs(figures=False),
        "In a pool or a test choose Upload Questions, then set the points.",
        'Make a random block for each part, from the questions that begin "Problem 1(a)" and so on.',
    ),
}


def export(
    exam: Path,
    system: str,
    answers_only: bool,
    variants: int | None,
    out: Path | None,
    progress: Progress = silently,
    parts_apart: bool = False,
) -> Printed:
    system = settings.keyword(system, FORMATS, "system")
    if parts_apart and (system != "canvas" or answers_only):
        raise GradekitError("--parts-apart is for Canvas's questions with beams. Leave it out here.")
    chosen, key_file = FORMATS[system], key_path(exam)
    name = f"{system}{'_answer_boxes' if answers_only else ''}{chosen.ending}"
    path = key_file.with_name(name) if out is None else out / name if out.is_dir() else out
    if path.suffix.lower() in (".json", ".toml", ".csv", ".pdf", ".tex") and path.exists():
        raise GradekitError(
            f"{path}: the questions would replace this file. Give a name that ends in {chosen.ending}."
        )
    key = read_key(key_file)
    with Workers() as workers:
        quiz = (
            free_text_quiz(key)
            if answers_only
            else variants_quiz(key, variants, chosen.needs, workers, progress)
        )
    quiz = replace(quiz, parts_apart=parts_apart)
    content = chosen.write(quiz)
    write_file(path, content)
    warnings = list(differences(quiz, key.rulebook, system))
    counts = [len(problem) for problem in quiz.problems]
    if len(content) > _USUAL_UPLOAD:
        warnings.append(
            f"the file has {len(content) / limits.MB:.1f} MB, which is more than many sites accept, and "
            f"is slow to import. Use --variants {max(1, max(counts) * _USUAL_UPLOAD // len(content))}."
        )
    if answers_only:
        notes = [f"{counted(len(quiz.free_texts), 'box', 'boxes')} for free text.", chosen.steps]
    else:
        made = f"{counted(sum(counts), 'variant')} of {counted(len(counts), 'problem')}."
        notes = [f"{made} The file holds the answers.", f"{chosen.steps} {chosen.draws}".strip()]
    return Printed([path], [*notes, *(_moodle_settings(quiz) if system == "moodle" else ())], warnings)


def _moodle_settings(quiz: Quiz) -> Iterator[str]:
    marks = [variants[0].points for variants in quiz.problems]
    total = sum([*marks, *(box.points for box in quiz.free_texts)], ZERO)
    each = f"the questions' marks to {listed(map(digits, marks))}, and " if marks else ""
    yield f'They go into the category "{category_name(quiz)}".'
    yield f'In the quiz, set {each}"Maximum grade" to {digits(total)}. Moodle starts it at 10.'
