"""Other spellings of the kinds in typed_answers.json. In a table, "¦" or a new line ends an answer.

The keys: 1a 40 kN, 1b 400 kN*m, 1c -0.0095238 rad, 1d -47.619 mm, 1e 0, 1f -18.667 mm, 2a -20/EI,
2b -66.67/EI, 3a -5PL^3/(6EI), 4a 20000 lb, 4b 500 kip*ft, 4c -0.0043448 rad and 4d -1.10069 in.
"""

from dataclasses import replace

import pytest

from tests.parts.marked import CASE_PROBLEMS, mark


def cases(**tables):
    return [
        (part[1:], text.strip())
        for part, table in tables.items()
        for line in table.splitlines()
        for text in line.split(" ¦ ")
        if text.strip()
    ]


CORRECT = cases(
    _1a=r"""
        40. ¦ 040 ¦ + 40 ¦ 40,0 ¦ 40.0 kN. ¦ 40, ¦ 40; ¦ (40) ¦ [40] ¦ ٤٠ ¦ ४० ¦ 𝟒𝟎 ¦ ４０．０ ¦ ➕40
        40,000 ¦ 4E1 ¦ 4e+1 ¦ 4.0E+01 ¦ 4 E 1 ¦ 400e-1 ¦ 4x10^1 ¦ 4*10**1 ¦ 4×10¹ ¦ .4e2 ¦ 4.e1 ¦ 4(10)
        4·10¹ ¦ 4.10^1 ¦ 120*5/15 ¦ 120 × 5 ÷ 15 ¦ (120)(5)/15 ¦ 120(5)/15 ¦ 120 x 5 / 15 ¦ 120-80
        30+10 ¦ 120·5/15 ¦ 120⁄3 ¦ 39 9/10 ¦ 39¾ ¦ 39 ¾ ¦ 39-3/4 ¦ 39 and 3/4 ¦ 39³⁄₄ ¦ sqrt(1600)
        √1600 ¦ 1600^0.5 ¦ 2^3*5 ¦ =120/3 ¦ R=40 ¦ RA=40kN ¦ Ra: 40 ¦ R_{A} = 40 ¦ R₁ = 40 ¦ R1 = 40
        A_y = 40 ¦ R(A) = 40 ¦ R_A 40 kN ¦ Ay=+40 ¦ Answer: 40 ¦ ans = 40 ¦ Ans. 40 ¦ 1a) 40 ¦ a) 40
        (a) 40 kN ¦ 1a: 40 ¦ 1a. 40 ¦ 1a = 40 ¦ 40 Ans ¦ The reaction at A is 40 kN ¦ reaction 40 kN
        40 kN at A ¦ 40 kN at the left support ¦ ∴ R = 40 ¦ ~40 ¦ ≈40 ¦ R ≈ 40 ¦ R ~= 40 ¦ about 40
        approx. 40 kN ¦ approximately 40 ¦ ca. 40 ¦ => 40 ¦ 40 (approx) ¦ R_A = 120*5/15 = 40 kN
        R = Pb/L = 40 ¦ 40 kN = 40000 N ¦ 40 kN (40,000 N) ¦ 40.0 (3 s.f.) ¦ 40 to 2 dp ¦ 40KN ¦ 40 Kn
        40 k N ¦ 40 kilonewtons ¦ 40 kilo newtons ¦ 40 kNs ¦ 40 [kN] ¦ 40 (kN) ¦ 40*kN ¦ kN 40 ¦ 0.04 MN
        40,000 N ¦ 40 000 N ¦ 40'000 N ¦ 40_000 N ¦ 4e4N ¦ 40,000.0 N ¦ 40.000,0 N ¦ 8.99 kips
        8992 lbf ¦ 40 up ¦ 40↑ ¦ ↑40 ¦ 40 kN (↑) ¦ 40 UPWARDS ¦ 40kN, upward ¦ up 40 ¦ +40 up ¦ 40 ⬆️
        40 kN acting upwards ¦ 40 kN in the upward direction ¦ 40 kN in upward direction ¦ 40 (+ve)
        40 kN - up ¦ 40 (up positive) ¦ 40 (↑+) ¦ $40$ ¦ $$40$$ ¦ \(40\) ¦ $40.00 ¦ '40 ¦ "40" ¦ ="40"
        `40` ¦ **40** ¦ “40 kN” ¦ \boxed{40} ¦ $40\,\text{kN}$ ¦ <b>40</b>
        <p dir="ltr" style="text-align: left;">40<br></p> ¦ R<sub>A</sub> = 40 ¦ &lt;p&gt;40&lt;/p&gt;
        \frac{120}{3} ¦ \dfrac{120}{3}\ \mathrm{kN} ¦ 39\frac{3}{4} ¦ 4\times10^{1}
        R_{A}\approx40\uparrow ¦ 40{,}0
    """,
    _1b=r"""
        400 kN m ¦ 400kN*m ¦ 400 KNM ¦ 400 knm ¦ 400 kN⋅m ¦ 400 kN•m ¦ 400 kN x m ¦ 400 kN - m
        400 kN–m ¦ 400 m-kN ¦ 400 kilonewton metres ¦ 400 kilonewton-meters ¦ 4e8 Nmm ¦ 4e5 Nm
        4,00,000 N.m ¦ 0.4 MNm ¦ 295 kip-ft ¦ 400 sagging ¦ 400 (sag) ¦ +400 kNm, sagging
        400 (tension at bottom) ¦ M(10) = 400 ¦ M(x=10) = 400 ¦ at x = 10 m, M = 400 ¦ 1200 x (1/3)
        M at x = 10 m = 400 ¦ M = 40*10 = 400 kNm ¦ M = R_A*10 = 400 ¦ 400 kNm @ 10 m ¦ 400\,kN\cdot m
    """,
    _1c=r"""
        -9.52E-03 ¦ -9.52 E -3 ¦ −9.52e−3 ¦ -9.52e^-3 ¦ -9.52*e-3 ¦ -9.52EE-3 ¦ -9.52D-3 ¦ -9,52e-3
        -9.52e(-3) ¦ -9.52*10^-3 ¦ -9.52 * 10^(-3) ¦ -9.52 X 10 ^ -3 ¦ -9.52*10**-3 ¦ -9.52·10⁻³
        -9.52(10^-3) ¦ -9.52(10)^-3 ¦ -9.52 (10⁻³) rad ¦ -9.52 10^-3 ¦ -9.52.10^-3 ¦ -9.52x10-3
        -9.52x10e-3 ¦ -9.52 x 10^{-3} ¦ -9.52/1000 ¦ -9.52×10<sup>-3</sup>
        -9.52&times;10<sup>&minus;3</sup> rad ¦ $-9.52 \times 10^{-3}$ ¦ -1333/1.4x10^5 ¦ -200/21x10^-3
        -0,00952 ¦ -,00952 ¦ -0.009 52 ¦ -0.009 524 ¦ -\frac{1}{105} ¦ -(1/105) ¦ 1/-105 ¦ -1/105 rad
        -9.52mrad ¦ -9.52 m rad ¦ -9.52 milliradians ¦ -9524 µrad ¦ -0.00952 RADIANS ¦ -0.00952rads
        -9.52 mm/m ¦ -0.546 deg ¦ -0.546 Degrees ¦ -0.546º ¦ -0.546˚ ¦ -0.546^\circ ¦ -0.546^{\circ}
        -0°32'44" ¦ 0.546° cw ¦ 0.00952 CW ¦ 0.00952 c.w. ¦ 0.00952↻ ¦ 0.00952 (clock-wise)
        -0.00952 cw ¦ 0.00952 in clockwise direction ¦ θ_A = -0.00952 ¦ \theta_A=-0.00952
        theta A = -0.00952 ¦ y'(0) = -0.00952 ¦ θA -0.00952 ¦ dy/dx = -0.00952 ¦ -0.00952 rad (-0.546°)
        -0.00952 rad or -0.546 deg ¦ 0.00952 rad = 0.546° clockwise ¦ 0.00952 (cw +ve)
    """,
    _1d=r"""
        –47.6 ¦ —47.6 ¦ ‐47.6 ¦ ‑47.6 ¦ ﹣47.6 ¦ －４７．６ ¦ ➖47.6 ¦ - 47.6 ¦ minus 47.6 ¦ negative 47.6
        (-)47.6 ¦ (-47.6) ¦ -47·6 ¦ -47.619... ¦ -47.619… ¦ -1000/21 ¦ -1,000/21 ¦ -1 000/21 mm
        -47-13/21 ¦ -47⅝ ¦ -47 5/8 mm ¦ -(47 13/21) ¦ -47.6mm ¦ -47.6 MM ¦ -47.6 ㎜ ¦ -4.76 cm
        -47.6 millimetres ¦ -47,600 um ¦ -1.875 in ¦ -1 7/8" ¦ -1-7/8 in. ¦ -47.6 in mm ¦ -47.6 (in mm)
        y (m) = -0.0476 ¦ y [mm] = -47.6 ¦ -4.76e-2m ¦ -0,0476 m ¦ -1/21 m ¦ -0.156 ft ¦ 47.6 downward
        47.6mm DOWN ¦ ↓47.6 ¦ 47.6⬇ ¦ 47.6 ▼ ¦ down 47.6 mm ¦ -47.6 ↓ ¦ 47.6 (downwards) ¦ 47.6down
        47.6 mm downward deflection ¦ downward deflection = 47.6 ¦ 47.6 mm (-ve) ¦ 47.6 (down positive)
        +47.6 (positive down) ¦ -47.6 (up is positive) ¦ -47.6 (down is negative) ¦ 47.6 mm \downarrow
        47.6&darr; ¦ δ = -47.6 ¦ Δ_B=-47.6mm ¦ ∆B = 47.6 ↓ ¦ y_max = -47.6 ¦ v(10 m) = -47.6
        deflection: -47.6 ¦ -47.6 mm at x = 10 m ¦ y = -Pa^2b^2/(3EIL) = -47.6 mm
        y = -6667/EI = -47.6 mm ¦ -6667/140000 m = -47.6 mm ¦ -47.6 mm (-0.0476 m) ¦ &minus;47.6
        &#8722;47.6 ¦ <div><span>-47</span>.6</div> ¦ -47.6&amp;nbsp;mm ¦ -$47.60 ¦ ’-47.6 ¦ '-47.6'
        <img class="equation_image" src="/e/x" alt="LaTeX: x" data-equation-content="-\frac{1000}{21}" />
    """,
    _1e="0.0 ¦ zero ¦ Zero ¦ -0 ¦ 0 kNm ¦ 0,00 ¦ 1e-14 ¦ M = 0 ¦ ≈0 ¦ 4 ¦ -4 ¦ 0 (sagging) ¦ 400-400",
    _1f="""
        -18.7 m m ¦ -18.7 milimeters ¦ -18.7 (negative means down)
        -56/3 ¦ -18 2/3 ¦ -18⅔ ¦ -18.667 ≈ -19 ¦ -56/3 = -19
    """,
    _2a="""
        -20 1/EI
        -20 ¦ -20/EI rad ¦ 20/EI cw ¦ -20 kN m^2/EI ¦ -20kNm2/EI ¦ -20000 N·m²/EI ¦ EIθ = -20
        -20/(E*I)
    """,
    _2b=r"""
        -66.7/EI ¦ -66.7 / ei ¦ -66.7/El ¦ -66.7/E/I ¦ -66.7/(E I) ¦ -66.7/E I ¦ -200/(3*E*I)
        -200/3/EI ¦ -200/3 EI ¦ -(200/3)/EI ¦ -(200/3)(1/EI) ¦ -66.7 (1/EI) ¦ -66.7*1/EI ¦ -66.7 (EI)^-1
        -66.7 EI⁻¹ ¦ -66 2/3 /EI ¦ -66,7/EI ¦ -66.7 kN·m³/EI ¦ -66.7kNm3/EI ¦ -66.7/EI kNm^3
        -200 kN m^3/(3EI) ¦ -66.7 (kN*m^3)/EI ¦ -66.7 (kN*m^3/EI) ¦ -66.7 kN*m^3 ¦ -66.7/EI m
        -66700 N m^3/EI ¦ EI y = -66.7 ¦ EI*y = -66.7 ¦ -\frac{200}{3EI} ¦ 66.7/EI ↓ ¦ -66.7 per EI
        -66.7 over EI ¦ y_C = -200/(3EI) ¦ -40/EI - 80/(3EI) ¦ -200/(3EI) = -66.7/EI ¦ -66.7/EI (down)
    """,
    _3a=r"""
        -5PL^3/6EI ¦ -5 P L^3 / 6 E I ¦ -5*P*L^3/(6*E*I) ¦ -5*L**3*P/(6*EI) ¦ -(5/6)PL^3/EI
        -5/6 PL^3/EI ¦ -5/6*P*L^3/EI ¦ -5/6PL³/EI ¦ -(5PL^3)/(6EI) ¦ -5pl^3/6ei ¦ -5PL3/6EI ¦ -5PL^3/6El
        -5Pℓ³/6EI ¦ -5·P·L³/(6·E·I) ¦ -5 x P x L^3/6EI ¦ -5PLLL/6EI ¦ -5L^3P/6IE ¦ -10PL^3/12EI
        -PL^3/3EI - PL^3/2EI ¦ -PL^3/(1.2EI) ¦ -0,833PL^3/EI ¦ -⅚PL³/EI ¦ -5P(2L)^3/48EI
        -(PL^2/2EI)(5L/3) ¦ -5PL^(3)/[6EI] ¦ -\frac{5PL^3}{6EI} ¦ $-\frac{5}{6}\frac{PL^{3}}{EI}$
        -5PL<sup>3</sup>/6EI ¦ y = -5PL^3/6EI ¦ δ_C = 5PL³/(6EI) ↓ ¦ -5PL³/6EI (down) ¦ EIy = -5PL^3/6
        -5P/(6EI) L^3 ¦ PL^3/3EI + PL^3/2EI downward ¦ y = -PL^3/3EI - PL^3/2EI = -5PL^3/6EI
        -8.33e-1 PL^3/EI ¦ -5PL^3(6EI)^-1 ¦ -5PL^3/6EI at x=2L ¦ -5PL^3/6EI at 2 L ¦ -5PL^3/6EI at C
        -5PL^3/6EI at the tip
    """,
    _4a="""
        20000#
        20,000 lb ¦ 20 000 lbs ¦ 20K ¦ 20k ↑ ¦ 20 KIP ¦ 20 klb ¦ 2e4 pounds ¦ 20,000.00 ¦ 89 kN
        20000 lb.
    """,
    _4b="""
        500 kip·ft ¦ 500 ft-kips ¦ 500 ft k ¦ 500 kft ¦ 500 k' ¦ 500 'k ¦ 500 kip-feet ¦ 500 kip.ft.
        500,000 lb-ft ¦ 6000 in-kip ¦ 6000 in kips ¦ 6,000 k-in ¦ 6e6 in-lb ¦ 500 CCW
        500 anticlockwise ¦ 500 counter-clockwise ¦ 500 ↺ ¦ 500 acw ¦ 500 c.c.w. ¦ 500 anti clockwise
        678 kNm
    """,
    _4d="""-1.1 inches ¦ -1.1” ¦ -1.1″ ¦ -1.1'' ¦ 1.1" down ¦ 1.1 in down ¦ -0.0917' ¦ -0'-1.1"
        -1 1/10 in
        1.1 in downward direction ¦ -1.1&quot; ¦ '-1.1" ¦ 1.1in.↓""",
)

REVIEW = cases(
    _1a=r"""
        40 or 80 ¦ 40, 80 ¦ 40 80 ¦ 40; 80 ¦ 40 and 80 ¦ 40 (80) ¦ 40(41) ¦ 40-41 ¦ 40 - 41 kN
        39 to 41 ¦ 40/41 ¦ 40 = 80 ¦ R_A = 40, R_B = 80 ¦ R_A = 40 R_B = 80 ¦ R_A = 40 kN; R_B = 80 kN
        <p>40</p><p>80</p> ¦ 4<br>0 ¦ 40 kN 80 kN ¦ not 40 ¦ R is not 40 ¦ R != 40 ¦ R ≠ 40 ¦ >40
        R <= 40 ¦ less than 40 ¦ 40? ¦ 40 maybe ¦ ±40 ¦ +-40 ¦ 40 +/- 1 ¦ 2R = 80 ¦ -R = 40 ¦ 40% ¦ 4O
        40 kg ¦ 40 apples ¦ forty ¦ 4.0.0 ¦ 4,0,0 ¦ 40. 5 ¦ 4 0 ¦ 40- ¦ 40+ ¦ 40e ¦ --40 ¦ 0x28 or so
        ④0 ¦ nan ¦ inf ¦ #DIV/0! ¦ #VALUE! ¦ 1e999 ¦ 10^10^10 ¦ 0/0 ¦ 0^-1 ¦ sqrt(-1) ¦ (40 ¦ 40) ¦ ()
        3-Feb ¦ 1/2/2026 ¦ 2026-02-01 ¦ 12:30 ¦ -40 up ¦ +40 down ¦ 40 up down ¦ 40 cw ¦ 40 sagging ¦ up
        kN ¦ R = ¦ n/a ¦ <s>40</s> ¦ <img src="scan.png">
        <span style="text-decoration: line-through">40</span> ¦ __import__('os') ¦ 120*5/15 = 53
        40/2(2) ¦ 4x101 ¦ 40 kN/EI ¦ . ¦ ? ¦ 40 P
    """,
    _1c="-9.52^-3 ¦ -0.00952 ccw ¦ 0.00952 down ¦ -9.52-3 ¦ -9.52e ¦ -0.00952 rad (-0.6°)",
    _1d="""
        -47.6 up ¦ -47.6 ↑ ¦ (47.6) ¦ ($47.60) ¦ -47.6/-51.8 ¦ -47.6 -51.8 ¦ -47.6 = 47.6 ¦ -47, 6
        -47.6 mm m 2
    """,
    _2b="-200/3*EI ¦ -66.7/E ¦ -66.7/EI + 1 ¦ -66.7/EI^2 ¦ PL^3/EI",
    _3a="""
        -5QL^3/6EI ¦ -5PL^3/6*E*I ¦ 5PL^3/6EI cw ¦ -5PL^3/6EI up ¦ -5PL^/6EI ¦ -5PL^3/(6EI ¦ P^P^P
        PL/(L-L)
    """,
    _4a="20,00,0 ¦ 2,0000.5 ¦ 20.000 ¦ 20.000 lb",
)

OTHERS = {
    "wrong_sign": cases(
        _1a="-40 ¦ 40 down ¦ 40↓ ¦ -40 down ¦ -40000 N ¦ 40 (down positive)",
        _1b="400 hogging ¦ -400 (hogging) ¦ 400 tension on top",
        _1d="47.6 (down is negative) ¦ -47.6 (down positive) ¦ (1/21)1000",
        _1c="0.546° ¦ 0.00952 ccw ¦ 9.52 mrad anticlockwise",
        _3a="5PL³/6EI up",
    ),
    "wrong_unit": cases(
        _1a="40 N ¦ 40 kips ¦ 40 kNm ¦ 40 mm ¦ 0.04 ¦ 4e7 ¦ 40000 kN ¦ 40/kN",
        _1b="400 kN ¦ 400 kN/m ¦ 400 Nm ¦ 4e8",
        _1c="-0.546 rad ¦ -0.00952° ¦ -9.52 ¦ -0.00952 mm ¦ 0.546 cw ¦ -0.000166",
        _2b="-66.7 EI ¦ -66.7/EI mm ¦ -66.7 kN m^2/EI ¦ -66667/EI",
        _4a="20 ¦ 20.00 ¦ 20 lb ¦ 20 kN",
        _4b="6000 ¦ 500 kip-in",
        _4d="-0.0917 ¦ -1.1 ft ¦ -1.1' ¦ -0.00764",
    ),
    "rounded": cases(_1f="-19.0 ¦ 19 down ¦ -0.019 m ¦ -1.9 cm", _4c="-4.3e-3 ¦ -4.3 mrad"),
    "known_mistake": cases(
        _1a="4 ¦ 400", _1d="-6667/EI ¦ -6.667e6 ¦ -6667 kN m^3 ¦ 60.3 mm down ¦ -4.76", _3a="-5PL^3/6"
    ),
    "wrong": cases(
        _1a="1e30 ¦ 53 kN/m ¦ 6+47 ¦ 480",
        _1d="-50 ¦ 0.0476",
        _1e="4.01 ¦ 4000",
        _1f="-20 ¦ -18 ¦ 19",
        _3a="-0.833 ¦ 0 ¦ -10PL^3/EI ¦ -5P/6EIL^3 ¦ -5P^2L^3/6EI ¦ -5PL^3/6EI + 1 ¦ -5PL^3/6E",
    ),
    "blank": cases(_1a="— ¦ -- ¦ <p></p> ¦ <p><br></p> ¦ &nbsp; ¦ ' ¦ '- ¦ \u200b"),
}


@pytest.mark.parametrize(("part", "text"), CORRECT, ids=ascii)
def test_a_right_answer_is_correct_however_it_is_written(part, text):
    found = mark(part, text)
    assert found.verdict == "correct", str(found.reason)


def with_keys_reversed(problem):
    parts = (replace(p, value=p.value and -p.value, exact=f"-({p.exact})") for p in problem.parts)
    return replace(problem, parts=tuple(parts))


def test_no_spelling_is_read_only_because_it_is_right():
    problems = [with_keys_reversed(problem) for problem in CASE_PROBLEMS]
    found = {
        text: mark(part, text, problems[int(part[0]) - 1]).verdict for part, text in CORRECT if part != "1e"
    }
    # These could be a range, a note in brackets or a spreadsheet's negative number.
    assert {text: verdict for text, verdict in found.items() if verdict != "wrong_sign"} == dict.fromkeys(
        ("(40)", "[40]", "4(10)", "120-80"), "review"
    )


@pytest.mark.parametrize(("part", "text"), REVIEW, ids=ascii)
def test_uncertain_text_goes_to_a_person(part, text):
    found = mark(part, text)
    assert (found.verdict, found.points) == ("review", 0), found.read_as


@pytest.mark.parametrize(
    ("verdict", "part", "text"), [(v, *case) for v, table in OTHERS.items() for case in table], ids=ascii
)
def test_other_verdicts(verdict, part, text):
    assert mark(part, text).verdict == verdict


@pytest.mark.parametrize("space", "\u00a0\u2002\u2003\u2007\u2009\u200a\u202f\u205f\u3000\t", ids=ascii)
def test_every_space_separates_and_groups(space):
    assert mark("1b", f"{space}400{space}000{space}N{space}m{space}").verdict == "correct"


@pytest.mark.parametrize("invisible", "\u200b\u200e\u2060\ufeff\u00ad", ids=ascii)
def test_marks_of_no_width_are_ignored(invisible):
    assert mark("1d", f"{invisible}-{invisible}47.6").verdict == "correct"


def test_digits_shown_in_reverse_are_not_read():
    assert mark("1a", "\u202e40").verdict == "review"


def test_an_answer_has_at_most_200_characters():
    assert mark("1a", "40." + "0" * 98 + "+0." + "0" * 96).verdict == "correct"
    assert (
        str(mark("1a", "40." + "0" * 98 + "+0." + "0" * 97).reason)
        == "The answer is longer than 200 characters."
    )


def test_brackets_have_a_greatest_depth():
    assert "too many brackets" in str(mark("1a", "2*(" * 31 + "20" + ")" * 31).reason)
