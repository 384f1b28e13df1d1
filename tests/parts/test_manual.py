"""The examples of the pages about marking, run."""

import re
import runpy
import tomllib

import pytest

from gradekit.mistakes import catalogue, model
from tests.mistakes.test_wrong_methods import CASES
from tests.parts.beams import beam, spread
from tests.parts.marked import asking, mark, marked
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
    assert set(re.findall("`(.*?)`", between("| topic |", "A mistake in an area"))) == {c[0] for c in CASES}


def test_the_added_wrong_method(tmp_path, monkeypatch):
    (tmp_path / "method.py").write_text(BLOCKS["python"], encoding="utf-8")
    monkeypatch.setattr(model, "SLIP_RANKS", only_the_new_one := {})
    monkeypatch.setattr(catalogue, "SLIP_RANKS", only_the_new_one)
    runpy.run_path(str(tmp_path / "method.py"))
    propped = asking(beam(8, {0: "fixed", 8: "roller"}, spread(0, 8, 10)), "reaction 8")
    assert mark("1a", "40", propped).mistake.startswith("wall taken as a pin")
