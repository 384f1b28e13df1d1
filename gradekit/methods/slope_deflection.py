"""The slope-deflection method: end moments in terms of the joints' rotations, which balance the joints."""

from collections.abc import Mapping
from dataclasses import replace
from functools import reduce

from gradekit.beams.maths.polynomials import added, scaled
from gradekit.beams.quantities import coefficient
from gradekit.beams.questions import Ask
from gradekit.beams.spans import End
from gradekit.documents.blocks import Equation, Heading
from gradekit.documents.maths import laws
from gradekit.documents.maths.amounts import unit_on
from gradekit.documents.maths.formulas import Brackets, Formula, Name, Number, total
from gradekit.documents.text import BuiltUp
from gradekit.documents.wording.givens import equal
from gradekit.language.messages import _, all_of, ngettext
from gradekit.methods.common.equations import (
    combination,
    enclosed,
    sizes_of,
    solve_equations,
    with_tidy_form,
    with_values,
)
from gradekit.methods.common.indeterminate.compatibility import by_rigidity
from gradekit.methods.common.numbers.terms import put_in, show
from gradekit.methods.common.spans.method import SpanMethod
from gradekit.methods.common.task import Task, WrittenSolution
from gradekit.methods.common.wording import lead, unlike
from gradekit.values.exact import Exact
from gradekit.values.rational import Q
from gradekit.values.units import MOMENT, RIGIDITY
from gradekit.working.continuous import couple_at, drop, relative_stiffness
from gradekit.working.linear import Linear, alone, value_of


def work(task: Task) -> WrittenSolution:
    return _SlopeDeflection(task).working()


class _SlopeDeflection(SpanMethod):
    method = "slope-deflection"

    def sagging_moments(self) -> Mapping[End, Exact]:
        task, fixed = self.task, self.fixed_end_moments(with_movements=False)
        letter, joints = (
            "θ" if self.way > 0 else "φ",
            [s.at for s in self.beam.supports if not s.gives_moment],
        )
        # Each name has EI in it, and so stands for one unknown.
        names = [
            Name(f"EI{letter}", task.letters[x], self.way * coefficient(task.analysis, Ask("slope", x)))
            for x in joints
        ]
        rule = _(
            "A span’s moment at its near end follows from the rotations there and at its far end. "
            "{psi} is the rotation of its chord.",
            psi=Name("ψ"),
        )
        unknowns = names and ngettext(
            "The unknown is {names}.", "The unknowns are {names}.", len(names), names=all_of(names)
        )
        self.blocks += [Heading(_("Slope-deflection equations")), lead(rule, unknowns or "")]
        self.blocks.append(lead(BuiltUp(equal(*laws.slope_deflection(letter)))))
        turns = self._turns(joints, letter)
        moments = {end: self._equation(end, fixed[end], turns, names) for end in self.ends}
        values = self._balanced(joints, moments, names) if joints else []
        for x, value in zip(joints, values, strict=True):
            self.has_found(Ask("slope", x), self.way * value)
        found = {end: value_of(moment, values) for end, moment in moments.items()}
        self.blocks += [Heading(_("End moments"))] if joints else []
        for end in (end for end in self.ends if any(moments[end][1:])):
            working = [with_values(moments[end], list(map(show, values)))] if found[end] else []
            self.blocks.append(
                Equation(
                    unlike(self.end_name("M", end, found[end]), *working, task.amount(found[end], MOMENT))
                )
            )
        return self.as_sagging(found)

    def _turns(self, joints: list[Exact], letter: str) -> dict[Exact | End, Linear]:
        """Return EI times the rotation of each joint and of each span's chord. State those that are given."""
        task, beam = self.task, self.beam
        turns: dict[Exact | End, Linear] = {x: alone(index) for index, x in enumerate(joints)}
        given: list[tuple[Exact | End, Name, Exact, Exact]] = [
            (s.at, Name(f"EI{letter}", task.letters[s.at]), s.rotation, Q(1))
            for s in beam.supports
            if s.rotation
        ]
        given += [(end, self.end_name("EIψ", end), -drop(beam, end), end.length) for end in self.ends[::2]]
        for key, name, size, length in (each for each in given if each[2]):
            turns[key] = (value := self.way * beam.ei * size / length,)
            angle = show(self.way * size) if length == 1 else show(self.way * size) / show(length)
            sides = replace(name, value=value), by_rigidity(task, angle), task.amount(value, RIGIDITY)
            self.blocks.append(Equation(unlike(*sides)))
        return turns

    def _equation(
        self, end: End, fixed: Exact, turns: Mapping[Exact | End, Linear], names: list[Name]
    ) -> Linear:
        shares = ((2, end.near), (1, end.far), (-3, End(*end.span)))
        parts = [(Q(share), turns[key]) for share, key in shares if key in turns]
        inside = total(put_in(show(share), enclosed(combination(turn, names))) for share, turn in parts)
        front = put_in(Number("2"), show(self.beam.ratio_after(end.span[0]))) / show(end.length)
        stiffness = 2 * relative_stiffness(self.beam, end)
        moment = reduce(added, [(fixed,), *(scaled(turn, stiffness * share) for share, turn in parts)])
        working: Formula = total([*([front * Brackets(inside)] if parts else []), show(fixed)])
        name = self.end_name("M", end, value_of(moment, sizes_of(names)))
        self.blocks.append(Equation(unlike(name, working, combination(moment, names))))
        return moment

    def _balanced(self, joints: list[Exact], moments: Mapping[End, Linear], names: list[Name]) -> list[Exact]:
        known = {end: (self.turned(end, moment),) for end, moment in self.overhangs.items()}
        every, rows = {**moments, **known}, list[Linear]()
        words = _(
            "At each joint that turns, the end moments add up to the couple that is applied there, if any."
        )
        self.blocks += [Heading(_("Balance of the joints")), lead(words)]
        for number, x in enumerate(joints, 1):
            meeting, couple = (
                {end: m for end, m in every.items() if end.near == x},
                self.way * couple_at(self.beam, x),
            )
            rows.append(reduce(added, meeting.values(), (-couple,)))
            summed = total(
                self.end_name("M", end, value_of(m, sizes_of(names))) for end, m in meeting.items()
            )
            line = Equation((summed, show(couple)), _("At {point}:", point=self.task.letter(x)))
            self.blocks.append(with_tidy_form(line, rows[-1], names, number * bool(names[1:])))
        solved = solve_equations(rows, names, [unit_on(self.beam, RIGIDITY)] * len(names))
        self.blocks += solved.blocks
        return solved.values
