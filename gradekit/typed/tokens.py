"""Cutting a value into numbers, names and signs, and lifting out its unit."""

import re
from typing import NamedTuple

from gradekit.errors import quoted
from gradekit.language.messages import _
from gradekit.typed.model import Context, Forks, Unreadable
from gradekit.typed.names import split_names
from gradekit.typed.numerals import read_numeral
from gradekit.typed.respelling import respelled
from gradekit.values.rational import Q, from_decimal
from gradekit.values.units import spell, unit_factors

_NUMBER = r"\d+(?:\.\d+)?"
_UNIT_FACTOR = re.compile(r"[ *./-]*(?P<word>[^\W\d_]+|[°\"'])(?:\.(?!\d))?(?:\^-?\d(?!\d)|[2-4](?![\d.,]))?")
_SIGNS = ("+", "-", "*", "/", "^", "(", ")")


class Token(NamedTuple):
    """A number, or the text of a name or a sign. `spaced` says that a space is before it."""

    value: Q | str
    spaced: bool = False

    @property
    def is_number(self) -> bool:
        return not isinstance(self.value, str)

    @property
    def is_name(self) -> bool:
        return not self.is_number and self.value not in _SIGNS


def tokens_and_unit(text: str, context: Context, forks: Forks) -> tuple[list[Token], str]:
    scanner = _Scanner(respelled(text, context, forks), context, forks)
    return scanner.tokens(), scanner.unit


class _Scanner:
    def __init__(self, text: str, context: Context, forks: Forks) -> None:
        self._text, self._context, self._forks = text, context, forks
        self._found: list[Token] = []
        self.unit = ""

    def tokens(self) -> list[Token]:
        text, position = self._text, 0
        while position < len(text):
            if text[position] == " ":
                position += 1
            elif re.match(r"[.,]?[0-9]", text[position : position + 2]):
                position = self._number(position)
            elif text[position] in _SIGNS:
                position = self._add(text[position], position, position + 1)
            else:
                position = self._word(position)
        return self._found

    def _add(self, value: Q | str, start: int, end: int) -> int:
        self._found.append(Token(value, self._text[start - 1 : start] == " "))
        return end

    def _follows(self, *signs: str) -> bool:
        return tuple(token.value for token in self._found[-len(signs) :]) == signs

    def _number(self, start: int) -> int:
        after_name = self._found and self._found[-1].is_name and self._text[start - 1].isalpha()
        if after_name and self._context.symbols and not self._follows("sqrt") and not self.unit:
            # "PL3" is what is left of PL³ when its formatting is lost.
            self._add("^", start, start)
        raised = self._follows("^") or self._follows("^", "-")
        if raised and (digits := re.match(_NUMBER, self._text[start:])):
            return self._add(from_decimal(digits[0]), start, start + digits.end())
        value, end = read_numeral(self._text, start, self._context, self._forks, self._follows("/"))
        return self._add(value, start, end)

    def _word(self, start: int) -> int:
        split = split_names(self._text, start, self._context.symbols)
        if split and not self._is_a_unit_after_all(start):
            self._add(split[0][0], start, start)
            self._found += map(Token, split[0][1:])
            return split[1]
        end = start
        while (factor := _UNIT_FACTOR.match(self._text, end)) and unit_factors(factor["word"]):
            end = factor.end()
        factors = unit_factors(("/" if self._follows("/") else "") + self._text[start:end])
        if factors is None or end == start:
            word = re.match(r"\w+|.", self._text[start:], re.DOTALL)
            raise Unreadable(
                _(
                    "{text} is not a number, a unit or a symbol of this problem.",
                    text=quoted(word and word[0]),
                )
            )
        if self.unit:
            raise Unreadable(_("The answer has units in more than one place."))
        self.unit = spell(factors)
        return self._without_the_units_signs(end)

    def _is_a_unit_after_all(self, start: int) -> bool:
        """A last word such as "mm" could also be made of the symbol M."""
        rest = self._text[start:].strip()
        last_word = self._text[start - 1 : start] == " " and unit_factors(rest)
        return bool(last_word) and rest not in self._context.symbols and self._forks.other_way("unit")

    def _without_the_units_signs(self, end: int) -> int:
        """Drop the brackets and the sign that joined the unit on, as in "66.7*(kN m^3)/EI"."""
        if self._follows("(") and self._text[end:].lstrip().startswith(")"):
            self._found.pop()
            end = self._text.index(")", end) + 1
        elif self._follows("(") and self._text[end:].lstrip().startswith("/"):
            self._found.append(Token(Q(1)))
        if self._follows("*") or self._follows("/"):
            self._found.pop()
        return end
