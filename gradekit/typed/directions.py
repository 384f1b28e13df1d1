"""Words and arrows that say which way an answer points."""

import re

from gradekit.typed.model import Direction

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
_POSITIVE, _NEGATIVE, _MEANS = r"(?:positive|\+ ?ve|\+)", r"(?:negative|minus|- ?ve)", r"(?:is|as|means|=)"
_DIRECTION = re.compile(
    r"(?:(?<=\S) ?, ?|(?<=\S) - |(?<=[a-z])-(?=[a-z]{2}))?"
    r"(?:(?:acting|directed|pointing|going|vertical(?:ly)?|taking|in (?:the|an?)) )*"
    rf"(?:(?P<positive_is>{_POSITIVE} ?(?:{_MEANS} ?)?)|(?P<negative_is>{_NEGATIVE} ?{_MEANS} ?))?(?:{_ANY})"
    rf"(?:(?P<is_positive> ?(?:{_MEANS} ?)?{_POSITIVE}(?!(?<=\+) ?[\w.,(]))"
    rf"|(?P<is_negative> ?{_MEANS} ?{_NEGATIVE}(?! ?[\d.])))?(?: (?:direction|sense))?",
    re.IGNORECASE,
)


def without_directions(text: str) -> tuple[str, tuple[Direction, ...]]:
    directions = []

    def note(found: re.Match[str]) -> str:
        index = next(index for index in range(len(_DIRECTIONS)) if found[f"d{index}"])
        axis, sign = _DIRECTIONS[index][:2]
        negative = found["negative_is"] or found["is_negative"]
        convention = bool(negative or found["positive_is"] or found["is_positive"])
        directions.append(Direction(found[f"d{index}"], axis, -sign if negative else sign, convention))
        return " "

    return _DIRECTION.sub(note, text), tuple(directions)
