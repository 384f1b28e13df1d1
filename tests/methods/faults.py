"""Everything that can be found wrong with a worked solution without printing it."""

import re
from dataclasses import replace
from itertools import pairwise

from gradekit.beams.quantities import closed_form, coefficient, searched_curve
from gradekit.beams.solver.analysis import analyse
from gradekit.documents.blocks import BoxedAnswer, Equation, Heading, Paragraph, Table
from gradekit.documents.drawing import Drawing
from gradekit.documents.maths import formulas as f
from gradekit.documents.text import plain_text
from gradekit.methods.common.numbers.terms import Varying
from gradekit.values.rational import Q
from gradekit.values.symbolic import Symbolic
from tests.methods.evaluating import FEWEST_FIGURES, CannotEvaluate, Reader, figures_of, inside
from tests.overlaps import adrift, overlaps

# Irrational values are carried to 40 figures.
TINY = Q(1, 10**25)
_SHARES = (Q(3, 17), Q(9, 19), Q(21, 23))
_SKIPPABLE = re.compile(r"[+−] \(−[\d.]+\)(?![(⁰¹²³⁴⁵])|[+−] −|(?<![\d./_^])1 × (?!10)|[+−] 0(?![\d.])")


def faults(case, method, working):
    """Each as a sentence. A right solution has none."""
    reader = Reader.of(case.beam, [x for question in case.questions for x in question.ask.points])
    found = [*_wrong_results(case, method, working, reader), *_missing(case, working)]
    for block in working.page:
        if isinstance(block, Drawing):
            found += [f"in the figure, {overlap}" for overlap in (*overlaps(block), *adrift(block))]
        else:
            found += [f"{fault}: {as_text(block)}" for fault in line_faults(block, reader)]
    return found


def as_text(block):
    if isinstance(block, Equation | BoxedAnswer):
        then = " ⇒ " + _chain(block.then) if getattr(block, "then", ()) else ""
        return f"{plain_text(block.label)} {_chain(block.sides)}{then} {plain_text(block.note)}".strip()
    if isinstance(block, Table):
        return "\n".join(" | ".join(map(plain_text, row)) for row in (block.header, *block.rows))
    if isinstance(block, Heading | Paragraph):
        return plain_text(block.text)
    return "\n".join(map(plain_text, getattr(block, "items", ())))


def line_faults(block, reader):
    try:
        for sides in _chains(block):
            yield from _unequal(sides, reader)
            written = [plain_text(side) for side in sides]
            if len(set(written)) < len(written):
                yield "a side is repeated"
            if len(sides) > 2 and any(_terms(a) == _terms(b) for a, b in pairwise(written[1:])):
                yield "a side is repeated in another order"
            if _SKIPPABLE.search(" = ".join(written)):
                yield "a person would not write that term"
        if isinstance(block, Equation) and len(block.then) > 1:
            yield from _badly_solved(block, reader)
    except CannotEvaluate as error:
        yield f"cannot be evaluated, as {error}"


def _terms(written):
    return sorted(re.split(r" (?=[+−] )", re.sub(r"^(−?)", lambda sign: f"{sign[1] or '+'} ", written)))


def _chain(sides):
    return " = ".join(map(plain_text, sides))


def _chains(block):
    if isinstance(block, Table):
        cells = (cell for cell in inside(block.rows, f.Shown) if "=" in cell.parts)
        return [[part for part in cell.parts if isinstance(part, f.Formula)] for cell in cells]
    return [sides for sides in (getattr(block, "sides", ()), getattr(block, "then", ())) if sides]


def _unequal(sides, reader):
    """Sides agree within their rounding, and arithmetic gives its result as closely as is allowed."""
    for there in _with_variables(sides, reader):
        readings = [there.read(side) for side in sides]
        last, unit = readings[-1], _allowed_miss(sides[-1], there)
        for number, (side, reading) in enumerate(zip(sides[:-1], readings, strict=False), 1):
            allowed = reading.doubt + last.doubt
            if unit and not any(inside(side, f.Name)):
                allowed = min(allowed, unit)
            if abs(reading.value - last.value) > allowed + TINY * (1 + abs(last.value)):
                yield f"side {number} is {float(reading.value):.9g} but the last is {float(last.value):.9g}"
                return


def _badly_solved(equation, reader):
    """The equation, as printed, has its root as near to the printed one as is allowed."""
    name, answer = equation.then[0], equation.then[-1]
    unit = _allowed_miss(answer, reader)
    if not unit or not isinstance(name, f.Name) or name not in inside(equation.sides, f.Name):
        return
    residuals = []
    for step in (-unit, unit):
        there = replace(reader, names=((name, reader.read(answer).value + step),))
        residuals.append(there.read(equation.sides[-2]).value - there.read(equation.sides[-1]).value)
    if residuals[0] * residuals[1] > 0:
        yield "the printed numbers do not give that solution"


def _allowed_miss(side, reader):
    """How far a side that is one number may be missed: by 1 in 1,000 if it is whole or has four figures."""
    core = side
    while isinstance(core, f.Negative | f.WithUnit) or (isinstance(core, f.Fraction) and core.bottom == f.EI):
        core = getattr(core, core.__match_args__[0])
    if not isinstance(core, f.Number) or not figures_of(core):
        return None
    return abs(reader.read(side).value) / 10 ** (
        max(len(figures_of(core)) * ("." in core.digits), FEWEST_FIGURES) - 1
    )


def _with_variables(sides, reader):
    """A line with a variable in it is tried at three places on each stretch for which it is meant."""
    bound = {integral.variable.name for integral in inside(sides, f.Integral)}
    functions = [v for v in inside(sides, Varying) if v.variable.name not in bound]
    free = sorted({s.name for s in inside(sides, f.Symbol)} - set(reader.point) - bound)
    if not functions and not free:
        return [reader]
    ends = [reader.number(x) for x in functions[0].curve.points] if functions else [Q(0), Q(5)]
    names = {*free, *(function.variable.name for function in functions)}
    return [
        reader.at(**dict.fromkeys(names, start + share * (end - start)))
        for start, end in pairwise(ends)
        for share in _SHARES
    ]


def _wrong_results(case, method, working, reader):
    analysis = analyse(case.beam)
    boxes = [block for block in working.blocks if isinstance(block, BoxedAnswer)]
    for question, found in zip(case.questions, working.results, strict=True):
        ask = question.ask
        if found is None:
            if not analysis.neutral or method == "conjugate-beam" or not (ask.is_elastic or ask.at is None):
                yield f"no answer to {ask}"
            continue
        if ask.at is None and case.beam.is_symbolic:
            expected = closed_form(searched_curve(analysis, ask))[not ask.wants_place]
        else:
            expected = coefficient(analysis, ask)
        wanted = reader.number(expected)
        exact = ask.at is not None and isinstance(found, Q | Symbolic)
        if found != expected and (exact or abs(reader.number(found) - wanted) > TINY * abs(wanted)):
            yield f"{ask} is {expected}, not {found}"
        wanted /= reader.number(case.beam.ei) if ask.is_elastic else 1
        own = [box for box in boxes if plain_text(box.label) == question.label]
        if not any(_shows(box, wanted, question, reader) for box in own):
            yield f"no box {question.label} holds {float(wanted):.6g} for {ask}"


def _shows(box, wanted, question, reader):
    """To four figures, and in the unit that was asked for."""
    try:
        printed = reader.read(box.sides[-1]).value
    except CannotEvaluate:
        return False
    units = {amount.unit for amount in inside(box.sides[-1], f.WithUnit)}
    in_unit = not wanted or not question.unit or question.unit.removesuffix("/EI") in units
    return in_unit and abs(printed - wanted) <= abs(wanted) / 2000


def _missing(case, working):
    blocks = [block for block in working.blocks if not isinstance(block, Heading)]
    if not as_text(working.page[-1]).startswith("Check"):
        yield "it does not end with a check"
    if not isinstance(blocks[0], Drawing):
        yield "it does not begin with a figure"
    elastic = any(
        q.ask.is_elastic and found for q, found in zip(case.questions, working.results, strict=True)
    )
    stated = any(isinstance(block, Equation) and block.sides[0] == f.EI for block in blocks)
    if elastic and isinstance(case.beam.rigidity, Q) and not stated:
        yield "EI is used but never worked out: see answers.rigidity"
