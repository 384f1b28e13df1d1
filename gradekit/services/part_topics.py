"""A few words for each of a template's parts, by which a person can tell them apart."""

from collections import Counter
from functools import lru_cache
from textwrap import shorten

from gradekit.beams.model import Beam
from gradekit.documents.authored import authored
from gradekit.documents.text import plain_text
from gradekit.errors import GradekitError
from gradekit.exams.templates.model import read_template
from gradekit.exams.templates.sources import TemplateSource
from gradekit.parts.kinds.own import OwnPart
from gradekit.parts.model import Part
from gradekit.services.preview import sample_of
from gradekit.values.exact import Exact


@lru_cache(maxsize=256)
def part_topics(source: TemplateSource) -> list[str]:
    """Describe each of a template's parts in a few words.

    Points are named by what is there, since their letters differ from sheet to sheet.
    """
    template = read_template(*source)
    try:
        problem = sample_of(template)
    except GradekitError:
        return ["a question"] * len(template.asks)
    topics = [_topic(part, problem.beam) for part in problem.parts]
    counts = Counter(topics)
    for index, (ask, part) in enumerate(zip(template.asks, problem.parts, strict=True)):
        if counts[topics[index]] > 1 and (place := ask.get("between", ask.get("at"))) is not None:
            where = " to ".join(map(str, place)) if isinstance(place, list) else place
            topics[index] += f" (x = {where}{', just ' + ask['side'] if 'side' in ask else ''})"
        if part.text:
            words = shorten(plain_text(authored(part.text)), 60, placeholder="…")
            topics[index] = words if isinstance(part, OwnPart) else f"{topics[index]}: {words}"
    return topics


def _topic(part: Part, beam: Beam) -> str:
    at = next((ask.at for ask in part.asks), None)
    return part.topic if at is None else f"{part.topic} {_landmark(beam, at)}"


def _landmark(beam: Beam, x: Exact) -> str:
    if x in beam.hinges:
        return "at the hinge"
    if support := next((support for support in beam.supports if support.at == x), None):
        if support.is_wall:
            return "at the fixed end"
        has_twin = sum(other.kind == support.kind for other in beam.supports) > 1
        return f"at the {('end ' if x in (0, beam.length) else 'inner ') * has_twin}{support.kind}"
    if x in (0, beam.length):
        return "at the free end"
    if load := next((load for load in beam.point_loads if load.at == x), None):
        return "at the couple" if load.is_couple else "under the point load"
    return "at the middle" if 2 * x == beam.length else "within a span"
