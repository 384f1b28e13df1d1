"""A sample exam for a made-up class: built, answered by simulation, and graded."""

from collections.abc import Iterator
from dataclasses import replace
from importlib.resources import files
from pathlib import Path
from typing import NamedTuple

from gradekit.errors import GradekitError, listed
from gradekit.files.output import explaining_failures, write_file
from gradekit.files.spreadsheets import csv_bytes
from gradekit.grading.results import points_text
from gradekit.grading.simulation import Habits, simulated_answers, written
from gradekit.problems.key import Key, Student
from gradekit.problems.key_file import KEY_NAME, read_key
from gradekit.progress import Progress, silently
from gradekit.typeset.engines import choose_press
from gradekit.workflows.build import BuildRequest, build
from gradekit.workflows.exam_pages import PAGE_FILES, PageChoices
from gradekit.workflows.grade import REPORT_NAME, GradeRequest, grade
from gradekit.workflows.overrides import OVERRIDES_NAME
from gradekit.workflows.regrading import FEEDBACK_FOLDER
from gradekit.workflows.result_tables import OVERRIDE_COLUMNS
from gradekit.workflows.summary import findings

_EXAM, _ROSTER, _ANSWERS = "exam.toml", "roster.csv", "simulated_answers.csv"
_WRITTEN = (_EXAM, _ROSTER, _ANSWERS, OVERRIDES_NAME, KEY_NAME, "answers.csv", "graded", *PAGE_FILES)
# The places in the roster of the students who give the report something to show.
_ABSENT, _UNDECIDED, _SETTLED, _COPIER, _NEIGHBOUR = 11, 4, 17, 22, 23


class Demonstrated(NamedTuple):
    lines: list[str]
    warnings: list[str]


def demonstrate(folder: Path, engine: str, progress: Progress = silently) -> Demonstrated:
    """The inputs are written only where they are missing, so what a user tries in them stays."""
    samples = {name: (files(__package__) / "demo_files" / name).read_bytes() for name in (_EXAM, _ROSTER)}
    _check_free(folder, samples[_EXAM])
    if engine != "auto":
        choose_press(engine)  # Refuses a wrong one before anything is written.
    _write_missing(folder, samples)
    request = BuildRequest(
        folder / _EXAM, folder / _ROSTER, out=folder, pages=PageChoices(engine, solutions=True)
    )
    built = build(request, progress)
    key = read_key(folder / KEY_NAME)
    _write_missing(folder, _handed_in(key))
    graded = grade(GradeRequest(folder, [folder / _ANSWERS], feedback=True, engine=engine), progress)
    lines = [
        *built.notes,
        "The students are made up, and their answers are simulated, with the slips that students make.",
        *findings(replace(graded, notes=[])),
        *_tour(folder, graded.folder, "pdf" if folder / "sheets.pdf" in built.files else "tex"),
    ]
    return Demonstrated(lines, [*built.warnings, *graded.warnings])


def _check_free(folder: Path, exam: bytes) -> None:
    with explaining_failures(folder):
        if (folder / _EXAM).is_file() and (folder / _EXAM).read_bytes() == exam:
            return
    if taken := [name for name in _WRITTEN if (folder / name).exists()]:
        raise GradekitError(
            f"{folder} holds {listed(taken[:3])}, and not as the demo wrote them. It replaces nothing of "
            "yours: name another folder, as in `gradekit demo my-demo`."
        )


def _write_missing(folder: Path, contents: dict[str, bytes]) -> None:
    for name, content in contents.items():
        if not (folder / name).exists():
            write_file(folder / name, content)


def _handed_in(key: Key) -> dict[str, bytes]:
    if len(key.sheets) <= _NEIGHBOUR:
        return {}
    answers = [simulated_answers(sheet, "demo") for sheet in key.sheets]
    students = [sheet.student or Student("") for sheet in key.sheets]
    copied = key.sheets[_NEIGHBOUR].problems[-1].parts
    answers[_COPIER] |= {part.id: written(part, part.value, Habits()) for part in copied}
    answers[_ABSENT] = {}
    first = key.sheets[_UNDECIDED].parts[0]
    either = (written(first, first.value and first.value * factor, Habits(3)) for factor in (1, 2))
    answers[_UNDECIDED][first.id] = " or ".join(either)
    answers[_SETTLED][first.id] = "see the back of my sheet"
    rows = (
        [student.id, student.name, sheet.code, *(typed.get(part, "") for part in key.part_ids)]
        for student, sheet, typed in zip(students, key.sheets, answers, strict=True)
    )
    override = [students[_SETTLED].id, first.id, points_text(first.points), "Right on the back of the sheet."]
    return {
        _ANSWERS: csv_bytes(["id", "name", "sheet", *key.part_ids], rows),
        OVERRIDES_NAME: csv_bytes(OVERRIDE_COLUMNS, [override]),
    }


def _tour(folder: Path, results: Path, suffix: str) -> Iterator[str]:
    stops = {
        folder / f"sheets.{suffix}": "the exam, a different sheet for each student",
        folder / f"solutions.{suffix}": "every sheet's worked solutions",
        results / REPORT_NAME: "the class report",
        results / FEEDBACK_FOLDER: "what each student gets back",
        results / "grades.csv": "the grades",
    }
    width = max(len(str(path)) for path in stops)
    yield "\nOpen these:"
    yield from (f"  {path!s:{width}}  {what}" for path, what in stops.items())
    yield f"\nTo try regrading, change the points in {folder / OVERRIDES_NAME} and run:"
    yield f'  gradekit grade "{folder}" "{folder / _ANSWERS}"'
    yield "To write your own exam, run:\n  gradekit init my-exam"
