"""From what a class handed in to everybody's result."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from gradekit.exams.key.model import Key, Problem, Sheet
from gradekit.grading.marking import mark_problem
from gradekit.grading.other_sheets import on_the_version_sat, with_old_sheet_noticed
from gradekit.grading.results import Override, Score, StudentResult, ruling_on, total_points
from gradekit.grading.submissions import Answer, Attempt, Submission
from gradekit.parallel import Workers, batches
from gradekit.parts.marks import Mark
from gradekit.parts.rules import Rulebook
from gradekit.progress import Progress, silently

# By the person's place in the roll, and then by part.
Overrides = Mapping[int, Mapping[str, Override]]
KnownMarks = dict[Hashable, list[Mark]]
_Job = tuple[Problem, dict[str, Answer]]

# Fewer problems than this are marked before a worker could start.
_FEW_PROBLEMS = 400
_BATCH = 100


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
    return [*named, *others, *(Submission(None, sheet, ()) for sheet in unused)]


def grade_class(
    key: Key,
    roll: Sequence[Submission],
    rulebook: Rulebook,
    overrides: Overrides,
    progress: Progress = silently,
    workers: Workers | None = None,
    known: KnownMarks | None = None,
) -> list[StudentResult]:
    """A result for everyone on the roll, but none for a sheet that nobody used.

    What is `known` from an earlier grading by the same key is not marked again, and the rest is added to it.
    """
    counting = [_attempts(person, place in overrides) for place, person in enumerate(roll)]
    work = [
        [list(_by_beam(key, person, attempt)) for attempt in attempts]
        for person, attempts in zip(roll, counting, strict=True)
    ]
    jobs = [pair for attempts in work for beams in attempts for pair in beams]
    if known is None:
        marked = iter(_marked([job for _, job in jobs], rulebook, progress, workers))
    else:
        labels = [_label(sheet, job, rulebook) for sheet, job in jobs]
        new = {label: job for label, (_, job) in zip(labels, jobs, strict=True) if label not in known}
        known.update(zip(new, _marked(list(new.values()), rulebook, progress, workers), strict=True))
        marked = (known[label] for label in labels)
    withdrawn = defaultdict(list)
    for old in key.withdrawn:
        withdrawn[old.student and old.student.id].append(old)
    results, versions = [], key.versions
    for place, person in enumerate(roll):
        candidates = []
        for attempt, beams in zip(counting[place], work[place], strict=True):
            scores = {
                mark.part.id: Score(
                    mark, sheet, ruling_on(mark.part, rulebook), None, answers[mark.part.id].picture
                )
                for sheet, (_, answers) in beams
                for mark in next(marked)
                if mark.part.id in answers
            }
            in_order = tuple(scores[part] for part in key.part_ids)
            candidates.append(
                StudentResult(person.student, person.sheet, in_order, attempt.source, person.doubt)
            )
        if candidates:
            result = _counted(candidates, rulebook)
            # A scanned page's own code says which sheet was sat.
            if not any(answer.status for attempt in person.attempts for answer in attempt.answers.values()):
                answers = counting[place][result.counted - 1].answers
                result = on_the_version_sat(result, answers, versions, rulebook)
                result = with_old_sheet_noticed(result, answers, withdrawn.get(result.id, ()), rulebook)
            results.append(_overridden(result, overrides.get(place, {})))
        elif person.student:
            results.append(StudentResult(person.student, person.sheet, doubt=person.doubt))
    return results


def _label(sheet: Sheet | None, job: _Job, rulebook: Rulebook) -> Hashable:
    """All that a problem's marks depend on, within one key."""
    problem, answers = job
    rules = tuple(rulebook[part.id] for part in problem.parts)
    return sheet and (sheet.code, sheet.version), problem.number, tuple(answers.items()), rules


def _has_answers(attempt: Attempt) -> bool:
    return any(answer.text.strip() or answer.doubt or answer.status for answer in attempt.answers.values())


def _attempts(person: Submission, overridden: bool) -> Sequence[Attempt]:
    return person.attempts or ([Attempt({}, "")] if overridden else [])


def _by_beam(key: Key, person: Submission, attempt: Attempt) -> Iterator[tuple[Sheet | None, _Job]]:
    """Each problem's answers, apart for each beam that they were given on, so none carries to another."""
    for index, problem in enumerate(key.sheets[0].problems):
        answers = {part.id: attempt.answers.get(part.id, Answer("")) for part in problem.parts}
        drawn = next((answer.variant for answer in answers.values() if answer.variant), None)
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
            yield sheet, (sheet.problems[index] if sheet else problem, groups[code])


def _marked(
    jobs: Sequence[_Job], rulebook: Rulebook, progress: Progress, workers: Workers | None
) -> list[list[Mark]]:
    marked: list[list[Mark]] = []
    spread = workers.map if workers and len(jobs) > _FEW_PROBLEMS else map
    for batch in spread(partial(_mark_batch, rulebook), batches(jobs, _BATCH)):
        for marks in batch:
            parts = jobs[len(marked)][0].parts
            marked.append([Mark(part, *rest) for part, rest in zip(parts, marks, strict=True)])
        progress("Marking", len(marked), len(jobs))
    return marked


def _mark_batch(rulebook: Rulebook, jobs: Sequence[_Job]) -> list[list[tuple[Any, ...]]]:
    """Each mark comes without its part, since a large class has no room for a worker's copies of those."""
    return [[mark[1:] for mark in mark_problem(problem, answers, rulebook)] for problem, answers in jobs]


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


def _overridden(result: StudentResult, overrides: Mapping[str, Override]) -> StudentResult:
    if not overrides:
        return result
    scores = (
        score if score.ruling == "dropped" else replace(score, override=overrides.get(score.part.id))
        for score in result.scores
    )
    return replace(result, scores=tuple(scores))
