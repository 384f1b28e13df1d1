import re

import pytest

from tests.pdfs import ENGINES, pages_of
from tests.support import CASES


@pytest.mark.parametrize("engine", ENGINES)
def test_answers_are_on_the_last_page_only(gradekit, tmp_path, engine):
    template = CASES / "grading" / "simple_span.toml"
    names = (template, "gerber/two_span")
    ran = gradekit("worksheet", *names, "--count", 10, "--out", tmp_path, "--engine", engine)
    assert ran.status == 0
    *questions, answers = pages_of(tmp_path / "worksheet.pdf")
    assert re.findall(r"Problem(\d+)\.", "".join(questions)) == [str(n) for n in range(1, 11)]
    assert "47.62mm" in answers
    assert "47.62mm" not in "".join(questions)


def test_the_printed_seed_gives_the_same_sheet_again(gradekit, tmp_path):
    def made(*more):
        ran = gradekit("worksheet", "overhang", "--count", 1, "--out", tmp_path, "--engine", "none", *more)
        return re.search(r"Seed (\S+)", ran.out)[1], (tmp_path / "worksheet.tex").read_bytes()

    seed, sheet = made()
    assert made("--seed", seed) == (seed, sheet)
    assert made("--seed", f"{seed}x")[1].replace(b"x)", b")") != sheet


def test_worked_solutions_in_a_named_method(gradekit, tmp_path):
    options = ("--count", 1, "--seed", 1, "--solutions", "--method", "virtual-work", "--engine", "typst")
    assert gradekit("worksheet", "cantilever/tip_load", "--out", tmp_path, *options).status == 0
    first, *worked, last = pages_of(tmp_path / "worksheet.pdf")
    assert "Usevirtualwork." in first
    assert "unit" in "".join(worked)
    assert last.startswith("Answers")
