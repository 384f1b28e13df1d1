"""Telling which answers a sentence or a step of a solution would give away, by what it prints."""

import re
from collections.abc import Iterable, Iterator, Set
from typing import Any, NamedTuple

from gradekit.beams.writing import beam_table
from gradekit.documents import blocks as b
from gradekit.documents.drawing import Drawing, Label
from gradekit.documents.maths.formulas import Formula
from gradekit.documents.text import Text, plain_text
from gradekit.exams.key.model import Problem
from gradekit.language.messages import Message, Words, _
from gradekit.mistakes.search.explaining import A_WRONG_FACTOR
from gradekit.mistakes.slips.throughout import OUT_BY_A_FACTOR
from gradekit.parts.kinds.choice.amounts import A_MULTIPLE
from gradekit.parts.kinds.equation.marking import MAY_BE_CUT
from gradekit.parts.kinds.value.marking import MAY_BE_A_DATE
from gradekit.parts.kinds.value.near_answers import MEASURES_OF_ERROR
from gradekit.parts.marks import Mark
from gradekit.parts.model import Part
from gradekit.values.lazy import cached_property

_NUMBER = re.compile(r"(?<![^\W_])(\d+(?:[.,]\d+)?)(?:\s?×\s?10([⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+))?")
_LOWERED = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")
# A page prints four figures, and may have the answer in metres before it has it in millimetres.
_NEAR, _SAME_DIGITS = 2e-3, (1, 1e3, 1e-3)
# Every formula has such numbers.
_SMALL_NUMBERS = range(13)
_SHORTEST_FORMULA = 4
# A figure's dimension, such as "26/2 = 13 ft".
_DISTANCE = re.compile(r"[^;]*\d\s(?:m|mm|ft|in)\s*(?:;|$)")
_UNEXPLAINED = _("No usual slip explains this. Check the numbers that you were given, and then each step.")
_CANNOT_MARK = _("This cannot be marked as it stands. Check every term, and give the unit.")
# What a page says in place of reasons that would tell too much, or that are about an LMS's downloads.
_INSTEAD = {
    **{message.code: _UNEXPLAINED for message in MEASURES_OF_ERROR},
    **{message.code: A_WRONG_FACTOR for message in (A_MULTIPLE, OUT_BY_A_FACTOR)},
    **{message.code: _CANNOT_MARK for message in (MAY_BE_A_DATE, MAY_BE_CUT)},
}


def numbers_in(text: str) -> list[float]:
    return [
        float(f"{digits.replace(',', '.')}e{power.translate(_LOWERED) or 0}")
        for digits, power in _NUMBER.findall(text)
    ]


def has_number(numbers: Iterable[float], wanted: float) -> bool:
    return any(abs(n * factor - wanted) <= _NEAR * wanted for n in numbers for factor in _SAME_DIGITS)


def result_of(block: b.Block) -> str:
    """Return what an equation comes to. Other blocks have no result."""
    return plain_text((block.then or block.sides)[-1]) if isinstance(block, b.Equation) else ""


def words_of(block: b.Block) -> str:
    texts: Iterable[Text]
    match block:
        case b.Heading(text) | b.Paragraph(text):
            texts = [text]
        case b.Items(items):
            texts = items
        case b.Equation(sides, label, then, note):
            texts = [label, *sides, *then, note]
        case b.BoxedAnswer(sides, note):
            texts = [*sides, note]
        case b.Table(rows=rows):
            texts = [cell for row in rows for cell in row]
        case Drawing(shapes):
            texts = [shape.text for shape in shapes if isinstance(shape, Label)]
        case b.Photo() | b.PageBreak():
            texts = []
    return " ; ".join(map(plain_text, texts))


def _bare(formula: str) -> str:
    """Return a formula as it looks with or without its sign and its EI."""
    return re.sub(r"[\s()−]|/?\(?EI\)?", "", formula).rstrip("/")


def _is_same(formula: str, other: str) -> bool:
    """Whether two bare formulas differ at most in the order of their terms, as when a sign is moved."""
    return sorted(formula.replace("+", "")) == sorted(other.replace("+", ""))


def _lone_numbers(block: b.Block) -> list[float]:
    """Return the numbers that a figure's labels or a table's cells come to. Even a small one is a result."""
    texts: Iterable[Text] = ()
    if isinstance(block, Drawing):
        texts = (shape.text for shape in block.shapes if isinstance(shape, Label))
    elif isinstance(block, b.Table):
        texts = (cell for row in block.rows for cell in row[1:])
    ends = (plain_text(text).rpartition("=")[2].strip(" −") for text in texts)
    return [number for end in ends if _NUMBER.fullmatch(end) for number in numbers_in(end)]


class _Answer(NamedTuple):
    """How one part's answer looks in print: as a `number`, a `formula`, or a function of x by its letter."""

    number: float | None = None
    formula: str = ""
    function: str = ""


def _answer_of(part: Part) -> _Answer:
    if part.equations:
        return _Answer(function=part.equations[0].row.letter)
    asked: Part = getattr(part, "asked", None) or part
    if asked.value is not None:
        return _Answer(abs(float(asked.value)))
    return _Answer(formula=_bare(plain_text(asked.shown_answer(False))) if asked.is_formula else "")


class Spoilers:
    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._answers = {part.id: _answer_of(part) for part in problem.parts}
        self._places = {part.id for part in problem.parts if any(ask.wants_place for ask in part.asks)}
        beam = str(beam_table(problem.beam)) if problem.beam.exists else ""
        given = " ".join([beam, problem.intro, *(part.text for part in problem.parts)])
        self._common = {*_SMALL_NUMBERS, *numbers_in(given)}

    def in_text(self, text: str) -> set[str]:
        """Return the parts whose answers are in it. A number that the problem gives does not count."""
        numbers, bare = set(numbers_in(text)) - self._common, _bare(text)
        return {
            label
            for label, (number, formula, __) in self._answers.items()
            if (number and has_number(numbers, number))
            or (len(formula) >= _SHORTEST_FORMULA and re.search(rf"(?<!\w){re.escape(formula)}(?!\w)", bare))
        }

    def in_result(self, block: b.Block) -> set[str]:
        """Return the parts whose answers an equation comes to."""
        if not isinstance(block, b.Equation):
            return set()
        result, name = result_of(block), _bare(plain_text(block.sides[0])).removesuffix("x")
        numbers, has_constants = numbers_in(result), bool(re.search(r"C\d", result))
        return {
            label
            for label, (number, formula, function) in self._answers.items()
            if (number and len(numbers) == 1 and "x" not in result and has_number(numbers, number))
            or (formula and _is_same(formula, _bare(result)))
            or (function and function == name and not has_constants)
        }

    def is_result(self, side: Formula, name: Formula) -> bool:
        """Whether one side of an equation for `name` is already some part's answer."""
        return bool(self.in_result(b.Equation((name, side))))

    def in_block(self, block: b.Block, sought: str = "") -> set[str]:
        """Return the parts whose answers it shows.

        An equation on the way to the `sought` part can have that answer among its terms only by chance.
        """
        words = words_of(block)
        found = self.in_text(words) - ({sought} if isinstance(block, b.Equation) else set())
        found |= self.in_result(block)
        if isinstance(block, Drawing):
            found &= self.in_text(_DISTANCE.sub("", words)) | self._places
        lone = _lone_numbers(block)
        found |= {label for label, own in self._answers.items() if own.number and own.number in lone}
        return found | {label for label, own in self._conclusions if _tells_the_same(own, block)}

    @cached_property
    def _conclusions(self) -> list[tuple[str, b.Block]]:
        """The figures, tables and sentences that settle each part whose answer is no number or formula."""
        beam, letters = self._problem.beam, self._problem.letters
        return [
            (part.id, block)
            for part in self._problem.parts
            if self._answers[part.id] == _Answer() and (part.picks() or not part.unknowns)
            for block in part.conclusion(beam, letters)
            if isinstance(block, Drawing | b.Table | b.Items)
            or (type(block) is b.Paragraph and not block.leads)
        ]

    def safe_reason(self, mark: Mark, still_open: Set[str]) -> Words:
        """Return a mark's reason without what would give away the answer to an open part."""
        reason: Words = _replaced(mark.reason)
        if mark.mistake and self.in_text(plain_text(reason)) & still_open:
            return _("A slip in the working gives this. Go through your steps again.")
        return reason


def _tells_the_same(conclusion: b.Block, block: b.Block) -> bool:
    """A solution may draw the same diagram again, under another description."""
    if not (isinstance(conclusion, Drawing) and isinstance(block, Drawing)):
        return conclusion == block
    own = set(numbers_in(words_of(conclusion)))
    return conclusion.description == block.description or (
        bool(own) and own <= set(numbers_in(words_of(block)))
    )


def _replaced(words: Any) -> Any:
    if type(words) is tuple:
        return tuple(map(_replaced, words))
    if type(words) is not Message:
        return words
    values: Iterator[tuple[str, Any]] = ((name, _replaced(value)) for name, value in words.values)
    return _INSTEAD.get(words.code) or Message(words.code, tuple(values), words.plural)
