"""A design's diagrams have the shapes that the beam has once the answer is put in."""

from dataclasses import replace

import pytest

from gradekit.beams.solver.analysis import analyse
from gradekit.documents.drawing import Drawing, Lines
from gradekit.documents.figures import diagrams
from gradekit.exams.templates.library import library
from gradekit.methods.solutions import solution_of
from gradekit.pages.statements import model_answers, problem_figure
from gradekit.values.rational import Q, round_to_figures
from tests.builders import any_draw, drawn_problem
from tests.methods.cases import GENERAL_METHODS
from tests.methods.faults import as_text

DESIGNS = [template for template in library() if "design" in template.kinds]
COUNTERWEIGHT = """
symbols = {symbols}
ask = [
  {{ kind = "design", find = "P", quantity = "deflection", at = 4, equals = 0 }},
  {{ kind = "manual", show = ["shear_diagram"] }},
]
[beam]
length = 6
supports = [{{ type = "pin", at = 0 }}, {{ type = "roller", at = 2 }}]
loads = [{{ type = "point", at = 1, value = {load} }}, {{ type = "point", at = 6, value = "P" }}]
"""
SHARES = [Q(2 * n + 1, 74) for n in range(37)]


def shape(curve, length):
    values = [float(curve.at(share * length, "right")) for share in SHARES]
    return [value / max(map(abs, values)) for value in values]


@pytest.fixture
def drawn(monkeypatch):
    """The shape of each shear or moment diagram that is drawn."""
    shapes, really = [], diagrams.label_values

    def noted(canvas, axis, curve, *rest):
        shapes.append(shape(axis.in_numbers(curve), Q(axis.number(axis.beam.length))))
        return really(canvas, axis, curve, *rest)

    monkeypatch.setattr(diagrams, "label_values", noted)
    return shapes


def test_the_library_has_designs():
    assert {"gerber/level_hinge", "overhang/length_for_level"} <= {template.name for template in DESIGNS}


@pytest.mark.parametrize("seed", [0, 1])
@pytest.mark.parametrize("template", DESIGNS, ids=lambda template: template.name)
def test_every_design_template_is_drawn_at_its_answer(template, seed, drawn):
    problem = any_draw(template, seed)
    solution_of(replace(problem, method=GENERAL_METHODS[0]))
    sizes = {name: round_to_figures(size, 9) for name, size in problem.unknowns.items()}
    beam = problem.beam.substitute(sizes).in_numbers()
    real = analyse(beam).real
    assert drawn[:2] == [pytest.approx(shape(c, beam.length), abs=1e-3) for c in (real.shear, real.moment)]


def test_the_level_hinge_sags_under_its_load(drawn):
    (template,) = (template for template in DESIGNS if template.name == "gerber/level_hinge")
    problem = any_draw(template, 0)
    blocks = solution_of(problem)
    under_the_load = int(len(SHARES) * problem.beam.loads[0].at / problem.beam.length)
    assert drawn[1][under_the_load] > 0
    assert "The figures are drawn for the answer to (c)." in map(as_text, blocks)


@pytest.mark.parametrize(("symbols", "load"), [('["P"]', 4000), ('["P", "W"]', '"W"')])
def test_a_model_sketch_is_drawn_at_the_answer(symbols, load, drawn):
    """W lifts the middle of the overhang by W/2EI, and P lowers it by 12P/EI. So P = W/24 and R_A = 10P."""
    problem = drawn_problem(COUNTERWEIGHT.format(symbols=symbols, load=load))
    for show in (solution_of, lambda problem: model_answers(problem, problem.parts)):
        show(problem)
        shear = drawn.pop()
        assert [shear[0], shear[9], shear[-1]] == pytest.approx([10 / 14, -1, 1 / 14])


def test_the_sheets_figure_gives_away_no_length():
    (template,) = (template for template in DESIGNS if template.name == "overhang/length_for_level")
    problem = any_draw(template, 0)

    def lines(figure: Drawing):
        return [each.runs for each in figure.shapes if isinstance(each, Lines)]

    assert lines(problem_figure(problem)) == lines(problem_figure(replace(problem, parts=())))
    assert lines(problem_figure(problem)) != lines(solution_of(problem)[0])


def test_a_design_for_shear_calls_the_width_t_as_the_shear_formula_does():
    problem = drawn_problem("""
symbols = ["b"]
ask = [{ kind = "design", find = "b", quantity = "max_shear_stress", limit = "1 MPa" }]
[beam]
length = 2
section = { shape = "rectangle", b = "b mm", h = "2*b mm" }
supports = [{ type = "fixed", at = 0 }]
loads = [{ type = "point", at = 2, value = 12 }]
""")
    assert any("A_v = I t/Q" in as_text(block) for block in solution_of(problem))
