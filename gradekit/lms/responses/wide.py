"""Tables with a row for each attempt. Each reader gives None for a table that is not in its layout."""

import re
from collections import defaultdict

from gradekit.errors import GradekitError
from gradekit.lms.headings import folded
from gradekit.lms.responses.entries import Box, Download, Layout, Response
from gradekit.lms.responses.labels import label_in
from gradekit.lms.responses.rows import Rows, answer_in
from gradekit.lms.tables import Row, Table

MOODLE = Layout(
    "Moodle Responses report",
    'In the quiz, open Results > Responses, tick "question text" and "response", and download again.',
)
BLACKBOARD = Layout("Blackboard results")
CANVAS_CLASSIC = Layout("Canvas Student Analysis", commas=True)
CANVAS_NEW = Layout("Canvas New Quizzes Student Analysis", in_order=False, commas=True)
GOOGLE = Layout("Google Forms responses")
MICROSOFT = Layout("Microsoft Forms responses")
PLAIN = Layout("table of answers")

_NUMBERED = re.compile(r"(\D{1,30}?)\.? ?(\d{1,3})")
_RESPONSE = """response answer antwort réponse respuesta resposta risposta antwoord odpowiedź odpověď svar
    vastaus yanıt ответ відповідь 解答 回答 作答 答案 응답"""
_QUESTION = """question frage pregunta questão pergunta domanda vraag pytanie úloha otázka fråga spørsmål
    kysymys soru вопрос питання 問題 问题 试题 질문"""
_MOODLE_GRADE = re.compile(r"\D{1,30}/\d+([.,]\d+)?")
_POINTS = re.compile(r"\d+([.,]\d+)?")
_CANVAS_QUESTION = re.compile(r"\d+: ?(.*)", re.DOTALL)
_CANVAS_FORMULA = re.compile(r"(?:\w+=>[^,]*,)+")


def numbered(rows: Rows) -> Download | None:
    """Moodle and Blackboard: "Question 1", "Response 1", "Question 2", ..."""
    table = rows.table
    families: dict[str, dict[int, int]] = defaultdict(dict)
    for index, heading in enumerate(table.header):
        if found := _NUMBERED.fullmatch(heading):
            families[folded(found[1])][int(found[2])] = index
    answers, questions = (
        next((families[word] for word in map(folded, words.split()) if word in families), {})
        for words in (_RESPONSE, _QUESTION)
    )
    moodle = any(map(_MOODLE_GRADE.fullmatch, table.header)) and rows.first("email") is not None
    moodle = moodle or (rows.first("state") is not None and rows.first("last name") is not None)
    if moodle and not answers:
        if questions or "rightanswer" in families:
            raise GradekitError(f"this report has no responses. {MOODLE.mend}")
        questions, answers = _by_their_order(list(families.values()), table)
    moodle = moodle or ("response" in families and rows.first("last name") is not None)
    if not answers or not (moodle or questions):
        return None
    entries = rows.entries(
        [
            Response(rows.box(at, answer_in(row, questions.get(n))), answer_in(row, at))
            for n, at in answers.items()
        ]
        for row in table.rows
    )
    blackboard = "questionid" in families or "possiblepoints" in families
    return Download(table.name, BLACKBOARD if blackboard else MOODLE if moodle else PLAIN, entries)


def _by_their_order(families: list[dict[int, int]], table: Table) -> tuple[dict[int, int], dict[int, int]]:
    """In a language that is not listed: the question, the response, and then the right answer."""
    if len(families) < 2:
        return {}, families[0] if families else {}
    texts = (row[column] for row in table.rows[:20] for column in families[0].values())
    if len(families) == 3 or any((label := label_in(text)) and not label.weak for text in texts):
        return families[0], families[1]
    return {}, {}


def canvas_classic(rows: Rows) -> Download | None:
    """Two columns for each question that anybody drew: "123: text" over the answer, then its points."""
    header = rows.table.header
    boxes = [
        Box(index + 1, header[index], found[1])
        for index in range(len(header) - 1)
        if (found := _CANVAS_QUESTION.fullmatch(header[index]))
    ]
    if not any(_POINTS.fullmatch(header[box.number]) for box in boxes):
        return None

    def responses(row: Row) -> list[Response]:
        drawn = (box for box in boxes if any(row.raw[box.number - 1 : box.number + 1]))
        return [Response(box, _without_variables(row[box.number - 1])) for box in drawn]

    return Download(rows.table.name, CANVAS_CLASSIC, rows.entries(map(responses, rows.table.rows)))


def canvas_new(rows: Rows) -> Download | None:
    """Five columns for each item: ItemID, ItemType, the text over the answer, EarnedPoints and Status."""
    header = [folded(heading).rstrip("0123456789") for heading in rows.table.header]
    boxes = [rows.box(index + 1) for index in range(len(header) - 1) if header[index] == "itemtype"]
    if not boxes:
        return None
    rows.roles.pop("state", None)

    def responses(row: Row) -> list[Response]:
        shown = (
            box for box in boxes if folded(row[box.number + 1]) not in ("notshown", "") or row[box.number - 1]
        )
        return [Response(box, row[box.number - 1]) for box in shown]

    return Download(rows.table.name, CANVAS_NEW, rows.entries(map(responses, rows.table.rows)))


def form_or_plain(rows: Rows) -> Download:
    """A column for each question. A form that is a quiz adds two more beside it, for points and feedback."""
    table = rows.table
    layout = PLAIN
    if folded(table.header[0]) == "id" and rows.first("started") == 1 and rows.first("finished") == 2:
        layout = MICROSOFT
        if 0 not in rows.corrected:
            rows.forget(0)
            rows.roles.setdefault("aside", []).append(0)
    elif rows.first("finished") == 0:
        layout = GOOGLE
    titles = set(table.header)
    boxes = [
        rows.box(index)
        for index in sorted([*rows.others(), *rows.roles.get("answer", ())])
        if index in rows.corrected or not _accompanies(table.header[index], titles)
    ]
    entries = rows.entries([Response(box, row[box.number - 1]) for box in boxes] for row in table.rows)
    return Download(table.name, layout, entries)


def _accompanies(heading: str, titles: set[str]) -> bool:
    """Whether it is "Title [Score]" or "Points - Title", in any language."""
    before = heading.rpartition(" [")[0].strip() if heading.endswith("]") else ""
    after = re.fullmatch(r"[^\W\d_]+ [-–] +(.+)", heading, re.DOTALL)
    return bool(before and before in titles) or bool(after and after[1].strip() in titles)


def _without_variables(cell: str) -> str:
    """A formula question's cell starts with the values that Canvas drew."""
    drawn = _CANVAS_FORMULA.match(cell)
    return cell[drawn.end() :] if drawn else cell
