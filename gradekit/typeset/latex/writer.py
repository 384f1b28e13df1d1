"""Text and blocks as LaTeX, in terms of the commands that the preamble defines."""

from collections.abc import Sequence

from pylatex import LongTable, Tabular
from pylatex.utils import NoEscape

from gradekit.documents import blocks as b
from gradekit.documents.drawing import Drawing
from gradekit.documents.layout.lines import equation_lines, result_lines
from gradekit.documents.text import BuiltUp, Styled, Text, as_notation, pieces_of
from gradekit.parallel import batches
from gradekit.typeset.latex.characters import escaped
from gradekit.typeset.latex.drawings import picture
from gradekit.typeset.latex.maths import maths

_STYLES = {"bold": r"\textbf", "italic": r"\textit", "code": r"\texttt", "whole": r"\mbox"}
_RAGGED = {"l": r"\raggedright", "c": r"\centering", "r": r"\raggedleft"}
_ROWS_TOGETHER = 18


def text(content: Text) -> str:
    pieces = []
    for piece in pieces_of(content):
        if isinstance(piece, str):
            pieces.append(escaped(piece))
        elif isinstance(piece, Styled):
            pieces.append(f"{_STYLES[piece.style]}{{{text(piece.text)}}}")
        elif isinstance(piece, BuiltUp):
            pieces.append(rf"\builtup{{{maths(as_notation(piece))}}}")
        else:
            pieces.append(rf"\({maths(piece)}\)")
    return "".join(pieces)


def block(content: b.Block, stays: bool = False) -> str:
    """Write a block. One that `stays` is on the page of the next."""
    if not stays or isinstance(content, b.Heading):
        return _block(content)
    # A page may end at the space under a figure or a table, so the penalty goes in front of that.
    return _block(content) + (
        r"\unskip\nobreak\vskip2pt" if isinstance(content, Drawing | b.Table) else r"\nobreak"
    )


def _block(content: b.Block) -> str:
    match content:
        case b.Heading(words, level):
            return rf"\{('documenthead', 'problemhead', 'stephead')[level - 1]}{{{text(words)}}}"
        case b.Paragraph(words, small=small):
            return rf"{{\small {text(words)}\par}}" if small else rf"{text(words)}\par"
        case b.Items(items):
            return "\n".join(rf"\bulleted{{{text(item)}}}" for item in items)
        case b.Equation():
            return "\\nobreak\n".join(rf"\equationline{{{maths(line)}}}" for line in equation_lines(content))
        case b.BoxedAnswer(label=label):
            lines = "".join(rf"\resultline{{{maths(line)}}}" for line in result_lines(content))
            return rf"\result{{{text(label)}}}{{{lines}}}"
        case b.Table():
            return rf"{{\footnotesize {_table(content)}}}" if content.small else _table(content)
        case Drawing():
            return rf"\centred{{{picture(content)}}}"
        case b.Photo():
            return rf"\centred{{\includegraphics[width={content.width:.1f}bp]{{{content.name}}}}}"
        case b.PageBreak():
            return r"\clearpage"


def _table(table: b.Table) -> str:
    if table.widths:
        columns = "".join(
            rf">{{{_RAGGED[side]}\arraybackslash}}p{{\share{{{width / sum(table.widths):.4f}}}}}"
            for side, width in zip(table.align, table.widths, strict=True)
        )
        if table.is_short:
            short = Tabular(NoEscape(columns), width=len(table.align), booktabs=True)
            return rf"\centred{{{_filled(short, table, table.rows)}}}"
        return _filled(LongTable(NoEscape(columns), width=len(table.align), booktabs=True), table, table.rows)
    parts = batches(table.rows, _ROWS_TOGETHER)
    return "\n".join(
        rf"\centred{{{_filled(Tabular(table.align, booktabs=True), table, rows)}}}" for rows in parts
    )


def _filled(tabular: Tabular, table: b.Table, rows: Sequence[Sequence[Text]]) -> str:
    if table.header:
        tabular.add_row([NoEscape(text(cell)) for cell in table.header])
        tabular.add_hline()
    if isinstance(tabular, LongTable):
        tabular.end_table_header()
    for cells in rows:
        # An empty group stops a leading "*" from being read as part of the row's end above it.
        tabular.add_row([NoEscape("{}" + text(cell)) for cell in cells])
    return str(tabular.dumps())
