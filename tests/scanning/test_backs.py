"""Whose a page without a code is, in each order that a feeder may give."""

import pytest

from gradekit.scanning.page_codes import PageCode
from gradekit.scanning.page_reading import PageReading
from gradekit.services.scanning.backs import codeless_pages
from gradekit.services.scanning.readings import ReadPage

OUTCOMES = {"*": "uncoded", "_": "blank", "!": "failed"}


def owners(order):
    """A1 is page 1 of sheet A, * has writing and no code, _ is blank, and ! could not be read."""
    found = [
        PageReading(OUTCOMES[word])
        if word in OUTCOMES
        else PageReading("read", code=PageCode("E", word[0], "P", int(word[1])))
        for word in order.split()
    ]
    pages = [ReadPage("file", "digest", len(found), n, [each]) for n, each in enumerate(found, 1)]
    return " ".join(
        f"{each.before.sheet}{each.before.page}" if each.is_back else "?" for each in codeless_pages(pages)
    )


@pytest.mark.parametrize(
    ("order", "expected"),
    [
        pytest.param("A1 * B1 _ C1 *", "A1 C1", id="both sides"),
        pytest.param("A1 _ A2 * B1 * B2 _", "A2 B1", id="both sides of two leaves"),
        pytest.param("A1 A2 A3 * B1 B2 B3 *", "A3 B3", id="printed on both sides"),
        pytest.param("A1 A2 * B1 B2", "A2", id="blanks dropped"),
        pytest.param("A1 A2 B1 * B2 C1", "B1", id="within a paper"),
        pytest.param("A1 _ * * A2 _ B1 *", "A1 A1 B1", id="a loose leaf within a paper"),
        pytest.param("A1 A2 * *", "A2 A2", id="a student's own file"),
        pytest.param("* _ A1 * B1 *", "? A1 B1", id="a cover leaf"),
        pytest.param("A1 _ * _ C1 *", "? C1", id="a front whose codes are spoilt"),
        pytest.param("A1 B1 _ *", "?", id="fronts, then backs in reverse"),
        pytest.param("A1 B1 * _", "?", id="fronts, then backs in order"),
        pytest.param("A1 B1 *", "?", id="fronts, then backs without the blanks"),
        pytest.param("A1 B1 * * C1 D1 * *", "? ? ? ?", id="fronts, then backs, in two lots"),
        pytest.param("A1 B1 B2 * _ _ B3 C1", "?", id="a lot that ends within a paper"),
        pytest.param("A1 * * * * * *", "? ? ? ? ? ?", id="the last front, and everybody's backs"),
        pytest.param("* * A1 B1", "? ?", id="backs, then fronts"),
        pytest.param("_ C1 * B1 * A1", "? ?", id="face down"),
        pytest.param("B2 B1 * A2 A1", "?", id="face down without the blanks"),
        pytest.param("A1 * * B1 * C1 D1 _", "? ? ?", id="two leaves turned over"),
        pytest.param("A1 _ ! * C1 *", "? C1", id="after a page that failed"),
        pytest.param("*", "?", id="alone"),
    ],
)
def test_a_back_has_an_owner_only_where_the_order_shows_it(order, expected):
    assert owners(order) == expected
