"""The figures beside the equations, and the check after them."""

import pytest

from gradekit.beams.questions import Ask
from gradekit.documents.drawing import BLACK, Lines
from gradekit.methods.solutions import working
from gradekit.values.rational import Q
from tests.beams.tables import beam, point, simple, spread, support
from tests.methods.cases import case_of
from tests.methods.reading import figure_before, labels_of, lines_of
from tests.methods.sources import unexplained_in

GERBER = beam(9, [support("fixed", 0), support("roller", 9)], point(6, 12), hinges=[3])
LOADED = beam(7, [support("fixed", 0)], spread(0, 5, 22), point(7, -16))


def page_of(method, table, *asks):
    case = case_of(table, *asks)
    return working(case.beam, case.questions, method).page


def arrows_of(drawing):
    """Each upright arrow of a force: its x, and 1 if it points up."""
    heads = (
        s.runs[0] for s in drawing.shapes if isinstance(s, Lines) and s.fill == BLACK and len(s.runs) == 1
    )
    return sorted((tip[0], 1 if tip[1] > a[1] else -1) for tip, a, b in heads if a[1] == b[1])


def test_each_piece_of_the_real_beam_is_drawn_with_its_forces_and_arms():
    page = page_of("conjugate-beam", GERBER, Ask("reaction", Q(0)))
    assert {"F_B", "R_D", "12 kN"} <= set(labels_of(figure_before(page, "By symmetry")))
    wall = figure_before(page, "ΣF_y = 0: R_A")
    assert {"R_A", "M_RA", "F_B = 6 kN", "3 m"} <= set(labels_of(wall))
    assert [sense for __, sense in arrows_of(wall)] == [1, -1]


def test_the_conjugate_beam_has_each_area_at_its_centroid():
    # The triangles are −27, 27 and 27 kN·m², with centroids 1, 5 and 7 m from A.
    figure = figure_before(page_of("conjugate-beam", GERBER, Ask("slope", Q(9))), "ΣM_B")
    assert {"|A1| = 27", "A2 = 27", "3 − 1 = 2 m", "3 + 1 = 4 m", "6 m", "R′_B", "R′_D"} <= set(
        labels_of(figure)
    )
    arrows = arrows_of(figure)
    assert [sense for __, sense in arrows] == [-1, 1, 1, 1, 1]
    assert [9 * x / arrows[-1][0] for x, __ in arrows] == pytest.approx([1, 3, 5, 7, 9])


@pytest.mark.parametrize(("wall", "cut", "shear"), [(0, 4, -1), (6, 2, 1)])
def test_a_cut_shows_its_shear_and_moment_in_their_positive_senses(wall, cut, shear):
    table = beam(6, [support("fixed", wall)], point(6 - wall, 3))
    figure = figure_before(page_of("conjugate-beam", table, Ask("deflection", Q(cut))), "EI y_B")
    assert {"V′_B", "M′_B"} <= set(labels_of(figure))
    assert arrows_of(figure)[-1 if wall == 0 else 0][1] == shear


def test_the_virtual_system_has_its_reactions():
    table = beam(7, [support("pin", 2), support("roller", 7)], point(0, 10))
    page = page_of("virtual-work", table, Ask("deflection", Q(0)))
    figure = figure_before(page, "AB, x from A: m")
    assert {"1", "1.4", "0.4", "2 m", "5 m"} <= set(labels_of(figure))
    assert [sense for __, sense in arrows_of(figure)] == [1, -1, 1]


@pytest.mark.parametrize("at", [2, 5])
def test_a_dummy_couple_keeps_clear_of_the_load(at):
    page = page_of("castigliano", LOADED, Ask("slope", Q(at)))
    figure = page[page.index(figure_before(page, "AB, x from B")) - 1]
    (arc,) = (s.runs[0] for s in figure.shapes if isinstance(s, Lines) and len(s.runs[0]) > 12)
    assert max(y for __, y in arc) < 0


def test_the_check_takes_moments_about_a_new_point():
    page = lines_of(page_of("conjugate-beam", simple(6, point(2, 9)), Ask("reaction", Q(6))))
    assert page[2].startswith("ΣM_A")
    assert page[-1] == "Check by moments about C: −6(6) + 9(4) = 36 − 36 = 0"


def test_a_deflection_is_checked_against_its_span():
    # PL³/48EI is 12 mm.
    page = lines_of(
        page_of("superposition", simple(6, point(3, 24), EI=9000), (Ask("deflection", Q(3)), "mm"))
    )
    assert page[-1].startswith("Check y_B against the span AC: 6 m/(12 mm) = 500")


def test_a_number_from_nowhere_is_caught():
    case = case_of(simple(9, spread(3, 9, 2, 6)), Ask("reaction", Q(9)))
    work = working(case.beam, case.questions, "conjugate-beam")
    bare = [block for block in work.blocks if block is not figure_before(work.blocks, "ΣM_A")]
    assert list(unexplained_in(case, work)) == []
    assert next(unexplained_in(case, work._replace(blocks=bare))).startswith("7 comes from nowhere")
