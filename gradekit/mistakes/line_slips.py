"""What a slip in the lines of a working is, and how one is put in the catalogue.

A slip's `words` may use {sum}, the line; {source}, what the term comes from; {times}, what it was multiplied
by; and {old} and {new}, which `show` puts into words.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable
from typing import Generic, NamedTuple, TypeVar

from gradekit.language.messages import Message
from gradekit.mistakes.scenes import Scene
from gradekit.working.sums import Sum, Term, term


class Change(NamedTuple):
    """A slip that multiplies one term. The weights of all the changes to a term add up to about 1."""

    weight: float
    multiple: float
    old: float = 0.0
    new: float = 0.0


class Move(NamedTuple):
    """A slip that moves the sum at each of the `places` `by` so much. Its weight is a share of all slips.

    `source` is the place of what it was made with, and `multiple` what that was multiplied by, if anything.
    """

    weight: float
    places: Collection[int]
    by: Callable[[int], float]
    source: int
    old: float = 0.0
    new: float = 0.0
    multiple: float = 1.0


TermChanges = Callable[[Scene, Sum, Term], Iterable[Change]]
Moves = Callable[[Scene], Iterable[Move]]
Show = Callable[[Scene, float], str]
Ways = TypeVar("Ways", TermChanges, Moves)


def figures(_scene: object, value: float) -> str:
    return f"{value:.6g}"


def letter(scene: Scene, x: float) -> str:
    return scene.letters[x]


def stretch_name(scene: Scene, length: float) -> str:
    return "".join(scene.letters[x] for x in scene.lengths[length])


def with_number(old: Term, change: Change) -> Term:
    if not old.lengths and old.share != 1 and change.multiple > 0:
        # A formula that is taken as a whole has no number of its own.
        return term(old.source, old.number, share=old.share * change.multiple)
    return term(old.source, old.number * change.multiple, *old.lengths, share=old.share)


class LineSlip(NamedTuple, Generic[Ways]):
    """An entry of the catalogue. `ways` yields each way to make it, and `rewrite` gives the wrong term.

    One that `is_habit` comes of a misunderstanding, so it is charged once however often it is made. One that
    always multiplies a term by the same `multiple` says so. Any other keeps the term's sign. It `implies`
    the slips that say the same less plainly.
    """

    name: str
    words: Message
    ways: Ways
    show: Show = figures
    is_habit: bool = False
    rewrite: Callable[[Term, Change], Term] = with_number
    multiple: float | None = None
    implies: tuple[str, ...] = ()


TERM_SLIPS: list[LineSlip[TermChanges]] = []
# By the method of the working in which they are tried.
WORKING_SLIPS: defaultdict[str, list[LineSlip[Moves]]] = defaultdict(list)


def term_slip(
    name: str,
    words: Message,
    show: Show = figures,
    is_habit: bool = False,
    rewrite: Callable[[Term, Change], Term] = with_number,
    multiple: float | None = None,
) -> Callable[[TermChanges], TermChanges]:
    """Put in the catalogue a function that yields changes to one term of a sum."""

    def register(ways: TermChanges) -> TermChanges:
        TERM_SLIPS.append(LineSlip(name, words, ways, show, is_habit, rewrite, multiple))
        return ways

    return register


def working_slip(
    name: str,
    words: Message,
    methods: Iterable[str],
    show: Show = figures,
    is_habit: bool = False,
    implies: tuple[str, ...] = (),
) -> Callable[[Moves], Moves]:
    """Put in the catalogue a function that yields moves of whole sums, in the workings of these methods."""

    def register(ways: Moves) -> Moves:
        for method in methods:
            WORKING_SLIPS[method].append(LineSlip(name, words, ways, show, is_habit, implies=implies))
        return ways

    return register


def one_move(
    weight: float, place: int, by: float, source: int | None = None, old: float = 0.0, new: float = 0.0
) -> Move:
    return Move(weight, (place,), lambda __: by, place if source is None else source, old, new)
