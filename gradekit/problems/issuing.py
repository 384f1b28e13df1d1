"""From an exam and a class to the key. A sheet that was issued earlier never changes."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from gradekit.errors import GradekitError, counted, within
from gradekit.parallel import Workers
from gradekit.problems.answers import is_symbolic
from gradekit.problems.assignments import Assignment
from gradekit.problems.codes import new_code
from gradekit.problems.collisions import count_sharing
from gradekit.problems.dealing import Seat, deal
from gradekit.problems.exam import Exam
from gradekit.problems.key import Key, Problem, Sheet, Student
from gradekit.problems.pools import Pool, draw_layout
from gradekit.problems.rules import Rulebook
from gradekit.problems.seating import seating
from gradekit.problems.seeds import Dice
from gradekit.problems.template import read_template
from gradekit.progress import Progress, silently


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
    workers: Workers | None = None,
    progress: Progress = silently,
) -> Issued:
    """`copies` and `spares` add up to the number of unnamed sheets. `reroll` holds students' IDs or codes."""
    assignments = _as_issued(exam, earlier) if earlier else exam.assignments
    rulebook = Rulebook([part for assignment in assignments for part in assignment.part_ids], exam.grading)
    seated = seating(students, copies + spares, earlier.sheets if earlier else (), reroll)
    withdrawn = (*(earlier.withdrawn if earlier else ()), *(s.replaces for s in seated.new if s.replaces))
    older = [*seated.kept.values(), *withdrawn]
    warnings, columns = list(seated.warnings), list[list[Problem]]()
    spread = workers.map if workers and workers.started else map
    with within(exam.source):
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

    sheets, codes = dict(seated.kept), {sheet.code for sheet in older}
    for seat, problems in zip(seated.new, zip(*columns, strict=True), strict=True):
        code = new_code(_code_dice(exam.seed, seat, problems), codes)
        codes.add(code)
        sheets[seat.owner] = Sheet(code, seated.owners[seat.owner], problems, seat.rerolls)
    pinned = tuple((assignment.template.name, assignment.template.text) for assignment in assignments)
    in_order = tuple(sheets[owner] for owner in seated.owners)
    return Issued(
        Key(exam.heading, in_order, exam.grading, withdrawn, exam.fingerprint, pinned), tuple(warnings)
    )


def _pool(seed: str, rulebook: Rulebook, assignment: Assignment) -> Pool:
    layout = draw_layout(assignment.template, Dice(seed, "layout", assignment.number))
    with within(_place(assignment)):
        return Pool(assignment, layout, [rulebook[part] for part in assignment.part_ids])


def _place(assignment: Assignment) -> str:
    return f"problem {assignment.number} ({assignment.template.name})"


def _as_issued(exam: Exam, earlier: Key) -> tuple[Assignment, ...]:
    """The exam's problems on the templates that the key holds, whatever the library has become since."""
    if earlier.fingerprint != exam.fingerprint or len(earlier.templates) != len(exam.assignments):
        raise GradekitError(
            f"{exam.source}: the exam or one of its templates has changed since its sheets were issued, so "
            "building it again could change sheets that students already hold. Undo the change, build into "
            "another folder with --out, or use --force, which draws anew and keeps the old key as a backup."
        )
    with within("key.json"):
        templates = [read_template(name, text) for name, text in earlier.templates]
    return tuple(replace(a, template=t) for a, t in zip(exam.assignments, templates, strict=True))


def _code_dice(seed: str, seat: Seat, problems: Sequence[Problem]) -> Dice:
    """The code follows the answers, so a sheet printed before --force is never marked by another's key."""
    answers = " ".join(str(part.value) for problem in problems for part in problem.parts)
    return Dice(seed, "code", seat.owner, seat.rerolls, answers)
