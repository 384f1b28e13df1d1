"""A sample exam for a made-up class: built, answered by simulation, graded, and in part scanned."""

from collections.abc import Sequence
from dataclasses import replace
from importlib.resources import files
from pathlib import Path
from typing import NamedTuple, cast

from gradekit.errors import Conflict, listed
from gradekit.exams.key.file import KEY_NAME, read_key
from gradekit.exams.key.model import Key
from gradekit.files.output import explaining_failures, write_file
from gradekit.files.spreadsheets import csv_bytes
from gradekit.grading.results import points_text
from gradekit.grading.simulation import Habits, simulated_answers, typed_answer
from gradekit.pages.feedback import SOLUTIONS
from gradekit.parts.kinds.value import ValuePart
from gradekit.practice.runtime import cached_runtime
from gradekit.progress import Progress, silently
from gradekit.scanning.printings import PAGES_NAME
from gradekit.services.blank_tables import WHO_COLUMNS, who_cells
from gradekit.services.build import BuildRequest, Built, build
from gradekit.services.exam_pages import PAGE_FILES, PageChoices
from gradekit.services.grading.grade import Graded, GradeRequest, grade
from gradekit.services.grading.result_tables import OVERRIDE_COLUMNS
from gradekit.services.practice_draws import PracticeRequest
from gradekit.services.record.tables import OVERRIDES_NAME
from gradekit.services.scanning.pictures import SCANNED_FOLDER
from gradekit.services.scanning.scan import Scanned, scan
from gradekit.services.scanning.simulated import simulated_scans
from gradekit.services.student_pages import PRACTICE_NAME, make_practice
from gradekit.typeset.engines import choose_engine

_EXAM, _ROSTER, _ANSWERS = "exam.toml", "roster.csv", "simulated_answers.csv"
_SCANS, _SCAN_KEY, _SCANNED = "simulated_scans.pdf", b"scan = true\n", 2
_WRITTEN = (
    _SCANS,
    SCANNED_FOLDER,
    _EXAM,
    _ROSTER,
    _ANSWERS,
    OVERRIDES_NAME,
    KEY_NAME,
    PRACTICE_NAME,
    "answers.csv",
    "graded",
    *PAGE_FILES,
)
_PRACTICE_PROBLEMS = 5
# The places in the roster of the students who give the report something to show.
_ABSENT, _UNDECIDED, _SETTLED, _COPIER, _NEIGHBOUR = 11, 4, 17, 22, 23


class Demonstrated(NamedTuple):
    built: Built
    graded: Graded
    answers: Path
    scanned: Scanned | None
    practice: Path | None


def demonstrate(
    folder: Path, engine: str, progress: Progress = silently, to_work_on: bool = False
) -> Demonstrated:
    """Build and grade the sample. Inputs are written only where missing, so a user's changes stay.

    A class `to_work_on` leaves solutions and feedback to be made, and has the scanned students only on paper.
    """
    samples = {name: (files(__package__) / "demo_files" / name).read_bytes() for name in (_EXAM, _ROSTER)}
    _check_free(folder, samples[_EXAM])
    if engine != "auto":
        choose_engine(engine)  # Refuses a wrong one before anything is written.
    _write_missing(folder, samples)
    request = BuildRequest(
        folder / _EXAM, folder / _ROSTER, out=folder, pages=PageChoices(engine, solutions=not to_work_on)
    )
    built = build(request, progress)
    # Nobody will print the sample, so its lack of a PDF to scan is no news.
    warnings = [notice for notice in built.written.warnings if notice.code != "no_page_codes"]
    built = built._replace(written=built.written._replace(warnings=warnings))
    key = read_key(folder / KEY_NAME)
    _write_missing(folder, _handed_in(key, to_work_on))
    scanned = _scanned(key, built, folder, progress)
    answers = [folder / _ANSWERS, *([scanned.folder] if scanned and to_work_on else [])]
    graded = grade(
        GradeRequest(folder, answers, feedback="" if to_work_on else SOLUTIONS, engine=engine), progress
    )
    # The scanned students' answers are in the typed file as well.
    graded = replace(graded, warnings=[each for each in graded.warnings if each.code != "folder_has_more"])
    practice = None if to_work_on else _practice_page(folder, progress)
    return Demonstrated(built, graded, folder / _ANSWERS, scanned, practice)


def _practice_page(folder: Path, progress: Progress) -> Path | None:
    """Write a page of practice if Pyodide is at hand, since the demo fetches nothing."""
    if not cached_runtime():
        return None
    request = PracticeRequest([str(folder / KEY_NAME)], _PRACTICE_PROBLEMS, "demo")
    return make_practice(request, folder / PRACTICE_NAME, None, print, progress).written.files[0]


def _scanned(key: Key, built: Built, folder: Path, progress: Progress) -> Scanned | None:
    """Write the first students' answers on their sheets, and scan those."""
    if folder / PAGES_NAME not in built.written.files:
        return None
    if not (folder / _SCANS).exists():
        write_file(folder / _SCANS, simulated_scans(key.sheets[:_SCANNED], folder, "demo"))
    return scan(folder, [folder / _SCANS], progress)


def _check_free(folder: Path, exam: bytes) -> None:
    """The first release's sample exam, which was not for scanning, is the demo's own too."""
    with explaining_failures(folder):
        if (folder / _EXAM).is_file() and (folder / _EXAM).read_bytes() in (
            exam,
            exam.replace(_SCAN_KEY, b""),
        ):
            return
    if taken := [name for name in _WRITTEN if (folder / name).exists()]:
        raise Conflict(
            f"{folder} holds {listed(taken[:3])}, and not as the demo wrote them. It replaces nothing of "
            "yours.",
            mend="another_demo",
        )


def _write_missing(folder: Path, contents: dict[str, bytes]) -> None:
    for name, content in contents.items():
        if not (folder / name).exists():
            write_file(folder / name, content)


def _handed_in(key: Key, only_on_paper: bool) -> dict[str, bytes]:
    if len(key.sheets) <= _NEIGHBOUR:
        return {}
    answers = [simulated_answers(sheet, "demo") for sheet in key.sheets]
    copied = cast(Sequence[ValuePart], key.sheets[_NEIGHBOUR].problems[-1].parts)
    answers[_COPIER] |= {part.id: typed_answer(part, part.value, Habits()) for part in copied}
    for untyped in (_ABSENT, *range(_SCANNED * only_on_paper)):
        answers[untyped] = {}
    first = cast(ValuePart, key.sheets[_UNDECIDED].parts[0])
    either = (typed_answer(first, first.value and first.value * factor, Habits(3)) for factor in (1, 2))
    answers[_UNDECIDED][first.id] = " or ".join(either)
    answers[_SETTLED][first.id] = "see the back of my sheet"
    rows = (
        [*who_cells(sheet), *(typed.get(part, "") for part in key.part_ids)]
        for sheet, typed in zip(key.sheets, answers, strict=True)
    )
    settled, *_ = who_cells(key.sheets[_SETTLED])
    override = [settled, first.id, points_text(first.points), "Right on the back of the sheet."]
    return {
        _ANSWERS: csv_bytes([*WHO_COLUMNS, *key.part_ids], rows),
        OVERRIDES_NAME: csv_bytes(OVERRIDE_COLUMNS, [override]),
    }
