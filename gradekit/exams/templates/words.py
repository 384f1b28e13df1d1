"""The words of a template that a student reads, for Babel to put in the catalogues."""

from collections.abc import Iterator
from pathlib import Path
from typing import IO, Any

from gradekit.exams.templates.model import FAMILIES, Template, read_template
from gradekit.exams.templates.sources import source_in
from gradekit.values.units import find_unit


def words_of(template: Template) -> Iterator[str]:
    """Yield a template's title, its own texts, and the words in [vary] that those texts print."""
    texts = [template.title, template.intro, template.picture.description if template.picture else ""]
    for ask in template.asks:
        keys = ("text", "right", "solution", *(() if ask["kind"].formulas_in(ask) else ("answer",)))
        texts += (*(ask.get(key, "") for key in keys), *ask.get("wrong", ()))
        texts += (mistake["says"] for mistake in ask.get("mistakes", ()))
    yield from filter(None, texts)
    for variable in template.variables:
        if any(f"{{={variable.name}}}" in text for text in texts):
            yield from (words for words in variable.words if not find_unit(words))


def extract(file: IO[bytes], *_arguments: Any, **_options: Any) -> Iterator[tuple[int, None, str, list[str]]]:
    """Babel's extractor for a template's file."""
    if Path(file.name).parent.name in FAMILIES:
        template = read_template(*source_in(Path(file.name).parent, "", file.read().decode()))
        yield from ((1, None, words, []) for words in words_of(template))
