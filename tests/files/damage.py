"""Seeded damage to texts, data and bytes, and a disk that fills up."""

import copy
from contextlib import contextmanager

import pytest

ODD_VALUES = [None, True, [], {}, [[]], "", "../x", "\0", "\ud800", 0, -1, 2, 1.5, 1e9, 10**400]
ODD_VALUES += [float("nan"), float("inf")]


def mistyped(dice, text, pieces):
    """The text with a piece or two put in, left out or typed over."""
    for _ in range(dice.randint(1, 2)):
        start = dice.randint(0, len(text))
        text = text[:start] + dice.choice([*pieces, ""]) + text[start + dice.choice((0, 0, 1, 2, 5)) :]
    return text


def with_one_value_changed(dice, data, values=ODD_VALUES):
    inner = changed = copy.deepcopy(data)
    while True:
        step = dice.choice(list(inner) if isinstance(inner, dict) else range(len(inner)))
        if not (isinstance(inner[step], dict | list) and inner[step] and dice.random() < 0.85):
            break
        inner = inner[step]
    if dice.random() < 0.1:
        del inner[step]
    else:
        inner[step] = dice.choice(values)
    return changed


def with_bytes_changed(dice, content):
    """Most are near an end, where a file says what it holds. Some files are cut short too."""
    changed = bytearray(content)
    for _ in range(dice.randint(1, 3)):
        place = dice.choice((dice.randrange(-200, 200), dice.randrange(len(content)))) % len(content)
        changed[place] = dice.choice((0, 1, 255, dice.randrange(256)))
    return bytes(changed[: dice.randrange(len(content)) if dice.random() < 0.1 else None])


@contextmanager
def room_for(size):
    """The system takes this much of any file and refuses the rest, as a disk does when it fills."""
    resource = pytest.importorskip("resource")
    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, before[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, before)


def files_under(folder):
    """Each file's content by its path."""
    files = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}
