"""Blackboard Ultra's text upload: a row for each variant of each part, with the beam in words."""

import re
from collections.abc import Iterator

from gradekit.lms.questions.model import Quiz, QuizPart, digits
from gradekit.lms.questions.wording import one_part

# The upload takes no markup for certain, and older sites garble all but ASCII.
_PLAIN = str.maketrans(
    {
        "×": "x",
        "·": "*",
        "−": "-",
        "±": "+/-",
        "’": "'",
        "°": " degrees",
        "\u00a0": " ",
        "δ": "delta",
        "θ": "theta",
        "σ": "sigma",
        "τ": "tau",
        "⟨": "[",
        "⟩": "]",
    }
)
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")


def blackboard_text(quiz: Quiz) -> bytes:
    return "\r\n".join("\t".join(row) for row in _rows(quiz)).encode()


def _rows(quiz: Quiz) -> Iterator[list[str]]:
    for box in quiz.free_texts:
        yield ["ESS", _in_words(box.wording)]
    for variants in quiz.problems:
        for index in range(len(variants[0].boxes)):
            for variant in variants:
                part = variant.boxes[index]
                yield _row(_in_words(one_part(variant, part)), part)


def _row(text: str, part: QuizPart) -> list[str]:
    if part.is_text:
        return ["ESS", text]
    if part.picks:
        marked = ((pick, "correct" if pick == part.spellings[0] else "incorrect") for pick in part.picks)
        return ["MC", text, *(cell for pair in marked for cell in pair)]
    if part.ranges:
        return ["NUM", text, digits(part.ranges[0].centre), digits(part.ranges[0].margin)]
    return ["FIB", text, *part.spellings]


def _in_words(markup: str) -> str:
    """Turn markup into plain words. `<` and `&` stay escaped, since Blackboard shows the text as HTML."""
    markup = re.sub(
        r"<sup>(.*?)</sup>",
        lambda raised: "^" + (raised[1] if len(raised[1]) == 1 else f"({raised[1]})"),
        markup,
    )
    words = re.sub(r"<[^>]*>", "", markup.replace("<sub>", "_").replace("</p>", " "))
    words = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+", lambda raised: "^" + raised[0].translate(_RAISED), words)
    return " ".join(words.replace("&#x27;", "'").translate(_PLAIN).split())
