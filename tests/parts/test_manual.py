"""The examples of the pages about marking, run."""

import re
import runpy
import tomllib

import pytest

from gradekit.mistakes import catalogue, line_slips, model
from gradekit.mistakes.search import in_sums
from tests.mistakes.test_wrong_methods import CASES
from tests.parts.beams import beam, point
from tests.parts.marked import asking, mark, marked
from tests.parts.test_topics import SLIPS
from tests.support import ROOT

PAGES = ("adding-methods.md", "grading-rules.md", "mistakes.md")
MANUAL = "".join((ROOT / "docs" / name).read_text(encoding="utf-8") for name in PAGES)
BLOCKS = dict(re.findall(r"```(\w+)\n(.*?)```", MANUAL, re.DOTALL))


def between(start, end):
    return MANUAL[MANUAL.index(start) : MANUAL.index(end)]


def examples(text, verdict=None):
    rows = re.findall(r"^\| `?(\w+).* \| (\d[a-z]) \| (`.*`) \|$", text, re.MULTILINE)
    assert len(rows) > 5
    return [
        (verdict or first, part, typed) for first, part, cell in rows for typed in cell[1:-1].split("` `")
    ]


@pytest.mark.parametrize(
    ("verdict", "part", "typed"),
    [
        *examples(between("## Verdicts", "## What students can type")),
        *examples(between("All of these are", "These go to"), "correct"),
        *examples(between("These go to", "## Tolerances in detail"), "review"),
    ],
    ids=ascii,
)
def test_an_example_gets_the_verdict_that_is_shown(verdict, part, typed):
    assert mark(part, typed).verdict == verdict


def test_the_rules():
    typed = {"1a": "41.5 kN", "1b": "400", "1c": "0.0096 rad", "1d": "48.1 mm"}
    marks = marked(typed, **tomllib.loads(BLOCKS["toml"])["grading"])
    assert [(marks[part].verdict, marks[part].points) for part in typed] == [
        ("close", 0.5),
        ("wrong_unit", 0.5),
        ("wrong_sign", 0.75),
        ("correct", 1),
    ]


def test_the_carried_example():
    assert f'"{marked({"1a": "47", "1b": "470"})["1b"].reason!s}"' in " ".join(MANUAL.split())


def test_the_named_mistakes_are_those_that_are_tested():
    listed = between("| topic |", "A mistake in an area") + between("these are tried too", "If two slips")
    tested = {case[0] for case in CASES} | {case[-1] for case in SLIPS}
    # This one is in the table of slips in the working.
    assert set(re.findall("`(.*?)`", listed)) == tested - {"other end's formula"}


def test_the_added_slips(tmp_path, monkeypatch):
    (tmp_path / "slips.py").write_text(BLOCKS["python"], encoding="utf-8")
    monkeypatch.setattr(model, "SLIP_RANKS", only_the_new_one := {})
    monkeypatch.setattr(catalogue, "SLIP_RANKS", only_the_new_one)
    for module in (line_slips, in_sums):
        monkeypatch.setattr(module, "TERM_SLIPS", line_slips.TERM_SLIPS if module is in_sums else [])
    runpy.run_path(str(tmp_path / "slips.py"))
    arm = asking(beam(7, {0: "fixed"}, point(2, 13), point(3, 11)), "deflection 2", "reaction_moment 0")
    # From a wall at the right end: the loads are 5 and 4 from it, and the first is where the answer is.
    assert (
        mark("1a", f"{-13 * 5**3 / 3 - 11 * 4**2 * (3 * 5 - 4) / 6:.5g}", arm).mistake
        == "wall at the other end"
    )
    assert mark("1b", f"{13 * 9.81 * 2 + 11 * 3:.5g}", arm).mistake == "mass for weight"
