"""From an exam and a class to the key. An issued sheet keeps its beams and its code."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from gradekit.errors import GradekitError, counted, within
from gradekit.parallel import Workers
from gradekit.problems.answers import is_symbolic
from gradekit.problems.assignments import Assignment
from gradekit.problems.codes import code_dice, new_code
from gradekit.problems.collisions import count_sharing
from gradekit.problems.dealing import deal
from gradekit.problems.exam import Exam
from gradekit.problems.exam_changes import Change, compared
from gradekit.problems.key import Key, Problem, Sheet, Student
from gradekit.problems.pools import Pool, draw_layout
from gradekit.problems.rewording import reworded
from gradekit.problems.rules import Rulebook
from gradekit.problems.seating import Seating, seating
from gradekit.problems.seeds import Dice
from gradekit.problems.withdrawing import outdated_warning, questions_of, with_withdrawn
from gradekit.progress import Progress, silently

_REFUSALS = {
    Change.MARKING: (
        "the points or the rules of marking have changed since the sheets were issued. Undo the change, or "
        "use --force, which puts it on the sheets and keeps every beam and code. For new rules alone, "
        "`gradekit grade --rules` is enough."
    ),
    Change.ANSWERS: (
        "the seed, a problem or one of the templates has changed since the sheets were issued, so building "
        "again could change sheets that students already hold. Undo the change, build into another folder "
        "with --out, or use --force, which draws anew and keeps the old key as a backup."
    ),
}


class Issued(NamedTuple):
    key: Key
    warnings: tuple[str, ...]


def issue(
    exam: Exam,
    students: Sequence[Student] = (),
    *,
    copies: int = 0,
    spares: int = 0,
    earlier: Key | None = None,
    reroll: Sequence[str] = (),
    backup: str = "",
    workers: Workers | None = None,
    progress: Progress = silently,
) -> Issued:
    """`copies` and `spares` add up to the number of unnamed sheets. `reroll` holds students' IDs or codes.

    Only the wording may differ from the `earlier` key's, unless `backup` names the file that key is kept in.
    """
    change, assignments = compared(exam, earlier) if earlier else (Change.NONE, exam.assignments)
    if change in _REFUSALS and not backup:
        raise GradekitError(f"{exam.source}: {_REFUSALS[change]}")
    seated = seating(students, copies + spares, earlier.sheets if earlier else (), reroll, bool(backup))
    spared = []
    if change == Change.ANSWERS:
        seated = seated.all_new()
    elif earlier:
        spared = [sheet for sheet in earlier.withdrawn if sheet.code not in earlier.outdated]
        spared += [seat.replaces for seat in seated.new if seat.replaces]
    with within(exam.source):
        sheets = {
            owner: reworded(owner, sheet, assignments, exam.seed) if change else sheet
            for owner, sheet in seated.kept.items()
        }
        columns, warnings = _drawn(exam, assignments, seated, spared, workers, progress)

    older = {sheet.code: sheet for sheet in (*earlier.withdrawn, *earlier.sheets)} if earlier else {}
    codes = {*older, *(earlier.outdated if earlier else ())}
    for seat, problems in zip(seated.new, zip(*columns, strict=True), strict=True):
        answers = [part.value for problem in problems for part in problem.parts]
        dice = partial(code_dice, exam.seed, seat.owner, seat.rerolls, answers)
        # A sheet that comes out as it was keeps its code, even when the exam is drawn anew.
        same = older.pop(new_code(dice(), ()), None) if change == Change.ANSWERS else None
        is_same = same and questions_of(same.problems) == questions_of(problems)
        code = same.code if same and is_same else new_code(dice(), codes)
        codes.add(code)
        sheets[seat.owner] = Sheet(code, seated.owners[seat.owner], problems, seat.rerolls)
    pinned = tuple((assignment.template.name, assignment.template.text) for assignment in assignments)
    in_order = tuple(sheets[owner] for owner in seated.owners)
    key = Key(exam.heading, in_order, exam.grading, (), exam.fingerprint, pinned)
    if earlier:
        key = with_withdrawn(key, earlier, seated.renamed, backup)
        warnings += outdated_warning(key, earlier, backup)
    return Issued(key, (*seated.warnings, *warnings))


def _drawn(
    exam: Exam,
    assignments: Sequence[Assignment],
    seated: Seating,
    withdrawn: Sequence[Sheet],
    workers: Workers | None,
    progress: Progress,
) -> tuple[list[list[Problem]], list[str]]:
    """For each problem, a draw for every new seat, unlike those kept and `withdrawn`; and any warnings."""
    rulebook = Rulebook([part for assignment in assignments for part in assignment.part_ids], exam.grading)
    older = [*seated.kept.values(), *withdrawn]
    warnings, columns = list[str](), list[list[Problem]]()
    spread = workers.map if workers and workers.started else map
    pools: list[Pool] = list(spread(partial(_pool, exam.seed, rulebook), assignments))
    for index, (assignment, pool) in enumerate(zip(assignments, pools, strict=True)):
        place = _place(assignment)
        rules = {p: rulebook[p] for p in assignment.part_ids if p not in rulebook.dropped | rulebook.given}
        columns.append([])
        for problem in deal(pool, exam.seed, seated.new, [s.problems[index] for s in older], rules, workers):
            columns[-1].append(problem)
            progress(
                "Drawing", index * len(seated.new) + len(columns[-1]), len(assignments) * len(seated.new)
            )
        warnings += [f"{place}: {warning}" for warning in pool.warnings]
        in_use = [sheet.problems[index] for sheet in seated.kept.values()] + columns[-1]
        if (
            rules
            and not is_symbolic(in_use[0].beam)
            and (count := count_sharing(in_use, rules, pool.samples))
        ):
            warnings.append(
                f"{place}: {count:,} of {counted(len(in_use), 'student')} share their answers with a "
                "classmate: the template has too few different ones. Give it more values or more parts."
            )
    return columns, warnings


def _pool(seed: str, rulebook: Rulebook, assignment: Assignment) -> Pool:
    layout = draw_layout(assignment.template, Dice(seed, "layout", assignment.number))
    with within(_place(assignment)):
        return Pool(assignment, layout, [rulebook[part] for part in assignment.part_ids])


def _place(assignment: Assignment) -> str:
    return f"problem {assignment.number} ({assignment.template.name})"
