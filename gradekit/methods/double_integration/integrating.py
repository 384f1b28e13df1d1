"""Writing the bending moment, and its two integrals."""

from collections.abc import Sequence

from gradekit.beams.loads import DistributedLoad
from gradekit.beams.maths.curves import Curve
from gradekit.beams.maths.polynomials import shifted
from gradekit.beams.model import Diagram
from gradekit.beams.quantities import curve_of
from gradekit.beams.questions import Ask
from gradekit.documents.blocks import Block, Equation, Heading
from gradekit.documents.drawing import Drawing
from gradekit.documents.figures.axis import WIDTH
from gradekit.documents.maths.formulas import EI, Brackets, Formula, Name
from gradekit.documents.maths.laws import bending
from gradekit.documents.text import Text
from gradekit.documents.wording.givens import equal
from gradekit.language.messages import _, all_of, ngettext
from gradekit.methods.common.equations import enclosed
from gradekit.methods.common.numbers.terms import distinct, show, varying
from gradekit.methods.common.statics.free_bodies import Arrow, BodyFigure, load_arrow, valued
from gradekit.methods.common.task import Task
from gradekit.methods.common.wording import alike, lead
from gradekit.methods.double_integration.brackets import in_x, simplified
from gradekit.methods.double_integration.setting_up import Equations
from gradekit.values.exact import Exact, known_sign
from gradekit.values.rational import ZERO
from gradekit.working.brackets import BracketSum, Stretch
from gradekit.working.statics.free_bodies import loaded_beam

_LETTERS = {"slope": "θ", "deflection": "y"}


def bending_moment(task: Task, terms: BracketSum, names: Sequence[Name]) -> list[Block]:
    x, places = task.x, [term.at for term in terms.bending if term.at]
    spread = task.beam.spread_loads
    cut = _(
        "Measure {x} from {A}, cut the beam there, and add up the clockwise moments of all that acts left of "
        "the cut.",
        x=x,
        A=task.letter(ZERO),
    )
    bracket = _(
        "A bracket such as {bracket} counts as zero until {x} passes {start}, so one equation serves the "
        "whole beam.",
        x=x,
    )
    stops = _("A distributed load that stops is continued, and cancelled from there by an opposite one.")
    words = lead(
        cut,
        *(bracket(bracket=Brackets(x - enclosed(show(at)), "⟨⟩"), start=show(at)) for at in places[:1]),
        stops if any(load.end != task.beam.length for load in spread) else "",
    )
    gradients = [_gradient(task, load) for load in spread if load.gradient]
    moment = varying((Name("M") * Brackets(x),), task.analysis.real.moment, x)
    equation = Equation((moment, in_x(terms, x, names)))
    return [Heading(_("Bending moment")), words, _figure(task, names), *gradients, equation]


def integrals(task: Task, equations: Equations) -> list[Block]:
    kinks = equations.kinks
    law = equal(bending(task.x), Name("M") + EI * Name("κ") if task.beam.temperatures else Name("M"))
    steps = _("Each stiffness needs its own equations, with {M} divided by its multiple of {EI}.")
    jumps = ngettext(
        "The slope may jump at a hinge: {names} is {EI} times the jump at {hinges}.",
        "The slope may jump at a hinge: {names} are {EI} times the jumps at {hinges}.",
        len(kinks),
        names=all_of(kinks.values()),
        hinges=all_of(map(task.letter, kinks)),
    )
    words = lead(
        _("Integrate {law} once for the slope and again for the deflection.", law=law),
        _("Keep each bracket whole.") if any(term.at for term in equations.moment.bending) else "",
        steps(M=Name("M"), EI=EI) if any(s.ratio for s in task.beam.segments) else "",
        jumps(EI=EI) if kinks else "",
    )
    return [Heading(_("Two integrations")), words, *equation_lines_of(task, equations.parts, equations.names)]


def equation_lines_of(
    task: Task, parts: Sequence[Stretch], names: Sequence[Name], slopes: bool = True
) -> list[Block]:
    blocks: list[Block] = []
    for part in parts:
        label = _("In {stretch}:", stretch=task.stretch(part.start, part.end)) if task.beam.segments else ""
        equations: dict[Diagram, BracketSum] = {"slope": part.slope} if slopes else {}
        equations["deflection"] = part.deflection
        for diagram, expression in equations.items():
            name = function(task, diagram, part.start, part.end, expression, names)
            blocks.append(Equation((name, in_x(expression, task.x, names)), label))
    return blocks


def function(
    task: Task, diagram: Diagram, start: Exact, end: Exact, expression: BracketSum, names: Sequence[Name]
) -> Formula:
    """Name EIθ or EIy between two points. It stands for the engine's curve, which checks the line."""
    curve = curve_of(task.analysis, diagram).between(start, end)
    if task.analysis.neutral:
        # The engine has put the beam in another of its possible positions.
        known = expression.knowing([name.value for name in names])
        pieces = (shifted(known.acting(right).expanded(), left) for left, right, __ in curve.stretches())
        curve = Curve(curve.points, tuple(pieces))
    return varying((EI * Name(_LETTERS[diagram]),), curve, task.x)


def _gradient(task: Task, load: DistributedLoad) -> Equation:
    falls = known_sign(load.gradient) == -1
    low, high = (load.end_value, load.start_value) if falls else (load.start_value, load.end_value)
    rate = -load.gradient if falls else load.gradient
    change = show(high) + -show(low)
    sides = distinct(change / show(load.end - load.start), show(rate))
    words = _("Per unit length, the load on {stretch} grows by")
    if falls:
        words = _("Per unit length, the load on {stretch} falls by")
    return Equation(sides, words(stretch=task.stretch(load.start, load.end)))


def point_and_x(task: Task, x: Exact) -> Text:
    """Name a point with its x, as in "B (x = 4)"."""
    return task.letter(x), " (", equal(task.x, show(x)), ")"


def _figure(task: Task, names: Sequence[Name]) -> Drawing:
    """Draw the beam as a free body, with the x of each point. Unknown reactions have only names."""
    beam, real = task.beam, task.analysis.real
    arrows = [load_arrow(task, action, None) for action in loaded_beam(beam, {}, {}).points]
    for quantity, sizes in (("reaction", real.reactions), ("reaction_moment", real.reaction_moments)):
        for at, size in sizes.items():
            name = task.name(ask := Ask(quantity, at))
            is_known = not (names and beam.redundants) and at != beam.length
            label = valued(name, task.amount(size, ask.dimension)) if is_known else name
            arrows.append(Arrow(at, label, "force" if quantity == "reaction" else "couple"))
    places = [(at, equal(task.x, show(at))) for at in task.letters if at]
    return BodyFigure(
        task, (ZERO, beam.length), arrows, ZERO, beam.spread_loads, distances=places, widest=WIDTH
    ).drawing()


def multiplied_out(task: Task, name: Formula, terms: BracketSum, ends: tuple[Exact, Exact]) -> list[Block]:
    """Restate an equation for a stretch, in the form in which an answer has it."""
    acting = terms.acting(ends[1])
    has_brackets = any(ends[0] < term.at for term in (*acting.bending, *acting.constants))
    working, tidy = in_x(acting, task.x, (), has_brackets), simplified(acting, task.x, ends[0])
    label = _("In {stretch}:", stretch=task.stretch(*ends)) if set(ends) <= set(task.letters) else ""
    return [] if alike(in_x(terms, task.x, ()), tidy) else [Equation(distinct(name, working, tidy), label)]
