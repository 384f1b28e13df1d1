"""Grading answer files against a key, and writing the results."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from importlib.metadata import version
from pathlib import Path

from gradekit.errors import Conflict, Missing, Notice, listed, within
from gradekit.exams.key.file import KEY_NAME, key_path, read_key
from gradekit.exams.key.model import Key
from gradekit.files.drafts import is_there
from gradekit.files.output import Output, writing_to
from gradekit.files.stamps import digest_of
from gradekit.files.text import sha256_of
from gradekit.grading.changes import NEWER_VERSION, GradeChange, Snapshot, changes_between, snapshot_of
from gradekit.grading.key_checks import key_warnings
from gradekit.grading.outcome import Outcome, Provenance
from gradekit.grading.results import StudentResult
from gradekit.grading.scoring import KnownMarks, grade_class
from gradekit.lms.gradebooks.filling import fill_gradebook
from gradekit.pages.report import report_html
from gradekit.parallel import Workers
from gradekit.parts.model import USUAL_KIND, kind_named
from gradekit.progress import Progress, silently
from gradekit.services.grading.earlier_results import FEEDBACK_FOLDER, PACKED, hand_over
from gradekit.services.grading.feedback import feedback_engine, write_feedback
from gradekit.services.grading.handing_back import pack_feedback, recipients_of
from gradekit.services.grading.last_grading import (
    RECORD_NAME,
    RESULTS_FOLDER,
    DamagedRecord,
    LastGrading,
    read_last_grading,
    recorded_names,
    write_last_grading,
)
from gradekit.services.grading.result_tables import grades_csv, marks_csv, origins_csv, review_csv
from gradekit.services.grading.rule_files import overruled
from gradekit.services.grading.warnings import grading_warnings, stray_tables
from gradekit.services.record.inputs import Inputs, inputs_for, keep
from gradekit.services.record.reading import Record, read_record
from gradekit.services.record.tables import OVERRIDES_NAME
from gradekit.services.scanning.answer_table import own_tables
from gradekit.services.scanning.notes import scan_notes
from gradekit.services.scanning.pictures import SCANNED_FOLDER
from gradekit.typeset.engines import ENGINES, PdfEngine
from gradekit.values import settings
from gradekit.values.lazy import cached_property
from gradekit.values.rational import Q

REPORT_NAME = "report.html"
# A key of this size means work for the workers, so they start while it is being read.
_LARGE_KEY_BYTES = 300_000
_TABLES = {
    "grades.csv": grades_csv,
    "marks.csv": marks_csv,
    "origins.csv": origins_csv,
    "review.csv": review_csv,
}


@dataclass(frozen=True)
class GradeRequest:
    """What to grade. `exam` is the folder that `build` wrote, or its key.

    With no `answers`, it is all that the folder has been given. A file of that which cannot be found stops a
    run that writes, unless it is to go on `anyway`. `near` has other folders to look in. The feedback
    is packed for the LMS that `hand_back` was downloaded from, and as `emails`.
    """

    exam: Path
    answers: Sequence[Path] = ()
    out: Path | None = None
    rules: Path | None = None
    columns: Sequence[str] = ()
    gradebook: Path | None = None
    gradebook_column: str = ""
    feedback: str = ""
    engine: str = "auto"
    dry_run: bool = False
    gradebook_max: Q | None = None
    anyway: bool = False
    near: Sequence[Path] = ()
    hand_back: Path | None = None
    emails: bool = False


@dataclass
class Graded:
    """A finished grading. `changes` is None for a first one, and `written` has names in `folder`.

    `everyone` has a result for each place in the record's roll. `is_current` says that the files which were
    there before still show these marks.
    """

    outcome: Outcome
    provenance: Provenance
    folder: Path
    inputs: Inputs
    record: Record
    everyone: Sequence[StudentResult]
    notes: list[Notice] = field(default_factory=list)
    warnings: list[Notice] = field(default_factory=list)
    changes: list[GradeChange] | None = None
    is_current: bool = False
    written: Sequence[str] = ()
    engine: PdfEngine | None = None

    @property
    def overrides(self) -> Path:
        return self.inputs.sources.folder / OVERRIDES_NAME

    @cached_property
    def snapshot(self) -> Snapshot:
        return snapshot_of(self.outcome.results, self.outcome.rulebook, self.outcome.key.labels)

    def changes_from(self, earlier: Snapshot, otherwise: str) -> list[GradeChange]:
        students = (result.student for result in self.outcome.results if result.student)
        return changes_between(earlier, self.snapshot, otherwise, students)


def grade(
    request: GradeRequest,
    progress: Progress = silently,
    known: KnownMarks | None = None,
    key: Key | None = None,
) -> Graded:
    """Grade and write the results. Everything is read and checked before the first file is touched.

    A caller that grades many times may keep the `key`, and the marks that are `known` by it.
    """
    settings.keyword(request.engine, ENGINES, "engine")
    graded = marked(request, progress, known, key)
    outcome, inputs = graded.outcome, graded.inputs
    if inputs.missing and not (request.dry_run or request.anyway):
        raise Missing(inputs.missing[0].text, mend="bring_in")
    if not (request.dry_run or graded.record.rows or any(not each.is_marks for each in inputs.sources.every)):
        raise Missing("it has been given no answers yet.", at=inputs.sources.folder, mend="give_answers")
    with within(inputs.rules or key_path(request.exam)):
        graded.warnings[:0] = key_warnings(outcome.key, outcome.rulebook)
    graded.warnings += grading_warnings(outcome, graded.record.roll)
    graded.warnings += [
        *graded.record.remarks(graded.everyone),
        *stray_tables(graded.overrides, graded.folder),
    ]
    upload = _upload(request, graded)
    _check_inputs_survive(request, graded, [*_TABLES, REPORT_NAME, RECORD_NAME, *upload, *PACKED])
    recipients = recipients_of(outcome, request.hand_back, request.emails)
    pdf_engine = feedback_engine(request.engine, outcome) if request.feedback else None
    if request.dry_run:
        _compare(graded)
        graded.warnings += recipients.warnings
        return graded
    with writing_to(graded.folder) as output:
        earlier = _compare(graded)
        made = dict(_write(output, graded, upload))
        if pdf_engine:
            pages = output.path(FEEDBACK_FOLDER)
            scans = [*(file.path.parent for file in inputs.files), graded.overrides.with_name(SCANNED_FOLDER)]
            graded.warnings += write_feedback(outcome, request.feedback, pdf_engine, output, scans, progress)
            graded.engine = pdf_engine
            made |= {f"{FEEDBACK_FOLDER}/{path.name}": path for path in sorted(pages.iterdir())}
            packed, steps = pack_feedback(outcome, recipients, output)
            made |= {name: output.path(name) for name in packed}
            graded.notes += steps
            graded.warnings += recipients.warnings
        handover = hand_over(output, made, earlier.outputs if earlier else {}, graded.is_current)
        # It moves into place last, so a run that is cut short lists the same changes when it is repeated.
        last = LastGrading(graded.provenance, graded.snapshot, handover.outputs)
        write_last_grading(last, output.path(RECORD_NAME))
    graded.warnings += handover.warnings
    graded.written = [*dict.fromkeys(name.partition("/")[0] for name in made), RECORD_NAME]
    if key_path(request.exam).name == KEY_NAME:
        is_folders_own = graded.folder.resolve() == (inputs.sources.folder / RESULTS_FOLDER).resolve()
        graded.warnings += keep(graded.record, graded.everyone, inputs if is_folders_own else None)
    return graded


def marked(
    request: GradeRequest,
    progress: Progress = silently,
    known: KnownMarks | None = None,
    key: Key | None = None,
) -> Graded:
    """The marks that the files give. Nothing is written, so the same call shows the effect of a draft."""
    key_file = key_path(request.exam)
    with Workers() as workers:
        if key_file.stat().st_size > _LARGE_KEY_BYTES and not known:
            workers.start(kind_named(USUAL_KIND).__module__)
        key = key or read_key(key_file)
        inputs = inputs_for(
            key_file.parent, key, request.answers, request.columns, request.rules, request.near
        )
        rulebook = overruled(key.rulebook, inputs.rules) if inputs.rules else key.rulebook
        record = read_record(key, rulebook, inputs.sources, inputs.files, inputs.columns)
        with within(inputs.rules or key_file):
            everyone = grade_class(key, record.roll, rulebook, record.decisions, progress, workers, known)
    results = [
        result for result in everyone if result.student or result.scores or result.blank or result.stale
    ]
    handed_in = record.handed_in
    outcome = Outcome(key, rulebook, results, handed_in.unmatched, *scan_notes(key, key_file.parent, results))
    folder = request.out or key_file.parent / RESULTS_FOLDER
    notes = [*inputs.notes, *handed_in.notes]
    warnings = [*inputs.warnings, *handed_in.warnings, *record.warnings]
    return Graded(
        outcome, _provenance(key_file, inputs, record), folder, inputs, record, everyone, notes, warnings
    )


def _provenance(key_file: Path, inputs: Inputs, record: Record) -> Provenance:
    def hashed(*paths: Path | None) -> dict[str, str]:
        return {path.name: sha256_of(path) for path in paths if path and is_there(path)}

    digests, own = record.handed_in.files, {path.resolve() for path in own_tables(key_file.parent)}
    names = recorded_names(digests)
    files = {
        "key": {key_file.name: digest_of(key_file)},
        "answers": {name: digests[path] for name, path in names.items()},
        "rules": hashed(inputs.rules),
        "overrides": {},
        **{role: found for role, paths in record.tables.items() if (found := hashed(*paths))},
    }
    now = datetime.now().astimezone().isoformat(timespec="seconds")
    return Provenance(
        version("gradekit"), now, files, [n for n, path in names.items() if path.resolve() not in own]
    )


def _upload(request: GradeRequest, graded: Graded) -> dict[str, bytes]:
    if request.gradebook is None:
        return {}
    outcome = graded.outcome
    scores = [
        (result.student, result.points, outcome.possible_for(result))
        for result in outcome.graded
        if result.student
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
        graded.record.handed_in.lms_grades,
    )
    graded.notes += filled.notes
    graded.warnings += filled.warnings
    forms = {filled.suffix: filled.content, **filled.as_downloaded}
    return {f"upload{suffix}": content for suffix, content in forms.items()}


def _check_inputs_survive(request: GradeRequest, graded: Graded, names: Sequence[str]) -> None:
    outputs = {(graded.folder / name).resolve() for name in names}
    for path in (
        *(file.path for file in graded.inputs.files),
        request.rules,
        request.gradebook,
        request.hand_back,
    ):
        if path and path.resolve() in outputs:
            raise Conflict("the results would replace this file.", at=path, mend="rename_or_move")


def _other_cause(then: Provenance, now: Provenance) -> str:
    """Why a mark has changed, where nothing that is kept of it has."""
    roles = (role for role in {**then.inputs, **now.inputs} if role in ("key", "answers"))
    changed = [
        r for r in roles if sorted(then.inputs.get(r, {}).values()) != sorted(now.inputs.get(r, {}).values())
    ]
    causes = [f"the {'key' if role == 'key' else 'answer files'} changed" for role in changed]
    if then.version != now.version:
        causes.insert(0, f"{NEWER_VERSION} ({then.version} then, {now.version} now)")
    return ", or ".join(causes) or NEWER_VERSION


def _compare(graded: Graded) -> LastGrading | None:
    try:
        earlier = read_last_grading(graded.folder / RECORD_NAME)
    except DamagedRecord as error:
        graded.warnings.append(error.notice)
        return None
    if earlier:
        graded.changes = graded.changes_from(
            earlier.snapshot, _other_cause(earlier.provenance, graded.provenance)
        )
        graded.is_current = earlier.snapshot.reads_like(graded.snapshot)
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
