"""What a heading or a question's text says about the part that it asks for."""

import html
import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache

from gradekit.exams.key.codes import tidy_code
from gradekit.tables.web_pages import safe_to_unescape

_PROBLEM = r"(?:problem|prob\.?|exercise|task|aufgabe|problème|problema|exercice|ejercicio)"
_LONG_WORD = rf"(?:{_PROBLEM}|question|answer|ans|response|part|frage|pregunta)[ _.#]*"
_WORD = rf"(?:{_LONG_WORD}|[qp][ _.#]*)"
_NUMBER = r"0?(?P<number>[1-9]\d?)"
# After a space, a letter is a label only if it stands apart: "Problem 1. A beam carries..." has none.
_LETTER = (
    r"(?:[._-]?(?P<a>[a-z])(?![^\W_])|[ ,.:]*(?:part )?[(\[](?P<b>[a-z])[)\]]|[ ,.:-]*part (?P<c>[a-z])\b|"
    r"[ ,.-]+(?P<d>[a-z])(?=[).:]| *$| [(\[]))"
)
LABEL = re.compile(rf"(?:{_WORD})?{_NUMBER}{_LETTER}", re.IGNORECASE)
_ANNOUNCED = re.compile(rf"\b(?:{_LONG_WORD}|q){_NUMBER}{_LETTER}", re.IGNORECASE)
_ANYWHERE = re.compile(
    rf"(?<![^\W_])(?<![.,=/*+-]){_NUMBER}(?:(?P<a>[a-z])(?![^\W_])|\((?P<b>[a-z])\))", re.IGNORECASE
)
_NAMED_PROBLEM = re.compile(rf"\b{_PROBLEM} *{_NUMBER}\b", re.IGNORECASE)
_BARE_NUMBER = re.compile(rf"(?:{_WORD})?{_NUMBER}[.):]?", re.IGNORECASE)
_LONE_LETTER = re.compile(r"(?<!\w)\(([a-z])\)|\bpart ([a-z])\b", re.IGNORECASE)
_TAG = re.compile(r"\[? ?gradekit ([a-z0-9]{4,8}) ?[-‐‑–] ?(\d\d?)([a-z]?) ?\]", re.IGNORECASE)
_MARKUP = re.compile(r"</?[a-zA-Z][^<>]*>")
_FIRST_BLANK = re.compile(r"([^\d:;=]{0,16})1([^\d:;=]{0,12})[:：]")


class _Lost(str):
    __slots__ = ()


# The empty text of a blank that a cell should have had, and lacks.
LOST = _Lost()


@dataclass(frozen=True, slots=True)
class PartLabel:
    """The part that a heading or a question names.

    `letter` is empty for a whole problem, and `code` is set by a variant's tag. A label is `weak` if it might
    be something else, like the length in "at a distance 2a", or the position in "Q2".
    """

    number: int
    letter: str = ""
    code: str = ""
    weak: bool = False

    def __str__(self) -> str:
        return f"{self.number}{self.letter}"

    def parts_in(self, parts: Mapping[int, list[str]]) -> list[str]:
        """List the parts that this label names, given each problem's parts."""
        return [part for part in parts.get(self.number, ()) if not self.letter or part == str(self)]


def label_of(found: re.Match[str], weak: bool = False) -> PartLabel:
    letter = next(letter for name, letter in found.groupdict().items() if name != "number" and letter)
    return PartLabel(int(found["number"]), letter.lower(), weak=weak)


@lru_cache(maxsize=4096)
def label_in(wording: str) -> PartLabel | None:
    text = flattened(wording)
    if "gradekit" in text.lower() and (tag := _TAG.search(text)):
        return PartLabel(int(tag[2]), tag[3].lower(), tidy_code(tag[1]))
    text = text[:2000].lstrip("*_([# ")
    part = LABEL.match(text) or _ANNOUNCED.search(text)
    problem = _NAMED_PROBLEM.search(text)
    if part and not (problem and problem.start() < part.start() and problem["number"] != part["number"]):
        return label_of(part)
    loose = {label_of(found, weak=True) for found in _ANYWHERE.finditer(text)}
    if problem:
        number = int(problem["number"])
        letters = {"".join(found).lower() for found in _LONE_LETTER.findall(text)}
        letters = letters or {label.letter for label in loose if label.number == number}
        return PartLabel(number, letters.pop() if len(letters) == 1 else "")
    if bare := _BARE_NUMBER.fullmatch(text):
        return PartLabel(int(bare["number"]), weak=True)
    if len({label.number for label in loose}) == 1:
        return next(iter(loose)) if len(loose) == 1 else PartLabel(loose.pop().number, weak=True)
    return None


def flattened(text: str) -> str:
    """Return the text on one line, and without HTML."""
    if "<" in text or "&" in text:
        text = html.unescape(_MARKUP.sub(" ", safe_to_unescape(text)))
    return " ".join(unicodedata.normalize("NFKC", text).split())


def cloze_blanks(text: str) -> tuple[str, ...]:
    """The texts in Moodle's "part 1: 12.3; part 2: -4", in any language; nothing, for another answer.

    Moodle escapes nothing, so only the next label ends a blank, and a typed semicolon does not. A blank
    whose label is skipped is LOST.
    """
    first = _FIRST_BLANK.match(text)
    words = "".join(filter(str.isalpha, first[1] + first[2])) if first else ""
    if not first or len(words) < (3 if words.isascii() else 1):
        return ()
    blanks: list[str] = []
    label = re.compile(rf"; {re.escape(first[1])}(\d\d?){re.escape(first[2] + first[0][-1])}")
    start = first.end()
    for number, at, end in sorted((int(found[1]), *found.span()) for found in label.finditer(text, start)):
        if number > len(blanks) + 1 and at >= start:
            blanks += [text[start:at].strip(), *[LOST] * (number - len(blanks) - 2)]
            start = end
    return (*blanks, text[start:].strip())
