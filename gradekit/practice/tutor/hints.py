"""One part's worked solution as hints: a step at a time, and each result after the sum that gives it."""

from collections.abc import Iterator, Sequence, Set
from dataclasses import replace
from itertools import takewhile
from typing import NamedTuple

from gradekit.documents.blocks import Block, BoxedAnswer, Equation, Heading, Paragraph, Table
from gradekit.documents.maths.formulas import Shown
from gradekit.documents.text import plain_text
from gradekit.exams.key.model import Problem
from gradekit.language.messages import _
from gradekit.mistakes.slips.stiffness import NOT_DIVIDED
from gradekit.mistakes.theories import Comparison
from gradekit.parts.marks import Mark
from gradekit.parts.model import Part
from gradekit.parts.verdicts import Verdict
from gradekit.practice.tutor.spoilers import Spoilers, has_number, numbers_in, result_of, words_of

_AT_THE_LAST_STEP = (Verdict.WRONG_UNIT, Verdict.ROUNDED)
_UNKNOWN = Shown(("\u00a0?",))


class Hint(NamedTuple):
    """Some blocks, and the parts whose answers they give away.

    One that `is_held_back` is the start of the next hint, without the answer, and makes way for that.
    """

    blocks: Sequence[Block]
    gives: Set[str] = frozenset()
    is_held_back: bool = False


def worked_hints(problem: Problem, part: Part, spoilers: Spoilers) -> list[Hint]:
    """Cut the solution of this part alone into hints. The last gives its answer."""
    blocks = _solution_of_part(problem, part)
    gives = {id(block): spoilers.in_block(block, part.id) for block in blocks}
    # In symbols the answer may be reached in another form, which is then what the last equation comes to.
    is_reached = any(part.id in gives[id(block)] for block in blocks[:-1])
    last_equation = [] if is_reached or not part.is_formula else [b for b in blocks if result_of(b)][-1:]
    for block in (*last_equation, *blocks[-1:]):
        gives[id(block)].add(part.id)
    hints = []
    for step in _steps(blocks):
        each = [gives[id(block)] for block in step]
        whole = Hint(step, set().union(*each))
        if whole.gives:
            cut = next((n for n, own in enumerate(each) if part.id in own), len(step) - 1)
            start = [*step[:cut], *_without_result(step[cut], spoilers)]
            shown = set().union(*(spoilers.in_block(block, part.id) for block in start))
            # A heading, or the question once more, is no help.
            helps = any(
                type(b) is not Heading and not words_of(b).startswith(f"({part.letter})") for b in start
            )
            hints += [Hint(start, shown, is_held_back=True)] if helps and shown < whole.gives else []
        hints.append(whole)
    return hints


def model_hints(problem: Problem, part: Part, spoilers: Spoilers) -> list[Hint]:
    """Return the model answer to a sketch or an explanation as a hint, if it has one."""
    blocks = part.model_answer(problem.beam, problem.letters)
    return [Hint(blocks, {part.id}.union(*map(spoilers.in_block, blocks)))] if blocks else []


def first_hint(hints: Sequence[Hint], mark: Mark, right: Set[str]) -> int:
    """Find where to start: at the step that slipped, or else after the first that the student has right."""
    slip = mark.comparison
    end = next((n for n, hint in enumerate(hints) if mark.part.id in hint.gives), len(hints) - 1)
    if mark.part.marker != "person" and (mark.verdict in _AT_THE_LAST_STEP or mark.mistake == NOT_DIVIDED):
        return max(0, end - 1)
    wanted = numbers_in(plain_text(slip.right[-1]))[:1] if slip else []
    for n, hint in enumerate(hints[: end + 1] if any(wanted) else ()):
        if any(has_number(numbers_in(result_of(block))[:1], wanted[0]) for block in hint.blocks):
            return n - (n > 0 and hints[n - 1].is_held_back)
    done = (n for n, hint in enumerate(hints[:end]) if hint.gives & right and result_of(hint.blocks[-1]))
    return min(done, default=-1) + 1


def slip_hint(
    problem: Problem, label: str, slip: Comparison, spoilers: Spoilers, hidden: Set[str]
) -> list[Block]:
    """Show the step that slipped as the student seems to have it, and as it should be but for its result."""
    units = problem.beam.units
    where = _("Where it went wrong: {step}, in {force} and {length}.", step=slip.step)
    lines = [Equation(slip.theirs, _("Yours:"))]
    lines += [Equation((slip.right[0], _UNKNOWN), _("Right:"))] if slip.right[1:] else []
    return [
        Paragraph(where(force=units.force, length=units.length)),
        *(line for line in lines if not spoilers.in_block(line, label) & hidden),
    ]


def _solution_of_part(problem: Problem, part: Part) -> list[Block]:
    """Work the part with the problem's letters, and stop at its answer. A design keeps earlier designs."""
    from gradekit.methods.solutions import solution_of

    earlier = problem.parts[: problem.parts.index(part)]
    parts = (*(each for each in earlier if each.unknowns and part.unknowns), part)
    beam = replace(problem.beam, named_points=tuple(problem.letters.items())) if problem.beam.exists else None
    # The first block is the beam, or else a heading.
    blocks = solution_of(replace(problem, beam=beam or problem.beam, parts=parts))[1:]
    boxes = [n for n, block in enumerate(blocks) if isinstance(block, BoxedAnswer)]
    return blocks[: boxes[-1] + 1] if boxes else blocks


def _steps(blocks: Sequence[Block]) -> Iterator[list[Block]]:
    """A step runs up to the next equation, table or answer, but a heading begins a new one."""
    step: list[Block] = []
    for block in blocks:
        if isinstance(block, Heading) and any(not isinstance(each, Heading) for each in step):
            yield step
            step = []
        step.append(block)
        if isinstance(block, Equation | BoxedAnswer | Table):
            yield step
            step = []
    yield from [step] if step else []


def _without_result(block: Block, spoilers: Spoilers) -> list[Block]:
    """Return an equation with a question mark for its result, if anything is then left of it."""
    if not isinstance(block, Equation):
        return []
    name, *sides = block.then or block.sides
    # An earlier side may be the same result, in another unit or as a fraction.
    kept = takewhile(lambda side: not spoilers.is_result(side, name), sides[:-1])
    shown = (name, *kept, _UNKNOWN)
    held = replace(block, then=shown, note="") if block.then else replace(block, sides=shown, note="")
    is_a_sum = len(numbers_in(plain_text(name))) > 1
    return [held] if block.then or shown[2:] or is_a_sum else []
