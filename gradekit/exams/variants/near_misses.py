"""Keeping out beams on which a wrong method would earn full marks, where the template allows."""

from collections import Counter, deque
from collections.abc import Iterator, Sequence, Set
from typing import NamedTuple

from gradekit.exams.variants.instances import Instance
from gradekit.mistakes.catalogue import WrongMethods
from gradekit.mistakes.model import SolvedBeam
from gradekit.parts.tolerances import Tolerance
from gradekit.values.lazy import cached_property
from gradekit.values.rational import Q

# Trying every wrong method on every draw would treble the time, so only those are watched that came
# within so many tolerances of the right answer in the survey.
_WATCHED_WITHIN = 12
# Avoiding them is worth at most this many draws for each one that is kept.
_MOST_DRAWS = 4
# After so many draws, it is quicker to finish the survey and try only what it watches.
_FEW_DRAWS = 12
# A wrong method that gives the very answer is, on that beam, not a wrong one.
_SAME = Q(1, 10**5)


class Miss(NamedTuple):
    """A wrong method, by name, on the part with this letter."""

    part: str
    method: str

    def __str__(self) -> str:
        return f"part {self.part}: a wrong method is within the tolerance ({self.method})"


class MistakeWatch:
    """The wrong methods to look out for, by a survey of some draws.

    A few sheets need little of the survey, so it goes only as far as each verdict takes. The verdicts are
    the same as those of the whole survey.
    """

    def __init__(self, surveyed: Sequence[Instance], tolerances: Sequence[Tolerance]) -> None:
        self._tolerances, self._count = tolerances, len(surveyed)
        self._waiting = deque(surveyed)
        self._found: list[list[tuple[Miss, bool]]] = []
        self._judged = 0

    def __getstate__(self) -> dict[str, object]:
        self.finish()
        return vars(self)

    def finish(self) -> None:
        """Do the rest of the survey now, so that no other process has to."""
        _ = self._outcome

    @property
    def clear(self) -> Sequence[int]:
        """The surveyed draws, by index, on which no watched method passes."""
        return self._outcome[1]

    def passing(self, instance: Instance) -> Iterator[Miss]:
        self._judged += 1
        if self._waiting and self._judged <= _FEW_DRAWS:
            yield from (miss for miss, passes in self._near(instance) if passes and self._is_watched(miss))
        elif watched := self._outcome[0]:
            yield from (miss for miss, passes in self._near(instance, watched) if passes)

    def _findings(self) -> Iterator[list[tuple[Miss, bool]]]:
        yield from list(self._found)
        while self._waiting:
            self._found.append(list(self._near(self._waiting.popleft())))
            yield self._found[-1]

    def _is_watched(self, miss: Miss) -> bool:
        """Whether draws must avoid this wrong method.

        Once enough draws are clear of every wrong method, none that came near will be given up.
        """
        came_near, clear = False, 0
        for near in self._findings():
            came_near = came_near or miss in dict(near)
            clear += not any(passes for _, passes in near)
            if came_near and clear * _MOST_DRAWS >= self._count:
                return True
        return miss in self._outcome[0]

    @cached_property
    def _outcome(self) -> tuple[Set[Miss], Sequence[int]]:
        """What is watched and which draws are clear, by the whole survey."""
        found = list(self._findings())
        watched = {miss for near in found for miss, _ in near}
        passing = [{miss for miss, passes in near if passes} for near in found]
        clear = list(range(self._count))
        counts = Counter(miss for misses in passing for miss in misses)
        for miss in sorted(counts, key=lambda miss: (counts[miss], miss)):
            left = [index for index in clear if miss not in passing[index]]
            if len(left) * _MOST_DRAWS >= self._count:
                clear = left
            else:
                watched.remove(miss)
        return watched, clear

    def _near(self, instance: Instance, only: Set[Miss] | None = None) -> Iterator[tuple[Miss, bool]]:
        """Yield each wrong method that comes near the answer, and whether it is within the tolerance."""
        methods = WrongMethods(SolvedBeam(instance.analysis))
        for part, (ask, right, margin, _) in instance.margins(self._tolerances):
            if only is not None and all(miss.part != part for miss in only):
                continue
            same, near = _SAME * abs(right), _WATCHED_WITHIN * margin
            for method in methods.for_question(ask):
                if only is None or (part, method.name) in only:
                    for value in method.answers(ask):
                        if same < (distance := abs(value - right)) <= near:
                            yield Miss(part, method.name), distance <= margin
