"""The language in use, and its gettext catalogue. Each `<language>.po` beside this file is a language."""

import gettext
import io
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

ENGLISH = "en"
FOLDER = Path(__file__).parent


class Language(NamedTuple):
    """A language's code, and the text of any catalogue of the instructor's, which goes before ours."""

    code: str = ENGLISH
    own: str = ""


_current = ContextVar("language", default=Language())  # noqa: B039
current_language = _current.get


def languages() -> list[str]:
    return [ENGLISH, *sorted(path.stem for path in FOLDER.glob("*.po"))]


@contextmanager
def in_language(code: str, own: str = "") -> Iterator[None]:
    """Put the messages that are printed inside the block into this language."""
    token = _current.set(Language(code, own))
    try:
        yield
    finally:
        _current.reset(token)


def built_in_text(code: str) -> str:
    """Our catalogue for a language, or for the one that it is a variety of, such as "pt" for "pt_BR"."""
    path = FOLDER / f"{code.partition('_')[0]}.po"
    return path.read_text(encoding="utf-8") if path.exists() else ""


class Catalogue(NamedTuple):
    """The forms of each phrase by its English, and gettext's rule that chooses a form for a count."""

    phrases: Mapping[str, Sequence[str]]
    plural_rule: str


# Catalogues that were read elsewhere, for a student's browser, which has no Babel to read them with.
READ_ELSEWHERE: dict[Language, list[Catalogue]] = {}
_form_for = lru_cache(maxsize=8)(gettext.c2py)


def parsed(text: str) -> Any:
    """Read a catalogue's text with Babel."""
    from babel.messages import pofile

    return pofile.read_po(io.StringIO(text), abort_invalid=True)


def forms_of(text: Any) -> tuple[str, ...]:
    return (text,) if isinstance(text, str) else tuple(text)


def is_in_use(entry: Any) -> bool:
    """Whether an entry of a catalogue is a finished translation."""
    return bool(entry.id and all(forms_of(entry.string)) and not (entry.fuzzy or entry.context))


@lru_cache(maxsize=8)
def catalogues_of(language: Language) -> list[Catalogue]:
    """The instructor's, and then ours. They are decoded already, so a header's character set is ignored."""
    return READ_ELSEWHERE.get(language) or [
        Catalogue(
            {forms_of(entry.id)[0]: forms_of(entry.string) for entry in filter(is_in_use, entries)},
            entries.plural_expr,
        )
        for entries in map(parsed, filter(None, (language.own, built_in_text(language.code))))
    ]


def phrase_in(language: Language, english: str, count: int = 1) -> str:
    """Return a phrase's translation for this count, or nothing if no catalogue has it."""
    for phrases, plural_rule in catalogues_of(language):
        if forms := phrases.get(english):
            return forms[min(_form_for(plural_rule)(count), len(forms) - 1)]
    return ""


def translated(text: str) -> str:
    """An author's text in the current language, if a catalogue has it."""
    return phrase_in(current_language(), text) or text
