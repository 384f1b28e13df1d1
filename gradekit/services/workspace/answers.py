"""The answers that an exam's folder holds, as a request to grade them."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from gradekit.errors import GradekitError, Notice, listed
from gradekit.files.confinement import is_allowed
from gradekit.files.output import writing_to
from gradekit.files.text import read_text
from gradekit.lms.responses.matches import MATCHES_NAME
from gradekit.services.blank_tables import HAND_MARKS_NAME, is_blank
from gradekit.services.grading.grade import GradeRequest
from gradekit.services.grading.overrides import OVERRIDES_NAME
from gradekit.services.grading.record import RECORD_NAME, read_record
from gradekit.services.scanning.answer_table import ANSWERS_NAME
from gradekit.services.scanning.pictures import SCANNED_FOLDER
from gradekit.services.workspace.exams import ExamFiles, Stamp, stamp_of
from gradekit.services.workspace.settings_files import free_name

ANSWER_FOLDER, SCAN_FOLDER, RESULTS_FOLDER = "answer_files", "scans", "graded"
COLUMNS_NAME, RULES_NAME = "columns.txt", "rules.toml"


class Inputs(NamedTuple):
    """What to grade, and the names of any files of the last grading that are not here."""

    request: GradeRequest
    elsewhere: Sequence[str]

    @property
    def warnings(self) -> list[Notice]:
        cause = f"the last grading also used {listed(self.elsewhere)}, which cannot be found from here."
        return [Notice("input_elsewhere", cause, mend="bring_in")] if self.elsewhere else []

    @property
    def stamps(self) -> tuple[Stamp, ...]:
        """They differ whenever grading could come out differently."""
        request = self.request
        beside = (
            request.exam.with_name(n) for n in (OVERRIDES_NAME, HAND_MARKS_NAME, MATCHES_NAME, COLUMNS_NAME)
        )
        inside = (file for path in request.answers if path.is_dir() for file in sorted(path.rglob("*")))
        return tuple(
            map(stamp_of, (request.exam, *request.answers, *inside, *beside, *filter(None, [request.rules])))
        )


def inputs_of(exam: ExamFiles, root: Path) -> Inputs:
    """The files that were dropped in, typed or scanned, and those that the last grading used."""
    folder = exam.folder
    dropped = sorted(p for p in (folder / ANSWER_FOLDER).glob("[!.]*") if p.is_file() and is_allowed(p))
    typed, scanned = folder / ANSWERS_NAME, folder / SCANNED_FOLDER / ANSWERS_NAME
    files = [
        *dropped,
        *([] if is_blank(typed, exam.key) else [typed]),
        *([scanned] if scanned.is_file() else []),
    ]
    rules, elsewhere = [folder / RULES_NAME] if (folder / RULES_NAME).is_file() else [], []
    removed = {path.name for path in (folder / ANSWER_FOLDER / "removed").glob("*")}
    for role, name in _last_used(exam):
        known = rules if role == "rules" else files
        if name in removed or any(path.name == name for path in known) or (role == "rules" and rules):
            continue
        places = (
            place / name
            for place in (folder, exam.path.parent, *folder.parents)
            if place.is_relative_to(root)
        )
        if found := next((path for path in places if path.exists() and is_allowed(path)), None):
            known.append(found)
        else:
            elsewhere.append(name)
    columns = read_text(folder / COLUMNS_NAME).splitlines() if (folder / COLUMNS_NAME).is_file() else []
    named = [line for line in columns if line.strip()]
    return Inputs(GradeRequest(exam.key_file, files, rules=next(iter(rules), None), columns=named), elsewhere)


def set_aside(exam: ExamFiles, name: str) -> None:
    """Leave a dropped file out of the grading. It moves to a folder of its own, so nothing is lost."""
    path = exam.folder / ANSWER_FOLDER / Path(name).name
    with writing_to(path.with_name("removed")) as output:
        if path.is_file():
            path.rename(free_name(output.folder / path.name))


def _last_used(exam: ExamFiles) -> Iterator[tuple[str, str]]:
    with suppress(GradekitError):
        if record := read_record(exam.folder / RESULTS_FOLDER / RECORD_NAME):
            inputs = record.provenance.inputs
            yield from (
                (role, Path(name).name) for role in ("answers", "rules") for name in inputs.get(role, ())
            )
