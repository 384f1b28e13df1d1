"""Public exam and homework questions, set as they were asked."""

import tomllib

import pytest

from gradekit.exams.key.file import read_key, write_key
from gradekit.exams.key.model import Key, Masthead, Sheet
from gradekit.pages.solutions import worked_problems
from gradekit.typeset import html
from tests.builders import drawn_problem, marks_for
from tests.support import CASES

QUESTIONS = {
    f"{topic} {name}": question
    for topic in ("real", "course")
    for name, question in tomllib.loads((CASES / f"{topic}_questions.toml").read_text("utf-8")).items()
}


@pytest.mark.parametrize("name", QUESTIONS)
def test_a_real_question_gives_its_answers_and_survives_the_key(name, tmp_path):
    problem, answers = drawn_problem(QUESTIONS[name]["template"]), QUESTIONS[name]["answers"]
    write_key(Key(Masthead("Exam"), (Sheet("K7Q4MX", None, (problem,)),)), tmp_path / "key.json")
    stored = read_key(tmp_path / "key.json").sheets[0].problems[0]
    marks = marks_for(stored, *answers, grading={"tolerance": "0.05%"})
    assert [mark.verdict for mark in marks] == ["correct" if answer else "review" for answer in answers]
    assert html.blocks(worked_problems([stored])) == html.blocks(worked_problems([problem]))
