"""Canvas's QTI 1.2: a group for each problem, which draws one of its variants."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import count
from xml.etree.ElementTree import Element

from gradekit.files.xml_and_zip import element, xml_bytes, zipped
from gradekit.lms.questions.model import Quiz, QuizPart, Variant, digits, part_name
from gradekit.lms.questions.packages import manifest, resource
from gradekit.lms.questions.wording import closing, one_part, with_blanks
from gradekit.parts.model import AnswerRange
from gradekit.values.rational import Q, fixed, leading_power, plain, round_to_places

_IMAGES = "%24IMS-CC-FILEBASE%24/images"
_RESPONSE = "response1"
# A tolerance of 1% holds at most so many numbers of three figures on either side of the key.
_STEPS = sorted(range(-10, 11), key=abs)


def canvas_zip(quiz: Quiz) -> bytes:
    # Canvas replaces an earlier import that has the same identifier, so each quiz gets its own.
    name = f"gradekit_{quiz.digest[:20]}{'_apart' * quiz.parts_apart}"
    questions, settings = f"{name}/{name}.xml", f"{name}/assessment_meta.xml"
    files = {
        "imsmanifest.xml": _manifest(name, questions, settings, list(quiz.images)),
        questions: _assessment(name, quiz),
        settings: _settings(name, quiz),
    }
    return zipped({path: xml_bytes(root) for path, root in files.items()} | quiz.images)


def _manifest(name: str, questions: str, settings: str, figures: Sequence[str]) -> Element:
    resources = [
        resource(name, "imsqti_xmlv1p2", questions, element("dependency", identifierref=f"{name}_meta")),
        resource(f"{name}_meta", "associatedcontent/imscc_xmlv1p1/learning-application-resource", settings),
        *(resource(f"{name}_image{number}", "webcontent", path) for number, path in enumerate(figures)),
    ]
    return manifest(f"{name}_manifest", "IMS Content", "1.1.3", "imsccv1p1/imscp_v1p1", resources)


def _settings(name: str, quiz: Quiz) -> Element:
    return element(
        "quiz",
        element("title", quiz.title),
        element("quiz_type", "assignment"),
        element("points_possible", digits(quiz.points)),
        element("show_correct_answers", "false"),
        element("allowed_attempts", "1"),
        identifier=name,
        xmlns="http://canvas.instructure.com/xsd/cccv1p0",
    )


def _assessment(name: str, quiz: Quiz) -> Element:
    essays = (
        _item(
            f"{name}_box{number}",
            box.name,
            "essay_question",
            box.points,
            f"<p>{box.wording}</p>",
            *_one_box([]),
        )
        for number, box in enumerate(quiz.free_texts)
    )
    groups = (group for variants in quiz.problems for group in _groups(name, variants, quiz.parts_apart))
    root = element("section", *essays, *groups, ident="root_section")
    assessment = element("assessment", root, ident=name, title=quiz.title)
    return element("questestinterop", assessment, xmlns="http://www.imsglobal.org/xsd/ims_qtiasiv1p2")


def _groups(name: str, variants: Sequence[Variant], parts_apart: bool) -> Iterator[Element]:
    """Yield a problem's question groups.

    Each group draws on its own, so only a question with several blanks keeps the parts on one beam.
    """
    first = variants[0]
    if len(first.boxes) > 1 and not parts_apart:
        items = (_whole_problem(name, variant) for variant in variants)
        yield _group(f"{name}_{first.number}", first.problem_name, first.points, items)
        return
    for index, box in enumerate(first.boxes):
        items = (_one_part(name, variant, variant.boxes[index]) for variant in variants)
        yield _group(f"{name}_{box.id}", part_name(box.id), box.points, items)


def _group(ident: str, title: str, points: Q, items: Iterable[Element]) -> Element:
    each = element("selection_extension", element("points_per_item", digits(points)))
    draw = element("selection_ordering", element("selection", element("selection_number", "1"), each))
    return element("section", draw, *items, ident=ident, title=title)


def _whole_problem(name: str, variant: Variant) -> Element:
    """Canvas compares each blank as text, so it is given the usual ways to type the answer."""
    blanks, conditions, numbers = [], [], count(1)
    figures = figures_needed(allowed for box in variant.boxes for allowed in box.ranges[:1])
    for box in variant.boxes:
        ident = f"response_part_{box.id[-1]}"
        labels = [
            element("response_label", _material(text, "text/plain"), ident=str(next(numbers)))
            for text in typed_forms(box, figures)
        ]
        title = _material(ident.removeprefix("response_"), "text/plain")
        blanks.append(element("response_lid", title, element("render_choice", *labels), ident=ident))
        test = element("conditionvar", element("varequal", labels[0].attrib["ident"], respident=ident))
        share = element("setvar", f"{100 / len(variant.boxes):.2f}", action="Add", varname="SCORE")
        conditions.append(element("respcondition", test, share))
    text = with_blanks(
        variant, _IMAGES, [f"[part_{box.id[-1]}]" for box in variant.boxes], offers_picks=False
    )
    return _item(
        f"{name}_{variant.code}_{variant.number}",
        variant.name,
        "fill_in_multiple_blanks_question",
        variant.points,
        text + closing(variant, figures),
        blanks,
        conditions,
    )


def _one_part(name: str, variant: Variant, box: QuizPart) -> Element:
    def compared(test: str, value: str) -> Element:
        return element(test, value, respident=_RESPONSE)

    # Canvas gives full marks for any range that it imports, so only right answers are listed.
    accepted = [
        [compared("vargte", digits(w.centre - w.margin)), compared("varlte", digits(w.centre + w.margin))]
        for w in box.ranges
        if w.credit == 1
    ] or [[compared("varequal", formula) for formula in box.spellings]]
    if box.is_text:
        kind, (places, conditions) = "essay_question", _one_box([])
    elif box.picks:
        idents = {pick: str(number) for number, pick in enumerate(box.picks, 1)}
        labels = (element("response_label", _material(p, "text/plain"), ident=n) for p, n in idents.items())
        kind, conditions = (
            "multiple_choice_question",
            _one_box([[compared("varequal", idents[box.spellings[0]])]])[1],
        )
        places = [
            element("response_lid", element("render_choice", *labels), ident=_RESPONSE, rcardinality="Single")
        ]
    else:
        kind = "numerical_question" if box.ranges else "short_answer_question"
        places, conditions = _one_box(accepted, **({"fibtype": "Decimal"} if box.ranges else {}))
    ident, title = f"{name}_{variant.code}_{box.id}", f"{part_name(box.id)}, {variant.code}"
    return _item(ident, title, kind, box.points, one_part(variant, box, _IMAGES), places, conditions)


def _one_box(accepted: Sequence[Sequence[Element]], **shape: str) -> tuple[list[Element], list[Element]]:
    """The place to type in, and the conditions under which it earns full marks."""
    entry = element("render_fib", element("response_label", ident="answer1"), **shape)
    conditions = [
        element(
            "respcondition",
            element("conditionvar", *tests),
            element("setvar", "100", action="Set", varname="SCORE"),
            **{"continue": "No"},
        )
        for tests in accepted
    ] or [element("respcondition", element("conditionvar", element("other")), **{"continue": "No"})]
    return [element("response_str", entry, ident=_RESPONSE, rcardinality="Single")], conditions


def _item(
    ident: str, title: str, kind: str, points: Q, text: str, places: list[Element], conditions: list[Element]
) -> Element:
    facts = {
        "question_type": kind,
        "points_possible": digits(points),
        "assessment_question_identifierref": f"{ident}_bank",
    }
    fields = (
        element("qtimetadatafield", element("fieldlabel", k), element("fieldentry", v))
        for k, v in facts.items()
    )
    score = element("decvar", maxvalue="100", minvalue="0", varname="SCORE", vartype="Decimal")
    return element(
        "item",
        element("itemmetadata", element("qtimetadata", *fields)),
        element("presentation", _material(text, "text/html"), *places),
        element("resprocessing", element("outcomes", score), *conditions),
        ident=ident,
        title=title,
    )


def _material(text: str, kind: str) -> Element:
    return element("material", element("mattext", text, texttype=kind))


def figures_needed(ranges: Iterable[AnswerRange]) -> int:
    """The fewest figures, three at least, to which each may be rounded and stay well within its margin."""
    shares = [allowed.margin / abs(allowed.centre) for allowed in ranges if allowed.centre]
    return next((n for n in range(3, 9) if all(Q(10) ** (1 - n) <= share for share in shares)), 9)


def typed_forms(box: QuizPart, figures: int) -> list[str]:
    """List the texts that a blank should accept, with either decimal mark if the exam has commas."""
    texts = list(box.spellings or _number_spellings(box.ranges, figures))
    with_commas = (re.sub(r"(?<=\d)\.(?=\d)", ",", text) for text in texts if box.takes_commas)
    return list(dict.fromkeys([*with_commas, *texts]))


def _number_spellings(ranges: Sequence[AnswerRange], figures: int) -> list[str]:
    """The right numbers to so many figures, and the key to others."""
    texts = []
    for allowed in (allowed for allowed in ranges if allowed.credit == 1):
        places = figures - 1 - leading_power(allowed.centre)
        step = Q(10) ** -places
        near = [
            (round_to_places(allowed.centre, places) + n * step, places) for n in _STEPS if allowed.centre
        ]
        rounded = [(round_to_places(allowed.centre, places + more), places + more) for more in (1, 2, 3, -1)]
        for value, shown in (*near[:1], *rounded, *near):
            if abs(value - allowed.centre) <= allowed.margin:
                texts += [plain(value), fixed(value, max(shown, 0))]
    return list(dict.fromkeys(texts)) or [digits(ranges[0].centre)]
