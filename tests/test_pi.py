"""π in a beam is the number, wherever it is met. The key in cases/format-1-pi is from version 1.0."""

import json
import math
import shutil

import pytest
import sympy

from gradekit import Beam, solve
from tests.support import CASES, csv_rows

# A round bar of 100 mm, 1 m long, with 3 kN at its tip.
RIGIDITY = 200e6 * math.pi * 0.1**4 / 64
SLOPE, TIP = -3 / (2 * RIGIDITY), -3 / (3 * RIGIDITY) * 1000
BAR = {
    "length": 1,
    "E": "200 GPa",
    "I": "π*100^4/64 mm^4",
    "supports": [{"type": "fixed", "at": 0}],
    "loads": [{"type": "point", "at": 1, "value": 3}],
}


@pytest.fixture
def stored(tmp_path):
    shutil.copytree(CASES / "format-1-pi", tmp_path, dirs_exist_ok=True)
    return tmp_path


def build(gradekit, folder, *options):
    files = (folder / "exam.toml", "--roster", folder / "roster.csv", "--out", folder)
    return gradekit("build", *files, "--engine", "none", *options)


def verdicts(gradekit, folder, formula):
    row = f"1,3,{SLOPE:.4g},{TIP:.4g},{TIP:.4g} mm,{formula}"
    (folder / "typed.csv").write_text(f"id,1a,1b,1c,1d,2a\n{row}\n", encoding="utf-8")
    assert gradekit("grade", folder, folder / "typed.csv").err == ""
    return [row["verdict"] for row in csv_rows(folder / "graded" / "marks.csv")]


@pytest.mark.parametrize("formula", ["-64PL^3/(3 pi E d^4)", "-64PL³/(3πEd⁴)", "-6.79PL^3/(E d^4)"])
def test_a_key_that_took_pi_for_an_unknown_marks_rightly(stored, gradekit, formula):
    assert verdicts(gradekit, stored, formula) == ["correct"] * 5


def test_a_formula_that_lacks_pi_is_not_right(stored, gradekit):
    assert verdicts(gradekit, stored, "-64PL^3/(3 E d^4)")[-1] == "wrong"


@pytest.mark.parametrize("symbols", ['symbols = ["pi"]', ""])
def test_a_new_key_has_numbers_and_an_exact_beam(stored, gradekit, symbols):
    (stored / "key.json").unlink()
    bar = stored / "bar.toml"
    bar.write_text(bar.read_text().replace('symbols = ["pi"]', symbols))
    assert build(gradekit, stored, "--solutions").err == ""
    problem = json.loads((stored / "key.json").read_text())["sheets"][0]["problems"][0]
    assert problem["beam"]["EI"] == "625*pi/2"
    assert [part["exact"] for part in problem["parts"]] == ["3", None, None, None]
    assert [part["value"] for part in problem["parts"]] == pytest.approx([3, SLOPE, TIP, TIP])


def test_the_api_keeps_pi_exact_and_knows_its_size():
    assert solve(Beam.from_dict(BAR)).deflection(1) == -2 / (625 * sympy.pi)
    longer = solve(Beam.from_dict(BAR | {"length": 4, "loads": [{"type": "point", "at": "pi", "value": 3}]}))
    assert (longer.reaction_moment(0), longer.moment(sympy.pi), longer.shear(3)) == (3 * sympy.pi, 0, 3)
    assert float(longer.max_deflection()[1]) == pytest.approx(-3 * math.pi**2 * (12 - math.pi) / 6 / RIGIDITY)


def test_solve_gives_numbers(gradekit, tmp_path):
    (path := tmp_path / "bar.json").write_text(json.dumps(BAR))
    assert f"= {TIP:.4g} mm" in gradekit("solve", path).out
    tip = json.loads(gradekit("solve", path, "--json").out)["points"][-1]["deflection"]
    assert (tip["exact"], tip["value"]) == ("-2/(625*pi)", pytest.approx(TIP / 1000))
