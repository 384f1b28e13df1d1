"""An instructor's own catalogue: checking one, and writing one to start from."""

import io
import re
from typing import Any

from gradekit.errors import Damaged, GradekitError, Notice, counted, listed, quoted
from gradekit.language.catalogues import ENGLISH, built_in_text

_VALUE = re.compile(r"\{[^{}]*\}")
# Every catalogue of ours has every message, so any one serves as their list.
_ANY_LANGUAGE = "es"


def check_catalogue(text: str, code: str) -> list[Notice]:
    """Refuse a phrase that would lose a value or fail to print, and return warnings about the rest."""
    own, known = _read(text), {_english(message) for message in _read(built_in_text(_ANY_LANGUAGE))}
    done = [message for message in own if message.id and all(_forms(message.string)) and not message.fuzzy]
    for message in done:
        values = {value for form in _forms(message.id) for value in _VALUE.findall(form)}
        for form in _forms(message.string):
            has_stray_braces = _english(message) in known and re.search("[{}]", _VALUE.sub("", form))
            if has_stray_braces or (set(_VALUE.findall(form)) ^ values) - ({"{count}"} & values):
                wanted = (
                    f"must have {listed(sorted(values))}, and nothing else," if values else "can have nothing"
                )
                raise GradekitError(f"{quoted(form)} {wanted} in braces.", at=f"line {message.lineno}")
    warnings = []
    if fuzzy := sum(message.fuzzy for message in own if message.id):
        cause = f'{counted(fuzzy, "phrase is", "phrases are")} marked "fuzzy", and so not used.'
        warnings.append(Notice("fuzzy_phrases", cause))
    if not built_in_text(code) and code != ENGLISH and (lacking := known - {"", *map(_english, done)}):
        cause = (
            f"it lacks {len(lacking):,} of the {len(known) - 1:,} phrases, which will be printed in English."
        )
        warnings.append(Notice("phrases_in_english", cause))
    return warnings


def starting_text(code: str) -> str:
    """Our catalogue for the language, or else every message with room for its translation."""
    from babel import UnknownLocaleError
    from babel.messages import Catalog, pofile

    if text := built_in_text(code):
        return text
    try:
        blank = Catalog(locale=code, project="gradekit", fuzzy=False, header_comment="")
    except (UnknownLocaleError, ValueError):
        blank = Catalog(project="gradekit", fuzzy=False, header_comment="")
    for message in filter(_english, _read(built_in_text(_ANY_LANGUAGE))):
        blank.add(message.id)
    pofile.write_po(file := io.BytesIO(), blank, width=0)
    return file.getvalue().decode()


def _read(text: str) -> Any:
    from babel.messages import pofile

    try:
        return pofile.read_po(io.StringIO(text), abort_invalid=True)
    except (pofile.PoFileError, ValueError, LookupError) as error:
        line = getattr(error, "lineno", None)
        raise Damaged(
            'this is not a catalogue. A phrase is a line msgid "..." and then a line msgstr "...".',
            at="" if line is None else f"line {line + 1}",
        ) from None


def _forms(text: Any) -> tuple[str, ...]:
    return (text,) if isinstance(text, str) else tuple(text)


def _english(message: Any) -> str:
    return _forms(message.id)[0]
