"""Which option a student picked: by its letter, or by its own value or words."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace

from gradekit.beams.model import Beam
from gradekit.documents.text import Text, plain_text
from gradekit.errors import quoted
from gradekit.language.messages import _
from gradekit.parts.kinds.choice.options import Option
from gradekit.parts.kinds.value.near_answers import rounded_figures
from gradekit.parts.kinds.value.numbers import NumberPart
from gradekit.parts.kinds.value.responses import is_right, responses_to
from gradekit.parts.model import marking_of
from gradekit.parts.rules import Rules
from gradekit.typed.characters import levelled
from gradekit.typed.model import Unreadable
from gradekit.typed.picks import read_pick
from gradekit.typed.wrappers import unwrapped
from gradekit.values.rational import Q

_WORDS_AS_LABEL = re.compile(r"(?<!\w)[^\W\d_]{3,}[^:=\d]*(?:[:=]|\bis\b)")


def picked(typed: str, letters: str, fitting: Callable[[str], list[int]]) -> int | None:
    """Return the option's index, or None for a blank. What fits no one option raises `Unreadable`.

    `fitting` lists the options that some text spells out.
    """
    pick = read_pick(typed)
    if pick is None:
        return None
    if pick.letter and pick.letter in letters and not pick.rest:
        return letters.index(pick.letter)
    for text in dict.fromkeys((typed, "" if pick.letter else pick.rest)):
        if text and len(whole := fitting(text)) == 1:
            return whole[0]
    if pick.letter and pick.letter in letters:
        if letters.index(pick.letter) not in fitting(pick.rest):
            raise Unreadable(_("What follows the letter {letter} is not that option.", letter=pick.letter))
        return letters.index(pick.letter)
    raise Unreadable(
        _("{text} is not one of the options, A to {last}.", text=quoted(typed), last=letters[-1])
    )


def fitting_words(options: Sequence[Text], text: str) -> list[int]:
    return [index for index, own in enumerate(options) if _folded(plain_text(own)) == _folded(text)]


def fitting_values(
    asked: NumberPart, options: Sequence[Option], text: str, rules: Rules, beam: Beam
) -> list[int]:
    # A value's label may be any words, and so might deny it.
    if _WORDS_AS_LABEL.search(levelled(unwrapped(text))):
        return []
    # Whatever the rules allow a value, options that differ by a tenth must stay apart.
    rules, fitting = Rules(decimal_mark=rules.decimal_mark), []
    marking = marking_of(beam, [asked])
    for index, option in enumerate(options):
        number = option.content if isinstance(option.content, Q) else None
        target = replace(asked, value=number, exact=str(option.content)).target(rules, marking)
        with suppress(Unreadable):
            sure = (r for r in responses_to(target, text, beam.symbols) if not r.reading.doubt)
            if any(
                is_right(target, r) or (not r.misfit and rounded_figures(target, r, target.key)) for r in sure
            ):
                fitting.append(index)
    return fitting


def _folded(text: str) -> str:
    return "".join(levelled(unwrapped(text)).casefold().split()).strip(".")
