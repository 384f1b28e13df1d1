"""A launcher on the desktop that starts the app."""

import re
import shlex
import sys
from pathlib import Path

from platformdirs import user_desktop_path

from gradekit.errors import GradekitError
from gradekit.files.output import safe_name, write_file


def make_shortcut(folder: Path) -> Path:
    """Write a desktop launcher for the app. Its window shows the address, and closing that stops the app."""
    command = [sys.executable, "-m", "gradekit", "app", str(folder.resolve())]
    if not all(word.isprintable() for word in command):
        raise GradekitError("a launcher cannot name a folder with a line break in its name.", at=folder)
    name = f"gradekit {safe_name(folder.resolve().name)}"
    suffix, text = launcher(sys.platform, name, command)
    path = user_desktop_path() / f"{name}{suffix}"
    write_file(path, text)
    path.chmod(0o755)
    return path


def launcher(system: str, name: str, command: list[str]) -> tuple[str, str]:
    """A launcher's suffix and text. Each system has its own way of keeping a word from being run."""
    if system == "win32":
        words = " ".join(f'"{word}"' for word in command).replace("%", "%%")
        return ".cmd", f"@echo off\r\nchcp 65001 >nul\r\ntitle {name}\r\n{words} || pause\r\n"
    if system == "darwin":
        return ".command", f"#!/bin/sh\nexec {shlex.join(command)}\n"
    escaped = (
        re.sub(r'([\\"`$])', r"\\\1", word).replace("\\", "\\\\").replace("%", "%%") for word in command
    )
    words = " ".join(f'"{word}"' for word in escaped)
    return (
        ".desktop",
        f"[Desktop Entry]\nType=Application\nName={name}\nExec={words}\nTerminal=true\n",
    )
