"""Every built-in template in the other system of units."""

import json
import shutil
from itertools import islice

import pytest

from gradekit.exams.assignments import Assignment
from gradekit.exams.templates.library import library
from gradekit.exams.templates.other_units import in_units
from gradekit.exams.variants.pools import Pool, all_layouts
from gradekit.values.dice import Dice
from gradekit.values.rational import Q
from tests.support import CASES, one_in

# Steel, titanium and aluminium, and the ranges of concrete and of timber.
MODULI = {"ksi": ({29000, 16000, 10000}, (1000, 5500)), "GPa": ({200, 110, 70}, (7, 38))}


@pytest.mark.parametrize("template", one_in(6, library(), start=3), ids=lambda template: template.name)
def test_it_draws_fairly_in_round_numbers_and_real_materials(template):
    to_us = template.units.is_si
    other, warnings = in_units(template, "US" if to_us else "SI")
    assert (other.units.is_si, warnings) == (not to_us, [])
    pool = Pool(Assignment(other), all_layouts(other)[-1])
    problems = list(islice(pool.fair_draws(Dice("units"), 200), 3))
    assert len(problems) == 3 and pool.warnings == []
    foreign = ("kN", "N*", "mm", "Pa") if to_us else ("kip", "lb", "ft", "si")
    for problem in problems:
        assert not any(unit in part.unit for part in problem.parts for unit in foreign)
        if isinstance(problem.beam.length, Q):
            assert (problem.beam.length * (4 if to_us else 20)).denominator == 1
        if modulus := dict(problem.beam.stiffness_givens).get("E"):
            named, (low, high) = MODULI[str(modulus).split()[-1]]
            assert modulus.amount in named or low <= modulus.amount <= high


def build(gradekit, folder, *more):
    ran = gradekit("build", folder / "exam.toml", "--out", folder, "--engine", "none", *more)
    return ran, json.loads((folder / "key.json").read_text("utf-8"))["sheets"]


def test_named_and_chosen_templates_convert_and_ones_own_gets_a_warning(gradekit, tmp_path):
    (tmp_path / "own.toml").write_text(gradekit("templates", "show", "cantilever/tip_load").out)
    problems = ('template = "overhang/tip_load"', 'family = "gerber"', 'template = "own.toml"')
    (tmp_path / "exam.toml").write_text(
        'seed = "s"\nunits = "US"\n' + "".join(f"[[problems]]\n{p}\n" for p in problems)
    )
    ran, (sheet,) = build(gradekit, tmp_path, "--copies", 1)
    assert [problem["beam"]["units"] for problem in sheet["problems"]] == ["kip-ft", "kip-ft", "kN-m"]
    assert "problem 3: own.toml stays in kN-m" in ran.err


def test_an_exam_of_the_first_release_keeps_its_units_for_a_late_student_too(gradekit, tmp_path):
    shutil.copytree(CASES / "format-1-us", tmp_path, dirs_exist_ok=True)
    issued = json.loads((tmp_path / "key.json").read_text("utf-8"))["sheets"]
    ran, sheets = build(gradekit, tmp_path, "--copies", 3)
    assert sheets[:2] == issued and "problem 1 was issued in kN-m" in ran.err
    assert [(p["template"], p["beam"]["units"]) for p in sheets[2]["problems"]] == [
        (p["template"], p["beam"]["units"]) for p in issued[0]["problems"]
    ]
