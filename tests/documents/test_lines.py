import re

import pytest

from gradekit.documents.blocks import TEXT_WIDTH, Equation
from gradekit.documents.layout.lines import equation_lines
from gradekit.documents.layout.measuring import width_of
from gradekit.documents.maths.formulas import Name, Number, SquareRoot, total
from gradekit.documents.text import plain_text

NUMBERS = [str(number) for number in range(1000, 1040)]
LONG = total(map(Number, NUMBERS))


@pytest.mark.parametrize(("side", "ending"), [(SquareRoot(LONG), "1039)^(1/2)"), (LONG**2, "1039)²")])
def test_a_long_root_or_power_is_broken_inside_its_brackets(side, ending):
    lines = equation_lines(Equation([Name("y"), side]))
    assert all(width_of(line) * 10 < TEXT_WIDTH for line in lines)
    words = " ".join(map(plain_text, lines))
    assert words.startswith("y = (1000 + ")
    assert words.endswith(ending)
    assert re.findall(r"\d{4}", words) == NUMBERS
