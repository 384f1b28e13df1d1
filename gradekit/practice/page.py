"""Putting a page into one file: its problems first, so that they show at once, and then its Python."""

import gzip
import hashlib
import json
import re
from base64 import b64encode
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from importlib.resources import files
from typing import Any

from markupsafe import Markup

from gradekit.documents.authored import authored, paragraphs
from gradekit.exams.key.file import problem_table
from gradekit.exams.key.model import Masthead, Problem, Sheet
from gradekit.language.catalogues import ENGLISH, catalogues_of, current_language
from gradekit.language.local_forms import local_digits
from gradekit.language.messages import _, joined
from gradekit.pages.statements import problem_name, rules_line, signs_for
from gradekit.parallel import Workers, batches
from gradekit.parts.rules import Rulebook
from gradekit.practice import runtime
from gradekit.practice.logins import logins_of
from gradekit.practice.problems import problem_html, templates
from gradekit.practice.python_files import library_files, own_files
from gradekit.practice.tutor.terms import Terms, terms_in_words
from gradekit.progress import Progress, silently
from gradekit.typeset.html import PHONE_STYLE

# So many beams are packed together, since they are much alike. A student's browser unpacks only one pack.
_PACK = 10
_MODULES = ("packs", "marker", "keeping", "scorm", "problem")
_PICTURE = re.compile(r'(?<=<image )([^>]*)href="(data:[^"]*)"')
# What the scripts say. They fill in the names in braces.
_WORDS = {
    "starting": _("The marker is starting. You can begin to work."),
    "waiting": _("Waiting for the marker…"),
    "failed": _("The marker has stopped. Load the page again, or try a newer browser."),
    "notSaved": _("Your work could not be saved. Check your connection, and then check an answer again."),
    "notKept": _("This browser keeps nothing, so your progress will be gone when you leave."),
    "noLms": _("This page was not opened from your course, so no score is recorded."),
    "changed": _("This homework has changed, so you have a new sheet. Your earlier score is kept."),
    "blank": _("Give an answer first."),
    "endsTries": _("Once you have seen the solution, no more answers to this problem count. Show it?"),
    "forget": _("Forget all your answers and progress on this page?"),
    "sheet": _("Sheet {code}", code="{code}"),
    "score": _("Your score: {score}", score="{score}"),
    "solved": _("Problems solved: {count}", count="{count}"),
    "beam": _("{number} of {count}", number="{number}", count="{count}"),
}
_TEXTS = {
    "about": _("About this page"),
    "problems": _("Problems"),
    "progress": _("Your progress"),
    "forget": _("Forget my progress"),
    "no_scripts": _("This page needs JavaScript."),
    "typing": _("Type a number, with or without its unit, or a sum such as 120/7. Enter checks it."),
    "practice": _("This page marks your answers in your browser, and sends nothing anywhere."),
    "homework": _("This page marks your answers in your browser, and sends them only to your course."),
    "stakes": _("Its answers are inside it, so it is for practice and low stakes."),
}


@dataclass(frozen=True)
class PageContent:
    """What a page is made from. `beams` has each problem's beams.

    In homework there are `sheets`, and each has the beam at its own index.
    """

    heading: Masthead
    beams: Sequence[Sequence[Problem]]
    rulebook: Rulebook
    terms: Terms
    sheets: Sequence[Sheet] = ()


def page_html(
    content: PageContent, pyodide: runtime.Runtime, workers: Workers, progress: Progress = silently
) -> str:
    heading, terms, firsts = content.heading, content.terms, [beams[0] for beams in content.beams]
    with heading.in_use():
        packs, pictures, digest = _packs(content, workers, progress)
        every = [problem for beams in content.beams for problem in beams]
        parts = [part for problem in firsts for part in problem.parts]
        marker = {name: file for name, file in pyodide.items() if not name.endswith(".zip")} | {
            "settings": _json(marker_settings(heading, content.rulebook, terms)),
            **_end_to_end("python", own_files(pyodide["python_stdlib.zip"])),
            **_end_to_end("libraries", library_files(every)),
        }
        outline = {
            "id": digest,
            "isHomework": terms.is_homework,
            "beamCounts": list(map(len, content.beams)),
            "beamsInAPack": _PACK,
            "codes": [sheet.code for sheet in content.sheets],
            "spares": [sheet.code for sheet in content.sheets if not sheet.student],
            "logins": logins_of(content.sheets, digest),
            "pictures": pictures,
            "pyodide": runtime.BUILD,
            "decimalMark": local_digits("."),
            "words": {name: str(words) for name, words in _WORDS.items()},
        }
        return (
            templates()
            .get_template("page.html")
            .render(
                language=current_language().code.replace("_", "-"),
                title=authored(heading.title),
                course=authored(heading.course),
                instructions=paragraphs(heading.instructions),
                terms=joined(terms_in_words(terms)) if terms.is_homework else "",
                rules=joined([signs_for(firsts), rules_line(parts, content.rulebook)]),
                names=[problem_name(problem.number) for problem in firsts],
                texts=_TEXTS,
                outline=outline,
                style=Markup(_static("page.css") + PHONE_STYLE),
                modules={"imports": {name: _address(_static(f"{name}.js")) for name in _MODULES}},
                worker=_address(_static("worker.js")),
                script=Markup(_static("page.js")),
                problems=packs,
                marker={name: _packed(file) for name, file in marker.items()},
                version=runtime.VERSION,
            )
        )


def marker_settings(heading: Masthead, rulebook: Rulebook, terms: Terms) -> dict[str, Any]:
    """Return what `Desk` needs besides the problems, for the language in use."""
    language = current_language()
    return {
        "terms": terms._asdict(),
        "signs": heading.signs._asdict(),
        "labels": rulebook.labels,
        "rules": rulebook.tables,
        "language": language.code,
        "catalogues": catalogues_of(language) if language.own or language.code != ENGLISH else [],
        "decimalMark": local_digits("."),
    }


def marker_table(problem: Problem) -> dict[str, Any]:
    """Return a problem as the key has it, but without its picture or its template's file name."""
    return problem_table(replace(problem, picture=None, template=""))


def _packs(
    content: PageContent, workers: Workers, progress: Progress
) -> tuple[dict[str, str], list[str], str]:
    """Return each pack of beams by its name, the pictures that they share, and a digest of the problems."""
    groups = {
        f"beams-{beams[0].number}-{index}": group
        for beams in content.beams
        for index, group in enumerate(batches(beams, _PACK))
    }
    packs, pictures, digest = dict[str, str](), dict[str, int](), hashlib.sha256()

    def shared(found: re.Match[str]) -> str:
        return f'{found[1]}data-picture="{pictures.setdefault(found[2], len(pictures))}"'

    stated = workers.map(
        partial(_stated, content.heading, content.rulebook, content.terms), list(groups.values())
    )
    for name, beams in zip(groups, stated, strict=True):
        digest.update(_json([table for __, table in beams]))
        entries = [{"html": _PICTURE.sub(shared, html), "problem": table} for html, table in beams]
        packs[name] = _packed(_json(entries))
        progress("Setting out the problems", len(packs), len(groups))
    return packs, list(pictures), digest.hexdigest()[:16]


def _stated(
    heading: Masthead, rulebook: Rulebook, terms: Terms, problems: Sequence[Problem]
) -> list[tuple[str, Mapping[str, Any]]]:
    with heading.in_use():
        return [(problem_html(problem, rulebook, terms), marker_table(problem)) for problem in problems]


def _end_to_end(name: str, contents: Mapping[str, bytes]) -> dict[str, bytes]:
    """Join files into one, which packs far smaller, and list their sizes in another."""
    sizes = {path: len(content) for path, content in contents.items()}
    return {name: b"".join(contents.values()), f"{name}-sizes": _json(sizes)}


def _json(value: object) -> bytes:
    return json.dumps(value, ensure_ascii=False, separators=(",", ":"), default=str).encode()


def _packed(content: bytes) -> Markup:
    return Markup(b64encode(gzip.compress(content, 6, mtime=0)).decode())


def _address(script: str) -> str:
    """A page that is opened from a disk can load a module only from such an address."""
    return f"data:text/javascript;charset=utf-8;base64,{b64encode(script.encode()).decode()}"


def _static(name: str) -> str:
    return (files(__package__) / "static" / name).read_text("utf-8")
