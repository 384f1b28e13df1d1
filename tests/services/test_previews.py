"""As much as can be shown of a template that is still being written."""

import pytest

from gradekit.errors import GradekitError
from gradekit.exams.key.file import read_key
from gradekit.services.preview import model_answer_page, preview, preview_template
from tests.exams.samples import cantilever
from tests.support import CASES

GOOD = cantilever("L = [3]\nP = [10]")


def test_a_whole_template_has_its_diagrams_and_answers():
    shown = preview_template(GOOD)
    assert (len(shown.figures), shown.fault) == (5, None)
    assert [part.value for part in shown.problem.key.sheets[0].parts] == [30, -90]


@pytest.mark.parametrize(
    ("old", "new", "figures", "fault"),
    [
        ('"deflection"', '"deflexion"', 5, "deflexion"),
        ('"deflection", at = "L"', '"deflection", at = 7', 5, "off the beam"),
        ('"fixed"', '"pin"', 1, "mechanism"),
        ('length = "L"', 'length = "K"', 0, '"K"'),
        ("ask = ", 'require = ["L > 5"]\nask = ', 1, "L > 5"),
        ("[beam]", "[beam", 0, "not valid TOML"),
    ],
)
def test_a_fault_hides_only_what_it_must(old, new, figures, fault):
    shown = preview_template(GOOD.replace(old, new))
    assert (len(shown.figures), shown.problem) == (figures, None)
    assert fault in shown.fault.text


def test_draws_that_make_no_beam_are_passed_over():
    text = cantilever("L = [3]\nP = [10]\na = [2, 4, 5]").replace('at = "L", value', 'at = "a", value')
    problems = (preview_template(text, draw).problem.key.sheets[0].problems[0] for draw in range(3))
    assert {problem.beam.loads[0].at for problem in problems} == {2}


def test_an_exams_preview_names_the_problem_that_cannot_be_drawn(tmp_path):
    (tmp_path / "mine.toml").write_text(GOOD.replace('"fixed"', '"pin"'))
    with pytest.raises(GradekitError, match=r"problem 1.*mechanism"):
        preview('seed = "s"\n[[problems]]\ntemplate = "mine.toml"', tmp_path / "exam.toml")


def test_the_model_answer_to_a_part_that_a_person_marks():
    problem = read_key(CASES / "format-2" / "key.json").sheets[0].problems[0]
    assert "becomes a free end" in model_answer_page(problem, problem.parts[5])
