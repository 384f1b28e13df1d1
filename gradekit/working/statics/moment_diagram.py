"""The bending moment along a beam, which on an indeterminate one still holds the redundants."""

from collections.abc import Mapping

from gradekit.beams.maths.polynomials import added, scaled, trimmed
from gradekit.beams.model import Beam
from gradekit.beams.solver.real import real_loading
from gradekit.beams.solver.statics import no_loading
from gradekit.values.exact import Exact
from gradekit.values.rational import ONE
from gradekit.working.linear import Linear
from gradekit.working.model import GRADIENT, INTENSITY, SHEAR, Ordinate, Step
from gradekit.working.statics.free_bodies import loaded_beam


class MomentDiagram:
    """The reactions, and so the ordinates, are each a `Linear` in so many `unknowns`."""

    def __init__(
        self, beam: Beam, forces: Mapping[Exact, Linear], couples: Mapping[Exact, Linear], unknowns: int
    ) -> None:
        self.beam, self.forces, self.couples, self.unknowns = beam, forces, couples, unknowns
        loadings = [real_loading(beam), *[no_loading(beam.key_points)] * unknowns]
        moments = [
            loading.diagrams(_multiples(forces, index), _multiples(couples, index))[1]
            for index, loading in enumerate(loadings)
        ]
        self._curves = [moments]
        for _order in (SHEAR, INTENSITY, GRADIENT):
            self._curves.append([curve.derivative() for curve in self._curves[-1]])
        self._read: dict[Ordinate, Linear] = {}

    def __getitem__(self, ordinate: Ordinate) -> Linear:
        if (value := self._read.get(ordinate)) is None:
            at, side, order = ordinate
            value = self._read[ordinate] = trimmed(
                tuple([curve.at(at, side) for curve in self._curves[order]])
            )
        return value

    def change(self, ordinate: Ordinate, less: Ordinate | None) -> Linear:
        """An ordinate, less another if there is one."""
        return trimmed(added(self[ordinate], scaled(self[less], -ONE))) if less else self[ordinate]

    def step(self, ordinate: Ordinate, from_left: bool) -> Step:
        """The step that finds a shear or a moment by hand."""
        return loaded_beam(self.beam, self.forces, self.couples).cut(ordinate, from_left)


def _multiples(found: Mapping[Exact, Linear], index: int) -> dict[Exact, Exact]:
    return {at: linear[index] for at, linear in found.items() if index < len(linear)}
