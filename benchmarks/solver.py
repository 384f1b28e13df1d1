"""The solver beside SymPy's Beam and PyCBA.

Run: python -m benchmarks.solver (after pip install pycba)

Each solver reads a beam, solves it, and gives one slope and one deflection. They take turns on the same
beams, whose loads differ from run to run, and the clock is CPU time, so the ratios hold on a busy machine.
"""

import os
import random
import sys
from collections.abc import Callable
from contextlib import ExitStack
from itertools import pairwise, product
from math import isclose
from statistics import median
from time import process_time
from typing import Any
from unittest.mock import patch

# Idle threads of NumPy's would be counted against PyCBA.
os.environ["OPENBLAS_NUM_THREADS"] = "1"

import pycba
from sympy.core.cache import clear_cache

from gradekit import Beam, solve
from gradekit.beams.reading.beam import read_beam
from gradekit.beams.solver.analysis import analyse
from tests.beams.sympy_beam import X, sympy_curves
from tests.beams.tables import beam, point, spread, support
from tests.support import published_beams

Table = dict[str, Any]

ROUNDS, BEAMS_PER_ROUND = 9, 40
LEAST_GAIN_ON_SYMPY, LEAST_GAIN_ON_PYCBA, MOST_SECONDS = 100, 1, 1
LENGTH, ASKED_AT, RIGIDITY = 12, 3, 70_000
# The supports and the hinges.
FAMILIES = {
    "cantilever": ({0: "fixed"}, []),
    "simply supported": ({0: "pin", 12: "roller"}, []),
    "overhang": ({0: "pin", 10: "roller"}, []),
    "Gerber": ({0: "fixed", 12: "roller"}, [5]),
}


def random_beam(family: str, dice: random.Random) -> Table:
    held, hinges = FAMILIES[family]
    loads = point(dice.randint(6, 9), dice.randint(10, 999)), spread(1, 4, dice.randint(4, 400) / 4)
    return beam(LENGTH, [support(kind, x) for x, kind in held.items()], *loads, hinges=hinges, EI=RIGIDITY)


def with_gradekit(table: Table) -> tuple[Any, Any]:
    solution = solve(Beam.from_dict(table))
    return solution.slope(ASKED_AT), solution.deflection(ASKED_AT)


def with_sympy(table: Table) -> tuple[Any, Any]:
    slope, deflection = sympy_curves(table)
    return slope.subs(X, ASKED_AT), deflection.subs(X, ASKED_AT)


def with_pycba(table: Table) -> tuple[Any, Any]:
    held = {entry["at"]: entry["type"] for entry in table["supports"]}
    nodes = sorted({0, LENGTH, *held, *table["hinges"]})
    restraints = [flag for x in nodes for flag in (-(x in held), -(held.get(x) == "fixed"))]
    force, patch = table["loads"]
    span = sum(x <= force["at"] for x in nodes)
    loads = [
        [span, 2, force["value"], force["at"] - nodes[span - 1]],
        [1, 3, patch["value"], patch["from"], patch["to"] - patch["from"]],
    ]
    releases = [2 if end in table["hinges"] else 1 for end in nodes[1:]]
    analysis = pycba.BeamAnalysis([b - a for a, b in pairwise(nodes)], RIGIDITY, restraints, loads, releases)
    analysis.analyze()
    found = analysis.at(ASKED_AT, ("R", "D"))
    return found["R"], found["D"]


def seconds(work: Callable[[Table], object], tables: list[Table]) -> float:
    start = process_time()
    for table in tables:
        work(table)
    return (process_time() - start) / len(tables)


def compare(family: str) -> bool:
    dice = random.Random(family)
    first = random_beam(family, dice)
    for ours, exact, rough in zip(with_gradekit(first), with_sympy(first), with_pycba(first), strict=True):
        if ours != exact or not isclose(ours, rough, rel_tol=0.02):
            sys.exit(f"The solvers disagree on the {family} beam: {ours}, {exact} and {rough}.")
    rounds = []
    for _ in range(ROUNDS):
        tables = [random_beam(family, dice) for _ in range(BEAMS_PER_ROUND)]
        rounds.append(
            (seconds(with_gradekit, tables), seconds(with_sympy, tables[:2]), seconds(with_pycba, tables))
        )
    times = [median(column) for column in zip(*rounds, strict=True)]
    on_sympy, on_pycba = times[1] / times[0], times[2] / times[0]
    print(f"{family:<18}", *(f"{1000 * t:>9.3f}" for t in times), f"{on_sympy:>9.0f} {on_pycba:>9.1f}")
    return on_sympy >= LEAST_GAIN_ON_SYMPY and on_pycba >= LEAST_GAIN_ON_PYCBA


def gain_in_floats() -> float:
    """How many times as fast the same solver is in floats, which is the most that screening in them saves."""
    exact = [read_beam(random_beam(family, random.Random(n))) for family in FAMILIES for n in range(25)]
    rough, gains = [each._with_values(float) for each in exact], []
    modules = [module for name, module in sys.modules.items() if name.startswith("gradekit.beams.")]
    for _ in range(ROUNDS):
        exactly = seconds(analyse, exact)
        with ExitStack() as stack:
            for module, (name, value) in product(modules, (("ZERO", 0.0), ("ONE", 1.0))):
                stack.enter_context(patch.object(module, name, value, create=True))
            gains.append(exactly / seconds(analyse, rough))
    return median(gains)


def answer_case(case: Table) -> None:
    clear_cache()
    solution = solve(Beam.from_dict(case["beam"]))
    for wanted in case["expect"]:
        where = (
            ()
            if wanted["quantity"] == "max_deflection"
            else [wanted[k] for k in ("at", "side") if k in wanted]
        )
        getattr(solution, wanted["quantity"])(*where)


def fifty_spans(dice: random.Random) -> Table:
    """Unequal spans, each with its own stiffness and loads, on supports that settle."""
    ends = [0.0]
    for _ in range(50):
        ends.append(round(ends[-1] + dice.uniform(3, 9), 1))
    spans = list(pairwise(ends))
    return beam(
        ends[-1],
        [support("pin", x, settlement=f"{dice.randint(0, 9)} mm") for x in ends],
        *(spread(a, b, dice.randint(1, 30), dice.randint(1, 30)) for a, b in spans),
        *(point(round(a + 1.5, 1), dice.randint(1, 99)) for a, _ in spans),
        EI=RIGIDITY,
        segments=[{"from": a, "to": b, "EI": 1000 * dice.randint(40, 99)} for a, b in spans],
    )


def main() -> None:
    print(
        f"{'ms of CPU a beam':<18}",
        *(f"{h:>9}" for h in ("gradekit", "SymPy", "PyCBA", "x SymPy", "x PyCBA")),
    )
    met = [compare(family) for family in FAMILIES]
    print(f"In floats, the same solver is {gain_in_floats():.2f} times as fast.")
    slowest, name = max(
        (seconds(answer_case, [case]), case["name"]) for case in published_beams("textbook_beams")
    )
    print(f"Slowest textbook case ({name}): {slowest:.3f} s")
    long_beam = seconds(
        lambda table: solve(Beam.from_dict(table)).max_deflection(), [fifty_spans(random.Random(0))]
    )
    print(f"50 spans, with the largest deflection: {long_beam:.3f} s")
    if not all(met) or max(slowest, long_beam) >= MOST_SECONDS:
        sys.exit("A target was missed.")


if __name__ == "__main__":
    main()
