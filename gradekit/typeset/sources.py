"""A document's LaTeX or Typst source, from Jinja layouts that an instructor may replace."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import lru_cache
from itertools import chain
from pathlib import Path
from typing import Any, Literal, TypeAlias

from jinja2 import DictLoader, StrictUndefined, TemplateSyntaxError, nodes
from jinja2.sandbox import ImmutableSandboxedEnvironment

from gradekit.documents.blocks import Block, Document, Photo
from gradekit.documents.drawing import Drawing
from gradekit.documents.layout.page_breaks import staying
from gradekit.errors import EngineFailed
from gradekit.files.text import decode
from gradekit.language.messages import Message, _
from gradekit.typeset import typst
from gradekit.typeset.latex import drawings as latex_drawings
from gradekit.typeset.latex import writer as latex

Syntax: TypeAlias = Literal["tex", "typ"]
BUILT_IN_LAYOUTS = Path(__file__).parent / "layouts"
# An instructor's own layout may number things. The next booklet in the batch must begin again from 1.
_COUNTERS_RESET = {
    "tex": "".join(
        f"\\setcounter{{{name}}}{{0}}" for name in ("footnote", "equation", "figure", "table", "section")
    ),
    # A layout may have taken one of these names for something of its own.
    "typ": "\n#{ import std: *; for each in (footnote, math.equation, heading, figure.where(kind: image), "
    "figure.where(kind: table)) { counter(each).update(0) } }",
}


@dataclass(frozen=True, slots=True)
class Body:
    """Blocks in a layout. They may make `whole_pages` by themselves."""

    blocks: Sequence[Block]
    whole_pages: bool = False


@dataclass(frozen=True, slots=True)
class Verbatim:
    """A value of our own, such as a checked file name, that a layout gets as it is."""

    text: str


@dataclass(frozen=True, slots=True)
class Booklet:
    """Pages that are numbered from 1, made by the layout from the fields.

    Fields may nest in dicts and lists; anything else in them is a drawing, a `Body`, or text with no
    list in it. One that expects some number of `pages` prints "page n of m". If it `fills` leaves, an odd
    number of pages gets one more.
    """

    layout: str
    fields: Mapping[str, Any]
    pages: int = 0
    fills: bool = True

    @property
    def photos(self) -> dict[str, bytes]:
        """The files that must lie beside its source."""
        blocks = (
            block for field in self.fields.values() if isinstance(field, Body) for block in field.blocks
        )
        return {block.name: block.content for block in blocks if isinstance(block, Photo)}

    @property
    def figures(self) -> list[Drawing]:
        """Its problems' figures and the drawings among its blocks, which is where pictures can be."""
        bodies = (field.blocks for field in self.fields.values() if isinstance(field, Body))
        figures = (problem["figure"] for problem in self.fields.get("problems", ()))
        return [block for block in chain(figures, *bodies) if isinstance(block, Drawing)]

    @property
    def filler_pages(self) -> int:
        return self.pages % 2 if self.fills else 0


def as_booklet(content: Booklet | Document) -> Booklet:
    if isinstance(content, Booklet):
        return content
    return Booklet(
        "document", {"header": content.header, "footer": content.footer, "body": Body(content.blocks, True)}
    )


class _Sandbox(ImmutableSandboxedEnvironment):
    intercepted_binops = frozenset({"*", "**"})

    def getattr(self, obj: Any, attribute: str) -> Any:
        """Nearly all that a layout looks up is a field, which needs no vetting."""
        return obj[attribute] if type(obj) is dict and attribute in obj else super().getattr(obj, attribute)

    def call_binop(self, context: Any, operator: str, left: Any, right: Any) -> Any:
        numbers = [abs(x) for x in (left, right) if isinstance(x, int | float)]
        if max(numbers, default=0) > (20 if operator == "**" else 10_000):
            raise OverflowError("a number in it is too large")
        return super().call_binop(context, operator, left, right)


def _in_place(caller: Callable[[], str]) -> str:
    return caller()


@contextmanager
def _explaining_failures(name: str) -> Iterator[None]:
    try:
        yield
    except TemplateSyntaxError as error:
        raise EngineFailed(f"layout {error.name}, line {error.lineno}: {error.message}") from None
    except Exception as error:  # A layout is a small program, and can fail in any way.
        raise EngineFailed(f"layout {name}: {error} ({type(error).__name__}).") from None


class Markup:
    """Writes LaTeX or Typst. `files` holds the instructor's layouts, which replace the built-in ones."""

    def __init__(self, syntax: Syntax, paper: str, files: Mapping[str, bytes]) -> None:
        self.syntax = syntax
        self._paper = paper
        self._pictures: list[tuple[Drawing, str]] = []
        # Most of a sheet's words are on every sheet.
        self._text = lru_cache(maxsize=1024)(latex.text if syntax == "tex" else typst.text)
        own = {name: decode(content)[0] for name, content in files.items() if name.endswith(".j2")}
        self._has_own_layouts = bool(own)
        self._own = {name: text for name, text in own.items() if name.endswith(f".{syntax}.j2")}
        layouts = {path.name: path.read_text(encoding="utf-8") for path in BUILT_IN_LAYOUTS.glob("*.j2")}
        self._jinja = _Sandbox(
            *("<%", "%>", "<<", ">>", "<#", "#>"),
            loader=DictLoader(layouts | own),
            undefined=StrictUndefined,
            trim_blocks=True,
            keep_trailing_newline=True,
        )
        self._jinja.globals["_"] = lru_cache(maxsize=256)(self._translated)

    def _translated(self, english: str, /, **markup: object) -> str:
        """A layout's own words, in the current language. Their values are markup already."""
        pieces = Message(
            english, tuple((name, Verbatim(str(text))) for name, text in markup.items())
        ).pieces()
        return "".join(map(self._written, pieces))

    def names_used(self) -> set[str]:
        """The values that the instructor's layouts print or look at."""
        with _explaining_failures("sheet"):
            trees = [self._jinja.parse(text, name) for name, text in self._own.items()]
        return {name.name for tree in trees for name in tree.find_all(nodes.Name)}

    def written(self, blocks: Sequence[Block]) -> str:
        return str(self._written(Body(blocks)))

    def commands(self) -> str:
        """What LaTeX must have defined to set blocks."""
        return self._rendered("commands", {})

    def start(self) -> str:
        preamble = self._rendered("preamble", {"paper": self._paper})
        return preamble + ("\n\\begin{document}\n" if self.syntax == "tex" else "\n")

    def end(self) -> str:
        return "\\end{document}\n" if self.syntax == "tex" else ""

    def typst_file(self, booklets: Sequence[Booklet], counted: bool = False) -> tuple[str, list[str]]:
        """The preamble, and the booklets that follow it.

        Typst lays out equal markup only once if it comes from one place in the file, so the preamble gets
        whatever the layout marks as reused.
        """
        names: dict[str, str] = {}

        def named(caller: Callable[[], str]) -> str:
            return f"#{names.setdefault(caller(), f'reused-{len(names)}')};"

        reused = _in_place if self._has_own_layouts else named
        written = [self.booklet(booklet, counted, reused) for booklet in booklets]
        return self.start() + "".join(f"#let {name} = [{text}]\n" for text, name in names.items()), written

    def booklet(self, booklet: Booklet, counted: bool = False, reused: Callable[..., str] = _in_place) -> str:
        """With `counted`, Typst counts a sheet's pages instead of taking them to be as expected."""
        pages = self._rendered(booklet.layout, {**self._written(booklet.fields), "reused": reused})
        pages += _COUNTERS_RESET[self.syntax] if self._own else ""
        total = booklet.pages + booklet.filler_pages
        if self.syntax == "tex":
            filling = "\\fillleaf" if total and booklet.fills else ""
            return f"\n\\startbooklet{{{total}}}\n{pages}\n{filling}\\finishbooklet\n"
        counted = counted or not total or self._has_own_layouts
        heads = f"#let running-heads = running-heads.with({total}, {str(counted).lower()})"
        more_room = self._text(_("More room for working."))
        last_page = "" if counted else f"#show: heads.with(expected: {total})"
        filling = f"#pagebreak()\n{last_page}\n#emph[{more_room}]" if booklet.filler_pages else ""
        return f"#pagebreak(weak: true)\n#[\n{heads}\n{pages}\n{filling}\n#finish-booklet\n]\n"

    def _picture(self, drawing: Drawing) -> str:
        """Every answer's cells are one and the same drawing, so the last few are remembered."""
        for known, written in self._pictures:
            if known is drawing:
                return written
        written = (latex_drawings.picture if self.syntax == "tex" else typst.picture)(drawing)
        self._pictures = [(drawing, written), *self._pictures[:15]]
        return written

    def _rendered(self, layout: str, fields: Mapping[str, Any]) -> str:
        name = f"{layout}.{self.syntax}.j2"
        with _explaining_failures(name):
            return self._jinja.get_template(name).render(fields)

    def _written(self, value: Any) -> Any:
        tex = self.syntax == "tex"
        if isinstance(value, dict):
            return {name: self._written(item) for name, item in value.items()}
        if isinstance(value, list):
            return [self._written(item) for item in value]
        if isinstance(value, Body):
            stays = staying(value.blocks, value.whole_pages)
            return "\n\n".join(map(latex.block if tex else typst.block, value.blocks, stays))
        if isinstance(value, Drawing):
            return self._picture(value)
        if isinstance(value, Verbatim):
            return value.text
        return value if isinstance(value, int) else self._text(value)
