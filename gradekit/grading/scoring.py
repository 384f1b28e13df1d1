"""From what a class handed in to everybody's result."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from gradekit.exams.key.model import Key, Problem, Sheet
from gradekit.grading.applying import attendance_of, corrected, total_changes, why_blank, with_points
from gradekit.grading.decisions import Decisions
from gradekit.grading.marking import mark_problem
from gradekit.grading.other_sheets import on_the_version_sat, with_old_sheet_noticed
from gradekit.grading.results import Score, StudentResult, ruling_on, total_points
from gradekit.grading.submissions import Answer, Attempt, Submission, drawn_sheet
from gradekit.parallel import Workers, batches
from gradekit.parts.marks import Mark
from gradekit.parts.rules import Rulebook
from gradekit.progress import Progress, silently

KnownMarks = dict[Hashable, list[Mark]]

# Fewer problems than this are marked before a worker could start.
_FEW_PROBLEMS = 400
_BATCH = 100


class _Job(NamedTuple):
    problem: Problem
    answers: dict[str, Answer]
    rulebook: Rulebook


def roll_of(key: Key, submissions: Sequence[Submission]) -> list[Submission]:
    """Everyone who may get marks: the key's students in its order, then others, then the unused sheets.

    An empty attempt is left out, since answers.csv has an empty row for a student who was absent.
    """
    handed_in = [replace(s, attempts=tuple(filter(_has_answers, s.attempts))) for s in submissions]
    by_id = {s.student.id: s for s in handed_in if s.student}
    named = [
        by_id.get(sheet.student.id) or Submission(sheet.student, sheet, ())
        for sheet in key.sheets
        if sheet.student
    ]
    listed = {id(submission) for submission in named}
    others = [s for s in handed_in if id(s) not in listed and (s.attempts or s.student)]
    used = {s.sheet.code for s in (*named, *others) if s.sheet}
    unused = (sheet for sheet in key.sheets if not sheet.student and sheet.code not in used)
    sitters = {s.sheet.code: s.student for s in (*named, *others) if s.sheet and s.student and s.attempts}
    named = [
        replace(s, sat_by=str(sitters[s.sheet.code]))
        if not s.attempts and s.sheet and s.sheet.code in sitters
        else s
        for s in named
    ]
    return [*named, *others, *(Submission(None, sheet, ()) for sheet in unused)]


def grade_class(
    key: Key,
    roll: Sequence[Submission],
    rulebook: Rulebook,
    decisions: Mapping[int, Decisions],
    progress: Progress = silently,
    workers: Workers | None = None,
    known: KnownMarks | None = None,
) -> list[StudentResult]:
    """A result for everyone on the roll, in its order. `decisions` goes by their places there.

    What is `known` from an earlier grading by the same key is not marked again, and the rest is added to it.
    """
    rulebooks, undecided = _Rulebooks(rulebook), Decisions()
    cases = [_case(key, person, decisions.get(n, undecided), rulebooks) for n, person in enumerate(roll)]
    jobs = [pair for case in cases for beams in case.beams for pair in beams]
    if known is None:
        marked = iter(_marked([job for _, job in jobs], progress, workers))
    else:
        labels = [_label(sheet, job) for sheet, job in jobs]
        new = {label: job for label, (_, job) in zip(labels, jobs, strict=True) if label not in known}
        known.update(zip(new, _marked(list(new.values()), progress, workers), strict=True))
        marked = (known[label] for label in labels)
    withdrawn = defaultdict(list)
    for old in key.withdrawn:
        withdrawn[old.student.id if old.student else None].append(old)
    versions = key.versions
    return [_result(case, marked, versions, withdrawn) for case in cases]


class _Rulebooks:
    """The rules for each sheet. Those of an older exam are made once."""

    def __init__(self, current: Rulebook) -> None:
        self._current, self._older = current, dict[str, Rulebook]()

    def of(self, sheet: Sheet | None) -> Rulebook:
        if not sheet or sheet.grading is None:
            return self._current
        if (name := repr(sheet.grading)) not in self._older:
            self._older[name] = self._current.issued_with(sheet.grading)
        return self._older[name]


class _Case(NamedTuple):
    """One person's work, ready to mark. `unmarked` is their result so far, and `beams` goes by attempt."""

    person: Submission
    decisions: Decisions
    rulebook: Rulebook
    unmarked: StudentResult
    attempts: Sequence[Attempt]
    beams: Sequence[Sequence[tuple[Sheet | None, _Job]]]


def _case(key: Key, person: Submission, decisions: Decisions, rulebooks: _Rulebooks) -> _Case:
    drawn = (drawn_sheet(attempt.answers) for attempt in person.attempts)
    rulebook = rulebooks.of(person.sheet or next(drawn, None))
    status, stale = attendance_of(person, decisions)
    attempts, uncorrected = corrected(person, decisions)
    is_decided = status or decisions.points or decisions.corrections
    blank = "" if is_decided else why_blank(person, rulebook)
    result = StudentResult(
        person.student,
        person.sheet,
        doubt=person.doubt,
        stale=(*stale, *uncorrected),
        status=status,
        blank=blank,
    )
    if blank or result.absence:
        attempts = []
    elif not attempts and (status or decisions.points):
        attempts = [Attempt({}, "")]
    beams = [list(_by_beam(key, person, attempt, rulebook)) for attempt in attempts]
    return _Case(person, decisions, rulebook, result, attempts, beams)


def _result(
    case: _Case,
    marked: Iterator[list[Mark]],
    versions: Mapping[str, Sheet],
    withdrawn: Mapping[str | None, Sequence[Sheet]],
) -> StudentResult:
    person, decisions, rulebook, result, attempts, __ = case
    if not attempts:
        return result
    candidates = []
    for attempt, beams in zip(attempts, case.beams, strict=True):
        scores = [
            Score(mark, sheet, ruling_on(mark.part, rulebook), None, job.answers[mark.part.id])
            for sheet, job in beams
            for mark in next(marked)
            if mark.part.id in job.answers
        ]
        scores.sort(key=lambda score: (len(score.part.id), score.part.id))
        changes = tuple(total_changes(attempt, decisions, rulebook))
        candidates.append(replace(result, scores=tuple(scores), source=attempt.source, changes=changes))
    result = _counted(candidates, rulebook)
    counted = attempts[result.counted - 1]
    # A scanned page's own code says which sheet was sat, and so does a page of homework.
    if not (counted.is_homework or any(a.status for attempt in attempts for a in attempt.answers.values())):
        result = on_the_version_sat(result, counted.answers, versions, rulebook)
        result = with_old_sheet_noticed(result, counted.answers, withdrawn.get(result.id, ()), rulebook)
    if not decisions.points:
        return result
    result = with_points(result, person, decisions.points)
    # Points that are stale must not leave a student with a 0, where they had no grade.
    has_work = attempts[0].answers or result.status or any(score.override for score in result.scores)
    return result if has_work else replace(case.unmarked, stale=result.stale)


def _label(sheet: Sheet | None, job: _Job) -> Hashable:
    """Return all that a problem's marks depend on, within one key."""
    rules = tuple(job.rulebook[part.id] for part in job.problem.parts)
    return sheet and (sheet.code, sheet.version), job.problem.number, tuple(job.answers.items()), rules


def _has_answers(attempt: Attempt) -> bool:
    return any(answer.text.strip() or answer.doubt or answer.status for answer in attempt.answers.values())


def _by_beam(
    key: Key, person: Submission, attempt: Attempt, rulebook: Rulebook
) -> Iterator[tuple[Sheet | None, _Job]]:
    """Yield each problem's answers, split by the beam that they were given on, so none carries across."""
    for index, problem in enumerate((person.sheet or drawn_sheet(attempt.answers) or key.sheets[0]).problems):
        answers = {part.id: attempt.answers.get(part.id, Answer("")) for part in problem.parts}
        drawn = drawn_sheet(answers)
        sheets: dict[str, Sheet | None] = {}
        groups: dict[str, dict[str, Answer]] = defaultdict(dict)
        for part, answer in answers.items():
            sheet = answer.variant or (
                person.sheet or drawn if answer.text.strip() else drawn or person.sheet
            )
            code = sheet.code if sheet else ""
            sheets[code] = sheet
            groups[code][part] = replace(answer, variant=None) if answer.variant else answer
        for code, sheet in sheets.items():
            yield sheet, _Job(sheet.problems[index] if sheet else problem, groups[code], rulebook)


def _marked(jobs: Sequence[_Job], progress: Progress, workers: Workers | None) -> list[list[Mark]]:
    marked: list[list[Mark]] = []
    spread = workers.map if workers and len(jobs) > _FEW_PROBLEMS else map
    for batch in spread(_mark_batch, batches(jobs, _BATCH)):
        for marks in batch:
            parts = jobs[len(marked)].problem.parts
            marked.append([Mark(part, *rest) for part, rest in zip(parts, marks, strict=True)])
        progress("Marking", len(marked), len(jobs))
    return marked


def _mark_batch(jobs: Sequence[_Job]) -> list[list[tuple[Any, ...]]]:
    """Mark some problems. Marks come without their parts: a large class has no room for those copies."""
    return [[mark[1:] for mark in mark_problem(*job)] for job in jobs]


def _counted(attempts: Sequence[StudentResult], rulebook: Rulebook) -> StudentResult:
    if len(attempts) == 1:
        return attempts[0]
    totals = tuple(attempt.points for attempt in attempts)
    numbered = [replace(attempt, totals=totals, counted=number) for number, attempt in enumerate(attempts, 1)]
    return _best({"first": numbered[:1], "last": numbered[-1:]}.get(rulebook.attempt, numbered))


def _best(attempts: Sequence[StudentResult]) -> StudentResult:
    """The later of two equal ones. Overrides have no say, so each stays with the answer it was made for."""
    best = max(reversed(attempts), key=lambda attempt: attempt.points)
    for other in attempts:
        unread = total_points(score.max_points for score in other.scores if score.needs_review)
        if other is not best and other.points + unread > best.points:
            doubt = f"Another attempt ({other.source}) has answers that could not be read, and may be better."
            return best.doubted(doubt)
    return best
