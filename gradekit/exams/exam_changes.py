"""How far an exam file has changed since its sheets were issued."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from enum import IntEnum
from itertools import islice
from typing import Any

from gradekit.beams.solver.analysis import analyse
from gradekit.errors import GradekitError, Notice, within
from gradekit.exams.assignments import Assignment
from gradekit.exams.exam import Exam
from gradekit.exams.key.codes import answers_of, code_dice, new_code
from gradekit.exams.key.model import Key, Problem, Sheet
from gradekit.exams.roster_changes import by_owner, owners_once
from gradekit.exams.templates.library import is_file_name
from gradekit.exams.templates.model import Template, read_template
from gradekit.parts.rules import Rulebook

_CODES_TRIED = 20


class ExamChange(IntEnum):
    """How far an exam has changed.

    MARKING is points, rules and formulas; ANSWERS is beams, questions and units.
    """

    NONE = 0
    WORDING = 1
    MARKING = 2
    ANSWERS = 3


def compare_with_key(exam: Exam, earlier: Key) -> tuple[ExamChange, tuple[Assignment, ...]]:
    """The change, and the problems to build. They keep the key's templates while the answers can stay."""
    now, then = exam.heading, earlier.heading
    are_alike = now.versions == then.versions and now.signs._replace(
        moment_diagram=""
    ) == then.signs._replace(moment_diagram="")
    if len(earlier.templates) != len(exam.assignments) or not are_alike:
        return ExamChange.ANSWERS, exam.assignments
    with within("key.json"):
        issued = [read_template(*source) for source in earlier.templates]
    pairs = list(zip(exam.assignments, issued, strict=True))
    if earlier.fingerprint == exam.fingerprint:
        return ExamChange.NONE, tuple(replace(new, template=old) for new, old in pairs)
    # The library may have changed too, and that is not the instructor's doing.
    assignments = tuple(
        replace(new, template=old) if old.name in allowed and not is_file_name(old.name) else new
        for (new, old), allowed in zip(pairs, exam.allowed, strict=True)
    )
    first = earlier.sheets[0]
    if not all(map(_asks_the_same, assignments, issued, first.problems)) or not has_seed(earlier, exam.seed):
        return ExamChange.ANSWERS, exam.assignments
    points = [share for assignment in assignments for share in assignment.shares]
    same_rules = Rulebook(earlier.labels, exam.grading).marks_like(earlier.rulebook)
    same = same_rules and points == [part.points for part in first.parts]
    same = same and not corrected_problems(assignments, earlier)
    return ExamChange.WORDING if same else ExamChange.MARKING, assignments


def _asks_the_same(assignment: Assignment, issued: Template, problem: Problem) -> bool:
    if _without_words(assignment.template) != _without_words(issued):
        return False
    if (assignment.only, len(assignment.part_ids)) != (problem.only, len(problem.parts)):
        return False
    analysis = analyse(problem.beam)
    try:
        return all(
            part.answered(analysis, assignment.units.get(part.id[-1], ask["unit"])).unit == part.unit
            for part, ask in zip(problem.parts, assignment.kept.asks, strict=False)
        )
    except GradekitError:
        return False


def corrected_problems(assignments: Sequence[Assignment], key: Key) -> list[int]:
    """Return the numbers of the problems whose formulas are no longer those of the key."""

    def formulas(template: Template) -> list[object]:
        return [(ask["kind"].formulas_in(ask), ask.get("name")) for ask in template.asks]

    pairs = zip(assignments, key.templates, strict=False)
    return [new.number for new, old in pairs if formulas(new.template) != formulas(read_template(*old))]


def _without_words(template: Template) -> Template:
    """Leave out all that can change while the sheets keep their numbers."""
    asks, in_options = [], set[str]()
    for ask in reversed(template.asks):
        # Printed options may come from formulas, and those from earlier ones. None of them can be corrected.
        is_printed = "options" in ask or ask.get("name") in in_options
        if is_printed:
            in_options.update(_names_behind(ask))
        free = ("text", "weight", "solution", *(() if is_printed else ask["kind"].correctable_keys))
        asks.append({key: value for key, value in ask.items() if key not in free})
    names = replace(template, name="", text="", family="", difficulty="", tags=(), named={}, picture=None)
    return replace(names, title="", intro="", method="", asks=tuple(asks))


def _names_behind(ask: Mapping[str, Any]) -> list[str]:
    """List the names in an ask's formulas, and in the placeholders of its worded options."""
    options = " ".join((ask.get("right", ""), *ask.get("wrong", ())))
    formulas = (*re.findall(r"\{=[^{}]*", options), *dict(ask["kind"].formulas_in(ask)).values())
    return re.findall(r"[^\W\d]\w*", " ".join(formulas))


def has_seed(key: Key, seed: str) -> bool:
    """Whether a key was drawn with this seed. A key does not hold its seed, but no other gives its codes."""
    # A sheet that was drawn anew with the same values has passed over the codes that it had before.
    return any(
        sheet.code
        == new_code(code_dice(seed, once, sheet.rerolls, answers), key.outdated.keys() - {sheet.code})
        for owner, sheet in islice(by_owner(key.sheets).items(), _CODES_TRIED)
        for once in owners_once(owner, sheet)
        for answers in (answers_of(sheet.problems), _answers_in_version_1(sheet))
    )


def _answers_in_version_1(sheet: Sheet) -> list[object]:
    """Return a sheet's answers as version 1.0 had them, with no number for one that has π in it."""
    return [
        None if problem.beam.with_pi and not part.exact else part.value
        for problem in sheet.problems
        for part in problem.parts
    ]


def units_kept(exam: Exam, assignments: Sequence[Assignment]) -> Iterator[Notice]:
    """Warn of each problem that keeps the units it was issued in, though the exam asks for others."""
    for wanted, kept in zip(exam.assignments, assignments, strict=True):
        if wanted.template.name == kept.template.name and wanted.template.units != kept.template.units:
            yield Notice(
                "units_kept",
                f"problem {kept.number} was issued in {kept.template.units.name}, and keeps those units "
                "so that no sheet changes. For the other units, build into a new folder.",
            )
