"""One part's worked solution as hints: a step at a time, and each result after the sum that gives it."""

from collections.abc import Iterator, Sequence, Set
from dataclasses import replace
from typing import NamedTuple

from gradekit.documents.blocks import Block, BoxedAnswer, Equation, Heading, Paragraph, Table
from gradekit.documents.maths.formulas import Shown
from gradekit.documents.text import plain_text
from gradekit.exams.key.model import Problem
from gradekit.language.messages import _
from gradekit.mistakes.theories import Comparison
from gradekit.parts.model import Part
from gradekit.practice.tutor.spoilers import Spoilers, has_number, numbers_in, result_of, words_of

_UNKNOWN = Shown(("?",))


class Hint(NamedTuple):
    """Some blocks, and the parts whose answers they give away.

    One that `is_held_back` is the start of the next hint, without the answer, and makes way for that.
    """

    blocks: Sequence[Block]
    gives: Set[str] = frozenset()
    is_held_back: bool = False


def worked_hints(problem: Problem, part: Part, spoilers: Spoilers) -> list[Hint]:
    """Cut the solution of this part alone into hints. The last gives its answer."""
    hints, blocks = [], _solution_of_part(problem, part)
    for step in _steps(blocks):
        each = [spoilers.in_block(block) | ({part.id} if block is blocks[-1] else set()) for block in step]
        first = next((n for n, gives in enumerate(each) if gives), None)
        if first is not None:
            start = [*step[:first], *_without_result(step[first], spoilers)]
            # A heading, or the question once more, is no help.
            if any(type(b) is not Heading and not words_of(b).startswith(f"({part.letter})") for b in start):
                hints.append(Hint(start, is_held_back=True))
        hints.append(Hint(step, frozenset().union(*each)))
    return hints


def model_hints(problem: Problem, part: Part, spoilers: Spoilers) -> list[Hint]:
    """Return the model answer to a sketch or an explanation as a hint, if it has one."""
    blocks = part.model_answer(problem.beam, problem.letters)
    return [Hint(blocks, {part.id}.union(*map(spoilers.in_block, blocks)))] if blocks else []


def first_hint(hints: Sequence[Hint], label: str, slip: Comparison | None, right: Set[str]) -> int:
    """Find where to start: at the step that slipped, or else after the last that the student has right."""
    end = next((n for n, hint in enumerate(hints) if label in hint.gives), len(hints) - 1)
    wanted = numbers_in(plain_text(slip.right[-1]))[:1] if slip else []
    for n, hint in enumerate(hints[: end + 1] if any(wanted) else ()):
        if any(has_number(numbers_in(result_of(block))[:1], wanted[0]) for block in hint.blocks):
            return n - (n > 0 and hints[n - 1].is_held_back)
    done = (n for n, hint in enumerate(hints[:end]) if hint.gives & right and result_of(hint.blocks[-1]))
    return min(done, default=-1) + 1


def slip_hint(problem: Problem, slip: Comparison, spoilers: Spoilers, hidden: Set[str]) -> list[Block]:
    """Show the step that slipped as the student seems to have it, and as it should be but for its result."""
    units = problem.beam.units
    where = _("Where it went wrong: {step}, in {force} and {length}.", step=slip.step)
    lines = [
        Equation(slip.theirs, _("Yours:")),
        *_without_result(Equation(slip.right, _("Right:")), spoilers),
    ]
    return [
        Paragraph(where(force=units.force, length=units.length)),
        *(line for line in lines if not spoilers.in_block(line) & hidden),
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
    """Return an equation with a question mark for its result, if it then gives nothing away."""
    if not isinstance(block, Equation):
        return []
    sides = list(block.then or block.sides)[:-1]
    while sides:
        kept = [*sides, _UNKNOWN]
        shown = replace(block, then=kept, note="") if block.then else replace(block, sides=kept, note="")
        if not any(spoilers.in_block(replace(shown, sides=[sides[0], side], then=())) for side in sides[1:]):
            return [] if spoilers.in_block(shown) else [shown]
        sides.pop()
    return []
