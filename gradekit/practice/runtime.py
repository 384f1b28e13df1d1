"""Pyodide, the Python that runs in a browser. It is fetched once, and this is gradekit's only download."""

import hashlib
import os
import shutil
import subprocess
import tarfile
import urllib.request
from collections.abc import Callable, Mapping
from contextlib import suppress
from http.client import HTTPException
from pathlib import Path

from platformdirs import user_cache_path

from gradekit import limits
from gradekit.errors import CannotWrite, Damaged, Missing, Notice, listed
from gradekit.files.output import write_file
from gradekit.files.scratch import scratch_folder

VERSION = "314.0.8"
SHA256 = {
    "pyodide.mjs": "1bb8cc14f9405aaa7cd4e00c12edd0a8539de9cc026618d6ee5a9663f367dc70",
    "pyodide.asm.mjs": "22514b8be6980e28a02c8b1d6387ce8dfe666fc4edf8d547cff5dce29ff4d972",
    "pyodide.asm.wasm": "e14d49ceca9b4a0e274ea918f3a898de2d3880b6e5573a6cfe1a2267ecc70329",
    "python_stdlib.zip": "2bd3394a145bfbbe5bbc9d9d6ab9136abbb986c6fef6c142b3a2962227aa5c28",
}
# What Pyodide's list of packages says of itself. A page loads none of those packages.
BUILD = {"abi_version": "2026_0", "arch": "wasm32", "platform": "emscripten_5_0_3", "python": "3.14.2"}
CDN = f"https://cdn.jsdelivr.net/pyodide/v{VERSION}/full/"
# Where the files are in an unpacked release, an unpacked npm package, and a folder that npm installed to.
_PLACES = (".", "pyodide", "package", "node_modules/pyodide")
_LARGEST_FILE, _SECONDS_OF_SILENCE, _SECONDS_FOR_NPM = 20 * limits.MB, 60, 600

Runtime = Mapping[str, bytes]


def cache_folder() -> Path:
    return user_cache_path("gradekit", appauthor=False) / f"pyodide-{VERSION}"


def cached_runtime() -> Runtime | None:
    with suppress(Missing, Damaged):
        return runtime_in(cache_folder())
    return None


def runtime_in(folder: Path) -> Runtime:
    """Read a copy of the runtime. Any other version is refused, since the marker was tried with this one."""
    for place in (folder / name for name in _PLACES):
        with suppress(OSError):
            files = {name: (place / name).read_bytes() for name in SHA256}
            if wrong := _not_as_pinned(files):
                raise Damaged(f"{listed(wrong)} here is damaged, or is not from Pyodide {VERSION}.", at=place)
            return files
    raise Missing(f"this is not a copy of Pyodide {VERSION}, which has {listed(SHA256)}.", at=folder)


def get_runtime(copy: Path | None, say: Callable[[str], None]) -> tuple[Runtime, list[Notice]]:
    """Return the runtime from a `copy`, the cache or the network, with any warning.

    Before a download, `say` is given a sentence about it.
    """
    if found := runtime_in(copy) if copy else cached_runtime():
        return found, []
    npm, folder = shutil.which("npm"), cache_folder()
    source = "npm" if npm else CDN
    say(f"Getting Pyodide {VERSION}, the Python for browsers, from {source}. It is kept in {folder}.")
    try:
        files = _from_npm(npm) if npm else {name: _downloaded(CDN + name) for name in SHA256}
        cause = (
            f"{listed(wrong)} is not the file that was expected" if (wrong := _not_as_pinned(files)) else ""
        )
    except (
        OSError,
        EOFError,
        KeyError,
        HTTPException,
        subprocess.SubprocessError,
        tarfile.TarError,
    ) as error:
        cause = str(error).rstrip(".")
    if cause:
        raise Missing(
            f"Pyodide {VERSION} could not be fetched from {source}: {cause}. A copy of it will do, which has "
            f"{listed(SHA256)}.",
            mend="give_runtime",
            folder=folder,
        )
    try:
        for name, content in files.items():
            write_file(folder / name, content)
    except CannotWrite as error:
        return files, [Notice("runtime_not_kept", f"Pyodide will be fetched again next time. {error}")]
    return files, []


def _not_as_pinned(files: Runtime) -> list[str]:
    return [name for name, digest in SHA256.items() if hashlib.sha256(files[name]).hexdigest() != digest]


def _downloaded(address: str) -> bytes:
    with urllib.request.urlopen(address, timeout=_SECONDS_OF_SILENCE) as response:
        content: bytes = response.read(_LARGEST_FILE)
    return content


def _from_npm(npm: str) -> dict[str, bytes]:
    """Have npm fetch the package's archive. Nothing is installed, and none of its scripts runs."""
    with scratch_folder() as folder:
        ran = subprocess.run(
            [npm, "pack", f"pyodide@{VERSION}"],
            cwd=folder,
            env=os.environ | {"npm_config_ignore_scripts": "true", "npm_config_loglevel": "error"},
            stdin=subprocess.DEVNULL,
            capture_output=True,
            timeout=_SECONDS_FOR_NPM,
        )
        if ran.returncode:
            lines = ran.stderr.decode(errors="replace").strip().splitlines()
            raise OSError(lines[0] if lines else "npm failed")
        with tarfile.open(Path(folder, f"pyodide-{VERSION}.tgz")) as archive:
            members = {name: archive.extractfile(f"package/{name}") for name in SHA256}
            return {name: member.read(_LARGEST_FILE) if member else b"" for name, member in members.items()}
