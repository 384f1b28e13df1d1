"""x runs along the beam, so nothing that the solver takes as constant may be written in it."""

import pytest

from gradekit.beams.reading.beam import read_beam
from gradekit.errors import GradekitError
from gradekit.files.text import parse_settings
from tests.builders import drawn_problem

ASK = 'ask = [{ quantity = "deflection", at = 1 }]\n'
CANTILEVER = 'length = 1\nsupports = [{ type = "fixed", at = 0 }]\n'
TIP_LOAD = 'loads = [{ type = "point", at = 1, value = 1 }]\n'
IN_X = [
    (
        f'{TIP_LOAD}E = "200 GPa"\nsection = {{ shape = "rectangle", b = "0.2*(1 + x)", h = 0.05 }}',
        "taper",
    ),
    (f'{TIP_LOAD}E = "200 GPa"\nsection = {{ shape = "circle", d = "50*x mm" }}', "taper"),
    (f'{TIP_LOAD}EI = "500*(1 + x)"', "taper"),
    (f'{TIP_LOAD}E = "200 GPa"\nI = "1e6*x^3 mm^4"', "taper"),
    (f'{TIP_LOAD}segments = [{{ from = 0, to = 0.5, EI = "(1 + x)*EI" }}]', "taper"),
    ('loads = [{ type = "distributed", from = 0, to = 1, value = "3*x" }]', "end_value"),
    ('loads = [{ type = "distributed", from = 0, to = 1, value = 0, end_value = "3*x" }]', "end_value"),
]


@pytest.mark.parametrize("symbols", ["", 'symbols = ["x"]\n'])
@pytest.mark.parametrize(("lines", "advice"), IN_X)
def test_a_template_with_a_function_of_x_is_refused_with_sound_advice(lines, advice, symbols):
    with pytest.raises(GradekitError, match=advice) as refusal:
        drawn_problem(f"{symbols}{ASK}[beam]\n{CANTILEVER}{lines}")
    assert "symbols = " not in str(refusal.value)


@pytest.mark.parametrize(("lines", "advice"), IN_X)
def test_a_beam_with_a_function_of_x_is_refused(lines, advice):
    with pytest.raises(GradekitError, match=f"x would be taken as a constant.*{advice}"):
        read_beam(parse_settings(CANTILEVER + lines))


def test_x_is_never_advised_as_a_symbol_but_may_still_name_a_length():
    text = (
        'ask = [{ quantity = "reaction_moment", at = 0 }]\n[beam]\nlength = "x"\n'
        'supports = [{ type = "fixed", at = 0 }]\nloads = [{ type = "point", at = "x", value = 3 }]'
    )
    with pytest.raises(GradekitError, match="use another letter"):
        drawn_problem(text)
    assert drawn_problem(f'symbols = ["x"]\n{text}').parts[0].exact == "3*x"
