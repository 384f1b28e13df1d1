"""Inequalities and words such as "at least", with which a student states the answer to a design."""

import re

from gradekit.language.messages import _
from gradekit.typed.model import Unreadable

AT_LEAST, AT_MOST = 1, -1

_SIGNS = {AT_LEAST: r">=|[≥⩾≧>＞]", AT_MOST: r"<=|=<|[≤⩽≦<＜]"}
# English, Spanish, Portuguese, French and German.
_BEFORE = {
    AT_LEAST: r"at least|(?:no|not) (?:less|smaller) than"
    r"|(?<!no )(?<!not )(?:more|greater|larger) than(?: or equal to)?"
    r"|(?:a |como |no |au )?m[ií]n(?:imum(?: of)?|im[ao]l?)?\.?|(?:al|por lo|pelo|ao) menos|au moins"
    r"|mind(?:estens|\.)|wenigstens",
    AT_MOST: r"at most|up to|(?:no|not) (?:more|greater|larger) than|(?:less|smaller) than(?: or equal to)?"
    r"|(?:a |como |no |au )?m[aá]x(?:imum(?: of)?|im[ao]l?)?\.?|a lo sumo|hasta|at[eé]|au plus|jusqu['’][aà]"
    r"|h(?:ö|oe)chstens|bis(?: zu)?",
}
_AFTER = {
    AT_LEAST: r"or (?:more|greater|larger|above)|o m[aá]s|ou (?:mais|plus)|oder (?:mehr|gr[öoe]+[ßs]+er)",
    AT_MOST: r"or (?:less|smaller|below)|o menos|ou (?:menos|moins)|oder (?:weniger|kleiner)",
}
_MUST_BE = r"(?:(?:must|should) be |is )?"


def without_bound(text: str, name: str) -> tuple[str, int]:
    """The text as a plain statement of the unknown's value, and which end of a range it says that is.

    The end is `AT_LEAST`, `AT_MOST`, or 0 where the text says neither. Raises `Unreadable`.
    """
    unknown = rf"(?<!\w){re.escape(name)}\w*"
    # In "0 < P ≤ 36" the zero says nothing.
    text = re.sub(rf"^\s*0\s*(?:{_SIGNS[AT_MOST]})\s*(?={unknown}\s*(?:{_SIGNS[AT_MOST]}))", "", text)
    ends = set()
    for end in (AT_LEAST, AT_MOST):
        before, after = _BEFORE[end], _AFTER[end]
        spellings = (
            (rf"^(?!\s*{unknown})(.*?)\s*(?:{_SIGNS[-end]})\s*{unknown}\s*$", r"\1"),
            (rf"(?<=[\w)]) ?,? ?\(?(?<![a-z_])(?:{after}|{before})\)?\.?\s*$", ""),
            (rf"{_MUST_BE}(?<!\w)(?:{before})\s*[:=]?\s*(?=[-+.,]?\d)", "="),
        )
        for pattern, replacement in spellings:
            text, count = re.subn(pattern, replacement, text, flags=re.IGNORECASE)
            ends |= {end} if count else set()
    for end, sign in _SIGNS.items():
        # An arrow also ends in ">".
        text, count = re.subn(rf"{_MUST_BE}(?<![-=])(?:{sign})", "=", text)
        ends |= {end} if count else set()
    if len(ends) > 1:
        raise Unreadable(_("The answer gives more than one value, and they do not agree."))
    # In "EI = 4500" the EI is the unknown's name, and not a factor.
    return re.sub(rf"^\s*(?:{unknown})?[\s=]*=", "", text), sum(ends)
