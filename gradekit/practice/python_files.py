"""The Python that a page carries: the standard library, gradekit's own marker, and what that imports."""

import io
import zipfile
from collections.abc import Container, Iterable, Iterator
from importlib import metadata
from importlib.util import find_spec
from pathlib import Path

from gradekit.exams.key.model import Problem

# Nothing that marks or explains imports these.
_NOT_OURS_TO_CARRY = ("app", "cli", "lms", "reports", "scanning", "services", "tables")
_NOT_NEEDED = {"tests", "benchmarks"}
_ENDINGS = (".py", ".csv", ".txt")


def own_files(standard_library: bytes) -> dict[str, bytes]:
    """Return the standard library and gradekit, by path. Python would compile a zipped module twice."""
    with zipfile.ZipFile(io.BytesIO(standard_library)) as archive:
        files = {name: archive.read(name) for name in archive.namelist() if name.endswith(".py")}
    return files | dict(_package(Path(__file__).parents[1], _NOT_OURS_TO_CARRY))


def library_files(problems: Iterable[Problem]) -> dict[str, bytes]:
    """Return the libraries that the problems need, as they are installed here."""
    files: dict[str, bytes] = {}
    for name in libraries_for(problems):
        spec = find_spec(name)
        assert spec and spec.origin
        files |= _package(Path(spec.origin).parent)
        files |= _about(name)
    return files


def libraries_for(problems: Iterable[Problem]) -> list[str]:
    """Name the libraries that marking and solving these problems can need. SymPy is by far the largest."""
    return ["latex2mathml", "mpmath", *(["sympy"] if any(map(_needs_sympy, problems)) else [])]


def _needs_sympy(problem: Problem) -> bool:
    return problem.beam.is_symbolic or bool(problem.beam.with_pi or problem.unknowns)


def _package(folder: Path, left_out: Container[str] = ()) -> Iterator[tuple[str, bytes]]:
    for path in sorted(folder.rglob("*")):
        inner = path.relative_to(folder.parent)
        if path.suffix in _ENDINGS and inner.parts[1] not in left_out and _NOT_NEEDED.isdisjoint(inner.parts):
            yield inner.as_posix(), path.read_bytes()


def _about(library: str) -> Iterator[tuple[str, bytes]]:
    """Yield a library's licence, and the note of its version, which it may look up."""
    version = metadata.version(library)
    folder = f"{library}-{version}.dist-info"
    yield f"{folder}/METADATA", f"Metadata-Version: 2.1\nName: {library}\nVersion: {version}\n".encode()
    for file in metadata.files(library) or ():
        if file.name.upper().startswith(("LICEN", "COPYING")) and file.parts[0].endswith("-info"):
            yield f"{folder}/{file.name}", file.read_binary()
