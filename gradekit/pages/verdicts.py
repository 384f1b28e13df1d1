"""How marks are worded for people, in the report and in feedback."""

import re

from gradekit.language.messages import _
from gradekit.parts.verdicts import Verdict

VERDICT_NAMES = {
    Verdict.CORRECT: _("Correct"),
    Verdict.CARRIED_FORWARD: _("Carried forward"),
    Verdict.ROUNDED: _("Rounded"),
    Verdict.WRONG_SIGN: _("Wrong sign"),
    Verdict.WRONG_UNIT: _("Wrong unit"),
    Verdict.KNOWN_MISTAKE: _("Known mistake"),
    Verdict.CLOSE: _("Close"),
    Verdict.WRONG: _("Wrong"),
    Verdict.BLANK: _("Blank"),
    Verdict.REVIEW: _("To review"),
    Verdict.OVERRIDDEN: _("Set by instructor"),
}


def book_signs(value: str, unit: str = "") -> str:
    """Plain text with the signs that a book prints: "−20 kN·m²/EI"."""
    text = f"{value} {unit}".strip() if value else ""
    for typed, printed in (("**", "^"), ("*", "·"), ("-", "−")):
        text = text.replace(typed, printed)
    return re.sub(r"(?:(?<=m)|(?<=in)|(?<=ft))\^([2-4])(?!\d)", lambda found: "²³⁴"[int(found[1]) - 2], text)
