"""What can be asked about a whole beam, in a choice or a manual part, with its right answer."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from typing import NamedTuple, cast

from gradekit.beams.model import Beam, Diagram
from gradekit.beams.quantities import line_of, searched_curve
from gradekit.beams.quantity_table import REVERSED
from gradekit.beams.questions import Ask
from gradekit.beams.solver.analysis import Analysis
from gradekit.documents.blocks import Block, Paragraph
from gradekit.documents.figures.axis import Axis
from gradekit.documents.figures.beams import beam_canvas
from gradekit.documents.figures.conjugate import conjugate_figure
from gradekit.documents.figures.sections import stress_figure
from gradekit.documents.figures.sketches import sketch
from gradekit.documents.maths.formulas import NOUGHT, Formula, Name, total
from gradekit.documents.wording import givens
from gradekit.documents.wording.conjugate_supports import explained
from gradekit.documents.wording.influence_lines import muller_breslau
from gradekit.documents.wording.questions import drawn_letter, line_name, reaction_moment
from gradekit.language.messages import Message, Words, _, joined, ngettext
from gradekit.language.signs import current_signs
from gradekit.values.exact import Exact, known_sign


class Subject(NamedTuple):
    """Something to draw or state about a whole beam.

    `model` shows the right answer. One that `has_axes` is drawn along the beam, and may be a `diagram`.
    """

    what: Message
    model: Callable[[Axis, Analysis], list[Block]]
    is_drawn: bool = True
    has_axes: bool = True
    diagram: Diagram | None = None
    check: Callable[[Analysis], object] = lambda analysis: None


class BoundaryCondition(NamedTuple):
    """A diagram's value at a point: what the support there makes it, if it is `held`, and otherwise zero."""

    diagram: Diagram
    at: Exact
    held: bool = True

    def shown(self, axis: Axis) -> Formula:
        support, value = axis.beam.holder(self.diagram, self.at), cast(Formula, NOUGHT)
        if support and self.held and self.diagram == "slope":
            if support.rotation:
                value = givens.rotation(support)
                value = -value if known_sign(support.rotation) == -1 else value
            if support.rotational_stiffness is not None:
                value = value - reaction_moment(axis.letters[self.at]) / Name("k", "θ")
        elif support and self.held and self.diagram == "deflection":
            if support.settlement:
                value = givens.settlement(axis.beam, support)
                value = value if known_sign(support.settlement) == -1 else -value
            if support.stiffness is not None:
                value = value - Name("R", axis.letters[self.at]) / Name("k")
        if value != NOUGHT and self.diagram in REVERSED and current_signs().reverses(self.diagram):
            value = total(-term for term in getattr(value, "terms", [value]))
        return givens.equal(Name(drawn_letter(self.diagram), axis.letters[self.at]), value)


def boundary_conditions(beam: Beam) -> list[BoundaryCondition]:
    held: Sequence[tuple[Diagram, str]] = (("deflection", "gives_force"), ("slope", "gives_moment"))
    return [BoundaryCondition(name, s.at) for s in beam.supports for name, gives in held if getattr(s, gives)]


def listed_conditions(conditions: Iterable[BoundaryCondition], axis: Axis) -> Words:
    return joined((condition.shown(axis) for condition in conditions), ", ")


def _diagram(name: Diagram, axis: Axis, analysis: Analysis) -> list[Block]:
    return [sketch(name, axis, analysis)]


def _conjugate(axis: Axis, analysis: Analysis) -> list[Block]:
    return [conjugate_figure(axis, analysis.conjugate.load.distributed), explained(axis)]


def _conditions(axis: Axis, analysis: Analysis) -> list[Block]:
    conditions = listed_conditions(boundary_conditions(axis.beam), axis)
    return [Paragraph(_("The supports give {conditions}.", conditions=conditions))]


def _degree(axis: Axis, analysis: Analysis) -> list[Block]:
    reactions = sum(s.gives_force + s.gives_moment for s in axis.beam.supports)
    words = _("The supports give {reactions}, and statics gives {equations}: the degree is {degree}.")
    counts = {
        "reactions": ngettext("{count} reaction", "{count} reactions", reactions),
        "equations": ngettext("{count} equation", "{count} equations", reactions - analysis.redundants),
    }
    hinges = bool(axis.beam.hinges) and _("Each hinge gives one of those equations.")
    return [Paragraph(joined([words(degree=analysis.redundants, **counts), hinges]))]


def _free_body(axis: Axis, analysis: Analysis) -> list[Block]:
    return [beam_canvas(axis, analysis.real).drawing(_("The beam with its loads and reactions."))]


def _stresses(axis: Axis, analysis: Analysis) -> list[Block]:
    return [stress_figure(axis, analysis)]


SUBJECTS = {
    "shear_diagram": Subject(_("the shear diagram"), partial(_diagram, "shear"), diagram="shear"),
    "moment_diagram": Subject(_("the bending moment diagram"), partial(_diagram, "moment"), diagram="moment"),
    "elastic_curve": Subject(_("the elastic curve"), partial(_diagram, "deflection"), diagram="deflection"),
    "conjugate_beam": Subject(_("the conjugate beam with its supports and its load"), _conjugate),
    "boundary_conditions": Subject(_("the conditions at the supports"), _conditions, False, False),
    "indeterminacy": Subject(_("the degree of static indeterminacy in bending"), _degree, False, False),
    "free_body": Subject(_("the free body of the whole beam"), _free_body),
    "stress_diagram": Subject(
        _("the bending stress over the section where it is largest"),
        _stresses,
        has_axes=False,
        check=lambda analysis: searched_curve(analysis, Ask("max_stress")),
    ),
}
INFLUENCE_LINE = "influence_line"
# How to set about each, for a student who is stuck.
ADVICE = {
    "shear_diagram": _(
        "Find the reactions, and then walk from the left end. The shear jumps by each force, in its "
        "direction, and falls by each downward distributed load."
    ),
    "moment_diagram": _(
        "Find the shear diagram, and then walk from the left end. The moment changes by the area under the "
        "shear diagram, and jumps only at a couple."
    ),
    "elastic_curve": _(
        "Sketch the bending moment first. The beam bends like a valley where it sags, and like a hill where "
        "it hogs. It must fit every support, and can have a kink only at a hinge."
    ),
    "conjugate_beam": _(
        "At each point, ask what the real slope and deflection must do. The conjugate beam needs the support "
        "that makes its shear and moment do the same."
    ),
    "boundary_conditions": _("At each support, ask whether it holds the deflection, the slope or both."),
    "indeterminacy": _(
        "Count the vertical forces and the couples that the supports give. Statics has two equations, and "
        "one more for each hinge."
    ),
    INFLUENCE_LINE: _(
        "Take away what resists the quantity, and move the beam there by one unit. The shape that it takes "
        "is the influence line."
    ),
}


def subject_named(name: str, line: Ask | None, letters: Mapping[Exact, str]) -> Subject:
    """Find a subject. An influence line is that of `line`."""
    if name != INFLUENCE_LINE:
        return SUBJECTS[name]
    assert line is not None
    return Subject(
        line_name(line, letters),
        lambda axis, analysis: muller_breslau(axis, analysis, line, line.is_reversed_by(current_signs())),
        check=lambda analysis: line_of(analysis, line.station),
    )
