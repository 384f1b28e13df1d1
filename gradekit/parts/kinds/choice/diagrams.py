"""Options that are diagrams, elastic curves or influence lines. Only their shapes are drawn."""

from bisect import bisect_left
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import lru_cache, partial
from itertools import chain
from operator import sub
from typing import TypeAlias, cast

from gradekit.beams.maths.curves import Curve
from gradekit.beams.maths.extremes import largest_size
from gradekit.beams.maths.polynomials import derivative, trimmed, value_at
from gradekit.beams.model import Beam, Diagram
from gradekit.beams.quantities import curve_of, line_of
from gradekit.beams.questions import Ask
from gradekit.beams.solver.analysis import analyse
from gradekit.documents.drawing import BELOW, LEFT, MEDIUM, PALE, THIN, Canvas, Lines, Spot
from gradekit.documents.figures.axis import Axis
from gradekit.documents.maths.formulas import Name
from gradekit.documents.text import Text
from gradekit.documents.wording.questions import drawn_letter
from gradekit.errors import UnfairDraw
from gradekit.language.messages import Message, Words, _, joined
from gradekit.language.signs import current_signs
from gradekit.mistakes.model import SolvedBeam, WrongBeam, WrongDiagram
from gradekit.mistakes.slips.influence_lines import other_lines, wrong_lines
from gradekit.mistakes.wrong_diagrams import UPSIDE_DOWN, misdrawn_diagrams, misread_beams
from gradekit.parts.kinds.choice.options import Option, Sort, enough
from gradekit.values.dice import Dice
from gradekit.values.exact import Exact, substitute, symbols_in
from gradekit.values.rational import ONE, Q

# For each stretch: its ends as shares of the length, then a polynomial in the share of the stretch.
# The largest value is 1 in size.
Shape: TypeAlias = tuple[tuple[float, ...], ...]
# What gives a slip's diagram, if it has one.
_Slip: TypeAlias = Callable[[], Sequence[WrongDiagram]]
_Candidates: TypeAlias = tuple[Shape, Sequence[_Slip]]

_PLACES, _STEPS = [(step + 0.5) / 100 for step in range(100)], 12
# Two shapes differ plainly if they are this far apart, over so many hundredths of the length.
_APART, _WIDE = 0.2, 12
_HEIGHT, _WIDTH = 21.0, 190.0


def diagram_sort(diagram: Diagram, question: Message) -> Sort:
    return Sort(question, partial(_options, partial(_candidates, diagram)), _worded, partial(_drawn, diagram))


def line_sort(line: Ask, what: Words) -> Sort:
    """Return the sort of options for an influence line. `what` names it."""
    options = partial(_options, partial(_line_candidates, line))
    return Sort(
        _("Which of these has the shape of {what}?", what=what), options, _worded, partial(_drawn, None)
    )


def look_alike(first: Shape, second: Shape) -> bool:
    return sum([abs(gap) >= _APART for gap in map(sub, _heights(first), _heights(second))]) < _WIDE


def _options(candidates: Callable[[Beam], _Candidates], beam: Beam, count: int, dice: Dice) -> list[Option]:
    """Choose the diagrams to offer. Only as many slips are worked out as it takes to find enough.

    They come in pairs, one the other upside down, so that no option is what the others have in common.
    """
    shape, slips = candidates(beam)
    right = Option(shape)
    chosen, shapes = [right], (shape, _upside_down(right).content)
    drawn = (Option(_shape(curve), name, why) for slip in dice.shuffled(slips) for name, why, curve in slip())
    unlike = (o for o in drawn if o.content and not any(look_alike(o.content, each) for each in shapes))
    for option in chain([None], unlike):
        for each in (option, _upside_down(option or right)):
            if each and not any(look_alike(each.content, other.content) for other in chosen):
                chosen.append(each)
        if len(chosen) >= count:
            break
    return enough(chosen, count)


@lru_cache(maxsize=64)
def _candidates(diagram: Diagram, beam: Beam) -> _Candidates:
    sample, solved, misread = _in_numbers(beam)
    if not (right := _shape(curve_of(solved.analysis, diagram))):
        raise UnfairDraw(f"the {diagram} is zero all along the beam, so there is nothing to choose.")
    _check_settled(diagram, beam, sample, right)

    def on_misread(name: str, why: Message, wrong: WrongBeam) -> list[WrongDiagram]:
        return [WrongDiagram(name, why, curve_of(wrong.solved.analysis, diagram))] if wrong.solved else []

    return right, [
        *(partial(on_misread, *each) for each in misread),
        *_ready(misdrawn_diagrams(solved, diagram)),
    ]


@lru_cache(maxsize=64)
def _line_candidates(line: Ask, beam: Beam) -> _Candidates:
    sample, solved, __ = _in_numbers(beam, tuple(line.points))
    station = line.with_places(lambda x: substitute(x, sample)).station
    if not (right := _shape(line_of(solved.analysis, station))):
        raise UnfairDraw("the influence line is zero all along the beam, so there is nothing to choose.")
    return right, _ready([*wrong_lines(solved, station), *other_lines(solved, station)])


def _ready(slips: Iterable[WrongDiagram]) -> list[_Slip]:
    return [partial(list, [slip]) for slip in slips]


@lru_cache(maxsize=8)
def _in_numbers(
    beam: Beam, points: tuple[Exact, ...] = ()
) -> tuple[Mapping[str, Q], SolvedBeam, list[tuple[str, Message, WrongBeam]]]:
    """Return sizes for a beam's symbols, the beam solved, and its misreadings. Its parts share these."""
    sample = Axis(beam, points).sample or ({"EI": ONE} if beam.is_symbolic else {})
    solved = SolvedBeam(analyse(beam.substitute(sample) if sample else beam))
    return sample, solved, [] if points else misread_beams(solved)


def _check_settled(diagram: Diagram, beam: Beam, sample: Mapping[str, Q], shape: Shape) -> None:
    """Refuse a diagram whose shape depends on a symbol that is left, such as a design's unknown."""
    if not any(isinstance(x, Q) for x in beam.key_points[1:]):
        return
    places = {name for x in beam.key_points for name in symbols_in(x)}
    for name in sorted(beam.symbols & sample.keys()):
        resized = (beam.substitute({**sample, name: sample[name] * by}) for by in (Q(1, 1000), Q(1000)))
        shapes = (_shape(curve_of(analyse(each), diagram)) for each in resized)
        if name in places or not all(look_alike(shape, other) for other in shapes):
            raise UnfairDraw(f"the diagram's shape depends on {name}, so no one option is right.")


def _upside_down(option: Option) -> Option:
    shape = tuple((start, end, *(0.0 - c for c in piece)) for start, end, *piece in option.content)
    if not option.slip:
        return Option(shape, "diagram upside down", UPSIDE_DOWN)
    return Option(shape, option.slip, joined([option.why, _("It is also upside down.")]))


def _shape(curve: Curve) -> Shape:
    size, length = largest_size(curve), curve.points[-1]
    if not size:
        return ()
    return tuple(
        (
            *(round(float(cast(Q, x / length)), 6) for x in (start, end)),
            *(
                round(float(cast(Q, c * (end - start) ** n)) / size, 4) + 0.0
                for n, c in enumerate(trimmed(piece))
            ),
        )
        for start, end, piece in curve.stretches()
    )


@lru_cache(maxsize=256)
def _heights(shape: Shape) -> list[float]:
    heights = []
    for start, end, *piece in shape:
        places = _PLACES[bisect_left(_PLACES, start) : bisect_left(_PLACES, end)]
        heights += [value_at(piece or [0.0], (x - start) / (end - start)) for x in places]
    return heights


def _drawn(diagram: Diagram | None, shape: Shape, axis: Axis) -> Canvas:
    """Draw an option, in the same frame as the others. With no `diagram`, it is an influence line."""
    canvas, length = Canvas(), axis.number(axis.beam.length)
    # A beam bends the same way in any signs, so only its axis turns.
    way = -1 if diagram and current_signs().reverses(diagram) else 1
    height = _HEIGHT if diagram == "deflection" else way * _HEIGHT

    def across(share: float) -> float:
        return axis.x(share * length) * _WIDTH / axis.width

    line = [
        (across(start + (end - start) * step / _STEPS), height * float(value_at(piece, step / _STEPS)))
        for start, end, *piece in shape
        for step in range(0, _STEPS + 1, 1 if len(piece) > 2 else _STEPS)
    ]
    places = [across(axis.number(at) / length) for at in axis.points]
    if diagram != "deflection":
        line = [(0.0, 0.0), *line, (_WIDTH, 0.0)]
        canvas.add(Lines([line], 0, PALE))
    canvas.lines(*(((x, -_HEIGHT - 3), (x, _HEIGHT)) for x in places), stroke=THIN, dashed=True)
    canvas.lines(((-8, 0), (_WIDTH, 0)), stroke=THIN)
    canvas.arrow((-8, 0), (-8, way * _HEIGHT), stroke=MEDIUM, head=4.5)
    canvas.lines(line, stroke=1.5 if diagram == "deflection" else 1.0)
    canvas.label(Name(drawn_letter(diagram) if diagram else "η"), [Spot(-10, way * (_HEIGHT - 6), LEFT)])
    for at, x in zip(axis.points, places, strict=True):
        canvas.label(axis.letter(at), [Spot(x, -_HEIGHT - 3, BELOW)])
    return canvas


def _worded(shape: Shape, axis: Axis) -> Text:
    """Describe a diagram in words, for alt text and for a system that shows no figures."""
    stretches = []
    for __, end, *piece in shape:
        first, middle, last = (
            f"{float(value_at(piece, t)) + 0.0:.2f}".replace("-0.00", "0.00") for t in (0.0, 0.5, 1.0)
        )
        words = (
            _("a curve from {first} through {middle} to {last}")
            if len(derivative(piece)) > 1
            else _("a line from {first} to {last}")
        )
        reach = _("up to {percent}% of the length", percent=round(100 * end))
        stretches.append(joined([words(first=first, middle=middle, last=last), len(shape) > 1 and reach]))
    return joined(stretches, "; ")
