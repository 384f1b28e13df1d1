"""The verdicts that an answer can get."""

from enum import StrEnum


class Verdict(StrEnum):
    """A kind of mark, with its name in marks.csv. Of two that earn the same, the one listed first wins."""

    CORRECT = "correct"
    CARRIED_FORWARD = "carried_forward"
    ROUNDED = "rounded"
    WRONG_SIGN = "wrong_sign"
    WRONG_UNIT = "wrong_unit"
    KNOWN_MISTAKE = "known_mistake"
    CLOSE = "close"
    WRONG = "wrong"
    BLANK = "blank"
    REVIEW = "review"
    OVERRIDDEN = "overridden"
