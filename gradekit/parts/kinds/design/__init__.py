"""A part that asks for the value of one symbol that meets a limit, or that makes something zero."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any, Self, cast

from gradekit import limits
from gradekit.beams.model import Beam
from gradekit.beams.questions import DIAGRAMS, Ask
from gradekit.beams.reading.rolled_shapes import rolled_shape
from gradekit.beams.solver.analysis import Analysis, analyse
from gradekit.documents.blocks import Block, BoxedAnswer, Heading, Paragraph
from gradekit.documents.maths.amounts import exactly, rounded
from gradekit.documents.maths.formulas import Formula, Symbol, with_unit
from gradekit.documents.text import Text
from gradekit.documents.wording.givens import equal
from gradekit.documents.wording.questions import asked_for
from gradekit.errors import Conflict, GradekitError, Missing, UnfairDraw, UnknownName, quoted, within
from gradekit.language.messages import _, joined
from gradekit.parts.asks import stored_value
from gradekit.parts.kinds.design import conditions as read
from gradekit.parts.kinds.design import working
from gradekit.parts.kinds.design.conditions import CONDITION_KEYS, DesignCondition
from gradekit.parts.kinds.design.marking import ComparedDesign
from gradekit.parts.kinds.design.roots import closed_form_of, peak_point
from gradekit.parts.kinds.design.shapes import ShapePart
from gradekit.parts.kinds.design.solving import DesignProblem, solve
from gradekit.parts.kinds.design.targets import DesignTarget, sense_of
from gradekit.parts.kinds.design.unknown_units import unit_of_unknown
from gradekit.parts.kinds.value import ValuePart, found_first
from gradekit.parts.kinds.value.responses import responses_to
from gradekit.parts.model import Draw, Letters, Margin, Sought
from gradekit.parts.rules import Rules
from gradekit.parts.samples import Marking, Sample
from gradekit.parts.tolerances import Tolerance
from gradekit.parts.verdicts import Verdict
from gradekit.typed.bounds import without_bound
from gradekit.typed.model import Unreadable
from gradekit.typed.wrappers import bare_text
from gradekit.values import settings
from gradekit.values.exact import Exact, substitute, symbols_in
from gradekit.values.given import Given, read_given, read_number
from gradekit.values.rational import ONE, PI, PI_NAME, ZERO, Q, from_float, round_to_figures
from gradekit.values.units import find_unit, spell, unit_factors, unit_of

_QUESTIONS = {
    1: _("Find the smallest {name} for which {conditions}."),
    -1: _("Find the largest {name} for which {conditions}."),
    0: _("Find the value of {name} for which {conditions}."),
}
# A root within this share of a stock size goes to one side or the other by how a student rounds.
_TOO_CLOSE = Q(1, 200)


@dataclass(frozen=True, slots=True, kw_only=True)
class DesignPart(ValuePart):
    """The symbol to `find`, `within` and `alone` are in `own_unit`; the answer and its `step` in `unit`.

    `governs`, `safe_side` and `alone` are as in a `DesignSolution`. The question gives `within` only if that
    rules out other values.
    """

    keys = (*CONDITION_KEYS, "find", "also", "range", "step", "shapes")
    word_keys = ("quantity", "side", "shapes")

    find: str
    conditions: tuple[DesignCondition, ...]
    own_unit: str = ""
    within: tuple[Exact, Exact] | None = None
    step: Q = ZERO
    governs: int = 0
    safe_side: int = 0
    alone: tuple[Q | None, ...] = ()
    beam: Beam

    @classmethod
    def checked(cls, table: dict[str, Any]) -> dict[str, Any]:
        if not settings.text(table, "find").isidentifier():
            raise Missing('"find" must name one of the template\'s symbols, as in find = "h".')
        if "range" in table and len(settings.items(table, "range", 2)) != 2:
            raise GradekitError('"range" needs two values, as in [50, 900].')
        if "step" in table and ("limit" not in table or read_number(table["step"]) <= 0):
            raise GradekitError('"step" must be more than 0, and goes with a "limit".')
        if "shapes" in table:
            with within("shapes"):
                shapes = tuple(
                    dict.fromkeys(map(rolled_shape, settings.words(table, "shapes", limits.SHAPES)))
                )
            if len(shapes) < 2 or table.keys() & {"range", "step", "unit"}:
                raise Conflict('"shapes" lists two or more, and cannot go with "range", "step" or "unit".')
            table["shapes"] = shapes
        return read.checked_conditions(table)

    @classmethod
    def unknown_in(cls, table: Mapping[str, Any]) -> str:
        return str(table["find"])

    @classmethod
    def drawn(cls, table: Mapping[str, Any], draw: Draw) -> Any:
        name, beam, conditions = table["find"], draw.beam, read.drawn_conditions(table, draw)
        asked = (x for condition in conditions for x in (*condition.ask.points, condition.bound))
        if name not in beam.symbols.union(symbols_in(beam.ei), *map(symbols_in, asked)):
            raise GradekitError(
                f'the beam does not depend on {name}. Put it in "symbols", and use it under [beam].'
            )
        if "shapes" in table:
            return ShapePart(find=name, conditions=conditions, shapes=table["shapes"])
        unit = unit_of_unknown(name, draw.table, beam.units)
        with within("range"):
            ends = sorted(_converted(read_given(raw, draw.values), unit) for raw in table.get("range", ()))
        step = read_number(table.get("step", 0))
        return cls(
            ask=conditions[0].ask,
            find=name,
            conditions=conditions,
            own_unit=unit,
            within=(ends[0], ends[1]) if ends else None,
            step=step,
            beam=beam,
        )

    def answered(self, analysis: Analysis, unit: str) -> Self:
        if unit and find_unit(unit) is None:
            raise UnknownName(f"{quoted(unit)} is not a unit that gradekit knows.")
        beam = analysis.beam
        conditions = read.on_beam(self.conditions, beam)
        found = solve(analysis, DesignProblem(beam, self.find, conditions, self.within))
        is_number = not found.formula
        own_unit = self.own_unit or (unit and spell(unit_factors(unit) or ()))
        part = replace(
            self,
            beam=beam,
            ask=conditions[0].ask,
            conditions=conditions,
            own_unit=own_unit,
            unit=spell(unit_factors(unit) or ()) if unit else own_unit if is_number else "",
            within=self.within if found.has_rivals else None,
            governs=found.governs,
            safe_side=found.safe_side,
            alone=tuple(root and from_float(root) for root in found.alone),
        )
        if not is_number:
            if self.step or part.unit not in ("", own_unit):
                raise Conflict('the answer is a formula, so it cannot have a "step" or another unit.')
            return replace(part, exact=found.formula, value=None)
        part = replace(
            part,
            alone=(
                *part.alone[: found.governs],
                from_float(found.root.value),
                *part.alone[found.governs + 1 :],
            ),
        )
        value = part.stock_size(found.root.value)
        if (
            self.step
            and not found.root.is_exact
            and any(part.stock_size(found.root.value * (1 + s * _TOO_CLOSE)) != value for s in (1, -1))
        ):
            raise UnfairDraw('the value is so near a multiple of its "step" that rounding would decide.')
        if self.step or (found.root.is_exact and part.unit != "deg"):
            return replace(part, exact=str(value), value=value)
        return replace(part, exact=None, value=from_float(value))

    def margins(self, analysis: Analysis, tolerance: Tolerance) -> Iterator[Margin]:
        yield from ()

    def stored(self) -> dict[str, Any]:
        found = {
            "governs": self.governs,
            "sense": self.safe_side,
            "alone": [x and float(x) for x in self.alone],
        }
        optional = settings.present(
            range=[str(x) for x in self.within or ()], step=self.step and str(self.step)
        )
        return {
            "find": self.find,
            "find_unit": self.own_unit,
            **read.conditions_table(self.conditions),
            **optional,
            **found,
        }

    @classmethod
    def restored(cls, table: Mapping[str, Any], beam: Beam, **shared: Any) -> Any:
        if "shapes" in table:
            return ShapePart.restored(table, beam, **shared)
        conditions, ends = read.stored_conditions(table, beam), table.get("range")
        if table["sense"] not in _QUESTIONS or not table["governs"] < len(table["alone"]) == len(conditions):
            raise GradekitError(f"the design in part {shared['id']} does not fit its conditions")
        return cls(
            ask=conditions[0].ask,
            find=table["find"],
            conditions=conditions,
            own_unit=table["find_unit"],
            within=(stored_value(ends[0], beam), stored_value(ends[1], beam)) if ends else None,
            step=read_number(table.get("step", 0)),
            governs=table["governs"],
            safe_side=table["sense"],
            alone=tuple(x and from_float(x) for x in table["alone"]),
            beam=beam,
            **shared,
        )

    @property
    def asks(self) -> tuple[Ask, ...]:
        return tuple(condition.ask for condition in self.conditions)

    @property
    def governing(self) -> DesignCondition:
        return self.conditions[self.governs]

    @property
    def root(self) -> Q:
        """The symbol's value at which the condition is just met, where that is a number."""
        return cast(Q, self.alone[self.governs])

    @property
    def unknowns(self) -> Mapping[str, Q | None]:
        return {self.find: self.alone[self.governs]}

    @property
    def is_personal(self) -> bool:
        return not self.step

    @property
    def topic(self) -> str:
        return f"design of {self.find}"

    def stock_size(self, root: Q) -> Q:
        """A root in the answer's unit, and on the safe side's next multiple of any step."""
        value = root * self._scale
        return -self.safe_side * (-self.safe_side * value // self.step) * self.step if self.step else value

    def question(self, letters: Letters) -> Text:
        name, conditions = Symbol(self.find), read.all_in_words(self.conditions, self.beam, letters)
        low, high = (
            with_unit(exactly(x), self.own_unit if isinstance(x, Q) else "")
            for x in self.within or (ZERO, ZERO)
        )
        step = with_unit(exactly(self.step), self.unit)
        return joined([
            _QUESTIONS[self.safe_side](name=name, conditions=conditions),
            self.within and _("It lies between {low} and {high}.", low=low, high=high),
            self.step and _("Give a whole multiple of {step}.", step=step),
            self.is_formula and _("Give it as a formula."),
        ])  # fmt: skip

    def name(self, letters: Letters) -> Formula:
        return Symbol(self.find)

    def sought(self, beam: Beam, letters: Letters) -> list[Sought]:
        if working.sizes_a_section(self.beam, self.conditions):
            return [Sought(beam.with_stiffness_left_out(), working.force_behind(ask)) for ask in self.asks]
        routes = (self._route(*pair)[0] for pair in zip(self.conditions, self.alone, strict=True))
        return [step for own in routes for step in (*found_first(own.beam, own.ask, letters, own.title), own)]

    def conclusion(self, beam: Beam, letters: Letters) -> list[Block]:
        name = Symbol(self.find)
        blocks: list[Block] = [Heading(_("Finding {name}", name=name))]
        for index, (condition, root) in enumerate(zip(self.conditions, self.alone, strict=True)):
            if root is None and index != self.governs:
                continue
            found = (name, with_unit(rounded(root * self._scale), self.unit) if root else self.shown_answer())
            if working.sizes_a_section(beam, self.conditions):
                blocks += working.section_steps(beam, condition, found, self.find)
            elif (formula := self._route(condition, root)[1]) is not None:
                blocks += working.formula_steps(beam, condition, formula, found, letters, not self.is_formula)
            else:
                blocks += working.by_trial(condition, beam, letters, found)
        if self.conditions[1:]:
            governs = _(
                "The limit on {what} governs.", what=asked_for(self.governing.ask, letters, signed=False)
            )
            blocks.append(Paragraph(governs, leads=True))
        note = _("(the next size on the safe side)") if self.step else ""
        return [*blocks, BoxedAnswer((name, self.shown_answer()), note, f"({self.letter})")]

    def target(self, rules: Rules, marking: Marking) -> DesignTarget:
        if self.step:
            # The next size must not pass for this one.
            nearest = min(rules.tolerance.margin(cast(Q, self.value), self.unit, ZERO), self.step / 100)
            rules = replace(
                rules,
                tolerance=Tolerance("absolute", nearest),
                bands=(),
                credit={**rules.credit, Verdict.ROUNDED: ZERO},
            )
        samples = marking.samples if self.is_formula else (Sample(marking.samples[0].beam),)
        return DesignTarget(
            id=self.id,
            known_as="",
            ask=self.governing.ask,
            unit=self.unit,
            exact=self.exact,
            value=self.value,
            size_only=False,
            sense=sense_of(self.beam, self.find),
            rules=rules,
            samples=samples,
            beam=self.beam,
            find=self.find,
            condition=self.governing,
            root=self.root,
            other_roots=[root for index, root in enumerate(self.alone) if index != self.governs and root],
            safe_side=self.safe_side,
            stock_size=self.stock_size,
            trials=marking.trials(self.find),
        )

    def compared(self, typed: str, rules: Rules, marking: Marking) -> list[ComparedDesign]:
        text, end = without_bound(bare_text(typed, limits.ANSWER_LENGTH), self.find)
        if end and end != self.safe_side:
            raise Unreadable(_("The answer's inequality is not the one that the question calls for."))
        target, scale, credit = self.target(rules, marking), self._scale, rules.credit[Verdict.ROUNDED]
        unstepped = self.root * scale if self.step else None
        return [
            ComparedDesign(target.rules, target, response, text, marking, self.find, scale, unstepped, credit)
            for response in responses_to(target, text, marking.beam.symbols)
        ]

    @property
    def _scale(self) -> Q:
        return cast(Q, _converted(Given(ONE, self.own_unit), self.unit))

    def _route(self, condition: DesignCondition, root: Q | None) -> tuple[Sought, Exact | None]:
        """What a solution works out, and the quantity's formula. With none, it works the beam at the root."""
        analysis, ask = analyse(self.beam), condition.ask
        if (formula := closed_form_of(analysis, ask)) is not None:
            return Sought(self.beam, ask), formula
        sizes = self.beam.in_order(dict.fromkeys(self.beam.symbols | {"EI"}, ONE)) | {PI_NAME: PI}
        sizes[self.find] = (
            round_to_figures(root, 4) if root else Sample(self.beam, sizes).formula(self.exact or "1")
        )
        if ask.diagram in DIAGRAMS and (peak := peak_point(analysis, ask, sizes)):
            point = working.point_for(analysis, ask, *peak)
            return Sought(self.beam, point), closed_form_of(analysis, point)
        title = _(
            "A trial with {value}",
            value=equal(Symbol(self.find), with_unit(rounded(sizes[self.find]), self.own_unit)),
        )
        return Sought(
            self.beam.substitute(sizes),
            ask.with_places(lambda x: substitute(x, sizes)),
            condition.unit,
            title=title,
        ), None


def _converted(given: Given, unit: str) -> Exact:
    """Convert a value to the unit, if both have one."""
    own = find_unit(given.unit) if unit else None
    return given.amount * own.factor / unit_of(unit, own.dimension).factor if own else given.amount
