"""The ways that students say where an equation holds: "0 < x < 2", "x in [0, 2]", "from 0 to 2" or "AB"."""

import re
from functools import cache
from typing import NamedTuple

from gradekit.typed.model import Context, Forks

# While the rest is read, each range stands as one of the characters that Unicode keeps for private use.
MARK = "[\ue000-\uf8ff]"
_FIRST_MARK = 0xE000

_LESS, _MORE = r" ?(?:<=|=<|[<≤⩽≦]) ?", r" ?(?:>=|[>≥⩾≧]) ?"
_FROM = r"(?:from|between|desde|de|entre|von|zwischen)"
_TO = r"(?: ?\.{2,3} ?| ?(?:->|→) ?| (?:to|hasta|at[eé]|à|bis) )"
_AND = r"(?: (?:and|y|e|et|und) | ?(?:&&?|∧) ?)"
_OTHERWISE = r"\b(?:otherwise|else(?:where)?|en otro caso|caso contr[aá]rio|sinon|ailleurs|sonst)\b"
# An x that is inside one of Macaulay's brackets, or in a sum, begins no range.
_X = r"(?<![-+*/<⟨\w^])(?<![-+*/<⟨] )x"
_X_IS = r"(?:x ?= ?)?"


class Range(NamedTuple):
    """The ends as they were typed; an open one is empty. With neither, it is the rest of the beam."""

    low: str = ""
    high: str = ""


class Ranges:
    """Takes the ranges out of a text, and leaves a mark in the place of each."""

    def __init__(self) -> None:
        self._found: list[Range] = []

    def __getitem__(self, mark: str) -> Range:
        return self._found[ord(mark) - _FIRST_MARK]

    def marked(self, text: str, context: Context, forks: Forks) -> str:
        text = re.sub(MARK, "?", text)
        has_decimal_commas = not (re.search(r"\d,\d", text) and forks.other_way("comma between"))
        *plain, bare_interval = _patterns(has_decimal_commas)
        for pattern in plain:
            text = pattern.sub(self._mark, text)
        # Without "x in", the interval "(0,5)" may be a number.
        if bare_interval.search(text) and not forks.other_way("interval"):
            text = bare_interval.sub(self._mark, text)
        return self._with_letters_marked(text, context, forks)

    def _mark(self, found: re.Match[str]) -> str:
        self._found.append(Range(**found.groupdict()))
        return chr(_FIRST_MARK + len(self._found) - 1)

    def _with_letters_marked(self, text: str, context: Context, forks: Forks) -> str:
        """Beside a range of x, a stretch's letters say nothing more, and are dropped."""
        if not context.points:
            return text
        point = "|".join(context.points)
        pair = rf"(?P<low>{point})(?: ?- ?)?(?P<high>{point})(?!\w)"
        named = (
            rf"(?<=[\w)])_(?i:{pair})",
            rf"(?<=[^\W\d]){pair}(?=(?:\(x\))? ?=)",
            rf"(?<!\w){pair}",
        )
        replacement = (lambda __: "") if re.search(MARK, text) else self._mark
        for pattern in named:
            # On a beam with the symbols a and b, "AB" may be their product.
            if re.search(pattern, text) and not (context.symbols and forks.other_way("letters")):
                text = re.sub(pattern, replacement, text)
        return text.replace("()", "")


@cache
def _patterns(has_decimal_commas: bool) -> list[re.Pattern[str]]:
    comma = r"|(?<=\d),(?=\d)" if has_decimal_commas else ""
    size = rf"(?:\([^()<>=;x]*\)|[^\Wx]|\.(?=\d){comma})+"
    end = rf"{size}(?:(?:[-+*/]| [-+*/] ){size})*(?: (?:mm|m|ft|in)\b)?"
    low, high = rf"(?P<low>{end})", rf"(?P<high>{end})"
    first, last = r"(?<![\w.])", r"(?![\w(]|\.\d| ?[-+*/] ?x ?[>⟩]| ?[>^])"
    alone = r"(?= ?(?:$|[,;:)]))"
    # The French write an open end as "]0;2[", so a bracket may face either way.
    interval = rf"[()] ?{low} ?[,;] ?{high} ?[()](?: ?(?:mm|m|ft)\b)?"
    patterns = (
        rf"{first}{low}{_LESS}x{_LESS}{high}{last}",
        rf"{first}{high}{_MORE}x{_MORE}{low}{last}",
        rf"{_X}{_MORE}{low}{_AND}x{_LESS}{high}{last}",
        rf"{_X}{_LESS}{high}{last}",
        rf"{_X}{_MORE}{low}{last}",
        rf"{first}{low}{_LESS}x{alone}",
        rf"{first}{high}{_MORE}x{alone}",
        rf"{_X} ?(?:[∈∊ε€]|in|en|em|dans|aus) ?{interval}",
        rf"(?:(?<=[^\W\d]{{3}} )x )?\b{_FROM} {_X_IS}{low}(?:{_TO}|{_AND}| a ){_X_IS}{high}{last}",
        rf"{first}{_X_IS}{low}{_TO}{_X_IS}{high}{last}",
        rf"(?:^|(?<=[;,] )|(?<=;))(?-i:(?![A-K]\b)){_X_IS}{low} ?- ?{high}(?= ?:)",
        rf"(?<=[ ,;]\()(?=\d){low} ?- ?(?=[\d.,]+ ?(?:m|ft)\)){high}(?=\))",
        _OTHERWISE,
        rf"(?<![^ ,;]){interval}(?= ?(?:$|[,;:)])| [^\W\d])",
    )
    return [re.compile(pattern, re.IGNORECASE) for pattern in patterns]
