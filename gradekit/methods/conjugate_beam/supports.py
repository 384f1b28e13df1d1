"""What each support, hinge and free end becomes on the conjugate beam, and why."""

from typing import NamedTuple

from gradekit.beams.model import Beam
from gradekit.documents.blocks import Items
from gradekit.documents.formulas import NOUGHT, Name
from gradekit.documents.givens import equal
from gradekit.documents.text import Text, bold, joined
from gradekit.methods.task import Task
from gradekit.values.exact import Exact
from gradekit.values.rational import ZERO


class Change(NamedTuple):
    """`becomes` is a key of `_BECOMES`. The real beam's slope may be held, and its deflection."""

    real: str
    becomes: str
    holds_slope: bool = False
    holds_deflection: bool = False
    turns: bool = False
    sinks: bool = False


_BECOMES = {
    "pin": "stays a simple support",
    "free": "becomes a free end",
    "fixed": "becomes a fixed end",
    "guided": "stays a guided end",
    "hinge": "becomes a hinge",
    "roller": "becomes a support",
    "hinged roller": "stays a hinge over a support",
    "gap": "becomes a break between two free ends",
    "slide": "becomes a joint that slides but does not turn",
}
_V, _M, _THETA, _Y = Name("V", primed=True), Name("M", primed=True), Name("θ"), Name("y")
_SLOPES: dict[str, list[Text]] = {
    "pin": [(_THETA, " is free, so it needs ", _V)],
    "hinge": [(_THETA, " runs on, and so does ", _V)],
    "hinged roller": [(_THETA, " jumps, and so does ", _V)],
}


def changes(beam: Beam) -> dict[Exact, Change]:
    places = sorted({ZERO, beam.length, *beam.hinges, *(support.at for support in beam.supports)})
    return {x: _change(beam, x) for x in places}


def explained(task: Task) -> Items:
    """Places that change alike share a line."""
    groups: dict[Change, list[Text]] = {}
    for x, change in changes(task.beam).items():
        groups.setdefault(change, []).append(task.letter(x))
    return Items(
        [
            (
                "At ",
                joined(letters),
                f", the {change.real} ",
                bold(_becomes(change)),
                ": ",
                _why(change),
                ".",
            )
            for change, letters in groups.items()
        ]
    )


def _change(beam: Beam, x: Exact) -> Change:
    support, at_end = beam.support_at(x), x in (0, beam.length)
    if support is None:
        return Change("free end", "fixed") if at_end else Change("hinge", "roller")
    if support.kind == "fixed":
        real, becomes = ("fixed end", "free") if at_end else ("fixed support", "gap")
    elif support.kind == "guided":
        real, becomes = ("guided end", "guided") if at_end else ("guided support", "slide")
    else:
        noun = "spring" if support.kind == "spring" else "support"
        real, becomes = (f"end {noun}", "pin") if at_end else (f"inner {noun}", "hinge")
        if x in beam.hinges:
            real, becomes = f"hinge over a {noun}", "hinged roller"
    sinks = bool(support.settlement) or support.stiffness is not None
    return Change(real, becomes, support.gives_moment, support.gives_force, bool(support.rotation), sinks)


def _becomes(change: Change) -> str:
    words = _BECOMES[change.becomes]
    return words.replace("stays", "becomes") if "spring" in change.real else words


def _why(change: Change) -> Text:
    if change.becomes == "fixed":
        return (_THETA, " and ", _Y, " are free, so it needs both ", _V, " and ", _M)
    if change.becomes == "roller":
        return (_THETA, " jumps, so ", _V, " jumps, by a reaction")
    held = [(change.holds_slope, change.turns, _THETA, _V), (change.holds_deflection, change.sinks, _Y, _M)]
    reasons: list[Text] = [
        (real, " is set, so ", conjugate, " is imposed")
        if moves
        else (equal(real, NOUGHT), ", so ", equal(conjugate, NOUGHT))
        for holds, moves, real, conjugate in held
        if holds
    ]
    return joined([*reasons, *_SLOPES.get(change.becomes, [])], "; ", "; ")
