"""Every built-in equation, typed as a student would: rounded, stretch by stretch, and with one slip."""

from dataclasses import replace

import pytest

from gradekit.exams.templates.library import library
from gradekit.parts.kinds.equation import EquationPart
from gradekit.values.rational import Q
from tests.builders import any_draw, marks_for

SEEDS = range(3)


def equations_in_numbers(template):
    for problem in (any_draw(template, seed) for seed in SEEDS):
        for part in problem.parts:
            if isinstance(part, EquationPart) and all(isinstance(t.size, Q) for t in part.terms):
                yield replace(problem, parts=(part,)), part


def typed(terms, figures, brackets="<>"):
    written = (
        f"{float(size):+.{figures}g}*"
        + (f"{brackets[0]}x-{float(at):g}{brackets[1]}" if at else "x")
        + f"^{n}"
        for at, n, size in terms
    )
    return " ".join(written) or "0"


def piecewise(problem, part):
    low, high = part.ask.between or (0, problem.beam.length)
    starts = sorted({low, *(term.at for term in part.terms if term.at)})
    return "; ".join(
        typed([t for t in part.terms if t.at <= start], 4, "()") + f" for {float(start)} < x < {float(end)}"
        for start, end in zip(starts, [*starts[1:], high], strict=True)
    )


@pytest.mark.parametrize("template", [t for t in library() if "equation" in t.kinds], ids=lambda t: t.name)
def test_rounding_passes_and_a_slip_in_any_one_term_does_not(template):
    found = list(equations_in_numbers(template))
    assert found
    for problem, part in found:
        for text in (typed(part.terms, 3), typed(part.terms, 4), piecewise(problem, part)):
            assert marks_for(problem, text)[0].verdict == "correct", text
        for index, term in enumerate(part.terms):
            for changed in ([], [term._replace(size=-term.size)]):
                text = typed([*part.terms[:index], *changed, *part.terms[index + 1 :]], 4)
                (mark,) = marks_for(problem, text)
                assert mark.verdict != "correct" and mark.mistake != "x from the other end", text
