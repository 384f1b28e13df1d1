"""Giving each sheet of a class its own draw of one problem."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence, Set
from functools import partial
from itertools import chain, islice
from typing import NamedTuple

from gradekit.exams.key.model import Problem, Sheet
from gradekit.exams.variants.instances import SMALL_POOL
from gradekit.exams.variants.pools import Pool
from gradekit.exams.variants.seen_beams import how_seen
from gradekit.exams.variants.shared_answers import AnswerIndex, Likeness
from gradekit.parallel import Workers, batches
from gradekit.parts.rules import Rules
from gradekit.values.dice import Dice

_Label = tuple[str | int, ...]

_BATCH = 15
# Draws tried for answers well apart from everyone's; after these, any that are not the same will do.
_CHOOSY_DRAWS = 12
# Few rooms hold more students, so past this many sheets no effort goes into keeping them well apart.
_ROOM = 400
_PATIENT_DRAWS = 400
_HASTY_DRAWS, _HASTY_THROWS = 3, 40
# After so many searches in vain the pool is taken to be crowded, or used up, and later searches are short.
_MOST_IN_VAIN = 8


class NewSheet(NamedTuple):
    """Whom a new sheet is for (a student's ID or an unnamed sheet's number), and what it replaces."""

    owner: str | int
    rerolls: int = 0
    replaces: Sheet | None = None


def draw_label(seed: str, number: int, new_sheet: NewSheet) -> _Label:
    """What the dice for a sheet's first draws of a problem are made from. Later draws add "again"."""
    return seed, "draw", number, new_sheet.owner, new_sheet.rerolls


def assign_variants(
    pool: Pool,
    seed: str,
    new_sheets: Sequence[NewSheet],
    issued: Sequence[Problem],
    rules: Mapping[str, Rules],
    workers: Workers | None = None,
    practised: Set[str] = frozenset(),
) -> Iterator[Problem]:
    """Yield a problem for each new sheet, unlike all those before it if the pool allows.

    `practised` has the digests of the beams that worksheets have shown.
    """
    number = pool.assignment.number
    index = AnswerIndex(rules, pool.surveyed)
    for problem in issued:
        index.add(problem)
    labels = [draw_label(seed, number, new_sheet) for new_sheet in new_sheets]
    firsts = _first_draws(pool, labels, workers)
    outcomes = Counter[Likeness]()
    for new_sheet, label in zip(new_sheets, labels, strict=True):
        used_up = outcomes[Likeness.SAME] >= _MOST_IN_VAIN
        crowded = (
            used_up or outcomes[Likeness.NEAR] >= _MOST_IN_VAIN or len(issued) + outcomes.total() > _ROOM
        )
        first = [] if used_up else next(firsts)
        draws = chain(
            first, _further_draws(pool, Dice(*label, "again"), hasty=used_up and not new_sheet.replaces)
        )
        old = new_sheet.replaces.problems[number - 1] if new_sheet.replaces else None
        problem, likeness = _most_unlike(draws, index, old, 1 if crowded else _CHOOSY_DRAWS, practised)
        outcomes[likeness] += 1
        index.add(problem)
        yield problem if first and problem is first[0] else _dealt(problem, label)


def _first_draws(pool: Pool, labels: Sequence[_Label], workers: Workers | None) -> Iterator[list[Problem]]:
    """Yield each label's first fair draw, or none where those are very rare."""
    # A small pool is quicker in one process, which works out each draw once.
    if workers and 2 * _BATCH < len(labels) < pool.size:
        yield from chain.from_iterable(workers.map(partial(_draw_batch, pool), batches(labels, _BATCH)))
    else:
        yield from chain.from_iterable(_draw_batch(pool, [label]) for label in labels)


def _draw_batch(pool: Pool, labels: Sequence[_Label]) -> list[list[Problem]]:
    """Make each label's first fair draw, with its options, while what they are made from is at hand."""
    return [
        [_dealt(problem, label) for problem in islice(pool.fair_draws(Dice(*label), pool.patience), 1)]
        for label in labels
    ]


def _dealt(problem: Problem, label: _Label) -> Problem:
    return problem.with_options(Dice(*label, "options"))


def _further_draws(pool: Pool, dice: Dice, hasty: bool) -> Iterator[Problem]:
    """Yield more draws, ending with stored samples so that there is always one."""
    # A small pool works out each draw only once, so it can afford a longer search.
    throws = _HASTY_THROWS if hasty else SMALL_POOL if pool.size <= SMALL_POOL else pool.patience
    most = _HASTY_DRAWS if hasty else _PATIENT_DRAWS
    yield from islice(pool.fair_draws(dice, throws), most)
    start = dice.below(len(samples := pool.samples))
    yield from (samples[start:] + samples[:start])[:most]


def _most_unlike(
    draws: Iterator[Problem], index: AnswerIndex, old: Problem | None, choosy_draws: int, practised: Set[str]
) -> tuple[Problem, Likeness]:
    """Choose the draw that is least like the others.

    `old` is what a rerolled student had, and is the last choice even where all must share.
    """
    tried, best = [], Likeness.SAME
    for problem in draws:
        likeness, seen = index.likeness(problem), how_seen(problem, practised)
        tried.append((problem, likeness, seen))
        best = best if seen else min(best, likeness)
        if best <= (Likeness.NEAR if len(tried) >= choosy_draws else Likeness.APART):
            break
    return min(tried, key=lambda each: (each[2], each[1], old is not None and each[0].parts == old.parts))[:2]
