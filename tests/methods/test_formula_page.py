"""The page of formulas has every formula that a sheet's worked solutions quote."""

import re
from dataclasses import replace

import pytest

from gradekit.beams.solver.analysis import analyse
from gradekit.documents.blocks import Equation, Paragraph
from gradekit.documents.maths import formulas as f
from gradekit.documents.text import BuiltUp, plain_text
from gradekit.exams.templates.library import library
from gradekit.methods.solutions import solution_of
from gradekit.pages.formula_entries import table_cases
from gradekit.pages.formula_sheet import sections_of, topics_of
from gradekit.values.dice import Dice
from gradekit.values.rational import Q
from tests.builders import any_draw
from tests.methods.cases import GENERAL_METHODS
from tests.methods.evaluating import Reader, inside
from tests.support import one_in


def spelled(formula):
    """Its size alone, with no primes or spaces."""
    return re.sub(r"^−|[′\s]", "", plain_text(formula))


def on_the_page(problem):
    """Each formula, also with the letters that a solution puts in for the page's."""
    entries = (
        entry for *__, groups in sections_of(topics_of([problem])) for group in groups for entry in group
    )
    printed = {spelled(side) for entry in entries for line in entry.formulas for side in line}
    swaps = ({}, {"a": "L"}, {"a": "b", "b": "a"}, {"b": "x"})
    return {text.translate(str.maketrans(swap)) for text in printed for swap in swaps}


def quoted(block):
    """The formulas in letters that a block states and does not derive."""
    if isinstance(block, Paragraph) and "integrate" not in plain_text(block.text):
        for formula in outermost(block.text):
            sides = formula.parts[::2] if isinstance(formula, f.Shown) and "=" in formula.parts else [formula]
            yield from (side for side in sides if is_a_law(side))
    elif isinstance(block, Equation) and re.fullmatch(r"Case \d+:", plain_text(block.label)):
        # Beyond its load a cantilever adds its slope times a length, as the page's note says.
        first = next(side for side in block.sides if not isinstance(side, f.Name))
        yield first.terms[0] if isinstance(first, f.Sum) else first
    elif isinstance(block, Equation) and re.match(r"[IQστ](_\w+)?$", plain_text(block.sides[0])):
        yield from filter(is_a_law, block.sides[1:2])


def outermost(text):
    if isinstance(text, f.Formula | BuiltUp):
        yield getattr(text, "formula", text)
    elif not isinstance(text, str | int):
        for item in (
            text.pieces() if hasattr(text, "pieces") else text if isinstance(text, tuple | list) else ()
        ):
            yield from outermost(item)


def is_a_law(formula):
    """Whether it joins several letters, none of which stands for a value on this beam."""
    names = list(inside(formula, f.Name))
    is_joined = isinstance(getattr(formula, "size", formula), f.Fraction | f.Integral | f.Product)
    return is_joined and len(names) > 1 and all(name.value is None for name in names)


@pytest.mark.parametrize("method", one_in(6, GENERAL_METHODS))
def test_every_quoted_formula_is_on_the_page(method):
    missing, seen, pages = {}, set(), {}
    for template in library():
        problem = replace(any_draw(template, 2).with_options(Dice("options")), method=method)
        if (topics := topics_of([problem])) not in pages:
            pages[topics] = on_the_page(problem)
        for text in (spelled(formula) for block in solution_of(problem) for formula in quoted(block)):
            seen.add(text)
            # A stiffer stretch has its multiple of EI, and a redundant or a real load stands for Q.
            plain = re.sub(r"\([\d.]+EI\)", "EI", text)
            if pages[topics].isdisjoint({text, plain, re.sub(r"∂(?!M\)?/|R_i|M_i|U)[A-Z]\w*", "∂Q", plain)}):
                missing[text] = template.name
    assert missing == {}
    assert {"Mc/I", "bh³/12"} <= seen


def test_each_case_has_the_figure_for_which_its_formulas_hold():
    sizes = {"a": Q(3), "b": Q(2), "L": Q(7), "P": Q(11), "M": Q(13), "w": Q(17), "EI": Q(1)}
    # The temperature bends as the moment M does.
    sizes |= {"T": Q(26), "h": Q(6), "alpha": Q(3)}
    checked = 0
    for drawn, formulas in table_cases(with_heat=True):
        beam = drawn.substitute(sizes)
        values = sizes | {"L": beam.length, "x": Q(1, 2)}
        reader = Reader(
            beam.units, {"EI": Q(1)}, tuple((f.Name(name), size) for name, size in values.items())
        )
        solved = analyse(beam).conjugate
        for name, formula in formulas:
            letter, place = name.factors
            curve = solved.moment if letter == f.Name("y") else solved.shear
            at = reader.read(place).value
            # A short form for the middle is for a beam whose middle lies in the range of x.
            if at <= beam.key_points[1]:
                checked += 1
                assert reader.read(formula).value == curve.at(at, "left"), plain_text((name, "=", formula))
    assert checked > 70
