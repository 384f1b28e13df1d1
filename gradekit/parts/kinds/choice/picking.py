"""Which option a student picked: by its letter, or by its own value or words."""

import re
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING

from gradekit.documents.figures.axis import Axis
from gradekit.documents.text import plain_text
from gradekit.errors import quoted
from gradekit.language.messages import _
from gradekit.parts.kinds.choice.options import LETTERS
from gradekit.parts.kinds.value.near_answers import is_right, rounded_figures
from gradekit.parts.kinds.value.statements import responses_to
from gradekit.parts.rules import Rules
from gradekit.parts.samples import Marking
from gradekit.typed.characters import levelled
from gradekit.typed.model import Unreadable
from gradekit.typed.picks import read_pick
from gradekit.typed.wrappers import unwrapped
from gradekit.values.rational import Q

if TYPE_CHECKING:
    from gradekit.parts.kinds.choice import ChoicePart

_WORDS_AS_LABEL = re.compile(r"(?<!\w)[^\W\d_]{3,}[^:=\d]*(?:[:=]|\bis\b)")


def picked(part: "ChoicePart", typed: str, rules: Rules, marking: Marking) -> int | None:
    """The option's index, or None for a blank. What fits no one option raises `Unreadable`."""
    pick = read_pick(typed)
    if pick is None:
        return None
    letters = LETTERS[: len(part.options)]
    if pick.letter and pick.letter in letters and not pick.rest:
        return letters.index(pick.letter)
    for text in dict.fromkeys((typed, "" if pick.letter else pick.rest)):
        if text and len(whole := _fitting(part, text, rules, marking)) == 1:
            return whole[0]
    if pick.letter and pick.letter in letters:
        if letters.index(pick.letter) not in _fitting(part, pick.rest, rules, marking):
            raise Unreadable(_("What follows the letter {letter} is not that option.", letter=pick.letter))
        return letters.index(pick.letter)
    raise Unreadable(
        _("{text} is not one of the options, A to {last}.", text=quoted(typed), last=letters[-1])
    )


def _fitting(part: "ChoicePart", text: str, rules: Rules, marking: Marking) -> list[int]:
    axis = Axis(marking.beam)
    words = [_folded(plain_text(part.worded(option, axis))) for option in part.options]
    if same := [index for index, own in enumerate(words) if own == _folded(text)]:
        return same
    # A value's label may be any words, and so might deny it.
    if part.asked is None or _WORDS_AS_LABEL.search(levelled(unwrapped(text))):
        return []
    # Whatever the rules allow a value, options that differ by a tenth must stay apart.
    rules, fitting = Rules(decimal_mark=rules.decimal_mark), []
    marking = Marking(marking.beam, [part.asked])
    for index, option in enumerate(part.options):
        number = option.content if isinstance(option.content, Q) else None
        target = replace(part.asked, value=number, exact=str(option.content)).target(rules, marking)
        with suppress(Unreadable):
            sure = (r for r in responses_to(target, text, marking.beam.symbols) if not r.reading.doubt)
            if any(
                is_right(target, r) or (not r.misfit and rounded_figures(target, r, target.key)) for r in sure
            ):
                fitting.append(index)
    return fitting


def _folded(text: str) -> str:
    return "".join(levelled(unwrapped(text)).casefold().split()).strip(".")
