from gradekit.documents.blocks import Equation
from gradekit.documents.layout.lines import equation_lines
from gradekit.documents.maths.formulas import Name, Number
from gradekit.documents.remembering import remembered
from gradekit.documents.text import plain_text
from gradekit.language.catalogues import in_language
from gradekit.language.messages import _


def test_the_same_object_is_worked_once_until_too_many_are_kept():
    worked = []
    work, first, second, third = remembered(worked.append, 2), [1], [2], [3]
    for item in (first, first, second, first, third, first):
        work(item)
    assert worked == [[1], [2], [3], [1]]


def test_a_new_object_is_never_taken_for_one_that_has_gone():
    total = remembered(sum, 10)
    assert [total([number]) for number in range(100)] == list(range(100))


def test_one_equation_can_be_printed_in_two_languages():
    equation = Equation([Name("y"), Number("1.5")], _("Answers"))
    assert plain_text(equation_lines(equation)) == "Answers y = 1.5"
    with in_language("es"):
        assert plain_text(equation_lines(equation)) == "Respuestas y = 1,5"
