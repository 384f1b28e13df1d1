"""How students of other countries and other trades write. The keys are listed in test_spellings.py."""

import pytest

from tests.parts.beams import cantilever, point
from tests.parts.marked import asking, mark
from tests.typed.test_spellings import cases

Verdict = {
    "correct": cases(
        _1a="""
            40 кН ¦ 40千牛 ¦ 40 ΚΝ ¦ 4000 daN ¦ 4.08 tf ¦ 4079 kgf ¦ 40 kN ✓ ¦ a. 40 ¦ 40 kN = R_A
            Ans:- 40 ¦ R_A :- 40 kN ¦ Ans:- +40 ¦ R (N) = 40000 ¦ R_A in N = 40000 ¦ R(N) = 40 ¦ → 40
            40 kN vertical upward
        """,
        _1b="400 кН·м ¦ 400 кНм ¦ 400千牛米 ¦ 400 kNxm ¦ 400 kN_m ¦ 40kN x 10m = 400kNm",
        _1c="""
            -32.7' ¦ -32.7′ ¦ 32.7' cw ¦ -32.7 arcmin ¦ -32.7 minutes of arc ¦ -1964" ¦ -32'44" ¦ -0°32,7'
            -32 min 44 sec ¦ -0 deg 32.7 min ¦ -0.546° (-32.7') ¦ -0.546⁰ ¦ -0.546^0 ¦ -0.546^o
            -0.00952 рад ¦ -9.52х10^-3 ¦ -9.52Е-03 ¦ -9.52 (x10^-3) ¦ -0.00952*10^0
        """,
        _1d="""
            -4,76 см ¦ -47,6 мм ¦ -47.6毫米 ¦ downward by 47.6 mm ¦ y:-47.6 ¦ Ans:- -47.6 ¦ △ = -47.6
            △C = 47.6 down ¦ -47.6 mm = δ
        """,
        _1e="0 (roller)",
        _2a="-20/EJ ¦ -20/EIz ¦ -20/EI_z ¦ -20/E.I",
        _2b="1/EI(-66.7) ¦ 1/EI (-200/3)",
        _3a="""
            -5.P.L^3/(6.E.I) ¦ -5PL^3/6EJ ¦ -5PLˆ3/6EI ¦ -5РL^3/6ЕI ¦ -5PL^3:6EI ¦ -5PL³ : (6EI)
            -PL^3/EIx5/6 ¦ -833.e-3 PL^3/EI
        """,
        _4d="""-0.0917' ¦ -0' 1.1" down""",
    ),
    "review": cases(
        _1a="40k ¦ 40.000 N ¦ 40 → ¦ Ans:-40 ¦ 40 кН вниз ¦ 40 = R_A = 80",
        _1c="-9.52m ¦ θ (x10^-3) = -9.52",
        _1d="y:- 47.6",
        _2b="-200/3E1",
        _3a="-5PL^3/6E1 ¦ p. L^3 (-5)/6EI",
    ),
    "wrong_sign": cases(_1c="32.7'", _1d="Ans:- +47.6"),
    "wrong_unit": cases(_1c="-0.546'", _1d="-47.6 м ¦ -0.0476 in"),
    "wrong": cases(_1c="-97'", _4a="27.000"),
}


@pytest.mark.parametrize(
    ("verdict", "part", "text"), [(v, *case) for v, table in Verdict.items() for case in table], ids=ascii
)
def test_verdicts(verdict, part, text):
    found = mark(part, text)
    assert found.verdict == verdict, str(found.reason)


@pytest.mark.parametrize(("rule", "verdict"), [("point", "wrong_unit"), ("comma", "correct")])
def test_a_decimal_mark_settles_a_point_before_three_digits(rule, verdict):
    assert mark("4a", "20.000", decimal_mark=rule).verdict == verdict


def test_a_beams_own_letters_are_never_taken_for_others():
    cyrillic = asking(cantilever("L", point("L", "Р")), "deflection L")
    assert mark("1a", "-РL^3/3EI", cyrillic).verdict == "correct"
    axes = asking(cantilever("z", point("z", "J")), "deflection z")
    assert mark("1a", "-Jz^4/3EIz", axes).verdict == "correct"
    assert mark("1a", "-Jz^3/3EJ", axes).verdict == "wrong"


@pytest.mark.parametrize(
    ("part", "text", "tolerance", "verdict"),
    [
        ("4d", "-9", "±0.5", "wrong"),
        ("4d", "-1500", "±0.5", "wrong"),
        ("4d", "-13.2", "±0.5", "wrong_unit"),
        ("1c", "-0.546", "3 figures", "wrong_unit"),
        ("1c", "-0.545", "3 figures", "wrong"),
        ("1a", "40400", "1%", "wrong_unit"),
        ("1a", "40401", "1%", "wrong"),
    ],
)
def test_a_slip_between_units_keeps_the_right_digits(part, text, tolerance, verdict):
    assert mark(part, text, tolerance=tolerance).verdict == verdict
