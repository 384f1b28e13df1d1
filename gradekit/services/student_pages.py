"""Making the page that marks itself: a file for practice, or a SCORM package for homework."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from gradekit import limits
from gradekit.documents.authored import authored
from gradekit.documents.text import plain_text
from gradekit.errors import Missing, Notice, listed, some_of, within
from gradekit.exams.key.file import key_path, read_key
from gradekit.exams.key.model import Key, Problem
from gradekit.exams.practice import MOST_PROBLEMS
from gradekit.files.output import write_file
from gradekit.lms.questions.scorm import scorm_zip
from gradekit.parallel import Workers
from gradekit.parts.rules import Rulebook
from gradekit.practice.page import PageContent, page_html
from gradekit.practice.runtime import Runtime, get_runtime
from gradekit.practice.tutor.attempts import Attempts
from gradekit.practice.tutor.terms import FINISHED, OPENINGS, TRIED, Terms, is_open, read_opening
from gradekit.progress import Progress, silently
from gradekit.services.export import USUAL_UPLOAD, file_to_write
from gradekit.services.grading.rule_files import overruled
from gradekit.services.practice_draws import DrawnPractice, PracticeRequest, drawn_practice, note_practised
from gradekit.services.record.sources import sources_in
from gradekit.services.written import Written, authors_texts, unset_maths
from gradekit.values.rational import Q

SCORM, HOMEWORK_NAME, PRACTICE_NAME = "scorm", "scorm.zip", "practice.html"
USUAL_TERMS = Terms(3, TRIED, FINISHED, is_homework=True)
_BEAMS_EACH = 10


class MadePage(NamedTuple):
    written: Written
    content: PageContent


def make_practice(
    request: PracticeRequest,
    out: Path,
    runtime: Path | None,
    say: Callable[[str], None],
    progress: Progress = silently,
) -> MadePage:
    """Write a page of practice. `runtime` is a copy of Pyodide, and `say` is told of any download."""
    path = file_to_write(Path(PRACTICE_NAME), out)
    drawn = drawn_practice(request, max(1, min(_BEAMS_EACH, MOST_PROBLEMS // max(1, request.count))))
    content = PageContent(drawn.heading, drawn.beams, _practice_rules(drawn), Terms())
    pyodide, warnings = get_runtime(runtime, say)
    write_file(path, _page(content, pyodide, progress))
    warnings += [*drawn.warnings, *note_practised(drawn), *_unset_maths(content)]
    return MadePage(Written([path], None, warnings), content)


def homework_terms(tries: int | None, hints: str | None, solutions: str | None) -> Terms:
    """Check an instructor's settings. One that is not given is the usual one."""
    with within("hints"):
        hints = read_opening(hints or USUAL_TERMS.hints)
    with within("solutions"):
        solutions = read_opening(solutions or USUAL_TERMS.solutions)
    return Terms(USUAL_TERMS.tries if tries is None else tries, hints, solutions, is_homework=True)


def export_homework(
    exam: Path,
    terms: Terms,
    out: Path | None,
    runtime: Path | None,
    say: Callable[[str], None],
    progress: Progress = silently,
) -> MadePage:
    """Write an exam's sheets as homework, under the rules that grading its folder would use."""
    key_file = key_path(exam)
    path, key = file_to_write(key_file.with_name(HOMEWORK_NAME), out), read_key(key_file)
    # In the order of their codes, so that the roster's order does not say whose each is.
    sheets = sorted(key.sheets, key=lambda sheet: sheet.code)
    beams = list(zip(*(sheet.problems for sheet in sheets), strict=True))
    content = PageContent(key.heading, beams, _saved_rules(key_file, key), terms, sheets)
    warnings = list(_homework_warnings(content))
    pyodide, about_runtime = get_runtime(runtime, say)
    package = scorm_zip(plain_text(authored(key.heading.title)), _page(content, pyodide, progress))
    write_file(path, package)
    if len(package) > USUAL_UPLOAD:
        size = f"the file has {len(package) / limits.MB:.1f} MB, which is more than some sites accept."
        warnings.append(Notice("export_too_large", f"{size} If yours refuses it, ask for a higher limit."))
    return MadePage(Written([path], None, [*about_runtime, *warnings, *_unset_maths(content)]), content)


def _page(content: PageContent, pyodide: Runtime, progress: Progress) -> str:
    for part in (part for beams in content.beams for part in beams[0].parts):
        with within(f"the rules for {part.id}"):
            part.check_rules(content.rulebook[part.id])
    with Workers(len(content.sheets), takes_jobs=True) as workers:
        return page_html(content, pyodide, workers, progress)


def _unset_maths(content: PageContent) -> list[Notice]:
    return unset_maths(authors_texts([beams[0] for beams in content.beams]))


def _saved_rules(key_file: Path, key: Key) -> Rulebook:
    rules = sources_in(key_file.parent, key).rules
    return overruled(key.rulebook, rules) if rules else key.rulebook


def _practice_rules(drawn: DrawnPractice) -> Rulebook:
    """Give each problem the rules of the exam's problem that it is like. Nothing is dropped or given."""
    firsts, tables = [beams[0] for beams in drawn.beams], list[Mapping[str, Any]]()
    exams = [
        (p, rules)
        for path, key in drawn.keys.items()
        for rules in [_saved_rules(path, key)]
        for p in key.sheets[0].problems
    ]
    for problem in firsts:
        for like, rulebook in [pair for pair in exams if _kind(pair[0]) == _kind(problem)][:1]:
            own = {
                new.id: rulebook[old.id].table() for new, old in zip(problem.parts, like.parts, strict=False)
            }
            tables.append({"for": own})
    return Rulebook([part.id for problem in firsts for part in problem.parts], *tables)


def _kind(problem: Problem) -> tuple[str, Sequence[tuple[str, str]]]:
    return problem.template, [(part.kind, part.letter) for part in problem.parts if part.marker != "person"]


def _homework_warnings(content: PageContent) -> Iterator[Notice]:
    rulebook, problems = content.rulebook, content.sheets[0].problems
    with content.heading.in_use():
        attempts = [Attempts(problem, rulebook, content.terms) for problem in problems]
    if not sum((each.possible for each in attempts), Q(0)):
        raise Missing("no part of this exam can be marked in a browser, so homework would have no score.")
    if (when := content.terms.solutions) not in OPENINGS and is_open(when, is_tried=False, is_finished=False):
        yield Notice("solutions_open", f"{when} has passed, so the solutions are open from the start.")
    by_hand = [
        part.id
        for problem, each in zip(problems, attempts, strict=True)
        for part in problem.parts
        if (each.is_by_hand(part) or each.parts[part.id] != part) and part.id not in rulebook.dropped
    ]
    if by_hand:
        yield Notice(
            "marked_by_hand",
            f"the score in the LMS leaves out {listed(by_hand)}, which a person marks. Grade the report here "
            "to give those points.",
        )
    students = [sheet.student for sheet in content.sheets if sheet.student]
    if unknown := [student for student in students if not (student.username or student.email)]:
        yield Notice(
            "no_logins",
            f"the roster has no username or email for {some_of(unknown, 3)}. Moodle tells the page a "
            "student's username, and unless that is their ID they may get a classmate's sheet. They are "
            "still marked rightly.",
        )
    if rulebook.due:
        cause = (
            "homework does not know when it is due, so nobody is marked down. Close it in the LMS instead."
        )
        yield Notice("no_lateness", cause)
