"""A part that a person marks: a sketch, a proof or an explanation."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Self

from gradekit.beams.maths.curves import Curve
from gradekit.beams.model import Beam
from gradekit.beams.quantities import curve_of
from gradekit.beams.questions import DIMENSIONS, Ask
from gradekit.beams.solver.analysis import Analysis, analyse
from gradekit.documents.authored import authored
from gradekit.documents.blocks import Block, Paragraph, Table
from gradekit.documents.figures.axis import SCREEN_WIDTH, Axis
from gradekit.documents.figures.blanks import blank_axes, empty_room
from gradekit.documents.maths.amounts import rounded, titled_with_unit
from gradekit.documents.maths.formulas import EI, Name
from gradekit.documents.text import Text
from gradekit.documents.wording.questions import drawn_letter
from gradekit.errors import Misplaced, Missing
from gradekit.language.messages import Message, _, all_of
from gradekit.language.signs import current_signs
from gradekit.parts.asks import LINE_KEYS, ask_table, checked_line, drawn_ask, stored_ask
from gradekit.parts.drawings import DRAWN, ComparedDrawings, DrawingTask, by_task
from gradekit.parts.kinds.manual.diagrams import DiagramTask
from gradekit.parts.kinds.manual.supports import SupportsTask
from gradekit.parts.model import Draw, Letters, Part, Sought
from gradekit.parts.rules import Rules
from gradekit.parts.samples import Marking
from gradekit.parts.subjects import ADVICE, INFLUENCE_LINE, SUBJECTS, Subject, subject_named
from gradekit.typed.model import Unreadable
from gradekit.values import settings
from gradekit.values.exact import Exact
from gradekit.values.rational import ZERO, Q
from gradekit.values.units import FORCE, MOMENT, times_rigidity

_USUAL_LINES, _MOST_LINES, _LINE = 6, 40, 16.0
_DRAWINGS: Mapping[str, Callable[[Axis, Marking, Rules], DrawingTask]] = {
    "shear_diagram": partial(DiagramTask, "shear"),
    "moment_diagram": partial(DiagramTask, "moment"),
    "conjugate_beam": lambda axis, marking, rules: SupportsTask(axis),
}


@dataclass(frozen=True, slots=True, kw_only=True)
class ManualPart(Part):
    """A part that a person marks, unless it was drawn on a screen.

    The model answer is what `shows` names, and the author's words in `answer`.

    One that `is_working` holds the marks for the working of the other parts.
    """

    keys = ("show", "answer", "lines", *LINE_KEYS)
    word_keys = ("show", "answer")
    box = "none"
    marker = "person"

    shows: tuple[str, ...] = ()
    answer: str = ""
    lines: int = _USUAL_LINES
    is_working: bool = False
    # What the influence line that it shows is of.
    line: Ask | None = None

    @classmethod
    def checked(cls, table: dict[str, Any]) -> dict[str, Any]:
        shows = tuple(
            settings.keyword(name, (*SUBJECTS, INFLUENCE_LINE), "model answer")
            for name in settings.words(table, "show", 6)
        )
        if not (shows or settings.text(table, "text").strip()):
            raise Missing('say what the student is to do, as in text = "Sketch the elastic curve."')
        if INFLUENCE_LINE in shows:
            table = checked_line(table)
        for key in (key for key in LINE_KEYS if key in table and INFLUENCE_LINE not in shows):
            raise Misplaced(f'here "{key}" goes only with show = "{INFLUENCE_LINE}".')
        lines = settings.whole_number(table.get("lines", _USUAL_LINES), 0, _MOST_LINES, '"lines"')
        return table | {"show": shows, "answer": settings.text(table, "answer").strip(), "lines": lines}

    @classmethod
    def needs_a_beam(cls, table: Mapping[str, Any]) -> bool:
        return bool(table["show"])

    @classmethod
    def drawn(cls, table: Mapping[str, Any], draw: Draw) -> Self:
        line = drawn_ask(table, draw) if "quantity" in table else None
        return cls(shows=table["show"], answer=table["answer"], lines=table["lines"], line=line)

    def answered(self, analysis: Analysis, unit: str) -> Self:
        part = replace(self, line=self.line and self.line.on(analysis.beam))
        for subject in part._subjects(analysis.beam.letters(*(part.line.points if part.line else ()))):
            subject.check(analysis)
        return part

    def _subjects(self, letters: Letters) -> list[Subject]:
        return [subject_named(name, self.line, letters) for name in self.shows]

    def filled(self, fill: Callable[[str], str]) -> Self:
        return replace(self, answer=fill(self.answer))

    def stored(self) -> dict[str, Any]:
        own = settings.present(show=list(self.shows), answer=self.answer, working=self.is_working)
        return own | {"lines": self.lines} | (ask_table(self.line) if self.line else {})

    @classmethod
    def restored(cls, table: Mapping[str, Any], beam: Beam, **shared: Any) -> Self:
        own = cls.checked({**table, "text": shared["id"]})
        return cls(
            shows=own["show"],
            answer=own["answer"],
            lines=own["lines"],
            is_working=settings.flag(table, "working"),
            line=stored_ask(table, beam) if "quantity" in table else None,
            **shared,
        )

    @property
    def asks(self) -> tuple[Ask, ...]:
        return (self.line,) if self.line else ()

    def sought(self, beam: Beam, letters: Letters) -> list[Sought]:
        return []

    @property
    def stands_alone(self) -> bool:
        return self.shows == (INFLUENCE_LINE,)

    @property
    def key_format(self) -> int:
        return 4 if self.line else 2

    @property
    def is_personal(self) -> bool:
        return False

    @property
    def topic(self) -> str:
        return ", ".join(self.shows).replace("_", " ") or ("working" if self.is_working else "explanation")

    def question(self, letters: Letters) -> Text:
        if self.is_working:
            return _("Show your working.")
        subjects = self._subjects(letters)
        words = _("Draw {what}.") if all(subject.is_drawn for subject in subjects) else _("Give {what}.")
        return words(what=all_of(subject.what for subject in subjects))

    def answer_space(self, beam: Beam, letters: Letters) -> list[Block]:
        drawn = (subject for subject in self._subjects(letters) if subject.has_axes)
        axes = [blank_axes(Axis(beam, letters), subject.diagram) for subject in drawn]
        needs_more = self.lines and (not axes or len(axes) < len(self.shows))
        return [*axes, *([empty_room(self.lines * _LINE)] if needs_more else [])]

    def model_answer(self, beam: Beam, letters: Letters) -> list[Block]:
        words: list[Block] = [Paragraph(authored(self.answer))] if self.answer else []
        if not beam.exists:
            return words
        axis, analysis = Axis(beam, letters), analyse(beam)
        if self.is_working:
            return [_values_on_the_way(axis, analysis)]
        return [
            *(block for subject in self._subjects(letters) for block in subject.model(axis, analysis)),
            *words,
        ]

    def shown_answer(self, with_its_unit: bool = True) -> Text:
        return _("by hand")

    def conclusion(self, beam: Beam, letters: Letters) -> list[Block]:
        model = [] if self.is_working else self.model_answer(beam, letters)
        asked = authored(self.text) if self.text else self.question(letters)
        return [Paragraph((f"({self.letter}) ", asked), leads=True), *model] if model else []

    def drawings(self, marking: Marking, rules: Rules) -> list[DrawingTask]:
        axis = partial(Axis, marking.beam, marking.letters, SCREEN_WIDTH)
        return [_DRAWINGS[name](axis(), marking, rules) for name in self.shows if name in _DRAWINGS]

    @property
    def advice(self) -> list[Message]:
        return [ADVICE[name] for name in self.shows if name in ADVICE]

    @property
    def left_blank(self) -> str:
        return DRAWN if self._is_drawn else ""

    def on_a_screen(self) -> Self:
        """Where more is asked than can be drawn, the drawings are checked but earn no points."""
        drawable = tuple(name for name in self.shows if name in _DRAWINGS)
        return (
            replace(self, shows=drawable, answer="", points=ZERO) if drawable and not self._is_drawn else self
        )

    @property
    def _is_drawn(self) -> bool:
        """Whether all that it asks can be drawn on a screen."""
        return bool(self.shows) and _DRAWINGS.keys() >= set(self.shows) and not self.answer

    def compared(self, typed: str, rules: Rules, marking: Marking) -> list[ComparedDrawings]:
        if not (self._is_drawn and typed.startswith(DRAWN)):
            raise Unreadable(_("This part is marked by a person, who has yet to enter its points."))
        return (
            [] if typed == DRAWN else [ComparedDrawings(rules, by_task(self.drawings(marking, rules), typed))]
        )

    def prompt(self) -> Message:
        return _("Your instructor marks this part. Type what you can here, and hand in any drawing.")

    def spellings(self) -> list[str]:
        return []


def _values_on_the_way(axis: Axis, analysis: Analysis) -> Table:
    """Tabulate what a marker looks for: the reactions, and each diagram either side of every point."""
    beam, real, rows = axis.beam, analysis.real, list[list[Text]]()
    for name, dimension, sizes in (
        (Name("R"), FORCE, real.reactions),
        (Name("M", "R"), MOMENT, real.reaction_moments),
    ):
        cells = [rounded(sizes[x]) if x in sizes else "" for x in axis.points]
        rows += [[titled_with_unit(name, beam, dimension), *cells]] if sizes else []
    for diagram, dimension in DIMENSIONS.items():
        ask, letter = Ask(diagram), Name(drawn_letter(diagram))
        curve = curve_of(analysis, diagram).scaled(Q(-1 if ask.is_reversed_by(current_signs()) else 1))
        title = titled_with_unit(
            *(EI * letter, beam, times_rigidity(dimension)) if ask.is_elastic else (letter, beam, dimension)
        )
        rows.append([title, *(_at(curve, x) for x in axis.points)])
    return Table(["", *map(axis.letter, axis.points)], rows, "l" + "r" * len(axis.points), small=True)


def _at(curve: Curve, x: Exact) -> Text:
    right = rounded(curve.at(x, "right"))
    return (rounded(curve.at(x, "left")), " | ", right) if curve.jumps_at(x) else right
