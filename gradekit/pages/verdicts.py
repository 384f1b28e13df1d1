"""How marks are worded for people, in the report and in feedback."""

import re

from gradekit.language.messages import _

VERDICT_NAMES = {
    "correct": _("Correct"),
    "carried_forward": _("Carried forward"),
    "rounded": _("Rounded"),
    "wrong_sign": _("Wrong sign"),
    "wrong_unit": _("Wrong unit"),
    "known_mistake": _("Known mistake"),
    "close": _("Close"),
    "wrong": _("Wrong"),
    "blank": _("Blank"),
    "review": _("To review"),
    "overridden": _("Set by instructor"),
}


def book_signs(value: str, unit: str = "") -> str:
    """Plain text with the signs that a book prints: "−20 kN·m²/EI"."""
    text = f"{value} {unit}".strip() if value else ""
    for typed, printed in (("**", "^"), ("*", "·"), ("-", "−")):
        text = text.replace(typed, printed)
    return re.sub(r"(?:(?<=m)|(?<=in)|(?<=ft))\^([2-4])(?!\d)", lambda found: "²³⁴"[int(found[1]) - 2], text)
