"""An exam file, read and checked."""

import hashlib
import json
import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from pathlib import Path
from string import ascii_lowercase
from typing import Any

from gradekit import limits
from gradekit.documents.wording.questions import METHODS
from gradekit.errors import (
    Conflict,
    GradekitError,
    Misplaced,
    Missing,
    Notice,
    UnknownName,
    listed,
    quoted,
    suggestion,
    within,
)
from gradekit.exams.assignments import USUAL_POINTS, Assignment, read_points
from gradekit.exams.attachments import read_exam_files, read_language
from gradekit.exams.key.model import PAPERS, Key, Masthead
from gradekit.exams.key.options import OPTION_KEYS, read_options
from gradekit.exams.templates.library import (
    UNIT_CHOICES,
    Listing,
    choose_templates,
    find_template,
    is_file_name,
    listings,
)
from gradekit.exams.templates.model import FAMILIES, Template, read_difficulty, read_template
from gradekit.exams.templates.other_units import in_units
from gradekit.exams.variants.fitting import fitting
from gradekit.files.text import parse_settings, read_text
from gradekit.language.catalogues import ENGLISH
from gradekit.language.signs import Signs
from gradekit.parts.model import USUAL_KIND, kind_names
from gradekit.parts.rules import Rulebook
from gradekit.values import settings
from gradekit.values.rational import ZERO

_KEYS = (
    *("title", "seed", "course", "date", "instructions", "paper", "logo", "layout", "method", "units"),
    *("name", "language", *OPTION_KEYS, "kind", "grading", "problems"),
)
_RULE_KEYS = ("tolerance", "credit", "bands", "sign")
CHOOSING_KEYS = ("family", "difficulty", "tag", "tags", "units", "kind")
_PROBLEM_KEYS = (
    *("template", *CHOOSING_KEYS, "points", "title", "intro", "method", "grading", "parts"),
    *("only", "left_out", "working"),
)


@dataclass(frozen=True)
class Exam:
    """An exam file, read and checked.

    `grading` has the rules of single problems and parts under "for". `source` is the file. `allowed` has, for
    each problem, the names of the templates that the file leaves the seed to choose from.
    """

    source: Path
    heading: Masthead
    seed: str
    assignments: tuple[Assignment, ...]
    grading: Mapping[str, Any]
    fingerprint: str
    allowed: tuple[frozenset[str], ...]
    warnings: tuple[Notice, ...] = ()


def read_exam(path: Path) -> Exam:
    return exam_from_text(read_text(path), path)


def exam_from_text(text: str, path: Path = Path("exam.toml")) -> Exam:
    """Read an exam that need not be saved. Any files that it names are sought beside `path`."""
    with within(path):
        raw = parse_settings(text)
        if "beam" in raw or "supports" in raw:
            raise Misplaced("this is a template or a beam, and an exam is needed.", mend="start_exam")
        _check_places(raw)
        data = settings.table(raw, _KEYS)
        seed = _seed(data)
        heading, warnings = _heading(data, path.parent)
        entries, candidates = _entries(data, path.parent)
        assignments, own_rules = [], {}
        for number, template in enumerate(filter(None, choose_templates(candidates, seed)), 1):
            with within(f"problem {number}"):
                entry = entries[number - 1]
                template, unconverted = in_units(template, entry.get("units", ""))
                assignment, rules = _assignment(number, entry, template, heading.signs)
            doubts = (*unconverted, *_overruled_method(assignment, data["problems"][number - 1]))
            warnings += [warning.inside(f"problem {number}") for warning in doubts]
            assignments.append(assignment)
            own_rules.update(rules)
        grading = _grading(data.get("grading", {}), own_rules, assignments)
    content: list[object] = [seed, replace(heading, logo="", files={}).stored(), grading]
    content += [_essence(*pair) for pair in zip(entries, assignments, strict=True)]
    content += filter(None, [heading.own_catalogue])
    fingerprint = hashlib.sha256(json.dumps(_levelled(content), sort_keys=True).encode()).hexdigest()
    allowed = tuple(frozenset(template.name for template in templates) for templates in candidates)
    return Exam(path, heading, seed, tuple(assignments), grading, fingerprint, allowed, tuple(warnings))


def exam_as_issued(text: str, key: Key, path: Path) -> Exam:
    """The exam that a key was built from. The files that `text` names may have changed, and are not read."""
    data = settings.table(parse_settings(text), _KEYS)
    defaults = _keywords(data)
    assignments = tuple(
        _assignment(number, _entry(raw, defaults), read_template(*pinned), key.heading.signs)[0]
        for number, (raw, pinned) in enumerate(zip(data["problems"], key.templates, strict=True), 1)
    )
    allowed = tuple(frozenset([source.name]) for source in key.templates)
    return Exam(path, key.heading, _seed(data), assignments, key.grading, key.fingerprint, allowed)


def templates_of(data: Mapping[str, Any], folder: Path) -> list[Template | None]:
    """Return each problem's template, even in an exam with faults. A problem at fault has None."""
    data = {settings.folded(name): value for name, value in data.items()}
    candidates: list[Sequence[Template | Listing]] = []
    for raw in data["problems"] if isinstance(data.get("problems"), list) else ():
        try:
            candidates.append(_candidates(_entry(raw, _keywords(data)), folder))
        except GradekitError:
            candidates.append(())
    return choose_templates(candidates, unicodedata.normalize("NFC", str(data.get("seed", ""))))


def _overruled_method(assignment: Assignment, entry: object) -> Iterator[Notice]:
    """Warn where the whole exam's method replaces the one that a template's words may name."""
    own, ruling = assignment.template.method, assignment.method
    if own and ruling not in ("", own) and "method" not in _entry(entry, {}):
        cause = f"its template is written for {own}, but the exam asks for {ruling}."
        yield Notice("method_overruled", f'{cause} Give this problem a "method" of its own to settle which.')


def _seed(data: Mapping[str, Any]) -> str:
    seed = unicodedata.normalize("NFC", settings.text(data, "seed"))
    if not seed.strip():
        raise Missing('"seed" is missing. Add seed = "any private text" above [[problems]].')
    return seed


def _check_places(data: Mapping[str, Any]) -> None:
    """Refuse a key under the wrong heading, which is easily overlooked in TOML."""
    for key in (key for key in data if key in _RULE_KEYS):
        raise Misplaced(f'"{key}" is a rule of marking. Put it under a line that says [grading].')
    for key in data["grading"] if isinstance(data.get("grading"), Mapping) else ():
        if key in _KEYS and key not in ("units", "grading"):
            raise _misplaced(key)


def _misplaced(key: str) -> GradekitError:
    return Misplaced(f'"{key}" belongs to the whole exam. Move it above the first [table].')


def _heading(data: Mapping[str, Any], folder: Path) -> tuple[Masthead, list[Notice]]:
    logo, files = read_exam_files(data, folder)
    language, catalogue, warnings = read_language(data.get("language", ENGLISH), folder)
    heading = Masthead(
        settings.text(data, "title", "Exam"),
        settings.text(data, "course"),
        settings.text(data, "date"),
        settings.text(data, "instructions").strip(),
        settings.keyword(data.get("paper", PAPERS[0]), PAPERS, "paper"),
        logo,
        files | catalogue,
        language,
        **read_options(data),
    )
    return heading, warnings


def _entries(
    data: Mapping[str, Any], folder: Path
) -> tuple[list[dict[str, Any]], list[Sequence[Template | Listing]]]:
    """Return each [[problems]] table with the exam's defaults, and the templates that it may get."""
    if isinstance(data.get("problems"), Mapping):
        raise Misplaced("start each problem with [[problems]], in double brackets.")
    defaults = _keywords(data)
    entries, candidates = [], []
    for number, raw in enumerate(settings.items(data, "problems", limits.PROBLEMS), 1):
        with within(f"problem {number}"):
            entries.append(_entry(raw, defaults))
            candidates.append(_candidates(entries[-1], folder))
    if not entries:
        raise Missing('it has no problems. Add a [[problems]] table with a line such as family = "gerber".')
    return entries, candidates


def _entry(raw: object, defaults: Mapping[str, str]) -> dict[str, Any]:
    for key in raw if isinstance(raw, Mapping) else ():
        if key in _KEYS and key not in _PROBLEM_KEYS:
            raise _misplaced(key)
        if key in ("marks", "score", "weight"):
            raise UnknownName(f'unknown key "{key}". Did you mean "points"?')
        if key == "unit":
            raise Misplaced('"unit" belongs to a part, as in parts.b.unit = "mrad".')
        if key in _RULE_KEYS:
            raise Misplaced(f'"{key}" is a rule of marking. Write it as grading.{key} = ... here.')
    entry = settings.table(raw, _PROBLEM_KEYS)
    choosing = [key for key in CHOOSING_KEYS if key in entry and not (key == "units" and "template" in entry)]
    if "template" in entry and choosing:
        raise Conflict(f'"template" names one template and "{choosing[0]}" chooses one. Keep one of the two.')
    if "template" not in entry and not choosing:
        raise Missing(
            'say which problem it is, as in template = "overhang/tip_load" or family = "gerber".',
            mend="see_templates",
        )
    return {**defaults, **entry, **_keywords(entry)}


def _keywords(data: Mapping[str, Any]) -> dict[str, str]:
    choices = {"method": METHODS, "units": UNIT_CHOICES, "family": FAMILIES}
    choices |= {"kind": tuple(kind_names())} if "kind" in data else {}
    found = {key: settings.keyword(data[key], choices[key], key) for key in choices if key in data}
    return found | ({"difficulty": read_difficulty(data["difficulty"])} if "difficulty" in data else {})


def _candidates(entry: Mapping[str, Any], folder: Path) -> Sequence[Template | Listing]:
    if "template" in entry:
        return [find_template(settings.text(entry, "template"), folder)]
    found = listings(
        entry.get("family", ""),
        entry.get("difficulty", ""),
        _tags(entry),
        entry.get("units", ""),
        entry.get("kind", USUAL_KIND),
    )
    return fitting(found, entry.get("method", ""))


def _tags(entry: Mapping[str, Any]) -> list[str]:
    return sorted({settings.folded(tag) for key in ("tag", "tags") for tag in settings.words(entry, key)})


def _assignment(
    number: int, entry: Mapping[str, Any], template: Template, signs: Signs
) -> tuple[Assignment, dict[str, Any]]:
    """Read one [[problems]] entry. Also return its own rules and its parts', by their labels."""
    with within("points"):
        points = read_points(entry.get("points", USUAL_POINTS))
    title, intro, method = (settings.text(entry, key).strip() for key in ("title", "intro", "method"))
    with within("working"):
        working = read_points(entry["working"]) if entry.get("working", 0) != 0 else ZERO
    with within("only"):
        only = _kept_parts(entry, template)
    assignment = Assignment(
        template, number, points, title, intro, method, only=only, working=working, signs=signs
    )
    texts, units = {}, {}
    rules = {str(number): entry["grading"]} if "grading" in entry else {}
    parts = entry.get("parts", {})
    if not isinstance(parts, Mapping):
        raise Misplaced('"parts" goes by letter, as in parts.a.text = "Find the slope at {at}."')
    for name, raw in parts.items():
        label = f"{number}{name.strip().lower().removeprefix(str(number))}"
        if label not in assignment.part_ids:
            letters = [part[-1] for part in assignment.part_ids]
            raise UnknownName(f"{template.name} has no part {quoted(name)}.{suggestion(name, letters)}")
        with within(f"part {label[-1]}"):
            part = settings.table(raw, ("text", "unit", "grading"))
            texts[label[-1]] = settings.text(part, "text").strip()
            if unit := settings.text(part, "unit").strip():
                units[label[-1]] = unit
        if "grading" in part:
            rules[label] = part["grading"]
    return replace(assignment, texts=texts, units=units), rules


def _kept_parts(entry: Mapping[str, Any], template: Template) -> str:
    """The letters of the template's parts to keep, in its own order, or none where all are kept."""
    letters = ascii_lowercase[: len(template.asks)]
    names = [name.strip(" ().").lower() for name in settings.words(entry, "only", limits.PARTS)]
    for name in (name for name in names if name not in list(letters)):
        raise UnknownName(f"{template.name} has no part {quoted(name)}. Its parts are {listed(letters)}.")
    if "only" in entry and not names:
        raise Missing('keep at least one part, as in only = ["a"].')
    return "" if set(names) == set(letters) else "".join(sorted(set(names)))


def _grading(raw: object, own_rules: Mapping[str, Any], assignments: Sequence[Assignment]) -> dict[str, Any]:
    # Each table is checked before they are merged, so that a message speaks of what the instructor wrote.
    part_ids = [part for assignment in assignments for part in assignment.part_ids]
    tables: list[Any] = [raw, {"for": own_rules}]
    Rulebook(part_ids, *tables)
    grading: dict[str, Any] = {}
    for table in tables if own_rules else tables[:1]:
        _merge(grading, table)
    # As key.json will give it back.
    return dict(json.loads(json.dumps(grading, default=str)))


def _merge(target: dict[str, Any], source: Mapping[str, Any]) -> None:
    for key, value in source.items():
        if isinstance(value, Mapping):
            _merge(target.setdefault(settings.folded(key), {}), value)
        else:
            target[settings.folded(key)] = value


def _essence(entry: Mapping[str, Any], assignment: Assignment) -> list[object]:
    """What the instructor asked for. Built-in templates are left out: the key holds those that were used."""
    template = assignment.template
    if "template" not in entry:
        chosen: object = [
            *(entry.get(key) for key in ("family", "difficulty", "units")),
            _tags(entry),
            *([entry["kind"]] if "kind" in entry else []),
        ]
    else:
        chosen = parse_settings(template.text) if is_file_name(template.name) else template.name
    words = [assignment.title, assignment.intro, assignment.method, assignment.texts]
    picture = template.picture.name if template.picture and is_file_name(template.name) else ""
    later = assignment.units, assignment.only, assignment.working, picture
    return [chosen, str(assignment.points), *words, *filter(None, later)]


def _levelled(value: object) -> object:
    """The same for values that differ only in how they were typed, such as 0.5 and 0.50."""
    if isinstance(value, Mapping):
        return {key: _levelled(entry) for key, entry in value.items()}
    if isinstance(value, list):
        return [_levelled(entry) for entry in value]
    text = unicodedata.normalize("NFC", str(value))
    return (
        re.sub(r"\.?0+$", "", text)
        if isinstance(value, Decimal) and re.fullmatch(r"-?\d+\.\d+", text)
        else text
    )
