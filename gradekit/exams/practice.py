"""Problems for a worksheet, with no exam file."""

from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice
from typing import TypeVar

from gradekit.errors import Missing, TooLarge, UnknownName, counted, listed, quoted, suggestion, within
from gradekit.exams.assignments import Assignment
from gradekit.exams.key.model import Problem
from gradekit.exams.templates.library import (
    find_template,
    is_file_name,
    known_tags,
    library,
    matching,
    shuffled,
)
from gradekit.exams.templates.model import DIFFICULTIES, FAMILIES, Template
from gradekit.exams.templates.other_units import in_units
from gradekit.exams.variants.instances import SMALL_POOL
from gradekit.exams.variants.pools import Pool, all_layouts
from gradekit.parts.model import kind_names
from gradekit.values import settings
from gradekit.values.dice import Dice

T = TypeVar("T")

MOST_PROBLEMS = 1_000


def draw_practice(names: Sequence[str], count: int, seed: str | int, units: str = "") -> tuple[Problem, ...]:
    """Different problems, easy to hard. A name is a template or its file, a family, a tag or a kind."""
    settings.whole_number(count, 1, MOST_PROBLEMS, "the number of problems")
    if not names:
        raise Missing("name a family, a template or a tag.", mend="see_templates")
    groups = [_mixed(templates_named(name), str(seed)) for name in names]
    templates = {template.name: template for template in _in_turn(groups)}
    drawn: list[Problem] = []
    for problem in _in_turn([different_draws(template, str(seed), units) for template in templates.values()]):
        drawn.append(problem)
        if len(drawn) == count:
            drawn.sort(key=lambda p: DIFFICULTIES.index(templates[p.template].difficulty))
            return numbered(drawn)
    raise TooLarge(
        f"{listed(names)} can give only {counted(len(drawn), 'different problem')}.",
        mend="fewer_problems",
        count=len(drawn),
    )


def templates_named(name: str) -> list[Template]:
    word = settings.folded(name).rstrip("/")
    if word in FAMILIES:
        return matching(family=word)
    if word in known_tags():
        return matching(tags=[word])
    if word in kind_names():
        return matching(kind=word)
    if is_file_name(name) or "/" in name.replace("\\", "/"):
        return [find_template(name)]
    known = [*FAMILIES, *known_tags(), *kind_names(), *(template.name for template in library())]
    raise UnknownName(
        f"no family, tag or template {quoted(name)}.{suggestion(name, known)}", mend="see_templates"
    )


def different_draws(template: Template, seed: str, units: str = "") -> Iterator[Problem]:
    """Fair problems with no two alike, in each of the template's layouts by turns."""
    template = in_units(template, units)[0]
    layouts = all_layouts(template)
    first = Dice(seed, "layout", template.name).below(len(layouts))
    seen = set()

    def draws(index: int) -> Iterator[Problem]:
        with within(template.name):
            pool = Pool(Assignment(template), layouts[index])
        yield from pool.fair_draws(Dice(seed, "practice", template.name, index), SMALL_POOL)
        yield from pool.samples

    for problem in _in_turn([draws((first + step) % len(layouts)) for step in range(len(layouts))]):
        if (problem.beam, problem.asks) not in seen:
            seen.add((problem.beam, problem.asks))
            yield problem.dealt(Dice(seed, "options", template.name, len(seen)))


def numbered(problems: Sequence[Problem]) -> tuple[Problem, ...]:
    return tuple(
        replace(problem, number=n, parts=tuple(replace(p, id=f"{n}{p.id[-1]}") for p in problem.parts))
        for n, problem in enumerate(problems, 1)
    )


def _mixed(templates: Sequence[Template], seed: str) -> Iterator[Template]:
    """An order in which even the first few span the difficulties."""
    order = shuffled(templates, seed, "practice")
    return _in_turn([iter([t for t in order if t.difficulty == level]) for level in DIFFICULTIES])


def _in_turn(sources: Sequence[Iterator[T]]) -> Iterator[T]:
    """One from each source, round and round, taking none before it is wanted."""
    waiting = deque(sources)
    while waiting:
        source = waiting.popleft()
        for item in islice(source, 1):
            yield item
            waiting.append(source)
