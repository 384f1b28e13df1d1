"""One number: its separators, its exponent, and mixed numbers."""

import re

from gradekit import limits
from gradekit.errors import quoted
from gradekit.language.messages import _
from gradekit.typed.model import Context, Forks, Unreadable
from gradekit.values.rational import Q, from_decimal, plain

_DIGITS = re.compile(r"(?:\d+|[.,]\d+)(?:[.,'_]\d+| \d{3}(?![\d^])|(?<=[., ]\d{3}) \d\d?(?![\d^/.,]))*\.?")
_MIXED = re.compile(r"(\d+)( |-| and )([1-9]\d*) ?/ ?(\d+)(?![\d.,^]|[eE][-+]?\d)")
_SHORT_EXPONENT = re.compile(r"[eE]([-+]?\d+)")
_LETTER_EXPONENT = re.compile(r"(?: ?\*? ?(?:ee?|exp)\^? ?|d)(?:([-+]? ?\d+)|\(([-+]?\d+)\))", re.IGNORECASE)
# "×10-3" is what is left of ×10⁻³ when its formatting is lost.
_POWER_OF_TEN = re.compile(
    r"(?: ?\* ?| )10\^([-+]?\d+)| ?\*? ?\( ?10\^([-+]?\d+) ?\)"
    r"| ?\*? ?\(10\)\^([-+]?\d+)| ?\* ?10 ?(-\d\d?)(?![\d.,])"
)
_TEN_E = re.compile(r" ?\* ?10 ?[eE]\^?([-+]?\d+)")
_GROUPED = r"[1-9]\d{0,2}(?:([%s])\d{3}(?:\1\d{3})*)|[1-9]\d?(?:,\d\d)+,\d{3}"


def read_numeral(text: str, start: int, context: Context, forks: Forks, divisor: bool) -> tuple[Q, int]:
    """The number that begins at `start`, and where it ends. A `divisor` follows a division sign."""
    if not divisor and (mixed := _mixed_number(text, start, forks)):
        return mixed
    digits = _DIGITS.match(text, start)
    assert digits is not None  # The caller has seen a digit.
    exponent = _exponent(text, digits.end(), context, forks, divisor)
    # Nobody separates thousands in front of a power of ten.
    mark = "." if exponent and re.fullmatch(r"\d+\.\d+", digits[0]) else context.decimal_mark
    value = _value_of(digits[0].removesuffix("."), mark, forks)
    if exponent is None:
        return value, digits.end()
    power = int(next(filter(None, exponent.groups())).replace(" ", ""))
    if abs(power) > limits.EXPONENT:
        raise Unreadable(_("The exponent is larger than {most}.", most=limits.EXPONENT))
    return value * Q(10) ** power, exponent.end()


def _mixed_number(text: str, start: int, forks: Forks) -> tuple[Q, int] | None:
    found = _MIXED.match(text, start)
    if not found or int(found[3]) >= int(found[4]):
        return None
    # "1-1/2" may be a subtraction, and "1 100/105" may hold a thousands separator.
    if found[2] == "-" or len(found[3]) == 3:
        if forks.other_way("mixed number"):
            return None
        forks.note = _("{text} was read as a mixed number.", text=quoted(found[0]))
    return int(found[1]) + Q(int(found[3]), int(found[4])), found.end()


def _exponent(text: str, end: int, context: Context, forks: Forks, divisor: bool) -> re.Match[str] | None:
    if found := _TEN_E.match(text, end):
        forks.note = _("{text} was read as a power of ten.", text=quoted(found[0].strip()))
        if not forks.other_way("10e"):
            return found
        forks.note = ""
    if found := _POWER_OF_TEN.match(text, end):
        # In "200/3*10^-3" the power may belong to the 3 or to the whole fraction.
        return None if divisor and not forks.other_way(f"power at {end}") else found
    if not context.symbols:
        return _LETTER_EXPONENT.match(text, end)
    return None if "e" in context.symbols else _SHORT_EXPONENT.match(text, end)


def _value_of(digits: str, decimal_mark: str, forks: Forks) -> Q:
    if digits.isdigit():
        return Q(int(digits))
    point, comma = _with_mark(digits, "."), _with_mark(digits, ",")
    if point is None or comma is None or point == comma:
        if (value := comma if point is None else point) is None:
            raise Unreadable(
                _("The points, commas or spaces in {text} do not make one number.", text=quoted(digits))
            )
        return value
    if decimal_mark == "." or (not decimal_mark and "." in digits):
        return point
    if decimal_mark == ",":
        # A spreadsheet stores a point whatever the student typed.
        doubt = _(
            "The point in {text} may be a decimal point or may separate thousands.", text=quoted(digits)
        )
        return point if "." in digits and forks.other_way("point", doubt) else comma
    value = comma if forks.other_way("comma") else point
    forks.note = _(
        "{text} can be read in two ways, and was taken as {value}.", text=quoted(digits), value=plain(value)
    )
    return value


def _with_mark(digits: str, mark: str) -> Q | None:
    """Read digits with this decimal mark, provided that the other separators then group them."""
    whole, __, places = digits.partition(mark)
    separators = " '_" + ("," if mark == "." else ".")
    if not re.fullmatch(r"\d*|" + _GROUPED % separators, whole):
        return None
    if not re.fullmatch(r"\d*|(?:\d{3} )+\d{1,3}", places):
        return None
    return from_decimal(f"0{re.sub('[^0-9]', '', whole)}.{places.replace(' ', '')}")
