"""Running TeX: in a temporary folder, without shell escape, and with a time limit."""

import os
import re
import shutil
import signal
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

from gradekit.errors import EngineFailed
from gradekit.typeset.compiled import Compiled, Place

TEX_ENGINES = ("pdflatex", "xelatex", "lualatex")
_LIMIT_VARIABLE = "GRADEKIT_TEX_SECONDS"
USUAL_SECONDS = 180.0
_UNITS_IN_A_POINT = 65536 * 72.27 / 72


def run_tex(engine: str, source: str, folder: Path, seconds: float) -> Compiled:
    (folder / "pages.tex").write_text(source, encoding="utf-8")
    log = _run(engine, folder, seconds)
    if "Rerun to get the page totals" in log:
        log = _run(engine, folder, seconds)
    *booklets, _ = re.split(r"^gradekit pages: (\d+)$", log, flags=re.MULTILINE)
    missing = [re.findall(r"^gradekit missing: (\w+)$", part, re.MULTILINE) for part in booklets[::2]]
    return Compiled(
        (folder / "pages.pdf").read_bytes(),
        [int(count) for count in booklets[1::2]],
        [frozenset(chr(int(code, 16)) for code in codes) for codes in missing],
        [_places(part) for part in booklets[::2]],
        log,
    )


def _places(log: str) -> list[Place]:
    return [
        Place(name, int(page), *(int(length) / _UNITS_IN_A_POINT for length in lengths.split()))
        for name, page, lengths in re.findall(
            r"^gradekit place: (.*): (\d+)((?: +-?\d+){4})$", log, re.MULTILINE
        )
    ]


def _run(engine: str, folder: Path, seconds: float) -> str:
    with suppress(ValueError):
        seconds = float(os.environ.get(_LIMIT_VARIABLE, seconds))
    program = shutil.which(engine) or engine
    command = [program, "-no-shell-escape", "-interaction=nonstopmode", "-halt-on-error"]
    if _is_miktex(program):
        # It would open a window to ask about a missing package, and wait. TeX Live lacks this option.
        command.append("-disable-installer")
    # LuaLaTeX cannot load its own fonts with reading restricted.
    limits = {"openout_any": "p", "max_print_line": "1000"} | (
        {} if engine == "lualatex" else {"openin_any": "p"}
    )
    with (folder / "terminal").open("wb") as terminal:
        try:
            process = subprocess.Popen(
                [*command, "pages.tex"],
                cwd=folder,
                env=os.environ | limits,
                stdin=subprocess.DEVNULL,
                stdout=terminal,
                stderr=terminal,
                start_new_session=True,
            )
        except OSError as error:
            raise EngineFailed(
                f"{engine} cannot be started ({error.strerror}). Install it.",
                mend="use_typst",
                briefly=f"{engine} cannot be started ({error.strerror})",
            ) from None
        try:
            status = process.wait(seconds)
        except subprocess.TimeoutExpired:
            raise EngineFailed(
                f"{engine} did not finish in {seconds:g} seconds, and was stopped. If it only needs longer, "
                f"set the environment variable {_LIMIT_VARIABLE}.",
                mend="use_typst",
                briefly=f"{engine} did not finish in {seconds:g} seconds, and was stopped",
            ) from None
        finally:
            _stop(process)
    said = next(path for path in (folder / "pages.log", folder / "terminal") if path.exists())
    log = said.read_text(encoding="utf-8", errors="replace")
    if status or not (folder / "pages.pdf").exists():
        lines = _telling_lines(log)
        briefly = f"{engine} failed: {lines.splitlines()[0].strip()}"
        raise EngineFailed(f"{engine} failed:\n{lines}\nMend that.", mend="use_typst", briefly=briefly)
    return log


def _is_miktex(program: str) -> bool:
    """MiKTeX keeps its own tools beside TeX, wherever it was installed."""
    folder = Path(program).resolve().parent
    return any(shutil.which(tool, path=folder) for tool in ("initexmf", "miktex"))


def _stop(process: "subprocess.Popen[bytes]") -> None:
    """With whatever it started, such as a font generator."""
    if process.poll() is None:
        with suppress(OSError):
            if sys.platform == "win32":
                process.kill()
            else:
                os.killpg(process.pid, signal.SIGKILL)
        process.wait()


def _telling_lines(log: str) -> str:
    """The error, and the line of the source at which it came."""
    lines = [line for line in log.splitlines() if line.strip()]
    first = next((index for index, line in enumerate(lines) if line.startswith("!")), None)
    if first is None:
        chosen = lines[-6:]
    else:
        place = next(
            (index for index in range(first, len(lines)) if re.match(r"l\.\d+", lines[index])), first
        )
        chosen = [lines[first], *lines[max(first + 1, place - 2) : place + 2]]
    return "\n".join(f"  {line[:200]}" for line in chosen) or "  (it printed nothing)"
