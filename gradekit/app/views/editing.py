"""What the forms for an exam, a template and rules have in common: changes to a file's text, and previews.

A page holds the text that it is editing, and sends it with each change. So two tabs never share a draft.
"""

import json
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from flask import Blueprint, Response, abort, render_template, url_for

from gradekit.app.acting import asks_first
from gradekit.app.forms import Form, address_of
from gradekit.app.sent import fits, refuse, sent
from gradekit.app.typed_values import READERS
from gradekit.app.web import Json, document, said, state
from gradekit.errors import GradekitError, Notice
from gradekit.files.toml_editing import data_in, value_at, with_order, with_value
from gradekit.services.preview import Preview
from gradekit.services.workspace.settings_files import opened, save

pages = Blueprint("editing", __name__, url_prefix="/preview")
Change = Mapping[str, Any]


class Edited(NamedTuple):
    """The page's text after its changes. Where one was refused, `field` names its place."""

    text: str
    refusal: Notice | None = None
    field: str = ""

    def reply(self, template: str, values: Mapping[str, Any], fault: Notice | None = None) -> Json:
        """The text and its fault, with its form unless the page is only being typed in."""
        form: Form = values["form"]
        html = render_template(template, **values)
        reply = {"text": self.text, "live": form.live} | (
            {"form": html} if sent().get("wantsForm", True) else {}
        )
        if self.refusal:
            return reply | form.fault(self.refusal, self.field) | {"isRefused": True}
        return reply | (form.fault(fault) if fault else {})


def changed(text: str, change: Change) -> str:
    """Make one of the changes that every form has."""
    address = address_of(change.get("name") or "")
    match change:
        case {"do": "text", "value": whole} if fits(whole, str):
            return str(whole)
        case {"do": "set", "kind": str(kind), "value": typed} if kind in READERS and fits(typed, str):
            # A list or an entry of one stays while it is empty, or the fields after it would move up.
            value = READERS[kind](typed.strip()) if typed.strip() or kind in ("entry", "values") else None
            return with_value(text, address, value)
        case {"do": "put", "value": value}:
            return with_value(text, address, value)
        case {"do": "add", "value": value}:
            entries = value_at(data_in(text), address)
            return with_value(text, [*address, len(entries) if isinstance(entries, list) else 0], value)
        case {"do": "order", "value": order} if fits(order, [int]):
            return with_order(text, address, order)
    return refuse()


def edited(make: Callable[[str, Change], str] = changed) -> Edited:
    """Make the changes that the page has sent. One that is refused does not hold up the others."""
    text, refusals = sent(text=str)["text"], dict[str, Notice]()
    for change in sent(changes=list | None).get("changes") or ():
        name = (change.get("name") or "") if fits(change, {"name": str | None}) else refuse()
        refusals.pop(name, None)
        try:
            text = make(text, change)
        except GradekitError as error:
            refusals[name] = error.notice
    return next((Edited(text, notice, name) for name, notice in refusals.items()), Edited(text))


def form_of(text: str) -> dict[str, Any]:
    """What every form is drawn from. `data` is None where the text can only be edited as text."""
    try:
        # A form's buttons carry values as JSON, which has no dates or times.
        data = dict(json.loads(json.dumps(data_in(text), default=str)))
    except GradekitError:
        data = None
    return {"data": data, "form": Form(data)}


def draw_wanted() -> int:
    return sent(draw=int | None).get("draw") or 0


def saved_as(path: Path, fault_in: Callable[[str], Notice | None] = lambda _: None) -> Json:
    """Save the page's text. A good file is not replaced by a faulty one unasked, or without a copy."""
    page = sent(text=str, version=str, anyway=bool | None)
    old, fault = opened(path), fault_in(page["text"])
    spoils = bool(fault and old.version and not fault_in(old.text))
    if spoils and asks_first():
        return {
            "ask": [
                "This has a fault, and cannot be used as it is:",
                said(fault),
                "Save it over the file that works? A copy of that is kept.",
            ]
        }
    version = save(path, page["text"], page["version"], bool(page.get("anyway")), spoils)
    return {"version": version, "hasFault": bool(fault)}


def previewed(pictures: Sequence[tuple[str, str, Callable[[], bytes]]], problem: Preview | None) -> Json:
    """Keep a preview for its page to fetch. Each picture has a description, a type, and a way to make it."""
    parts: dict[str, Callable[[], Response]] = {
        str(number): partial(lambda kind, make: Response(make(), mimetype=kind), kind, make)
        for number, (_, kind, make) in enumerate(pictures)
    }
    if problem:
        parts["answers"] = lambda: document(problem.answers_html())
        parts["solution"] = lambda: document(problem.solutions_html())
    address = partial(url_for, "editing.part", name=state().keep_preview(parts))
    return {
        "pictures": [{"src": address(part=number), "alt": alt} for number, (alt, *_) in enumerate(pictures)],
        "documents": {part: address(part=part) for part in parts if not part.isdecimal()},
    }


@pages.get("/<name>/<part>")
def part(name: str, part: str) -> Response:
    make: Callable[[], Response] = state().previews.get(name, {}).get(part) or abort(
        404, "This preview is old."
    )
    return make()
