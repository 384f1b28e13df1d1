"""Finding numbers that a solution uses without saying where they come from."""

import re
from dataclasses import astuple
from itertools import chain, combinations

from gradekit.documents.blocks import BoxedAnswer, Equation, Heading, Paragraph, Table
from gradekit.documents.drawing import Drawing
from gradekit.documents.maths import formulas as f
from gradekit.documents.text import plain_text
from gradekit.documents.wording.description import given_values
from gradekit.values.rational import Q
from tests.methods.evaluating import inside
from tests.methods.faults import as_text
from tests.methods.reading import labels_of

# Those of the shapes, of integration, of the quadratic formula and of changes of unit.
CONSTANTS = {0, 1, 2, 3, 4, 5, 6, 8, 10, 12, 24, 64, 120, 180, 1000}
IN_THE_TABLES = {7, 9, 11, 13, 15, 16, 20, 30, 40, 45, 48, 60, 64, 72, 90, 96, 128, 360, 384, 768}
_NUMERAL = re.compile(r"(?<![A-Za-zδ_\d.,])(\d+(?:\.\d+)?)(?: × 10([⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+))?")
_CHANGE_OF_UNIT = re.compile(r"× 1 \w+/\([\d.]+ \w+\)")
_LOWERED = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")


def unexplained(beam, points, statement, blocks):
    """Each number in an equation that is not a given, an earlier result, or a label on a figure of its step.

    The distance between two lettered points counts as given.
    """
    known = {float(b - a) for a, b in combinations(sorted(points), 2)} | CONSTANTS
    known |= {*_numbers(statement), *_on(blocks[0])}
    known |= {abs(float(v)) for load in beam.loads for v in astuple(load) if isinstance(v, Q)}
    beside, from_a_solver = set(), False
    for block in blocks:
        if not isinstance(block, Equation):
            from_a_solver = as_text(block).startswith(("Solved together", "Carried on without"))
        if isinstance(block, Heading):
            beside = set()
        elif isinstance(block, Drawing):
            (known if block.description == "The cross-section." else beside).update(_on(block))
        for used, results in _lines(block):
            for number in () if from_a_solver else used:
                if not any(abs(number - other) <= 6e-4 * number for other in known | beside):
                    yield f"{number:g} comes from nowhere: {as_text(block)[:200]}"
            known |= {*used, *results}


def _lines(block):
    """Each line's numbers: those that it uses, and those that it finds."""
    if isinstance(block, Table) and plain_text(block.rows[-1][0]) == "Sum":
        return  # A table of moment distribution has a test of its own.
    if isinstance(block, Paragraph) and "the table gives" in plain_text(block.text):
        return
    if isinstance(block, Table):
        for cell in (cell for row in block.rows for cell in row):
            equation = next((shown for shown in inside(cell, f.Shown) if "=" in shown.parts), None)
            yield _split([part for part in equation.parts if part != "="] if equation else [cell])
    elif isinstance(block, Equation | BoxedAnswer):
        used, results = _split(block.sides)
        if plain_text(block.label).startswith("Case") or re.match("FEM|T_|M_F,", plain_text(block.sides[0])):
            used = [number for number in used if number not in IN_THE_TABLES]
        if "next size" in plain_text(block.note):
            used, results = [], used
        yield used, results + [n for side in getattr(block, "then", ()) for n in _numbers(plain_text(side))]
    elif isinstance(block, Paragraph):
        for equation in (shown for shown in inside(block.text, f.Shown) if "=" in shown.parts):
            yield _split([part for part in equation.parts if part != "="])
        yield [n for number in inside(block.text, f.Number) for n in _numbers(plain_text(number))], []


def _split(sides):
    """The first side with numbers is the working, and so is a next one that puts values in for its names."""
    numbers = [_numbers(plain_text(side)) for side in sides]
    count = 1 + next((index for index, found in enumerate(numbers) if found), 0)
    if count == len(sides) > 1 and isinstance(sides[-2], f.Sum | f.Product):
        return [], numbers[-1]
    if count + 1 < len(sides):
        count += not set(inside(sides[count - 1], f.Name)) <= set(inside(sides[count], f.Name))
    return list(chain(*numbers[:count])), list(chain(*numbers[count:]))


def _on(drawing):
    return {number for text in labels_of(drawing) for number in _numbers(text)}


def _numbers(text):
    found = _NUMERAL.findall(_CHANGE_OF_UNIT.sub("", text))
    return [float(f"{digits}e{power.translate(_LOWERED) or 0}") for digits, power in found]


def unexplained_in(case, work):
    """A solution that works on a half letters the middle of the beam too."""
    letters = case.beam.letters(*(x for question in case.questions for x in question.ask.points))
    is_halved = any(isinstance(block, Heading) and as_text(block) == "Symmetry" for block in work.page)
    points = {*letters, *[case.beam.length / 2] * is_halved}
    return unexplained(case.beam, points, plain_text(given_values(case.beam, letters)), work.page)
