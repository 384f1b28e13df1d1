"""Write gallery.md, with a figure of every built-in template. Run it as `python docs/make_gallery.py`."""

from itertools import groupby
from pathlib import Path
from textwrap import fill

from gradekit.exams.key.model import Problem
from gradekit.exams.practice import different_draws
from gradekit.exams.templates.library import library
from gradekit.exams.templates.model import DIFFICULTIES, Template
from gradekit.pages.statements import problem_figure
from gradekit.typeset.svg import svg

DOCS = Path(__file__).parent
_INTRODUCTION = """\
# Template gallery

To use one of these problems, put its name in your [exam file](exams.md), as in
`template = "overhang/tip_load"`. To try it first, run `gradekit worksheet overhang/tip_load`.

Each picture is one example: every student gets other numbers, and most beams also come mirrored.
`gradekit templates list` shows each template's tags (add `--json` for a script).
`gradekit templates show NAME` prints a template, whose first line says what it teaches.

The families are [cantilever](#cantilever), [simply supported](#simply-supported), [overhang](#overhang),
[Gerber](#gerber), [indeterminate](#indeterminate) and [beyond beams](#beyond-beams).

<!-- `python docs/make_gallery.py` writes this page. -->
"""


def gallery() -> dict[str, str]:
    """Every file, by its path under docs/."""
    files, page = {}, [_INTRODUCTION]
    for family, templates in groupby(library(), key=lambda template: template.family):
        page.append(f"## {family.replace('_', ' ').capitalize()}\n")
        in_order = sorted(templates, key=lambda template: DIFFICULTIES.index(template.difficulty))
        for difficulty, alike in groupby(in_order, key=lambda template: template.difficulty):
            page.append(f"### {difficulty.capitalize()}\n")
            for template in alike:
                problem = next(different_draws(template, "gallery"))
                picture = f"gallery/{template.name.replace('/', '-')}.svg"
                figure = problem_figure(problem)
                assert figure is not None  # Every built-in template has a beam or a picture.
                files[picture] = svg(figure)
                page.append(_entry(template, problem, picture))
    return {**files, "gallery.md": "\n".join(page)}


def _entry(template: Template, problem: Problem, picture: str) -> str:
    topics = (part.topic.strip() for part in problem.parts if part.kind != "own")
    asked = ", ".join(dict.fromkeys(topics))
    stop = "" if template.title.endswith("?") else "."
    words = f"**{template.title}{stop}** `{template.name}`{f' asks for {asked}.' * bool(asked)}"
    return f"{fill(words, 120, break_on_hyphens=False)}\n\n![{template.name}]({picture})\n"


if __name__ == "__main__":
    (DOCS / "gallery").mkdir(exist_ok=True)
    for old in (DOCS / "gallery").glob("*.svg"):
        old.unlink()
    for name, text in gallery().items():
        (DOCS / name).write_text(text, encoding="utf-8", newline="\n")
