"""Answers that are marked against the wrong key must not pass in silence."""

import pytest

from gradekit.exams.exam import read_exam
from gradekit.exams.issuing import issue
from gradekit.exams.key.model import Student
from gradekit.grading.simulation import simulated_answers
from tests.services.grading.classes import Course

EXAM = 'seed = "{}"\n[[problems]]\ntemplate = "overhang/tip_load"\n[[problems]]\ntemplate = "gerber/two_span"'


@pytest.fixture(scope="module", params=[4, 40])
def keys(request, tmp_path_factory):
    path, keys = tmp_path_factory.mktemp("exams") / "exam.toml", []
    for seed in ("this year", "last year"):
        path.write_text(EXAM.format(seed))
        keys.append(issue(read_exam(path), [Student(f"s{n}") for n in range(request.param)]).key)
    return keys


def said(course, key, header=None):
    rows = ((s.student.id, *simulated_answers(s, "chance").values()) for s in key.sheets)
    course.hand_in(*rows, header=("id", *(header or key.part_ids)))
    return course.grade().err


def test_an_ordinary_class_raises_no_warning(keys, tmp_path, gradekit):
    assert said(Course(tmp_path, gradekit, keys[0]), keys[0]) == ""


def test_answers_to_another_exam_do(keys, tmp_path, gradekit):
    assert "the class scores no better than chance:" in said(Course(tmp_path, gradekit, keys[0]), keys[1])


def test_so_do_two_columns_that_were_swapped(keys, tmp_path, gradekit):
    first, second, *others = keys[0].part_ids
    warning = said(Course(tmp_path, gradekit, keys[0]), keys[0], [second, first, *others])
    assert "no better than chance in 1a and 1b." in warning
