"""The formulas of the standard beam tables, written from the tables and not from the engine."""

from fractions import Fraction

import pytest
import sympy

from gradekit import GradekitError
from tests.beams.tables import (
    beam,
    cantilever,
    couple,
    expression,
    point,
    same,
    segment,
    simple,
    solved,
    span,
    spread,
    support,
)

UNIFORM = spread(0, "L", "w")
RISING = spread(0, "L", 0, "w")
WALL = support("fixed", 0)


def continuous(spans):
    return beam(
        f"{spans}*L", [support("pin", f"{n}*L") for n in range(spans + 1)], spread(0, f"{spans}*L", "w")
    )


# A beam, and then "quantity position [side]": formula.
CASES = {
    "cantilever, load falling to the tip": (
        cantilever("L", spread(0, "L", "w", 0)),
        {"deflection L": "-w*L**4/(30*EI)", "slope L": "-w*L**3/(24*EI)", "reaction_moment 0": "w*L**2/6"},
    ),
    "cantilever, load rising to the tip": (
        cantilever("L", RISING),
        {"deflection L": "-11*w*L**4/(120*EI)", "slope L": "-w*L**3/(8*EI)"},
    ),
    "cantilever, inner part loaded": (
        cantilever("a + b", spread(0, "a", "w")),
        {"deflection a+b": "-w*a**3*(4*(a + b) - a)/(24*EI)"},
    ),
    "simple span, load anywhere": (
        simple("a + b", point("a", "P")),
        {"deflection a": "-P*a**2*b**2/(3*EI*(a + b))", "slope 0": "-P*a*b*(a + 2*b)/(6*EI*(a + b))"},
    ),
    "simple span, couple at an end": (
        simple("L", couple("L", "M0")),
        {"slope 0": "-M0*L/(6*EI)", "slope L": "M0*L/(3*EI)", "moment L": "M0", "shear 0": "M0/L"},
    ),
    "simple span, couple in the middle": (
        simple("L", couple("L/2", "M0")),
        {"moment L/2 left": "M0/2", "moment L/2 right": "-M0/2", "slope 0": "-M0*L/(24*EI)"},
    ),
    "simple span, load peaking in the middle": (
        simple("L", spread(0, "L/2", 0, "w"), spread("L/2", "L", "w", 0)),
        {"deflection L/2": "-w*L**4/(120*EI)", "slope 0": "-5*w*L**3/(192*EI)", "moment L/2": "w*L**2/12"},
    ),
    "simple span, two overlapping triangles": (
        simple("L", RISING, spread(0, "L", "w", 0)),
        {"deflection L/2": "-5*w*L**4/(384*EI)"},
    ),
    "propped, central load": (
        span("L", "fixed", "roller", point("L/2", "P")),
        {"reaction L": "5*P/16", "moment 0": "-3*P*L/16", "deflection L/2": "-7*P*L**3/(768*EI)"},
    ),
    "fixed ends, uniform load": (
        span("L", "fixed", "fixed", UNIFORM),
        {"reaction_moment L": "-w*L**2/12", "moment L/2": "w*L**2/24", "deflection L/2": "-w*L**4/(384*EI)"},
    ),
    "fixed ends, load anywhere": (
        span("a + b", "fixed", "fixed", point("a", "P")),
        {
            "reaction 0": "P*b**2*(3*a + b)/(a + b)**3",
            "moment 0": "-P*a*b**2/(a + b)**2",
            "deflection a": "-P*a**3*b**3/(3*EI*(a + b)**3)",
        },
    ),
    "fixed ends, triangular load": (
        span("L", "fixed", "fixed", RISING),
        {"moment 0": "-w*L**2/30", "moment L": "-w*L**2/20", "reaction L": "7*w*L/20"},
    ),
    "fixed and guided": (
        span("L", "fixed", "guided", point("L", "P")),
        {"deflection L": "-P*L**3/(12*EI)", "reaction_moment L": "P*L/2", "reaction L": "0"},
    ),
    "guided and pinned": (
        span("L", "guided", "pin", UNIFORM),
        {"deflection 0": "-5*w*L**4/(24*EI)", "moment 0": "w*L**2/2"},
    ),
    "two equal spans": (continuous(2), {"reaction L": "5*w*L/4", "moment L": "-w*L**2/8"}),
    "three equal spans": (continuous(3), {"reaction L": "11*w*L/10", "moment L": "-w*L**2/10"}),
    "five equal spans": (continuous(5), {"moment L": "-4*w*L**2/38", "moment 2*L": "-3*w*L**2/38"}),
    "two unequal spans": (
        beam("a + b", [support("pin", x) for x in (0, "a", "a + b")], spread(0, "a + b", "w")),
        {"moment a": "-w*(a**3 + b**3)/(8*(a + b))"},
    ),
    "cantilever on a spring": (
        beam("L", [WALL, support("spring", "L", stiffness="k")], point("L", "P")),
        {"deflection L": "-P/(k + 3*EI/L**3)"},
    ),
    "a spring as stiff as the cantilever": (
        beam("L", [WALL, support("spring", "L", stiffness="3*EI/L^3")], point("L", "P"), E="E", I="I"),
        {"reaction L": "P/2", "deflection L": "-P*L**3/(6*E*I)"},
    ),
    "a spring on a beam whose rigidity is 2*EI": (
        beam("L", [WALL, support("spring", "L", stiffness="6*EI/L^3")], point("L", "P"), EI="2*EI"),
        {"reaction L": "P/2"},
    ),
    "a span on two springs": (
        beam("L", [support("spring", x, stiffness="k") for x in (0, "L")], point("L/2", "P")),
        {"deflection L/2": "-P*L**3/(48*EI) - P/(2*k)"},
    ),
    "a prop that settles": (
        beam("L", [WALL, support("roller", "L", settlement="d")]),
        {"reaction L": "-3*EI*d/L**3", "slope L": "-3*d/(2*L)", "deflection L": "-d"},
    ),
    "a wall that turns": (
        beam("L", [support("fixed", 0, rotation="t"), support("fixed", "L")]),
        {"reaction_moment 0": "4*EI*t/L", "reaction_moment L": "2*EI*t/L", "reaction 0": "6*EI*t/L**2"},
    ),
    "a wall inside the span": (
        beam("a + b", [support("fixed", "a")], point(0, "P"), point("a + b", "Q")),
        {"deflection 0": "-P*a**3/(3*EI)", "reaction_moment a": "Q*b - P*a", "moment a right": "-Q*b"},
    ),
    "a hinge over a support": (
        continuous(2) | {"hinges": ["L"]},
        {"slope L left": "w*L**3/(24*EI)", "slope L right": "-w*L**3/(24*EI)", "reaction L": "w*L"},
    ),
    "a load on the hinge between two walls": (
        span("2*L", "fixed", "fixed", point("L", "P"), hinges=["L"]),
        {"deflection L": "-P*L**3/(6*EI)", "slope L right": "P*L**2/(4*EI)"},
    ),
    "loads on the supports": (
        simple("L", point(0, "P"), point("L", "Q")),
        {"reaction 0": "P", "reaction L": "Q", "shear 0": "0", "shear L": "0", "deflection L/2": "0"},
    ),
    "stepped, I doubled at the wall": (
        cantilever("L", point("L", "P"), E="E", I="I", segments=[segment(0, "L/2", I="2*I")]),
        {"deflection L": "-3*P*L**3/(16*E*I)"},
    ),
    "stepped, each part with its own I": (
        cantilever(
            "L", point("L", "P"), E="E", segments=[segment(0, "L/2", I="I2"), segment("L/2", "L", I="I1")]
        ),
        {"deflection L": "-P*L**3*(1 + 7*I1/I2)/(24*E*I1)"},
    ),
    "stepped, each part with its own E and I": (
        cantilever(
            "L",
            point("L", "P"),
            segments=[segment(0, "L/2", E="E2", I="I2"), segment("L/2", "L", E="E1", I="I1")],
        ),
        {"deflection L": "-P*L**3*(1/(E1*I1) + 7/(E2*I2))/24"},
    ),
    "stepped by a symbolic ratio": (
        simple("L", point("L/2", "P"), segments=[segment("L/4", "3*L/4", EI="n*EI")]),
        {"deflection L/2": "-P*L**3*(1 + 7/n)/(384*EI)"},
    ),
    "names that mean something else to SymPy": (
        cantilever("S", point("S", "N"), couple("S", "gamma"), E="E", I="I"),
        {"deflection S": "-N*S**3/(3*E*I) + gamma*S**2/(2*E*I)"},
    ),
    "a free beam, pressed at the ends and borne evenly": (
        beam(
            "2*L", [], point(0, "w*L"), point("2*L", "w*L"), spread(0, "2*L", "-w"), neutral_equilibrium=True
        ),
        {"moment L": "-w*L**2/2", "slope L": "0", "deflection 0": "-2*w*L**4/(15*EI)"},
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_table_formulas(name):
    table, expected = CASES[name]
    solution = solved(table)
    for question, formula in expected.items():
        quantity, *where = question.split()
        assert same(getattr(solution, quantity)(*where), formula), question


# A beam, where its largest deflection is, and what it is.
LARGEST = {
    "propped, uniform load": (
        span("L", "roller", "fixed", UNIFORM),
        ("L*(1 + sqrt(33))/16", "-w*L**4*(39 + 55*sqrt(33))/(65536*EI)"),
    ),
    "propped, central load": (
        span("L", "roller", "fixed", point("L/2", "P")),
        ("L/sqrt(5)", "-P*L**3/(48*sqrt(5)*EI)"),
    ),
    "couple at an end": (simple("L", couple("L", "M0")), ("L/sqrt(3)", "-M0*L**2/(9*sqrt(3)*EI)")),
    "load nearer the right": (
        simple("2*b + c", point("b + c", "P")),
        ("sqrt((b + c)*(3*b + c)/3)", "-P*b*((b + c)*(3*b + c))**(3/2)/(9*sqrt(3)*EI*(2*b + c))"),
    ),
    "fixed ends, load nearer the right": (
        span("2*b + c", "fixed", "fixed", point("b + c", "P")),
        ("2*(b + c)*(2*b + c)/(4*b + 3*c)", "-2*P*(b + c)**3*b**2/(3*EI*(4*b + 3*c)**2)"),
    ),
    "two equal loads": (
        simple("2*a + b", point("a", "P"), point("a + b", "P")),
        ("a + b/2", "-P*a*(3*(2*a + b)**2 - 4*a**2)/(24*EI)"),
    ),
    "two kinds of load": (
        simple("L", UNIFORM, point("L/2", "P")),
        ("L/2", "-5*w*L**4/(384*EI) - P*L**3/(48*EI)"),
    ),
    "at a hinge": (span("2*L", "fixed", "roller", point("L", "P"), hinges=["L"]), ("L", "-P*L**3/(3*EI)")),
    "at the left end": (span("L", None, "fixed", UNIFORM), ("0", "-w*L**4/(8*EI)")),
    "the leftmost of two equal ones": (
        simple("L", couple("L/2", "M0")),
        ("L/sqrt(12)", "-M0*L**2/(72*sqrt(3)*EI)"),
    ),
    "no loads": (simple("L"), ("0", "0")),
}


@pytest.mark.parametrize("name", LARGEST)
def test_largest_deflection_in_closed_form(name):
    table, (place, value) = LARGEST[name]
    solution = solved(table)
    x, y = solution.max_deflection()
    assert same(x, place)
    assert same(y, value)
    assert same(solution.deflection(x), value)


@pytest.mark.parametrize(
    ("table", "place", "value"),
    [
        (simple("L", RISING), 0.5193, -0.00652),
        (simple("L", spread(0, "L/2", "w")), 0.4598, -0.006563),
        (span("L", "fixed", "fixed", RISING), 0.525, -1 / 764),
        (continuous(2), 0.4215, -1 / 185),
        (continuous(3), 0.446, -0.0069),
    ],
)
def test_largest_deflections_that_tables_give_as_decimals(table, place, value):
    solution = solved(table)
    x, y = solution.max_deflection()
    assert float(x / expression("L")) == pytest.approx(place, rel=1e-3)
    assert float(y / expression("w*L**4/EI")) == pytest.approx(value, rel=3e-3)
    assert solution.slope(x) == 0


def test_largest_deflection_over_a_stretch():
    overhang = solved(beam("L + a", [support("pin", 0), support("roller", "L")], point("L + a", "P")))
    x, y = overhang.max_deflection(between=(0, "L"))
    assert same(x, "L/sqrt(3)")
    assert same(y, "P*a*L**2/(9*sqrt(3)*EI)")
    assert same(overhang.max_deflection(between=("L/4", 0))[0], "L/4")


def test_largest_moment():
    x, moment = solved(simple("L", RISING)).max_moment()
    assert same(x, "L/sqrt(3)")
    assert same(moment, "w*L**2/(9*sqrt(3))")
    assert solved(simple(4, couple(1, 8))).max_moment() == (1, -6)


@pytest.mark.parametrize(
    ("table", "names"),
    [
        (simple("a + b", point("a", "P")), "a and b"),
        (simple("L", UNIFORM, point("L/3", "P")), "L, P and w"),
        # The tip is lowest only while the overhang is longer than about a sixth of the span.
        (beam("1 + a", [support("pin", 0), support("pin", 1)], point("1 + a", 1)), "a"),
    ],
)
def test_no_formula_is_given_that_holds_for_only_some_sizes(table, names):
    with pytest.raises(GradekitError, match=f"no one formula .* all sizes of {names}\\."):
        solved(table).max_deflection()


def test_formulas_are_factored_as_a_book_prints_them():
    overhang = solved(beam("L + a", [support("pin", 0), support("roller", "L")], point("L + a", "P")))
    assert str(overhang.deflection("L + a")) == "-P*a**2*(L + a)/(3*EI)"


def test_a_python_keyword_can_be_a_symbol():
    length, ei = sympy.symbols("lambda EI", positive=True)
    assert solved(cantilever("lambda", point("lambda", 3))).deflection("lambda") == -(length**3) / ei


def test_fifty_equal_spans_bend_in_the_middle_as_one_with_fixed_ends():
    solution = solved(beam(300, [support("pin", 6 * n) for n in range(51)], spread(0, 300, 10), EI=1))
    assert abs(solution.moment(150) + 30) < Fraction(1, 10**12)
    assert float(solution.moment(6)) == pytest.approx(-360 * (3 - 3**0.5) / 12)
