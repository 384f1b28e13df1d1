"""How well slips are named and carried, on simulated attempts whose marks are model-labelled.

The search was tuned on the first two files, and never on the last. Do not look at that one's attempts while
changing a weight. A name is right if it is among an attempt's `true_names`, or where it has none, if
`FAIR_NAMES` allows it for the kind of slip. Of two names that are offered, one must be right.
"""

import argparse
import json
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from gradekit.beams.reading.beam import read_beam
from gradekit.beams.solver.analysis import analyse
from gradekit.exams.key.model import Problem
from gradekit.grading.marking import mark_problem
from gradekit.grading.submissions import Answer
from gradekit.parts.kinds.value import ValuePart
from gradekit.parts.marks import Mark
from gradekit.parts.model import Draw
from gradekit.parts.rules import Rulebook
from gradekit.values.rational import Q

CASES = Path(__file__).parent.parent / "tests" / "cases" / "grading"
TUNED = CASES / "student_slips.json", CASES / "more_slips.json"
HELD_OUT = CASES / "held_out_slips.json"
_AREAS = ("centroid", "triangle's half", "parabola", "wrong factor")
_SIGNS = ("sign", "couple reversed")
# For each kind of slip, words of which a true name has one.
FAIR_NAMES = {
    "arithmetic": (),
    "area_centroid": _AREAS,
    "table_formula": ("wrong factor", "other end", "reactions swapped"),
    "calculator": ("wrong power", "power of ten"),
    "wrong_length": ("wrong length",),
    "lever_arm": ("wrong length", "reactions swapped"),
    "omitted_term": ("left out",),
    "stiffness": ("change of section", "stiffness ratio"),
    "units": ("wrong unit", "given misread", "power of ten"),
    "statics": ("left out", "reactions swapped", "taken as a pin"),
    "constants": ("zero slope", *_SIGNS),
    "load_model": ("total load", "resultant", "triangular load"),
    "integration": ("bracket kept", "wrong factor"),
    "misread_given": ("given misread", "wrong factor"),
    "sign_of_term": _SIGNS,
    "sign": _SIGNS,
    "boundary": ("as a cantilever", "hinge", "taken as a pin", "zero slope"),
    "wrong_point": ("another point", "midspan"),
    "omitted_EI": ("not divided",),
}


def problems_in(attempts: Path) -> Iterator[tuple[dict[str, Any], Problem, dict[str, str]]]:
    """Yield each attempt, with its problem and what was typed for each part."""
    for case in json.loads(attempts.read_text("utf-8")):
        beam = read_beam(case["beam"])
        draw, analysis = Draw(beam, {}, False, {}), analyse(beam)
        parts = [
            ValuePart(id=f"1{letter}", points=Q(1), ask=ValuePart.drawn(ask, draw).ask).answered(
                analysis, ask.get("unit", "")
            )
            for letter, ask in zip("abcdef", case["asks"], strict=False)
        ]
        typed = {part.id: text for part, text in zip(parts, case["typed"], strict=True)}
        yield case, Problem(1, "", "", beam, tuple(parts)), typed


def marked(attempts: Path) -> Iterator[tuple[dict[str, Any], list[Mark]]]:
    for case, problem, typed in problems_in(attempts):
        answers = {label: Answer(text) for label, text in typed.items()}
        yield case, mark_problem(problem, answers, Rulebook(list(answers)))


def outcomes(case: dict[str, Any], marks: list[Mark]) -> Iterator[str]:
    for mark, label in zip(marks, case["human"], strict=True):
        paid = "paid" if mark.points == 1 else "rounded" if mark.verdict == "rounded" else "unpaid"
        yield f"{'right' if label == 'full' else 'following' if label == 'follow' else 'slipped'} {paid}"
    if case["group"] == "single":
        name = marks[case["first_wrong"]].slip
        if "true_names" in case:
            is_fair = any(each in case["true_names"] for each in name.split(" or "))
        else:
            is_fair = any(word in name for word in FAIR_NAMES[case["slip_kind"]])
        yield "named rightly" if is_fair else "named wrongly" if name else "not named"


def report(attempts: Path, show: bool) -> None:
    print(attempts.name)
    counts: Counter[str] = Counter()
    for case, marks in marked(attempts):
        counts.update(found := list(outcomes(case, marks)))
        if show:
            amiss = sorted(
                {"named wrongly", "not named", "following unpaid", "right unpaid", "slipped paid"}
                & set(found)
            )
            print(f"{case['id']} {case['slip']} {amiss or ''}")
            print("".join(f"    {m.part.id} {m.slip}: {m.reason}\n" for m in marks if m.points < 1), end="")
    singles = counts["named rightly"] + counts["named wrongly"] + counts["not named"]
    shares = {name: (counts[name], singles) for name in ("named rightly", "named wrongly")}
    for kind in ("following", "right", "slipped"):
        shares[f"{kind} paid"] = counts[f"{kind} paid"], counts[f"{kind} paid"] + counts[f"{kind} unpaid"]
    for name, (count, whole) in shares.items():
        print(f"{name:16}{count:4} of {whole:3}{count / whole:7.1%}")
    print(f"{counts['right rounded']} more are labelled right, but have two figures and are `rounded`.")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--show", action="store_true", help="print what each tuned attempt is told")
    show = parser.parse_args().show
    for attempts in (*TUNED, HELD_OUT):
        report(attempts, show and attempts != HELD_OUT)
