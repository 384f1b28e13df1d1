"""The three-moment equation: one for each support whose moment is unknown."""

from collections.abc import Mapping
from functools import reduce

from gradekit.beams.maths.polynomials import added, scaled
from gradekit.beams.quantities import coefficient
from gradekit.beams.questions import Ask
from gradekit.beams.spans import End, is_pinned
from gradekit.documents.blocks import Equation, Heading, Paragraph
from gradekit.documents.maths import laws
from gradekit.documents.maths.amounts import unit_on
from gradekit.documents.maths.formulas import EI, Brackets, Formula, Name, Number, total
from gradekit.documents.text import BuiltUp
from gradekit.documents.wording.givens import equal
from gradekit.language.messages import _, joined
from gradekit.methods.common.equations import combination, enclosed, solve_equations, with_tidy_form
from gradekit.methods.common.indeterminate.compatibility import by_rigidity
from gradekit.methods.common.numbers.terms import UNITY, put_in, show
from gradekit.methods.common.spans.lookup import rules_used, span_givens, terms_from_table
from gradekit.methods.common.spans.method import SpanMethod
from gradekit.methods.common.task import Task, WrittenSolution
from gradekit.methods.common.wording import lead, unlike
from gradekit.values.exact import Exact
from gradekit.values.rational import ONE, ZERO
from gradekit.values.units import MOMENT, RIGIDITY
from gradekit.working.continuous import couple_at, drop, from_table, relative_stiffness
from gradekit.working.linear import Linear, alone, value_of


def work(task: Task) -> WrittenSolution:
    return _ThreeMoment(task).working()


class _ThreeMoment(SpanMethod):
    method = "three-moment"

    def sagging_moments(self) -> Mapping[End, Exact]:
        task, beam = self.task, self.beam
        meeting = {s.at: [end for end in self.ends if end.near == s.at] for s in beam.supports}
        joints = {x: ends for x, ends in meeting.items() if not is_pinned(beam, x)}
        asks = [(ends[0], Ask("moment", x, ends[0].side)) for x, ends in joints.items()]
        names = [self.bending_name(end, coefficient(task.analysis, ask)) for end, ask in asks]
        self.blocks += [Heading(_("The three-moment equation")), *self._rule(), *span_givens(task, self.ends)]
        self.blocks += self.overhang_lines(False)
        moments = {end: self._moment(end, list(joints)) for end in self.ends}
        for end in (end for end in self.ends if end.near not in joints and couple_at(beam, end.near)):
            known = [moment for root, moment in self.overhangs.items() if root.near == end.near]
            summed, (value,) = (
                total(map(show, (*known, end.turning * couple_at(beam, end.near)))),
                moments[end],
            )
            self.blocks.append(
                Equation(unlike(self.bending_name(end, value), summed, task.amount(value, MOMENT)))
            )
        loaded = [end for ends in joints.values() for end in ends if from_table(beam, end, "load term")]
        if loaded:
            self.blocks += [Heading(_("Load terms")), lead(rules_used(task, loaded, "load term"))]
            self.blocks += map(self._load_term, loaded)
        self.blocks.append(Heading(_("The moments at the supports")))
        rows = []
        for number, (x, ends) in enumerate(joints.items(), 1):
            sides, row = self._equation(ends, moments, names)
            rows.append(row)
            line = Equation(sides, _("At {point}:", point=task.letter(x)))
            self.blocks.append(with_tidy_form(line, row, names, number * bool(names[1:])))
        solved = solve_equations(rows, names, [unit_on(beam, MOMENT)] * len(names))
        self.blocks += solved.blocks
        return {end: value_of(moment, solved.values) for end, moment in moments.items()}

    def _rule(self) -> list[Paragraph]:
        beam = self.beam
        words = _(
            "The slope runs on over a support. That ties its sagging moment to those at the supports on "
            "either side. The load term {term} comes from the moment diagram of the span alone, "
            "simply supported: its area is {A}, and its centroid lies {x} from the outer support."
        )
        notes = [
            any(s.gives_moment for s in beam.supports) and _("A wall counts as a further span of no length."),
            beam.segments
            and _("Divide the length and the load term of a span by its multiple of {EI}.", EI=EI),
            any(s.settlement for s in beam.supports)
            and _(
                "A neighbour that ends up higher by {h} adds {term} on the right.",
                h=Name("h"),
                term=BuiltUp(laws.FROM_SETTLEMENT),
            ),
            any(s.rotation for s in beam.supports)
            and _(
                "A wall that is turned adds {term} at a right end, and takes it away at a left end.",
                term=Number("6") * EI * Name("θ"),
            ),
            any(couple_at(beam, s.at) for s in beam.supports)
            and _("A counterclockwise couple at a support lowers the moment just right of it."),
        ]
        term = BuiltUp(equal(Name("T"), laws.LOAD_TERM))
        opening = lead(words(term=term, A=Name("A"), x=Name("x", barred=True)))
        return [
            opening,
            lead(BuiltUp(equal(*laws.THREE_MOMENTS))),
            *([Paragraph(joined(notes))] if any(notes) else []),
        ]

    def _moment(self, end: End, joints: list[Exact]) -> Linear:
        """Return the sagging moment at an end. A joint's unknown is the one on its first span."""
        jump = end.turning * couple_at(self.beam, end.near)
        if end.near not in joints:
            return (jump + sum((m for root, m in self.overhangs.items() if root.near == end.near), ZERO),)
        is_second = end.is_left and end != self.ends[0]
        return added(alone(joints.index(end.near)), (jump if is_second else ZERO,))

    def _load_term(self, end: End) -> Equation:
        value = from_table(self.beam, end, "load term")
        sides = self.end_name("T", end, value), terms_from_table(self.task, end, "load term")
        return Equation(unlike(*sides, self.task.amount(value, RIGIDITY)))

    def _equation(
        self, ends: list[End], moments: Mapping[End, Linear], names: list[Name]
    ) -> tuple[tuple[Formula, Formula], Linear]:
        """Write a joint's equation, and return it as a row that is nought too."""
        beam, left, right, rows = self.beam, list[Formula](), list[Formula](), list[Linear]()

        def over_ratio(end: End, size: Exact) -> Formula:
            ratio = beam.ratio_after(end.span[0])
            return show(size) if ratio == 1 else show(size) / show(ratio)

        def times_length(end: End, of: list[End], factor: Formula = UNITY) -> Formula:
            lengths = Brackets(total(over_ratio(each, each.length) for each in of))
            return put_in(factor, enclosed(combination(moments[end], names)), lengths)

        alike = moments[ends[0]] == moments[ends[-1]]
        middle = [
            times_length(end, ends if alike else [end], Number("2")) for end in ends[: 1 if alike else 2]
        ]
        left += [times_length(end.other, [end]) for end in ends if not end.is_left]
        left += [*middle, *(times_length(end.other, [end]) for end in ends if end.is_left)]
        for end in ends:
            term, wall = from_table(beam, end, "load term"), beam.holder("slope", end.near)
            bending = added(moments[end.other], scaled(moments[end], 2 * ONE))
            rows += [
                scaled(bending, 1 / relative_stiffness(beam, end)),
                (term / beam.ratio_after(end.span[0]),),
            ]
            right += [-over_ratio(end, term)] if term else []
            turns = [(-drop(beam, end), end.length), (end.turning * wall.rotation if wall else ZERO, ONE)]
            for size, length in (pair for pair in turns if pair[0]):
                angle = show(size) if length == 1 else show(size) / show(length)
                right.append(put_in(Number("6"), by_rigidity(self.task, angle)))
                rows.append((-6 * beam.ei * size / length,))
        return (total(left), total(right)), reduce(added, rows)
