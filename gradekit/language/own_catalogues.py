"""An instructor's own catalogue: checking one, and writing one to start from."""

import gettext
import io
import re
from functools import cache
from typing import Any

from gradekit.errors import Damaged, GradekitError, Notice, counted, listed, quoted
from gradekit.language.catalogues import ENGLISH, built_in_text, forms_of, is_in_use, parsed

_VALUE = re.compile(r"\{[^{}]*\}")
# Babel makes room for every form that is announced, and no language has ten.
_TOO_MANY_FORMS = re.compile(r"nplurals\W*\d\d")
_COUNTS_TRIED = range(1000)
# Every catalogue of ours has every message, so any one serves as their list.
_ANY_LANGUAGE = "es"


def check_catalogue(text: str, code: str) -> list[Notice]:
    """Refuse a phrase that would lose a value or fail to print, and return warnings about the rest."""
    own, known = _read(text), _our_messages()
    done = list(filter(is_in_use, own))
    for entry in done:
        _check_values(entry)
    warnings = []
    if fuzzy := sum(entry.fuzzy for entry in own if entry.id):
        cause = f'{counted(fuzzy, "phrase is", "phrases are")} marked "fuzzy", and so not used.'
        warnings.append(Notice("fuzzy_phrases", cause))
    if not built_in_text(code) and code != ENGLISH and (lacking := known.keys() - map(_english, done)):
        cause = f"it lacks {len(lacking):,} of the {len(known):,} phrases, which will be printed in English."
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
    for english in _our_messages().values():
        blank.add(english)
    pofile.write_po(file := io.BytesIO(), blank, width=0)
    return file.getvalue().decode()


def _check_values(entry: Any) -> None:
    """A message of ours has the values that we give it, whatever the catalogue says of its plural."""
    ours = _our_messages().get(_english(entry))
    values = {value for form in forms_of(ours or entry.id) for value in _VALUE.findall(form)}
    for form in forms_of(entry.string):
        has_stray_braces = ours and re.search("[{}]", _VALUE.sub("", form))
        if has_stray_braces or (set(_VALUE.findall(form)) ^ values) - ({"{count}"} & values):
            wanted = (
                f"must have {listed(sorted(values))}, and nothing else," if values else "can have nothing"
            )
            raise GradekitError(f"{quoted(form)} {wanted} in braces.", at=f"line {entry.lineno}")


def _read(text: str) -> Any:
    from babel.messages.pofile import PoFileError

    if _TOO_MANY_FORMS.search(text):
        raise _bad_plural_rule()
    try:
        entries = parsed(text)
    except (PoFileError, ValueError, LookupError) as error:
        line = getattr(error, "lineno", None)
        raise Damaged(
            'this is not a catalogue. A phrase is a line msgid "..." and then a line msgstr "...".',
            at=None if line is None else f"line {line + 1}",
        ) from None
    try:
        chosen = set(map(gettext.c2py(entries.plural_expr), _COUNTS_TRIED))
    except (ValueError, ArithmeticError):
        raise _bad_plural_rule() from None
    if not chosen <= set(range(entries.num_plurals)):
        raise _bad_plural_rule()
    return entries


def _bad_plural_rule() -> Damaged:
    return Damaged(
        'its "Plural-Forms" line does not choose a form for every count. Remove that line, or write it as '
        'in "Plural-Forms: nplurals=2; plural=(n != 1);".'
    )


@cache
def _our_messages() -> dict[str, Any]:
    """Each one's English, with its plural if it has one."""
    return {_english(entry): entry.id for entry in parsed(built_in_text(_ANY_LANGUAGE)) if entry.id}


def _english(entry: Any) -> str:
    return forms_of(entry.id)[0]
