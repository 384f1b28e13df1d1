"""The answer key: a compact table for marking by hand."""

from collections.abc import Sequence

from gradekit.documents.authored import authored
from gradekit.documents.blocks import TEXT_WIDTH, Block, Document, Heading, Paragraph, Table
from gradekit.documents.drawing import label_width
from gradekit.documents.maths.amounts import rounded
from gradekit.documents.maths.notation import Notation
from gradekit.documents.text import Styled, Text, as_notation, bold, plain_text
from gradekit.exams.key.model import Sheet
from gradekit.language.local_forms import local_digits
from gradekit.language.messages import _, joined
from gradekit.pages.statements import (
    answer_unit,
    model_answers,
    owner,
    rules_line,
    short_answer,
    signs_for,
)
from gradekit.parts.model import Part
from gradekit.parts.rules import Rulebook
from gradekit.values.rational import decimal, leading_power

_CODE_WIDTH, _STUDENT_WIDTH, _VERSION_WIDTH = 38.0, 110.0, 56.0
_PADDING = 11.0


def answer_key(title: str, rulebook: Rulebook, sheets: Sequence[Sheet]) -> Document:
    """A row for each sheet or version. Problems go side by side while they fit, then start another table.

    Equations and drawings follow, sheet by sheet.
    """
    parts = sheets[0].parts
    columns = [
        [_value(part, rulebook) for part in same] for same in zip(*(s.parts for s in sheets), strict=True)
    ]
    widths = [_width(part, column) for part, column in zip(parts, columns, strict=True)]
    named = any(sheet.student for sheet in sheets)
    lead = [_CODE_WIDTH, _STUDENT_WIDTH][: 1 + named] if sheets[0].code else [_VERSION_WIDTH]
    heads = [bold(_("Sheet")), bold(_("Student"))] if sheets[0].code else [""]
    blocks: list[Block] = [
        Heading(_("{title}: answer key", title=authored(title)), 1),
        Paragraph(joined([signs_for(sheets[0].problems), rules_line(parts, rulebook)]), small=True),
    ]
    for group in _side_by_side(parts, widths, TEXT_WIDTH - sum(lead)):
        header = heads[: len(lead)] + [_head(parts[i]) for i in group]
        rows = [
            [*_whose(sheet)[: len(lead)], *(columns[i][n] for i in group)] for n, sheet in enumerate(sheets)
        ]
        spare = TEXT_WIDTH - sum(lead) - sum(widths[i] for i in group)
        shares = [*lead, *(widths[i] + max(spare, 0) / len(group) for i in group)]
        blocks.append(Table(header, rows, "l" * len(lead) + "r" * len(group), shares, small=True))
    for sheet in sheets:
        models = [block for problem in sheet.problems for block in model_answers(problem, problem.parts)]
        blocks += [Heading(owner(sheet), 2), *models] if models else []
    return Document(blocks, "", _("{title}: answer key (not for students)", title=authored(title)))


def _value(part: Part, rulebook: Rulebook) -> Text:
    """Show the answer with enough figures to apply the tolerance."""
    if part.value is None:
        return short_answer(part, with_its_unit=False)
    margin = rulebook[part.id].tolerance.margin(part.value, part.unit, part.value)
    figures = leading_power(part.value) - leading_power(margin) + 1 if margin else 8
    shown = rounded(part.value, min(max(figures, 4), 10))
    # Plain digits are far quicker to set than maths.
    return shown if "×" in (words := plain_text(shown)) else words


def _head(part: Part) -> Text:
    unit = (" ", answer_unit(part)) if part.answer_unit else ""
    return (bold(part.id), local_digits(f"\u00a0[{decimal(part.points)}]"), unit)


def _width(part: Part, column: list[Text]) -> float:
    lines: list[Notation] = [
        as_notation(text) for text in (*column, answer_unit(part), f"{part.id} [{decimal(part.points)}] ")
    ]
    return max(label_width(line, 8.2) for line in lines) + _PADDING


def _whose(sheet: Sheet) -> list[Text]:
    if not sheet.code:
        return [bold(owner(sheet))]
    student = sheet.student
    return [Styled("code", sheet.code), f"{student.name} ({student.id})".strip() if student else _("(spare)")]


def _side_by_side(parts: Sequence[Part], widths: list[float], room: float) -> list[list[int]]:
    problems: dict[str, list[int]] = {}
    for index, part in enumerate(parts):
        problems.setdefault(part.id[:-1], []).append(index)
    groups: list[list[int]] = [[]]
    for indices in problems.values():
        whole = sum(widths[i] for i in indices) <= room
        for piece in [indices] if whole else [[i] for i in indices]:
            if groups[-1] and sum(widths[i] for i in groups[-1] + piece) > room:
                groups.append([])
            groups[-1] += piece
    return groups
