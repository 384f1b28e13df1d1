"""The sentences that state the principle of virtual work."""

from collections.abc import Sequence

from gradekit.beams.model import Beam
from gradekit.documents.blocks import Paragraph
from gradekit.documents.formulas import EI, NOUGHT, Formula, Integral, Name, total
from gradekit.documents.givens import equal
from gradekit.documents.text import BuiltUp, Text
from gradekit.methods.energy.method import further_rules
from gradekit.methods.task import Task
from gradekit.methods.wording import lead, worded

_I, _J = Name("i"), Name("j")


def unit_load_rule(task: Task, beam: Beam) -> Paragraph:
    rule = _integral(task, Name("Δ"), Name("M") * Name("m"))
    pattern = "A unit load that causes a moment {} moves in its own direction by {}.{}"
    return lead(pattern, Name("m"), rule, _further(beam))


def flexibility_rule(task: Task, beam: Beam, under_loads: Name) -> Paragraph:
    rule = _integral(task, Name("δ", "ij"), Name("m", "i") * Name("m", "j"))
    pattern = "Unit load {} moves the place of unit load {} by {}. The real loads are {}, with moment {}.{}"
    return lead(pattern, _J, _I, rule, equal(_J, NOUGHT), under_loads, _further(beam))


def whole_movement(redundants: Sequence[Name]) -> Paragraph:
    row = "i" if redundants[1:] else "1"
    shares = (Name("δ", f"{row}{number}") * name for number, name in enumerate(redundants, 1))
    maxwell = (
        worded(", where {} (Maxwell)", equal(Name("δ", "ji"), Name("δ", "ij"))) if redundants[1:] else ""
    )
    pattern = "The whole movement is {}{}. It must be what the support allows. Multiplied by {}:"
    return lead(pattern, total([Name("δ", f"{row}0"), *shares]), maxwell, EI)


def _integral(task: Task, name: Name, product: Formula) -> Text:
    return BuiltUp(equal(name, Integral(product / EI, task.x)))


def _further(beam: Beam) -> Text:
    legend = "small letters are the unit load’s reactions there"
    return further_rules(beam, Name("r"), Name("m"), Name("R"), legend)
