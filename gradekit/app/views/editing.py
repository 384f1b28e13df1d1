"""What the forms for an exam, a template and rules have in common: changes to a file's text, and previews.

A page holds the text that it is editing, and sends it with each change. So two tabs never share a draft.
"""

import json
import re
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from flask import Blueprint, Response, abort, render_template, url_for

from gradekit.app.sent import fits, refuse, sent
from gradekit.app.web import Json, document, fault, state
from gradekit.beams.quantities import Ask
from gradekit.beams.quantity_table import QUANTITIES
from gradekit.errors import GradekitError
from gradekit.files.toml_editing import Address, data_in, value_at, with_order, with_value
from gradekit.services.preview import Preview
from gradekit.services.workspace.settings_files import save, with_parts_kept

pages = Blueprint("editing", __name__, url_prefix="/preview")
_NUMBER = re.compile(r"-?(0|[1-9]\d{0,11})([.,]\d{1,6})?")
# The quantities that are looked for between two places. The others are asked at one.
SEARCHED = [name for name in QUANTITIES if Ask(name).searches]


def address_of(name: str) -> Address:
    """A field is named by its key's path, as in "problems/0/points"."""
    return [int(step) if re.fullmatch("[0-9]{1,6}", step) else step for step in name.split("/")]


def shown(value: Any) -> str:
    """A value as it stands in a field."""
    if isinstance(value, list):
        return ", ".join(map(shown, value))
    return "" if value is None else str(value)


def _value(typed: str) -> Any:
    """A number is written as one. "1,500" is left for the reader to ask about."""
    if not (found := _NUMBER.fullmatch(typed)) or re.search(r",\d{3}$", typed):
        return typed
    return float(typed.replace(",", ".")) if found[2] else int(typed)


def _values(typed: str) -> Any:
    values = [
        _value(piece.strip()) for piece in re.split(r";" if ";" in typed else r",", typed) if piece.strip()
    ]
    return values if values[1:] else next(iter(values), None)


_READERS: dict[str, Callable[[str], Any]] = {
    "text": str,
    "value": _value,
    "entry": _value,
    "values": _values,
    "words": lambda typed: re.split(r"[\s,;]+", typed.strip(" ,;")),
    "lines": lambda typed: [line.strip() for line in typed.splitlines() if line.strip()],
    "flag": lambda typed: typed == "true",
}


def edited() -> tuple[str, Json]:
    """The page's text after its changes, and the fault of any change that could not be made."""
    text, changes = sent(text=str)["text"], sent(changes=list | None).get("changes") or ()
    try:
        for change in changes:
            text = _changed(text, change)
    except GradekitError as error:
        return text, fault(error.notice)
    return text, {}


def draw_wanted() -> int:
    return sent(draw=int | None).get("draw") or 0


def saved_as(path: Path) -> str:
    """Save the page's text, and return the file's new version."""
    page = sent(text=str, version=str, anyway=bool | None)
    return save(path, page["text"], page["version"], bool(page.get("anyway")))


def _changed(text: str, change: Any) -> str:
    address = address_of(change.get("name") or "") if fits(change, {"name": str | None}) else refuse()
    match change:
        case {"do": "text", "value": whole} if fits(whole, str):
            return str(whole)
        case {"do": "set", "kind": str(kind), "value": typed} if kind in _READERS and fits(typed, str):
            typed = typed.strip()
            # An entry of a list stays while it is empty, or the fields after it would move up.
            value = _READERS[kind](typed) if typed or kind == "entry" else None
            return _without_stale_keys(with_value(text, address, value), address, typed)
        case {"do": "put", "value": value}:
            return with_value(text, address, value)
        case {"do": "add", "value": value}:
            entries = value_at(data_in(text), address)
            return with_value(text, [*address, len(entries) if isinstance(entries, list) else 0], value)
        case {"do": "order", "value": order} if fits(order, [int]):
            return with_order(text, address, order)
        case {"do": "parts", "value": str(kept), "every": str(every)} if isinstance(address[-1], int):
            return with_parts_kept(text, address[-1], kept, every)
    return refuse()


def _without_stale_keys(text: str, address: Address, typed: str) -> str:
    """A choice may hide other fields, whose values would then be faults that nobody can see."""
    stale: Sequence[str] = ()
    if address[-1] == "quantity":
        stale = ("unit", *(("at", "side") if typed in SEARCHED else ("between", "side")))
    elif address[-1] == "type":
        stale = ("settlement",) if typed == "spring" else ("stiffness",)
    for name in stale:
        text = with_value(text, [*address[:-1], name], None)
    return text


def with_form(text: str, template: str, values: Callable[[], Mapping[str, Any]]) -> Json:
    """The new text, and its form unless the page is only being typed in."""
    wanted = sent().get("wantsForm", True)
    return {"text": text} | ({"form": render_template(template, **values())} if wanted else {})


def form_data(text: str) -> dict[str, Any] | None:
    """What a form shows, or None where the text can only be edited as text."""
    try:
        # A form's buttons carry values as JSON, which has no dates or times.
        return dict(json.loads(json.dumps(data_in(text), default=str)))
    except GradekitError:
        return None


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
