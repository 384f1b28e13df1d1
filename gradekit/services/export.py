"""Writing an exam's questions for an LMS."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from gradekit import limits
from gradekit.errors import Conflict, Notice, listed
from gradekit.exams.key.file import key_path, read_key
from gradekit.files.output import write_file
from gradekit.lms.questions.blackboard import blackboard_text
from gradekit.lms.questions.canvas import canvas_zip
from gradekit.lms.questions.differences import differences
from gradekit.lms.questions.model import Quiz
from gradekit.lms.questions.moodle import moodle_xml
from gradekit.lms.questions.qti21 import qti21_zip
from gradekit.lms.questions.quizzes import Needs, free_text_quiz, variants_quiz
from gradekit.parallel import Workers
from gradekit.progress import Progress, silently
from gradekit.services.written import Written
from gradekit.values import settings

# PHP takes 8 MB unless a site has raised that, and Moodle needs some seconds for each.
USUAL_UPLOAD = 8 * limits.MB


class Format(NamedTuple):
    ending: str
    write: Callable[[Quiz], bytes]
    needs: Needs


FORMATS = {
    "moodle": Format(".xml", moodle_xml, Needs(mistakes=True, solutions=True)),
    "canvas": Format(".zip", canvas_zip, Needs()),
    "qti21": Format(".zip", qti21_zip, Needs(mistakes=True)),
    "blackboard": Format(".txt", blackboard_text, Needs(figures=False)),
}


class Exported(NamedTuple):
    written: Written
    system: str
    quiz: Quiz


def usual_name(system: str, answers_only: bool) -> str:
    system = settings.keyword(system, FORMATS, "system")
    return f"{system}{'_answer_boxes' if answers_only else ''}{FORMATS[system].ending}"


def file_to_write(usual: Path, out: Path | None) -> Path:
    """Return the file that was asked for, unless it is one of the exam's own. `out` may be a folder."""
    path = usual if out is None else out / usual.name if out.is_dir() else out
    if path.suffix.lower() in (".json", ".toml", ".csv", ".pdf", ".tex") and path.exists():
        raise Conflict(
            f"the questions would replace this file. Give a name that ends in {usual.suffix}.", at=path
        )
    return path


def export(
    exam: Path,
    system: str,
    answers_only: bool,
    variants: int | None,
    out: Path | None,
    progress: Progress = silently,
    parts_apart: bool = False,
) -> Exported:
    system = settings.keyword(system, FORMATS, "system")
    chosen, key_file = FORMATS[system], key_path(exam)
    path = file_to_write(key_file.with_name(usual_name(system, answers_only)), out)
    key = read_key(key_file)
    with key.heading.in_use(), Workers() as workers:
        quiz = (
            free_text_quiz(key)
            if answers_only
            else variants_quiz(key, variants, chosen.needs, workers, progress)
        )
        has_equations = any(part.equations for part in key.sheets[0].parts)
        quiz = replace(quiz, parts_apart=parts_apart, has_equations=has_equations)
        content = chosen.write(quiz)
    write_file(path, content)
    warnings = list(differences(quiz, key.rulebook, system))
    pictured = [problem.number for problem in key.sheets[0].problems if problem.picture]
    if pictured and not (chosen.needs.figures or answers_only):
        cause = (
            "this file can hold no picture, so students get only its description. Give them the printed sheet"
        )
        warnings.append(
            Notice("picture_left_out", f"problem {listed(pictured)}: {cause} as well.", mend="answer_boxes")
        )
    counts = [len(problem) for problem in quiz.problems]
    if len(content) > USUAL_UPLOAD:
        warnings.append(
            Notice(
                "export_too_large",
                f"the file has {len(content) / limits.MB:.1f} MB, which is more than many sites accept, and "
                "is slow to import.",
                mend="fewer_variants",
                count=max(1, max(counts) * USUAL_UPLOAD // len(content)),
            )
        )
    return Exported(Written([path], None, warnings), system, quiz)
