"""Trying a template on many seeds, for its author."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice, product
from math import prod

from gradekit.errors import GradekitError, Notice, UnfairDraw, counted, within
from gradekit.exams.assignments import Assignment
from gradekit.exams.key.model import Problem
from gradekit.exams.templates.model import Layout, Template
from gradekit.exams.variants.assign_variants import NewSheet, assign_variants
from gradekit.exams.variants.instances import (
    choice_counts,
    instance_of,
    throws_of,
    unmet_requirements,
    variable_values,
)
from gradekit.exams.variants.pools import Pool, all_layouts
from gradekit.exams.variants.shared_answers import can_differ, count_sharing
from gradekit.progress import Progress, silently
from gradekit.values.dice import Dice

SEED = "check"
_SWEPT, _SWEPT_BEAMS = 10_000, 1_000


@dataclass(frozen=True)
class Check:
    """One layout of a template. `problems` is a class with one student for each seed.

    `rejections` counts causes among the `tried` draws, which are all there are if `exhaustive`.
    `sharing` is None where answers are bound to be shared, as formulas are.
    """

    layout: Layout
    combinations: int
    tried: int
    exhaustive: bool
    rejections: Counter[str]
    problems: Sequence[Problem]
    sharing: int | None
    warnings: Sequence[Notice]

    @property
    def different(self) -> list[Problem]:
        return list({problem.identity: problem for problem in self.problems}.values())

    @property
    def pool_size(self) -> int:
        """How many different fair problems there are: an estimate, unless `exhaustive`."""
        fair = self.combinations * (self.tried - self.rejections.total()) // self.tried
        return max(fair, len(self.different))


def check_template(template: Template, seeds: int, progress: Progress = silently) -> list[Check]:
    layouts = all_layouts(template)
    checks = []
    for done, layout in enumerate(layouts):
        progress("Drawing", done, len(layouts))
        with within(template.name):
            checks.append(_check(template, layout, seeds))
    return checks


def _check(template: Template, layout: Layout, seeds: int) -> Check:
    pool = Pool(Assignment(template), layout)
    outcomes = [pool.outcome(choices) for choices in islice(pool.throws(Dice(SEED)), seeds)]
    rules = dict(zip(pool.assignment.part_ids, pool.rules, strict=True))
    problems = list(assign_variants(pool, SEED, [NewSheet(number) for number in range(seeds)], (), rules))
    used, failing = template.names_used(layout), list(_failing_formulas(template, layout))
    return Check(
        layout,
        prod(variable.count for variable in template.variables if variable.name in used)
        * (1 + template.mirror),
        len(outcomes),
        len(outcomes) == pool.size,
        Counter(outcome for outcome in outcomes if isinstance(outcome, str)),
        problems,
        count_sharing(problems, rules, pool.surveyed) if can_differ(problems[0]) else None,
        [*(each for each in pool.warnings if not (failing and each.code == "broken_draws")), *failing],
    )


def _failing_formulas(template: Template, layout: Layout) -> Iterator[Notice]:
    """Try the author's formulas on many more draws, and at the ends of the ranges, where most fail."""
    if not any(ask["kind"].formulas_in(ask) for ask in template.asks):
        return
    most = _SWEPT_BEAMS if template.beam else _SWEPT
    ends = product(*({0, count - 1} for count in choice_counts(template)))
    throws = {*islice(ends, most // 4), *islice(throws_of(template, Dice(SEED)), most)}
    errors = []
    for choices in sorted(throws):
        try:
            values = variable_values(template, choices)
            if not unmet_requirements(template, values):
                instance_of(template, layout, values, bool(choices[-1]))
        except GradekitError as error:
            errors += [] if isinstance(error, UnfairDraw) else [error]
    if errors:
        cause = f"{len(errors):,} of {counted(len(throws), 'draw')} fail, and no student gets those."
        yield Notice(
            "broken_draws", f'{cause} Mend the formula or the ranges, or add a "require" line: {errors[0]}'
        )
