"""The words of a template that a student reads, for Babel to put in the catalogues."""

from collections.abc import Iterator
from pathlib import Path
from typing import IO, Any

from gradekit.exams.templates.model import FAMILIES, Template, read_template


def words_of(template: Template) -> Iterator[str]:
    """Yield a template's title, its own texts, and the words in [vary] that those texts print."""
    texts = [template.title, template.intro]
    for ask in template.asks:
        texts += (*(ask.get(key, "") for key in ("text", "answer", "right")), *ask.get("wrong", ()))
    yield from filter(None, texts)
    for variable in template.variables:
        yield from variable.words if any(f"{{={variable.name}}}" in text for text in texts) else ()


def extract(file: IO[bytes], *_arguments: Any, **_options: Any) -> Iterator[tuple[int, None, str, list[str]]]:
    """Babel's extractor for a template's file."""
    if Path(file.name).parent.name in FAMILIES:
        yield from ((1, None, words, []) for words in words_of(read_template("", file.read().decode())))
