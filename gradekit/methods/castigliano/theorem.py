"""Castigliano's theorem in words and in symbols."""

from gradekit.beams.model import Beam
from gradekit.documents.blocks import Paragraph
from gradekit.documents.formulas import EI, Formula, Integral, Name, Number, Shown
from gradekit.documents.givens import equal
from gradekit.documents.text import BuiltUp, Text
from gradekit.methods.energy.method import further_rules
from gradekit.methods.task import Task
from gradekit.methods.wording import lead, worded

MOMENT, ENERGY = Name("M"), Name("U")


def partial(top: Formula, bottom: Formula) -> Formula:
    return Shown((Shown(("∂", top)) / Shown(("∂", bottom)),))


def slashed(top: Formula, bottom: Formula) -> Formula:
    """The same, for a sentence."""
    return Shown(("∂", top, "/", "∂", bottom))


def theorem(task: Task, beam: Beam, kind: str, load: Name, more: Text = "") -> Paragraph:
    """`kind` is what the sentence calls the load."""
    energy = equal(ENERGY, Integral(MOMENT**2 / (Number("2") * EI), task.x))
    rate = equal(partial(ENERGY, load), Integral(MOMENT / EI * partial(MOMENT, load), task.x))
    force, couple = Name("R", "i"), Name("M", "i")
    legend = worded("the index {} marks that support’s reactions", Name("i"))
    supports = further_rules(beam, slashed(force, load), slashed(couple, load), force, legend)
    pattern = f"The beam stores {{}}, and {kind} {{}} moves in its own direction by {{}}.{{}}{{}}"
    return lead(pattern, BuiltUp(energy), load, BuiltUp(rate), supports, more)
