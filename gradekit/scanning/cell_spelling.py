"""From the network's chances along a row to the ways that it may be spelt, and the number that each means."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from gradekit.scanning.cell_views import VIEW_CELL, VIEW_LEFT, Floats
from gradekit.scanning.network import ARROW, CHARACTERS, DOT, LETTER, RAISED, SLICE, TICK

# Why a reading does not account for the ink, however clear its characters are.
FOLLOWED, OTHER_INK, OTHER_PEN = "followed", "other ink", "other pen"
DOTS = "." + DOT
_NUMBER = re.compile(r"[-+]?(\d+|\d*\.\d+)(e[-+]?\d+)?")
_MOST_SPELLINGS, _NEGLIGIBLE = 24, 2e-4
# In cells. Characters that are further apart than `_APART` have an empty cell between them.
_APART, _LATE_START = 1.6, 1.2


class Mark(NamedTuple):
    """A character, and where its middle is, in cells from the row's start."""

    character: str
    place: float


class Spelling(NamedTuple):
    marks: tuple[Mark, ...]
    chance: float


class Meaning(NamedTuple):
    """A number or nothing, and any doubt. It `is_whole` unless a copier may have lost a part of it."""

    text: str
    doubt: str = ""
    is_whole: bool = True


def spellings(slices: Floats) -> list[Spelling]:
    """The likeliest first. A character that is named in several slices running is one character."""
    # By the text so far: its chance if the last slice was blank, its chance if it was not, and its places.
    found: dict[str, tuple[float, float, tuple[float, ...]]] = {"": (1.0, 0.0, ())}
    for index, shares in enumerate(slices):
        place, blank = ((index + 0.5) * SLICE - VIEW_LEFT) / VIEW_CELL, float(shares[0])
        named = [(CHARACTERS[n], float(shares[n])) for n in np.flatnonzero(shares > _NEGLIGIBLE) if n]
        after = {text: ((ended + going) * blank, 0.0, at) for text, (ended, going, at) in found.items()}
        for text, (ended, going, places) in found.items():
            for character, share in named:
                is_again = text.endswith(character)
                steps = [(text + character, share * (ended if is_again else ended + going), (*places, place))]
                for longer, chance, at in steps + [(text, share * going, places)] * is_again:
                    closed, open_, known = after.get(longer, (0.0, 0.0, at))
                    after[longer] = closed, open_ + chance, at if chance > closed + open_ else known
        found = dict(sorted(after.items(), key=lambda each: -each[1][0] - each[1][1])[:_MOST_SPELLINGS])
    return [Spelling(tuple(map(Mark, text, at)), ended + going) for text, (ended, going, at) in found.items()]


def meaning(marks: Sequence[Mark]) -> Meaning | None:
    """What a row says, or None if it is written on and holds no number."""
    if all(mark.character in DOTS for mark in marks):
        return Meaning("")
    marks, doubt = _without_words(marks)
    written = [mark for mark in marks if mark.character not in DOTS]
    digits = [n for n, mark in enumerate(written) if mark.character.isdigit()]
    if not digits:
        return None
    starts = [-0.5, *(mark.place for mark in written)]
    wide = {n for n, (start, end) in enumerate(pairwise(starts)) if end - start > _APART}
    wide -= {0} if written[0].place < _LATE_START else set()
    point, is_plain = _decimal_mark(marks, wide, range(digits[0], digits[-1] + 1))
    lost = wide - {point}
    if point is None:
        point = min((n for n in lost if n > digits[0]), default=None)
    elif starts[point + 1] - starts[point] > _APART + 1.2:
        lost.add(point)
    text = "".join("." * (n == point) + mark.character for n, mark in enumerate(written))
    return (
        Meaning(text, doubt or ("" if is_plain else OTHER_INK), not lost) if _NUMBER.fullmatch(text) else None
    )


def _without_words(marks: Sequence[Mark]) -> tuple[list[Mark], str]:
    """The marks of the number alone, and the doubt that the others raise."""
    kept = [mark for mark in marks if mark.character != RAISED]
    text, words = "".join(mark.character for mark in kept), re.escape(LETTER + ARROW + TICK)
    # A unit's letter may pass for a digit. But one letter with digits after it is a digit that was misread.
    ends = re.fullmatch(rf"([{words}]*)([^{words}]*?)({TICK}10?|[{words}](?!\d\d|\d?\.\d).*)?", text)
    if not ends:
        return [], ""
    is_followed = any(character in (ends[3] or "") for character in (LETTER, ARROW))
    number = kept[ends.start(2) : ends.end(2)]
    return number, FOLLOWED if is_followed else OTHER_INK if len(number) < len(marks) else ""


def _decimal_mark(marks: Sequence[Mark], wide: set[int], digits: range) -> tuple[int | None, bool]:
    """Before which character it comes, if any, and whether that is plain.

    The cells are the guide: beside a dot that has a cell to itself, one that shares a digit's is a stray.
    """
    low, high, count = set[int](), set[int](), 0
    for mark in marks:
        if mark.character not in DOTS:
            count += 1
        elif count in digits:
            (high if mark.character == DOT else low).add(count)
    high -= {digits[0]}
    if candidates := (low | high) & wide or low:
        return min(candidates), len(candidates) == 1
    # A raised dot between two digits is how some write a decimal mark.
    return None, not high
