"""A problem worked by hand in each way that fits its beam. Slips are tried in these workings."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import combinations

from gradekit.beams.loads import Load
from gradekit.beams.questions import DIAGRAMS, Ask
from gradekit.mistakes.model import SolvedBeam
from gradekit.values.exact import Exact
from gradekit.working.linking.areas import AreaLinks
from gradekit.working.linking.energy import EnergyLinks
from gradekit.working.linking.integration import IntegrationLinks
from gradekit.working.linking.statics import Links, Statics, number
from gradekit.working.linking.tables import TableLinks
from gradekit.working.statics.redundants import support_moments
from gradekit.working.sums import Term, Working, raised, term

# The numbers in tables of standard cases, by the power of their length, the most used first.
TABLE_NUMBERS = {
    0: (1, 1 / 2, 5 / 16, 11 / 16, 3 / 2),
    1: (1 / 2, 1, 1 / 3, 1 / 6, 1 / 4, 1 / 8, 3 / 8, 5 / 8, 3 / 16, 5 / 4, 1 / 24),
    2: (1 / 2, 1 / 8, 1 / 16, 1 / 12, 1 / 3, 1 / 6, 1 / 4, 1 / 32, 9 / 128, 1 / 24),
    3: (1 / 3, 1 / 48, 1 / 6, 1 / 24, 1 / 2, 1 / 8, 5 / 48, 1 / 192, 1 / 12, 7 / 360, 1 / 45, 7 / 768),
    4: (1 / 8, 5 / 384, 1 / 384, 1 / 24, 1 / 30, 11 / 120, 1 / 192, 7 / 384, 5 / 768),
}
_DIVISORS = {power: {round(1 / size, 7) for size in sizes} for power, sizes in TABLE_NUMBERS.items()}
# The methods whose workings find the reactions by statics.
WITH_STATICS = ("statics", "areas", "integration", "table", "energy")
_INTEGRATIONS = {"shear": -1, "moment": 0, "slope": 1, "deflection": 2}


class Figure:
    """The lettered points, and each length between two of them with the ends of one such length."""

    def __init__(self, letters: Mapping[Exact, str]) -> None:
        self.letters = {number(x): letter for x, letter in letters.items()}
        pairs = sorted(combinations(self.letters, 2), key=lambda ends: ends[0] - ends[1])
        self.lengths: dict[float, tuple[float, float]] = {
            round(high - low, 9): (low, high) for low, high in pairs
        }


class Scene:
    """One working, with the figure that the student has before them."""

    def __init__(self, links: Links, working: Working, figure: Figure) -> None:
        self.links, self.beam, self.working = links, links.beam, working
        self.letters, self.lengths = figure.letters, figure.lengths
        self._figure = figure

    def with_working(self, working: Working) -> "Scene":
        return Scene(self.links, working, self._figure)


def scenes(
    right: SolvedBeam, asks: Sequence[Ask], wanted: Sequence[Ask | None], method: str = ""
) -> list[Scene]:
    """Work a problem by each method, as far as the `wanted` ones of its questions.

    The last working takes each answer straight from a table.
    """
    found, wanted = [], [ask if ask and _has_a_sum(ask) else None for ask in wanted]
    statics = Statics(right.beam, asks)
    figure = Figure(statics.letters)
    for links in _ways(right, statics, asks, any(ask and ask.is_elastic for ask in wanted), method):
        links.meet_supports()
        working = links.working
        places = [links.answer(ask, right.place(ask)) if ask else None for ask in wanted]
        noise = 1e-9 * max(map(abs, working.values), default=0.0)
        # A largest value is taken at its right place, where it may be on the other side of a jump.
        working.answers = [
            place
            if place is not None and abs(working.values[place] - number(right.value(ask))) <= noise
            else None
            for ask, place in zip(asks, places, strict=True)
        ]
        found.append(Scene(links, working, figure))
    return [*found, _by_formula(found[0], asks)]


def _length_power(load: Load, ask: Ask) -> int:
    """Return the power of a length by which a load is multiplied in a formula for an answer."""
    return load.brackets()[0].power + _INTEGRATIONS[ask.diagram]


def _has_a_sum(ask: Ask) -> bool:
    return not (ask.is_derived or ask.wants_place) and ask.diagram in DIAGRAMS


def _ways(
    right: SolvedBeam, statics: Statics, asks: Sequence[Ask], bends: bool, method: str
) -> Iterator[Links]:
    beam = right.beam
    points = [right.place(ask) for ask in asks if _has_a_sum(ask) and ask.is_elastic]
    if not bends and not beam.redundants:
        yield Links(statics, statics.working)
        return
    if method in ("virtual-work", "castigliano"):
        yield EnergyLinks(statics)
    yield TableLinks(statics)
    yield AreaLinks(statics, points, () if method == "conjugate-beam" else beam.hinges)
    if not beam.segments or method == "double-integration":
        yield IntegrationLinks(statics)
    if beam.redundants and (moments := support_moments(beam)):
        spans = Statics(beam, asks, moments)
        if spans.reactions.beam != statics.reactions.beam:
            yield TableLinks(spans)


def _by_formula(solved: Scene, asks: Sequence[Ask]) -> Scene:
    """Take each answer as the sum of one formula for each load."""
    source, working = solved.working, Working("formula")
    loads = {load: working.add(load, (), number(load.value)) for load in solved.beam.loads}
    for ask, answer, effects in zip(asks, source.answers, source.effects, strict=True):
        if answer is None:
            working.answers.append(None)
            continue
        terms = [
            _looked_up(place, effects[source.places[load]], _length_power(load, ask), solved.lengths)
            for load, place in loads.items()
        ]
        rest = source.values[answer] - sum(each.factor * working.sums[each.source].given for each in terms)
        working.answers.append(working.add(source.sums[answer].name, terms, rest))
    return solved.with_working(working)


def _looked_up(source: int, factor: float, power: int, lengths: Iterable[float]) -> Term:
    """Return the term as a table has it, if it is a table's number times a power of one of the lengths."""
    for length in filter(None, lengths):
        size = factor / raised(length, power)
        if size and round(1 / abs(size), 7) in _DIVISORS.get(power, ()):
            return term(source, size, (length, power), tabled=True)
    return term(source, 1.0 if factor > 0 else -1.0, share=abs(factor))
