import json

import pytest

from tests.parts.marked import CASE_PROBLEMS, marked
from tests.support import CASES

TYPED = json.loads((CASES / "grading" / "typed_answers.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("case", TYPED, ids=lambda case: ascii(case["typed"]))
def test_typed_answer_gets_its_verdict(case):
    marks = marked(case["typed"])
    assert {part: marks[part].verdict for part in case["expect"]} == case["expect"]


def test_every_part_gets_a_mark_and_an_absent_one_is_blank():
    marks = marked({"1b": "400"})
    assert list(marks) == [part.id for part in CASE_PROBLEMS[0].parts]
    assert [mark.verdict for mark in marks.values()] == ["blank", "correct", *["blank"] * 4]
