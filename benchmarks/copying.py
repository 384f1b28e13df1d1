"""How often honest classes raise a lead, and how often a copied problem is found. All answers are simulated.

python -m benchmarks.copying [--students 300] [--classes 100]

Every five classes share an exam on templates picked from the library. Each is graded as it is, and once
more after five of its students have each copied one problem from a classmate's key, to four figures.
"""

import argparse
import tempfile
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from random import Random
from typing import NamedTuple

from gradekit.exams.exam import read_exam
from gradekit.exams.issuing import issue
from gradekit.exams.key.model import Key, Sheet, Student
from gradekit.exams.templates.library import matching
from gradekit.exams.templates.model import BEYOND_BEAMS, FAMILIES
from gradekit.grading.copying import find_leads
from gradekit.grading.results import StudentResult
from gradekit.grading.scoring import grade_class
from gradekit.grading.simulation import Habits, simulated_answers, typed_answer
from gradekit.grading.submissions import Answer, Attempt, Submission
from gradekit.parallel import Workers, batches

COPIERS = 5
SITTINGS = 5


class Tally(NamedTuple):
    flagged: bool
    copied: int
    found: int


def random_key(students: int, seed: int) -> Key:
    dice, lines = Random(seed), [f'seed = "{seed}"']
    for family in dice.sample([family for family in FAMILIES if family != BEYOND_BEAMS], 4):
        in_numbers = [template.name for template in matching(family) if "formula" not in template.name]
        lines += ["[[problems]]", f'template = "{dice.choice(in_numbers)}"']
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "exam.toml")
        path.write_text("\n".join(lines), encoding="utf-8")
        return issue(read_exam(path), [Student(str(number)) for number in range(students)]).key


def graded(key: Key, sheet: Sheet, typed: dict[str, str]) -> StudentResult:
    attempt = Attempt({part: Answer(text) for part, text in typed.items()}, "simulated")
    return grade_class(key, [Submission(sheet.student, sheet, (attempt,))], key.rulebook, {})[0]


def try_exam(students: int, seeds: Sequence[int]) -> list[Tally]:
    key = random_key(students, seeds[0])
    return [try_class(key, seed) for seed in seeds]


def try_class(key: Key, seed: int) -> Tally:
    students, dice = len(key.sheets), Random(f"copiers {seed}")
    typed = [simulated_answers(sheet, str(seed)) for sheet in key.sheets]
    results = [graded(key, sheet, answers) for sheet, answers in zip(key.sheets, typed, strict=True)]
    flagged = bool(find_leads(key, results))

    long_enough = [index for index, problem in enumerate(key.sheets[0].problems) if len(problem.parts) > 2]
    people = dice.sample(range(students), 2 * COPIERS) if long_enough else []
    pairs = list(zip(people[::2], people[1::2], strict=True))
    for copier, source in pairs:
        parts = key.sheets[source].problems[dice.choice(long_enough)].parts
        copied = {part.id: typed_answer(part, part.value, Habits(figures=4)) for part in parts}
        results[copier] = graded(key, key.sheets[copier], typed[copier] | copied)
    leads = {(lead.result.code, lead.sheet.code) for lead in find_leads(key, results)}
    return Tally(
        flagged, len(pairs), sum((key.sheets[a].code, key.sheets[b].code) in leads for a, b in pairs)
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--students", type=int, default=300)
    parser.add_argument("--classes", type=int, default=100)
    options = parser.parse_args()
    with Workers() as workers:
        exams = workers.map(partial(try_exam, options.students), batches(range(options.classes), SITTINGS))
        tallies = [tally for exam in exams for tally in exam]
    flagged, copied, found = map(sum, zip(*tallies, strict=True))
    print(f"Honest classes of {options.students} with any lead: {flagged} of {options.classes} (target: 5%)")
    print(f"Copied problems found: {found} of {copied}, {found / copied:.1%} (target: 90%)")
    raise SystemExit(flagged > 0.05 * options.classes or found < 0.9 * copied)


if __name__ == "__main__":
    main()
