"""From an exam and a class to the key. An issued sheet keeps its beams and its code."""

from collections.abc import Sequence, Set
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import chain, islice, zip_longest
from string import ascii_uppercase
from typing import NamedTuple

from gradekit.errors import Conflict, GradekitError, Notice, counted, listed, within
from gradekit.exams.assignments import Assignment
from gradekit.exams.exam import Exam
from gradekit.exams.exam_changes import ExamChange, compare_with_key, corrected_problems, units_kept
from gradekit.exams.key.codes import answers_of, code_dice, new_code
from gradekit.exams.key.model import Key, Problem, Sheet, Student
from gradekit.exams.roster_changes import Owner, RosterChanges, owners_once, roster_changes
from gradekit.exams.templates.placeholders import Placeholders, needs_values
from gradekit.exams.variants.assign_variants import NewSheet, assign_variants, draw_label
from gradekit.exams.variants.instances import (
    SMALL_POOL,
    instance_of,
    throws_of,
    unmet_requirements,
    variable_values,
)
from gradekit.exams.variants.pools import Pool, draw_layout
from gradekit.exams.variants.shared_answers import can_differ, count_sharing
from gradekit.exams.versions import shared_out, version_sheet
from gradekit.exams.withdrawing import (
    outdated_warning,
    returning,
    what_is_asked,
    with_withdrawn,
    withdrawal_warning,
)
from gradekit.parallel import Workers
from gradekit.parts.model import Part
from gradekit.parts.rules import Rulebook
from gradekit.progress import Progress, silently
from gradekit.values.dice import Dice

# So few need only a part of the survey of wrong methods.
_FEW_SHEETS = 5
_REFUSALS = {
    ExamChange.MARKING: (
        "force_marking",
        "the points or the rules of marking have changed since the sheets were issued.",
    ),
    ExamChange.ANSWERS: (
        "force_drawing",
        "the seed, the signs, a problem or one of the templates has changed since the sheets were issued, so "
        "building again could change sheets that students already hold.",
    ),
}


class Issued(NamedTuple):
    key: Key
    warnings: tuple[Notice, ...]


def issue(
    exam: Exam,
    students: Sequence[Student] = (),
    *,
    copies: int = 0,
    spares: int = 0,
    earlier: Key | None = None,
    reroll: Sequence[str] = (),
    backup: str = "",
    withdraw: bool = False,
    practised: Set[str] = frozenset(),
    workers: Workers | None = None,
    progress: Progress = silently,
) -> Issued:
    """Make the key for an exam and a class.

    `copies` and `spares` add up to the number of unnamed sheets. `reroll` holds students' IDs or codes. Only
    the wording may differ from the `earlier` key's, unless `backup` names the file that key is kept in.
    Issued sheets that are no longer asked for stay, unless `withdraw` is set. New sheets avoid the beams
    whose digests are in `practised`.
    """
    change, assignments = compare_with_key(exam, earlier) if earlier else (ExamChange.NONE, exam.assignments)
    if change in _REFUSALS and not backup:
        mend, cause = _REFUSALS[change]
        if change == ExamChange.MARKING and earlier and (numbers := corrected_problems(assignments, earlier)):
            cause = f"a formula of problem {listed(numbers)} has changed, so marks may move."
        raise Conflict(f"{cause} Undo the change.", at=exam.source, mend=mend)
    back = returning(earlier, students) if earlier else []
    held = [*earlier.sheets, *back] if earlier else []
    changes = roster_changes(students, copies + spares, held, reroll, withdraw)
    spared, codes_back = [], {sheet.code for sheet in back}
    if change == ExamChange.ANSWERS:
        changes = changes.all_new()
    elif earlier:
        spared = [sheet for sheet in earlier.withdrawn if sheet.code not in earlier.outdated]
        spared += [new_sheet.replaces for new_sheet in changes.new if new_sheet.replaces]
    versions = shared_out(exam.heading.versions, changes) if exam.heading.versions else {}
    with within(exam.source), exam.heading.in_use():
        sheets = {
            owner: reworded(owner, sheet, assignments, exam.seed)
            if change or sheet.code in codes_back
            else sheet
            for owner, sheet in changes.kept.items()
        }
        if versions:
            drawn, warnings = draw_versions(exam, earlier, practised, workers)
            columns = [
                [drawn[versions[new.owner]][n] for new in changes.new] for n in range(len(assignments))
            ]
        else:
            columns, warnings = _drawn(exam, assignments, changes, spared, practised, workers, progress)

    older = {sheet.code: sheet for sheet in (*earlier.withdrawn, *earlier.sheets)} if earlier else {}
    codes = {*older, *(earlier.outdated if earlier else ())}
    for new_sheet, problems in zip(changes.new, zip(*columns, strict=True), strict=True):
        answers = answers_of(problems)
        dice = partial(code_dice, exam.seed, new_sheet.owner, new_sheet.rerolls, answers)
        # A sheet that comes out as it was keeps its code, even when the exam is drawn anew.
        same = older.pop(new_code(dice(), ()), None) if change == ExamChange.ANSWERS else None
        is_same = same and what_is_asked(same.problems) == what_is_asked(problems)
        # After a swap of IDs that sheet is a classmate's, whose answers must stay with them.
        holder = same and same.student and changes.renamed.get(same.student.id, same.student)
        code = (
            same.code
            if same and is_same and (not holder or holder.id == new_sheet.owner)
            else new_code(dice(), codes)
        )
        codes.add(code)
        sheets[new_sheet.owner] = Sheet(
            code,
            changes.owners[new_sheet.owner],
            problems,
            new_sheet.rerolls,
            versions.get(new_sheet.owner, ""),
        )
    pinned = tuple(assignment.template.source for assignment in assignments)
    in_order = tuple(sheets[owner] for owner in changes.owners)
    key = Key(exam.heading, in_order, exam.grading, (), exam.fingerprint, pinned)
    if earlier:
        if change == ExamChange.MARKING and (numbers := corrected_problems(assignments, earlier)):
            with within(exam.source), exam.heading.in_use():
                earlier = _with_corrections(earlier, assignments, exam.seed)
            cause = f"problem {listed(numbers)} has new answers. Every sheet keeps its numbers and its code."
            warnings.append(Notice("formulas_corrected", f"{cause} Grade again for the new marks."))
        key = with_withdrawn(key, earlier, changes.renamed, backup, change == ExamChange.ANSWERS)
        warnings += (*outdated_warning(key, earlier, backup), *withdrawal_warning(key, earlier))
    return Issued(key, (*exam.warnings, *units_kept(exam, assignments), *changes.warnings, *warnings))


def _drawn(
    exam: Exam,
    assignments: Sequence[Assignment],
    changes: RosterChanges,
    withdrawn: Sequence[Sheet],
    practised: Set[str],
    workers: Workers | None,
    progress: Progress,
) -> tuple[list[list[Problem]], list[Notice]]:
    """Draw each problem for every new sheet, unlike those kept and `withdrawn`. Also return any warnings."""
    rulebook = Rulebook([part for assignment in assignments for part in assignment.part_ids], exam.grading)
    older = [*changes.kept.values(), *withdrawn]
    warnings, columns = list[Notice](), list[list[Problem]]()
    if workers and workers.started and len(changes.new) > _FEW_SHEETS:
        pools = list(workers.map(partial(_surveyed_pool, exam.seed, rulebook), assignments))
    else:
        pools = [_pool(exam.seed, rulebook, assignment) for assignment in assignments]
    for index, (assignment, pool) in enumerate(zip(assignments, pools, strict=True)):
        place = _place(assignment)
        rules = {p: rulebook[p] for p in assignment.part_ids if p not in rulebook.ruled_on}
        columns.append([])
        for problem in assign_variants(
            pool, exam.seed, changes.new, [s.problems[index] for s in older], rules, workers, practised
        ):
            columns[-1].append(problem)
            progress(
                "Drawing", index * len(changes.new) + len(columns[-1]), len(assignments) * len(changes.new)
            )
        warnings += [warning.inside(place) for warning in pool.warnings]
        in_use = [sheet.problems[index] for sheet in changes.kept.values()] + columns[-1]
        if rules and can_differ(in_use[0]) and (count := count_sharing(in_use, rules, pool.surveyed)):
            warnings.append(
                Notice(
                    "shared_answers",
                    f"{count:,} of {counted(len(in_use), 'student')} share their answers with a classmate: "
                    "the template has too few different ones. Give it more values or more parts.",
                    at=place,
                )
            )
    return columns, warnings


def draw_versions(
    exam: Exam, earlier: Key | None, practised: Set[str], workers: Workers | None = None
) -> tuple[dict[str, tuple[Problem, ...]], list[Notice]]:
    """Draw each version's problems as if for a student, so that versions are as equal and as far apart."""
    change, assignments = compare_with_key(exam, earlier) if earlier else (ExamChange.NONE, exam.assignments)
    holding = earlier.versions if earlier and change != ExamChange.ANSWERS else {}
    issued = [reworded(letter, sheet, assignments, exam.seed) for letter, sheet in holding.items()]
    kept: dict[Owner, Sheet] = {sheet.version: sheet for sheet in issued}
    letters = [letter for letter in ascii_uppercase[: exam.heading.versions] if letter not in kept]
    changes = RosterChanges({}, kept, list(map(version_sheet, letters)), {}, [])
    columns, warnings = _drawn(exam, assignments, changes, (), practised, workers, silently)
    drawn = dict(zip(letters, zip(*columns, strict=True), strict=True))
    return drawn | {sheet.version: sheet.problems for sheet in issued}, warnings


def _pool(seed: str, rulebook: Rulebook, assignment: Assignment) -> Pool:
    layout = draw_layout(assignment.template, Dice(seed, "layout", assignment.number))
    with within(_place(assignment)):
        return Pool(assignment, layout, [rulebook[part] for part in assignment.part_ids])


def _surveyed_pool(seed: str, rulebook: Rulebook, assignment: Assignment) -> Pool:
    """Make a pool and finish its survey, which a large class needs before any worker can draw."""
    (pool := _pool(seed, rulebook, assignment)).watch.finish()
    return pool


def _place(assignment: Assignment) -> str:
    return f"problem {assignment.number} ({assignment.template.name})"


def _with_corrections(earlier: Key, assignments: Sequence[Assignment], seed: str) -> Key:
    """Give corrected formulas to the sheets that may be withdrawn too, since those can still be graded."""

    def corrected(sheet: Sheet) -> Sheet:
        if sheet.outline != earlier.sheets[0].outline or sheet.grading is not None:
            return sheet
        problems = []
        for assignment, problem in zip(assignments, sheet.problems, strict=True):
            found = _from_its_values(problem, assignment, seed) if problem.values else None
            problems.append(assignment.problem(*found) if found else problem)
        return replace(sheet, problems=tuple(problems))

    current = tuple(map(corrected, earlier.sheets))
    withdrawn = (s if s.code in earlier.outdated else corrected(s) for s in earlier.withdrawn)
    return replace(earlier, sheets=current, withdrawn=tuple(withdrawn))


def reworded(owner: Owner, sheet: Sheet, assignments: Sequence[Assignment], seed: str) -> Sheet:
    problems = []
    for assignment, problem in zip(assignments, sheet.problems, strict=True):
        wording, parts = Placeholders(problem.beam, problem.asks, {}, mirrored=False), problem.parts
        with within(f"problem {problem.number}"):
            if assignment.template.keeps_values or any(map(needs_values, assignment.own_words)):
                new_sheets = [NewSheet(once, sheet.rerolls) for once in owners_once(owner, sheet)]
                new_sheets = [version_sheet(sheet.version)] if sheet.version else new_sheets
                with within(f"sheet {sheet.code}"):
                    found = _from_its_values(problem, assignment, seed)
                wording, parts = found or (_drawn_again(problem, assignment, seed, new_sheets), parts)
            problems.append(assignment.problem(wording, parts))
    return replace(sheet, problems=tuple(problems))


def _from_its_values(
    problem: Problem, assignment: Assignment, seed: str
) -> tuple[Placeholders, tuple[Part, ...]] | None:
    """Work out the author's own parts again, for a problem that has kept its values of [vary]."""
    template, values = assignment.kept, dict(problem.values)
    if len(values) < len(template.variables):
        return None
    layout = draw_layout(template, Dice(seed, "layout", problem.number))
    for mirrored in (False, True)[: 1 + template.mirror]:
        instance = instance_of(replace(template, outcomes=()), layout, values, mirrored, assignment.units)
        if (instance.analysis.beam, instance.asks) == (problem.beam, problem.asks):
            pairs = zip(problem.parts, instance.parts, strict=False)
            parts = tuple(old.corrected_by(new) for old, new in pairs)
            return instance.placeholders(template, values, mirrored), parts
    return None


def _drawn_again(
    problem: Problem, assignment: Assignment, seed: str, new_sheets: Sequence[NewSheet]
) -> Placeholders:
    """Find a problem's values of [vary], which a key lacks, by throwing its dice until they give its beam."""
    template = assignment.kept
    layout = draw_layout(template, Dice(seed, "layout", problem.number))
    labels = [draw_label(seed, problem.number, new_sheet) for new_sheet in new_sheets]
    dice = [*(Dice(*label, *more) for label in labels for more in ((), ("again",))), Dice("survey")]
    in_turn = zip_longest(*(islice(throws_of(template, each), SMALL_POOL) for each in dice))
    for choices in filter(None, chain.from_iterable(in_turn)):
        with suppress(GradekitError):
            values, mirrored = variable_values(template, choices), bool(choices[-1])
            if not unmet_requirements(template, values):
                instance = instance_of(template, layout, values, mirrored)
                if (instance.analysis.beam, instance.asks) == (problem.beam, problem.asks):
                    return instance.placeholders(template, values, mirrored)
    raise GradekitError(
        "an issued beam is not one that its template gives, so the values in its text cannot be filled in "
        "again. Undo the change, or take {=...} and {at: ...} out of the text."
    )
