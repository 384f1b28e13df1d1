"""Text and blocks as HTML with MathML and SVG. Styles are inline, so a fragment can go into an LMS."""

from base64 import b64encode
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from html import escape
from typing import NamedTuple

from gradekit.documents import blocks as b
from gradekit.documents.drawing import Drawing
from gradekit.documents.layout.lines import equation_pieces
from gradekit.documents.layout.measuring import runs_of
from gradekit.documents.maths import notation as n
from gradekit.documents.maths.formulas import Formula
from gradekit.documents.maths.notation import Notation
from gradekit.documents.maths.printing import notation_of
from gradekit.documents.text import BuiltUp, Styled, Text, as_notation, pieces_of, plain_text
from gradekit.files.printable import on_one_line
from gradekit.language.catalogues import current_language
from gradekit.typeset.svg import SERIF, svg

_TAGS = {"bold": "strong", "italic": "em", "code": "code", "whole": 'span style="white-space:nowrap"'}
_SIDES = {"l": "left", "c": "center", "r": "right"}
_ACCENTS = {"bar": "¯", "hat": "^", "tilde": "~", "dot": "˙", "vec": "→"}
_SCROLLS = "overflow-x:auto;overflow-y:hidden"
_PIECE = "display:inline-flex;flex-wrap:wrap;align-items:baseline;max-width:100%"
_LONGEST_WHOLE_WORD = 12
# A table with no more columns than this fits a phone as it is.
_FEW_COLUMNS = 2
# Columns of so few ems hold bare numbers, which must stay under one another to be added up.
_NARROW_COLUMN = 4
# MathJax has no escapes inside \text, so these become characters that look like them.
_NOT_TEX = str.maketrans("\\{}$", "＼｛｝＄")
# On a phone each row of a table becomes a card, whose cells carry their column's heading.
PHONE_STYLE = (
    "@media screen and (max-width:40em){"
    ".equation{margin-left:0!important}.cards thead{display:none}.cards,.cards tbody{display:block}"
    ".cards tr{display:block;padding:.4em 0}.cards tr+tr{border-top:1px solid #999}"
    ".cards td{display:block;width:auto!important;white-space:normal!important;text-align:left!important;"
    "padding:.1em 0!important;overflow:auto hidden}"
    "td[data-column]::before{content:attr(data-column);color:#555;margin-right:.6em}}"
)
_STYLE = (
    f"body{{font:17px/1.45 {SERIF};color:#000;background:#fff;max-width:49em;margin:2em auto;padding:0 1em;"
    "overflow-wrap:break-word}"
    "h1{font-size:1.6em}h2{font-size:1.2em;margin-top:1.8em}h3{font-size:1em;margin-bottom:.3em}"
    "h1,h2,h3{break-after:avoid}figure,tr{break-inside:avoid}p{margin:.5em 0}code{font-size:.85em}"
    f"math{{font-family:'Latin Modern Math','Cambria Math','STIX Two Math',math,{SERIF}}}"
    "figure svg{vertical-align:middle}figure svg+svg{margin:.4em}"
    f"@media screen and (max-width:40em){{body{{margin-top:1em;padding:0 .7em}}}}{PHONE_STYLE}"
    "@media print{body{font-size:10pt;margin:0;max-width:none}}"
)


def page(title: Text, content: Iterable[b.Block]) -> str:
    """One file that needs nothing else."""
    return (
        f'<!DOCTYPE html>\n<html lang="{current_language().code.replace("_", "-")}">'
        '<head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width,initial-scale=1">'
        f'<title>{text(title)}</title><link rel="icon" href="data:,"><style>{_STYLE}</style></head>\n'
        f"<body><main>\n{blocks(content, ADAPTING)}\n</main></body></html>\n"
    )


class Forms(NamedTuple):
    """How formulas and figures are written. `maths` is also told whether the formula is built up."""

    maths: Callable[[Notation, bool], str]
    figure: Callable[[Drawing], str]
    # Only a page with our own style sheet can rearrange its tables and figures for a phone.
    adapts: bool = False


def _as_mathml(notation: Notation, built_up: bool) -> str:
    return ('<math displaystyle="true">' if built_up else "<math>") + f"{_mathml(notation)}</math>"


def as_mathjax(notation: Notation, built_up: bool) -> str:
    """TeX between \\( and \\), which is plain text to an editor."""
    from gradekit.typeset.latex.maths import maths  # It needs PyLaTeX, which a student's browser lacks.

    tex = maths(notation, lambda words: words.translate(_NOT_TEX))
    return _escaped((r"\(\displaystyle " if built_up else r"\(") + tex + r"\)")


INLINE = Forms(_as_mathml, svg)
ADAPTING = INLINE._replace(adapts=True)


def blocks(content: Iterable[b.Block], forms: Forms = INLINE) -> str:
    return "\n".join(_block(each, forms) for each in content)


def text(content: Text, forms: Forms = INLINE) -> str:
    pieces = []
    for piece in pieces_of(content):
        if isinstance(piece, str):
            pieces.append(_escaped(piece))
        elif isinstance(piece, Styled):
            tag = _TAGS[piece.style]
            pieces.append(f"<{tag}>{text(piece.text, forms)}</{tag.split()[0]}>")
        elif isinstance(piece, BuiltUp):
            pieces.append(forms.maths(notation_of(piece.formula), True))
        else:
            pieces.append(forms.maths(piece, False))
    return "".join(pieces)


def simple_text(content: Text) -> str:
    """Write text with italics and scripts in place of MathML, for systems that take little markup."""
    spans = []
    for words, italic, level in runs_of(as_notation(content)):
        span = _escaped(words)
        for tag in ("i",) * italic + {1: ("sup",), 0: (), -1: ("sub",)}[level]:
            span = f"<{tag}>{span}</{tag}>"
        spans.append(span)
    return "".join(spans)


def _block(content: b.Block, forms: Forms) -> str:
    match content:
        case b.Heading(words, level):
            return f"<h{level}>{text(words, forms)}</h{level}>"
        case b.Paragraph(words, small=small):
            shown = text(words, forms)
            return f"<p><small>{shown}</small></p>" if small else f"<p>{shown}</p>"
        case b.Items(items):
            return f"<ul>{''.join(f'<li>{text(item, forms)}</li>' for item in items)}</ul>"
        case b.Equation(sides, label, then, note):
            shown = _flowing(label, sides, then, note, forms)
            return f'<div class="equation" style="margin-left:1.4em">{shown}</div>'
        case b.BoxedAnswer(sides, note, label):
            shown = _flowing("", sides, (), note, forms)
            box = f'<div style="border:1px solid;padding:0 .6em;min-width:0">{shown}</div>'
            style = "display:flex;gap:.6em;align-items:center;margin:.5em 0 .5em 1.4em"
            return f'<div class="equation" style="{style}">{text(label, forms)}{box}</div>'
        case b.Table():
            return _table(content, forms)
        case Drawing():
            panels = content.panels if forms.adapts and content.panels else [content]
            shown = "".join(
                forms.figure(replace(p, description=p.description or content.description)) for p in panels
            )
            return f'<figure style="margin:.8em 0;text-align:center">{shown}</figure>'
        case b.Photo(jpeg, width, description):
            return (
                f'<p style="text-align:center"><img src="data:image/jpeg;base64,{b64encode(jpeg).decode()}" '
                f'alt="{escape(plain_text(description))}" '
                f'style="width:{1.7 * width:.0f}px;max-width:100%"></p>'
            )
        case b.PageBreak():
            return '<div style="break-after:page"></div>'


def _escaped(words: str) -> str:
    return escape(on_one_line(words))


def _flowing(label: Text, sides: Sequence[Formula], then: Sequence[Formula], note: Text, forms: Forms) -> str:
    """An equation that wraps to any width: between its sides if it can, and else between terms."""

    def side(terms: Sequence[Notation]) -> str:
        # The empty word gives a leading sign its space as an operator.
        shown = (
            forms.maths(n.row(n.Atom("upright", ""), term) if index else term, True)
            for index, term in enumerate(terms)
        )
        # Without room on the right, the edge would cut an italic P down to an F.
        style = f"{_PIECE};padding:.25em .12em .25em 0;{_SCROLLS}"
        return "".join(f'<span style="{style}">{each}</span>' for each in shown)

    pieces = [f'<span style="{_PIECE}">{side(terms)}</span>' for terms in equation_pieces(sides, then)]
    before, after = (text(words, forms) for words in (label, note))
    return "".join(
        [
            before and f'<span style="margin-right:.7em">{before}</span>',
            *pieces,
            after and f" <span>{after}</span>",
        ]
    )


def _fit(cell: Text, percent: float) -> str:
    """Only a long word may be broken. A short one widens its column instead."""
    if not percent:
        return "white-space:nowrap"
    breaks = any(len(word) > _LONGEST_WHOLE_WORD for word in plain_text(cell).split())
    return f"{'overflow-wrap:anywhere;' if breaks else ''}vertical-align:top;width:{percent:.0f}%"


def _table(table: b.Table, forms: Forms) -> str:
    widths = [100 * width / sum(table.widths) for width in table.widths] or [0] * len(table.align)

    is_cards = forms.adapts and bool(table.header) and len(table.align) > _FEW_COLUMNS
    is_cards = is_cards and (bool(table.widths) or max(table.column_ems[1:]) > _NARROW_COLUMN)
    # An attribute can hold no subscript, so R_A is written RA.
    titles = [
        f' data-column="{_escaped(plain_text(title).replace("_", ""))}"' if is_cards and title else ""
        for title in table.header
    ]
    titles = titles or [""] * len(widths)

    def row(cells: Iterable[Text], tag: str) -> str:
        return "".join(
            f"<{tag}{title if plain_text(cell) else ''} "
            f'style="text-align:{_SIDES[side]};padding:.25em .5em;{_fit(cell, width)}">'
            f"{text(cell, forms)}</{tag}>"
            for side, width, title, cell in zip(table.align, widths, titles, cells, strict=True)
        )

    head = (
        f'<thead><tr style="border-bottom:1px solid">{row(table.header, "th")}</tr></thead>'
        if table.header
        else ""
    )
    body = "".join(f"<tr>{row(cells, 'td')}</tr>" for cells in table.rows)
    style = "border-collapse:collapse;border-block:2px solid;margin:.6em auto" + (
        ";width:100%" if table.widths else ""
    )
    kind = ' class="cards"' if is_cards else ""
    return f'<div style="{_SCROLLS}"><table{kind} style="{style}">{head}<tbody>{body}</tbody></table></div>'


def _mathml(notation: Notation) -> str:
    """Always one element."""
    match notation:
        case n.Atom():
            return _atom(notation)
        case n.Row(items):
            return f"<mrow>{''.join(map(_mathml, items))}</mrow>"
        case n.Over(top, bottom, small):
            size = ' displaystyle="false"' if small else ""
            return f"<mfrac{size}>{_mathml(top)}{_mathml(bottom)}</mfrac>"
        case n.Scripts(base, below, n.Atom(text="′") as prime):
            # Without a maths font a prime is raised already, and would be raised twice.
            return _mathml(n.Scripts(n.row(base, prime), below))
        case n.Scripts(base, below, above):
            tag = ("mrow", "msub", "msup", "msubsup")[bool(below) + 2 * bool(above)]
            return f"<{tag}>{''.join(_mathml(part) for part in (base, below, above) if part)}</{tag}>"
        case n.Radical(inside):
            return f"<msqrt>{_mathml(inside)}</msqrt>"
        case n.Fenced(inside, fences):
            left, right = (
                f'<mo stretchy="{str(n.is_tall(inside)).lower()}">{fence}</mo>' for fence in fences
            )
            return f"<mrow>{left}{_mathml(inside)}{right}</mrow>"
        case n.Accented(inside, accent):
            return f'<mover accent="true">{_mathml(inside)}<mo>{_ACCENTS[accent]}</mo></mover>'
        case n.Gap(ems):
            return f'<mspace width="{ems:g}em"></mspace>'
        case n.Hidden(inside):
            return f"<mphantom>{_mathml(inside)}</mphantom>"


def _atom(atom: n.Atom) -> str:
    words = _escaped(atom.text).replace(" ", "\u00a0")
    if atom.kind == "italic":
        return (
            f"<mi>{words}</mi>"
            if len(words) == 1
            else _mathml(n.Row(tuple(n.Atom("italic", c) for c in atom.text)))
        )
    if atom.kind == "sign" and atom.text != "∫":
        return f'<mo lspace="0" rspace="0" stretchy="false">{words}</mo>'
    tag = {"number": "mn", "upright": "mtext"}.get(atom.kind, "mo")
    return f"<{tag}>{words}</{tag}>"
