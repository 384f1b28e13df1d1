"""Spreading work over the machine's cores, in order and with bounded memory."""

import gc
import multiprocessing
import os
import pickle
import signal
import sys
import tempfile
import threading
import warnings
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future
from contextlib import ExitStack, suppress
from functools import lru_cache, partial
from importlib import import_module
from math import ceil
from pathlib import Path
from typing import Any, TypeVar

from gradekit.errors import EngineFailed
from gradekit.files.scratch import remove_abandoned, scratch_folder
from gradekit.language.catalogues import Language, current_language, in_language
from gradekit.language.signs import Signs, current_signs, in_signs

T = TypeVar("T")
R = TypeVar("R")

# Each process may hold a typesetter, and this many stay within a laptop's memory.
_MOST_WORKERS = 8
# The key of a huge class takes hundreds of megabytes itself. With this many processes, all fits in 1 GB.
_HUGE_CLASS, _MOST_WORKERS_IF_HUGE = 5_000, 3
# The jobs for each process that may be under way, or done and waiting in memory for an earlier one.
_MOST_HELD = 3
# A worker waits while its result is read by one of our threads, which needs a turn for every 64 kB.
_SWITCH_SECONDS = 0.0002


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def batches(items: Sequence[T], size: int) -> list[Sequence[T]]:
    return [items[start : start + size] for start in range(0, len(items), size)]


def even_batches(items: Sequence[T], most: int, cores: int, few: int) -> list[Sequence[T]]:
    """Cut items into batches of one size, as many for each core. A `few` are not worth a second process."""
    count = 1 if len(items) <= min(most, few) else cores * ceil(len(items) / (most * cores))
    return batches(items, max(1, ceil(len(items) / count)))


class Workers(ExitStack):
    """A loky pool that starts when it is first needed, and is killed at the end of the block.

    Workers start afresh instead of forking, so none inherits a lock on the output folder or a large key.
    If this process `takes_jobs` it is one of the `count`, which saves starting a worker. That is not for
    work that runs other programs, since only a worker stops its own when gradekit is killed.
    """

    def __init__(self, class_size: int = 0, takes_jobs: bool = False) -> None:
        super().__init__()
        self.count = min(_cores(), _MOST_WORKERS_IF_HUGE if class_size > _HUGE_CLASS else _MOST_WORKERS)
        self._takes_jobs, self._others = takes_jobs, self.count - takes_jobs
        self._pool: Any = None
        self._is_up: Any = None

    @property
    def started(self) -> bool:
        return self._pool is not None

    def start(self, module: str = __name__) -> None:
        """Start the workers, and have them import a module while this process has other work."""
        if self.count > 1 and not self.started:
            from loky import ProcessPoolExecutor

            # A killed worker cannot remove its temporary files, so they all go in one folder of ours.
            setting = (module, self.enter_context(scratch_folder()), gc.get_threshold(), os.getpid())
            # loky replaces a worker that has grown large. No result is lost, so that is no news for a user.
            warnings.filterwarnings("ignore", "A worker (stopped|was restarted) while", UserWarning)
            self._pool = ProcessPoolExecutor(self._others, initializer=_prepare, initargs=setting)
            self.callback(self._pool.shutdown, kill_workers=True)
            self._is_up = self._pool.submit(int)
            if self._takes_jobs:
                self.callback(sys.setswitchinterval, sys.getswitchinterval())
                sys.setswitchinterval(_SWITCH_SECONDS)

    def map(self, work: Callable[[T], R], jobs: Sequence[T]) -> Iterator[R]:
        """Yield the results in the jobs' order. `work` is a module's function, or a `partial` of one."""
        if min(len(jobs), self.count) < 2 or multiprocessing.parent_process():
            yield from map(work, jobs)
            return
        from loky import BrokenProcessPool

        self.start()
        submit = partial(self._pool.submit, _run, pickle.dumps(work), current_language(), current_signs())
        waiting, begun = deque(jobs), deque[Future[R]]()
        try:
            while waiting or begun:
                has_room = waiting and len(begun) < _MOST_HELD * self.count
                if has_room and self._is_for_a_worker(begun, len(waiting)):
                    begun.append(submit(waiting.popleft()))
                elif has_room and not begun[0].done():
                    begun.append(_done_here(work, waiting.popleft()))
                else:
                    yield begun.popleft().result()
        except BrokenProcessPool:
            raise EngineFailed("a helper process was stopped from outside. Run this again.") from None

    def _is_for_a_worker(self, begun: Sequence[Future[R]], waiting: int) -> bool:
        """A worker that is up holds a spare job for while this process is busy, unless that is the last."""
        each = 2 if self._is_up.done() and waiting > 1 else 1
        return not self._takes_jobs or sum(not future.done() for future in begun) < each * self._others


def _done_here(work: Callable[[T], R], job: T) -> Future[R]:
    """An error waits for its turn too, so that the first job to fail is the one reported."""
    future = Future[R]()
    try:
        future.set_result(work(job))
    except Exception as error:
        future.set_exception(error)
    return future


def _prepare(module: str, folder: Path, collecting: tuple[int, int, int], parent: int) -> None:
    temporary, tempfile.tempdir = Path(tempfile.gettempdir()), str(folder)
    gc.set_threshold(*collecting)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with, args=(parent, temporary), daemon=True).start()
    import_module(module)
    gc.freeze()


def _end_with(parent: int, temporary: Path) -> None:
    """Stop this worker, and any TeX that it runs, if its parent is killed. Remove what that has left."""
    import psutil

    with suppress(psutil.Error):
        watched = psutil.Process(parent)
        while watched.status() != psutil.STATUS_ZOMBIE:
            threading.Event().wait(0.2)
    try:
        for process in psutil.Process().children(recursive=True):
            with suppress(psutil.Error):
                process.kill()
        remove_abandoned(temporary)
    finally:
        psutil.Process().kill()


_unpickled = lru_cache(maxsize=1)(pickle.loads)


def _run(work: bytes, language: Language, signs: Signs, job: object) -> Any:
    with in_language(*language), in_signs(signs):
        return _unpickled(work)(job)
