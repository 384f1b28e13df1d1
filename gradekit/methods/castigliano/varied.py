"""The load that is varied: a real one where there is one, and otherwise a dummy."""

from dataclasses import dataclass, replace
from typing import cast

from gradekit.beams.model import Beam, Support
from gradekit.documents.formulas import Name, Negative, Symbol
from gradekit.methods.common.balances import Balance
from gradekit.methods.common.numbers.terms import show
from gradekit.methods.common.redundants import Redundant
from gradekit.methods.common.statics import reactions
from gradekit.methods.common.task import Task
from gradekit.values.exact import Exact, known_sign
from gradekit.values.rational import ZERO


@dataclass(frozen=True, slots=True)
class Varied:
    """The load that is varied, on the beam of the `others`. `sense` is 1 for upward or counterclockwise."""

    at: Exact
    is_couple: bool
    name: Name
    sense: int
    others: Beam

    @property
    def size(self) -> Exact:
        """What is put in for it at the end."""
        return self.name.value or ZERO


@dataclass(frozen=True, slots=True)
class _Reversed(Negative):
    """−Q: statics takes its named loads upward or counterclockwise, and reads their values."""

    value: Exact = ZERO


def letter(task: Task) -> Name:
    return Name("Q", value=ZERO, primed="Q" in task.beam.symbols)


def varied_load(task: Task, beam: Beam, at: Exact, is_couple: bool) -> Varied:
    """A real load that is a symbol of its own keeps that name."""
    for load in beam.point_loads:
        if (load.at, load.is_couple) == (at, is_couple) and load.value:
            index = beam.loads.index(load)
            sign = known_sign(load.value) or 1
            others = replace(beam, loads=beam.loads[:index] + beam.loads[index + 1 :])
            name, shown = letter(task), show(sign * load.value)
            if (
                isinstance(shown, Symbol)
                and len(shown.name) == 1
                and shown.name not in {*others.symbols, "M"}
            ):
                name = Name(shown.name)
            return Varied(
                at, is_couple, replace(name, value=sign * load.value), sign if is_couple else -sign, others
            )
    return Varied(at, is_couple, letter(task), 1, beam)


def balance_with(task: Task, load: Varied, place: Exact) -> Balance:
    """The reactions in terms of the load, which statics is given at `place`."""
    name = load.name if load.sense > 0 else cast(Name, _Reversed(load.name, -load.size))
    acting = Redundant(Support("roller", place), load.is_couple, name, "")
    found = reactions(task, load.others, [acting], explained=False, moved={place: load.at})
    forces, couples = (
        {at: (*size[:1], *(load.sense * share for share in size[1:])) for at, size in sizes.items()}
        for sizes in (found.forces, found.couples)
    )
    return Balance(replace(found, forces=forces, couples=couples), [load.name], {place: load.at})
