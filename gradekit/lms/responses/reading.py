"""From answer files to each student's attempts."""

import hashlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from gradekit.errors import GradekitError, Notice, listed, some_of, within
from gradekit.exams.key.model import Key, Student
from gradekit.files.text import sha256_of
from gradekit.grading.submissions import Answer, Attempt, HandedIn, LmsGrades, Submission, Unmatched
from gradekit.language.messages import _
from gradekit.lms.responses import checks
from gradekit.lms.responses.answers_by_part import AnswersByPart, papers_of
from gradekit.lms.responses.attempts import Owned, submission_of
from gradekit.lms.responses.columns.corrections import Corrections
from gradekit.lms.responses.columns.mapping import BoxMap, map_boxes
from gradekit.lms.responses.entries import Download, failure, sentence
from gradekit.lms.responses.layouts.file_names import FileNames
from gradekit.lms.responses.layouts.recognising import downloads_in
from gradekit.lms.responses.matches import MATCHES_NAME, GivenAs, matched
from gradekit.lms.responses.notes import lacks_question_text, notes_on, warnings_on
from gradekit.lms.responses.owners import Nobody, Owner, Owners
from gradekit.tables.input_files import files_in
from gradekit.values.rational import Q

# Fewer strangers than this in a file of their own, beside files that match, are latecomers for review.
_A_CLASS = 3


@dataclass(frozen=True)
class _File:
    download: Download
    boxes: BoxMap
    papers: list[AnswersByPart]


def read_answers(
    paths: Sequence[Path], key: Key, columns: Sequence[str] = (), matches: dict[GivenAs, str] | None = None
) -> HandedIn:
    """Read files, folders and zips. Each of `columns` is a correction such as "Response 3=1a"."""
    corrections, owners = Corrections(columns, key), Owners(key)
    read: dict[Path, list[_File]] = {}
    digests: dict[Path, str] = {}
    for path in dict.fromkeys(map(Path, paths)):
        sources = files_in(path)
        digests[path] = _digest(path, [s.data for s in sources])
        downloads = downloads_in(path, sources, corrections, FileNames(owners.roster, owners.sheets))
        read[path] = [_mapped(each, len(downloads) == 1, key, corrections, owners) for each in downloads]
    corrections.check_all_used("no answer file has a")
    files = [file for group in read.values() for file in group]
    for file in files if matches else ():
        kept = [matched(paper, matches or {}, owners) for paper in file.papers]
        left_out = [paper.entry.source for paper, new in zip(file.papers, kept, strict=True) if not new]
        file.papers[:] = filter(None, kept)
        if left_out:
            cause = f"{MATCHES_NAME} leaves out {some_of(left_out, 5)}."
            file.download.warnings.append(Notice("rows_left_out", cause))
    owners.introduce(paper for file in files for paper in file.papers if not paper.entry.fault)
    placed = {
        path: [pair for file in group for pair in _placed(file, owners, key)] for path, group in read.items()
    }
    every = [pair for pairs in placed.values() for pair in pairs]
    anybody = any(isinstance(found, Owner) for _, found in every)
    for path, pairs in placed.items():
        with within(path):
            checks.check_exam(pairs, owners, key)
            if pairs and (len(pairs) >= _A_CLASS or not anybody):
                checks.check_somebody(read[path][0].download, pairs, owners)
    return HandedIn(
        _submissions(every, key),
        tuple(_unmatched(paper, found) for paper, found in every if isinstance(found, Nobody)),
        tuple(note for file in _shown(files) for note in notes_on(file.download, file.boxes, file.papers)),
        tuple(_warnings(files)),
        digests,
        tuple(_lms_grades(files, every)),
    )


def _digest(path: Path, contents: list[bytes]) -> str:
    """A folder's is that of its files' digests, in the order of their names."""
    if path.is_file():
        return sha256_of(path)
    return hashlib.sha256(b"".join(hashlib.sha256(content).digest() for content in contents)).hexdigest()


def _mapped(download: Download, alone: bool, key: Key, corrections: Corrections, owners: Owners) -> _File:
    try:
        with within(download.name):
            boxes = map_boxes(download, key, corrections)
    except GradekitError as error:
        if alone:
            raise
        download, boxes = download.unreadable(error), BoxMap()
    return _File(download, boxes, list(papers_of(download, boxes, key, owners.sheets)))


def _placed(file: _File, owners: Owners, key: Key) -> list[checks.Placed]:
    placed = []
    for paper in file.papers:
        try:
            found = Nobody(paper.entry.fault) if paper.entry.fault else owners.of(paper)
        except Exception as error:
            found = Nobody(sentence(failure(error)))
        if isinstance(found, Nobody) and paper.entry.who.is_test_student:
            file.download.warnings.append(
                Notice("test_student", f"{paper.entry.source} was left out, as the LMS's test student.")
            )
        else:
            placed.append((paper, found))
    if lacks_question_text(file.download, file.boxes):
        with within(file.download.name):
            checks.check_variants(file.download, placed, key, file.boxes.corrected)
    return placed


def _submissions(placed: list[checks.Placed], key: Key) -> tuple[Submission, ...]:
    """In the order of the key's sheets."""
    people: dict[object, list[Owned]] = {}
    for paper, found in placed:
        if isinstance(found, Owner):
            people.setdefault(found.student or (found.sheet and found.sheet.code), []).append((paper, found))
    order = {sheet.student or sheet.code: index for index, sheet in enumerate(key.sheets)}

    def position(submission: Submission) -> int:
        by_code = order.get(submission.sheet.code if submission.sheet else "", len(order))
        return order.get(submission.student or "", by_code)

    submissions = (_with_pages_missed(submission_of(owned), key) for owned in people.values())
    return tuple(sorted(submissions, key=position))


def _with_pages_missed(submission: Submission, key: Key) -> Submission:
    """On scanned sheets, a part with no answer is on a page that was not found. It is not a blank."""
    missed = Answer("", doubt=_("The page with this answer was not found among the scans."))

    def whole(attempt: Attempt) -> Attempt:
        known = {part: answer for part, answer in attempt.answers.items() if answer.text or answer.status}
        if not any(answer.status for answer in known.values()):
            return attempt
        return replace(attempt, answers=dict.fromkeys(key.part_ids, missed) | known)

    return replace(submission, attempts=tuple(map(whole, submission.attempts)))


def _lms_grades(files: list[_File], placed: list[checks.Placed]) -> Iterator[LmsGrades]:
    for download in (file.download for file in files):
        if download.most:
            given: dict[Student, list[Q]] = {}
            for paper, found in placed:
                if (
                    paper.file is download
                    and isinstance(found, Owner)
                    and found.student
                    and paper.entry.grade
                ):
                    given.setdefault(found.student, []).append(paper.entry.grade)
            yield LmsGrades(download.most, given)


def _unmatched(paper: AnswersByPart, found: Nobody) -> Unmatched:
    who = paper.entry.who
    return Unmatched(paper.entry.source, found.cause, who.id, who.name, who.code, paper.typed)


def _shown(files: list[_File]) -> list[_File]:
    """Where each student handed in a table, a note on each would bury the rest."""
    return files if len(files) <= 20 else [file for file in files if len(file.papers) > 1] or files[:1]


def _warnings(files: list[_File]) -> list[Notice]:
    warnings = [text for file in files for text in warnings_on(file.download, file.boxes, file.papers)]
    if not any(file.papers for file in files):
        warnings.append(
            Notice(
                "no_answers", f"Nobody has an answer in {listed(file.download.name for file in files[:5])}."
            )
        )
    return warnings
