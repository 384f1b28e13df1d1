"""The language in use, and its gettext catalogue. Each `<language>.po` beside this file is a language."""

import gettext
import io
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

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


@lru_cache(maxsize=8)
def catalogue(language: Language) -> gettext.NullTranslations:
    found = gettext.NullTranslations()
    for text in filter(None, (language.own, built_in_text(language.code))):
        from babel.messages import mofile, pofile

        mofile.write_mo(compiled := io.BytesIO(), pofile.read_po(io.StringIO(text)), use_fuzzy=False)
        found.add_fallback(gettext.GNUTranslations(io.BytesIO(compiled.getvalue())))
    return found


def translated(text: str) -> str:
    """An author's text in the current language, if a catalogue has it."""
    return text and catalogue(current_language()).gettext(text)
