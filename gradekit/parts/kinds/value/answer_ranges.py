"""Our rules of marking, as far as an LMS can follow them: ranges of numbers, each with its credit."""

import re

from gradekit.language.messages import _
from gradekit.parts.kinds.value.targets import Target
from gradekit.parts.model import AnswerRange
from gradekit.parts.verdicts import Verdict
from gradekit.values.rational import ONE, ZERO, round_to_figures


def ranges_of(target: Target, with_mistakes: bool) -> list[AnswerRange]:
    if target.is_formula:
        return []
    key, rules = target.key[0], target.rules
    signs = (1, -1) if rules.sign == "ignored" and key else (1,)
    margin = target.margin(key, 0)
    ranges = [AnswerRange(sign * key, margin, ONE) for sign in signs]
    for band in rules.bands:
        wide = target.margin(key, 0, band.tolerance)
        ranges += [AnswerRange(sign * key, wide, band.credit, _("This is close.")) for sign in signs]
    for short in dict.fromkeys(round_to_figures(key, figures) for figures in (2, 3)):
        if abs(short - key) > margin:
            why = _("This is the right value, but rounded too far.")
            ranges += [AnswerRange(sign * short, ZERO, rules.credit[Verdict.ROUNDED], why) for sign in signs]
    if len(signs) == 1 and abs(key) > margin:
        ranges.append(
            AnswerRange(
                -key, margin, rules.credit[Verdict.WRONG_SIGN], _("The size is right, but the sign is not.")
            )
        )
    mistakes = target.wrong_answers(0) if with_mistakes and len(target.samples) == 1 else ()
    for wrong in mistakes:
        value = wrong.coefficient * target.scales[0]
        if value and all(abs(value - known.centre) > known.margin for known in ranges):
            credit, near = rules.credit[Verdict.KNOWN_MISTAKE], target.margin(value, 0)
            ranges += [AnswerRange(sign * value, near, credit, wrong.explanation) for sign in signs]
    # An LMS takes the first range that fits.
    return sorted(ranges, key=lambda known: -known.credit)


def formula_spellings(exact: str, as_printed: str) -> list[str]:
    """An LMS compares text, so these few are all that it will accept."""
    raised = str.maketrans({"−": "-", " ": "", **{c: f"^{n}" for n, c in enumerate("⁰¹²³⁴⁵⁶⁷⁸⁹")}})
    typed = re.sub(r"√(\d+)", r"sqrt(\1)", as_printed).translate(raised)
    stored = exact.replace("**", "^").replace(" ", "")
    return [
        text
        for text in dict.fromkeys([typed, re.sub(r"/\((\w+)\)$", r"/\1", typed), stored])
        if text.isascii()
    ]
