"""One small file from each student, with lines such as "1a: 40 kN"."""

import html
import re
from collections.abc import Iterator
from itertools import islice

from gradekit import limits
from gradekit.errors import TooLarge
from gradekit.language.messages import _
from gradekit.lms.responses.columns.labels import LABEL, label_of
from gradekit.lms.responses.entries import AnswerBox, AnswerRow, GivenAnswer, Layout
from gradekit.lms.students.identities import Who, identifier
from gradekit.tables.headings import IDENTIFIERS, IDENTITY, role_of
from gradekit.tables.input_files import InputFile, is_zip, opened_zip, read_member
from gradekit.tables.reading import tidy_cell
from gradekit.tables.web_pages import safe_to_unescape

STUDENT_FILES = Layout("files, one from each student", in_order=False)

_FIELD = re.compile(r"([^:=,;\t]{1,40})[:=,;\t](.*)")
_PROBLEM_LINE = re.compile(
    r"(?:problem ?|question ?|q)?(\d\d?)(?:(?<=[a-z ]\d)\.?| ?[:=)](.*))", re.IGNORECASE
)
_LETTER_LINE = re.compile(r"\(?[a-z]\)|[a-z](?=[:=]|\. )", re.IGNORECASE)
_NEXT_ON_LINE = re.compile(
    r"[;,]? +(?=\d\d?[a-z] ?[:=])|[;,](?=\d\d?[a-z] ?[:=])|[;,] (?=(?:student )?(?:id|name|sheet):)",
    re.IGNORECASE,
)
_AFTER_LABEL = re.compile(r"[)*\"]*(?:\.(?=\s|$))? *[:=,;\t]?\**")
_BREAK = re.compile(r"<(?:br|/p|/div|/li|/tr|/h\d|/w:p|w:br|/text:p|text:line-break)\b[^<>]*>", re.IGNORECASE)
_DASH = _("The dash after the label may be a minus sign, or may only stand for a colon.")


def document_text(data: bytes) -> str | None:
    """The text of a Word or OpenDocument file, or None for anything else."""
    if not is_zip(data):
        return None
    with opened_zip(data) as archive:
        members = {member.filename: member for member in archive.infolist()}
        kind = read_member(archive, members["mimetype"]) if "mimetype" in members else b""
        body = members.get("content.xml" if kind.endswith(b".text") else "word/document.xml")
        if body is None:
            return None
        markup = read_member(archive, body)[: 20 * limits.STUDENT_FILE_CHARACTERS].decode(errors="replace")
    # Raised and struck-out text, and equations, would read as other numbers once their form is gone.
    markup = re.sub(r'<w:vertAlign w:val="superscript"/>(?:<[^<>]*>)*', "^", markup)
    markup = re.sub(r"<m:oMath>|<w:strike/>|<w:delText", "[formatted text] \\g<0>", markup)
    return without_markup(markup)


def without_markup(text: str) -> str:
    text = _BREAK.sub("\n", safe_to_unescape(text))
    text = re.sub(r"<(?:/td|w:tab/|text:tab/|text:s/)>", " ", re.sub("(?i)<sup>", "^", text))
    return html.unescape(re.sub(r"<[/!?a-zA-Z][^<>]*>", "", text))


def read_student_file(source: InputFile, text: str) -> AnswerRow | None:
    """Read one student's own file, or return None if no line starts with a part's label."""
    if len(text) > limits.STUDENT_FILE_CHARACTERS:
        # Taken for a table, each of its lines would be an attempt.
        if any(label not in ("", *IDENTITY) for label, __ in islice(_statements(text[:2000]), 5)):
            raise TooLarge(
                f"a student's file is longer than the limit of {limits.STUDENT_FILE_CHARACTERS:,} characters."
            )
        return None
    if re.search(r"(?i)</(p|div|html)>|<br ?/?>", text):
        text = without_markup(text)
    fields: dict[str, str] = {}
    answers: list[list[str]] = []
    for label, value in _statements(text):
        if label in IDENTITY:
            fields.setdefault(label, value)
        elif label:
            answers.append([label, value])
        elif answers and not answers[-1][1]:
            answers[-1][1] = value
        elif answers and value.startswith("="):
            answers[-1][1] += f" {value}"
    if not answers:
        return None
    responses = (
        GivenAnswer(AnswerBox(0, label), value, doubt=_DASH if re.match(r"[-–—] ", value) else "")
        for label, value in answers
    )
    return AnswerRow(source.name, _stated(fields), tuple(responses))


def _statements(text: str) -> Iterator[tuple[str, str]]:
    """Yield each line's label or role, if it has one, and the rest of it."""
    problem = ""
    for whole in text.splitlines():
        for piece in _NEXT_ON_LINE.split(tidy_cell(whole[:2000]).replace("：", ":")):
            line = piece.lstrip('-*•#>(" \t') if LABEL.match(piece.lstrip('-*•#>(" \t')) else piece
            if heading := _PROBLEM_LINE.fullmatch(line):
                problem = heading[1]
                if rest := _value(heading[2] or ""):
                    yield problem, rest
            elif label := LABEL.match(line):
                problem = label["number"]
                yield str(label_of(label)), _value(line[label.end() :])
            elif problem and (letter := _LETTER_LINE.match(line)):
                yield problem + letter[0].strip("()").lower(), _value(line[letter.end() :])
            elif (field := _FIELD.match(line)) and (role := role_of(field[1])) in IDENTITY:
                yield role, _value(field[2])
            elif line:
                yield "", line


def _value(rest: str) -> str:
    separator = _AFTER_LABEL.match(rest)
    value = rest[separator.end() if separator else 0 :].strip().rstrip(",;")
    in_quotes = re.fullmatch(r'"(.*)"', value)
    return tidy_cell(in_quotes[1].replace('""', '"') if in_quotes else value)


def _stated(fields: dict[str, str]) -> Who:
    found = (identifier(role, fields.get(role, "")) for role in IDENTIFIERS)
    name = fields.get("name") or f"{fields.get('first name', '')} {fields.get('last name', '')}".strip()
    return Who(tuple(each for each in found if each), name, fields.get("sheet", ""))
