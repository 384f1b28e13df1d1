"""From answer files to each student's attempts."""

import hashlib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import starmap
from pathlib import Path
from typing import NamedTuple

from gradekit.errors import GradekitError, Notice, listed, some_of, within
from gradekit.exams.key.model import Key, Student
from gradekit.files.text import sha256_of
from gradekit.grading.submissions import LmsGrades, Submission, Unmatched
from gradekit.lms.responses import checks
from gradekit.lms.responses.answers_by_part import AnswersByPart, papers_of
from gradekit.lms.responses.columns.corrections import Corrections
from gradekit.lms.responses.columns.mapping import BoxMap, map_boxes
from gradekit.lms.responses.entries import Download, failure, sentence
from gradekit.lms.responses.layouts.file_names import FileNames
from gradekit.lms.responses.layouts.recognising import downloads_in
from gradekit.lms.responses.matches import Match, matched, pairs_of
from gradekit.lms.responses.notes import lacks_question_text, notes_on, warnings_on
from gradekit.lms.responses.owners import Nobody, Owner, Owners
from gradekit.lms.responses.people import submissions_of
from gradekit.lms.responses.sheets_sat import Placed, SheetsSat, Sitting, editions_of, sitting_of
from gradekit.tables.input_files import files_in
from gradekit.values.rational import Q

# Fewer strangers than this in a file of their own, beside files that match, are latecomers for review.
_A_CLASS = 3


class AnswerFile(NamedTuple):
    """A file, folder or zip to read, and its `name` in messages. It may have `columns` of its own.

    Those that were saved may name a column that it no longer has, but those that are new may not.
    """

    path: Path
    name: str = ""
    columns: Sequence[str] | None = None
    has_new_columns: bool = False


@dataclass(frozen=True, slots=True)
class HandedIn:
    """All that the answer files hold. `notes` say how they were read, and `files` has their SHA-256.

    `matched` has the cells of the papers that each match was about.
    """

    submissions: tuple[Submission, ...]
    unmatched: tuple[Unmatched, ...]
    notes: tuple[Notice, ...]
    warnings: tuple[Notice, ...]
    files: Mapping[Path, str]
    lms_grades: tuple[LmsGrades, ...]
    matched: Mapping[Match, Sequence[str]]
    sittings: tuple[Sitting, ...]


@dataclass
class _File:
    """A download, with its columns as each edition of the exam reads them."""

    download: Download
    readings: list[tuple[Key, BoxMap]]
    papers: list[AnswersByPart]

    @property
    def reading(self) -> tuple[Key, BoxMap]:
        """The one that most of its papers go by."""
        return max(self.readings, key=lambda pair: sum(paper.edition is pair[0] for paper in self.papers))


def read_answers(
    files: Sequence[AnswerFile],
    key: Key,
    columns: Sequence[str] = (),
    matches: Sequence[Match] = (),
    sittings: Sequence[Sitting] = (),
) -> HandedIn:
    """Read answer files into each person's attempts.

    Each of `columns` is a correction such as "Response 3=1a", for files with none of their own.
    """
    shared, owners, editions = Corrections(columns, key), Owners(key), editions_of(key)
    read: dict[Path, list[_File]] = {}
    digests: dict[Path, str] = {}
    for path, name, own, is_new in {file.path: file for file in files}.values():
        corrections, sources = shared if own is None else Corrections(own, key), files_in(path, name)
        digests[path] = _digest(path, [s.data for s in sources])
        downloads = downloads_in(
            path, name or path.name, sources, corrections, FileNames(owners.roster, owners.sheets)
        )
        read[path] = [_mapped(each, len(downloads) == 1, editions, corrections, owners) for each in downloads]
        if is_new:
            corrections.check_all_used(f"{name} has no")
    shared.check_all_used("no answer file has a")
    every_file = [file for group in read.values() for file in group]
    matched_cells = _apply(matches, every_file, owners)
    owners.introduce(paper for file in every_file for paper in file.papers if not paper.entry.fault)
    sheets = SheetsSat(key, owners, sittings)
    placed = {
        path: [pair for file in group for pair in _placed(file, sheets)] for path, group in read.items()
    }
    every = [pair for pairs in placed.values() for pair in pairs]
    anybody = any(isinstance(found, Owner) for _, found in every)
    for path, pairs in placed.items():
        with within(path):
            checks.check_exam(pairs, owners, key)
            if pairs and (len(pairs) >= _A_CLASS or not anybody):
                checks.check_somebody(read[path][0].download, pairs, owners)
    submissions, unmatched = submissions_of(every, key, owners)
    return HandedIn(
        submissions,
        unmatched,
        tuple(
            n for file in _shown(every_file) for n in notes_on(file.download, file.reading[1], file.papers)
        ),
        tuple(_warnings(every_file)),
        digests,
        tuple(_lms_grades(every_file, every)),
        matched_cells,
        tuple(filter(None, starmap(sitting_of, every))),
    )


def _digest(path: Path, contents: list[bytes]) -> str:
    """A folder's is that of its files' digests, in the order of their names."""
    if not path.is_dir():
        return sha256_of(path)
    return hashlib.sha256(b"".join(hashlib.sha256(content).digest() for content in contents)).hexdigest()


def _mapped(
    download: Download, alone: bool, editions: Sequence[Key], corrections: Corrections, owners: Owners
) -> _File:
    readings, errors = [], []
    for edition in editions:
        try:
            with within(download.name):
                readings.append((edition, map_boxes(download, edition, corrections)))
        except GradekitError as error:
            errors.append(error)
    if not readings and alone:
        raise errors[0]
    if not readings:
        download, readings = download.unreadable(errors[0]), [(editions[0], BoxMap())]
    rows: dict[object, list[AnswersByPart]] = {}
    for number, (edition, boxes) in enumerate(readings):
        for paper in papers_of(download, boxes, edition, owners.sheets, [] if number else download.warnings):
            rows.setdefault((paper.entry.source, id(paper.entry.responses)), []).append(paper)
    ways = (sorted(found, key=lambda paper: bool(paper.foreign)) for found in rows.values())
    papers = [replace(first, others=tuple(others)) if others else first for first, *others in ways]
    return _File(download, readings, papers)


def _apply(matches: Sequence[Match], files: Sequence[_File], owners: Owners) -> dict[Match, list[str]]:
    """Give the matched papers their owners, and take out those that are left out."""
    pairs = list(pairs_of([paper for file in files for paper in file.papers], matches, owners))
    chosen = {id(paper): match for match, papers in pairs for paper in papers}
    for file in files if chosen else ():
        found = [(paper, chosen.get(id(paper))) for paper in file.papers]
        file.papers = [matched(p, m, owners) if m else p for p, m in found if not (m and m.leaves_out)]
        if left_out := [paper.entry.source for paper, match in found if match and match.leaves_out]:
            file.download.warnings.append(
                Notice("rows_left_out", f"your decision in matches.csv leaves out {some_of(left_out, 5)}.")
            )
    return {match: [paper.entry.cells for paper in papers] for match, papers in pairs}


def _placed(file: _File, sheets: SheetsSat) -> list[Placed]:
    placed = []
    for paper in file.papers:
        try:
            paper, found = (paper, Nobody(paper.entry.fault)) if paper.entry.fault else sheets.placed(paper)
        except Exception as error:
            found = Nobody(sentence(failure(error)))
        if isinstance(found, Nobody) and paper.entry.who.is_test_student:
            file.download.warnings.append(
                Notice("test_student", f"{paper.entry.source} was left out, as the LMS's test student.")
            )
        else:
            placed.append((paper, found))
    if file.readings[1:]:
        file.papers = [paper for paper, _ in placed]
    edition, boxes = file.reading
    if lacks_question_text(file.download, boxes):
        with within(file.download.name):
            alike = [pair for pair in placed if pair[0].edition is edition]
            checks.check_variants(file.download, alike, edition, boxes.corrected)
    return placed


def _lms_grades(files: list[_File], placed: list[Placed]) -> Iterator[LmsGrades]:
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


def _shown(files: list[_File]) -> list[_File]:
    """Choose the files to make a note on.

    If each student handed in a table, the notes would bury the rest.
    """
    return files if len(files) <= 20 else [file for file in files if len(file.papers) > 1] or files[:1]


def _warnings(files: list[_File]) -> list[Notice]:
    warnings = [text for file in files for text in warnings_on(file.download, file.reading[1], file.papers)]
    if files and not any(file.papers for file in files):
        warnings.append(
            Notice(
                "no_answers", f"Nobody has an answer in {listed(file.download.name for file in files[:5])}."
            )
        )
    return warnings
