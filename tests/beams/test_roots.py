"""Roots of polynomials that are made from known roots."""

from functools import reduce

from hypothesis import given
from hypothesis import strategies as st

from gradekit.beams.maths.extremes import roots
from gradekit.beams.maths.polynomials import multiplied
from gradekit.values.rational import Q

FRACTIONS = st.fractions(0, 10, max_denominator=64).filter(lambda x: 0 < x < 10).map(Q)


@given(st.lists(FRACTIONS, min_size=1, max_size=4, unique=True), st.sampled_from([Q(-7, 3), Q(10**12)]))
def test_rational_roots_are_found_exactly(known, factor):
    polynomial = reduce(multiplied, [(-root, Q(1)) for root in known], (factor,))
    assert roots(polynomial, Q(10)) == [(root, True) for root in sorted(known)]


@given(st.sampled_from([2, 3, 5, 7, 97]), st.integers(2, 5), st.sampled_from([1, -1]))
def test_an_irrational_root_is_good_to_forty_figures(prime, power, sign):
    ((root, is_exact),) = roots((Q(-sign * prime), *[Q(0)] * (power - 1), Q(sign)), Q(10**6))
    assert not is_exact
    assert (root - Q(1, 10**40)) ** power < prime < (root + Q(1, 10**40)) ** power


def test_a_root_where_the_curve_is_level_is_found():
    assert roots((Q(-1, 27), Q(1, 3), Q(-1), Q(1)), Q(5)) == [(Q(1, 3), True)]
