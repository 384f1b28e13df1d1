"""What a page says, before any writer has seen it."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeAlias

from gradekit.documents.drawing import Drawing
from gradekit.documents.layout.measuring import width_of
from gradekit.documents.maths.formulas import Formula
from gradekit.documents.text import Text, as_notation

# In points. It is the same on A4 and on Letter, so that lines break and figures fit alike.
TEXT_WIDTH = 480.0
TEXT_SIZE = 10.0


@dataclass(frozen=True, slots=True)
class Heading:
    """A heading, which stays with what follows it. Level 1 is a title, 2 a problem's, 3 a step's."""

    text: Text
    level: int = 3


@dataclass(frozen=True, slots=True)
class Paragraph:
    """A paragraph. One that `leads` stays on the page of what follows it."""

    text: Text
    leads: bool = False
    small: bool = False


@dataclass(frozen=True, slots=True)
class Items:
    """A list with bullets."""

    items: Sequence[Text]


@dataclass(frozen=True, slots=True)
class Equation:
    """Equal sides. `label` stands in front ("ΣM_A = 0:"), `then` follows an arrow, and `note` comes last."""

    sides: Sequence[Formula]
    label: Text = ""
    then: Sequence[Formula] = ()
    note: Text = ""


@dataclass(frozen=True, slots=True)
class BoxedAnswer:
    """An answer in a box: equal sides, then a `note` such as its arrow. `label` stands outside the box."""

    sides: Sequence[Formula]
    note: Text = ""
    label: Text = ""


@dataclass(frozen=True, slots=True)
class Table:
    """A table.

    `align` has "l", "c" or "r" for each column. With `widths` (shares of the page's width) cells wrap.
    Without, each is one line, and a table that would be too wide is made smaller. A long table runs over
    pages and repeats its header. One that `is_working` has only our own words, in the usual size of type,
    so a writer can rely on our measure of its columns.
    """

    header: Sequence[Text]
    rows: Sequence[Sequence[Text]]
    align: str
    widths: Sequence[float] = ()
    small: bool = False
    is_working: bool = False

    @property
    def is_short(self) -> bool:
        """Whether the table is short enough to move to the next page whole."""
        if not self.widths or len(self.rows) > 8:
            return not self.widths and len(self.rows) <= 18
        return sum(width_of(as_notation(cell)) for row in self.rows for cell in row) < 600

    @property
    def column_ems(self) -> list[float]:
        """The width of each column's widest cell, on one line."""
        columns = zip(*self.rows, *([self.header] if self.header else []), strict=True)
        return [max([width_of(as_notation(cell)) for cell in cells]) for cells in columns]


@dataclass(frozen=True, slots=True)
class Photo:
    """A JPEG, shown so many points wide."""

    content: bytes
    width: float
    description: Text = ""

    @property
    def name(self) -> str:
        """The photo's file name, beside a source that shows it."""
        return f"photo-{hashlib.sha256(self.content).hexdigest()[:16]}.jpg"


@dataclass(frozen=True, slots=True)
class PageBreak:
    pass


Block: TypeAlias = Heading | Paragraph | Items | Equation | BoxedAnswer | Table | Drawing | Photo | PageBreak


@dataclass(frozen=True, slots=True)
class Document:
    """Pages numbered from 1, with `header` and `footer` on every one."""

    blocks: Sequence[Block]
    header: Text = ""
    footer: Text = ""
