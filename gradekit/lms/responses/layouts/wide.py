"""Tables with a row for each attempt. Each reader gives None for a table that is not in its layout."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence

from gradekit.errors import Notice, quoted, some_of
from gradekit.language.messages import Words
from gradekit.lms.responses.angle_brackets import LOST_BY_CANVAS, keeps_brackets
from gradekit.lms.responses.columns.labels import LABEL
from gradekit.lms.responses.entries import AnswerBox, AnswerRow, Download, GivenAnswer, Layout
from gradekit.lms.responses.layouts.rows import Rows, answer_in, filled_in
from gradekit.lms.students.identity_columns import assign
from gradekit.tables.headings import folded_heading
from gradekit.tables.reading import TableRow

BLACKBOARD = Layout("Blackboard results")
CANVAS_CLASSIC = Layout("Canvas Student Analysis", commas=True)
CANVAS_NEW = Layout("Canvas New Quizzes Student Analysis", in_order=False, commas=True)
GOOGLE = Layout("Google Forms responses")
MICROSOFT = Layout("Microsoft Forms responses")
PLAIN = Layout("table of answers")

_NUMBERED = re.compile(r"([^\d/]{0,30})(\d{1,3})([^\d/]{0,30})")
_RESPONSE = """response answer antwort réponse respuesta resposta risposta antwoord odpowiedź odpověď svar
    vastaus yanıt ответ відповідь 解答 回答 作答 答案 응답"""
_QUESTION = """question frage pregunta questão pergunta domanda vraag pytanie úloha otázka fråga spørsmål
    kysymys soru вопрос питання 問題 问题 试题 질문"""
_POINTS = re.compile(r"\d+([.,]\d+)?")
_CANVAS_QUESTION = re.compile(r"\d+: ?(.*)", re.DOTALL)
_CANVAS_FORMULA = re.compile(r"(?:\w+=>[^,]*,)+")


# The columns of "Question 1", "Question 2" and so on, by those numbers.
Family = dict[int, int]


def numbered_table(rows: Rows) -> Download | None:
    """Blackboard, and tables like it: "Question 1", "Answer 1", "Question 2", ..."""
    families = numbered_columns(rows.table.header)
    questions, answers = named_families(families)
    if not (answers and questions):
        return None
    layout = BLACKBOARD if "questionid" in families or "possiblepoints" in families else PLAIN
    return Download(rows.table.name, layout, numbered_entries(rows, questions, answers))


def numbered_columns(header: Sequence[str]) -> dict[str, Family]:
    """Group numbered columns by the words beside the number, which some languages put after it."""
    families: dict[str, Family] = defaultdict(dict)
    for index, heading in enumerate(header):
        found = _NUMBERED.fullmatch(heading)
        if found and not LABEL.fullmatch(heading) and (words := folded_heading(found[1] + found[3])):
            families[words][int(found[2])] = index
    return dict(families)


def named_families(families: dict[str, Family]) -> tuple[Family, Family]:
    """The questions and the answers, where their headings say which they are."""
    questions, answers = (
        next((families[word] for word in map(folded_heading, words.split()) if word in families), {})
        for words in (_QUESTION, _RESPONSE)
    )
    return questions, answers


def numbered_entries(rows: Rows, questions: Family, answers: Family, loss: Words = "") -> list[AnswerRow]:
    def response(row: TableRow, number: int, at: int) -> GivenAnswer:
        box = rows.box(at, filled_in(row, questions.get(number)))
        return GivenAnswer(box, filled_in(row, at), loss="" if row[at] == "-" else loss)

    return rows.entries([response(row, *place) for place in answers.items()] for row in rows.table.rows)


def canvas_classic(rows: Rows) -> Download | None:
    """Two columns for each question that anybody drew: "123: text" over the answer, then its points."""
    header = rows.table.header
    boxes = [
        AnswerBox(index + 1, header[index], found[1])
        for index in range(len(header) - 1)
        if (found := _CANVAS_QUESTION.fullmatch(header[index]))
    ]
    if not any(_POINTS.fullmatch(header[box.number]) for box in boxes):
        return None

    def is_drawn(row: TableRow, box: AnswerBox) -> bool:
        return any(row.raw[box.number - 1 : box.number + 1])

    return Download(rows.table.name, CANVAS_CLASSIC, _canvas_entries(rows, boxes, is_drawn))


def canvas_new(rows: Rows) -> Download | None:
    """Five columns for each item: ItemID, ItemType, the text over the answer, EarnedPoints and Status."""
    header = [folded_heading(heading).rstrip("0123456789") for heading in rows.table.header]
    boxes = [rows.box(index + 1) for index in range(len(header) - 1) if header[index] == "itemtype"]
    if not boxes:
        return None
    rows.roles.pop("state", None)

    def is_drawn(row: TableRow, box: AnswerBox) -> bool:
        return folded_heading(row[box.number + 1]) not in ("notshown", "") or bool(row[box.number - 1])

    return Download(rows.table.name, CANVAS_NEW, _canvas_entries(rows, boxes, is_drawn))


def _canvas_entries(
    rows: Rows, boxes: Sequence[AnswerBox], is_drawn: Callable[[TableRow, AnswerBox], bool]
) -> list[AnswerRow]:
    """An essay keeps its angle brackets and a blank does not, so each question is judged apart."""
    lines = rows.table.rows
    whole = {box for box in boxes if keeps_brackets(row[box.number - 1] for row in lines)}

    def response(row: TableRow, box: AnswerBox) -> GivenAnswer:
        text = _without_variables(answer_in(row, box.number - 1))
        return GivenAnswer(box, text, loss=LOST_BY_CANVAS if text and box not in whole else "")

    return rows.entries([response(row, box) for box in boxes if is_drawn(row, box)] for row in lines)


def form_or_plain(rows: Rows) -> Download:
    """A column for each question. A form that is a quiz adds two more beside it, for points and feedback."""
    table = rows.table
    layout = PLAIN
    if folded_heading(table.header[0]) == "id" and rows.first("started") == 1 and rows.first("finished") == 2:
        layout = MICROSOFT
        if 0 not in rows.corrected:
            assign(rows.roles, {"aside": 0})
    elif rows.first("finished") == 0:
        layout = GOOGLE
    titles = set(table.header)
    boxes = [
        rows.box(index)
        for index in sorted([*rows.others(), *rows.roles.get("answer", ())])
        if index in rows.corrected or not _accompanies(table.header[index], titles)
    ]
    entries = rows.entries(
        [GivenAnswer(box, answer_in(row, box.number - 1)) for box in boxes] for row in table.rows
    )
    return Download(table.name, layout, entries, list(_unheaded_cells(rows, boxes)))


def _unheaded_cells(rows: Rows, boxes: Sequence[AnswerBox]) -> Iterator[Notice]:
    """An answer lands under no heading when it is typed one cell too far, or is split at its comma."""
    columns = [column for column in rows.unheaded() if boxes and column >= boxes[0].number]
    for column in columns[:100]:
        filled = [f"{quoted(row[column], 20)} in {row.place}" for row in rows.table.rows if row[column]]
        if filled:
            yield Notice(
                "unused_columns",
                f"column {column + 1} has no heading, so it was not graded: {some_of(filled, 5)}. Check "
                "that the answers in those rows are under the right parts.",
                at=rows.table.name,
            )


def _accompanies(heading: str, titles: set[str]) -> bool:
    """Whether it is "Title [Score]" or "Points - Title", in any language."""
    before = heading.rpartition(" [")[0].strip() if heading.endswith("]") else ""
    after = re.fullmatch(r"[^\W\d_]+ [-–] +(.+)", heading, re.DOTALL)
    return bool(before and before in titles) or bool(after and after[1].strip() in titles)


def _without_variables(cell: str) -> str:
    """A formula question's cell starts with the values that Canvas drew."""
    drawn = _CANVAS_FORMULA.match(cell)
    return cell[drawn.end() :] if drawn else cell
