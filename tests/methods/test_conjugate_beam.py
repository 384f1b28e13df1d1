"""Lines of the conjugate-beam solution, against the standard results of the textbooks."""

from functools import partial

import pytest

from gradekit.beams.questions import Ask
from gradekit.beams.reading.beam import read_beam
from gradekit.documents.blocks import Heading
from gradekit.documents.drawing import BLACK, Lines
from gradekit.documents.figures.conjugate import conjugate_figure
from gradekit.documents.text import plain_text
from gradekit.methods.common.task import Question, Task
from gradekit.methods.solutions import worked_solution
from gradekit.values.rational import Q
from gradekit.values.symbolic import symbol
from tests.beams.tables import beam, cantilever, couple, point, segment, simple, span, spread, support
from tests.methods.reading import labels_of, solution_lines

L = symbol("L")
lines = partial(solution_lines, "conjugate-beam")
GERBER = beam(
    55,
    [support("pin", 0), support("roller", 30), support("roller", 45)],
    point(10, 40),
    point(55, 15),
    units="kip-ft",
    hinges=[20],
    segments=[segment(0, 20, EI="2*EI")],
)


def test_a_cantilever_needs_no_conjugate_reactions():
    page = lines(cantilever("L", point("L", "P")), Ask("deflection", L))
    assert "EI y_B = M′_B = −(PL²/2)(2L/3) = −PL³/3" in page
    assert "Reactions of the conjugate beam" not in page


def test_a_symmetric_span_shares_its_elastic_weight():
    page = lines(simple(6, point(3, 60)), Ask("deflection", Q(3)), Ask("slope", Q(6)))
    assert any(line.startswith("ΣF_y = 0: 2R′_A + 135 + 135 = 0 ⇒ R′_A = −135 kN·m²") for line in page)
    assert "R′_C = R′_A = −135 kN·m²" in page
    assert "EI y_B = M′_B = −135(3) + 135(1) = −270 kN·m³" in page


def test_only_the_reaction_that_the_cut_needs_is_found():
    page = lines(simple("L", point("L/4", "P")), Ask("deflection", L / 4))
    assert [line.split(" ⇒ ")[1] for line in page if "⇒ R′" in line] == ["R′_A = −7PL²/128"]


def test_a_gerber_beam_starts_with_the_piece_that_can_be_solved():
    page = lines(GERBER, Ask("slope", Q(0)))
    first = page.index("Piece DE, with areas 4 and 5:")
    assert page[first + 1] == "ΣM_E = 0: −V′_D(15) + 2250(7.5) + 375(10) = 0 ⇒ V′_D = 1375 kip·ft²"
    assert page[first + 2] == "Piece AD, with areas 1 to 3:"
    assert page[-1] == "(1) θ_A = −1521 kip·ft²/EI (clockwise ↻)"


@pytest.mark.parametrize(
    ("table", "said"),
    [
        (GERBER, "At A, the end support stays a simple support"),
        (GERBER, "At C, the hinge becomes a support"),
        (GERBER, "At D and E, the inner support becomes a hinge"),
        (GERBER, "At F, the free end becomes a fixed end"),
        (span(4, "fixed", "guided", point(4, 1)), "At A, the fixed end becomes a free end"),
        (span(4, "fixed", "guided", point(4, 1)), "At B, the guided end stays a guided end"),
        (beam(4, [support("fixed", 2)], point(4, 1)), "At B, the fixed support becomes a break between two"),
        (
            beam(4, [support("pin", x) for x in (0, 2, 4)], point(3, 1), hinges=[2]),
            "At B, the hinge over a support stays a hinge over a support",
        ),
    ],
)
def test_each_change_of_support_is_explained(table, said):
    assert said in " ".join(lines(table))


def test_the_balance_of_the_conjugate_beam_gives_the_redundant():
    page = lines(span(4, "roller", "fixed", spread(0, 4, 6)), Ask("reaction", Q(0)))
    assert "ΣM_A = 0: 8R_A(2.667) − 64(3) = 0 ⇒ 21.33R_A = 192" in page
    assert page[-1] == "(1) R_A = 9 kN (upward ↑)"


def test_a_spring_imposes_a_moment_and_its_stiffness_is_stated():
    table = beam(4, [support("pin", 0), support("spring", 4, stiffness=500)], point(2, 10), EI=2000)
    page = lines(table, Ask("deflection", Q(2)))
    assert "The spring at C shortens by its force over its stiffness, k = 500 kN/m:" in page
    assert "M′_C = EI y_C = −2000(5/500) = −20 kN·m³" in page


def test_the_largest_deflection_is_where_the_conjugate_shear_is_zero():
    page = lines(simple(4, point(3, 8)), Ask("max_deflection_at"))
    assert any("| 2x | 1/2x(2x) = x² |" in line for line in page)
    assert "V′(x) = x² − 5" in page
    assert page[-1] == "(1) x_max = 2.236 m from A"


def test_neutral_equilibrium_is_settled_by_the_stated_convention():
    table = beam(
        "2*L", [support("pin", "L")], couple(0, "M0"), point("2*L", "M0/L"), neutral_equilibrium=True
    )
    page = lines(table, Ask("slope", L))
    assert any("By convention" in line for line in page)
    assert "V′_B = c = −M0L/20" in page


def test_each_drawing_stands_in_the_step_that_uses_it():
    steps = {}
    for block in worked_solution(read_beam(GERBER), [Question(Ask("slope", Q(0)))], "conjugate-beam")[1:]:
        if isinstance(block, Heading):
            labels = steps[plain_text(block.text)] = set()
        labels.update(labels_of(block))
    assert {"R_A", "40 kip"} <= steps["Reactions"]
    assert {"Shear", "Moment"} <= steps["Shear and bending moment"]
    assert "M/EI" in steps["Areas of the M/EI diagram"]
    assert "Conjugate" in steps["The conjugate beam"]
    assert "R′_A" in steps["Reactions of the conjugate beam"]
    assert "Elastic" in steps["Answers"]


@pytest.mark.parametrize(("table", "way"), [(simple(6, point(3, 9)), 1), (cantilever(6, point(6, 9)), -1)])
def test_the_elastic_weight_points_up_where_the_beam_sags(table, way):
    task = Task(read_beam(table), ())
    shapes = conjugate_figure(task.axis, task.analysis.conjugate.load.distributed).shapes
    heads = max((s.runs for s in shapes if isinstance(s, Lines) and s.fill == BLACK), key=len)
    assert len(heads) > 20
    assert all(way * (tip[1] - barb[1]) > 0 for tip, barb, _ in heads)
