"""A beam in words, complete enough to solve it without the figure."""

from collections.abc import Mapping

from gradekit.beams.model import Beam, Couple, DistributedLoad, Load, Support
from gradekit.documents import givens
from gradekit.documents.amounts import given
from gradekit.documents.text import plain_text
from gradekit.errors import listed
from gradekit.values.exact import Exact, known_sign
from gradekit.values.units import FORCE, FORCE_PER_LENGTH, LENGTH, MOMENT, Dimension

_SUPPORTS = {
    "pin": "a pin",
    "roller": "a roller",
    "fixed": "a fixed support",
    "guided": "a guided support (it slides vertically and cannot turn)",
    "spring": "a spring",
}


def describe(beam: Beam, letters: Mapping[Exact, str]) -> str:
    places = [f"{letter} at x = {plain_text(given(x, beam, LENGTH))}" for x, letter in letters.items()]
    sentences = [
        f"A horizontal beam of length {plain_text(given(beam.length, beam, LENGTH))}",
        f"With x measured from the left end, its points are {listed(places)}",
        f"It rests on {listed(_support(beam, s, letters[s.at]) for s in beam.supports) or 'no support'}",
    ]
    if beam.hinges:
        hinges = "is an internal hinge" if len(beam.hinges) == 1 else "are internal hinges"
        sentences.append(f"There {hinges} at {listed(letters[x] for x in beam.hinges)}")
    sentences.append(f"It carries {listed(_load(beam, load, letters) for load in beam.loads) or 'no load'}")
    if beam.segments:
        steps = (
            f"{plain_text(givens.stiffness_of(beam, multiple))} from {letters[start]} to {letters[end]}"
            for start, end, multiple in givens.stiffness_steps(beam)
        )
        sentences.append(f"Its flexural rigidity is {listed(steps)}")
    else:
        sentences.append("EI is constant")
    if stated := givens.stiffness_givens(beam):
        sentences.append(listed(f"{name} = {plain_text(value)}" for name, value in stated))
    return ". ".join(sentences) + "."


def _support(beam: Beam, support: Support, letter: str) -> str:
    details = []
    if support.stiffness is not None:
        details.append(f"stiffness {plain_text(givens.spring(beam, support))}")
    if support.settlement:
        moves = "is raised" if known_sign(support.settlement) == -1 else "settles"
        details.append(f"it {moves} by {plain_text(givens.settlement(beam, support))}")
    if support.rotation:
        details.append(f"it is turned {_sense(support.rotation)} by {plain_text(givens.rotation(support))}")
    return f"{_SUPPORTS[support.kind]} at {letter}" + (f" ({'; '.join(details)})" if details else "")


def _load(beam: Beam, load: Load, letters: Mapping[Exact, str]) -> str:
    def acting(value: Exact, dimension: Dimension) -> str:
        if not value:
            return "zero"
        backward = known_sign(value) == -1
        way = _sense(value) if dimension == MOMENT else "upward" if backward else "downward"
        return f"{plain_text(given(-value if backward else value, beam, dimension))} {way}"

    if not isinstance(load, DistributedLoad):
        kind, dimension = ("a couple", MOMENT) if isinstance(load, Couple) else ("a force", FORCE)
        return f"{kind} of {acting(load.value, dimension)} at {letters[load.at]}"
    first, last = (acting(value, FORCE_PER_LENGTH) for value in (load.start_value, load.end_value))
    start, end = letters[load.start], letters[load.end]
    if load.start_value == load.end_value:
        return f"a uniform load of {first} from {start} to {end}"
    return f"a load that varies linearly from {first} at {start} to {last} at {end}"


def _sense(value: Exact) -> str:
    return "clockwise" if known_sign(value) == -1 else "counterclockwise"
