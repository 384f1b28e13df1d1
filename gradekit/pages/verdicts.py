"""How marks are worded for people, in the report and in feedback."""

VERDICT_NAMES = {
    "correct": "Correct",
    "carried_forward": "Carried forward",
    "rounded": "Rounded",
    "wrong_sign": "Wrong sign",
    "wrong_unit": "Wrong unit",
    "known_mistake": "Known mistake",
    "close": "Close",
    "wrong": "Wrong",
    "blank": "Blank",
    "review": "To review",
    "overridden": "Set by instructor",
}


def with_unit(value: str, unit: str = "") -> str:
    """Plain text with the signs that a book prints: "−20 kN·m²/EI"."""
    text = f"{value} {unit}".strip() if value else ""
    for typed, printed in (("**", "^"), ("*", "·"), ("-", "−"), ("m^2", "m²"), ("m^3", "m³")):
        text = text.replace(typed, printed)
    return text
