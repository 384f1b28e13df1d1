"""Write gallery.md, with a figure of every built-in template. Run it as `python docs/make_gallery.py`."""

from itertools import groupby
from pathlib import Path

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

Each picture is one example. Every student gets other numbers, and most beams also come mirrored. Each
template can be [set in SI or US units](exams.md#units), and you can also [write your own](templates.md).

The families are [cantilever](#cantilever), [simply supported](#simply-supported), [overhang](#overhang),
[Gerber](#gerber), [indeterminate](#indeterminate) and [beyond beams](#beyond-beams).
Within each, the problems run from easy to hard.

<!-- `python docs/make_gallery.py` writes this page. -->
"""


def gallery() -> dict[str, str]:
    """Every file, by its path under docs/."""
    files, page = {}, [_INTRODUCTION]
    for family, templates in groupby(library(), key=lambda template: template.family):
        page.append(f"## {family.replace('_', ' ').capitalize()}\n")
        for template in sorted(templates, key=lambda template: DIFFICULTIES.index(template.difficulty)):
            problem = next(different_draws(template, "gallery"))
            picture = f"gallery/{template.name.replace('/', '-')}.svg"
            figure = problem_figure(problem)
            assert figure is not None  # Every built-in template has a beam or a picture.
            files[picture] = svg(figure)
            page.append(_entry(template, problem, picture))
    return {**files, "gallery.md": "\n".join(page)}


def _entry(template: Template, problem: Problem, picture: str) -> str:
    asked = "; ".join(dict.fromkeys(part.topic for part in problem.parts if part.kind != "own"))
    lesson = template.text.partition("\n")[0].removeprefix("# ")
    tags = ", ".join(f"`{tag}`" for tag in template.tags)
    stop = "" if template.title.endswith("?") else "."
    return (
        f"### `{template.name}`\n\n![{template.title}]({picture})\n\n"
        f"**{template.title}{stop}** {lesson}\n\n"
        f"{template.difficulty.capitalize()}; {tags}.{f' Asks for {asked}.' * bool(asked)}\n"
    )


if __name__ == "__main__":
    (DOCS / "gallery").mkdir(exist_ok=True)
    for old in (DOCS / "gallery").glob("*.svg"):
        old.unlink()
    for name, text in gallery().items():
        (DOCS / name).write_text(text, encoding="utf-8", newline="\n")
