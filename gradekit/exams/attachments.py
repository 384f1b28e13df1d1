"""The logo, layouts and catalogue of an exam. They are stored in the key, so that it alone can print."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from gradekit import limits
from gradekit.errors import GradekitError, Missing, Notice, TooLarge, UnknownName, quoted, suggestion, within
from gradekit.exams.key.file import is_plain_file_name
from gradekit.files.output import safe_name
from gradekit.files.text import path_from, read_bytes, read_text
from gradekit.language.catalogues import languages
from gradekit.language.own_catalogues import check_catalogue
from gradekit.values import settings

_PICTURE_STARTS = {b"\x89PNG\r\n\x1a\n": ".png", b"\xff\xd8\xff": ".jpg"}
_PICTURE_ENDINGS = (".png", ".jpg", ".jpeg")
_CODE = re.compile(r"[A-Za-z]{2,3}(?:[-_][A-Za-z]{2})?")
_NAMES = {
    **{"english": "en", "spanish": "es", "español": "es", "portuguese": "pt", "português": "pt"},
    **{"french": "fr", "français": "fr", "german": "de", "deutsch": "de"},
}
_MOST_BYTES = 20 * limits.MB


def read_exam_files(data: Mapping[str, Any], folder: Path) -> tuple[str, dict[str, bytes]]:
    """The logo's name, and every file by its name."""
    logo, files = "", {}
    if name := settings.text(data, "layout"):
        with within("layout"):
            files = _layout_files(path_from(folder, name))
    if name := settings.text(data, "logo"):
        path = path_from(folder, name)
        with within("logo"):
            content, ending = _picture(path)
        # Typesetters go by the ending, and are safest with a name in ASCII.
        logo = safe_name(path.stem if path.stem.isascii() else "logo") + ending
        while files.setdefault(logo, content) != content:
            logo = f"logo-{logo}"
    return logo, files


def _layout_files(folder: Path) -> dict[str, bytes]:
    if not folder.is_dir():
        raise Missing(f"{folder} is not a folder. Name the folder that holds sheet.tex.j2 or sheet.typ.j2.")
    files = {}
    for path in sorted(folder.iterdir(), key=lambda path: path.name):
        ending = path.suffix.lower()
        if path.name.startswith(".") or ending not in (".j2", *_PICTURE_ENDINGS):
            continue
        if not is_plain_file_name(path.name):
            raise GradekitError("use only letters, digits, - and _ in this file's name.", at=path)
        if path.resolve().parent != folder.resolve():
            raise GradekitError(f"{path} is a link to a file outside the folder. Put a copy here instead.")
        files[path.name] = read_text(path).encode() if ending == ".j2" else _picture(path)[0]
        if sum(map(len, files.values())) > _MOST_BYTES:
            raise TooLarge(
                f"{folder} holds more than {_MOST_BYTES // limits.MB} MB. Keep only what the pages use."
            )
    if not any(name.endswith(".j2") for name in files):
        raise Missing(f"{folder} holds no layout. Put sheet.tex.j2 or sheet.typ.j2 in it.")
    return files


def _picture(path: Path) -> tuple[bytes, str]:
    with within(path):
        content = read_bytes(path, _MOST_BYTES)
        for start, ending in _PICTURE_STARTS.items():
            if content.startswith(start):
                return content, ending
        raise GradekitError("this is not a PNG or JPEG picture. Save it as one.")


def read_language(raw: object, folder: Path) -> tuple[str, dict[str, bytes], list[Notice]]:
    """The language's code, any catalogue for it in the folder by its name, and warnings about that."""
    own = {
        language_code(path.stem): path for path in sorted(folder.glob("*")) if path.suffix.lower() == ".po"
    }
    own.pop("", None)
    code = language_code(str(raw))
    if code not in own and code.partition("_")[0] not in languages():
        if named := _NAMES.get(settings.folded(raw)):
            raise UnknownName(f'unknown language {quoted(raw)}. Did you mean "{named}"?')
        raise UnknownName(
            f"unknown language {quoted(raw)}.{suggestion(str(raw), [*languages(), *own])} "
            "For another language, put its catalogue beside the exam.",
            mend="new_catalogue",
        )
    if code not in own:
        return code, {}, []
    text = read_text(own[code])
    with within(own[code]):
        warnings = [warning.inside(own[code].name) for warning in check_catalogue(text, code)]
    return code, {f"{code}.po": text.encode()}, warnings


def language_code(text: str) -> str:
    """Spell it as Babel does: "pt_BR" for "PT-br". What is no code gives nothing."""
    if not _CODE.fullmatch(text.strip()):
        return ""
    language, *region = re.split("[-_]", text.strip(), maxsplit=1)
    return "_".join([language.lower(), *map(str.upper, region)])
