"""Standing a moving load where it governs, and summing what it gives there."""

from collections.abc import Iterable, Sequence
from copy import copy
from dataclasses import replace
from functools import reduce
from itertools import pairwise
from typing import cast

from gradekit.beams.influence.envelopes import Envelope, Worst
from gradekit.beams.influence.placing import Covered, Placing, standing, trains_of
from gradekit.beams.maths.curves import Curve
from gradekit.beams.maths.polynomials import trimmed
from gradekit.beams.model import Side
from gradekit.beams.quantities import line_of, worst_in_sense
from gradekit.beams.questions import Ask
from gradekit.documents.blocks import Block, Equation, Heading, Paragraph, Table
from gradekit.documents.drawing import Drawing, stacked
from gradekit.documents.figures.beams import beam_canvas
from gradekit.documents.figures.diagrams import diagram, with_letters
from gradekit.documents.maths.amounts import ratio, titled_with_unit
from gradekit.documents.maths.formulas import (
    EI,
    Brackets,
    Formula,
    Integral,
    Name,
    Number,
    Symbol,
    total,
)
from gradekit.documents.text import Text
from gradekit.documents.wording.givens import equal
from gradekit.documents.wording.influence_lines import is_straight, line_figure
from gradekit.language.messages import _, all_of
from gradekit.methods.common.numbers.terms import evaluated, over_ei, polynomial, put_in, show
from gradekit.methods.common.task import Task
from gradekit.methods.common.wording import lead, unlike
from gradekit.values.exact import Exact
from gradekit.values.rational import ZERO, Q
from gradekit.values.units import FORCE, LENGTH, times_rigidity

_ENVELOPE_STEPS = 32
_SIDES: tuple[Side, Side] = ("left", "right")


def governing_load(task: Task, ask: Ask, worst: Worst) -> list[Block]:
    placed = _section(task, ask, worst) if ask.at is None else _trials(task, ask, worst)
    return [*placed, *_under_the_load(task, ask, worst)]


def named(task: Task, ask: Ask, value: Exact) -> Formula:
    """Name a value as the working has it, which for a slope or a deflection is times EI."""
    name = task.name(ask, value)
    return EI * over_ei(name) if ask.is_elastic else name


def ordinate_working(line: Curve, x: Exact) -> Formula | None:
    """Work out an ordinate between two corners: by proportion, or from the stretch's equation."""
    for start, end, piece in line.stretches():
        if start < x < end and len(trimmed(piece)) > 2:
            return evaluated(piece, show(x - start))
        if start < x < end and len(trimmed(piece)) == 2:
            shares = (line.at(start, "right"), end - x), (line.at(end, "left"), x - start)
            return _products(shares) / show(end - start)
    return None


def _products(pairs: Iterable[tuple[Exact, Exact]]) -> Formula:
    return total(put_in(show(first), Brackets(show(second))) for first, second in pairs if first and second)


def _trials(task: Task, ask: Ask, worst: Worst) -> list[Block]:
    """Compare the axles' places. On a straight line, the worst has one of them on a corner."""
    line, moving = line_of(task.analysis, ask.station), task.beam.moving
    sense = ask.moving_sense
    heading = Heading(_("Placing the load for {name}", name=task.name(ask)))
    corners = [axle.at for axle in worst.placing.axles if axle.at in line.points]
    if not (moving and moving.spacings and corners and is_straight(line)):
        return [heading]
    corner = max(corners, key=lambda x: max(sense * cast(Q, line.at(x, side)) for side in _SIDES))
    rows: list[list[Text]] = []
    for train in trains_of(moving):
        for number, (__, offset) in enumerate(train, 1):
            trial = standing(line, ask.station._replace(side=None), train, corner - offset, sense)
            summed = _products((axle.load, axle.ordinate) for axle in trial.axles)
            loads = all_of(show(load) for load, __ in train)
            rows.append([loads, str(number), reduce(equal, unlike(summed, show(trial.value)))])
    point = task.letter(corner)
    header: list[Text] = [_("Axles from the left"), _("Axle on {point}", point=point), Name("ΣPη")]
    words = _(
        "Between corners the line is straight, so try each axle on the corner at {point}, "
        "and find the other ordinates by proportion:"
    )
    return [heading, lead(words(point=point)), Table(header, rows, "lcl", is_working=True)]


def _section(task: Task, ask: Ask, worst: Worst) -> list[Block]:
    """Say at which section the largest value of all lies."""
    heading, x = Heading(_("The section that governs")), cast(Q, worst.station.at)
    if ask.diagram == "moment" and (by_rule := _beside_midspan(task, worst.placing, x)):
        return [heading, *by_rule]
    has_sides = task.beam.support_at(x) and not task.beam.outward(x) and ask.diagram == "shear"
    where: Text = _("{distance} from {point}", distance=task.amount(x, LENGTH), point=task.letter(ZERO))
    where = task.where(x, worst.station.side if has_sides else None) if x in task.letters else where
    words = _("The envelope shows the extremes at every section. The worst is {where}.", where=where)
    return [heading, lead(words), _envelope(task, ask)]


def _beside_midspan(task: Task, placing: Placing, x: Q) -> list[Block]:
    """Find the section by the books' rule, which holds for axles alone on a simple span."""
    beam, under = task.beam, [axle for axle in placing.axles if axle.at == x]
    is_simple = [s.at for s in beam.supports] == [0, beam.length] and not (beam.redundants or beam.hinges)
    if not (is_simple and under) or beam.loads or placing.covered:
        return []
    whole = sum((axle.load for axle in placing.axles), ZERO)
    arms = [(axle.load, axle.at - x) for axle in placing.axles if axle.at != x]
    offset = sum((load * arm for load, arm in arms), ZERO) / whole
    if 2 * x != beam.length - offset:
        return []
    rule = _(
        "The moment is largest under an axle, when midspan lies halfway between that axle and the "
        "resultant of those on the span. Of the axles, the one of {load} gives most."
    )
    resultant = Name("e", value=offset), _products(arms) / show(whole), task.amount(offset, LENGTH)
    halved = (show(beam.length) + -show(offset) if arms else show(beam.length)) / Number("2")
    place = Name(task.x.name, value=x), halved, task.amount(x, LENGTH)
    return [
        lead(rule(load=task.amount(under[0].load, FORCE))),
        *([Equation(resultant, _("From it to the resultant:"))] if arms else []),
        Equation(place, _("From {point}:", point=task.letter(ZERO))),
    ]


def _envelope(task: Task, ask: Ask) -> Drawing:
    steps = (cast(Q, task.beam.length) * step / _ENVELOPE_STEPS for step in range(_ENVELOPE_STEPS))
    points, figures = tuple(sorted({*cast(Sequence[Q], task.beam.key_points), *steps})), []
    for sense, name in ((1, "max"), (-1, "min")):
        envelope, worst = Envelope(task.analysis, sense), worst_in_sense(task.analysis, ask, sense)
        pieces = []
        for start, end in pairwise(points):
            first = envelope.at_section(ask.diagram, start, "right").value
            pieces.append(
                (first, (envelope.at_section(ask.diagram, end, "left").value - first) / (end - start))
            )
        if any(map(any, pieces)):
            plain = Ask(ask.diagram)
            title = titled_with_unit(Name(plain.row.letter, name), task.beam, plain.dimension)
            marks = [(float(cast(Q, worst.station.at)), show(worst.value))] if worst.value else []
            curve = Curve(points, tuple(pieces))
            figures.append(diagram(task.axis, curve, [title], 30, None, ask.diagram == "moment", marks))
    return with_letters(task.axis, stacked(figures))


def _under_the_load(task: Task, ask: Ask, worst: Worst) -> list[Block]:
    placing, line = worst.placing, line_of(task.analysis, worst.station)
    if not placing.loads:
        return [Paragraph(_("The moving load can only do the opposite, so it stays off the beam."))]
    sought = replace(ask, quantity=ask.quantity.removesuffix("_at"))
    dimension = times_rigidity(sought.dimension) if sought.is_elastic else sought.dimension
    if not placing.covered:
        rule = _("Each axle counts with the ordinate under it.")
    elif not placing.axles:
        rule = _("The uniform load counts with the area under it.")
    else:
        rule = _("Each axle counts with the ordinate under it, and the uniform load with the area under it.")
    blocks = [lead(_("The load governs where it stands in the figure."), rule), _figure(task, ask, worst)]
    for number, (load, x, height) in enumerate(placing.axles, 1):
        label = _("{load} at {x}:", load=task.amount(load, FORCE), x=equal(task.x, task.amount(x, LENGTH)))
        working = filter(None, [ordinate_working(line, x)])
        blocks.append(Equation((Name("η", str(number), height), *working, show(height)), label))
    for number, stretch in enumerate(placing.covered, 1):
        start, end = task.amount(stretch.start, LENGTH), task.amount(stretch.end, LENGTH)
        area = Name("A", str(number), stretch.area), _area_working(line, stretch, task.x), show(stretch.area)
        blocks.append(Equation(area, _("From {start} to {end}:", start=start, end=end)))
    if worst.own:
        blocks.append(
            lead(_("The beam’s own loads add {value} there.", value=task.amount(worst.own, dimension)))
        )
    pairs = [(axle.load, axle.ordinate) for axle in placing.axles]
    pairs += ((placing.uniform, stretch.area) for stretch in placing.covered)
    summed = total([show(worst.own), _products(pairs)])
    return [
        *blocks,
        Equation((named(task, sought, worst.value), summed, task.amount(worst.value, dimension))),
    ]


def _figure(task: Task, ask: Ask, worst: Worst) -> Block:
    axis, loads = copy(task.axis), worst.placing.loads
    axis.beam = replace(task.beam.at_rest(), loads=loads)
    places = [x for load in loads for x in load.places]
    line, of = line_of(task.analysis, worst.station), Ask(worst.station.diagram) if ask.at is None else ask
    beam = beam_canvas(axis, dimensions=False).drawing(_("The moving load where it governs."))
    return stacked([beam, line_figure(task.axis, line, of, places, show)])


def _area_working(line: Curve, covered: Covered, x: Symbol) -> Formula:
    """Write the area as triangles and trapezoids, or as integrals where the line is curved."""
    terms: list[Formula] = []
    for start, end, piece in line.stretches():
        low, high = max(start, covered.start), min(end, covered.end)
        if low < high and len(trimmed(piece)) > 2:
            terms.append(Integral(polynomial(piece, x), x, show(low - start), show(high - start)))
        elif low < high:
            heights = total([show(line.at(low, "right")), show(line.at(high, "left"))])
            terms.append(put_in(ratio(Q(1, 2)), Brackets(show(high - low)), Brackets(heights)))
    return total(terms)
