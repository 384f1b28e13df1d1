"""A part that offers a few options, of which one is right and each of the others is a slip."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any, Literal, Self

from gradekit import limits
from gradekit.beams.model import Beam
from gradekit.beams.questions import Ask
from gradekit.beams.solver.analysis import Analysis, analyse
from gradekit.documents.authored import authored
from gradekit.documents.blocks import Block, BoxedAnswer, Paragraph
from gradekit.documents.drawing import Drawing
from gradekit.documents.figures.axis import Axis
from gradekit.documents.layout.options import drawn_options, four_figures, written_options
from gradekit.documents.maths.formulas import Shown
from gradekit.documents.text import Text, plain_text
from gradekit.documents.wording.questions import line_name
from gradekit.errors import Conflict, GradekitError, Missing, UnfairDraw, quoted
from gradekit.language.messages import Message, Words, _, restored_words, stored_words
from gradekit.language.signs import Signs, current_signs
from gradekit.parts.asks import LINE_KEYS, ask_table, checked_line, drawn_ask, stored_ask
from gradekit.parts.kinds.choice import supports
from gradekit.parts.kinds.choice.amounts import amount_options
from gradekit.parts.kinds.choice.diagrams import diagram_sort, line_sort
from gradekit.parts.kinds.choice.options import LETTERS, Option, Sort
from gradekit.parts.kinds.choice.picking import fitting_values, fitting_words, picked
from gradekit.parts.kinds.own import OwnPart
from gradekit.parts.kinds.value import ValuePart
from gradekit.parts.kinds.value.answers import negated
from gradekit.parts.kinds.value.numbers import NumberPart
from gradekit.parts.model import Draw, Letters, Margin, Part, Sought
from gradekit.parts.picks import ComparedPick
from gradekit.parts.rules import Rules
from gradekit.parts.samples import Marking
from gradekit.parts.subjects import ADVICE, INFLUENCE_LINE, subject_named
from gradekit.parts.subjects import SUBJECTS as SUBJECTS
from gradekit.parts.tolerances import Tolerance
from gradekit.values import settings
from gradekit.values.dice import Dice
from gradekit.values.expressions import parse
from gradekit.values.rational import ZERO as ZERO
from gradekit.values.rational import Q, from_float

SORTS = {
    "shear_diagram": diagram_sort("shear", _("Which of these has the shape of the shear diagram?")),
    "moment_diagram": diagram_sort(
        "moment", _("Which of these has the shape of the bending moment diagram, with sagging drawn upward?")
    ),
    "elastic_curve": diagram_sort("deflection", _("Which of these has the shape of the elastic curve?")),
    "conjugate_beam": supports.CONJUGATE_BEAM,
    "boundary_conditions": supports.BOUNDARY_CONDITIONS,
    "indeterminacy": supports.INDETERMINACY,
}
_USUAL_COUNT = 4
# The key that makes a choice one among numbers, and the kind of part that asks for such a number.
_NUMBERS: Mapping[str, type[NumberPart]] = {"quantity": ValuePart, "answer": OwnPart}
_ASKING_KEYS = tuple(dict.fromkeys(key for kind in _NUMBERS.values() for key in kind.keys if key != "name"))


@dataclass(frozen=True, slots=True, kw_only=True)
class ChoicePart(Part):
    """A multiple-choice part.

    The options are values of what is `asked`, or are `of` one of the `SORTS`, or are the author's words.

    They are in the printed order, and `exact` is the right one's letter.
    """

    keys = (*_ASKING_KEYS, "options", "of", "right", "wrong")
    word_keys = (*ValuePart.word_keys, *OwnPart.word_keys, "of", "right", "wrong")

    options: tuple[Option, ...] = ()
    count: int = _USUAL_COUNT
    asked: NumberPart | None = None
    of: str = ""
    # What the influence line that it is of belongs to.
    line: Ask | None = None

    @classmethod
    def checked(cls, table: dict[str, Any]) -> dict[str, Any]:
        if "of" in table:
            table["of"] = settings.keyword(table["of"], (*SORTS, INFLUENCE_LINE), 'choice "of"')
        of_line = LINE_KEYS if table.get("of") == INFLUENCE_LINE else ()
        table = checked_line(table) if of_line else table
        ways = [key for key in (*_NUMBERS, "of", "right") if key in table and key not in of_line]
        if len(ways) != 1 or ("wrong" in table) != ("right" in table):
            raise (Conflict if ways[1:] else Missing)(
                'a choice has one of: a "quantity"; an "answer"; "of", such as "conjugate_beam"; or "right" '
                'and "wrong".'
            )
        number = _NUMBERS.get(ways[0])
        for key in (key for key in (*_ASKING_KEYS, "unit") if key in table and key not in of_line):
            if not number or key not in (*number.keys, "unit"):
                other = 'a "quantity"' if key in (*ValuePart.keys, "unit") else 'an "answer"'
                raise Conflict(f'"{key}" goes with {other}, and this choice has "{ways[0]}".')
        if "right" in table:
            if not settings.text(table, "text").strip():
                raise Missing('"text" is missing. Give the question that these options answer.')
            table["wrong"] = tuple(settings.words(table, "wrong", limits.OPTIONS - 1))
            table |= {
                "right": settings.text(table, "right"),
                "options": table.get("options", len(table["wrong"]) + 1),
            }
            if table["options"] != len(table["wrong"]) + 1:
                raise Conflict('"options" must count "right" and all of "wrong". Leave it out.')
        count = settings.whole_number(table.get("options", _USUAL_COUNT), 2, limits.OPTIONS, '"options"')
        return (number.checked(table) if number else table) | {"options": count}

    @classmethod
    def needs_a_beam(cls, table: Mapping[str, Any]) -> bool:
        return "quantity" in table or "of" in table

    @classmethod
    def formulas_in(cls, table: Mapping[str, Any]) -> list[tuple[str, str]]:
        return OwnPart.formulas_in(table) if "answer" in table else []

    @classmethod
    def drawn(cls, table: Mapping[str, Any], draw: Draw) -> Self:
        words = (
            [Option(table["right"]), *(Option(text, text) for text in table["wrong"])]
            if "right" in table
            else []
        )
        if "of" in table:
            line = drawn_ask(table, draw) if "quantity" in table else None
            return cls(count=table["options"], of=table["of"], line=line)
        asked = next((kind.drawn(table, draw) for key, kind in _NUMBERS.items() if key in table), None)
        return cls(options=tuple(words), count=table["options"], asked=asked)

    def answered(self, analysis: Analysis, unit: str) -> Self:
        asked = self.asked and self.asked.answered(analysis, unit)
        if asked and asked.value == 0:
            raise UnfairDraw(
                "the answer is zero, which would stand out among the options. Ask at another point."
            )
        # Each sheet is dealt its own options later. These show that there are enough.
        line = self.line and self.line.on(analysis.beam)
        return replace(self, asked=asked, line=line).with_options(analysis.beam, Dice("options"))

    def _sort(self, letters: Letters | None = None) -> Sort:
        return (
            line_sort(self.line, line_name(self.line, letters) if letters else "")
            if self.line
            else SORTS[self.of]
        )

    def filled(self, fill: Callable[[str], str]) -> Self:
        if self.asked or self.of:
            return replace(self, asked=self.asked and self.asked.filled(fill))
        options = tuple(option._replace(content=fill(option.content)) for option in self.options)
        texts = ["".join(plain_text(authored(option.content)).split()) for option in options]
        for option, text in zip(options, texts, strict=True):
            if texts.count(text) > 1 or not text:
                raise UnfairDraw(f"the option {quoted(option.content)} is empty, or is there twice.")
        return replace(self, options=options)

    def corrected_by(self, new: Self) -> Self:
        return replace(self, asked=self.asked.corrected_by(new.asked)) if self.asked and new.asked else self

    def in_signs(self, signs: Signs) -> Self:
        if self.line and self.line.is_reversed_by(signs):
            raise Conflict(
                "a choice of this influence line cannot follow the exam's own signs. Ask for a sketch."
            )
        if not self.asked or (asked := self.asked.in_signs(signs)) is self.asked:
            return self
        turned = (
            o._replace(content=-o.content if isinstance(o.content, Q) else negated(o.content))
            for o in self.options
        )
        return replace(self, asked=asked, options=tuple(turned))

    def with_options(self, beam: Beam, dice: Dice) -> Self:
        options = sorted(self.options, key=str)
        try:
            if self.asked:
                options = amount_options(self.asked, beam, self.count, dice)
            elif self.of:
                options = self._sort().made(beam, self.count, dice)
        except UnfairDraw:
            if not options:
                raise
        options = dice.shuffled(options)
        right = next(letter for letter, option in zip(LETTERS, options, strict=False) if not option.slip)
        return replace(self, options=tuple(options), exact=right, unit=self.asked.unit if self.asked else "")

    def margins(self, analysis: Analysis, tolerance: Tolerance) -> list[Margin]:
        return list(self.asked.margins(analysis, Rules().tolerance)) if self.asked else []

    def faults(self, analysis: Analysis, tolerance: Tolerance) -> Iterable[str]:
        return self.asked.faults(analysis, Rules().tolerance) if self.asked else ()

    def stored(self) -> dict[str, Any]:
        own: dict[str, Any] = settings.present(of=self.of) | (ask_table(self.line) if self.line else {})
        if asked := self.asked:
            own = {"own": asked.stored()} if isinstance(asked, OwnPart) else asked.stored()
            own["answer"] = {"exact": asked.exact, "value": asked.value and float(asked.value)}
        slips = [
            o.slip and {"name": o.slip, **settings.present(why=stored_words(o.why))} for o in self.options
        ]
        contents = [
            float(o.content) if isinstance(o.content, Q) else stored_words(o.content) for o in self.options
        ]
        return own | {"options": contents, "slips": [slip or None for slip in slips]}

    @classmethod
    def restored(cls, table: Mapping[str, Any], beam: Beam, **shared: Any) -> Self:
        asked, contents = None, [restored_words(content) for content in table["options"]]
        if "answer" in table:
            exact, value = table["answer"]["exact"], table["answer"]["value"]
            number = None if value is None else Q(exact) if exact else from_float(value)
            kind, own = (OwnPart, table["own"]) if "own" in table else (ValuePart, table | table["answer"])
            asked = kind.restored(own, beam, exact=exact, value=number, unit=shared["unit"])
            contents = [from_float(c) if number is not None else (parse(c), c)[1] for c in contents]
        options = tuple(
            Option(content, slip["name"], restored_words(slip.get("why", ""))) if slip else Option(content)
            for content, slip in zip(contents, table["slips"], strict=True)
        )
        if [letter for letter, option in zip(LETTERS, options, strict=False) if not option.slip] != [
            shared["exact"]
        ]:
            raise GradekitError(f'part {shared["id"]} has one answer in "exact" and another in "slips"')
        of = settings.keyword(table.get("of", ""), ("", *SORTS, INFLUENCE_LINE), "choice")
        line = stored_ask(table, beam) if of == INFLUENCE_LINE else None
        return cls(options=options, count=len(options), asked=asked, of=of, line=line, **shared)

    @property
    def asks(self) -> tuple[Ask, ...]:
        return self.asked.asks if self.asked else (self.line,) if self.line else ()

    def sought(self, beam: Beam, letters: Letters) -> list[Sought]:
        return (
            [each._replace(is_answer=False, is_reversed=False) for each in self.asked.sought(beam, letters)]
            if self.asked
            else []
        )

    @property
    def stands_alone(self) -> bool:
        return bool(self.line or (self.asked and self.asked.stands_alone))

    @property
    def key_format(self) -> int:
        return 4 if self.line else max(2, self.asked.key_format if self.asked else 0)

    @property
    def is_personal(self) -> bool:
        return False

    @property
    def guess_rate(self) -> float:
        return 1 / self.count

    @property
    def answer_unit(self) -> str:
        return ""

    @property
    def topic(self) -> str:
        about = self.asked.topic if self.asked else self.of.replace("_", " ")
        return f"{about} (choice)" if about else "a worded choice"

    def question(self, letters: Letters) -> Text:
        if self.asked:
            return _("Which of these is {what}?", what=self.asked.what(letters))
        if self.of == "moment_diagram" and current_signs().reverses("moment"):
            return _("Which of these has the shape of the bending moment diagram, drawn on the tension side?")
        return self._sort(letters).question if self.of else ""

    @property
    def positive(self) -> Words:
        return self.asked.positive if self.asked and self.asked.sense.way < 0 else ""

    def name(self, letters: Letters) -> Text:
        return _("Letter")

    def worded(self, options: Iterable[Option], beam: Beam, letters: Letters) -> list[Text]:
        contents = [option.content for option in options]
        if self.of:
            sort, axis = self._sort(), Axis(beam, letters)
            return [sort.worded(content, axis) for content in contents]
        if not (asked := self.asked):
            return list(map(authored, contents))
        return [
            four_figures(each, self.unit)
            if isinstance(each, Q)
            else replace(asked, exact=each).shown_answer()
            for each in contents
        ]

    def exhibit(self, beam: Beam, letters: Letters) -> list[Block]:
        texts = dict(zip(LETTERS, self.worded(self.options, beam, letters), strict=False))
        if self.of and (drawn := self._sort().drawn):
            axis = Axis(beam, letters)
            return [drawn_options(texts, [drawn(option.content, axis) for option in self.options])]
        return written_options(texts)

    def offered(self, beam: Beam, letters: Letters) -> Mapping[str, "Text | Drawing"]:
        texts = dict(zip(LETTERS, self.worded(self.options, beam, letters), strict=False))
        if not (self.of and (drawn := self._sort().drawn)):
            return texts
        axis, pairs = Axis(beam, letters), zip(texts.items(), self.options, strict=True)
        return {letter: drawn(option.content, axis).drawing(text) for (letter, text), option in pairs}

    @property
    def advice(self) -> list[Message]:
        return [ADVICE[self.of]] if self.of else []

    def cells(self, rules: Rules) -> tuple[Literal["choice"], str]:
        return "choice", "".join(self.picks())

    def conclusion(self, beam: Beam, letters: Letters) -> list[Block]:
        asked = authored(self.text) if self.text else self.question(letters)
        blocks = []
        if self.of:
            blocks = subject_named(self.of, self.line, letters).model(Axis(beam, letters), analyse(beam))
        if isinstance(self.asked, OwnPart):
            blocks = self.asked.working()
        elif self.asked:
            boxes = (
                block for block in self.asked.conclusion(beam, letters) if isinstance(block, BoxedAnswer)
            )
            blocks = [replace(box, label="") for box in boxes]
        right = next(option for option in self.options if not option.slip)
        words = "" if self.of and self._sort().drawn else self.worded([right], beam, letters)[0]
        box = BoxedAnswer([Shown((f"({self.exact})",))], words, f"({self.letter})")
        return [Paragraph((f"({self.letter}) ", asked), leads=True), *blocks, box]

    def compared(self, typed: str, rules: Rules, marking: Marking) -> list[ComparedPick]:
        def fitting(text: str) -> list[int]:
            return fitting_words(self.worded(self.options, marking.beam, marking.letters), text) or (
                fitting_values(self.asked, self.options, text, rules, marking.beam) if self.asked else []
            )

        if (index := picked(typed, LETTERS[: len(self.options)], fitting)) is None:
            return []
        __, slip, why = self.options[index]
        return [ComparedPick(rules, LETTERS[index], why if slip else _("This is the right option."), slip)]

    def prompt(self) -> Message:
        return _("Type the letter of your choice.")

    def picks(self) -> Mapping[str, Words]:
        return {letter: option.why for letter, option in zip(LETTERS, self.options, strict=False)}

    def spellings(self) -> list[str]:
        letter = self.exact or ""
        return [
            form.format(cased) for cased in (letter, letter.lower()) for form in ("{}", "({})", "{})", "{}.")
        ]
