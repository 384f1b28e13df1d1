"""What a download may have lost of an answer.

Moodle and Canvas take "<" for the start of an HTML tag. They drop it with all that follows, up to a ">" or
the end of the cell. "36<x-4>" comes back as "36", and "h<12" as "h".
"""

import re
from collections.abc import Iterable, Sequence

from gradekit.language.messages import _
from gradekit.lms.responses.columns.labels import LOST
from gradekit.parts.model import Part

LOST_BY_MOODLE = _(
    'Moodle’s download drops what follows a "<", so some of this answer may be lost. Download the responses '
    "as an HTML table, which keeps everything, and grade that."
)
LOST_BY_CANVAS = _(
    'Canvas’s download drops what follows a "<", so some of this answer may be lost. Look at the student’s '
    "quiz in Canvas to see what was typed."
)
GONE, MAYBE = "gone", "maybe"

_END = 200
_NAME = r"[^\W\d]\w*"
# It stops at an operator or inside brackets, or at a name that starts a remark, as in "36 kN, M".
_BROKEN_OFF = re.compile(rf"(?:[-+−*/^=·×,;:\\]|[(\[{{][^)\]}}]*|[,;] ?{_NAME})$")
_LOST_FACTOR = re.compile(r"(?:^|[-+−*/^=·×(]) *[/^²³⁴]|[-+−/^=·×(] *\*|[*·×(] *[+)]|\^[ ({]*0(?![.,]?\d)")
_KEPT_BRACKET = re.compile(r"x *[-−–] *[\d.,/a-z]{1,12} *(?=[)\]⟩〉〉›]|\\r)")
# What is left where a range was cut out of the middle, as in "20x for x4".
_RUN_TOGETHER = re.compile(r"^x$|x[ ,]*\d|\^\d,\d")
# All that is left of "0<x<2" is its first number, and of "x<2" its letter.
_START_OF_A_RANGE = re.compile(r"(?:[,;:]\s|[;:]|[a-z]{2}\s|[x\d)\]²³⁴]\s)\s*(?:x|[\d.,]+ ?[a-z]{0,2})$")
_TERM_BREAK = re.compile(r"(?<!\d[eE])(?<![\^(*/])[-+−–]")


def keeps_brackets(texts: Iterable[str]) -> bool:
    """Whether any of a download's texts still has what would have been taken for a tag."""
    return any("<" in text and re.search("<[a-zA-Z]", text) for text in texts)


def losses_in(blanks: Sequence[str], parts: Sequence[Part], is_numbered: bool) -> list[str]:
    """Say for each of a cell's parts whether its blank is lost (GONE), may be partly lost (MAYBE), or neither
    ("").

    Unless the blanks are numbered, those after a gap may have moved up to other parts' places.
    """
    texts = [*blanks, *[LOST] * (len(parts) - len(blanks))]
    before_a_gap = [following is LOST for following in (*texts[1:], "")]
    is_shifted = any(before_a_gap) and not is_numbered
    maybe = [
        is_cut or _may_have_lost(text, part, ends_cell=is_shifted or index == len(texts) - 1)
        for index, (text, part, is_cut) in enumerate(zip(texts, parts, before_a_gap, strict=True))
    ]
    if is_shifted:
        first = maybe.index(True)
        maybe[first:] = [True] * (len(maybe) - first)
    return [GONE if text is LOST else MAYBE * doubted for text, doubted in zip(texts, maybe, strict=True)]


def _may_have_lost(text: str, part: Part, ends_cell: bool) -> bool:
    """Whether this could be what is left of an answer with a "<".

    Only a text that `ends_cell` can have been cut off, since a cut takes the later blanks too.
    """
    text = " ".join(text.split())
    end = text[-_END:]
    if part.marker == "person":
        return ends_cell and bool(text)
    if part.equations and text:
        return _may_have_lost_a_term(text) or (ends_cell and _is_open(end))
    if part.picks() or not ends_cell:
        return False
    if part.unknowns and text in ("", "0", *part.unknowns):
        return True  # A limit is often typed as "<36", "0<P<36" or "P<36".
    has_no_number = part.value is not None and not re.search(r"\b\d", text)
    return bool(text) and (has_no_number or bool(_BROKEN_OFF.search(end)))


def _is_open(end: str) -> bool:
    return bool(_BROKEN_OFF.search(end) or _START_OF_A_RANGE.search(end))


def _may_have_lost_a_term(text: str) -> bool:
    """A Macaulay's bracket that is dropped leaves its term broken, or without an x."""
    if _LOST_FACTOR.search(text) or _RUN_TOGETHER.search(text):
        return True
    formula = _KEPT_BRACKET.sub("x", text.rpartition("=")[2].lower().lstrip("-+−– "))
    return not all("x" in term for term in _TERM_BREAK.split(formula))
