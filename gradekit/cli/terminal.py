"""Making arguments and output behave alike on every system."""

import glob
import io
import sys
from collections.abc import Collection, Iterator, Sequence
from os.path import expanduser
from typing import Any


def keep_every_character() -> None:
    """Write UTF-8 to a file or a pipe, where Windows would use a code page that lacks most characters."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A name that the terminal cannot show must not stop the run.
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="replace")


def options_with_values(command: Any) -> set[str]:
    """The options of a command, and of those under it, that the next argument belongs to."""
    own = [p for p in command.params if p.param_type_name == "option" and not p.is_flag]
    below = map(options_with_values, getattr(command, "commands", {}).values())
    return {name for option in own for name in option.opts}.union(*below)


def expand_file_patterns(arguments: Sequence[str], options: Collection[str]) -> Iterator[str]:
    """Expand `~` and `*.csv`, as the shells of Windows do not. An option's value is never a pattern."""
    for before, argument in zip(["", *arguments], arguments, strict=False):
        if argument.startswith(("~/", "~\\")):
            argument = expanduser(argument)  # noqa: PTH111
        is_pattern = before not in options and not argument.startswith("-") and {"*", "?"} & set(argument)
        # Brackets are common in the names of downloads, and are never meant as a pattern.
        found = glob.glob(argument.replace("[", "[[]"), recursive=True) if is_pattern else []  # noqa: PTH207
        yield from sorted(found) or [argument]
