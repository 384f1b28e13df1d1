"""Our rules of marking, as far as an LMS can follow them: ranges of numbers, each with its credit."""

import re
from collections.abc import Iterable, Sequence

from gradekit.grading.judging.targets import Target
from gradekit.lms.questions.model import Window, digits
from gradekit.values.rational import (
    ONE,
    ZERO,
    Q,
    fixed,
    leading_power,
    plain,
    round_to_figures,
    round_to_places,
)

# A tolerance of 1% holds at most so many numbers of three figures on either side of the key.
_STEPS = sorted(range(-10, 11), key=abs)


def windows_of(target: Target, with_mistakes: bool) -> list[Window]:
    if target.is_formula:
        return []
    key, rules = target.key[0], target.rules
    signs = (1, -1) if rules.sign == "ignored" and key else (1,)
    margin = target.margin(key, 0)
    windows = [Window(sign * key, margin, ONE) for sign in signs]
    for band in rules.bands:
        wide = target.margin(key, 0, band.tolerance)
        windows += [Window(sign * key, wide, band.credit, "This is close.") for sign in signs]
    for short in dict.fromkeys(round_to_figures(key, figures) for figures in (2, 3)):
        if abs(short - key) > margin:
            why = "This is the right value, but rounded too far."
            windows += [Window(sign * short, ZERO, rules.credit["rounded"], why) for sign in signs]
    if len(signs) == 1 and abs(key) > margin:
        windows.append(
            Window(-key, margin, rules.credit["wrong_sign"], "The size is right, but the sign is not.")
        )
    mistakes = (
        target.samples[0].wrong_answers(target.part.ask) if with_mistakes and len(target.samples) == 1 else ()
    )
    for wrong in mistakes:
        value = wrong.coefficient * target.scales[0]
        if value and all(abs(value - window.centre) > window.margin for window in windows):
            credit, near = rules.credit["known_mistake"], target.margin(value, 0)
            windows += [Window(sign * value, near, credit, wrong.explanation) for sign in signs]
    # An LMS takes the first range that fits.
    return sorted(windows, key=lambda window: -window.credit)


def figures_needed(windows: Iterable[Window]) -> int:
    """The fewest figures, three at least, to which each may be rounded and stay well within its margin."""
    shares = [window.margin / abs(window.centre) for window in windows if window.centre]
    return next((n for n in range(3, 9) if all(Q(10) ** (1 - n) <= share for share in shares)), 9)


def number_spellings(windows: Sequence[Window], figures: int) -> list[str]:
    """For an LMS that compares text: the right numbers to so many figures, and the key to others."""
    texts = []
    for window in (window for window in windows if window.credit == 1):
        places = figures - 1 - leading_power(window.centre)
        step = Q(10) ** -places
        near = [(round_to_places(window.centre, places) + n * step, places) for n in _STEPS if window.centre]
        rounded = [(round_to_places(window.centre, places + more), places + more) for more in (1, 2, 3, -1)]
        for value, shown in (*near[:1], *rounded, *near):
            if abs(value - window.centre) <= window.margin:
                texts += [plain(value), fixed(value, max(shown, 0))]
    return list(dict.fromkeys(texts)) or [digits(windows[0].centre)]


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
