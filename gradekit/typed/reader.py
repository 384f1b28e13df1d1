"""From typed text to the values that it may mean."""

import re

from gradekit import limits
from gradekit.errors import quoted
from gradekit.language.messages import Words, _
from gradekit.typed.characters import levelled
from gradekit.typed.directions import without_directions
from gradekit.typed.grammar import expression_of
from gradekit.typed.model import Context, Direction, Forks, Reading, Statement, Unreadable, every_way
from gradekit.typed.phrases import Clause, clauses, without_label_dash, without_places
from gradekit.typed.scripts import in_latin
from gradekit.typed.tokens import tokens_and_unit
from gradekit.typed.wrappers import bare_text
from gradekit.values.expressions import Operation
from gradekit.values.rational import from_decimal

_JUST_A_NUMBER = re.compile(r"-?[0-9]{1,20}(?:\.[0-9]{1,20})?")
_NUMBER = r"\d[\d.,]*"
_RANGE = re.compile(
    rf"[-+]?{_NUMBER}(?![\d.,]| ?x?(?:ee?|exp|d)\b)[^\d*/+(^'x]*[-(]-? ?{_NUMBER}\)?[^\d*/+^]*", re.IGNORECASE
)
_PAIR = re.compile(r"[-+]?(\d+\.\d+|\d\d+) ?/ ?[-+]?(\d+\.\d+|\d\d+)[^\d*/+]*")
_DATE = re.compile(r"\d\d?([/-])\d\d?\1(?:19|20)?\d\d|(?:19|20)\d\d([/-])\d\d?\2\d\d?")


def read_answer(text: str, context: Context) -> list[Statement]:
    """List each value that the text states, the answer first; none if it is blank. Raises `Unreadable`."""
    text = text.strip()
    if _JUST_A_NUMBER.fullmatch(text) and context.decimal_mark != ",":
        return [Statement((Reading(from_decimal(text), plain=True),))]
    text = in_latin(levelled(bare_text(text, limits.ANSWER_LENGTH)), context.symbols)
    if not text.strip("-; "):
        return []
    # "In downward direction" has no inches in it, unless it follows the number itself.
    text = re.sub(
        r"(?<=[a-z°] )in (?=\S+ direction)|\bin (?=\S*wise direction)", "", text, flags=re.IGNORECASE
    )
    text, dash_caution = without_label_dash(text)
    text, directions = without_directions(text)
    text, caution = without_places(" ".join(text.split()), context)
    caution = caution or dash_caution
    found = (_statement(clause, context, directions, caution) for clause in clauses(text, context))
    statements = [statement for statement in found if statement.readings]
    if not statements:
        raise Unreadable(_("The answer has no number in it."))
    return statements


def _statement(
    clause: Clause, context: Context, directions: tuple[Direction, ...], caution: Words
) -> Statement:
    caution = caution or _caution(clause.text)
    if "10^" in clause.label:
        caution = _("The power of ten in the label may multiply the number or divide it.")
    try:
        readings = tuple(every_way(lambda forks: _reading(clause, context, directions, caution, forks)))
    except Unreadable:
        if clause.working and _is_a_formula(clause.text):
            return Statement(())
        raise
    return Statement(readings, clause.working)


def _reading(
    clause: Clause, context: Context, directions: tuple[Direction, ...], caution: Words, forks: Forks
) -> Reading:
    text = clause.text
    if re.fullmatch(rf"\( ?{_NUMBER} ?\)[^\d(]*", text) and not directions:
        doubt = _(
            "A spreadsheet writes a negative number in brackets, so {text} may be one.", text=quoted(text)
        )
        text = f"-{text}" if forks.other_way("brackets", doubt) else text
    tokens, unit = tokens_and_unit(text, context, forks)
    expression = expression_of(tokens, forks)
    if clause.is_times_rigidity:
        expression = Operation("/", (expression, "EI"))
    plain = sum(token.is_number for token in tokens) == 1 and not any(token.is_name for token in tokens)
    plus = tokens[0].value == "+"
    return Reading(
        expression, unit or clause.label_unit, directions, plus, plain, forks.note, caution, forks.doubt
    )


def _caution(text: str) -> Words:
    """Why arithmetic that can be worked out may not have been meant as arithmetic."""
    if _DATE.fullmatch(text):
        return _(
            "{text} looks like a date, which a spreadsheet may have made of the answer.", text=quoted(text)
        )
    pair = _PAIR.fullmatch(text)
    alike = pair and 2 * from_decimal(pair[1]) < 3 * from_decimal(pair[2]) < from_decimal(pair[1]) * 9 / 2
    if alike or _RANGE.fullmatch(text):
        return _("{text} may be arithmetic, a range or two answers.", text=quoted(text))
    if re.search(r"[*x·] ?10[1-9](?![\d.,])|\.\d+(?<!\.10)\^-", text):
        return _("{text} may hold a power of ten that has lost some of its figures.", text=quoted(text))
    return ""


def _is_a_formula(text: str) -> bool:
    """Whether it is working in the student's own letters ("Pb/L"), not another answer ("40 kN*m R_B")."""
    shaped = re.fullmatch(r"[\w ().+*/^·-]+", text) and re.search(r"[*/^·+]|\bx ?\d", text)
    return bool(shaped) and not re.search(r"\b(?:and|not)\b|[\w)] [^\W\d]_?\w?$(?<!EI)", text)
