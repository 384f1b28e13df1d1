"""A kind of part is one module, and a quantity one row. Each is added, and taken through every command."""

import json
import sys
import zipfile

import pytest

from gradekit.beams.quantity_table import QUANTITIES, SAGGING, Quantity
from gradekit.language.messages import _
from gradekit.parts import kinds
from gradekit.parts.model import kind_named
from tests.pdfs import pages_of, squeezed
from tests.support import csv_rows

KIND = """
from dataclasses import dataclass, replace

from gradekit.language.messages import _
from gradekit.parts.model import Part
from gradekit.parts.picks import ComparedPick


@dataclass(frozen=True, kw_only=True)
class Determinacy(Part):
    def answered(self, analysis, unit):
        return replace(self, exact="no" if analysis.redundants else "yes")

    def question(self, letters):
        return _("Is the beam determinate?")

    def compared(self, typed, rules, marking):
        mistake = "" if typed.lower() == self.exact else "miscounted"
        return [ComparedPick(rules, typed, _("Count the reactions."), mistake)]
"""
TEMPLATE = """
[vary]
w = { from = 2, to = 40 }

[beam]
length = 8
supports = [{ type = "fixed", at = 0 }, { type = "roller", at = 8 }]
loads = [{ type = "distributed", from = 0, to = 8, value = "w" }]

[[ask]]
quantity = "reaction"
at = 8

[[ask]]
"""


@pytest.fixture
def new_kind(tmp_path, monkeypatch):
    (tmp_path / "determinacy.py").write_text(KIND)
    monkeypatch.setattr(kinds, "__path__", [*kinds.__path__, str(tmp_path)])
    yield
    sys.modules.pop(f"{kinds.__name__}.determinacy", None)
    kind_named.cache_clear()


def through_every_command(gradekit, folder, ask, answer):
    """Return the first sheet's problem from the key, and the marks for a right 1b and then a wrong one."""
    (folder / "own.toml").write_text(TEMPLATE + ask)
    (folder / "exam.toml").write_text('seed = "s"\n[[problems]]\ntemplate = "own.toml"')
    out = folder / "out"
    commands = [
        ("build", folder / "exam.toml", "--copies", 2, "--out", out, "--solutions", "--engine", "typst"),
        ("build", folder / "exam.toml", "--copies", 3, "--out", out, "--solutions", "--engine", "typst"),
        ("templates", "check", folder / "own.toml", "--seeds", 5, "--out", folder, "--engine", "typst"),
        *(("export", out, "--to", to) for to in ("moodle", "canvas", "qti21", "blackboard")),
        ("export", out, "--to", "moodle", "--answers-only"),
    ]
    for command in commands:
        assert (ran := gradekit(*command)).status == 0, ran.err
    first, second, __ = json.loads((out / "key.json").read_text())["sheets"]
    load = int(first["problems"][0]["beam"]["loads"][0]["value"])
    (folder / "a.csv").write_text(f"sheet,1a,1b\n{first['code']},1,{answer(load)}\n{second['code']},1,0.37\n")
    assert gradekit("grade", out, folder / "a.csv", "--feedback", "--engine", "typst").status == 0
    marks = [row["verdict"] for row in csv_rows(out / "graded" / "marks.csv") if row["part"] == "1b"]
    return first["problems"][0]["parts"][1], load, marks


def printed(path):
    return squeezed("".join(pages_of(path.read_bytes())))


def test_a_new_kind_of_part_needs_one_module(gradekit, tmp_path, new_kind):
    part, __, marks = through_every_command(gradekit, tmp_path, 'kind = "determinacy"', lambda load: "No")
    assert (part["kind"], part["exact"], marks) == ("determinacy", "no", ["correct", "known_mistake"])
    out = tmp_path / "out"
    assert squeezed("Is the beam determinate?") in printed(out / "sheets.pdf")
    assert squeezed("(b) no") in printed(out / "solutions.pdf")
    assert "SHORTANSWER_C:=no}" in (out / "moodle.xml").read_text()
    with zipfile.ZipFile(out / "canvas.zip") as package:
        assert any(b"Is the beam determinate?" in package.read(name) for name in package.namelist())
    assert all("Count the reactions." in page.read_text() for page in out.glob("graded/feedback/*.html"))


def test_a_new_quantity_needs_one_row(gradekit, tmp_path, monkeypatch):
    """A propped cantilever's largest moment is -wL²/8, at its wall."""
    words = _("the largest moment {where}"), _("your largest moment in {part}"), _("the largest moment")
    monkeypatch.setitem(QUANTITIES, "peak_moment", Quantity("moment", "largest", "M", SAGGING, *words))
    part, load, marks = through_every_command(
        gradekit, tmp_path, 'quantity = "peak_moment"', lambda w: -8 * w
    )
    assert (part["value"], part["unit"], marks) == (-8 * load, "kN*m", ["correct", "wrong"])
    assert squeezed("Find the largest moment.") in printed(tmp_path / "out" / "sheets.pdf")
    assert f"{{-}}{8 * load}" in (tmp_path / "out" / "solutions.tex").read_text().split("max")[1]


def test_an_unknown_kind_is_refused_with_the_nearest(gradekit, tmp_path):
    (tmp_path / "own.toml").write_text(TEMPLATE + 'kind = "valeu"')
    assert (
        'ask 2: unknown kind "valeu". Did you mean "value"?'
        in gradekit("templates", "check", tmp_path / "own.toml").err
    )
