"""One explanation for a problem's wrong answers: the slip that accounts for the most of them."""

from collections import defaultdict
from collections.abc import Container, Hashable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

from gradekit.beams.questions import Ask
from gradekit.language.messages import Words, _
from gradekit.mistakes.catalogue import WrongMethods
from gradekit.mistakes.model import (
    RARE_SLIPS,
    WRONG_FACTOR,
    SolvedBeam,
    WrongMethod,
)
from gradekit.mistakes.scenes import scenes
from gradekit.mistakes.search.in_sums import SlipsInSums
from gradekit.mistakes.slips.areas import AREA_SLIPS
from gradekit.mistakes.slips.throughout import OWN_VERDICTS
from gradekit.mistakes.telling import beside
from gradekit.mistakes.theories import (
    ANSWER_SLIPS,
    Comparison,
    Evidence,
    Seen,
    Telling,
    Theory,
    Weighed,
    going_on,
    weighed,
)
from gradekit.working.continuous import CONTINUOUS_METHODS
from gradekit.working.linking.statics import number

# How much likelier than a stray number a named slip must be, and than mere arithmetic in the same
# place; and the odds at which a later answer is taken to follow.
_TO_NAME, _OVER_ARITHMETIC, _TO_FOLLOW = 4.0, 16.0, 3.0
# A second slip is told too if it is at least this likely, beside the first.
_RIVAL = 0.15
# The share of all slips that are not in the catalogue, but give just the same number as one that is.
_UNLISTED = 0.002
# What is told must have this share of the odds of all causes, since a wrong name is worse than none.
_TO_TELL = 0.55
# A slip that a student has made once is so many times as likely to be made again.
_AGAIN = 20
# So many accounts of one slip are kept, on which to look for a second.
_KEPT = 3
# A classic wrong method is named when it comes this near, with no further evidence.
_CLASSIC = 0.002
# The share of all slips that are made in the lines of a working, and how often each way of working is taken.
_IN_SUMS = 0.8
_SHARES = {"statics": 0.7, "areas": 0.25, "integration": 0.3, "table": 0.45, "formula": 0.08, "energy": 0.5}
_WAYS = {
    "superposition": ("table", "formula"),
    "double-integration": ("integration",),
    # The integrals may be taken as areas too.
    "virtual-work": ("energy", "areas"),
    "castigliano": ("energy", "integration", "areas"),
    **dict.fromkeys(CONTINUOUS_METHODS, ("joints", "table")),
}
# Nobody works a larger beam by hand.
_MOST_POINTS = 12
A_WRONG_FACTOR = _("This is what a wrong fraction in one of the terms gives: check the factors.")


class Explanation(NamedTuple):
    """A named slip, or else the earlier part whose slip this answer `follows`.

    A name is not `likely` if the same number comes nearly as often from all other causes together.
    """

    name: str = ""
    words: Words = ""
    comparison: Comparison | None = None
    follows: str = ""
    likely: bool = True


class Search:
    """For one student's answers to one problem. `method` is the one that they were told to use, if any."""

    def __init__(self, right: SolvedBeam, classics: WrongMethods, seen: Sequence[Seen], method: str) -> None:
        self._right, self._classics, self._seen = right, classics, list(seen)
        self._ways = _WAYS.get(method, ("areas",)) if method else ()
        asks = [answer.ask for answer in seen]
        by_hand = not right.analysis.neutral and len(right.beam.key_points) <= _MOST_POINTS
        # A slip in statics needs no slopes or deflections if those are right, or are carried forward already.
        bends = right.beam.redundants > 0 or any(a.ask.is_elastic and not a.settled for a in seen)
        last = max(index for index, answer in enumerate(seen) if not answer.is_right)
        wanted = [
            a.ask if n <= last and (bends or not a.ask.is_elastic) else None for n, a in enumerate(seen)
        ]
        self._scenes = scenes(right, asks, wanted, method) if by_hand else []
        letters = right.beam.letters(*(x for ask in asks for x in ask.points))
        rare = (slip for slip, way in RARE_SLIPS.items() if by_hand and way in ("", *self._ways))
        self._rare = [wrong for slip in rare for wrong in slip(right, letters)]
        self._methods: dict[Ask, list[WrongMethod]] = {}

    def explained(self) -> dict[str, Explanation]:
        found: dict[str, Explanation] = {}
        earlier: list[Theory] = []
        ideas: dict[Hashable, str] = {}
        for first, answer in enumerate(self._seen):
            if answer.settled or answer.id in found:
                continue
            rated = self._rated(first, earlier, ideas)
            named = self._named(rated, first)
            for index in range(first + 1, len(self._seen)):
                odds = sum(each.score for each in rated if index in each.followers)
                if odds >= _TO_FOLLOW or (named and index in named[0].followers):
                    found.setdefault(self._seen[index].id, Explanation(follows=answer.id))
            if named:
                own = {each.theory.idea for each in named if each.score >= _RIVAL * named[0].score} - {None}
                again = next((Explanation(follows=ideas[idea]) for idea in ideas if idea in own), None)
                found[answer.id] = again or self._told(named, rated, first)
                ideas = dict.fromkeys(own, answer.id) | ideas
            believed = (each.theory for each in rated if each.score >= _TO_FOLLOW)
            earlier = [theory for theory in believed if any(theory.values[first + 1 :])][:_KEPT] or earlier
        return found

    def _rated(self, first: int, earlier: Sequence[Theory], ideas: Container[Hashable]) -> list[Weighed]:
        """The likeliest first."""
        theories = (
            t._replace(prior=t.prior * _AGAIN) if t.idea in ideas else t
            for t in self._theories(first, earlier)
        )
        answer = self._seen[first]
        # What comes to nearly the right value explains nothing.
        apart = (
            t
            for t in theories
            if not t.name or any(100 * abs(v - answer.right) > abs(v) for v in t.values[first])
        )
        rated = [weighed(theory, self._seen, first) for theory in apart]
        rated = going_on(rated, answer, first)
        return sorted((each for each in rated if each.score), key=lambda each: -each.score)

    def _theories(self, first: int, earlier: Sequence[Theory]) -> Iterator[Theory]:
        seen, worked = self._seen, list(self._scenes)
        bases: list[Sequence[float | None]] = [[answer.right for answer in seen]]
        for theory in earlier:
            # A second slip may be made on top of the first.
            base = [values[0] if values else None for values in theory.values]
            own = base[first]
            if (
                own is not None
                and not seen[first].is_key(own)
                and own not in (other[first] for other in bases)
            ):
                bases.append(base)
                worked += [theory.slipped()] if theory.slipped else []
        yield from map(self._for_the_method, self._wrong_methods(first))
        evidence = Evidence(self._right, seen, first, bases, self._scenes[-1] if self._scenes else None)
        yield from (theory for slip in ANSWER_SLIPS for theory in slip(evidence))
        whole = sum(_SHARES[scene.working.method] for scene in worked)
        for scene in worked:
            share = _IN_SUMS * _SHARES[scene.working.method] / whole
            yield from map(self._for_the_method, SlipsInSums(scene, share, seen, first))

    def _wrong_methods(self, first: int) -> Iterator[Theory]:
        answer = self._seen[first]

        def tried(ask: Ask) -> list[WrongMethod]:
            if ask not in self._methods:
                self._methods[ask] = [
                    *self._classics.for_question(ask),
                    *(self._rare if ask.has_steps or ask.far is not None else ()),
                ]
            return self._methods[ask]

        def values(method: WrongMethod, ask: Ask) -> list[float]:
            alike = (other for other in tried(ask) if other.explanation == method.explanation)
            return [number(value) for other in alike for value in other.answers(ask)]

        found = {}
        for method in tried(answer.ask):
            for value in map(number, method.answers(answer.ask)):
                if answer.is_near(value) and abs(value - answer.right) > 1e-5 * abs(answer.right):
                    found[method.explanation] = method
        for rank, method in enumerate(found.values()):
            yield Theory(
                method.name,
                # Of two that give the same, the first in the catalogue is the likelier.
                method.weight / (1 if method in self._rare else 1 + rank),
                [values(method, other.ask) for other in self._seen],
                partial(Telling, method.explanation),
                is_classic=method not in self._rare,
                idea=method.name,
                method=method.method,
                implies=method.implies,
            )

    def _for_the_method(self, theory: Theory) -> Theory:
        """A student may not have used the method that was set, but is never told that they used another."""
        if not theory.method:
            return theory
        if not self._ways:
            return theory._replace(prior=theory.prior / 3) if theory.is_classic else theory
        if theory.method in self._ways:
            return theory._replace(prior=theory.prior * 2)
        if theory.is_classic or theory.name in AREA_SLIPS:
            name = WRONG_FACTOR if theory.name in AREA_SLIPS else ""
            theory = theory._replace(
                name=name,
                telling=partial(Telling, A_WRONG_FACTOR),
                is_classic=False,
                prior=theory.prior * bool(name),
            )
        return theory._replace(prior=theory.prior / 4)

    def _named(self, rated: Sequence[Weighed], first: int) -> list[Weighed]:
        """The best theory of each name, with the score of them all, if a slip can be named at all."""
        answer = self._seen[first]
        scores: dict[str, float] = defaultdict(float)
        best: dict[str, Weighed] = {}
        for each in rated:
            scores[each.theory.name] += each.score
            # A wrong method has plainer words than a change to one term that comes to the same.
            top = best.setdefault(each.theory.name, each)
            if each.theory.is_classic and not top.theory.is_classic and each.followers >= top.followers:
                best[each.theory.name] = each
        unnamed, __ = scores.pop("", 0.0), best.pop("", None)
        is_classic = any(
            each.theory.is_classic and answer.gap(value) <= answer.doubt + _CLASSIC * abs(value)
            for each in best.values()
            for value in each.theory.values[first]
        )
        least = max(_TO_NAME, _OVER_ARITHMETIC * unnamed)
        if sum(scores.values()) < (2 * unnamed if is_classic else least):
            return []
        named = sorted(
            (each._replace(score=scores[name]) for name, each in best.items()), key=lambda each: -each.score
        )
        # Leaving anything out may give nought, so that alone shows no work.
        return named if answer.value or named[0].followers else []

    def _told(self, named: Sequence[Weighed], rated: Sequence[Weighed], first: int) -> Explanation:
        # What a right answer speaks against gives way to the same slip in one line alone.
        names = {each.theory.name for each in named}
        named = [each for each in named if not each.is_contradicted or names.isdisjoint(each.theory.implies)]
        top = named[0].theory
        rivals = [each.theory for each in named if each.score >= _RIVAL * named[0].score]
        if top.name in OWN_VERDICTS:
            rivals = [top]
        elif top.is_classic and not (top.method and not self._ways):
            rivals = [
                theory
                for theory in rivals
                if theory.name != WRONG_FACTOR or theory.method in _WAYS["superposition"]
            ]
        elif top.method and not self._ways:
            # The student may have used another method, on which the same number has another cause.
            other = next((each for each in named if each.theory.method != top.method), None)
            least = named[0].score / 50 if top.is_classic or len(rivals) < 2 else named[1].score / 4
            if other and other.score > least:
                rivals = [top, other.theory, *(each for each in rivals[1:] if each is not other.theory)]
        implied = {name for theory in rivals for name in theory.implies}
        rivals = [theory for theory in rivals if theory.name not in implied]
        # What belongs to one method comes last, and is told only as a possibility.
        told = sorted(rivals[:2], key=lambda theory: theory.method == "areas" and not self._ways)
        tellings = [theory.telling() for theory in told if theory.telling]
        words = tellings[0].words
        if tellings[1:]:
            both = _("Two slips give this. {first} Or else: {second}")
            if told[0].method != "areas" == told[1].method and not self._ways:
                both = _("Two slips give this. {first} Or, if you worked with areas: {second}")
            words = both(first=words, second=tellings[1].words)
        comparison = tellings[0].comparison or self._step(told[0], rated, first)
        name = " or ".join(sorted(theory.name for theory in told))
        return Explanation(name, words, comparison, likely=_is_likely(told, rated))

    def _step(self, theory: Theory, rated: Sequence[Weighed], first: int) -> Comparison | None:
        """For a slip that is not in one sum: a change that comes to the same, or else the last sum."""
        names = (theory.name, *theory.implies, *[WRONG_FACTOR] * (theory.name in AREA_SLIPS))
        for other in (each.theory for each in rated if each.theory.name in names and each.theory.slipped):
            if other.telling and (not theory.method or other.method in (theory.method, "")):
                return other.telling().comparison
        ways = (theory.method, *self._ways, "areas", "table", "statics")
        for scene in (scene for way in ways for scene in self._scenes if scene.working.method == way):
            if (place := scene.working.answers[first]) is not None:
                return beside(scene, place, self._seen[first].value)
        return None


def _is_likely(told: Sequence[Theory], rated: Sequence[Weighed]) -> bool:
    names = {name for theory in told for name in (theory.name, *theory.implies)}
    own = sum(each.score for each in rated if each.theory.name in names)
    fit = max(each.score / each.theory.prior for each in rated if each.theory.name)
    return own >= _TO_TELL * (sum(each.score for each in rated) + _UNLISTED * fit)
