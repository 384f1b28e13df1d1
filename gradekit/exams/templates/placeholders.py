"""Placeholders in an author's text, for the letters and numbers that differ from sheet to sheet."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from gradekit.beams.model import Beam
from gradekit.beams.questions import Ask
from gradekit.documents.maths.printing import unit_notation
from gradekit.documents.text import plain_text
from gradekit.errors import GradekitError, Missing, UnknownName, quoted, suggestion, within
from gradekit.language.catalogues import translated
from gradekit.language.local_forms import local_number
from gradekit.values.evaluation import evaluate
from gradekit.values.exact import Exact
from gradekit.values.expressions import names_in, parse_with_rest
from gradekit.values.given import read_given, read_value
from gradekit.values.rational import Q, decimal, plain, round_to_figures
from gradekit.values.units import LENGTH, find_unit

# The first branch passes over LaTeX's own arguments, as in \text{at} and \frac{a}{to}.
_PLACEHOLDER = re.compile(
    r"\\[A-Za-z]+(?:\{[^{}=:]*\})+|\{(?:(?P<word>at|from|to|side)|at:(?P<place>[^{}]+)|=(?P<value>[^{}]+))\}"
)
_ARGUMENT_NEXT = re.compile(r"(?:[_^]|\\sqrt|\\[dt]?frac(?:\{(?:[^{}]|\{[^{}]*\})*\})?)\Z")


def needs_values(text: str) -> bool:
    """Whether a placeholder in it names values of [vary], which a key does not hold."""
    return any(found.lastgroup in ("place", "value") for found in _PLACEHOLDER.finditer(text))


@dataclass(frozen=True, slots=True)
class Placeholders:
    """What fills the placeholders for one drawn beam. `values` are those of [vary], before any mirroring.

    `answers` are those of the parts that have names.
    """

    beam: Beam
    asks: tuple[Ask, ...]
    values: Mapping[str, Exact]
    mirrored: bool
    words: Mapping[str, str] = field(default_factory=dict)
    answers: Mapping[str, Exact] = field(default_factory=dict)

    def filled(self, text: str, ask: Ask | None = None) -> str:
        """Fill a text's placeholders.

        It is translated first, since no catalogue has it once they are filled.
        """
        text = translated(text) if _PLACEHOLDER.search(text) else text

        def replacement(found: re.Match[str]) -> str:
            if not found.lastgroup:
                return found[0]
            with within(quoted(found[0])):
                meaning = self._meaning(found.lastgroup, found[found.lastgroup], ask)
            # A subscript, a fraction or a root keeps its braces, for a value of several characters.
            return f"{{{meaning}}}" if _ARGUMENT_NEXT.search(text, 0, found.start()) else meaning

        return _PLACEHOLDER.sub(replacement, text)

    def _meaning(self, kind: str, content: str, ask: Ask | None) -> str:
        if kind == "word":
            return self._of_question(content, ask)
        if kind == "value" and content.strip() in self.words:
            words = self.words[content.strip()]
            return plain_text(unit_notation(words)) if find_unit(words) else translated(words)
        known = [*self.values, *self.answers, *sorted(self.beam.symbols)]
        for name in sorted(names_in(parse_with_rest(content)[0]) - set(known)):
            raise UnknownName(f"{quoted(name)} is not in [vary].{suggestion(name, known)}")
        if kind == "value":
            return local_number(self._value(content))
        x = read_value(content, self.beam.units, LENGTH, self.values)
        return self._letter(self.beam.length - x if self.mirrored else x)

    def _value(self, content: str) -> str:
        """A beam's values are written exactly. Any others are decimals, rounded if they are long."""
        expression, unit = parse_with_rest(content)
        if self.beam.exists and names_in(expression).isdisjoint(self.answers):
            return str(read_given(content, self.values))
        value = evaluate(expression, {**self.values, **self.answers}, approximate=True)
        if not isinstance(value, Q):
            raise GradekitError("it mixes an answer with the beam's symbols.")
        unit = read_given(f"1 {unit}").unit
        digits = plain(value) if round_to_figures(value, 7) == value else decimal(value)
        return f"{digits.replace('-', '−')} {plain_text(unit_notation(unit)) if unit else ''}".strip()

    def _of_question(self, word: str, ask: Ask | None) -> str:
        if ask and word == "side" and ask.side:
            return ask.side
        if ask and word == "at" and ask.at is not None:
            return self._letter(ask.at)
        if ask and word in ("from", "to") and ask.between:
            return self._letter(ask.between[word == "to"])
        key = "between" if word in ("from", "to") else word
        raise GradekitError(f'this fits only a part that has "{key}". Name any other point as in {{at: L}}.')

    def _letter(self, x: Exact) -> str:
        if not self.beam.exists:
            raise Missing("only a beam has lettered points. Write the letter itself.")
        letters = self.beam.letters(*(point for ask in self.asks for point in ask.points))
        if x not in letters:
            raise Missing(
                "that point has no letter. Name an end, a support, a hinge, a load's place or an asked point."
            )
        return letters[x]
