"""Drawing and printing a practice sheet."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from gradekit.documents.wording.questions import METHODS
from gradekit.errors import CannotWrite, Conflict, Notice, listed
from gradekit.exams.assignments import method_for, needs_a_method
from gradekit.exams.attachments import read_language
from gradekit.exams.key.file import key_path, read_key
from gradekit.exams.key.model import PAPERS, Key, Masthead, Problem
from gradekit.exams.practice import draw_practice, is_built_in
from gradekit.exams.templates.library import UNIT_CHOICES, find_template, is_file_name
from gradekit.exams.templates.other_units import in_units
from gradekit.files.output import writing_to
from gradekit.language.catalogues import ENGLISH
from gradekit.language.messages import _
from gradekit.pages.worksheets import worksheet
from gradekit.parallel import Workers
from gradekit.services.practised import keep_practised
from gradekit.services.written import Written, authors_texts, missing_glyphs, picture_folder, unset_maths
from gradekit.typeset.engines import choose_engine
from gradekit.typeset.pdf import PrintJob, print_job
from gradekit.values import settings


@dataclass(frozen=True)
class WorksheetRequest:
    """A setting that is left empty is that of a built exam among the `names`, or else the usual one."""

    names: Sequence[str]
    count: int
    seed: str
    folder: Path
    engine: str = "auto"
    solutions: bool = False
    method: str = ""
    title: str = ""
    paper: str = ""
    language: str = ""
    units: str = ""
    file_name: str = "worksheet"


def make_worksheet(request: WorksheetRequest) -> Written:
    """Draw and print a practice sheet. An instructor's catalogue is looked for in the current folder."""
    key_files = {name: key_path(Path(name)) for name in request.names if _is_exam(name)}
    keys = {name: read_key(path) for name, path in key_files.items()}
    heading, warnings = next((key.heading for key in keys.values()), Masthead("")), list[Notice]()
    paper = settings.keyword(request.paper or heading.paper, PAPERS, "paper")
    method = request.method and settings.keyword(request.method, METHODS, "method")
    units = request.units and settings.keyword(request.units, UNIT_CHOICES, "units")
    if keys and (units or len({key.heading.signs for key in keys.values()}) > 1):
        raise Conflict(
            "a worksheet keeps its exam's units and signs. For others, name the templates instead."
        )
    if request.language or not keys:
        language, catalogue, warnings = read_language(request.language or ENGLISH, Path())
        heading = replace(heading, language=language, files=catalogue)
    with heading.in_use():
        drawn = draw_practice(request.names, request.count, request.seed, units, keys)
        for name in filter(is_file_name, dict.fromkeys(problem.template for problem in drawn if units)):
            warnings += in_units(find_template(name), units)[1]
        problems = [replace(p, method=method_for(p.beam, p.parts, method or p.method)) for p in drawn]
        usual = _("Beam deflection: practice problems")
        if not all(needs_a_method(p.beam, p.parts) for p in problems):
            usual = _("Practice problems")
        title = request.title or str(usual)
        printed = print_worksheet(
            problems,
            title,
            request.seed,
            request.folder,
            request.engine,
            request.file_name,
            request.solutions,
            paper,
        )
    for name, key in keys.items():
        warnings += _left_out(key, drawn, request.count >= len(key.templates) and not request.names[1:])
        try:
            keep_practised(key_files[name].parent, drawn)
        except CannotWrite as error:
            cause = f"a sheet that is drawn later may get one of these beams. {error}"
            warnings.append(Notice("practice_not_noted", cause))
    return printed._replace(warnings=[*warnings, *printed.warnings])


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


def print_worksheet(
    problems: Sequence[Problem],
    title: str,
    seed: str | int,
    folder: Path,
    engine: str,
    name: str = "worksheet",
    solutions: bool = False,
    paper: str = "a4",
) -> Written:
    texts = [title, *authors_texts(problems)]
    pdf_engine = choose_engine(engine, paper, texts=texts)
    run = PrintJob("Worksheet", [problems], lambda chosen: worksheet(chosen, title, str(seed), solutions))
    with writing_to(folder) as output, Workers() as workers:
        pdf = None if pdf_engine.name == "none" else output.path(f"{name}.pdf")
        tex, pictures = output.path(f"{name}.tex"), picture_folder(output, name, problems)
        (printed,) = print_job(run, pdf_engine, workers, tex=tex, pdf=pdf, pictures=pictures)
        output.retire(f"{name}.pdf")
        output.retire(f"{name}_pictures")
    return Written(
        output.files,
        pdf_engine,
        [*unset_maths(texts), *missing_glyphs(name, printed.missing, pdf_engine.name)],
    )
