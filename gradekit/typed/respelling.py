"""Rewriting one value's shorthand in the plain spelling that the scanner knows."""

import re

from gradekit.language.messages import _
from gradekit.typed.model import Context, Forks

_NUMBER = r"\d+(?:[.,]\d+)?"
_EXPONENT_OR_EI = _('"E1" may be an exponent or may mean EI.')
_THOUSANDTHS = _('The "m" may mean thousandths.')


def _compiled(*rules: tuple[str, str]) -> tuple[tuple[re.Pattern[str], str], ...]:
    return tuple((re.compile(pattern, re.IGNORECASE), replacement) for pattern, replacement in rules)


_RESPELLINGS = _compiled(
    (r"(?:\.{2,}|[.,!])(?= ?$)|(?<=\d)\.{3}", ""),
    (r"(?<=\d)\.10(?=\^)", "*10"),
    (r"(?<=\w) 1 ?/ ?(?=\(?E)", "/"),
    (r"(?<=\d) ?#", " lb"),
    (r"\( ?\* ?(?=10\^)", "("),
    (r"mili", "milli"),
    (r"(?<=n)[x_](?=[cm]?m\b)|(?<=\bE)\.(?=I\b)", " "),
    (r"\b(kilo|milli|mega|micro|centi|arc)[- ]", r"\1"),
    (r"(?<![a-z])(k(?=[ .](?:n|lb))|m(?=[ -]rad| m\b)|μ(?= ))[ .-]", r"\1"),
)
# The marks ' and " are minutes and seconds in a slope, and feet and inches in anything else.
_IN_ANGLES = _compiled(
    (r"(?<=\d)(?<![ *]10)\^[0o](?![\w.,])", "°"),
    (r"(?<=\d) ?min(?:ute)?s?\b(?: of arc)?", "'"),
    (r"(?<=\d) ?sec(?:ond)?s?\b(?: of arc)?", '"'),
    (r"(?<=\d) ?deg(?:ree)?s?\b(?= ?\d)", "°"),
    (rf"(?<![\d.,])(\d+) ?° ?({_NUMBER}) ?' ?({_NUMBER}) ?\"", r"(\1+\2/60+\3/3600) deg"),
    (rf"(?<![\d.,])(\d+) ?° ?({_NUMBER}) ?'", r"(\1+\2/60) deg"),
    (rf"(?<![\d.,])(\d+) ?' ?({_NUMBER}) ?\"", r"(\1+\2/60) arcmin"),
    (r"'(?!\d)", " arcmin"),
    (r'"', " arcsec"),
)
_IN_LENGTHS = _compiled(
    (
        rf"(?<![\d.,])(\d+) ?(?:'|ft\.?|feet) ?-? ?({_NUMBER}(?: \d+/\d+)?) ?(?:\"|in(?:ch|ches)?\b)",
        r"(\1*12+\2) in",
    ),
)


def respelled(text: str, context: Context, forks: Forks) -> str:
    if re.search(r"(?<![\d.,^])\d+·\d+(?![\d.,^])", text) and forks.other_way("raised point"):
        text = re.sub(r"(?<=\d)·(?=\d)", ".", text, count=1)
    text = text.replace("·", "*")
    if not any(re.fullmatch(r"[xX][\d_]*", symbol) for symbol in context.symbols):
        text = re.sub(r"(?<![a-z])x(?![a-z])|(?<=\d)x(?=e)", "*", text, flags=re.IGNORECASE)
    # The English word, as in "47.6 in mm".
    if re.search(r"\bin (?=[a-z])", text) and forks.other_way("in"):
        text = re.sub(r"\bin (?=[a-z])", "", text)
    if re.search(r"/[\d (*]*E1\b", text) and forks.other_way("E1", _EXPONENT_OR_EI):
        text = text.replace("E1", "EI")
    if context.symbols:
        # A point between factors, as in "5.P.L^3".
        text = re.sub(r"(?<=[\w)])\.(?![eE][-+]?\d)(?=[^\W\d_]|\()", "*", text)
    is_angle = context.wants_angle
    text = _with_lone_prefix(text, is_angle, forks)
    for pattern, replacement in (*_RESPELLINGS, *(_IN_ANGLES if is_angle else _IN_LENGTHS)):
        text = pattern.sub(replacement, text)
    return text


def _with_lone_prefix(text: str, is_angle: bool, forks: Forks) -> str:
    """A last "k" or "m" is a unit, but it may be a prefix whose unit was left off."""
    if re.search(r"\d ?[kK]$", text):
        doubt = _('The "k" may mean kips, kilonewtons or thousands.')
        if forks.other_way("thousands", doubt):
            return f"{text[:-1]}*1000"
        if forks.other_way("kilonewtons", doubt):
            return f"{text}N"
    if is_angle and re.search(r"\dm$", text) and forks.other_way("milli", _THOUSANDTHS):
        return f"{text}rad"
    return text
