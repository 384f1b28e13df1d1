from decimal import Decimal
from fractions import Fraction

from hypothesis import given, reject, settings
from hypothesis import strategies as st

from gradekit.errors import GradekitError
from gradekit.parts.verdicts import Verdict
from tests.parts.beams import couple, point, spread, stiffer
from tests.parts.marked import asking, mark, marked

# Each unit in millimetres, or in kN*m.
POUND = Fraction("4.4482216152605") / 1000
INCH = Fraction("25.4")
UNITS = {
    "1d": {"": 1, "mm": 1, "M": 1000, "cm": 10, "µm": Fraction(1, 1000), '"': INCH, "ft.": 12 * INCH},
    "1b": {
        "": 1,
        "kNm": 1,
        "N·mm": Fraction(1, 10**6),
        "ft-lb": POUND * INCH * 12 / 1000,
        "KIP*IN": POUND * INCH,
    },
}
DIRECTIONS = {"1d": ("up", "↓"), "1b": ("sagging", "(hogging)")}
RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
WRAPPERS = ("{}", "y = {}", "≈{}", "<p>{}</p>", "'{}", "${}$", "Answer: {}", " {}\u00a0")


@st.composite
def spelled_sizes(draw):
    """A positive number, and one way to write it that has only one reading."""
    digits, power = draw(st.integers(1, 10**8)), draw(st.integers(-9, 4))
    size = digits * Fraction(10) ** power
    grouped = f"{Decimal(digits).scaleb(power):,f}"
    # Four places, so that the decimal mark cannot be taken for a thousands separator.
    padded = grouped + ("0000" if "." in grouped else ".0000")
    whole, rest = divmod(size.numerator, size.denominator)
    forms = [
        grouped.replace(",", ""),
        padded,
        padded.translate(str.maketrans(",.", ".,")),
        padded.replace(",", "\u202f").replace(".", ","),
        f"{digits}e{power}",
        f"{digits} E{power:+03}",
        f"{digits} x 10^({power})",
        f"{digits}×10{str(power).translate(RAISED)}",
        f"{size.numerator}/{size.denominator}",
        *([f"{whole} {rest}/{size.denominator}"] if 0 < rest < 100 else []),
    ]
    return size, draw(st.sampled_from(forms))


@settings(max_examples=400)
@given(spelled_sizes(), st.sampled_from(list(UNITS)), st.booleans(), st.data())
def test_any_value_reads_back_the_same(spelled, part, negative, data):
    size, text = spelled
    unit = data.draw(st.sampled_from(list(UNITS[part])))
    text += data.draw(st.sampled_from(("", " "))) + unit
    if data.draw(st.booleans()):
        text += " " + DIRECTIONS[part][negative]
    elif negative:
        text = data.draw(st.sampled_from("-−–﹣－")) + text
    found = mark(part, data.draw(st.sampled_from(WRAPPERS)).format(text))
    assert found.value == size * UNITS[part][unit] * (-1 if negative else 1), str(found.reason)


PIECES = [
    *"0123456789.,+-*/^()= '\"°·²⁻½√_{}\\<>&;:$↓",
    *(
        "e",
        "10",
        "30",
        "EI",
        "P",
        "L",
        "kN",
        "mm",
        "in",
        "sqrt",
        "down",
        "or",
        "at",
        "from",
        "\\frac",
        "<sup>",
    ),
]
TEXTS = st.one_of(st.text(max_size=60), st.lists(st.sampled_from(PIECES), max_size=25).map("".join))


@settings(max_examples=600)
@given(TEXTS, st.sampled_from(("1c", "1e", "2b", "3a")))
def test_no_text_crashes_the_marking(text, part):
    found = mark(part, text)
    assert found.verdict in list(Verdict)
    assert str(found.reason).endswith(".")


@settings(max_examples=150)
@given(
    st.lists(st.sampled_from(PIECES), min_size=1, max_size=3).map("".join), st.sampled_from((40, 600, 10**5))
)
def test_long_repeats_come_to_an_end(piece, times):
    found = mark("3a", piece * times + "?")
    assert found.verdict == "review"


SUPPORTS = ("pin", "roller", "fixed", "guided", "spring")
AT_A_POINT = ("reaction", "reaction_moment", "shear", "moment", "slope", "deflection")


@st.composite
def any_problems(draw):
    """Springs, settlements, hinges over supports and neutral equilibrium among them."""
    places = st.integers(0, 8)
    supports = [
        {"type": kind, "at": at}
        | ({"stiffness": 500} if kind == "spring" else {})
        | ({"settlement": 0.01} if kind != "guided" and draw(st.booleans()) else {})
        for at, kind in draw(
            st.dictionaries(places, st.sampled_from(SUPPORTS), min_size=1, max_size=4)
        ).items()
    ]
    sizes = st.integers(-9, 9)
    loads = st.one_of(
        st.builds(point, places, sizes),
        st.builds(couple, places, sizes),
        st.builds(spread, st.integers(0, 3), st.integers(4, 8), sizes, sizes),
    )
    table = {
        "length": 8,
        "EI": 1000,
        "supports": supports,
        "hinges": sorted(draw(st.sets(st.integers(1, 7), max_size=len(supports) - 1))),
        "loads": draw(st.lists(loads, max_size=3)),
        "segments": stiffer(0, draw(st.integers(1, 8)), draw(st.integers(1, 3))),
        "neutral_equilibrium": True,
    }
    asks = [
        f"{quantity} {supports[0]['at']}"
        if quantity.startswith("reaction")
        else f"{quantity} {draw(places)} {draw(st.sampled_from(('left', 'right')))}"
        for quantity in draw(st.lists(st.sampled_from(AT_A_POINT), min_size=2, max_size=5))
    ]
    try:
        return asking(table, *asks, "max_deflection_at", "max_deflection")
    except GradekitError:
        reject()


@settings(max_examples=120)
@given(any_problems(), st.sampled_from((Fraction(13, 10), Fraction(-1), Fraction(7, 10))))
def test_any_beam_is_marked_and_a_right_answer_stays_right(problem, factor):
    *earlier, last = problem.parts
    typed = {part.id: f"{float(part.value * factor or 1):.4g}" for part in earlier}
    marks = marked(typed | {last.id: f"{float(last.value):.4g}"}, problem)
    assert marks[last.id].verdict == "correct"
    assert not {"review", "blank"} & {found.verdict for found in marks.values()}
    assert last.value == 0 or marked(typed | {last.id: "1e9"}, problem)[last.id].verdict != "correct"
