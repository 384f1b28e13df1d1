"""Spreading work over the machine's cores, in order and with bounded memory."""

import gc
import multiprocessing
import os
import pickle
import signal
import tempfile
import threading
import warnings
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, suppress
from functools import lru_cache
from importlib import import_module
from itertools import islice
from typing import Any, TypeVar

from gradekit.errors import EngineFailed
from gradekit.language.catalogues import Language, current_language, in_language
from gradekit.language.signs import Signs, current_signs, in_signs

T = TypeVar("T")
R = TypeVar("R")

# Each worker may hold a typesetter, and this many stay within a laptop's memory.
_MOST_WORKERS = 8
# The key of a huge class takes hundreds of megabytes itself. With this many workers, all fits in 1 GB.
_HUGE_CLASS, _MOST_WORKERS_IF_HUGE = 5_000, 3


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def batches(items: Sequence[T], size: int) -> list[Sequence[T]]:
    return [items[start : start + size] for start in range(0, len(items), size)]


class Workers(ExitStack):
    """A loky pool that starts when it is first needed, and is killed at the end of the block.

    Workers start afresh instead of forking, so none inherits a lock on the output folder or a large key.
    """

    def __init__(self, class_size: int = 0) -> None:
        super().__init__()
        self.count = min(_cores(), _MOST_WORKERS_IF_HUGE if class_size > _HUGE_CLASS else _MOST_WORKERS)
        self._pool: Any = None

    @property
    def started(self) -> bool:
        return self._pool is not None

    def start(self, module: str = __name__) -> None:
        """Start the workers, and have them import a module while this process has other work."""
        from loky import ProcessPoolExecutor

        if self.count > 1 and not self.started:
            # A killed worker cannot remove its temporary files, so they all go in one folder of ours.
            folder = tempfile.TemporaryDirectory(prefix="gradekit-", ignore_cleanup_errors=True)
            setting = (module, self.enter_context(folder), gc.get_threshold(), os.getpid())
            # loky replaces a worker that has grown large. No result is lost, so that is no news for a user.
            warnings.filterwarnings("ignore", "A worker (stopped|was restarted) while", UserWarning)
            self._pool = ProcessPoolExecutor(self.count, initializer=_prepare, initargs=setting)
            self.callback(self._pool.shutdown, kill_workers=True)
            self._pool.submit(int)

    def map(self, work: Callable[[T], R], jobs: Sequence[T]) -> Iterator[R]:
        """Yield the results in the jobs' order. `work` is a module's function, or a `partial` of one."""
        if min(len(jobs), self.count) < 2 or multiprocessing.parent_process():
            yield from map(work, jobs)
            return
        from loky import BrokenProcessPool

        self.start()
        pickled = pickle.dumps(work)
        futures = (self._pool.submit(_run, pickled, current_language(), current_signs(), job) for job in jobs)
        try:
            running = deque(islice(futures, 2 * self.count))
            while running:
                result = running.popleft().result()
                running.extend(islice(futures, 1))
                yield result
        except BrokenProcessPool:
            raise EngineFailed("a helper process was stopped from outside. Run this again.") from None


def _prepare(module: str, folder: str, collecting: tuple[int, int, int], parent: int) -> None:
    tempfile.tempdir = folder
    gc.set_threshold(*collecting)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with, args=(parent,), daemon=True).start()
    import_module(module)
    gc.freeze()


def _end_with(parent: int) -> None:
    """Stop this worker, and any TeX that it runs, if its parent is killed."""
    import psutil

    with suppress(psutil.Error):
        watched = psutil.Process(parent)
        while watched.status() != psutil.STATUS_ZOMBIE:
            threading.Event().wait(0.2)
    for process in (*psutil.Process().children(recursive=True), psutil.Process()):
        with suppress(psutil.Error):
            process.kill()


_unpickled = lru_cache(maxsize=1)(pickle.loads)


def _run(work: bytes, language: Language, signs: Signs, job: object) -> Any:
    with in_language(*language), in_signs(signs):
        return _unpickled(work)(job)
