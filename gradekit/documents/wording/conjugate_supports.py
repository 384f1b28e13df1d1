"""What each support, hinge and free end becomes on the conjugate beam, and why."""

from typing import NamedTuple

from gradekit.beams.model import Beam
from gradekit.documents.blocks import Items
from gradekit.documents.figures.axis import Axis
from gradekit.documents.maths.formulas import NOUGHT, Name
from gradekit.documents.text import Text, bold
from gradekit.documents.wording.givens import equal
from gradekit.language.messages import Message, _, all_of, joined
from gradekit.values.exact import Exact
from gradekit.values.rational import ZERO


class SupportChange(NamedTuple):
    """What a support, hinge or end `becomes` on the conjugate beam, and what the real one holds."""

    real: Message
    becomes: str
    holds_slope: bool = False
    holds_deflection: bool = False
    turns: bool = False
    sinks: bool = False
    is_spring: bool = False


SUPPORT_NAMES = {
    "pin": _("a simple support at {point}"),
    "roller": _("a support at {point}"),
    "fixed": _("a fixed support at {point}"),
    "free": _("a free end at {point}"),
    "guided": _("a guided support at {point}"),
    "hinge": _("a hinge at {point}"),
    "hinged roller": _("a hinge over a support at {point}"),
    "gap": _("a break at {point}"),
    "slide": _("a sliding joint at {point}"),
    "nothing": _("nothing at {point}"),
}
_BECOMES = {
    "pin": _("stays a simple support"),
    "free": _("becomes a free end"),
    "fixed": _("becomes a fixed end"),
    "guided": _("stays a guided end"),
    "hinge": _("becomes a hinge"),
    "roller": _("becomes a support"),
    "hinged roller": _("stays a hinge over a support"),
    "gap": _("becomes a break between two free ends"),
    "slide": _("becomes a joint that slides but does not turn"),
}
_SPRING_BECOMES = _BECOMES | {
    "pin": _("becomes a simple support"),
    "hinged roller": _("becomes a hinge over a support"),
}
_SUPPORTS = {
    "pin": _("the end support"),
    "hinge": _("the inner support"),
    "hinged roller": _("the hinge over a support"),
}
_SPRINGS = {
    "pin": _("the end spring"),
    "hinge": _("the inner spring"),
    "hinged roller": _("the hinge over a spring"),
}
_LETTERS = {"V": Name("V", primed=True), "M": Name("M", primed=True), "theta": Name("θ"), "y": Name("y")}
_UNHELD = {
    "fixed": _("{theta} and {y} are free, so it needs both {V} and {M}", **_LETTERS),
    "roller": _("{theta} jumps, so {V} jumps, by a reaction", **_LETTERS),
    "pin": _("{theta} is free, so it needs {V}", **_LETTERS),
    "hinge": _("{theta} runs on, and so does {V}", **_LETTERS),
    "hinged roller": _("{theta} jumps, and so does {V}", **_LETTERS),
}


def changes(beam: Beam) -> dict[Exact, SupportChange]:
    places = sorted({ZERO, beam.length, *beam.hinges, *(support.at for support in beam.supports)})
    return {x: _change(beam, x) for x in places}


def explained(axis: Axis) -> Items:
    """List the changes. Places that change alike share a line."""
    groups: dict[SupportChange, list[Text]] = {}
    for x, change in changes(axis.beam).items():
        groups.setdefault(change, []).append(axis.letter(x))
    lines = []
    for change, letters in groups.items():
        becomes = bold((_SPRING_BECOMES if change.is_spring else _BECOMES)[change.becomes])
        line = _("At {points}, {support} {becomes}: {why}.", points=all_of(letters), becomes=becomes)
        lines.append(line(support=change.real, why=why_it_changes(change)))
    return Items(lines)


def _change(beam: Beam, x: Exact) -> SupportChange:
    support, at_end = beam.support_at(x), x in (0, beam.length)
    if support is None:
        return (
            SupportChange(_("the free end"), "fixed") if at_end else SupportChange(_("the hinge"), "roller")
        )
    is_spring = bool(support.stiffness)
    if support.rotational_stiffness:
        real, becomes = _("the support with a rotational spring"), "free" if at_end else "gap"
    elif support.is_wall:
        real, becomes = (_("the fixed end"), "free") if at_end else (_("the fixed support"), "gap")
    elif support.gives_moment:
        real, becomes = (_("the guided end"), "guided") if at_end else (_("the guided support"), "slide")
    else:
        becomes = "hinged roller" if x in beam.hinges else "pin" if at_end else "hinge"
        real = (_SPRINGS if is_spring else _SUPPORTS)[becomes]
    moves = support.turns, bool(support.settlement) or is_spring
    return SupportChange(real, becomes, support.gives_moment, support.gives_force, *moves, is_spring)


def why_it_changes(change: SupportChange) -> Text:
    held = [
        (change.holds_slope, change.turns, "theta", "V"),
        (change.holds_deflection, change.sinks, "y", "M"),
    ]
    reasons = [
        _("{real} is set, so {conjugate} is imposed", real=_LETTERS[real], conjugate=_LETTERS[conjugate])
        if moves
        else _(
            "{fact}, so {result}",
            fact=equal(_LETTERS[real], NOUGHT),
            result=equal(_LETTERS[conjugate], NOUGHT),
        )
        for holds, moves, real, conjugate in held
        if holds
    ]
    return joined([*reasons, _UNHELD.get(change.becomes)], "; ")
