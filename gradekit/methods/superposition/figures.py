"""The standard cases side by side, each with its load and its bent shape."""

from collections.abc import Sequence
from dataclasses import replace

from gradekit.beams.loads import Couple, DistributedLoad, Load, PointLoad, Temperature
from gradekit.beams.maths.extremes import largest_size
from gradekit.beams.model import Beam, Support, SupportKind
from gradekit.beams.solver.analysis import analyse
from gradekit.documents.blocks import TEXT_WIDTH
from gradekit.documents.drawing import BELOW, MEDIUM, Canvas, Drawing, Spot, in_rows
from gradekit.documents.figures.axis import Axis
from gradekit.documents.figures.beams import draw_dimensions, letter_spots
from gradekit.documents.figures.diagrams import outline
from gradekit.documents.figures.loads import draw_loads
from gradekit.documents.figures.supports import draw_bar, draw_support
from gradekit.documents.maths.formulas import Formula
from gradekit.language.messages import _
from gradekit.methods.common.task import Task
from gradekit.methods.superposition.lookup import lengths_of, letter_for
from gradekit.values.exact import Exact
from gradekit.values.rational import ONE, ZERO, Q
from gradekit.working.tables.cases import Case
from gradekit.working.tables.members import Member

_WIDTH = 100.0
_HALF_DEPTH = 1.6
_SAG = 9.0
_GAP = 12.0
_STEPS = 40


def cases_figure(task: Task, member: Member, cases: Sequence[tuple[Case, Formula]]) -> Drawing:
    """Draw the cases, each of which comes with the letter of its load."""
    panels = (_panel(task, member, case, letter) for case, letter in cases)
    return in_rows(panels, TEXT_WIDTH, _GAP, _("The standard cases, each with its bent shape."))


def _panel(task: Task, member: Member, case: Case, letter: Formula) -> Drawing:
    low, high = member.ends

    def place(at: Exact) -> Q:
        """Return a position on a beam of unit length, in whole steps so that symbols are drawn as numbers."""
        share = task.axis.number(at - low) / task.axis.number(member.length)
        return Q(
            round(share * _STEPS) if at in member.ends else min(max(round(share * _STEPS), 5), _STEPS - 5),
            _STEPS,
        )

    kinds: Sequence[tuple[SupportKind, Exact]]
    kinds = (("pin", low), ("roller", high)) if member.is_span else (("fixed", member.root),)
    supports = tuple(Support(kind, place(at)) for kind, at in kinds)
    beam, ends = Beam(Q(1), supports, rigidity=ONE), (place(case.anchor), place(case.at))
    if case.shape == "heat":
        beam = replace(beam, temperatures=(Temperature(min(ends), max(ends), Q(case.sense), ONE, ONE),))
    else:
        beam = replace(beam, loads=(_load(case, *ends),))
    canvas, axis = Canvas(), Axis(beam, width=_WIDTH)
    for support in supports:
        held = Canvas()
        draw_support(held, support.kind, 0, 1 if support.at else -1, _HALF_DEPTH / 0.7)
        canvas.place(held.drawing(), (axis.x(support.at), 0), 0.7)
    draw_bar(canvas, [(0, _WIDTH, _HALF_DEPTH)])
    (wanted,) = draw_loads(canvas, axis, lambda __: _HALF_DEPTH)
    bent = analyse(beam).conjugate.moment
    canvas.lines(outline(axis, bent, _SAG / largest_size(bent)), stroke=MEDIUM, dashed=True)
    for at in dict.fromkeys((low, high, case.at)):
        canvas.label(task.letter(at), letter_spots(axis, place(at), _HALF_DEPTH))
    canvas.label(letter, wanted.spots)
    lengths = {name: letter_for(task, name, x) for name, x in lengths_of(member, case).items()}
    if "a" in lengths:
        axis.dimensions = [lengths[name] for name in "ab" if name in lengths]
        axis.points = axis.points if "b" in lengths else sorted([place(case.anchor), place(case.at)])
        draw_dimensions(canvas, axis)
    canvas.label(
        _("Case {number}", number=case.number),
        [Spot(_WIDTH / 2, min(canvas.extent().bottom, -_SAG - 5), BELOW)],
    )
    return canvas.drawing()


def _load(case: Case, anchor: Q, at: Q) -> Load:
    size = Q(case.sense)
    if case.shape in ("force", "couple"):
        return PointLoad(at, size) if case.shape == "force" else Couple(at, size)
    ends = sorted(
        [(anchor, ZERO if case.shape == "rising" else size), (at, ZERO if case.shape == "falling" else size)]
    )
    return DistributedLoad(ends[0][0], ends[1][0], ends[0][1], ends[1][1])
