"""A part whose answer is worked out by the author's own formula. It needs no beam."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any, Self, cast

from gradekit import limits
from gradekit.beams.model import NO_BEAM, Beam
from gradekit.beams.quantity_table import AS_WORDED, PULLING, SAGGING, TURNING, UPWARD, Sense
from gradekit.beams.solver.analysis import Analysis
from gradekit.documents.authored import authored, paragraphs
from gradekit.documents.blocks import Block, BoxedAnswer, Equation, Paragraph
from gradekit.documents.maths.amounts import from_expression, rounded, short_decimal
from gradekit.documents.maths.formulas import Brackets, Formula, Symbol, with_unit
from gradekit.documents.text import Text, plain_text
from gradekit.errors import GradekitError, Missing, quoted, within
from gradekit.language.catalogues import translated
from gradekit.language.messages import Message, Words, _
from gradekit.parts import faults
from gradekit.parts.kinds.own.formulas import Givens, worked_out
from gradekit.parts.kinds.own.marking import ComparedOwn, Mistake, OwnTarget, own_responses
from gradekit.parts.kinds.own.other_units import is_usual, size_in, spelled
from gradekit.parts.kinds.value.numbers import NumberPart
from gradekit.parts.ladder import ComparedAnswer
from gradekit.parts.model import Draw, Letters
from gradekit.parts.rules import Rules
from gradekit.parts.samples import Marking, Sample
from gradekit.parts.tolerances import Tolerance
from gradekit.values import settings
from gradekit.values.expressions import names_in, parse
from gradekit.values.rational import ONE, PI_NAME, Q, from_float, round_to_figures

_SENSES = {"tension": PULLING, "upward": UPWARD, "counterclockwise": TURNING, "sagging": SAGGING}
# An irrational value is carried to so many figures that its fraction is longer than this.
_LONGEST_DENOMINATOR = 10**12


@dataclass(frozen=True, slots=True, kw_only=True)
class OwnPart(NumberPart):
    """A number that a `formula` gives, in `own_unit`. `direction` is the way that is positive, if any."""

    keys = ("answer", "name", "size", "positive", "solution", "mistakes")
    word_keys = ("answer", "name", "positive", "solution", "mistakes")
    correctable_keys = ("answer", "name", "mistakes")

    formula: str
    own_unit: str = ""
    givens: Givens = Givens()  # noqa: RUF009
    mistakes: tuple[Mistake, ...] = ()
    solution: str = ""
    direction: str = ""

    @classmethod
    def checked(cls, table: dict[str, Any]) -> dict[str, Any]:
        table = NumberPart.checked(table) | _own_keys(table)
        if not settings.text(table, "text").strip():
            raise Missing('"text" is missing. Put the question in words, as in text = "Find its stress."')
        return table

    @classmethod
    def needs_a_beam(cls, table: Mapping[str, Any]) -> bool:
        return False

    @classmethod
    def formulas_in(cls, table: Mapping[str, Any]) -> list[tuple[str, str]]:
        wrong = ((f"mistake {n}, answer", each["answer"]) for n, each in enumerate(table["mistakes"], 1))
        return [("answer", table["answer"]), *wrong]

    @classmethod
    def drawn(cls, table: Mapping[str, Any], draw: Draw) -> Self:
        values, steps = dict[str, Q](), dict[str, str]()
        used = {name for __, formula in cls.formulas_in(table) for name in names_in(parse(formula))}
        for name, part in draw.named.items():
            if name in used and isinstance(part, OwnPart):
                values |= dict(part.givens.values)
                steps |= dict(part.givens.steps)
                steps[name] = f"abs({part.formula})" if part.size_only else part.formula
        for name in used - steps.keys():
            value = draw.named[name].value if name in draw.named else draw.values[name]
            if not isinstance(value, Q):
                raise GradekitError(f"{name} is a formula in symbols here, but an answer needs a number.")
            values[name] = value
        return cls(
            **_fields(table),
            own_unit=spelled(table["unit"]),
            givens=Givens(
                tuple(sorted(values.items())), tuple((n, steps[n]) for n in draw.named if n in steps)
            ),
        )

    def answered(self, analysis: Analysis, unit: str) -> Self:
        part = replace(self, unit=spelled(unit))
        if size_in(self.own_unit, part.unit) is None:
            own = f"in {self.own_unit}" if self.own_unit else "a plain number"
            raise GradekitError(f"the formula's answer is {own}, which cannot be put in {quoted(unit)}.")
        with within("answer"):
            value = worked_out(self.formula, self.givens.numbers()) * part._scale
        value = abs(value) if self.size_only else value
        # Irrational steps may cancel, as in sqrt(2)^2, and leave an exact answer but for the last figures.
        for exact in (value, round_to_figures(value, 25)):
            if exact.denominator < _LONGEST_DENOMINATOR:
                return replace(part, exact=str(exact), value=exact)
        return replace(part, exact=None, value=from_float(value))

    def filled(self, fill: Callable[[str], str]) -> Self:
        with within("solution"):
            solution = fill(self.solution)
        with within("mistakes"):
            # Marking is done in no language, so these words take the exam's now.
            mistakes = tuple(each.filled(fill) for each in self.mistakes)
        return replace(self, solution=solution, mistakes=mistakes)

    def faults(self, analysis: Analysis, tolerance: Tolerance) -> Iterator[str]:
        if not (value := cast(Q, self.value)):
            return
        margin, target = tolerance.margin(value, self.unit, value), self._target(Rules())
        try:
            is_missed = abs(abs(self.givens.by_hand(self.formula) * self._scale) - abs(value)) > margin
        except GradekitError:
            is_missed = True
        if is_missed:
            yield faults.ILL_CONDITIONED
        if any(abs(wrong.coefficient - value) <= 2 * margin for wrong in target.wrong_answers(0)):
            yield faults.MISTAKE_PASSES

    def stored(self) -> dict[str, Any]:
        return {"answer": self.formula, "answer_unit": self.own_unit} | settings.present(
            values={name: str(value) for name, value in self.givens.values},
            steps=list(map(list, self.givens.steps)),
            name=self.known_as,
            size=self.size_only,
            positive=self.direction,
            solution=self.solution,
            mistakes=[settings.present(**each._asdict()) | {"says": each.says} for each in self.mistakes],
        )

    @classmethod
    def restored(cls, table: Mapping[str, Any], beam: Beam, **shared: Any) -> Self:
        values = tuple((name, Q(text)) for name, text in table.get("values", {}).items())
        part = cls(
            **_fields({**table, **_own_keys(table, "unfilled")}),
            own_unit=settings.text(table, "answer_unit"),
            givens=Givens(values, tuple((name, step) for name, step in table.get("steps", ()))),
            **shared,
        )
        formulas = (part.formula, *dict(part.givens.steps).values(), *(m.answer for m in part.mistakes))
        named = {name for formula in formulas for name in names_in(parse(formula))}
        if part.value is None or named - set(part.givens.names) or not size_in(part.own_unit, part.unit):
            raise GradekitError(f"the formula of part {part.id} lacks one of its values")
        return part

    @property
    def stands_alone(self) -> bool:
        return True

    @property
    def key_format(self) -> int:
        return 4

    @property
    def sense(self) -> Sense:
        return _SENSES.get(self.direction, AS_WORDED)

    @property
    def positive(self) -> Words:
        return "" if self.size_only else self.sense.positive

    @property
    def topic(self) -> str:
        return f"own formula for {self.known_as}" if self.known_as else "own formula"

    @property
    def texts(self) -> list[str]:
        return [self.text, self.solution, *(mistake.says for mistake in self.mistakes)]

    @property
    def doubts(self) -> Iterator[str]:
        if not is_usual(self.unit):
            yield (
                f"gradekit does not know the unit {quoted(self.unit)}, so an answer in any other unit will "
                "wait for you to mark it. Check its spelling."
            )
        for number, mistake in enumerate(self.mistakes, 1):
            if not self._target(Rules()).worked(mistake.answer):
                yield (
                    f"mistake {number}, {quoted(mistake.answer)}, cannot be worked out for some draws, so it "
                    "is never named there. Check its formula."
                )

    def what(self, letters: Letters) -> Message:
        return _("the answer")

    def question(self, letters: Letters) -> Text:
        return authored(self.text)

    def name(self, letters: Letters) -> Text:
        return Symbol(self.known_as) if self.known_as else _("Answer")

    def conclusion(self, beam: Beam, letters: Letters) -> list[Block]:
        sides = [Symbol(self.known_as), self.shown_answer()][not self.known_as :]
        asked = Paragraph((f"({self.letter}) ", authored(self.text)), leads=True)
        return [asked, *self.working(), BoxedAnswer(sides, label=f"({self.letter})")]

    def working(self) -> list[Block]:
        """The author's words come first. Without them, the formula is shown in its letters too."""
        numbers, expression = self.givens.numbers(), parse(self.formula)
        name = [Symbol(self.known_as)] if self.known_as else []

        def put_in(name: str) -> Formula:
            return Symbol(name) if name == PI_NAME else short_decimal(numbers[name], 5)

        sides = [] if self.solution else [from_expression(expression, Symbol)]
        sides.append(from_expression(expression, put_in))
        value = worked_out(self.formula, numbers)
        if self.size_only and value < 0:
            sides = [Brackets(side, "||") for side in sides]
        sides.append(with_unit(rounded(abs(value) if self.size_only else value), self.own_unit))
        line = tuple({plain_text(side): side for side in (*name, *sides)}.values())
        words = (Paragraph(text, leads=True) for text in paragraphs(translated(self.solution)))
        return [*words, *([Equation(line)] if names_in(expression) else [])]

    def target(self, rules: Rules, marking: Marking) -> OwnTarget:
        return self._target(rules)

    def compared(self, typed: str, rules: Rules, marking: Marking) -> Iterable[ComparedAnswer]:
        target = self._target(rules)
        return [
            ComparedOwn(target.rules, target, each, typed, marking) for each in own_responses(target, typed)
        ]

    def _target(self, rules: Rules) -> OwnTarget:
        shared = self.target_fields(rules, (Sample(NO_BEAM),))
        return OwnTarget(*shared, self.formula, self.givens, self.mistakes, self._scale)

    @property
    def _scale(self) -> Q:
        return size_in(self.own_unit, self.unit) or ONE


def _own_keys(table: Mapping[str, Any], *stored: str) -> dict[str, Any]:
    """Check the keys that a template and key.json share.

    A mistake may have further ones that are `stored`.
    """
    mistakes = []
    for number, raw in enumerate(settings.items(table, "mistakes", limits.MISTAKES), 1):
        with within(f"mistake {number}"):
            entry = settings.table(raw, ("answer", "says", *stored), ("answer",))
            words = {key: settings.text(entry, key).strip() for key in ("says", *stored)}
            mistakes.append({"answer": _formula(entry), **words})
    settings.table(table, table, ("answer",))
    positive = settings.keyword(table["positive"], _SENSES, "direction") if table.get("positive") else ""
    solution = settings.text(table, "solution").strip()
    return {"answer": _formula(table), "mistakes": mistakes, "positive": positive, "solution": solution}


def _formula(table: Mapping[str, Any]) -> str:
    formula = settings.text(table, "answer").strip()
    with within("answer"):
        parse(formula)
    return formula


def _fields(table: Mapping[str, Any]) -> dict[str, Any]:
    return {
        "formula": table["answer"],
        "mistakes": tuple(Mistake(**entry) for entry in table["mistakes"]),
        "solution": table["solution"],
        "direction": table["positive"],
        "known_as": settings.text(table, "name"),
        "size_only": settings.flag(table, "size"),
    }
