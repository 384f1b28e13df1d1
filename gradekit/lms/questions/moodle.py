"""Moodle XML: a category for each problem, and a cloze question for each variant."""

import base64
from collections.abc import Iterator, Sequence
from math import lcm
from xml.etree.ElementTree import Element

from gradekit.lms.packages import element, xml_bytes
from gradekit.lms.questions.model import Box, FreeText, Quiz, Variant, digits
from gradekit.lms.questions.wording import opening
from gradekit.typeset import html
from gradekit.values.rational import round_to_places

# A brace in the text could open a blank; inside a blank these would end an answer or start its feedback.
_NO_BLANK = str.maketrans({"{": "&#123;", "}": "&#125;"})
_IN_A_BLANK = str.maketrans({"{": "&#123;", "}": "&#125;", "~": "&#126;", "#": "&#35;", "\\": "&#92;"})


def moodle_xml(quiz: Quiz) -> bytes:
    return xml_bytes(element("quiz", *_questions(quiz)))


def _questions(quiz: Quiz) -> Iterator[Element]:
    for variants in quiz.problems:
        yield _category(quiz.title, f"Problem {variants[0].number}")
        yield from map(_cloze, variants)
    if quiz.free_texts:
        yield _category(quiz.title, "Answer boxes")
        yield from map(_essay, quiz.free_texts)


def _category(*names: str) -> Element:
    path = "/".join(["$course$/top", *(name.strip("/ ").replace("/", "//") or "Exam" for name in names)])
    return element("question", element("category", element("text", path)), type="category")


def _html(tag: str, text: str, *files: Element) -> Element:
    return element(tag, element("text", text), *files, format="html")


def _cloze(variant: Variant) -> Element:
    text = opening(variant, f"@@PLUGINFILE@@/{variant.figure_name}").translate(_NO_BLANK)
    for box, weight in zip(variant.boxes, weights(variant.boxes), strict=True):
        wording = box.wording.translate(_NO_BLANK)
        text += f"<p>({box.id[-1]}) {wording}<br/>{_blank(box, weight)} {html.text(box.unit)}</p>"
    text += "<p>Type no units.</p>"
    picture = base64.b64encode(variant.figure).decode()
    return element(
        "question",
        element("name", element("text", f"Problem {variant.number}, {variant.code}")),
        _html(
            "questiontext",
            text,
            element("file", picture, name=variant.figure_name, path="/", encoding="base64"),
        ),
        _html("generalfeedback", variant.solution),
        element("penalty", "0"),
        type="cloze",
    )


def weights(boxes: Sequence[Box]) -> list[int]:
    """Moodle takes only whole numbers, so points such as 2.5 are scaled up together."""
    scale = lcm(*(int(box.points.denominator) for box in boxes))
    return [int(box.points * scale) for box in boxes]


def _blank(box: Box, weight: int) -> str:
    if not box.windows:
        # A bare star is a wildcard.
        spellings = (formula.replace("*", "\\*") for formula in box.formulas)
        return f"{{{weight}:SHORTANSWER_C:={'~='.join(spellings)}}}"
    answers = []
    for window in box.windows:
        share = "=" if window.credit == 1 else f"%{round_to_places(window.credit * 100, 0)}%"
        feedback = html.text(window.feedback).replace("&#x27;", "’").translate(_IN_A_BLANK)
        answers.append(f"{share}{digits(window.centre)}:{digits(window.margin)}{feedback and f'#{feedback}'}")
    return f"{{{weight}:NUMERICAL:{'~'.join(answers)}}}"


def _essay(box: FreeText) -> Element:
    return element(
        "question",
        element("name", element("text", box.name)),
        _html("questiontext", f"<p>{box.wording}</p>"),
        element("defaultgrade", digits(box.points)),
        element("responseformat", "plain"),
        element("responserequired", "0"),
        element("responsefieldlines", "2"),
        element("attachments", "0"),
        type="essay",
    )
