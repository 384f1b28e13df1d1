"""Finding a value that was written as a function of x, which the solver would take for a constant."""

from collections.abc import Iterator

from gradekit.beams.model import Beam
from gradekit.errors import GradekitError
from gradekit.values.exact import symbols_in

VARYING_LOAD = (
    'A load that varies along the beam has its "value" at "from" and its "end_value" at "to", and is '
    "straight in between."
)
VARYING_STIFFNESS = (
    'A tapered beam cannot be solved: its stiffness can change only in steps, given as "segments". '
    "If x is meant as a constant, use another letter."
)


def functions_of_x(beam: Beam) -> Iterator[tuple[str, str]]:
    """Yield each such value's place in the beam's table, and what to write instead."""
    if "x" not in beam.symbols:
        return
    sizes = (size for stretch in beam.sections for _, size in stretch.section.sizes)
    stiffnesses = (beam.rigidity, *(segment.ratio for segment in beam.segments), *sizes)
    if any("x" in symbols_in(value) for value in stiffnesses if value is not None):
        yield "the section" if beam.sections else "the stiffness", VARYING_STIFFNESS
    # Where x names a place, a load that ends there may well have x in its value.
    if not any("x" in symbols_in(point) for point in beam.key_points):
        for number, load in enumerate(beam.loads, 1):
            if load.places[1:] and any("x" in symbols_in(size) for size in load.sizes):
                yield f"load {number}", VARYING_LOAD


def refuse_functions_of_x(beam: Beam) -> None:
    for place, hint in functions_of_x(beam):
        raise GradekitError(f"x would be taken as a constant. {hint}", at=place)
