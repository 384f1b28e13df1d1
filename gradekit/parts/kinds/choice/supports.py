"""Options about a beam's supports: its conjugate beam, its boundary conditions, and its indeterminacy."""

from collections.abc import Sequence
from itertools import product
from typing import TypeVar

from gradekit.beams.model import Beam, Diagram
from gradekit.beams.quantities import curve_of
from gradekit.beams.solver.analysis import analyse
from gradekit.documents.drawing import Box, Canvas
from gradekit.documents.figures.axis import Axis
from gradekit.documents.figures.conjugate import supports_figure
from gradekit.documents.text import Text
from gradekit.documents.wording.conjugate_supports import SUPPORT_NAMES, changes
from gradekit.errors import GradekitError
from gradekit.language.messages import _, all_of
from gradekit.parts.kinds.choice.options import Option, Sort, enough
from gradekit.parts.subjects import BoundaryCondition, boundary_conditions, listed_conditions
from gradekit.values.dice import Dice
from gradekit.values.exact import Exact

T = TypeVar("T")

_WIDTH = 165.0
_AT_AN_END, _INSIDE = ("pin", "fixed", "free"), ("hinge", "roller", "hinged roller", "nothing")
_RULE = _(
    "On the conjugate beam, a fixed end becomes free and a free end fixed; an inner support becomes a hinge "
    "and a hinge a support; and a simple end support stays."
)
_FALSE = {
    "slope": ("slope taken as zero", _("This takes the slope as zero where nothing holds it there.")),
    "deflection": (
        "deflection taken as zero",
        _("This takes the deflection as zero where nothing holds it there."),
    ),
    "moment": ("moment taken as zero", _("This takes the bending moment as zero where it is not.")),
    "shear": ("shear taken as zero", _("This takes the shear as zero where it is not.")),
}
MECHANISM = "mechanism"


def _mixtures(
    right: Sequence[T], others: Sequence[Sequence[T]], count: int, dice: Dice
) -> list[tuple[T, ...]]:
    """Every mix of right and wrong at a few places, so that a vote shows nothing. The right one is first."""
    choices, waiting = [[own] for own in right], [list(wrong) for wrong in others]
    places = dice.shuffled(range(len(right)))
    mixes = [tuple(right)]
    while len(mixes) < count and any(waiting):
        place = min((place for place in places if waiting[place]), key=lambda place: len(choices[place]))
        if (wrong := waiting[place].pop(0)) not in choices[place]:
            choices[place].append(wrong)
        mixes = list(product(*choices))
    return [mixes[0], *dice.shuffled(mixes[1:])]


def _real_kind(beam: Beam, x: Exact) -> str:
    support = beam.support_at(x)
    if support and support.gives_moment:
        return support.kind
    if beam.outward(x):
        return "pin" if support else "free"
    return "hinged roller" if support and x in beam.hinges else "roller" if support else "hinge"


def _conjugate_options(beam: Beam, count: int, dice: Dice) -> list[Option]:
    if any(support.rotational_stiffness for support in beam.supports):
        raise GradekitError(
            "a rotational spring becomes an imposed shear, which the options do not show. Ask for a sketch, "
            'with show = "conjugate_beam".'
        )
    right = {x: change.becomes for x, change in changes(beam).items()}
    real = [_real_kind(beam, x) for x in right]
    others = [
        [
            kind
            for kind in (kept, *dice.shuffled(_AT_AN_END if beam.outward(x) else _INSIDE))
            if kind != right[x]
        ]
        for x, kept in zip(right, real, strict=True)
    ]
    first, *wrong = _mixtures(list(right.values()), others, count, dice)

    def option(kinds: tuple[str, ...]) -> Option:
        if all(kind in pair for kind, *pair in zip(kinds, first, real, strict=True)):
            return Option(
                kinds, "supports not changed", _("This keeps a support of the real beam. {rule}", rule=_RULE)
            )
        return Option(kinds, "wrong conjugate support", _RULE)

    return enough([Option(first), *map(option, wrong)], count)


def _conjugate_drawn(kinds: Sequence[str], axis: Axis) -> Canvas:
    canvas = supports_figure(
        Axis(axis.beam, axis.points, _WIDTH), dict(zip(changes(axis.beam), kinds, strict=True))
    )
    canvas.frame(Box(-20, -22, _WIDTH + 20, 17))
    return canvas


def _conjugate_worded(kinds: Sequence[str], axis: Axis) -> Text:
    return all_of(
        SUPPORT_NAMES[kind](point=axis.letter(x)) for x, kind in zip(changes(axis.beam), kinds, strict=True)
    )


def _condition_options(beam: Beam, count: int, dice: Dice) -> list[Option]:
    """Make the options. A wrong one has as many conditions as the right one, and one or more are false."""
    analysis, right = analyse(beam), boundary_conditions(beam)
    pairs: Sequence[Sequence[Diagram]] = (("slope", "deflection"), ("moment", "shear"))
    false = [
        BoundaryCondition(diagram, x, held=False)
        for diagrams in pairs
        for diagram, x in dice.shuffled(product(diagrams, beam.key_points))
        if all(curve_of(analysis, diagram).at(x, side) for side in ("left", "right"))
    ]
    # Each false condition stands in for one true one, so that no option has the same one twice.
    first, *wrong = _mixtures(right, [false[index :: len(right)] for index in range(len(right))], count, dice)

    def content(conditions: Sequence[BoundaryCondition]) -> tuple[tuple[int, Diagram, bool], ...]:
        return tuple(sorted((beam.key_points.index(at), diagram, held) for diagram, at, held in conditions))

    slips = (Option(content(mix), *_FALSE[next(c.diagram for c in mix if not c.held)]) for mix in wrong)
    return enough([Option(content(first)), *slips], count)


def _conditions_worded(content: Sequence[tuple[int, Diagram, bool]], axis: Axis) -> Text:
    return listed_conditions(
        (BoundaryCondition(name, axis.beam.key_points[n], held) for n, name, held in content), axis
    )


def _degree_options(beam: Beam, count: int, dice: Dice) -> list[Option]:
    """Degrees in a row. Below nought there is only the mechanism."""
    right = analyse(beam).redundants
    lowest = right - dice.below(min(count, right + 2 - beam.neutral_equilibrium))

    def option(degree: int) -> Option:
        if beam.hinges and degree == right + len(beam.hinges):
            return Option(degree, "hinge ignored", _("Each hinge gives statics one more equation."))
        if degree > right:
            why = _("This is too high. Count only vertical forces and couples; statics gives two equations.")
            return Option(degree, "too many redundants", why)
        why = _("This is too low. A fixed support gives a couple as well as a force.")
        return Option(degree if degree >= 0 else MECHANISM, "too few redundants", why)

    return [Option(right), *(option(degree) for degree in range(lowest, lowest + count) if degree != right)]


def _degree_worded(degree: int | str, axis: Axis) -> Text:
    return _("none: it is a mechanism") if degree == MECHANISM else str(degree)


CONJUGATE_BEAM = Sort(
    _("Which of these is the conjugate beam, with its supports?"),
    _conjugate_options,
    _conjugate_worded,
    _conjugate_drawn,
)
BOUNDARY_CONDITIONS = Sort(_("Which conditions hold on this beam?"), _condition_options, _conditions_worded)
INDETERMINACY = Sort(
    _("To what degree is the beam statically indeterminate? Leave horizontal forces out of the count."),
    _degree_options,
    _degree_worded,
)
