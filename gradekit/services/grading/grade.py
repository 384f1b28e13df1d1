"""Grading answer files against a key, and writing the results."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from importlib.metadata import version
from pathlib import Path

from gradekit.errors import Conflict, Notice, listed, within
from gradekit.exams.key.file import key_path, read_key
from gradekit.exams.key.model import Key
from gradekit.files.output import Output, writing_to
from gradekit.files.text import sha256_of
from gradekit.grading.chance import chance_warnings
from gradekit.grading.changes import NEWER_VERSION, GradeChange, Snapshot, changes_between, snapshot_of
from gradekit.grading.key_checks import key_warnings
from gradekit.grading.marking import has_failed
from gradekit.grading.outcome import Outcome, Provenance
from gradekit.grading.results import StudentResult
from gradekit.grading.scoring import KnownMarks, grade_class, roll_of
from gradekit.grading.submissions import LmsGrades, Submission
from gradekit.lms.gradebooks.filling import fill_gradebook
from gradekit.lms.responses import read_answers
from gradekit.lms.responses.matches import MATCHES_NAME, read_matches
from gradekit.pages.report import report_html
from gradekit.parallel import Workers
from gradekit.parts.model import USUAL_KIND, kind_named
from gradekit.parts.rules import Rulebook
from gradekit.progress import Progress, silently
from gradekit.services.blank_tables import HAND_MARKS_NAME
from gradekit.services.grading.earlier_results import FEEDBACK_FOLDER, hand_over
from gradekit.services.grading.feedback import feedback_engine, write_feedback
from gradekit.services.grading.overrides import OVERRIDES_NAME, points_set_by_hand
from gradekit.services.grading.record import (
    RECORD_NAME,
    DamagedRecord,
    Record,
    read_record,
    recorded_names,
    write_record,
)
from gradekit.services.grading.result_tables import grades_csv, marks_csv, review_csv
from gradekit.services.grading.rule_files import overruled
from gradekit.services.scanning.answer_table import answers_in, own_tables
from gradekit.services.scanning.pictures import SCANNED_FOLDER
from gradekit.typeset.engines import ENGINES, PdfEngine
from gradekit.values import settings
from gradekit.values.rational import Q

REPORT_NAME = "report.html"
# A key of this size means work for the workers, so they start while it is being read.
_LARGE_KEY_BYTES = 300_000
_TABLES = {"grades.csv": grades_csv, "marks.csv": marks_csv, "review.csv": review_csv}


@dataclass(frozen=True)
class GradeRequest:
    """What to grade. `exam` is the folder that `build` wrote, or its key.

    `rules_text` stands for the content of `rules`, to try rules that have not been saved.
    """

    exam: Path
    answers: Sequence[Path]
    out: Path | None = None
    rules: Path | None = None
    columns: Sequence[str] = ()
    gradebook: Path | None = None
    gradebook_column: str = ""
    feedback: bool = False
    engine: str = "auto"
    dry_run: bool = False
    gradebook_max: Q | None = None
    rules_text: str | None = None


@dataclass
class Graded:
    """A finished grading. `changes` is None for a first one, and `written` has names in `folder`."""

    outcome: Outcome
    provenance: Provenance
    folder: Path
    overrides: Path
    notes: list[Notice]
    warnings: list[Notice]
    lms_grades: Sequence[LmsGrades] = ()
    changes: list[GradeChange] | None = None
    written: Sequence[str] = ()
    engine: PdfEngine | None = None
    roll: Sequence[Submission] = ()


def grade(request: GradeRequest, progress: Progress = silently, known: KnownMarks | None = None) -> Graded:
    """Grade and write the results. Everything is read and checked before the first file is touched.

    A caller that grades by one key many times may keep the `known` marks from each time to the next.
    """
    settings.keyword(request.engine, ENGINES, "engine")
    request = replace(request, answers=[answers_in(path) for path in request.answers])
    with Workers() as workers:
        graded = _marked(request, workers, progress, known)
    outcome = graded.outcome
    snapshot = snapshot_of(outcome.results, outcome.rulebook, outcome.key.part_ids)
    upload = _upload(request, graded)
    _check_inputs_survive(request, graded.folder, [*_TABLES, REPORT_NAME, RECORD_NAME, *upload])
    pdf_engine = feedback_engine(request.engine, outcome) if request.feedback else None
    if request.dry_run:
        _compare(graded, snapshot)
        return graded
    with writing_to(graded.folder) as output:
        earlier = _compare(graded, snapshot)
        made = dict(_write(output, graded, upload))
        if pdf_engine:
            pages = output.path(FEEDBACK_FOLDER)
            scans = [*(path.parent for path in request.answers), graded.overrides.with_name(SCANNED_FOLDER)]
            graded.warnings += write_feedback(outcome, pdf_engine, pages, scans, progress)
            graded.engine = pdf_engine
            made |= {f"{FEEDBACK_FOLDER}/{path.name}": path for path in sorted(pages.iterdir())}
        same_marks = earlier is not None and earlier.snapshot.people == snapshot.people
        handover = hand_over(output, made, earlier.outputs if earlier else {}, same_marks)
        # It moves into place last, so a run that is cut short lists the same changes when it is repeated.
        write_record(Record(graded.provenance, snapshot, handover.outputs), output.path(RECORD_NAME))
    graded.warnings += handover.warnings
    graded.written = [*dict.fromkeys(name.partition("/")[0] for name in made), RECORD_NAME]
    return graded


def _marked(request: GradeRequest, workers: Workers, progress: Progress, known: KnownMarks | None) -> Graded:
    key_file = key_path(request.exam)
    folder, overrides_file = request.out or key_file.parent / "graded", key_file.with_name(OVERRIDES_NAME)
    if key_file.stat().st_size > _LARGE_KEY_BYTES and not known:
        workers.start(kind_named(USUAL_KIND).__module__)
    key = read_key(key_file)
    rulebook = overruled(key.rulebook, request.rules, request.rules_text) if request.rules else key.rulebook
    matches = key_file.with_name(MATCHES_NAME)
    handed_in = read_answers(request.answers, key, request.columns, read_matches(matches))
    roll = roll_of(key, handed_in.submissions)
    tables = {"hand marks": key_file.with_name(HAND_MARKS_NAME), "overrides": overrides_file}
    by_hand = {role: path for role, path in tables.items() if path.exists()}
    overrides, idle = points_set_by_hand(by_hand.values(), key, roll, rulebook)
    answer_files = recorded_names(handed_in.files)
    own = {path.resolve() for path in own_tables(key_file.parent)}
    brought_in = [name for name, path in answer_files.items() if path.resolve() not in own]
    inputs = {
        "key": _hashed(key_file),
        "answers": {name: handed_in.files[path] for name, path in answer_files.items()},
        "rules": _hashed(request.rules if request.rules_text is None else None),
        "overrides": {},
        **({"matches": _hashed(matches)} if matches.exists() else {}),
        **{role: _hashed(path) for role, path in by_hand.items()},
    }
    with within(request.rules or key_file):
        results = grade_class(key, roll, rulebook, overrides, progress, workers, known)
        warnings = key_warnings(key, rulebook)

    warnings += [*handed_in.warnings, *_parts_without_columns(key, roll, rulebook)]
    warnings += [*chance_warnings(key, results), *_better_attempts(results, rulebook), *_failures(results)]
    warnings += [*idle, *_stray_overrides(overrides_file, folder)]
    now = datetime.now().astimezone().isoformat(timespec="seconds")
    outcome = Outcome(key, rulebook, results, handed_in.unmatched)
    provenance = Provenance(version("gradekit"), now, inputs, brought_in)
    return Graded(
        outcome,
        provenance,
        folder,
        overrides_file,
        list(handed_in.notes),
        warnings,
        handed_in.lms_grades,
        roll=roll,
    )


def _hashed(path: Path | None) -> dict[str, str]:
    return {path.name: sha256_of(path)} if path else {}


def _parts_without_columns(key: Key, roll: Sequence[Submission], rulebook: Rulebook) -> Iterator[Notice]:
    placed = {part for person in roll for attempt in person.attempts for part in attempt.answers}
    typed = (part.id for part in key.sheets[0].parts if part.marker != "person")
    missing = [part for part in typed if part not in placed | rulebook.ruled_on]
    if placed and missing:
        yield Notice(
            "part_without_column",
            f"no answer file has a column for {listed(missing)}, so everyone is marked blank there.",
            mend="name_or_drop",
            part=missing[0],
        )


def _better_attempts(results: Sequence[StudentResult], rulebook: Rulebook) -> Iterator[Notice]:
    if passed_over := [r.who for r in results if r.totals and max(r.totals) > r.totals[r.counted - 1]]:
        yield Notice(
            "better_attempt",
            f"the {rulebook.attempt} attempt counts, and another is better for {listed(passed_over)}. "
            "Moodle and Canvas keep the highest unless told otherwise; to do the same, set attempt = "
            '"best".',
        )


def _failures(results: Sequence[StudentResult]) -> Iterator[Notice]:
    waiting = ((result, score) for result in results for score in result.scores if score.needs_review)
    if failed := [f"{score.part.id} of {result.who}" for result, score in waiting if has_failed(score.mark)]:
        yield Notice(
            "marking_failed",
            f"gradekit failed while it marked {listed(failed)}. Give those points yourself, in review. "
            "All other answers were marked.",
        )


def _stray_overrides(overrides_file: Path, folder: Path) -> Iterator[Notice]:
    for place in dict.fromkeys((overrides_file.parent, folder)):
        for path in sorted(path for path in place.glob("*.*") if path.name.lower().startswith("override")):
            if not (overrides_file.exists() and path.exists() and path.samefile(overrides_file)):
                yield Notice(
                    "stray_overrides", f"{path} was not read. Overrides count only from {overrides_file}."
                )
    marks = overrides_file.with_name(HAND_MARKS_NAME)
    for path in sorted(marks.parent.glob(f"{marks.stem}.*")):
        if path.suffix.lower() != marks.suffix:
            yield Notice("stray_overrides", f"{path} was not read. Save it as {marks.name}.")


def _upload(request: GradeRequest, graded: Graded) -> dict[str, bytes]:
    if request.gradebook is None:
        return {}
    outcome = graded.outcome
    scores = [
        (result.student, result.points, outcome.possible) for result in outcome.graded if result.student
    ]
    if nameless := [result.code for result in outcome.graded if not result.student]:
        graded.warnings.append(
            Notice(
                "nameless_sheet",
                f"the upload has no grade for sheet {listed(nameless)}: the answer file does not say whose "
                "it is.",
            )
        )
    filled = fill_gradebook(
        request.gradebook,
        scores,
        outcome.key.heading.title,
        request.gradebook_column,
        request.gradebook_max,
        graded.lms_grades,
    )
    graded.notes += filled.notes
    graded.warnings += filled.warnings
    forms = {filled.suffix: filled.content, **filled.as_downloaded}
    return {f"upload{suffix}": content for suffix, content in forms.items()}


def _check_inputs_survive(request: GradeRequest, folder: Path, names: Sequence[str]) -> None:
    outputs = {(folder / name).resolve() for name in names}
    for path in (*request.answers, request.rules, request.gradebook):
        if path and path.resolve() in outputs:
            raise Conflict("the results would replace this file.", at=path, mend="rename_or_move")


def _other_cause(then: Provenance, now: Provenance) -> str:
    """Why a mark has changed, where its answers, rules and overrides have not."""
    is_same_key = list(then.inputs.get("key", {}).values()) == list(now.inputs["key"].values())
    if then.version == now.version:
        return NEWER_VERSION if is_same_key else "the key changed"
    newer = f"{NEWER_VERSION} ({then.version} then, {now.version} now)"
    return newer if is_same_key else f"{newer}, or the key changed"


def _compare(graded: Graded, snapshot: Snapshot) -> Record | None:
    try:
        earlier = read_record(graded.folder / RECORD_NAME)
    except DamagedRecord as error:
        graded.warnings.append(error.notice)
        return None
    if earlier:
        graded.changes = changes_between(
            earlier.snapshot, snapshot, _other_cause(earlier.provenance, graded.provenance)
        )
        for role in ("rules", "overrides", "hand marks"):
            if (used := earlier.provenance.inputs.get(role)) and not graded.provenance.inputs.get(role):
                graded.warnings.append(
                    Notice(
                        "input_left_out",
                        f"the last grading used the {role} in {listed(used)}, and this one does not.",
                    )
                )
    return earlier


def _write(output: Output, graded: Graded, upload: dict[str, bytes]) -> Iterator[tuple[str, Path]]:
    for name, table in _TABLES.items():
        output.write(name, table(graded.outcome))
    output.write(REPORT_NAME, report_html(graded.outcome, graded.provenance))
    for name, content in upload.items():
        output.write(name, content)
    return ((name, output.path(name)) for name in (*_TABLES, REPORT_NAME, *upload))
