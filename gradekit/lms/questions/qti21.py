"""QTI 2.1: an item for each variant, and a test with a section for each problem, which draws one."""

from collections.abc import Iterator, Sequence
from xml.etree.ElementTree import Element, fromstring

from gradekit.files.xml_and_zip import element, xml_bytes, zipped
from gradekit.lms.questions.model import FreeText, Quiz, QuizPart, Variant, digits
from gradekit.lms.questions.packages import manifest, resource
from gradekit.lms.questions.wording import with_blanks
from gradekit.values.rational import ZERO, Q

_SPACE = "http://www.imsglobal.org/xsd/imsqti_v2p1"
_TEST = "test.xml"


def qti21_zip(quiz: Quiz) -> bytes:
    sections = {variants[0].problem_name: list(map(_variant, variants)) for variants in quiz.problems}
    sections |= {box.name: [_free_text(number, box)] for number, box in enumerate(quiz.free_texts, 1)}
    items = [item for section in sections.values() for item in section]
    files = {
        "imsmanifest.xml": _manifest(items),
        _TEST: _test(quiz.title, sections),
        **{_file_of(item): item for item in items},
    }
    return zipped({path: xml_bytes(root) for path, root in files.items()} | quiz.images)


def _file_of(item: Element) -> str:
    return f"{item.attrib['identifier']}.xml"


def _manifest(items: Sequence[Element]) -> Element:
    needed = (element("dependency", identifierref=item.attrib["identifier"]) for item in items)
    resources = [resource("test", "imsqti_test_xmlv2p1", _TEST, *needed)]
    for item in items:
        figures = (element("file", href=image.attrib["src"]) for image in item.iter("img"))
        resources.append(resource(item.attrib["identifier"], "imsqti_item_xmlv2p1", _file_of(item), *figures))
    return manifest("manifest", "QTIv2.1 Package", "1.0.0", "imscp_v1p1", resources)


def _test(title: str, sections: dict[str, list[Element]]) -> Element:
    drawing = (
        element(
            "assessmentSection",
            element("selection", select="1"),
            *(
                element("assessmentItemRef", identifier=i.attrib["identifier"], href=_file_of(i))
                for i in items
            ),
            identifier=f"section{number}",
            title=name,
            visible="true",
        )
        for number, (name, items) in enumerate(sections.items(), 1)
    )
    total = element("sum", element("testVariables", variableIdentifier="SCORE"))
    return element(
        "assessmentTest",
        _outcome("SCORE", ZERO),
        element(
            "testPart", *drawing, identifier="part", navigationMode="nonlinear", submissionMode="simultaneous"
        ),
        element("outcomeProcessing", element("setOutcomeValue", total, identifier="SCORE")),
        identifier="test",
        title=title,
        xmlns=_SPACE,
    )


def _variant(variant: Variant) -> Element:
    body = with_blanks(variant, "images", list(map(_entry, variant.boxes)))
    reset = element("setOutcomeValue", _number(ZERO), identifier="SCORE")
    return _item(
        f"P{variant.number}_{variant.code}",
        variant.name,
        [_declaration(box) for box in variant.boxes],
        variant.points,
        body,
        element(
            "responseProcessing",
            reset,
            *(element("responseCondition", *_cases(b)) for b in variant.boxes if not b.is_text),
        ),
    )


def _entry(box: QuizPart) -> str:
    response = f'responseIdentifier="{_response(box)}"'
    if not box.picks:
        return f'<textEntryInteraction {response} expectedLength="{60 if box.is_text else 16}"/>'
    picks = "".join(f'<inlineChoice identifier="{_identifier(p)}">{p}</inlineChoice>' for p in box.picks)
    return f'<inlineChoiceInteraction {response} shuffle="false">{picks}</inlineChoiceInteraction>'


def _identifier(pick: str) -> str:
    return pick.replace(" ", "")


def _accepted(box: QuizPart) -> tuple[str, Sequence[str]]:
    """The type of the response, and its right values."""
    if box.ranges:
        return "float", [digits(box.ranges[0].centre)]
    if box.picks:
        return "identifier", [_identifier(box.spellings[0])]
    return "string", () if box.is_text else box.spellings


def _free_text(number: int, box: FreeText) -> Element:
    declaration = element(
        "responseDeclaration", identifier="RESPONSE", cardinality="single", baseType="string"
    )
    body = f'<p>{box.wording}</p><extendedTextInteraction responseIdentifier="RESPONSE" expectedLines="1"/>'
    return _item(f"box{number}", box.name, [declaration], box.points, body)


def _item(
    identifier: str, title: str, responses: list[Element], points: Q, body: str, *marking: Element
) -> Element:
    content = fromstring(f"<itemBody>{body}</itemBody>")
    for picture in content.iter("img"):
        del picture.attrib["style"]  # QTI 2.1 does not allow it.
    return element(
        "assessmentItem",
        *responses,
        _outcome("SCORE", ZERO),
        _outcome("MAXSCORE", points),
        content,
        *marking,
        identifier=identifier,
        title=title,
        adaptive="false",
        timeDependent="false",
        xmlns=_SPACE,
    )


def _response(box: QuizPart) -> str:
    return f"RESPONSE_{box.id}"


def _declaration(box: QuizPart) -> Element:
    kind, rights = _accepted(box)
    correct = (element("correctResponse", element("value", right)) for right in rights[:1])
    return element(
        "responseDeclaration", *correct, identifier=_response(box), cardinality="single", baseType=kind
    )


def _outcome(identifier: str, start: Q) -> Element:
    default = element("defaultValue", element("value", digits(start)))
    return element(
        "outcomeDeclaration", default, identifier=identifier, cardinality="single", baseType="float"
    )


def _number(value: Q) -> Element:
    return element("baseValue", digits(value), baseType="float")


def _cases(box: QuizPart) -> Iterator[Element]:
    typed = element("variable", identifier=_response(box))
    tests = [
        (
            element(
                "equal",
                typed,
                _number(w.centre),
                toleranceMode="absolute",
                tolerance=" ".join([digits(w.margin)] * 2),
            ),
            w.credit * box.points,
        )
        for w in box.ranges
    ]
    kind, rights = _accepted(box)
    tests = tests or [
        (element("match", typed, element("baseValue", right, baseType=kind)), box.points) for right in rights
    ]
    for index, (test, points) in enumerate(tests):
        added = element("sum", element("variable", identifier="SCORE"), _number(points))
        yield element(
            "responseElseIf" if index else "responseIf",
            test,
            element("setOutcomeValue", added, identifier="SCORE"),
        )
