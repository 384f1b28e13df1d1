"""A message about a file's keys, in the words that the forms have for them."""

import re
from collections.abc import Mapping

from gradekit.beams.quantity_table import QUANTITIES
from gradekit.errors import Notice
from gradekit.parts.verdicts import Verdict

# These are also spoken of on pages that have no form.
LABELS = {
    "vary": "Ranges",
    "beam": "Beam",
    "ask": "Questions",
    "problems": "Problems",
    "grading": "Rules of marking",
    "require": "Conditions",
    "symbols": "Symbols",
    "attempt": "Attempt that counts",
    "shape": "Section",
    "also": "Add a limit",
}
TICKS = {
    "deflection": "Allow a deflection of any size",
    "neutral_equilibrium": "Allow a mechanism whose loads balance",
}
_JOINED_WORDS = re.compile(rf"\b({'|'.join(name for name in (*Verdict, *QUANTITIES) if '_' in name)})\b")


def worded(name: str) -> str:
    return re.sub("[_-]", " ", name).replace("max ", "largest ")


def in_plain_words(text: str) -> str:
    return _JOINED_WORDS.sub(lambda found: worded(found[0]), text)


def is_about_text(notice: Notice) -> bool:
    """Whether the fault is in how the file is written, which only its text can show."""
    is_unknown_key = notice.code == "unknown_name" and "key" in notice.values
    return is_unknown_key or notice.code == "damaged" or (notice.code == "misplaced" and "[" in notice.text)


def in_form_words(text: str, labels: Mapping[str, str] = LABELS) -> str:
    """Put a label for each table, setting and quoted key that has one."""

    def put(pattern: str, words: str, known: Mapping[str, str], text: str) -> str:
        return re.sub(
            pattern, lambda m: words.format(known[m[1]], *m.groups()[1:]) if m[1] in known else m[0], text
        )

    text = put(r"\b(\w+) = (?:true|false)(?: in the template)?", "the tick at “{}”", TICKS, text)
    text = put(r"(?:an? )?\[\[(\w+)\]\] table", "one under “{}”", labels, text)
    text = put(r'"(\w+) = ([\d.]+)"', "{1} under “{0}”", labels, text)
    text = put(r'\b(\w+) = \[?"([^"]*)"\]?(?: above \S+\])?', "{1} under “{0}”", labels, text)
    text = put(r"\[\[?(\w+)\]\]?", "“{}”", labels, text)
    text = put(r'"(\w+)"', "“{}”", labels, text)
    text = re.sub(r"(?<=as in )\[([^][]*)\]", lambda found: found[1].replace('"', ""), text)
    return in_plain_words(re.sub(r'\brequire (?=")', "the condition ", text))
