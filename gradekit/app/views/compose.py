"""Writing an exam: its form, its preview, and how it differs from any sheets that were issued."""

from contextlib import suppress
from functools import partial
from string import ascii_lowercase
from typing import Any, NamedTuple

from babel import Locale
from flask import Blueprint, render_template

from gradekit import limits
from gradekit.app.forms import address_of
from gradekit.app.sent import fits, sent
from gradekit.app.uploads import stored, uploads
from gradekit.app.views import gallery
from gradekit.app.views.editing import Change, changed, draw_wanted, edited, form_of, previewed, saved_as
from gradekit.app.web import Json, built_exam, exam, exam_source, inside, page, said, state
from gradekit.documents.wording.questions import METHODS
from gradekit.errors import GradekitError, Notice
from gradekit.exams.exam import exam_from_text, templates_of
from gradekit.exams.templates.library import is_file_name, known_tags
from gradekit.exams.templates.model import DIFFICULTIES, FAMILIES, Template
from gradekit.files.confinement import is_allowed
from gradekit.files.text import path_from
from gradekit.files.toml_editing import value_at
from gradekit.grading.results import points_text, total_points
from gradekit.language.catalogues import languages
from gradekit.scanning.page_pictures import page_png
from gradekit.services.init import fresh_seed
from gradekit.services.part_topics import part_topics
from gradekit.services.practised import practised_in
from gradekit.services.preview import preview
from gradekit.services.workspace import exam_edits
from gradekit.services.workspace.drafts import draft_of, note_issued, without_changes
from gradekit.services.workspace.exams import exams_under, seed_warnings
from gradekit.services.workspace.settings_files import opened, save
from gradekit.typeset.joining import pages_in

pages = Blueprint("compose", __name__, url_prefix="/compose")
pages.register_blueprint(gallery.pages)
_PAGE_SCALE = 1.6


class PartChoice(NamedTuple):
    """One of a template's parts, and the letter that it has on the sheet if it is kept."""

    letter: str
    topic: str
    kept_as: str


@pages.get("")
def form() -> str:
    text, version = opened(source := exam_source())
    entries = gallery.entries_for(source)
    values = _form_values(text)
    return page("compose.html", text=text, version=version, gallery=entries, draft=_draft(text), **values)


@pages.post("/edit")
def edit() -> Json:
    made, source = edited(_changed), exam_source()
    values, reply, fault = _form_values(made.text), dict[str, Any](), None
    seed = str(value_at(values["data"], ["seed"]) or "")
    warnings = seed_warnings(seed, source, exams_under(state().root))
    try:
        issued = exam().key if exam().is_built else None
        shown = preview(made.text, source, draw_wanted(), issued, practised_in(exam().folder))
        pdf, version = shown.sheet_pdf(), shown.key.sheets[0].version
        whose = f"version {version}" if version else "a sheet"
        pictures = [
            (f"Page {index + 1} of {whose}", "image/png", partial(page_png, pdf, index, _PAGE_SCALE))
            for index in range(len(pages_in(pdf)))
        ]
        reply["preview"], warnings = previewed(pictures, shown), [*warnings, *shown.warnings]
        values["form"].shows("draw", "Next version" if version else "Another draw")
    except GradekitError as error:
        if values["data"] is None or value_at(values["data"], ["problems"]):
            fault = error.notice
        else:
            reply["preview"] = previewed([], None)
    reply["draft"] = _draft(made.text)
    return reply | {"warnings": list(map(said, warnings))} | made.reply("compose_form.html", values, fault)


@pages.post("/save")
def save_exam() -> Json:
    note_issued(exam())
    return saved_as(exam_source(), _fault_in)


@pages.post("/discard")
def discard() -> Json:
    """Save the exam as it was issued. The page can undo that, and the draft is kept in a copy too."""
    source = exam_source()
    text = without_changes(built_exam(), source)
    is_other = opened(source).text != text
    return {"text": text, "version": save(source, text, sent(version=str)["version"], True, is_other)}


@pages.post("/logo")
def drop_logo() -> Json:
    (path,) = stored(uploads(limits.TABLE_FILE_BYTES)[:1], exam_source().parent)
    return {"name": path.name}


def _draft(text: str) -> str:
    """What to say of any issued sheets. A damaged key does not keep the exam from being edited."""
    with suppress(GradekitError):
        return render_template("draft.html", exam=exam(), draft=draft_of(exam(), text))
    return ""


def _fault_in(text: str) -> Notice | None:
    try:
        exam_from_text(text, exam_source())
    except GradekitError as error:
        return error.notice
    return None


def _changed(text: str, change: Change) -> str:
    folder, place = exam_source().parent, address_of(change.get("name") or "")[-1]
    match change:
        case {"do": "text"}:
            return changed(text, change)
        case {"do": "seed"}:
            change = {"do": "put", "name": "seed", "value": fresh_seed()}
        case {"do": "order", "name": "problems", "value": order} if fits(order, [int]):
            return exam_edits.with_problems_in_order(text, order, folder)
        case {"do": "parts", "value": str(kept), "every": str(every)} if isinstance(place, int):
            return exam_edits.with_parts_kept(text, place, kept, every)
    return exam_edits.with_templates_kept(text, changed(text, change), folder)


def _form_values(text: str) -> dict[str, Any]:
    values, total = form_of(text), ""
    entries = value_at(values["data"], ["problems"])
    templates = templates_of(values["data"] or {}, exam_source().parent)
    with suppress(GradekitError):
        shares = (share for each in exam_from_text(text, exam_source()).assignments for share in each.shares)
        total = f"{points_text(total_points(shares))} points in all"
    names = {code: str(Locale.parse(code).display_name).capitalize() for code in languages()}
    return values | {
        "problems": [(t, _parts(t, entries[n]) if t else []) for n, t in enumerate(templates)],
        "total": total,
        "own_file": _own_file,
        "families": FAMILIES,
        "difficulties": DIFFICULTIES,
        "kinds": gallery.KINDS,
        "tags": known_tags(),
        "methods": METHODS,
        "languages": names,
    }


def _own_file(name: str) -> str:
    """The place in the app's folder of a template that the exam names, if it is a file there."""
    path = path_from(exam_source().parent, name)
    return inside(path.resolve()) if is_file_name(name) and is_allowed(path) and path.is_file() else ""


def _parts(template: Template, entry: Any) -> list[PartChoice]:
    every = ascii_lowercase[: len(template.asks)]
    kept = exam_edits.kept_letters(entry, every)
    return [
        PartChoice(letter, topic, ascii_lowercase[kept.index(letter)] if letter in kept else "")
        for letter, topic in zip(every, part_topics(template.source), strict=True)
    ]
