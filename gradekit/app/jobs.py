"""Long work, done in the background while a page shows its progress."""

import logging
import secrets
import threading
from collections.abc import Callable, Sequence
from contextvars import Context
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from gradekit.app.advice import ADVICE
from gradekit.errors import GradekitError, Notice, advising
from gradekit.files.confinement import confined_to
from gradekit.progress import Progress

_REMEMBERED = 40


class Finished(NamedTuple):
    """What to tell the user, the `files` to offer, and any page to go `to`.

    With something to `ask`, the work was not done, and waits for a yes.
    """

    lines: Sequence[object] = ()
    warnings: Sequence[Notice] = ()
    files: Sequence[Path] = ()
    to: str = ""
    ask: Sequence[object] = ()


class _Cancelled(BaseException):
    """Stops a job. It is not an `Exception`, so that nothing on the way out takes it for a fault."""


@dataclass
class Job:
    id: str = field(default_factory=lambda: secrets.token_hex(8))
    stage: str = ""
    done: int = 0
    total: int = 0
    result: Finished | None = None
    fault: Notice | None = None
    cancelling: threading.Event = field(default_factory=threading.Event)
    ended: threading.Event = field(default_factory=threading.Event)

    def progress(self, stage: str, done: int, total: int) -> None:
        if self.cancelling.is_set():
            raise _Cancelled
        self.stage, self.done, self.total = stage, done, total


class Jobs(dict[str, Job]):
    def __init__(self, root: Path) -> None:
        self._root = root

    def start(self, work: Callable[[Progress], Finished]) -> Job:
        for old in [job for job in list(self.values())[:-_REMEMBERED] if job.ended.is_set()]:
            self.pop(old.id, None)
        job = Job()
        self[job.id] = job
        threading.Thread(target=Context().run, args=(self._run, job, work), daemon=True).start()
        return job

    def cancel_all(self) -> None:
        for job in list(self.values()):
            job.cancelling.set()
        for job in list(self.values()):
            job.ended.wait(10)

    def _run(self, job: Job, work: Callable[[Progress], Finished]) -> None:
        try:
            with confined_to(self._root), advising(ADVICE):
                job.result = work(job.progress)
        except _Cancelled:
            job.result = Finished(["Cancelled."])
        except Exception as error:
            job.fault = notice_of(error)
        finally:
            job.ended.set()


def notice_of(error: Exception) -> Notice:
    if isinstance(error, GradekitError):
        return error.notice
    if isinstance(error, OSError):
        return Notice("system", f"{error.strerror or error}.", at=error.filename)
    logging.getLogger("gradekit").error("The app met a fault of its own.", exc_info=error)
    return Notice("fault", "gradekit met a fault of its own. The window that started it has the details.")
