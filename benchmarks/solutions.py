"""Worked solutions on many beams: `python -m benchmarks.solutions [METHOD...] [--draws N] [--random N]`.

It makes the tests' checks on every published case, on draws of every template and on random beams, typesets
the first two kinds, and times the making of a solution against the solving of its beam. It exits with 1
for a fault or an overfull line. Page counts are figures: it names the typical problems that take over three.
"""

import argparse
import sys
import traceback
from collections import Counter
from statistics import median
from time import process_time

from gradekit.beams.solver.analysis import analyse
from gradekit.documents.blocks import Block
from gradekit.methods.solutions import working
from tests.methods.awkward_cases import awkward_cases
from tests.methods.cases import GENERAL_METHODS, Case, published_cases, template_cases
from tests.methods.faults import faults
from tests.methods.printing import overfull, printed, too_long
from tests.methods.random_cases import random_case, symbolic_case
from tests.methods.sources import unexplained_in

SHOWN = 15


def checked(
    cases: list[Case], method: str, untraced: list[str]
) -> tuple[list[tuple[Case, list[Block]]], list[str]]:
    solutions, found = [], []
    for case in cases:
        try:
            work = working(case.beam, case.questions, method)
            found += [f"{case.name}: {fault}" for fault in faults(case, method, work)]
            in_numbers = not (
                case.beam.is_symbolic or (case.beam.needs_rigidity and case.beam.rigidity is None)
            )
            untraced += [case.name] * (in_numbers and any(unexplained_in(case, work)))
            solutions.append((case, list(work.page)))
        except Exception as error:
            place = traceback.extract_tb(error.__traceback__)[-1]
            found.append(f"{case.name}: {error!r} at {place.filename}:{place.lineno}")
    return solutions, found


def timing(cases: list[Case], method: str) -> str:
    numeric = [case for case in cases if not case.beam.is_symbolic]
    start = process_time()
    for case in numeric:
        analyse(case.beam)
    solving = process_time() - start
    times = []
    for case in numeric:
        start = process_time()
        working(case.beam, case.questions, method)
        times.append(process_time() - start)
    return f"median {median(times) * 1000:.1f} ms, {sum(times) / solving:.0f} times the solver's time"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("methods", nargs="*", default=GENERAL_METHODS)
    parser.add_argument("--draws", type=int, default=20, help="of each template")
    parser.add_argument(
        "--random", type=int, default=500, help="random beams, and a tenth as many again in symbols"
    )
    parser.add_argument("--engine", default="pdflatex", help="or none")
    options = parser.parse_args()
    published = published_cases("textbook_beams") + published_cases("peer_beams")
    drawn = template_cases(options.draws, "sweep")
    others = awkward_cases() + [random_case(seed) for seed in range(options.random)]
    others += [symbolic_case(seed) for seed in range(options.random // 10)]
    print(f"{len(published)} published beams, {len(drawn)} from templates, {len(others)} awkward or random")
    failed = False
    for method in options.methods:
        untraced: list[str] = []
        solutions, found = checked(published + drawn, method, untraced)
        found += checked(others, method, untraced)[1]
        report = [
            f"{len(found)} faults",
            f"{len(untraced)} with a number of no stated source {untraced[:SHOWN]}",
        ]
        report += [timing([case for case, _ in solutions], method)] if solutions else []
        long: list[str] = []
        if solutions and options.engine != "none":
            compiled = printed(solutions, options.engine)
            layout, long = overfull(solutions, compiled), too_long(solutions, compiled)
            pages = ", ".join(f"{count} of {n}" for n, count in sorted(Counter(compiled.pages).items()))
            report += [f"{len(layout)} overfull lines", f"solutions by pages: {pages}"]
            report += [f"{len(long)} typical ones over three"]
            found = found[:SHOWN] + layout[:SHOWN]
        details = [*found[: 2 * SHOWN], *long[:SHOWN]]
        print(f"{method}: {'; '.join(report)}", *(f"  {line[:300]}" for line in details), sep="\n")
        failed = failed or bool(found)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
