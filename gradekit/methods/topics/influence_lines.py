"""Working out an influence line and its ordinates."""

from collections.abc import Iterator, Sequence
from functools import reduce

from gradekit.beams.influence.envelopes import Worst
from gradekit.beams.influence.lines import Station, is_left_of_cut, reaction_lines, unloaded
from gradekit.beams.maths.curves import Curve
from gradekit.beams.model import Side
from gradekit.beams.quantities import coefficient, line_of, worst_of
from gradekit.beams.questions import Ask
from gradekit.documents.blocks import Block, Equation, Heading, Table
from gradekit.documents.maths.formulas import (
    EI,
    Brackets,
    Formula,
    Name,
    total,
)
from gradekit.documents.text import Text
from gradekit.documents.wording.givens import equal
from gradekit.documents.wording.influence_lines import is_straight, muller_breslau
from gradekit.documents.wording.questions import reaction_moment
from gradekit.language.messages import _
from gradekit.methods.common.answers.boxes import last_steps, rigidity
from gradekit.methods.common.numbers.terms import polynomial, put_in, show, varying
from gradekit.methods.common.task import Question, Task
from gradekit.methods.common.wording import lead, unlike
from gradekit.methods.topics.moving_loads import governing_load, named, ordinate_working
from gradekit.values.exact import Exact
from gradekit.values.rational import ONE, ZERO


class InfluenceLines:
    """This works the questions on influence lines and moving loads, and shows each line once."""

    def __init__(self, task: Task) -> None:
        self._task = task
        self._lines: set[Station] = set()
        self._placed: list[Worst] = []

    def answered(self, question: Question) -> list[Block]:
        task, ask = self._task, question.ask
        value, blocks = coefficient(task.analysis, ask), list[Block]()
        if ask.at is not None and ask.station not in self._lines:
            self._lines.add(ask.station)
            blocks += self._line(ask.plain)
        if ask.unit_load_at is not None:
            working = ordinate_working(line_of(task.analysis, ask.station), ask.unit_load_at)
            blocks += [Equation((named(task, ask, value), working, show(value)))] if working else []
        elif (worst := worst_of(task.analysis, ask)) not in self._placed:
            self._placed.append(worst)
            blocks += governing_load(task, ask, worst)
        return [*blocks, *last_steps(task, question, value)]

    def _line(self, ask: Ask) -> list[Block]:
        task, line = self._task, line_of(self._task.analysis, ask.station)
        blocks: list[Block] = [
            Heading(_("Influence line for {name}", name=task.name(ask))),
            *(rigidity(task) if ask.is_elastic else []),
            *muller_breslau(task.axis, task.analysis, ask, show=show),
        ]
        if is_straight(line) and not ask.is_elastic:
            how = _("For its corners, stand a unit load at each in turn, and find the reactions by statics.")
            return [*blocks, lead(how), self._corners(ask, line)]
        words = _("Solved as any other beam, it has this shape, with {x} from each stretch’s left end:")
        blocks.append(lead(words(x=task.x)))
        for start, end, piece in line.stretches():
            name = Name("η") * Brackets(task.x)
            function = varying(
                [EI * name if ask.is_elastic else name], Curve((ZERO, end - start), (piece,)), task.x
            )
            blocks.append(Equation((function, polynomial(piece, task.x)), (task.stretch(start, end), ":")))
        return blocks

    def _corners(self, ask: Ask, line: Curve) -> Table:
        """Tabulate the reactions under a unit load at each corner, and the ordinate that they give."""
        task, station = self._task, ask.station
        forces, couples = reaction_lines(unloaded(task.beam))
        header: list[Text] = [_("Unit load"), *(Name("R", task.letters[x]) for x in forces)]
        header += [reaction_moment(task.letters[x]) for x in couples]
        rows: list[list[Text]] = []
        for x in line.points:
            sides: Sequence[Side | None] = ("left", "right") if line.jumps_at(x) else (None,)
            for side in (side for side in sides if line.at(x, side or "right")):
                reactions = (show(each.at(x)) for each in (*forces.values(), *couples.values()))
                summed = total(self._left_of_the_cut(station, x, side))
                ordinate = reduce(equal, unlike(summed, show(line.at(x, side or "right"))))
                rows.append([task.where(x, side), *reactions, *([] if ask.is_reaction else [ordinate])])
        header += [] if ask.is_reaction else [_("{name}, from the left", name=task.name(ask))]
        return Table(header, rows, "l" + "r" * (len(header) - 1), is_working=True)

    def _left_of_the_cut(self, station: Station, x: Exact, side: Side | None) -> Iterator[Formula]:
        beam = self._task.beam
        forces, couples = reaction_lines(unloaded(beam))
        acting = [(at, line.at(x)) for at, line in forces.items() if is_left_of_cut(beam, station, at)]
        is_passed = x < station.at or (x == station.at and (side == "left" or x == beam.length))
        for at, force in (*acting, *[(x, -ONE)] * is_passed):
            if station.diagram == "shear":
                yield show(force)
            elif at != station.at:
                yield put_in(show(force), Brackets(show(station.at - at)))
        held = (line for at, line in couples.items() if is_left_of_cut(beam, station, at))
        yield from (show(-line.at(x)) for line in held if station.diagram == "moment")
