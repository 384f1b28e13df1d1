"""Words and arrows that say which way an answer points."""

import re

from gradekit.typed.model import Direction

_WARD = r"(?:[- ]?wards?(?:ly)?)?"
_CLOCKWISE = r"clock[- ]?wise"
_FACE = r"tension (?:at|on|in) (?:the )?{0}(?: (?:face|fibre|fiber)s?)?|{0} (?:in )?tension"

_FACE_ABROAD = r"(?:tracci[oó]n|tra[cç][aã]o|traction|zug) (?:{0})|fibres? (?:{0}) tendues?"
_BOTTOM, _TOP = (
    "abajo|em ?baixo|en bas|unten|inf(?:[eé]rio?[eu]*re?|[.])?",
    "arriba|em cima|en haut|oben|sup(?:[eé]rio?[eu]*re?|[.])?",
)
_HANDS = (
    r"(?:de )?las (?:agujas|manecillas) del reloj|[dn]?[aeo]*s aiguilles d'une montre"
    r"|[ad]os ponteiros do rel[oó]gio"
)
# Spanish, Portuguese, French and German, with or without their accents.
_ABROAD = {
    "up": r"(?:hacia |para )?arriba|(?:para |pra )?cima|(?:vers le |en )?haut|(?:nach )?oben"
    r"|aufw(?:ä|ae?)rts|ascend[ae]nte?",
    "down": r"(?:hacia |para )?abajo|(?:para |pra )?baixo|(?:vers le |en )?bas|(?:nach )?unten"
    r"|abw(?:ä|ae?)rts|descend[ae]nte?",
    "against": r"anti[- ]?hor(?:[aá]ri[ao]|aire)|trigo(?:nom[eé]trique)?|(?:im )?gegenuhrzeigersinn"
    r"|(?:ent)?gegen (?:de[nm] )?(?:uhrzeiger(?:sinn)?|uzs)|linksdrehend"
    rf"|(?:contr[aá]rio(?: a)?|inverse) (?:{_HANDS})",
    "clockwise": rf"hor(?:[aá]ri[ao]|aire)|(?:im |mit dem )?(?:uhrzeigersinn|uzs)|rechtsdrehend|{_HANDS}",
}
# The axis, the sign on the sheet, the words and the arrows. A word comes before any that it contains.
_DIRECTIONS = (
    ("vertical", 1, rf"up{_WARD}|{_ABROAD['up']}", "↑⬆⇑⇧▲△⭡↥🔼"),
    ("vertical", -1, rf"down{_WARD}|dn|dwn|{_ABROAD['down']}", "↓⬇⇓⇩▼▽⭣↧🔽"),
    (
        "turning",
        1,
        rf"(?:counter|anti)[- ]?(?:{_CLOCKWISE}|cw)|[ac]\.?c\.?w\.?|{_ABROAD['against']}",
        "↺⟲↶⤺⭯🔄",
    ),
    ("turning", -1, rf"{_CLOCKWISE}|c\.?w\.?|{_ABROAD['clockwise']}", "↻⟳↷⤸⭮🔃"),
    ("bending", 1, rf"sag(?:ging|s)?|{_FACE.format('bottom')}|{_FACE_ABROAD.format(_BOTTOM)}", ""),
    ("bending", -1, rf"hog(?:ging|s)?|{_FACE.format('top')}|{_FACE_ABROAD.format(_TOP)}", ""),
    ("axial", 1, r"(?:in |en |de )?(?:tension|tensile|tracci[oó]n|tra[cç][aã]o|traction|zug)", ""),
    ("axial", -1, r"(?:in |en |de )?(?:compress?i(?:[oó]n|ve)|compress[aã]o|comp|druck)", ""),
    ("", 1, r"positi(?:v[aeo]?|f)|\+ ?ve|\(\+\)", ""),
    ("", -1, r"n[eé]gati(?:v[aeo]?|f)|neg|- ?ve|\(-\)", ""),
)


def _pattern(words: str, arrows: str) -> str:
    whole_words = rf"(?:(?<![a-z])|(?![a-z]))(?:{words})(?![a-z])"
    return f"{whole_words}|[{arrows}]" if arrows else whole_words


_ANY = "|".join(f"(?P<d{index}>{_pattern(*entry[2:])})" for index, entry in enumerate(_DIRECTIONS))
_POSITIVE, _NEGATIVE = r"(?:positi(?:v[aeo]?|f)|\+ ?ve|\+)", r"(?:n[eé]gati(?:v[aeo]?|f)|minus|- ?ve)"
_MEANS = r"(?:is|as|means|=)"
_DIRECTION = re.compile(
    # Most of an answer is digits, and this spares trying every word at each.
    r"(?!\d)"
    r"(?:(?<=\S) ?, ?|(?<=\S) - |(?<=[a-z])-(?=[a-z]{2}))?"
    r"(?:(?:acting|directed|pointing|going|vertical(?:ly)?|taking|in (?:the|an?)) )*"
    r"(?:(?:(?:en(?: el)?|no|em|dans le) )?(?:sentido|sens) )?"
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
