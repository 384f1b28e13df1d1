"""The words around a value: labels, places, working and asides."""

import re
from typing import NamedTuple

from gradekit.language.messages import Words, _
from gradekit.typed.model import Context, Unreadable
from gradekit.values.units import find_unit

_FLAGS = re.IGNORECASE
_NOUNS = r"(?:bending |support )?(?:reaction|force|shear|moment|slope|rotation|deflection|displacement)"
_LANDMARK = (
    r"(?:the )?(?:(?:point|support|hinge|end) )?(?:[a-z]|mid-?span|middle|cent(?:re|er)|tip|hinge|wall|load"
    r"|(?:left|right|free|fixed)(?:[- ]hand)?(?: (?:end|support|side))?|support|roller|pin|origin)(?![\w/*^])"
)
_DISTANCE = (
    r"(?:x ?= ?)?(?:\d[\d.,]*(?<![.,])(?: ?(?:mm|m|ft|in))?(?= ?(?:[=:;,)]|is\b))|[^ =:;]+(?: [a-z]+)?$)"
)
_AT = re.compile(rf",? ?(?:(?<![a-z])at |@ ?)(?:{_DISTANCE}|{_LANDMARK}),?", _FLAGS)
_FROM = re.compile(rf",? ?(?<![a-z])(?:measured )?(?:from|(?:to the )?right of) {_LANDMARK}", _FLAGS)
_FROM_THE_LEFT = re.compile(r".* (?:left(?:[- ]hand)?(?: end| side)?|origin)", _FLAGS)
_FROM_ELSEWHERE = re.compile(r".* (?:[a-z]|right(?:[- ]hand)?(?: end| side| support)?)", _FLAGS)
_REWORDINGS = tuple(
    (re.compile(pattern, _FLAGS), replacement)
    for pattern, replacement in (
        (r",? ?(?:(?:correct |rounded )?to |(?<=[ (]))\d ?(?:s\.? ?f|d\.? ?p|sig\.? ?figs?)\b\.?", " "),
        (r",? ?(?:(?:correct |rounded )?to |(?<=[ (]))\d (?:significant figures|decimal places)", " "),
        (r"\b(?:approx(?:imately)?|about|around|roughly|circa|ca(?=[. ] ?-?\d)|exactly|rounded)\b\.?", " "),
        (r"\b(?:(?:final )?ans(?:wer)?\b\.?|is\b|equals\b|equal to\b)|(?:=>|->|[→⇒])(?![ ).]*$)|[∴:]", "="),
        (r"\b(?:zero|nil)\b", "0"),
        (r"\bminus\b ?", "-"),
        (r"\bplus\b ?", "+"),
        (r"\bper\b|\bover\b", "/"),
        (r",? ?\b(?:or\b|i\.e\.,?)", ";"),
        (rf"(?<=[ (]){_NOUNS}(?=[ ).]*$)", ""),
        (rf"^ ?(?:the )?(?:max(?:imum)?\.? )?{_NOUNS} (?:of )?(?= ?[-+.\d])", ""),
        (r"\((?:roller|pin|hinge|free end)(?: support)?\)|^ ?by\b", " "),
        (r"\( *[,;=]? *\)", " "),
    )
)
_PART = re.compile(r"^(?:\(?\d{0,2}([a-z])\)|\d{0,2}([a-z])\.) (?=[^*/^)])|^\d{1,2}([a-z]) ?[:=]")
_NAME = re.compile(r"[^\W\d_]_[^\W_]+|[RMVθδΔ∆][A-Za-z]|[θδΔ∆]")
_NAME_BEFORE = re.compile(rf"^ ?({_NAME.pattern}) (?=[-+]?\.?\d)")
_LABEL = re.compile(r"(?:[^\W\d_]|[|∆Σ])(?:[^\W\d]|(?<=\w)\d|[ |'.∆]|(?<=\w)[,-](?=[^\W\d])|\([^()]*\))*")
_COLON_DIVIDES = re.compile(r"(\^\d ?[^\W\d]* ?\)? ?):(?= ?[\w(])")
_HEDGE = re.compile(r"\b(?:not|no|never|isn'?t|than|twice|half|times|between)\b", _FLAGS)
_ASIDE = re.compile(
    r"(?!.*(?:sqrt|exp|(?<![a-z])[xe]|(?<![\d.,])1 ?/ ?\(?EI\)?) ?\([^()]*\)$)(.*(?:[\w.°\"')] |[a-z°\"']))"
    r"\( ?[=;]? ?((?!10\^|1 ?/ ?E)[-+]? ?\.?\d[^()]*)\)",
    _FLAGS,
)


class Clause(NamedTuple):
    """The text of one value. `label` is what stood before it, such as "EI y" or "y (mm)"."""

    text: str
    label: str = ""
    working: bool = False

    @property
    def label_unit(self) -> str:
        found = re.search(r"(?:\((?:in )?|\bin )([^()]+)\)?$", self.label)
        if not found or not find_unit(found[1]):
            return ""
        # In "R(N)" and "y (M)" the letter may name a point.
        return "" if found[1] in ("M", "K") or re.search(r"\S\(N\)$", self.label) else found[1]

    @property
    def is_times_rigidity(self) -> bool:
        return bool(re.match(r"E ?I(?![a-z]{2})", self.label))


def without_label_dash(text: str) -> tuple[str, Words]:
    """Many end a label with ":-", as in "Ans:- 40". There is a caution unless the value has its own sign."""
    text = re.sub(r":-(?= ?[-+])", ":", text)
    caution = _('The dash in ":-" may be a minus sign or may only end the label.')
    return text.replace(":- ", ": "), caution if ":-" in text else ""


def without_places(text: str, context: Context) -> tuple[str, Words]:
    """The text without "at B" or "from A", and a caution if the distance may not be from the left end."""
    caution: Words = ""
    if origin := _FROM.search(text):
        text = _FROM.sub(" ", text)
        is_left = _FROM_THE_LEFT.fullmatch(origin[0]) or origin[0].lower().endswith(
            f" {context.left_end.lower()}"
        )
        if context.wants_place and not is_left:
            caution = _("The distance may not be measured from the left end.")
            if _FROM_ELSEWHERE.fullmatch(origin[0]):
                raise Unreadable(caution)
    if context.wants_place:
        # Here the place is the answer, and "-48 mm at x = 8.2 m" gives both.
        places = re.split(r"(?<![a-z])at |@", text, flags=_FLAGS)
        if len(places) == 2:
            return places[1], caution
    return _AT.sub(" ", text.strip()), caution


def clauses(text: str, context: Context) -> list[Clause]:
    """List each value that the text states, the answer itself first."""
    symbols = context.symbols | {symbol.lower() for symbol in context.symbols}
    for prefix in (_PART, _NAME_BEFORE):
        found = prefix.match(text)
        if found and not symbols & {name.replace("_", "") for name in found.groups("")}:
            text = text[found.end() :]
    if context.symbols:
        text = _COLON_DIVIDES.sub(r"\1/", text)
    for pattern, replacement in _REWORDINGS:
        text = pattern.sub(replacement, text)
    found_clauses = []
    for statement in _split(text, ";"):
        if not context.symbols and (aside := _ASIDE.fullmatch(statement)):
            found_clauses += [*_chain(aside[1], context), Clause(aside[2])]
        else:
            found_clauses += _chain(statement, context)
    return found_clauses


def _chain(text: str, context: Context) -> list[Clause]:
    """Split "label = working = answer" into the answer and then the working."""
    *before, last = _split(text, "=") or [""]
    if before and _NAME.fullmatch(last) and not context.symbols:  # As in "40 kN = R_A".
        *before, last = last, *before
    labels = [link for link in before if _is_label(link)]
    label = labels[0] if labels else ""
    return [Clause(last, label), *(Clause(link, label, True) for link in before if link not in labels)]


def _is_label(text: str) -> bool:
    return bool(_LABEL.fullmatch(re.sub(r"^E ?I ?[*·] ?", "EI ", text))) and not _HEDGE.search(text)


def _split(text: str, separator: str) -> list[str]:
    """The pieces between separators that are outside brackets, without empty ones."""
    pieces, depth = [""], 0
    for character in text:
        depth += (character == "(") - (character == ")")
        if character == separator and depth <= 0:
            pieces.append("")
        else:
            pieces[-1] += character
    return [" ".join(piece.split()) for piece in pieces if piece.strip(" .,")]
