"""A slip in a working, in words and beside the right line."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import reduce
from operator import mul
from typing import Any

from gradekit.beams.loads import Load, Resultant, Temperature
from gradekit.documents.maths.amounts import rounded
from gradekit.documents.maths.formulas import EI, Brackets, Formula, total
from gradekit.language.messages import Message, Words, _
from gradekit.mistakes.line_slips import Change, LineSlip, Move
from gradekit.mistakes.scenes import Scene
from gradekit.mistakes.slips.loads import named_loads
from gradekit.mistakes.theories import Comparison, Telling
from gradekit.values.rational import from_float
from gradekit.working.areas.shapes import Area
from gradekit.working.areas.spans import Movement
from gradekit.working.brackets import Constant
from gradekit.working.linking.areas import Height
from gradekit.working.linking.energy import OverStretch
from gradekit.working.linking.integration import InMoment
from gradekit.working.linking.statics import Condition, is_static, number
from gradekit.working.linking.tables import FromCase
from gradekit.working.model import Contact, Ordinate, Step
from gradekit.working.sums import Term
from gradekit.working.tables.cases import Case
from gradekit.working.tables.members import PieceMovement

_AT_POINTS = {
    "force": _("the reaction at {point}"),
    "couple": _("the reaction moment at {point}"),
    "hinge": _("the force in the hinge at {point}"),
    "shear": _("the shear at {point}"),
    "moment": _("the bending moment at {point}"),
    "slope": _("the slope at {point}"),
    "deflection": _("the deflection at {point}"),
    "kink": _("the jump in slope at {point}"),
    "condition": _("the boundary condition at {point}"),
}


def told_change(
    scene: Scene,
    slip: LineSlip[Any],
    moves: Mapping[int, float],
    terms: Sequence[Term],
    wrong: Term,
    change: Change,
) -> Telling:
    """Tell of a change to one of the `terms` of a sum."""
    (place,), working = moves, scene.working
    words = _filled(scene, slip, place, _source(scene, place, wrong), change.old, change.new, change.multiple)
    given = working.sums[place].given
    theirs = [slip.rewrite(each, change) if each is wrong else each for each in terms]
    lines = _line(theirs, given, working.slipped(moves).values), _line(terms, given, working.values)
    return Telling(words, Comparison(_step(scene, place), *lines))


def told_move(
    scene: Scene, slip: LineSlip[Any], moves: Mapping[int, float], place: int, move: Move
) -> Telling:
    """Tell of a slip in whole sums, by the one at `place`."""
    words = _filled(scene, slip, place, _named(scene, move.source), move.old, move.new, move.multiple)
    if isinstance(scene.working.sums[place].name, Condition):
        # A condition comes to nought for the student too, so it shows nothing.
        return Telling(words)
    return Telling(words, beside(scene, place, scene.working.slipped(moves).values[place]))


def beside(scene: Scene, place: int, theirs: float) -> Comparison:
    """Return a sum as it should be, and the value that the student has for it."""
    line = scene.working.sums[place]
    right = (
        _line(line.terms, line.given, scene.working.values)
        if line.terms
        else (_shown(scene.working.values[place]),)
    )
    return Comparison(_step(scene, place), (_shown(theirs),), right)


def times(factor: float) -> Words:
    simple = {0.5: _("half"), 2.0: _("twice")}.get(round(factor, 9))
    return simple or _("{factor} times", factor=fraction(factor))


def fraction(value: float) -> str:
    simple = Fraction(value).limit_denominator(800)
    return str(simple) if abs(simple - value) < 1e-9 * value else f"{value:.3g}"


def _filled(
    scene: Scene, slip: LineSlip[Any], place: int, source: Words, old: float, new: float, by: float
) -> Message:
    wanted = slip.words.code
    facts: dict[str, Any] = {"sum": _sum(scene, place), "source": source, "times": times(by)}
    facts |= {
        name: slip.show(scene, size) for name, size in (("old", old), ("new", new)) if f"{{{name}}}" in wanted
    }
    return slip.words(**{name: fact for name, fact in facts.items() if f"{{{name}}}" in wanted})


def _sum(scene: Scene, place: int) -> Words:
    """Name a line. One that only brings a load into a method is named for that method's part."""
    match scene.working.sums[place].name:
        case InMoment():
            return _("the equation of the bending moment")
        case Case(source=source) if not isinstance(source, Step):
            return _("the standard cases")
        case Resultant():
            return _("the resultant of {load}", load=_named(scene, place))
        case FromCase(diagram=diagram, at=at):
            return _at(scene, diagram, at)
    return _named(scene, place)


def _step(scene: Scene, place: int) -> Words:
    """Name the value that a line comes to."""
    name, step = scene.working.sums[place].name, _named(scene, place)
    if isinstance(name, FromCase | InMoment):
        step = _("{what}, from {source} alone", what=_sum(scene, place), source=step)
    if isinstance(name, InMoment | Case | Height | Condition) or is_static(name):
        return step
    return _("{EI} times {what}", EI=EI, what=step)


def _source(scene: Scene, place: int, each: Term) -> Words:
    """Name what a term of the sum at `place` comes from."""
    name = scene.working.sums[each.source].name
    if isinstance(name, FromCase):
        if each.lengths:
            return _at(scene, "slope", name.at)
        return _("the bending under {load}", load=_named(scene, each.source))
    return _named(
        scene,
        place
        if isinstance(scene.working.sums[place].name, InMoment | Case) and not each.lever
        else each.source,
    )


def _named(scene: Scene, place: int) -> Words:
    line = scene.working.sums[place]
    match name := line.name:
        case object() if isinstance(name, Load):
            names: dict[object, Words] = {
                scene.beam.loads[index]: words for index, words in named_loads(scene.beam)
            }
            return names.get(name, _("a load"))
        case Temperature():
            return _("the temperature")
        case Contact(at, "hinge") if at not in scene.beam.hinges:
            return _at(scene, "shear", at)
        case Contact(at, kind) | Movement(kind, at) | PieceMovement(kind, at):
            return _at(scene, kind, at)
        case Ordinate(at, __, order):
            return _at(scene, "shear" if order else "moment", at)
        case Condition(at):
            return _at(scene, "condition", at)
        case Area():
            return _("an area of the M/EI diagram")
        case OverStretch(cut=cut):
            ends = (scene.letters.get(float(number(x)), "") for x in (cut.start, cut.end))
            return _("the integral over {stretch}", stretch="".join(ends))
        case Height():
            return _("the height of an area")
        case Constant():
            return _("a constant of integration")
        case Case(source=Step(about=about), at=at):
            return _at(scene, "shear" if about is None else "moment", at)
    load = _named(scene, line.terms[0].source)
    if isinstance(name, Resultant) and name.level and name.level != name.peak:
        parts = _("the uniform part of {load}"), _("the triangular part of {load}")
        return parts[name.is_triangle](load=load)
    is_off = isinstance(name, Case | InMoment) and name.cancels
    return _("the opposite load that cancels {load}", load=load) if is_off else load


def _at(scene: Scene, kind: str, at: Any) -> Message:
    return _AT_POINTS[kind](point=scene.letters.get(float(at), _("its peak")))


def _line(terms: Sequence[Term], given: float, values: Sequence[float]) -> tuple[Formula, ...]:
    sizes = [each.factor * values[each.source] for each in terms]
    noise = 1e-9 * max(map(abs, (given, *sizes)))
    pairs = zip(terms, sizes, strict=True)
    shown = [_product(each, each.share * values[each.source]) for each, size in pairs if abs(size) > noise]
    result = given + sum(sizes)
    if len(shown) == 1 and isinstance(shown[0], Brackets) and abs(given) <= noise:
        return (_shown(result),)
    written = total([*shown, *([_shown(given)] if abs(given) > noise else [])])
    return tuple(dict.fromkeys((written, _shown(result if abs(result) > noise else 0.0))))


def _product(each: Term, source: float) -> Formula:
    ratio = Fraction(abs(each.number)).limit_denominator(800)
    is_simple = abs(ratio - abs(each.number)) < 1e-9 * ratio
    top = [_shown(ratio.numerator if is_simple else abs(each.number))] * (
        ratio.numerator != 1 or not is_simple
    )
    bottom = [_shown(ratio.denominator)] * (is_simple and ratio.denominator != 1)
    top.append(Brackets(_shown(source)))
    for length, power in each.lengths:
        (top if power > 0 else bottom).append(Brackets(_shown(length)) ** abs(power))
    size = reduce(mul, top) / reduce(mul, bottom) if bottom else reduce(mul, top)
    return -size if each.number < 0 else size


def _shown(value: float) -> Formula:
    return rounded(from_float(float(f"{value:.10g}")))
