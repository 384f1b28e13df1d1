"""Writing the bending moment, and its two integrals."""

from collections.abc import Sequence

from gradekit.beams.curves import Curve
from gradekit.beams.model import DistributedLoad
from gradekit.beams.polynomials import shifted
from gradekit.beams.quantities import curve_of
from gradekit.documents.blocks import Block, Equation, Heading, Paragraph
from gradekit.documents.formulas import EI, Brackets, Formula, Name, Shown
from gradekit.documents.text import Text, joined
from gradekit.methods.double_integration.brackets import Expression
from gradekit.methods.double_integration.setting_up import Equations, Part
from gradekit.methods.task import Task
from gradekit.methods.terms import distinct, show, varying
from gradekit.methods.unknowns import enclosed
from gradekit.values.exact import Exact, known_sign

_LETTERS = {"slope": "θ", "deflection": "y"}


def bending_moment(task: Task, equations: Equations) -> list[Block]:
    x, terms = task.x, equations.moment.bending
    sentences: list[Text] = [
        (
            "Measure ",
            x,
            " from ",
            Name("A"),
            ", cut the beam there, and add up the clockwise moments of all that acts left of the cut.",
        )
    ]
    if places := [term.at for term in terms if term.at]:
        start = enclosed(show(places[0]))
        bracket = Brackets(x - start, "⟨⟩")
        sentences.append(
            (
                "A bracket such as ",
                bracket,
                " counts as zero until ",
                x,
                " passes ",
                show(places[0]),
                ", so one equation serves the whole beam.",
            )
        )
    spread = [load for load in task.beam.loads if isinstance(load, DistributedLoad)]
    if any(load.end != task.beam.length for load in spread):
        sentences.append(
            "A distributed load that stops is continued, and cancelled from there by an opposite one."
        )
    blocks: list[Block] = [Heading("Bending moment"), Paragraph(joined(sentences, " ", " "), leads=True)]
    blocks += [_gradient(task, load) for load in spread if load.gradient]
    moment = varying((Name("M") * Brackets(x),), task.analysis.real.moment, x)
    return [*blocks, Equation((moment, equations.moment.written(x, equations.names)))]


def integrals(task: Task, equations: Equations) -> list[Block]:
    d = Name("d")
    law = Shown((EI, " ", d**2, Name("y"), "/", d, task.x**2, "=", Name("M")))
    sentences: list[Text] = [("Integrate ", law, " once for the slope and again for the deflection.")]
    if any(term.at for term in equations.moment.bending):
        sentences.append("Keep each bracket whole.")
    if task.beam.segments:
        sentences.append(
            (
                "Each stiffness needs its own equations, with ",
                Name("M"),
                " divided by its multiple of ",
                EI,
                ".",
            )
        )
    if equations.kinks:
        names = joined([equations.names[index] for index in equations.kinks.values()])
        hinges = joined([task.letter(x) for x in equations.kinks])
        verb, jumps = (" are ", "jumps") if len(equations.kinks) > 1 else (" is ", "jump")
        sentences.append(
            ("The slope may jump at a hinge: ", names, verb, EI, f" times the {jumps} at ", hinges, ".")
        )
    blocks: list[Block] = [Heading("Two integrations"), Paragraph(joined(sentences, " ", " "), leads=True)]
    return blocks + equations_of(task, equations.parts, equations.names)


def equations_of(
    task: Task, parts: Sequence[Part], names: Sequence[Name], slopes: bool = True
) -> list[Block]:
    blocks: list[Block] = []
    for part in parts:
        label: Text = ("In ", task.stretch(part.start, part.end), ":") if task.beam.segments else ""
        for quantity, expression in (("slope", part.slope), ("deflection", part.deflection))[not slopes :]:
            name = function(task, quantity, part.start, part.end, expression, names)
            blocks.append(Equation((name, expression.written(task.x, names)), label))
    return blocks


def function(
    task: Task, quantity: str, start: Exact, end: Exact, expression: Expression, names: Sequence[Name]
) -> Formula:
    """EIθ or EIy between two points. It stands for the engine's curve, against which the line is checked."""
    curve = curve_of(task.analysis, quantity).between(start, end)
    if task.analysis.neutral:
        # The engine has put the beam in another of its possible positions.
        known = expression.knowing([name.value for name in names])
        pieces = (shifted(known.acting(right).expanded(), left) for left, right, _ in curve.stretches())
        curve = Curve(curve.points, tuple(pieces))
    return varying((EI * Name(_LETTERS[quantity]),), curve, task.x)


def _gradient(task: Task, load: DistributedLoad) -> Equation:
    falls = known_sign(load.gradient) == -1
    low, high = (load.end_value, load.start_value) if falls else (load.start_value, load.end_value)
    rate = -load.gradient if falls else load.gradient
    change = show(high) + -show(low)
    sides = distinct(change / show(load.end - load.start), show(rate))
    way = "falls" if falls else "grows"
    return Equation(
        sides, ("Per unit length, the load on ", task.stretch(load.start, load.end), f" {way} by")
    )
