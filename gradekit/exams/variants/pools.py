"""All the beams that one template can give a class, and which of them are fair."""

from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from itertools import chain, islice, product
from math import prod
from typing import NamedTuple

from gradekit.errors import GradekitError, Notice, UnfairDraw, counted, listed, quoted, within
from gradekit.exams.assignments import Assignment
from gradekit.exams.key.model import Problem
from gradekit.exams.templates.model import Layout, Template
from gradekit.exams.variants import fairness
from gradekit.exams.variants.fairness import Fault
from gradekit.exams.variants.instances import (
    SMALL_POOL,
    Choices,
    Instance,
    choice_counts,
    instance_of,
    throws_of,
    unmet_requirements,
    variable_values,
)
from gradekit.exams.variants.near_misses import MistakeWatch
from gradekit.exams.variants.shared_answers import can_differ
from gradekit.exams.variants.workload import amount_of_work
from gradekit.parts.faults import MENDS, ZERO_ANSWER
from gradekit.parts.rules import Rules
from gradekit.values.dice import Dice

UNEQUAL_WORK = "more or less work than usual (symmetry, points that coincide, or a load of zero)"

# In a pool up to this size, a large class meets the same draw often enough to be worth remembering it.
_REMEMBERED_POOL = 200_000
_SURVEYED, _SURVEYED_DESIGNS, _SURVEYED_FORMULAS = 60, 24, 8
_MOST_BROKEN, _MOST_UNFAIR = 600, 200
_QUICK_TRIALS, _QUICK_ERRORS = 4, 40
_LEAST_PATIENCE, _MOST_PATIENCE = 400, 5_000
# A check that fewer than one draw in so many can pass is waived.
_RAREST = 10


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
    meet. Those are waived, with `warnings`. `surveyed` are its draws that pass the other checks.
    """

    def __init__(self, assignment: Assignment, layout: Layout, rules: Sequence[Rules] = ()) -> None:
        self.assignment, self.layout = assignment, layout
        self.rules = list(rules) or [Rules()] * len(assignment.part_ids)
        self._tolerances = [rules.tolerance for rules in self.rules]
        self.size = prod(choice_counts(assignment.kept))
        self.warnings: list[Notice] = []
        self._waived: set[Fault] = set()
        self._known: dict[Choices, Problem | str] = {}
        trials, throws = self._survey()
        # How many throws a search is worth: more where "require" is seldom met.
        self.patience = min(max(10 * throws // len(trials), _LEAST_PATIENCE), _MOST_PATIENCE)
        for part, its_rules in zip(trials[0].problem.parts, self.rules, strict=True):
            with within(f"part {part.id}"):
                part.check_rules(its_rules)
        works = [amount_of_work(trial.instance) for trial in trials]
        self._work: Hashable = Counter(works).most_common(1)[0][0]
        fair = self._waive([trial for trial, work in zip(trials, works, strict=True) if work == self._work])
        watched = assignment.kept.variables and assignment.kept.beam and not fair[0].problem.beam.is_symbolic
        self.watch = MistakeWatch([trial.instance for trial in fair if watched], self._tolerances)
        self.surveyed = [trial.problem for trial in fair]

    def __getstate__(self) -> dict[str, object]:
        """What is remembered would cost more to send to a worker than it saves there."""
        return {**vars(self), "_known": {}}

    @property
    def samples(self) -> list[Problem]:
        """The surveyed draws that are fair in every way. There is at least one."""
        return [self.surveyed[index] for index in self.watch.clear] or self.surveyed

    def throws(self, dice: Dice) -> Iterator[Choices]:
        return throws_of(self.assignment.kept, dice)

    def fair_draws(self, dice: Dice, throws: int) -> Iterator[Problem]:
        outcomes = map(self.outcome, islice(self.throws(dice), throws))
        return (outcome for outcome in outcomes if isinstance(outcome, Problem))

    def outcome(self, choices: Choices) -> Problem | str:
        """The problem, or the cause for which it is rejected."""
        if choices in self._known:
            return self._known[choices]
        outcome = self._judged(choices)
        if self.size <= _REMEMBERED_POOL:
            self._known[choices] = outcome
        return outcome

    def _judged(self, choices: Choices) -> Problem | str:
        try:
            trial = _tried(self.assignment, self.layout, choices)
        except UnfairDraw as error:
            return str(error)
        except GradekitError as error:
            made = "problem" if self.assignment.kept.keeps_values else "beam"
            return f"no {made} can be made: {', '.join(map(str, error.notice.place)) or error}"
        if isinstance(trial, _Unmet):
            return f"require {quoted(trial.lines[0])}"
        if amount_of_work(trial.instance) != self._work:
            return UNEQUAL_WORK
        faults = (fault for fault in self._faults(trial) if fault not in self._waived)
        return next(map(str, chain(faults, self.watch.passing(trial.instance))), trial.problem)

    def _faults(self, trial: _Trial) -> Iterator[Fault]:
        template = self.assignment.kept
        if template.variables:
            yield from fairness.faults(trial.instance, template, self._tolerances)

    def _survey(self) -> tuple[list[_Trial], int]:
        """Draws that make a beam, and the number of throws that it took to find them."""
        trials: list[_Trial] = []
        broken: list[GradekitError] = []
        unfair: list[GradekitError] = []
        unmet: list[list[str]] = []
        for choices in islice(self.throws(Dice("survey")), SMALL_POOL):
            try:
                trial = _tried(self.assignment, self.layout, choices)
            except GradekitError as error:
                (unfair if isinstance(error, UnfairDraw) else broken).append(error)
                if len(broken) >= _MOST_BROKEN or len(unfair) >= _MOST_UNFAIR:
                    break
                continue
            if isinstance(trial, _Unmet):
                unmet.append(trial.lines)
                continue
            trials.append(trial)
            if len(trials) >= _to_survey(trial.problem):
                break
        if not trials:
            raise next(iter(broken or unfair), None) or _impossible(unmet)
        if broken:
            self.warnings.append(
                Notice(
                    "broken_draws", f'some draws are skipped, which a "require" line would avoid: {broken[0]}'
                )
            )
        return trials, len(trials) + len(broken) + len(unfair) + len(unmet)

    def _waive(self, trials: list[_Trial]) -> list[_Trial]:
        """Keep each check in turn unless too few draws would be left. Returns those that are left."""
        left = [(trial, set(self._faults(trial))) for trial in trials]
        counts = Counter(fault for _, found in left for fault in found)
        for fault in sorted(counts, key=lambda fault: (list(MENDS).index(fault.cause), fault.part)):
            passing = [(trial, found) for trial, found in left if fault not in found]
            if len(passing) * _RAREST >= len(left):
                left = passing
                continue
            self._waived.add(fault)
            # An answer that is always zero is meant to be.
            if fault.cause != ZERO_ANSWER or counts[fault] < len(trials):
                self.warnings.append(
                    Notice("check_waived", f"{fault} in nearly every draw. {MENDS[fault.cause]}")
                )
        return [trial for trial, _ in left]


def quick_draw(assignment: Assignment, layout: Layout, dice: Dice) -> Problem:
    """Draw one problem to look at, with no survey: a fair one if soon found, or else the least unfair."""
    found: list[tuple[int, Problem]] = []
    errors: list[GradekitError] = []
    unmet: list[list[str]] = []
    tolerances = [Rules().tolerance] * len(assignment.part_ids)
    for choices in islice(throws_of(assignment.kept, dice), SMALL_POOL):
        try:
            trial = _tried(assignment, layout, choices)
        except GradekitError as error:
            errors.append(error)
            if len(errors) >= (
                _MOST_UNFAIR if isinstance(error, UnfairDraw) and not found else _QUICK_ERRORS
            ):
                break
            continue
        if isinstance(trial, _Unmet):
            unmet.append(trial.lines)
            continue
        faults = (
            list(fairness.faults(trial.instance, assignment.kept, tolerances))
            if assignment.kept.variables
            else []
        )
        found.append((len(faults), trial.problem))
        if not faults or len(found) >= _QUICK_TRIALS:
            break
    if not found:
        raise next(iter(errors), None) or _impossible(unmet)
    return min(found, key=lambda pair: pair[0])[1].with_options(dice)


def _tried(assignment: Assignment, layout: Layout, choices: Choices) -> _Trial | _Unmet:
    template, mirrored = assignment.kept, bool(choices[-1])
    values = variable_values(template, choices)
    if lines := unmet_requirements(template, values):
        return _Unmet(lines)
    instance = instance_of(template, layout, values, mirrored, assignment.units)
    placeholders = instance.placeholders(template, values, mirrored)
    return _Trial(assignment.problem(placeholders, instance.parts), instance)


def _to_survey(problem: Problem) -> int:
    """Fewer draws where each takes longer."""
    if not problem.beam.is_symbolic:
        return _SURVEYED
    return _SURVEYED_DESIGNS if can_differ(problem) else _SURVEYED_FORMULAS


def _impossible(unmet: list[list[str]]) -> GradekitError:
    """Make the error for requirements that no draw meets. `unmet` holds the lines that each draw failed."""
    counts = Counter(line for lines in unmet for line in lines)
    tried = counted(len(unmet), "draw")
    if never := [quoted(line) for line, count in counts.items() if count >= len(unmet)]:
        cause = f"require {listed(never)} held in none of {tried}"
    else:
        shares = (f"{quoted(line)} fails in {count:,}" for line, count in counts.most_common())
        cause = f'the "require" lines held together in none of {tried}: {listed(shares)}'
    return GradekitError(f"{cause}. Loosen it, or widen the ranges in [vary].")
