import pytest

from gradekit.documents.authored import authored, unreadable_maths
from gradekit.documents.blocks import TEXT_WIDTH, Equation
from gradekit.documents.layout.lines import equation_lines
from gradekit.documents.layout.measuring import width_of
from gradekit.documents.maths.amounts import exactly, from_key, rounded
from gradekit.documents.maths.formulas import EI, NOUGHT, Name, Number, Symbol, total, with_unit
from gradekit.documents.text import plain_text
from gradekit.values.given import read_given
from gradekit.values.rational import Q

A, B, TWO, THREE = Symbol("a"), Symbol("b"), Number("2"), Number("3")


@pytest.mark.parametrize(
    ("formula", "printed"),
    [
        (A - (B + TWO), "a − (b + 2)"),
        (A - -B, "a − (−b)"),
        (TWO * THREE, "2 × 3"),
        (TWO * -THREE, "2(−3)"),
        (-TWO * A, "−2a"),
        ((-TWO) ** 2, "(−2)²"),
        (-(TWO**2), "−2²"),
        ((A * B) ** 2, "(ab)²"),
        (A / (TWO * EI), "a/(2EI)"),
        (A / B * A, "(a/b)a"),
        (A / (B / TWO), "a/(b/2)"),
        (Number("1.5", 6) ** 2, "(1.5 × 10⁶)²"),
        (total([NOUGHT, A, -NOUGHT]), "a"),
        (with_unit(-TWO, "kN*m^2"), "−2 kN·m²"),
        (Name("θ", "B,left"), "θ_B,left"),
        (Symbol("delta") * Symbol("M0"), "δM0"),
    ],
)
def test_brackets_and_signs_keep_the_meaning(formula, printed):
    assert plain_text(formula) == printed


@pytest.mark.parametrize(
    ("value", "exact", "short"),
    [
        ("15/2", "7.5", "7.5"),
        ("-1000/21", "−1000/21", "−47.62"),
        ("350e6", "350 × 10⁶", "350 × 10⁶"),
        ("123456/10", "12345.6", "12346"),
        ("1/80000", "12.5 × 10⁻⁶", "12.5 × 10⁻⁶"),
        ("-5*L^3*P/(6*EI)", "−5PL³/(6EI)", "−5PL³/(6EI)"),
        ("a^2*w*(3*L + 2*a)/(12*EI)", "wa²(3L + 2a)/(12EI)", "wa²(3L + 2a)/(12EI)"),
    ],
)
def test_amounts_read_as_in_a_book(value, exact, short):
    amount = read_given(value).amount
    assert (plain_text(exactly(amount)), plain_text(rounded(amount))) == (exact, short)


def test_a_rounded_number_shows_all_its_figures():
    assert plain_text(rounded(Q(40001, 1000))) == "40.00"


def test_a_stored_formula_keeps_its_root():
    assert plain_text(from_key("sqrt(3)*L**2*P*a/(27*EI)")) == "√3PaL²/(27EI)"


@pytest.mark.parametrize("wrap", [lambda long: long, lambda long: TWO * long, lambda long: long / EI])
def test_a_long_equation_is_broken_and_loses_nothing(wrap):
    numbers = [str(n) for n in range(1000, 1060)]
    lines = equation_lines(Equation([Name("y"), wrap(total(map(Number, numbers))), TWO]))
    assert all(width_of(line) * 10 < TEXT_WIDTH for line in lines)
    words = " ".join(map(plain_text, lines)).replace("(", " ").replace(")", " ").split()
    assert [word for word in words if word in numbers] == numbers


@pytest.mark.parametrize(
    ("source", "printed"),
    [
        (r"Find $\theta_A$.", "Find θ_A."),
        (r"\(y = -\frac{PL^3}{3EI}\)", "y = −(PL³)/(3EI)"),
        (r"$\mathrm{kN}$ and $\sqrt{2}$", "kN and √2"),
        ("It costs $5, or $6.", "It costs $5, or $6."),
        (r"\$x\$", "$x$"),
    ],
)
def test_an_authors_maths(source, printed):
    assert plain_text(authored(source)).replace("−", "-").replace(" ", "") == printed.replace(
        "−", "-"
    ).replace(" ", "")
    assert unreadable_maths(source) == []


@pytest.mark.parametrize("maths", [r"$\input{secret}$", r"$\def\a{\a}\a$", r"$\frac{1}{$", r"$\write18{x}$"])
def test_maths_that_is_not_maths_stays_text(maths):
    assert plain_text(authored(maths)) == maths
    assert unreadable_maths(f"See {maths}.") == [maths]
