from dataclasses import replace

import pytest

from gradekit.errors import GradekitError
from gradekit.exams.issuing import issue
from gradekit.exams.key.codes import is_well_formed
from gradekit.exams.key.model import Student
from gradekit.parallel import Workers
from tests.exams.samples import MINE, cantilever, first_problems, students


@pytest.fixture
def exam(exam_of):
    return exam_of(MINE, mine=cantilever(top="mirror = true"))


def by_id(key):
    return {sheet.student.id: sheet for sheet in key.sheets if sheet.student}


@pytest.mark.parametrize(
    ("most", "expected"),
    [
        (90, [("N4YP4N", "-156"), ("X7A36J", "22"), ("J9MCKX", "-609")]),
        (9000, [("E4CDMD", "9764"), ("F8H8RF", "15452"), ("P3CEPK", "-51590")]),
    ],
)
def test_a_draw_is_the_same_on_every_system(exam_of, most, expected):
    """Pinned from the first release, for a pool that is walked and one that is thrown."""
    template = cantilever(
        f"L = {{ from = 2, to = 9 }}\nP = {{ from = 10, to = {most} }}", top="mirror = true"
    )
    key = issue(exam_of(MINE, mine=template), students(2), spares=1).key
    assert [(sheet.code, sheet.parts[0].exact) for sheet in key.sheets] == expected


def test_the_key_holds_the_answers_of_the_printed_beam(exam):
    key = issue(exam, students(20)).key
    for problem in first_problems(key):
        length, load = problem.beam.length, problem.beam.loads[0].value
        turn = 1 if problem.beam.supports[0].at == 0 else -1
        assert [part.value for part in problem.parts] == [turn * load * length, -load * length**3 / 3]
    assert all(is_well_formed(sheet.code) for sheet in key.sheets)


def test_order_spares_and_workers_change_nobodys_sheet(exam):
    people = students(200)
    plain = issue(exam, people).key
    with Workers() as workers:
        other = issue(exam, people[::-1], spares=3, workers=workers).key
    assert by_id(other) == by_id(plain)
    assert [sheet.student for sheet in other.sheets] == [*people[::-1], None, None, None]


def test_a_late_student_leaves_the_others_even_in_a_crowded_pool(exam_of):
    exam = exam_of(MINE, mine=cantilever("L = [2, 3, 4]\nP = [10, 20, 30, 40]"))
    people = students(12)
    first = issue(exam, people[1:]).key
    key, warnings = issue(exam, people, earlier=first)
    assert key.sheets[1:] == first.sheets
    assert len({problem.beam for problem in first_problems(key)}) == 12
    assert not warnings


def test_a_late_student_is_drawn_from_the_template_in_the_key(exam_of):
    exam = exam_of('seed = "s"\n[[problems]]\nfamily = "cantilever"')
    first = issue(exam_of(MINE, mine=cantilever()), students(1)).key
    key = issue(exam, students(2), earlier=replace(first, fingerprint=exam.fingerprint)).key
    assert [problem.template for problem in first_problems(key)] == ["mine.toml"] * 2


def test_a_changed_exam_is_refused(exam, exam_of):
    first = issue(exam, students(2)).key
    with pytest.raises(GradekitError, match=r"exam\.toml.*changed.*--force"):
        issue(exam_of(MINE, mine=cantilever()), students(2), earlier=first)


def test_a_code_changes_with_the_answers_and_not_with_the_title(exam, exam_of):
    def code(changed):
        return issue(changed, students(1)).key.sheets[0].code

    assert code(exam_of('title = "New"\n' + MINE)) == code(exam)
    assert code(exam_of(MINE, mine=cantilever("L = [20]\nP = [1]"))) != code(exam)


def test_a_reroll_by_id_or_code_withdraws_only_that_sheet_and_lasts(exam):
    people = students(3)
    first = issue(exam, people, spares=2).key
    key = issue(exam, people, earlier=first, reroll=["00001", first.sheets[4].code.lower()]).key
    assert [a == b for a, b in zip(first.sheets, key.sheets, strict=True)] == [True, False, True, True, False]
    assert key.withdrawn == (first.sheets[1], first.sheets[4])
    assert issue(exam, people, earlier=key).key == key
    again = issue(exam, people, earlier=key, reroll=["00001"]).key
    theirs = [first.sheets[1], key.sheets[1], again.sheets[1]]
    assert [sheet.rerolls for sheet in theirs] == [0, 1, 2]
    assert len({sheet.code for sheet in theirs}) == len({sheet.problems for sheet in theirs}) == 3


def test_a_reroll_differs_even_when_everyone_shares(exam_of):
    exam, people = exam_of(MINE, mine=cantilever("L = [2]\nP = [10, 20]")), students(20)
    first = issue(exam, people).key
    key = issue(exam, people, earlier=first, reroll=[student.id for student in people]).key
    assert all(a.problems != b.problems for a, b in zip(first.sheets, key.sheets, strict=True))


def test_roster_changes_keep_every_sheet(exam):
    people = students(3)
    first = issue(exam, people).key
    renamed, without_zeros = replace(people[0], name="Ana", email="a@x.edu"), replace(people[1], id="1")
    key, warnings = issue(exam, [renamed, without_zeros], earlier=first)
    assert key.sheets == (replace(first.sheets[0], student=renamed), *first.sheets[1:])
    assert len(warnings) == 1
    assert "Student 2 (00002)" in str(warnings[0])


def test_unnamed_sheets_are_a_total_that_never_shrinks(exam):
    first = issue(exam, copies=3).key
    more = issue(exam, copies=5, earlier=first).key
    assert (len(more.sheets), more.sheets[:3]) == (5, first.sheets)
    key, warnings = issue(exam, copies=2, earlier=more)
    assert key == more
    assert list(map(str, warnings)) == ["5 unnamed sheets were issued earlier, and all of them are kept."]


def test_an_impossible_class_is_refused(exam):
    first = issue(exam, students(2)).key
    for arguments, words in [
        ({}, "Give a roster"),
        ({"copies": 20_001}, "20,000 sheets"),
        ({"students": [Student("1"), Student("1")]}, '2 students have the ID "1"'),
        ({"students": students(2), "reroll": ["00001"]}, "none yet"),
        ({"students": students(2), "reroll": ["nobody"], "earlier": first}, 'or the code "nobody"'),
    ]:
        with pytest.raises(GradekitError, match=words):
            issue(exam, **arguments)
