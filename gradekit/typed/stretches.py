"""Cutting a piecewise answer into its equations, each with the range that it was given for."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from gradekit.errors import quoted
from gradekit.language.messages import Words, _
from gradekit.typed.directions import without_directions
from gradekit.typed.model import Context, Forks, Unreadable
from gradekit.typed.names import split_names
from gradekit.typed.ranges import MARK, Range, Ranges
from gradekit.values.units import unit_factors

SEVERAL = _("The answer gives more than one equation, and it is not clear which counts.")

# English, Spanish, Portuguese, French and German. Any other word that means nothing here is passed over too,
# but then the answer stands only if it is right.
_JOINING = re.compile(
    r"(?i:for|if|when|where|on|over|with|and|then|the|range|interval|region|segment|span|section|portion|part"
    r"|para|si|cuando|en|el|con|tramo|intervalo|se|quando|no|em|com|trecho"
    r"|pour|quand|lorsque|sur|dans|avec|et|puis|le|tron[cç]on|intervalle"
    r"|f(?:ü|ue?)r|wenn|falls|bei|mit|und|dann|im|auf|bereich|abschnitt|feld|intervall)|y|e"
)
_WORD = r"(?<![^ ,;:(])[^\W\d_]+(?![^ ,;:])"
# Words before an equals sign are the equation's own name.
_WORD_AT_START = re.compile(rf"[ ,;:]*({_WORD})(?! ?(?:\([^()]*\))? ?=)")
_WORD_AT_END = re.compile(rf"({_WORD})[ ,:]*$")
_IN_THE_NAME = re.compile(
    rf"(?<![\w'])(?P<name>(?:E ?I ?[*·]? ?)?[^\W\d_]+\d?'*(?:\(x\))?) ?(?P<mark>{MARK})(?:\(x\))? ?="
)
_NUMBERING = re.compile(r"^(?:[^\W\d_]{4,} (?:\d|[IV]+)(?:[:)]|$)|(?:\d|[IV]+)[:)](?= |$))")
_IN_BRACKETS = re.compile(rf"\(({MARK})\)")
_CLOSE_TO_A_FACTOR = re.compile(rf"(?:[\w)>⟩]|[*·] ?)\({MARK}\)|\({MARK}\)(?: ?[*·]|\()")
_RANGE_OR_FACTOR = _("It is not clear whether the range of x goes with the last term or with all of them.")
_BESIDE_A_RANGE = re.compile(rf"(?:[|∀] ?)?({MARK})(?: ?(?:[-=]>|[|&→⇒]))?")
_X_IN = r"[,;]? ?(?:\b(?:with|con|com|avec|mit) )?(?<!\w)x (?:in|en|em) {}\b"


class Stretch(NamedTuple):
    """One equation's text and its range. With a `caution`, it stands only if it is right."""

    text: str
    range: Range = Range()
    caution: Words = ""


def stretches_in(text: str, context: Context, forks: Forks) -> list[Stretch]:
    """Raises `Unreadable` unless the text has one equation, or as many as it has ranges."""
    if context.x_unit:
        text = re.sub(_X_IN.format(context.x_unit), "", text)
    ranges = Ranges()
    text = ranges.marked(text, context, forks)
    # A condition that is set apart by a space is far more often a range than a factor.
    doubt: Words = "" if _CLOSE_TO_A_FACTOR.search(text) else _RANGE_OR_FACTOR
    if _IN_BRACKETS.search(text) and forks.other_way("condition as a factor", doubt):
        text = _IN_BRACKETS.sub(lambda found: _one_within(ranges[found[1]]), text)
    if not (marks := re.findall(MARK, text)):
        (equation, *others) = list(_equations(text.split(";"))) or [""]
        if others:
            raise Unreadable(SEVERAL)
        return [Stretch(equation)]
    text = _BESIDE_A_RANGE.sub(r"\1", text)
    text = re.sub(rf"\( ?((?:[^\W\d_]+ )*{MARK}) ?\)", r" \1", text)
    before, inside, after = _around_the_cases(_IN_THE_NAME.sub(r" \g<mark> \g<name> =", text))
    trimmed = [_trimmed(piece, context) for piece in re.split(f"{MARK}|;", inside)]
    equations = list(_equations([piece for piece, __ in trimmed]))
    if len(equations) != len(marks):
        raise Unreadable(SEVERAL)
    caution: Words = next((caution for __, caution in trimmed if caution), "")
    if before or after:
        equations = [f"{before} {each if '=' in each else f'({each})'} {after}" for each in equations]
    return [
        Stretch(*pair, caution) for pair in zip(equations, _closed([ranges[m] for m in marks]), strict=True)
    ]


def _one_within(where: Range) -> str:
    """A factor that is 1 in the range and 0 outside it."""
    steps = (where.low and f"⟨x-({where.low})⟩^0", where.high and f"⟨({where.high})-x⟩^0")
    return f"({'*'.join(filter(None, steps))})"


def _closed(ranges: list[Range]) -> list[Range]:
    """Give "otherwise" the ends that the range before it leaves."""
    if len(ranges) > 1 and ranges[-1] == Range():
        *others, last, __ = ranges
        return [*others, last, Range(low=last.high) if last.high else Range(high=last.low)]
    return ranges


def _around_the_cases(text: str) -> tuple[str, str, str]:
    """Split at the brace that holds all the cases, if there is one. What is outside it goes with each."""
    first, *__, last = [found.start() for found in re.finditer(MARK, text)] * 2
    opened: list[int] = []
    pairs = []
    for index, character in enumerate(text):
        if character == "(":
            opened.append(index)
        elif character == ")" and opened:
            pairs.append((opened.pop(), index))
    # A brace is often left open.
    for start, end in (*pairs, *((start, len(text)) for start in opened[:1])):
        if start < first and last < end:
            return text[:start].strip(" ;"), text[start + 1 : end], text[end + 1 :].strip(" ;.")
    return "", text, ""


def _trimmed(text: str, context: Context) -> tuple[str, Words]:
    """What stands between two ranges, without the words and signs that join it to them."""
    caution: Words = ""
    text = _without_odd_brackets(_NUMBERING.sub("", text.strip(" ,:")))
    text = re.sub(r"(?<!\w)in(?: the)?(?: range| interval| region| segment| span)? ?$", "", text)
    for pattern in (_WORD_AT_END.search, _WORD_AT_START.match):
        while found := pattern(text):
            if not _JOINING.fullmatch(word := found[1]):
                if _has_a_meaning(word, context):
                    break
                caution = _("{text} is not a number, a unit or a symbol of this problem.", text=quoted(word))
            text = text[: found.start()] + text[found.end() :]
    return text, caution


def _has_a_meaning(word: str, context: Context) -> bool:
    is_a_letter = len(word) == 1 and word.isascii()
    is_a_name = split_names(word, 0, context.symbols | {"x"})
    return bool(is_a_letter or is_a_name or unit_factors(word) or without_directions(word)[1])


def _without_odd_brackets(text: str) -> str:
    """Drop the brace that a case may have of its own, which closes after its range or not at all."""
    text = re.sub(r"^[ ,.]*\)", "", text)
    if text.count("(") > text.count(")"):
        return re.sub(r"(^[ ,]*(?:[^\W\d_]+ )?|= ?)\(", r"\1", text, count=1)
    return text


def _equations(pieces: list[str]) -> Iterator[str]:
    """Join up an equation that was cut at its equals sign, or before its unit."""
    equation = ""
    for piece in (piece.strip() for piece in pieces if piece.strip(" ,:.")):
        unit = re.sub(r"^[ ,(]*(?:in )?|(?:/ ?EI)?[ ).]*$", "", piece)
        if equation and not (equation.endswith("=") or piece.startswith("=") or _is_a_unit(unit)):
            yield equation.rstrip(",:")
            equation = ""
        equation = f"{equation.rstrip(',')} {piece}".strip()
    yield from [equation.rstrip(",:")] if equation else []


def _is_a_unit(text: str) -> bool:
    """Whether text is a unit. A single letter is more likely a symbol."""
    return (len(text) > 1 or text == "m") and bool(unit_factors(text))
