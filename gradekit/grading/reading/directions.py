"""Words and arrows that say which way an answer points."""

import re

from gradekit.grading.reading.model import Direction

_WARD = r"(?:[- ]?wards?(?:ly)?)?"
_CLOCKWISE = r"clock[- ]?wise"
_FACE = r"tension (?:at|on|in) (?:the )?{0}(?: (?:face|fibre|fiber)s?)?|{0} (?:in )?tension"

# The axis, the sign on the sheet, the words and the arrows. A word comes before any that it contains.
_DIRECTIONS = (
    ("vertical", 1, rf"up{_WARD}", "↑⬆⇑⇧▲△⭡↥🔼"),
    ("vertical", -1, rf"down{_WARD}|dn|dwn", "↓⬇⇓⇩▼▽⭣↧🔽"),
    ("turning", 1, rf"(?:counter|anti)[- ]?(?:{_CLOCKWISE}|cw)|[ac]\.?c\.?w\.?", "↺⟲↶⤺⭯🔄"),
    ("turning", -1, rf"{_CLOCKWISE}|c\.?w\.?", "↻⟳↷⤸⭮🔃"),
    ("bending", 1, rf"sag(?:ging|s)?|{_FACE.format('bottom')}", ""),
    ("bending", -1, rf"hog(?:ging|s)?|{_FACE.format('top')}", ""),
    ("", 1, r"positive|\+ ?ve|\(\+\)", ""),
    ("", -1, r"negative|neg|- ?ve|\(-\)", ""),
)


def _pattern(words: str, arrows: str) -> str:
    whole_words = rf"(?:(?<![a-z])|(?![a-z]))(?:{words})(?![a-z])"
    return f"{whole_words}|[{arrows}]" if arrows else whole_words


_ANY = "|".join(f"(?P<d{index}>{_pattern(*entry[2:])})" for index, entry in enumerate(_DIRECTIONS))
_POSITIVE = r"(?:positive|\+ ?ve|\+(?! ?[\w.,(]))"
_DIRECTION = re.compile(
    r"(?:(?<=\S) ?, ?|(?<=\S) - |(?<=[a-z])-(?=[a-z]{2}))?"
    r"(?:(?:acting|directed|pointing|going|vertically|taking|in (?:the|an?)) )*"
    rf"(?P<before>(?:positive|\+ ?ve|\+) ?(?:is |= ?)?)?(?:{_ANY})"
    rf"(?P<after> ?(?:is |as |= ?)?{_POSITIVE}| is(?= neg))?(?: (?:direction|sense))?",
    re.IGNORECASE,
)


def without_directions(text: str) -> tuple[str, tuple[Direction, ...]]:
    directions = []

    def note(found: re.Match[str]) -> str:
        index = next(index for index in range(len(_DIRECTIONS)) if found[f"d{index}"])
        axis, sign = _DIRECTIONS[index][:2]
        convention = bool(found["before"]) or (found["after"] or " is") != " is"
        directions.append(Direction(found[f"d{index}"], axis, sign, convention))
        return " "

    return _DIRECTION.sub(note, text), tuple(directions)
