import pytest

from gradekit.values.rational import Q, decimal, plain


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (Q(40), "40"),
        (Q(40001, 1000), "40.00"),
        (Q(-2, 3), "-0.6667"),
        (Q(12345, 10**7), "0.001235"),
        (Q(99996, 10**4), "10.00"),
        (Q(123456), "123500"),
        (Q(0), "0"),
    ],
)
def test_four_figures(value, text):
    assert decimal(value) == text


def test_plain_is_exact():
    assert [plain(Q(n, d)) for n, d in ((-15, 2), (1, 3), (1, 1024))] == ["-7.5", "1/3", "0.0009765625"]
    assert plain(Q(10**5000)) == "1" + "0" * 5000
