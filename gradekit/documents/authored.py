r"""An author's text, with LaTeX maths between dollar signs or in \( \).

The maths is parsed and printed again from our own notation, so none of it reaches an engine as a command.
"""

import html
import re
import unicodedata
from functools import lru_cache
from xml.etree.ElementTree import Element

from gradekit.documents.maths import notation as n
from gradekit.documents.maths.notation import Atom, Notation, row
from gradekit.documents.text import Text
from gradekit.language.catalogues import translated

# As in Markdown, "$5 and $6" is money: a closing dollar follows no space and comes before no digit.
_MATHS = re.compile(
    r"\\\$|\$\$(.+?)\$\$|\$(?=\S)((?:\\.|[^$\\])+?)(?<=\S)\$(?!\d)|\\\((.+?)\\\)|\\\[(.+?)\\\]", re.DOTALL
)
_ACCENTS = {"¯": "bar", "―": "bar", "‾": "bar", "^": "hat", "~": "tilde", "˙": "dot", "→": "vec"}
_OPERATORS = "+−±∓×·⋅÷"
_RELATIONS = "=<>≤≥≠≈≡∝∼→←⇒⇔≪≫"
_FUNCTIONS = ("sin", "cos", "tan", "cot", "ln", "log")
_LONGEST = 500


class _Unsupported(Exception):
    pass


def authored(source: str) -> Text:
    """Read an author's text, translated if a catalogue has it. Maths that cannot be set stays as typed."""
    return _with_maths(translated(source))


def paragraphs(source: str) -> list[Text]:
    """Cut an author's text at its empty lines."""
    return [authored(" ".join(part.split())) for part in re.split(r"\n\s*\n", source) if part.strip()]


@lru_cache(maxsize=1024)
def _with_maths(source: str) -> Text:
    pieces: list[Text] = []
    position = 0
    for found in _MATHS.finditer(source):
        maths = _maths(found[found.lastindex]) if found.lastindex else "$"
        pieces += [source[position : found.start()], maths or found[0]]
        position = found.end()
    return (*pieces, source[position:]) if pieces else source


def unreadable_maths(source: str) -> list[str]:
    return [
        found[0]
        for found in _MATHS.finditer(source)
        if found.lastindex and not _maths(found[found.lastindex])
    ]


@lru_cache(maxsize=1024)
def _maths(latex: str) -> Notation | None:
    from latex2mathml.converter import convert_to_element

    if len(latex) > _LONGEST or re.search(r"\\(def|(re)?new\w+|let)\b", latex):
        return None
    try:
        return _converted(convert_to_element(latex))
    except Exception:  # The parser's errors have no common base.
        return None


def _converted(element: Element) -> Notation:
    tag = element.tag
    if tag in ("mi", "mn", "mo", "mtext"):
        return _atom(element)
    parts = [_converted(child) for child in element]
    match tag, parts:
        case (("math" | "mrow" | "mstyle" | "mpadded"), _):
            return _fenced(row(*parts))
        case "mfrac", [top, bottom]:
            return n.Over(top, bottom)
        case "msqrt", _:
            return n.Radical(row(*parts))
        case "mroot", [inside, index]:
            return row(n.Scripts(Atom("upright", ""), above=index), n.Radical(inside))
        case "mover", [base, Atom(text=mark)] if mark in _ACCENTS:
            return n.Accented(base, _ACCENTS[mark])  # type: ignore[arg-type]
        case (("msub" | "munder"), [base, below]):
            return n.Scripts(base, below)
        case (("msup" | "mover"), [base, above]):
            return n.Scripts(base, above=above)
        case (("msubsup" | "munderover"), [base, below, above]):
            return n.Scripts(base, below, above)
        case "mspace", []:
            width = re.fullmatch(r"(\d?\.?\d+)em", element.get("width", ""))
            return n.Gap(min(float(width[1]), 4) if width else 0)
    raise _Unsupported


def _atom(element: Element) -> Notation:
    text = html.unescape(element.text or "")
    if element.tag != "mtext" and text.startswith("\\"):
        raise _Unsupported
    # Bold and script letters come as characters of their own, which few fonts have.
    text = "".join(unicodedata.normalize("NFKC", c) if ord(c) > 0xFFFF else c for c in text)
    if element.tag == "mn":
        return Atom("number", text)
    if element.tag != "mtext" and text in _FUNCTIONS:
        return row(n.THIN, Atom("upright", text), n.THIN)
    if element.tag == "mtext" or (
        text.isalpha() and (len(text) > 1 or element.get("mathvariant") == "normal")
    ):
        return Atom("upright", text)
    if text.isalpha():
        return Atom("italic", text)
    return Atom("relation" if text in _RELATIONS else "operator" if text in _OPERATORS else "sign", text)


def _fenced(notation: Notation) -> Notation:
    """Brackets around the whole of a group grow with it, and a leading minus is a sign."""
    match notation:
        case n.Row([Atom(text="(" | "[" as first), *inside, Atom(text=")" | "]" as last)]) if not any(
            isinstance(item, Atom) and item.text in "()[]" for item in inside
        ):
            return n.Fenced(_fenced(row(*inside)), first + last)
        case n.Row([Atom("operator", sign), *rest]):
            return row(Atom("sign", sign), *rest)
    return notation
