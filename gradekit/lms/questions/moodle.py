"""Moodle XML: a category for each problem, and a cloze question for each variant."""

import base64
import re
from collections.abc import Iterator, Mapping, Sequence
from math import lcm
from operator import add
from xml.etree.ElementTree import Element

from gradekit.files.xml_and_zip import element, xml_bytes
from gradekit.language.messages import Words
from gradekit.lms.questions.model import FreeText, Quiz, QuizPart, Variant, digits
from gradekit.lms.questions.wording import closing, with_blanks
from gradekit.typeset import html
from gradekit.values.rational import round_to_places

# A brace in the text could open a blank; inside a blank these would end an answer or start its feedback.
_NO_BLANK = str.maketrans({"{": "&#123;", "}": "&#125;"})
_IN_A_BLANK = str.maketrans({"{": "&#123;", "}": "&#125;", "~": "&#126;", "#": "&#35;", "\\": "&#92;"})
# A tag, which is passed over, or the first character of one of the emoticons that are on by default.
_EMOTICON = re.compile(r"(<[^<>]*>)|\((?=(?:[hny ]|heart|grr|martin)\))|:(?=[()]|o\))|[:;8B](?=-[()/\[DPp])")


def moodle_xml(quiz: Quiz) -> bytes:
    return xml_bytes(element("quiz", *_questions(quiz)))


def _questions(quiz: Quiz) -> Iterator[Element]:
    for variants in quiz.problems:
        yield _category(quiz, variants[0].problem_name)
        yield from map(_cloze, variants)
    if quiz.free_texts:
        yield _category(quiz, "Answer boxes")
        yield from map(_essay, quiz.free_texts)


def category_name(quiz: Quiz) -> str:
    """Moodle adds questions to a category of the same name, so another build must have another."""
    return f"{quiz.title.strip('/ ') or 'Exam'} ({quiz.digest[:6]})"


def _category(quiz: Quiz, name: str) -> Element:
    """Make a category. With no "$course$" in front, it goes into whichever question bank is open."""
    path = "/".join(["top", category_name(quiz).replace("/", "//"), name])
    return element("question", element("category", element("text", path)), type="category")


def _html(tag: str, text: str, files: Mapping[str, bytes]) -> Element:
    attached = (
        element("file", base64.b64encode(content).decode(), name=name, path="/", encoding="base64")
        for name, content in files.items()
    )
    return element(tag, element("text", text), *attached, format="html")


def _without_emoticons(markup: str) -> str:
    """Moodle shows "(h)" as a heart, unless a character of no width stands in it."""
    return _EMOTICON.sub(lambda found: found[1] or f"{found[0]}&#8288;", markup)


def _cloze(variant: Variant) -> Element:
    # Escaped text has no "<", so these cannot be an author's.
    words = with_blanks(variant, "@@PLUGINFILE@@", ["<blank>"] * len(variant.boxes))
    *pieces, last = _without_emoticons(words).translate(_NO_BLANK).split("<blank>")
    blanks = map(_blank, variant.boxes, weights(variant.boxes))
    text = "".join(map(add, pieces, blanks)) + last + closing(variant).translate(_NO_BLANK)
    return element(
        "question",
        element("name", element("text", variant.name)),
        _html("questiontext", text, variant.pictures),
        _html("generalfeedback", _without_emoticons(variant.solution), variant.solution_figures),
        element("penalty", "0"),
        type="cloze",
    )


def weights(boxes: Sequence[QuizPart]) -> list[int]:
    """Moodle takes only whole numbers, so points such as 2.5 are scaled up together."""
    scale = lcm(*(int(box.points.denominator) for box in boxes))
    return [int(box.points * scale) for box in boxes]


def _blank(box: QuizPart, weight: int) -> str:
    if box.picks:
        picks = ("=" * (pick == box.spellings[0]) + pick + _feedback(why) for pick, why in box.picks.items())
        return f"{{{weight}:MULTICHOICE:{'~'.join(picks)}}}"
    if not box.ranges:
        # A bare star is a wildcard.
        spellings = (formula.replace("*", "\\*") for formula in box.spellings)
        return f"{{{weight}:SHORTANSWER_C:={'~='.join(spellings)}}}"
    answers = []
    for allowed in box.ranges:
        share = "=" if allowed.credit == 1 else f"%{round_to_places(allowed.credit * 100, 0)}%"
        answers.append(
            f"{share}{digits(allowed.centre)}:{digits(allowed.margin)}{_feedback(allowed.feedback)}"
        )
    return f"{{{weight}:NUMERICAL:{'~'.join(answers)}}}"


def _feedback(words: Words) -> str:
    text = html.text(words).replace("&#x27;", "’").translate(_IN_A_BLANK)
    return text and f"#{text}"


def _essay(box: FreeText) -> Element:
    return element(
        "question",
        element("name", element("text", box.name)),
        _html("questiontext", _without_emoticons(f"<p>{box.wording}</p>"), {}),
        element("defaultgrade", digits(box.points)),
        element("responseformat", "plain"),
        element("responserequired", "0"),
        element("responsefieldlines", "2"),
        element("attachments", "0"),
        type="essay",
    )
