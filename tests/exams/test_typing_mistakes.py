import re
import sys

import pytest

from gradekit.errors import GradekitError
from gradekit.files.text import parse_settings


@pytest.mark.parametrize(
    ("line", "mend"),
    [
        ("tolerance = 1%", "need quotes"),
        ('load = { type = "point", value = 30 kN }', "need quotes"),
        ('title = "Midterm', "Close the quotes"),
        ('title = "The "big" one"', "in single ones"),
        ("title = “Midterm”", "straight quotes"),
        ('title = "Ana’s exam" x', "need quotes"),
        ('title: "Midterm"', "Write = after"),
        ("[[problems]", "as many brackets"),
        ('seed = "again"', "given twice"),
        ("points = 7,5", "decimal point"),
        ("L = { from = 4, to = 9, step = 0,5 }", "decimal point"),
        ("L = 4..9", "Write a range"),
        ("points = .5", "0.5 and 12"),
        ("value = −18", "plain hyphen"),
        ("mirror = True", "small letters"),
        ("supports = [{ at = 0 } { at = 4 }]", "comma between"),
        (r'template = "C:\Users\me.toml"', "single quotes"),
        ("// a note", "starts with #"),
        ("```", "Delete this line"),
    ],
)
def test_a_line_that_is_not_toml_is_shown_with_its_own_mend(line, mend):
    with pytest.raises(GradekitError, match=f"line 2.*{mend}.*\n  {re.escape(line)}$"):
        parse_settings(f'seed = "s"\n{line}\nlast = 1\n')


def test_an_open_brace_is_pointed_out():
    """From Python 3.15, a table in braces may run over several lines."""
    mend = "never closed" if sys.version_info >= (3, 15) else "line 2.*on one line.*\n  credit = "
    with pytest.raises(GradekitError, match=mend):
        parse_settings('seed = "s"\ncredit = { rounded = 0.5,\nlast = 1\n')


@pytest.mark.parametrize("command", [r"\theta", r"\beta", r"\frac", r"\nu", r"\rho", r"\times"])
@pytest.mark.parametrize("quotes", ['"', '"""'])
def test_latex_that_double_quotes_would_garble_is_refused(command, quotes):
    with pytest.raises(GradekitError, match=f"line 2: {re.escape(command)} is lost.*single quotes"):
        parse_settings(f"# it's a note\nintro = {quotes}Find ${command}_B$.{quotes}")


def test_backslashes_that_are_meant_pass():
    text = r"""
        # old = "$\theta$"
        single = 'Say "$\theta$"'
        doubled = "$\\theta$"
        lines = "Find $x$.\nuse\tpens"
    """
    assert list(parse_settings(text).values()) == [r'Say "$\theta$"', r"$\theta$", "Find $x$.\nuse\tpens"]


@pytest.mark.parametrize("command", [r"\epsilon", r"\eta", r"\ell"])
def test_latex_that_starts_like_an_escape_of_newer_toml_is_refused(command):
    with pytest.raises(GradekitError, match="single quotes"):
        parse_settings(f'intro = "Find ${command}$."')
