"""Problems for a worksheet: from templates, or like those of a built exam."""

from collections import deque
from collections.abc import Iterator, Mapping, Sequence, Set
from dataclasses import replace
from functools import partial
from itertools import islice, repeat
from typing import TypeVar

from gradekit.errors import Missing, TooLarge, UnknownName, counted, listed, quoted, suggestion, within
from gradekit.exams.assignments import Assignment
from gradekit.exams.key.model import Key, Problem
from gradekit.exams.templates.library import (
    find_template,
    is_file_name,
    known_tags,
    library,
    matching,
    shuffled,
)
from gradekit.exams.templates.model import DIFFICULTIES, FAMILIES, Template, read_template
from gradekit.exams.templates.other_units import in_units
from gradekit.exams.variants.instances import SMALL_POOL
from gradekit.exams.variants.pools import Pool, all_layouts, quick_draw
from gradekit.exams.variants.seen_beams import Seen, digests_of, how_seen
from gradekit.language.signs import Signs
from gradekit.parts.model import kind_names
from gradekit.values import settings
from gradekit.values.dice import Dice

T = TypeVar("T")

MOST_PROBLEMS = 1_000


def practice_beams(
    names: Sequence[str],
    count: int,
    seed: str | int,
    units: str = "",
    keys: Mapping[str, Key] | None = None,
    each: int = 1,
) -> list[list[Problem]]:
    """Draw different problems, easy to hard, with up to `each` beams for every one.

    A name is a template or its file, a family, a tag or a kind, or else one of the built exams' `keys`. No
    beam of those is drawn.
    """
    settings.whole_number(count, 1, MOST_PROBLEMS, "the number of problems")
    if not names:
        raise Missing("name a family, a template or a tag.", mend="see_templates")
    keys, seed = keys or {}, str(seed)
    set_plainly = partial(Assignment, signs=next((key.heading.signs for key in keys.values()), Signs()))
    groups = [
        _as_set(keys[name]) if name in keys else map(set_plainly, _mixed(templates_named(name), seed))
        for name in names
    ]
    assignments = {(one.template.name, one.only, one.method): one for one in _in_turn(groups)}.values()
    levels = {one.template.name: DIFFICULTIES.index(one.template.difficulty) for one in assignments}
    sheets = (sheet for key in keys.values() for sheet in (*key.sheets, *key.withdrawn))
    unlike = {(problem.beam, problem.values): problem for sheet in sheets for problem in sheet.problems}
    issued = {digest for problem in unlike.values() for digest in digests_of(problem)}
    met = set[object]()

    def is_new(problem: Problem) -> bool:
        what, before = frozenset(digests_of(problem)) if keys else problem.identity, len(met)
        met.add((problem.template, what))
        return len(met) > before

    streams = [
        _unseen(_draws(replace(one, template=in_units(one.template, units)[0]), seed), issued)
        for one in assignments
    ]
    with_streams = _in_turn([zip(stream, repeat(stream)) for stream in streams])
    drawn = [
        ([first], stream) for first, stream in islice(((p, s) for p, s in with_streams if is_new(p)), count)
    ]
    if len(drawn) == count:
        drawn.sort(key=lambda pair: levels[pair[0][0].template])
        for beams, stream in drawn * (each - 1):
            beams += islice(filter(is_new, stream), 1)
        return [[_numbered(problem, n) for problem in beams] for n, (beams, __) in enumerate(drawn, 1)]
    others = " that no student has" if keys else ""
    raise TooLarge(
        f"{listed(names)} can give only {counted(len(drawn), 'different problem')}{others}.",
        mend="fewer_problems" if drawn else "",
        count=len(drawn),
    )


def _as_set(key: Key) -> Iterator[Assignment]:
    """The exam's problems, with its parts, units, method and signs."""
    for template, problem in issued_templates(key):
        assignment = Assignment(template, method=problem.method, only=problem.only, signs=key.heading.signs)
        yield replace(assignment, units=own_units(assignment, problem))


def issued_templates(key: Key) -> list[tuple[Template, Problem]]:
    """Return each of a key's templates, with one problem that it gave."""
    if len(key.templates) != len(problems := key.sheets[0].problems):
        raise Missing("the key does not hold its templates, so no other beams can be drawn from it.")
    return [(read_template(*pinned), each) for pinned, each in zip(key.templates, problems, strict=True)]


def own_units(assignment: Assignment, issued: Problem) -> dict[str, str]:
    """Return each issued part's unit, by its letter, where that is not the template's."""
    usual = quick_draw(assignment, all_layouts(assignment.template)[0], Dice("units")).parts
    return {
        new.letter: new.unit
        for old, new in zip(usual, issued.parts, strict=False)
        if new.unit not in ("", old.unit)
    }


def _unseen(problems: Iterator[Problem], issued: Set[str]) -> Iterator[Problem]:
    """A beam that is a student's but for its stiffness comes only when there is no other."""
    last = []
    for problem in problems:
        if not (seen := how_seen(problem, issued)):
            yield problem
        elif seen is Seen.BUT_FOR_STIFFNESS:
            last.append(problem)
    yield from last


def is_built_in(name: str) -> bool:
    """Whether the name stands for some of the built-in templates."""
    word = settings.folded(name).rstrip("/")
    return word in (*FAMILIES, *known_tags(), *kind_names(), *(template.name for template in library()))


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
    return _draws(Assignment(in_units(template, units)[0]), seed)


def _draws(assignment: Assignment, seed: str) -> Iterator[Problem]:
    template = assignment.template
    layouts = all_layouts(template)
    first = Dice(seed, "layout", template.name).below(len(layouts))
    seen = set()

    def draws(index: int) -> Iterator[Problem]:
        with within(template.name):
            pool = Pool(assignment, layouts[index])
        yield from pool.fair_draws(Dice(seed, "practice", template.name, index), SMALL_POOL)
        yield from pool.samples

    for problem in _in_turn([draws((first + step) % len(layouts)) for step in range(len(layouts))]):
        if problem.identity not in seen:
            seen.add(problem.identity)
            yield problem.with_options(Dice(seed, "options", template.name, len(seen)))


def numbered(problems: Sequence[Problem]) -> tuple[Problem, ...]:
    return tuple(_numbered(problem, number) for number, problem in enumerate(problems, 1))


def _numbered(problem: Problem, number: int) -> Problem:
    return replace(
        problem, number=number, parts=tuple(replace(p, id=f"{number}{p.id[-1]}") for p in problem.parts)
    )


def _mixed(templates: Sequence[Template], seed: str) -> Iterator[Template]:
    """An order in which even the first few span the difficulties."""
    order = shuffled(templates, seed, "practice")
    return _in_turn([iter([t for t in order if t.difficulty == level]) for level in DIFFICULTIES])


def _in_turn(sources: Sequence[Iterator[T]]) -> Iterator[T]:
    """Yield one item from each source, round and round, taking none before it is wanted."""
    waiting = deque(sources)
    while waiting:
        source = waiting.popleft()
        for item in islice(source, 1):
            yield item
            waiting.append(source)
