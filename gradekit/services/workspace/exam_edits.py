"""Changes to an exam's text after which each problem and part still has its own template and settings."""

import re
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from string import ascii_lowercase
from typing import Any

from gradekit.errors import GradekitError
from gradekit.exams.exam import CHOOSING_KEYS, templates_of
from gradekit.files.toml_editing import Address, data_in, value_at, with_order, with_value

# These hold only for the template that they were written for.
_OWN_SETTINGS = ("title", "intro", "only", "parts", "left_out")
_LABEL = re.compile(r"\s*(\d{1,3})([a-z]?)\s*")


def with_problems_in_order(text: str, order: Sequence[int], folder: Path) -> str:
    """Move or remove problems. Rules that name one by its number follow it."""
    numbers = {old + 1: new for new, old in enumerate(order, 1)}
    moved = _relabelled(
        with_order(text, ["problems"], order),
        lambda number, letter: f"{numbers[number]}{letter}" if number in numbers else "",
    )
    return with_templates_kept(text, moved, folder, order)


def with_templates_kept(before: str, after: str, folder: Path, order: Sequence[int] | None = None) -> str:
    """Name the template of each problem for which the change would make the seed choose another.

    `order` has the problems' old places, if any have moved, come or gone. Without it, the seed may choose
    again for a problem that has no wording or parts of its own.
    """
    old, new = data_in(before), data_in(after)
    was, now = templates_of(old, folder), templates_of(new, folder)
    order = range(len(was)) if order is None and len(was) != len(now) else order
    for index, place in enumerate(range(len(was)) if order is None else order):
        template, other = value_at(was, [place]), value_at(now, [index])
        if not (template and other) or template.name == other.name:
            continue
        earlier, entry = value_at(old, ["problems", place]), value_at(new, ["problems", index])
        if value_at(entry, ["template"]) is not None:
            continue
        if any(value_at(earlier, [key]) != value_at(entry, [key]) for key in CHOOSING_KEYS):
            after = _without_own_settings(after, index)
        elif order is not None or _has_own_settings(new, index):
            after = with_template(after, index, template.name)
    return after


def with_template(text: str, index: int, name: str) -> str:
    """Name a problem's template, in place of any way of choosing one. Its other settings stay."""
    for key in (key for key in CHOOSING_KEYS if key != "units"):
        text = with_value(text, ["problems", index, key], None)
    return with_value(text, ["problems", index, "template"], name)


def _without_own_settings(text: str, index: int) -> str:
    """Take out what was set for a problem's old template, once it has been told to choose another."""
    text = _relabelled(text, lambda n, letter: "" if n == index + 1 and letter else f"{n}{letter}")
    for key in _OWN_SETTINGS:
        text = with_value(text, ["problems", index, key], None)
    return text


def kept_letters(entry: Any, every: str) -> list[str]:
    """The letters of `every` part that a problem's `only` keeps, even in an exam that has faults."""
    only = value_at(entry, ["only"]) or list(every)
    named = {str(name).strip(" ().").lower() for name in (only if isinstance(only, list) else [only])}
    return [letter for letter in every if letter in named]


def with_parts_kept(text: str, index: int, kept: str, every: str) -> str:
    """Keep these of a template's parts. They are lettered afresh, and each one's own settings move with it.

    Those of a part that is left out wait under `left_out`, by the template's letter, until it comes back.
    """
    if not kept:
        raise GradekitError("keep at least one part.", at=f"problem {index + 1}")
    data = data_in(text)
    entry = value_at(data, ["problems", index])
    tables = {key: value_at(entry, [key]) or {} for key in ("parts", "left_out")}
    for key in (key for key, table in tables.items() if not isinstance(table, dict)):
        raise GradekitError(f'"{key}" must be a table. Change it in the text.', at=f"problem {index + 1}")
    # The points for the working follow the template's last part.
    was = dict(zip(ascii_lowercase, [*kept_letters(entry, every), "working"], strict=False))
    now = dict(zip([*kept, "working"], ascii_lowercase, strict=False))
    own = tables["left_out"] | {was.get(name[-1:].lower(), name): s for name, s in tables["parts"].items()}
    for letter in (letter for letter in was if was[letter] not in now):
        rules, part = value_at(data, ["grading", "for", f"{index + 1}{letter}"]), own.get(was[letter], {})
        if isinstance(rules, dict) and isinstance(part, dict) and isinstance(part.get("grading", {}), dict):
            own[was[letter]] = part | {"grading": rules | part.get("grading", {})}
    changed = {
        "parts": {now[name]: part for name, part in own.items() if name in now},
        "left_out": {name: part for name, part in own.items() if name not in now},
    }
    for key in (key for key in tables if changed[key] != tables[key]):
        text = _with_table(text, ["problems", index, key], changed[key])

    def relettered(number: int, letter: str) -> str:
        if number != index + 1 or letter not in was:
            return f"{number}{letter}"
        return f"{number}{now[was[letter]]}" if was[letter] in now else ""

    text = _relabelled(text, relettered)
    return with_value(text, ["problems", index, "only"], None if kept == every else list(kept))


def _has_own_settings(data: Mapping[str, Any], index: int) -> bool:
    rules = value_at(data, ["grading", "for"])
    labels = (_LABEL.fullmatch(label.lower()) for label in (rules if isinstance(rules, dict) else ()))
    has_rules = any(found and int(found[1]) == index + 1 and found[2] for found in labels)
    return has_rules or any(value_at(data, ["problems", index, key]) for key in _OWN_SETTINGS)


def _relabelled(text: str, relabel: Callable[[int, str], str]) -> str:
    """Change the labels in [grading]. `relabel` takes a number and any letter, and gives "" to remove one."""

    def new(label: object) -> str:
        found = _LABEL.fullmatch(str(label).lower())
        return relabel(int(found[1]), found[2]) if found else str(label)

    grading = value_at(data_in(text), ["grading"])
    if isinstance(rules := value_at(grading, ["for"]), dict) and any(new(label) != label for label in rules):
        moved = {new(label): table for label, table in rules.items() if new(label)}
        text = _with_table(text, ["grading", "for"], moved)
    for key in ("drop", "give"):
        labels = value_at(grading, [key]) or []
        labels = labels if isinstance(labels, list) else [labels]
        if any(new(label) != str(label) for label in labels):
            text = with_value(text, ["grading", key], list(filter(None, map(new, labels))) or None)
    return text


def _with_table(text: str, address: Address, table: Mapping[str, Any]) -> str:
    """Replace a table. The old one goes first, since it may have dotted keys or headings."""
    return with_value(with_value(text, address, None), address, table or None)
