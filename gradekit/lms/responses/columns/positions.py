"""Questions without a sure label: mapped by position where the counts fit, or by a label that may be one."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from gradekit.lms.responses.columns.labels import LABEL, PartLabel, cloze_blanks, flattened, label_in
from gradekit.lms.responses.entries import AnswerBox, GivenAnswer, Layout

_SECOND_PART = re.compile(r"(?<![a-z])b[)\].:]", re.IGNORECASE)


@dataclass(frozen=True)
class Questions:
    """A file's questions, with some of the answers `typed` in each, and the exam's `parts` by problem."""

    layout: Layout
    typed: Mapping[AnswerBox, Sequence[GivenAnswer]]
    parts: Mapping[int, list[str]]
    by_hand: frozenset[str] = frozenset()

    def label(self, box: AnswerBox) -> PartLabel | None:
        """An LMS's own "Response 2" is a position in the quiz, and not a label."""
        label = label_in(box.wording) if box.question or not self.layout.mend else None
        return replace(label, letter="") if label and self._is_whole_problem(box, label) else label

    def _is_whole_problem(self, box: AnswerBox, label: PartLabel) -> bool:
        """A text such as "Problem 1. (a) ... (b) ..." starts like 1a. Its answers tell which it is."""
        size = len(self.parts.get(label.number, ()))
        if label.letter != "a" or label.code or size < 2 or not _SECOND_PART.search(flattened(box.wording)):
            return False
        counts = [len(blanks_in(response, self.layout)) for response in self.typed[box]]
        others = (label_in(other.wording) for other in self.typed)
        return 2 * counts.count(size) > len(counts) and PartLabel(label.number, "b") not in others

    def can_hold(self, box: AnswerBox, label: PartLabel) -> bool:
        """Whether it has a blank for each part that the label names."""
        counts = {len(blanks_of(response)) for response in self.typed[box]}
        size = len(label.parts_in(self.parts))
        return size == 1 or (size > 1 and (not counts or size in counts or self.layout.commas))

    def by_weak_label(
        self, boxes: Sequence[AnswerBox], known: Mapping[AnswerBox, PartLabel]
    ) -> dict[AnswerBox, PartLabel]:
        """Place the boxes by their weak labels, or none if two different questions would get the same."""
        taken = {part for label in known.values() for part in label.parts_in(self.parts)}
        found = {
            box: label
            for box in boxes
            if (label := self.label(box))
            and self.can_hold(box, label)
            and taken.isdisjoint(label.parts_in(self.parts))
        }
        return found if len(set(found.values())) == len({box.wording for box in found}) else {}

    def by_position(
        self, boxes: Sequence[AnswerBox], known: Mapping[AnswerBox, PartLabel], corrected: set[AnswerBox]
    ) -> dict[AnswerBox, PartLabel]:
        """Place the boxes by their order, but only if the counts fit exactly, everybody saw the same order,
        and no label says otherwise.
        """
        every = sorted([*boxes, *known], key=lambda box: box.number)
        if not self.layout.in_order or len({box.number for box in every}) < len(every):
            return {}
        stated = {box: label for box in boxes if (label := self.label(box)) and is_meant(box, label)}
        for order in (order for order in self._orders() if len(order) == len(every)):
            placed = dict(zip(every, order, strict=True))
            there, said = (
                {box: tuple(labels[box].parts_in(self.parts)) for box in known} for labels in (placed, known)
            )
            swapped = corrected & set(known)
            if (
                {there[box] for box in swapped} == {said[box] for box in swapped}
                and all(there[box] == said[box] for box in known if box not in corrected)
                and all(
                    label in (placed[box], PartLabel(placed[box].number)) for box, label in stated.items()
                )
                and all(self.can_hold(box, placed[box]) for box in boxes)
            ):
                return {box: placed[box] for box in boxes}
        return {}

    def _orders(self) -> Iterator[list[PartLabel]]:
        every = {part: PartLabel(number, part[-1]) for number, ids in self.parts.items() for part in ids}
        yield list(every.values())
        # What a person marks needs no place in a file.
        yield [label for part, label in every.items() if part not in self.by_hand]
        yield [PartLabel(number) for number in self.parts]


def blanks_of(response: GivenAnswer) -> tuple[str, ...]:
    return response.blanks or cloze_blanks(response.text)


def blanks_in(response: GivenAnswer, layout: Layout) -> Sequence[str]:
    """Split the answer to a question known to have several blanks, which Canvas joins with commas."""
    if (blanks := blanks_of(response)) or not layout.commas:
        return blanks
    return [text.replace("\\,", ",").strip() for text in re.split(r"(?<!\\),", response.text)]


def is_meant(box: AnswerBox, label: PartLabel) -> bool:
    """Whether it is surely a label, if not one of this exam's. The start of "5m beam" is not."""
    could_be_a_unit = box.wording[:1].isdigit() and label.letter > "f" and not LABEL.fullmatch(box.wording)
    return not (label.weak or could_be_a_unit)
