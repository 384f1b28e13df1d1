"""The working for questions that need none of the methods, such as those on influence lines."""

from collections.abc import Callable, Mapping
from typing import Protocol

from gradekit.beams.quantity_table import Topic
from gradekit.documents.blocks import Block
from gradekit.methods.common.task import Question, Task
from gradekit.methods.common.turns import TurnEnd
from gradekit.methods.topics.contraflexure import Contraflexure
from gradekit.methods.topics.influence_lines import InfluenceLines
from gradekit.methods.topics.sections import Sections
from gradekit.methods.topics.span_ends import SpanEnds


class _Writer(Protocol):
    """It remembers what it has shown, so that later parts do not repeat that."""

    def answered(self, question: Question) -> list[Block]: ...


_WRITERS: Mapping[Topic, Callable[[Task], _Writer]] = {
    "influence": InfluenceLines,
    "contraflexure": Contraflexure,
    "section": Sections,
    "span": SpanEnds,
}


def topic_working(task: Task) -> list[Block]:
    """Work a task's questions, which all have a `topic`, and end each one's turn."""
    writers = {topic: writer(task) for topic, writer in _WRITERS.items()}
    blocks: list[Block] = []
    for question in task.questions:
        assert question.ask.topic is not None
        blocks += [*writers[question.ask.topic].answered(question), TurnEnd(question.label)]
    return blocks
