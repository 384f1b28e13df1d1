"""All the beams that one template can give a class, and which of them are fair."""

from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from itertools import islice, product
from math import gcd, prod
from typing import NamedTuple

from gradekit.errors import GradekitError, counted, listed, quoted, within
from gradekit.problems import fairness
from gradekit.problems.answers import is_symbolic
from gradekit.problems.assignments import Assignment
from gradekit.problems.fairness import Fault
from gradekit.problems.instances import (
    Choices,
    Instance,
    choice_counts,
    instance_of,
    throw,
    unmet_requirements,
    values_of,
)
from gradekit.problems.key import Problem
from gradekit.problems.rules import Rules
from gradekit.problems.seeds import Dice
from gradekit.problems.template import Layout, Template
from gradekit.problems.work import amount_of_work
from gradekit.values.rational import ONE

UNEQUAL_WORK = "more or less work than usual (symmetry, points that coincide, or a load of zero)"

# A pool up to this size is walked without repeats, and each of its draws is worked out only once.
SMALL_POOL = 20_000
_SURVEYED, _SURVEYED_FORMULAS, _MOST_BROKEN = 60, 8, 600
_MENDS = {
    fairness.UNROUND: "Choose steps in [vary] that keep lengths and loads round.",
    fairness.TOO_STIFF: "Lower I, or write deflection = false in the template.",
    fairness.TOO_FLEXIBLE: "Raise I, or write deflection = false in the template.",
    fairness.ZERO_ANSWER: "Ask at another point, or change the ranges in [vary].",
    fairness.NEAR_ZERO: "Ask at another point, or change the ranges in [vary].",
    fairness.NEAR_TIE: 'Name one span with "between".',
    fairness.ILL_CONDITIONED: "Widen its tolerance.",
}


class _Trial(NamedTuple):
    problem: Problem
    instance: Instance


class _Unmet(NamedTuple):
    lines: list[str]


def all_layouts(template: Template) -> list[Layout]:
    names = sorted(template.layouts)
    return [dict(zip(names, row, strict=True)) for row in product(*(template.layouts[n] for n in names))]


def draw_layout(template: Template, dice: Dice) -> Layout:
    layouts = all_layouts(template)
    return layouts[dice.below(len(layouts))]


class Pool:
    """The draws of an assignment in one layout, under each part's rules.

    A survey, the same for every seed, finds the usual amount of work and the checks that the template cannot
    meet. Those are waived, with `warnings`. `samples` are the fair draws that it met; there is at least one.
    """

    def __init__(self, assignment: Assignment, layout: Layout, rules: Sequence[Rules] = ()) -> None:
        self.assignment, self.layout = assignment, layout
        self.rules = list(rules) or [Rules()] * len(assignment.part_ids)
        self.size = prod(choice_counts(assignment.template))
        self.warnings: list[str] = []
        self._waived: set[Fault] = set()
        self._known: dict[Choices, Problem | str] = {}
        trials = self._survey()
        self._check_tolerances(trials[0].problem)
        works = [amount_of_work(trial.instance) for trial in trials]
        self._work: Hashable = Counter(works).most_common(1)[0][0]
        self.samples = self._waive([t for t, work in zip(trials, works, strict=True) if work == self._work])

    def throws(self, dice: Dice) -> Iterator[Choices]:
        """Choices without end, or in a small pool each one once."""
        template = self.assignment.template
        while self.size > SMALL_POOL:
            yield throw(template, dice)
        start, stride, counts = dice.below(self.size), dice.below(self.size), choice_counts(template)
        while gcd(stride, self.size) != 1:
            stride += 1
        for step in range(self.size):
            rest, choices = start + step * stride, []
            for count in counts:
                rest, choice = divmod(rest, count)
                choices.append(choice)
            yield tuple(choices)

    def fair_draws(self, dice: Dice, throws: int) -> Iterator[Problem]:
        outcomes = map(self.outcome, islice(self.throws(dice), throws))
        return (outcome for outcome in outcomes if isinstance(outcome, Problem))

    def outcome(self, choices: Choices) -> Problem | str:
        """The problem, or the cause for which it is rejected."""
        if choices in self._known:
            return self._known[choices]
        outcome = self._judged(choices)
        if self.size <= SMALL_POOL:
            self._known[choices] = outcome
        return outcome

    def _judged(self, choices: Choices) -> Problem | str:
        try:
            trial = self._tried(choices)
        except GradekitError as error:
            return f"no beam can be made: {str(error).partition(': ')[0]}"
        if isinstance(trial, _Unmet):
            return f"require {quoted(trial.lines[0])}"
        if amount_of_work(trial.instance) != self._work:
            return UNEQUAL_WORK
        return next((str(fault) for fault in self._faults(trial) if fault not in self._waived), trial.problem)

    def _tried(self, choices: Choices) -> _Trial | _Unmet:
        template, mirrored = self.assignment.template, bool(choices[-1])
        values = values_of(template, choices)
        if lines := unmet_requirements(template, values):
            return _Unmet(lines)
        instance = instance_of(template, self.layout, values, mirrored)
        return _Trial(self.assignment.problem(instance, values, mirrored), instance)

    def _faults(self, trial: _Trial) -> Iterator[Fault]:
        template = self.assignment.template
        if template.variables:
            yield from fairness.faults(trial.instance, template, [rules.tolerance for rules in self.rules])

    def _survey(self) -> list[_Trial]:
        trials: list[_Trial] = []
        broken: list[GradekitError] = []
        unmet: list[list[str]] = []
        for choices in islice(self.throws(Dice("survey")), SMALL_POOL):
            try:
                trial = self._tried(choices)
            except GradekitError as error:
                broken.append(error)
                if len(broken) >= _MOST_BROKEN:
                    break
                continue
            if isinstance(trial, _Unmet):
                unmet.append(trial.lines)
                continue
            trials.append(trial)
            if len(trials) >= (_SURVEYED_FORMULAS if is_symbolic(trial.problem.beam) else _SURVEYED):
                break
        if not trials:
            raise broken[0] if broken else _impossible(unmet)
        if broken:
            self.warnings.append(f'some draws are skipped, which a "require" line would avoid: {broken[0]}')
        return trials

    def _check_tolerances(self, problem: Problem) -> None:
        for part, rules in zip(problem.parts, self.rules, strict=True):
            for tolerance in (rules.tolerance, *(band.tolerance for band in rules.bands)):
                with within(f"part {part.id}"):
                    tolerance.margin(ONE, part.unit, ONE)

    def _waive(self, trials: list[_Trial]) -> list[Problem]:
        """Keep each check in turn unless too few draws would be left. Returns those that are left."""
        left = [(trial.problem, set(self._faults(trial))) for trial in trials]
        order = [*_MENDS, fairness.LUCKY_MISTAKE]
        met = {fault for _, found in left for fault in found}
        always = {fault for fault in met if all(fault in found for _, found in left)}
        for fault in sorted(met, key=lambda fault: (order.index(fault.cause), fault.part)):
            passing = [(problem, found) for problem, found in left if fault not in found]
            # Telling a wrong method from the right one is worth only a few more draws.
            if len(passing) * (2 if fault.cause == fairness.LUCKY_MISTAKE else 10) >= len(left):
                left = passing
                continue
            self._waived.add(fault)
            if fault.cause in _MENDS and not (fault.cause == fairness.ZERO_ANSWER and fault in always):
                self.warnings.append(f"{fault} in nearly every draw. {_MENDS[fault.cause]}")
        return [problem for problem, _ in left]


def _impossible(unmet: list[list[str]]) -> GradekitError:
    """`unmet` holds the lines that each draw failed."""
    counts = Counter(line for lines in unmet for line in lines)
    tried = counted(len(unmet), "draw")
    if never := [quoted(line) for line, count in counts.items() if count >= len(unmet)]:
        cause = f"require {listed(never)} held in none of {tried}"
    else:
        shares = (f"{quoted(line)} fails in {count:,}" for line, count in counts.most_common())
        cause = f'the "require" lines held together in none of {tried}: {listed(shares)}'
    return GradekitError(f"{cause}. Loosen it, or widen the ranges in [vary].")
