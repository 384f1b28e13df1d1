"""key.json, written and read. Every format that was ever released must still open here."""

import base64
import hashlib
import json
import re
from collections.abc import Iterator, Mapping
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from gradekit import limits
from gradekit.beams.model import NO_BEAM, Beam
from gradekit.beams.reading.beam import read_beam
from gradekit.beams.reading.sections import stored_sections, stretch_table
from gradekit.beams.requirements import knowing
from gradekit.beams.writing import beam_table
from gradekit.documents.figures.pictures import Picture, read_picture
from gradekit.documents.wording.questions import METHODS
from gradekit.errors import Damaged, GradekitError, Missing, NewerFormat, TooLarge, within
from gradekit.exams.key.model import PAPERS, Key, Masthead, Problem, Sheet, Student
from gradekit.exams.key.options import OPTION_KEYS, read_options
from gradekit.exams.templates.sources import TemplateSource
from gradekit.files.output import safe_name
from gradekit.files.text import read_text
from gradekit.language.catalogues import languages
from gradekit.language.own_catalogues import check_catalogue
from gradekit.parts.model import USUAL_KIND, Part, kind_named
from gradekit.values import settings
from gradekit.values.evaluation import evaluate
from gradekit.values.expressions import parse
from gradekit.values.given import read_given, read_number
from gradekit.values.rational import Q, from_float

FORMAT = 4
KEY_NAME = "key.json"
_RESTORE = "Restore it from a copy, or build the same exam and roster into a new folder for the same sheets."


def write_key(key: Key, path: Path) -> None:
    """Write key.json with one sheet to a line, so that a class of any size takes little memory."""
    heading = {
        **key.heading.stored(),
        "files": {n: base64.b64encode(b).decode() for n, b in key.heading.files.items()},
    }
    front = {
        "format": _lowest_format(key),
        "exam": heading,
        "grading": key.grading,
        "fingerprint": key.fingerprint,
        "templates": list(map(_template_table, key.templates)),
        **settings.present(pictures=_pictures_table(key)),
        "withdrawn": [sheet_table(sheet) for sheet in key.withdrawn],
        **settings.present(outdated=key.outdated),
    }
    digest = hashlib.sha256(_canonical(front))
    with path.open("w", encoding="utf-8", newline="\n") as file:
        file.write(
            "{\n" + "".join(f'"{name}": {_json(value)},\n' for name, value in front.items()) + '"sheets": ['
        )
        for index, sheet in enumerate(key.sheets):
            table = sheet_table(sheet)
            digest.update(_canonical(table))
            file.write(f"{',' if index else ''}\n{_json(table)}")
        file.write(f'\n],\n"checksum": "{digest.hexdigest()}"\n}}\n')


def _lowest_format(key: Key) -> int:
    """The oldest format that holds the key, so that a colleague's older version can still grade it."""
    sheets = (*key.sheets, *key.withdrawn)
    has_own_rules = any(sheet.grading is not None for sheet in key.withdrawn)
    rules = 3 if has_own_rules or key.rulebook.due or key.rulebook.late else 1
    return max(rules, key.heading.key_format, *(p.key_format for sheet in sheets for p in sheet.problems))


def _template_table(source: TemplateSource) -> dict[str, str]:
    picture = source.picture and read_picture(source.picture).name
    return {"name": source.name, "text": source.text, **settings.present(picture=picture)}


def _pictures_table(key: Key) -> dict[str, str]:
    """Each picture's file is kept once. A withdrawn sheet may have an older one than its template."""
    pictures = {read_picture(source.picture) for source in key.templates if source.picture}
    shown = (problem.picture for sheet in (*key.sheets, *key.withdrawn) for problem in sheet.problems)
    files = {picture.name: picture.content for picture in (*pictures, *shown) if picture}
    return {name: base64.b64encode(content).decode() for name, content in sorted(files.items())}


def key_path(place: Path) -> Path:
    """The key in a folder that `build` wrote; the key file itself is taken too."""
    path = place if place.is_file() else place / KEY_NAME
    if not path.is_file():
        raise Missing(f"there is no {KEY_NAME} here.", at=place, mend="built_folder")
    return path


def read_key(path: Path) -> Key:
    text = read_text(path, limits.KEY_FILE_BYTES)
    with within(path):
        try:
            data = json.loads(text)
        except (ValueError, RecursionError) as error:
            raise Damaged(f"the key is damaged: it is not whole JSON ({error}). {_RESTORE}") from None
        del text
        version = data.get("format") if isinstance(data, dict) else None
        if type(version) is not int or version < 1:
            raise Damaged(f'this is not a gradekit key, or it is damaged: it has no "format". {_RESTORE}')
        if version > FORMAT:
            raise NewerFormat(
                f"the key is in format {version}, from a newer version of gradekit; this one reads up to "
                f"format {FORMAT}. Upgrade gradekit."
            )
        try:
            _check_sum(data)
            return _key(data)
        except KeyError as error:
            raise Damaged(f"the key is damaged: {error} is missing. {_RESTORE}") from None
        except (GradekitError, TypeError, ValueError, AttributeError, ArithmeticError) as error:
            raise Damaged(f"the key is damaged: {str(error).rstrip('.')}. {_RESTORE}") from None


def _json(value: object) -> str:
    return json.dumps(value, ensure_ascii=False, default=str)


def _canonical(value: object) -> bytes:
    return json.dumps(value, sort_keys=True, default=str).encode()


def _check_sum(data: dict[str, Any]) -> None:
    if not data.get("checksum"):
        return
    digest = hashlib.sha256(_canonical({k: v for k, v in data.items() if k not in ("sheets", "checksum")}))
    for table in data["sheets"]:
        digest.update(_canonical(table))
    if digest.hexdigest() != data["checksum"]:
        raise Damaged(
            'it has changed since it was written (if you edited it on purpose, set "checksum" to "")'
        )


def sheet_table(sheet: Sheet) -> dict[str, Any]:
    student = sheet.student and {k: v for k, v in asdict(sheet.student).items() if v or k in ("id", "name")}
    table = {"code": sheet.code, "student": student, "problems": [problem_table(p) for p in sheet.problems]}
    rules = {} if sheet.grading is None else {"grading": sheet.grading}
    return {**table, **rules, **settings.present(rerolls=sheet.rerolls, version=sheet.version)}


def problem_table(problem: Problem) -> dict[str, Any]:
    beam = problem.beam.with_pi or problem.beam
    return {
        "template": problem.template,
        "title": problem.title,
        **settings.present(intro=problem.intro, method=problem.method, only=problem.only),
        "beam": beam_table(beam) if beam.exists else None,
        **settings.present(values={name: str(value) for name, value in problem.values}),
        **settings.present(picture=problem.picture and _picture_table(problem.picture)),
        **settings.present(printed={name: str(given) for name, given in beam.stiffness_givens}),
        **settings.present(sections=list(map(stretch_table, beam.sections))),
        "parts": [part_table(part) for part in problem.parts],
    }


def _picture_table(picture: Picture) -> dict[str, Any]:
    return {"file": picture.name, **settings.present(texts=picture.texts, shows=picture.description)}


def part_table(part: Part) -> dict[str, Any]:
    return {
        "id": part.id,
        **settings.present(kind=part.kind != USUAL_KIND and part.kind),
        **part.stored(),
        **settings.present(text=part.text),
        "unit": part.unit,
        "exact": part.exact,
        "value": None if part.value is None else float(part.value),
        "points": int(part.points) if part.points.denominator == 1 else float(part.points),
    }


def _key(data: dict[str, Any]) -> Key:
    exam = dict(data.get("exam", {"title": "Exam"}))
    files = {name: base64.b64decode(content) for name, content in exam.pop("files", {}).items()}
    if not all(map(is_plain_file_name, files)):
        raise Damaged("a layout file's name is not a plain name")
    words: dict[str, Any] = {name: settings.text(exam, name) for name in exam if name not in OPTION_KEYS}
    pictures = {name: read_picture(base64.b64decode(file)) for name, file in data.get("pictures", {}).items()}
    key = Key(
        Masthead(**words, **read_options(exam), files=files),
        tuple(_sheets(data["sheets"], pictures)),
        data.get("grading", {}),
        tuple(_sheets(data.get("withdrawn", []), pictures)),
        settings.text(data, "fingerprint"),
        tuple(_template(table, pictures) for table in data.get("templates", [])),
        {code: str(name) for code, name in data.get("outdated", {}).items()},
    )
    if not key.sheets or not key.part_ids:
        raise Damaged("it has no sheets")
    if len({sheet.code for sheet in key.sheets}) < len(key.sheets):
        raise Damaged("two sheets have the same code")
    if len({tuple(part.id for part in sheet.parts) for sheet in key.sheets}) > 1:
        raise Damaged("its sheets do not all have the same parts")
    if key.heading.paper not in PAPERS:
        raise Damaged("its paper is neither a4 nor letter")
    if key.heading.own_catalogue:
        check_catalogue(key.heading.own_catalogue, key.heading.language)
    else:
        settings.keyword(key.heading.language.partition("_")[0], languages(), "language")
    rulebook = key.rulebook  # Refuses damaged rules.
    for table in {_json(sheet.grading): sheet.grading for sheet in key.withdrawn}.values():
        rulebook.issued_with(table)
    return key


def is_plain_file_name(name: str) -> bool:
    """Whether a stored file can be written under its name without leaving the folder."""
    return all(safe_name(word) == word.replace("_", "-") for word in name.split("."))


def _template(table: dict[str, Any], pictures: Mapping[str, Picture]) -> TemplateSource:
    picture = pictures[table["picture"]].content if "picture" in table else b""
    return TemplateSource(_text(table, "name"), _text(table, "text"), picture)


def _sheets(tables: list[Any], pictures: Mapping[str, Picture]) -> Iterator[Sheet]:
    if len(tables) > limits.STUDENTS:
        raise TooLarge(f"it has more than {limits.STUDENTS:,} sheets")
    for index, table in enumerate(tables):
        tables[index] = None  # A large class is then never in memory twice.
        with within(f"sheet {index + 1}"):
            student = table["student"] and _student(table["student"])
            problems = tuple(
                read_problem(number, entry, pictures) for number, entry in enumerate(table["problems"], 1)
            )
            yield Sheet(
                _text(table, "code"),
                student,
                problems,
                int(table.get("rerolls", 0)),
                settings.text(table, "version"),
                table.get("grading"),
            )


def _text(table: dict[str, Any], name: str) -> str:
    return settings.text({name: table[name]}, name)


def _student(table: dict[str, Any]) -> Student:
    others = {name: str(value) for name, value in table.get("other_ids", {}).items()}
    details = {name: settings.text(table, name) for name in ("name", "email", "section", "username")}
    return Student(_text(table, "id"), **details, other_ids=others)


def read_problem(number: int, table: dict[str, Any], pictures: Mapping[str, Picture]) -> Problem:
    printed = tuple((name, read_given(text)) for name, text in table.get("printed", {}).items())
    beam = NO_BEAM if table["beam"] is None else read_beam(table["beam"], declared=True)
    if printed or "sections" in table:
        sections = stored_sections(table.get("sections", ()), knowing(beam.order, {}))
        beam = replace(beam, stiffness_givens=printed or beam.stiffness_givens, sections=sections)
    beam = beam.in_numbers()
    return Problem(
        number,
        _text(table, "template"),
        settings.text(table, "title"),
        beam,
        tuple(_part(entry, beam) for entry in table["parts"]),
        settings.text(table, "intro"),
        settings.keyword(table.get("method", ""), ("", *METHODS), "method"),
        settings.text(table, "only"),
        _picture(table["picture"], pictures) if "picture" in table else None,
        tuple((name, read_given(text).amount) for name, text in table.get("values", {}).items()),
    )


def _picture(table: dict[str, Any], pictures: Mapping[str, Picture]) -> Picture:
    picture, texts = pictures[table["file"]], tuple(map(str, table.get("texts", ())))
    if len(texts) != len(picture.texts):
        raise Damaged("a picture's words do not fit its file")
    return replace(picture, texts=texts, description=settings.text(table, "shows"))


def _part(table: dict[str, Any], beam: Beam) -> Part:
    exact, value = table["exact"], table["value"]
    if value is not None:
        shown = from_float(value)
        value = shown if exact is None else _rational(exact)
        if abs(shown - value) * 1000 > abs(value):
            raise Damaged(f'part {table["id"]} has one answer in "exact" and another in "value"')
    words = {"id": _text(table, "id"), "unit": _text(table, "unit"), "text": settings.text(table, "text")}
    kind = kind_named(table.get("kind", USUAL_KIND))
    return kind.restored(table, beam, exact=exact, value=value, points=read_number(table["points"]), **words)


def _rational(text: str) -> Q:
    if len(text) <= limits.STORED_FRACTION and (found := re.fullmatch(r"(-?[0-9]+)(?:/([0-9]+))?", text)):
        return Q(int(found[1]), int(found[2] or 1))
    value = evaluate(parse(text), {}, approximate=True)
    if not isinstance(value, Q):
        raise Damaged(f'"{text}" is not a number')
    return value
