"""The keys that shape an exam's pages. An exam file and key.json have the same ones."""

import re
from collections.abc import Mapping
from string import ascii_uppercase
from typing import Any

from gradekit.errors import GradekitError, within
from gradekit.exams.key.model import USUAL_FONT_SIZE
from gradekit.language.signs import Signs
from gradekit.values import settings

OPTION_KEYS = ("signs", "versions", "compact", "cover", "formulas", "font_size", "scan")
_FONT_SIZES = (9, 28)
_MOST_VERSIONS = 26
# The usual choice first, and then the others. Other spellings of each follow it.
_SIGNS = {
    "deflection": (("up", "upward", "upwards"), ("down", "downward", "downwards")),
    "slope": (("counterclockwise", "anticlockwise", "ccw"), ("clockwise", "cw")),
    "moment_diagram": (("compression",), ("tension",)),
    "end_moments": (("sagging",), ("counterclockwise", "anticlockwise", "ccw"), ("clockwise", "cw")),
}


def read_options(data: Mapping[str, Any]) -> dict[str, Any]:
    """Return them as a `Masthead` takes them."""
    options: dict[str, Any] = {
        name: settings.flag(data, name) for name in ("compact", "cover", "formulas", "scan")
    }
    with within("signs"):
        options["signs"] = _signs(data.get("signs", {}))
    if "versions" in data:
        options["versions"] = _versions(data["versions"])
    return options | {"font_size": read_font_size(data.get("font_size", USUAL_FONT_SIZE), '"font_size"')}


def read_font_size(raw: object, what: str) -> int:
    return settings.whole_number(raw, *_FONT_SIZES, what)


def _versions(raw: object) -> int:
    """Read the number of versions, from a count or from the letters themselves from A on."""
    letters = re.sub(r"[\W_]", "", "".join(map(str, raw))).upper() if isinstance(raw, str | list) else ""
    if not letters.isalpha():
        return settings.whole_number(raw, 1, _MOST_VERSIONS, '"versions"')
    if not ascii_uppercase.startswith(letters):
        raise GradekitError('"versions" are lettered from A, in order. Write A, B, or give their number.')
    return len(letters)


def _signs(raw: object) -> Signs:
    if not isinstance(raw, Mapping):
        raise GradekitError(
            'write it as a table, as in signs = { deflection = "down", slope = "clockwise" }.'
        )
    chosen = {}
    for name, word in settings.table(raw, _SIGNS).items():
        usual = {other: spellings[0] for spellings in _SIGNS[name] for other in spellings}
        known = usual.get(settings.folded(word))
        chosen[name] = known or settings.keyword(word, dict.fromkeys(usual.values()), f"{name} sign")
    return Signs(**chosen)
