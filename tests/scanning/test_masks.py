"""Sets of pixels, against plain slow ways to the same results."""

import numpy as np
from hypothesis import given
from hypothesis.extra.numpy import array_shapes, arrays

from gradekit.scanning.masks import blobs, widened

MASKS = arrays(bool, array_shapes(min_dims=2, max_dims=2, max_side=9))


def pixels(ys, xs):
    return frozenset(zip(ys.tolist(), xs.tolist(), strict=True))


def near(pixel, others, reach):
    return any(max(abs(pixel[0] - y), abs(pixel[1] - x)) <= reach for y, x in others)


@given(MASKS)
def test_blobs_are_the_pixels_that_touch(mask):
    groups = set()
    for pixel in pixels(*np.nonzero(mask)):
        touched = {group for group in groups if near(pixel, group, 1)}
        groups = groups - touched | {frozenset([pixel]).union(*touched)}
    assert {pixels(*blob) for blob in blobs(mask)} == groups


@given(MASKS)
def test_widening_adds_what_is_within_reach(mask):
    given_ = pixels(*np.nonzero(mask))
    assert pixels(*np.nonzero(widened(mask, 2))) == {p for p in np.ndindex(mask.shape) if near(p, given_, 2)}
