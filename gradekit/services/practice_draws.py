"""Drawing problems for practice, on paper or on a screen."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

from gradekit.documents.wording.questions import METHODS
from gradekit.errors import CannotWrite, Conflict, Notice, listed
from gradekit.exams.assignments import method_for, needs_a_method
from gradekit.exams.attachments import read_language
from gradekit.exams.key.file import key_path, read_key
from gradekit.exams.key.model import Key, Masthead, Problem
from gradekit.exams.practice import is_built_in, practice_beams
from gradekit.exams.templates.library import UNIT_CHOICES, find_template, is_file_name
from gradekit.exams.templates.other_units import in_units
from gradekit.language.catalogues import ENGLISH
from gradekit.language.messages import _
from gradekit.services.practised import keep_practised
from gradekit.values import settings


@dataclass(frozen=True)
class PracticeRequest:
    """A setting that is left empty is that of a built exam among the `names`, or else the usual one."""

    names: Sequence[str]
    count: int
    seed: str
    method: str = ""
    title: str = ""
    language: str = ""
    units: str = ""


class DrawnPractice(NamedTuple):
    """Each problem's `beams`, and the `keys` of the built exams that were named, by their files."""

    heading: Masthead
    beams: Sequence[Sequence[Problem]]
    keys: Mapping[Path, Key]
    warnings: Sequence[Notice]


def drawn_practice(request: PracticeRequest, beams_each: int = 1) -> DrawnPractice:
    """Draw the problems. An instructor's catalogue is looked for in the current folder."""
    key_files = {name: key_path(Path(name)) for name in request.names if _is_exam(name)}
    keys = {name: read_key(path) for name, path in key_files.items()}
    heading, warnings = next((key.heading for key in keys.values()), Masthead("")), list[Notice]()
    method = request.method and settings.keyword(request.method, METHODS, "method")
    units = request.units and settings.keyword(request.units, UNIT_CHOICES, "units")
    if keys and (units or len({key.heading.signs for key in keys.values()}) > 1):
        raise Conflict("practice keeps its exam's units and signs. For others, name the templates instead.")
    if request.language or not keys:
        language, catalogue, warnings = read_language(request.language or ENGLISH, Path())
        heading = replace(heading, language=language, files=catalogue)
    with heading.in_use():
        drawn = practice_beams(request.names, request.count, request.seed, units, keys, beams_each)
        beams = [
            [replace(p, method=method_for(p.beam, p.parts, method or p.method)) for p in own] for own in drawn
        ]
        firsts = [own[0] for own in beams]
        for name in filter(is_file_name, dict.fromkeys(problem.template for problem in firsts if units)):
            warnings += in_units(find_template(name), units)[1]
        usual = _("Beam deflection: practice problems")
        if not all(needs_a_method(p.beam, p.parts) for p in firsts):
            usual = _("Practice problems")
        heading = replace(heading, title=request.title or str(usual), instructions="")
    for key in keys.values():
        warnings += _left_out(key, firsts, request.count >= len(key.templates) and not request.names[1:])
    return DrawnPractice(heading, beams, {key_files[name]: key for name, key in keys.items()}, warnings)


def note_practised(drawn: DrawnPractice) -> list[Notice]:
    """Keep the exams' later sheets from these beams, and return a warning where that fails."""
    warnings = []
    for key_file in drawn.keys:
        try:
            keep_practised(key_file.parent, (problem for beams in drawn.beams for problem in beams))
        except CannotWrite as error:
            cause = f"a sheet that is drawn later may get one of these beams. {error}"
            warnings.append(Notice("practice_not_noted", cause))
    return warnings


def _is_exam(name: str) -> bool:
    """A folder that is named like a family must be given as a path, such as ./gerber."""
    path = Path(name)
    return (path.is_dir() or path.suffix.lower() == ".json") and not is_built_in(name)


def _left_out(key: Key, drawn: Sequence[Problem], had_room: bool) -> list[Notice]:
    used = {problem.template for problem in drawn}
    if not (had_room and (numbers := [p.number for p in key.sheets[0].problems if p.template not in used])):
        return []
    cause = f"there is no practice for problem {listed(numbers)}: students have every beam that it can give."
    return [Notice("no_beams_left", cause)]
