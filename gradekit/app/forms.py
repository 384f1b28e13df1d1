"""The fields of a form as it was drawn, so that a fault can name one and stand beside it."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from gradekit.app.form_words import LABELS, in_form_words, is_about_text
from gradekit.app.typed_values import shown
from gradekit.app.web import Json, fault, from_the_top, sentence
from gradekit.errors import Notice
from gradekit.files.toml_editing import Address, value_at
from gradekit.services.workspace.template_edits import unit_in


def address_of(name: str) -> Address:
    """Return the path of keys that a field's name stands for, as in "problems/0/points"."""
    return [int(step) if re.fullmatch("[0-9]{1,6}", step) else step for step in name.split("/")]


class Field(NamedTuple):
    name: str
    label: str
    value: str
    unit: str

    @property
    def key(self) -> str:
        return self.name.rpartition("/")[2]


@dataclass
class Form:
    """A template adds each field and group as it draws them. `live` has texts that change during typing."""

    data: Any
    fields: list[Field] = field(default_factory=list)
    groups: list[str] = field(default_factory=list)
    live: dict[str, str] = field(default_factory=dict)

    def add(self, name: str, label: str, unit: str = "") -> str:
        """Note a field, and return the unit to show, which is none if its value has its own."""
        value = value_at(self.data, address_of(name))
        self.fields.append(Field(name, re.split(r": | \(", label)[0], shown(value), unit))
        return f"({unit})" if unit and not unit_in(value) else ""

    def group(self, name: str) -> str:
        self.groups.append(name)
        return name

    def shows(self, place: str, text: str) -> str:
        self.live[place] = text
        return text

    def unit_of(self, variable: str) -> str:
        """The unit of a name's values, where an earlier field holds that name alone."""
        units = ((each.value, unit_in(each.value), each.unit) for each in self.fields)
        return next((own or usual for v, own, usual in units if v.removesuffix(own).strip() == variable), "")

    def fault(self, notice: Notice, name: str = "") -> Json:
        """An error, with the `field` or `group` that it is about. `name` is the field, if that is known."""
        if self.data is None or is_about_text(notice):
            return fault(notice)
        scope, rest = (name, []) if name else self._scope(notice)
        near = sorted((f for f in self.fields if _is_in(f.name, scope)), key=lambda f: -f.name.count("/"))
        # A word in quotes is the user's own wherever they have typed it.
        typed = {word for each in near for word in re.findall(r"\w+", each.value)} if scope else set()
        labels = LABELS | {each.key: each.label for each in (*self.fields, *near) if each.key not in typed}
        cause = Notice(notice.code, notice.text, mend=notice.mend, **notice.values)
        words = in_form_words(from_the_top(": ".join([*rest, str(cause)])), labels)
        if found := _subject(notice, near, scope) if not (rest and near[1:]) else None:
            words = sentence(words) if f"“{found.label}”" in words else f"{found.label}: {words}"
            return fault(notice) | {"field": found.name, "cause": words}
        named = {f"{scope}/{word}s" for word in re.findall(r"\w+", notice.text)}
        inner = (group for group in self.groups if group in named)
        around = (group for group in sorted(self.groups, key=len, reverse=True) if _is_in(scope, group))
        return fault(notice) | {"group": next(inner, "") or next(around, ""), "cause": sentence(words)}

    def _scope(self, notice: Notice) -> tuple[str, list[str]]:
        """Follow the fault's place as far down as the form goes. Also return the steps that lie beyond it."""
        steps = [step for place in notice.place if isinstance(place, str) for step in place.split(", ")]
        names, scope, rest = [*(each.name for each in self.fields), *self.groups], "", list[str]()
        for step in steps:
            paths = (path for path in _paths(step, scope) if any(_is_in(name, path) for name in names))
            if found := None if rest else next(paths, None):
                scope = found
            else:
                rest.append(step)
        return scope, rest


def _is_in(name: str, scope: str) -> bool:
    return not scope or f"{name}/".startswith(f"{scope}/")


def _paths(step: str, scope: str) -> Iterator[str]:
    """The names that one step of a fault's place may have in a form."""
    inside = f"{scope}/" if scope else ""
    if found := re.fullmatch(r"(for|part) (\d+)([a-z]?)", step):
        own = f"problems/{int(found[2]) - 1}" + f"/parts/{found[3]}" * bool(found[3])
        yield from (f"grading/for/{found[2]}{found[3]}", own + "/grading" * (found[1] == "for"))
    elif found := re.match(r"part ([a-z])\b", step):
        yield from (f"{inside}parts/{found[1]}", f"{inside}ask/{ord(found[1]) - ord('a')}")
    elif found := re.match(r"(\w+) (\d+)\b", step):
        yield from (
            f"{inside}{found[1]}{end}" for end in (f"s/{int(found[2]) - 1}", f"/{int(found[2]) - 1}", "")
        )
    else:
        yield inside + step.strip("[]")


def _subject(notice: Notice, near: list[Field], scope: str) -> Field | None:
    """The field that a fault names by its key or quotes the value of, or else the only one there is."""
    quoted = re.findall(r'"([^"]+)"', notice.text)
    keys = [notice.values.get("key"), *quoted[:1], notice.text.partition(" ")[0]]
    named = (each for key in keys for each in reversed(near) if each.key == key and each.key != each.value)
    holding = (each for each in near if quoted and quoted[0] in (each.value, *re.findall(r"\w+", each.value)))
    only = near[0] if scope and not near[1:] and near else None
    return only or next(holding if notice.code == "unknown_name" else named, None) or next(holding, None)
