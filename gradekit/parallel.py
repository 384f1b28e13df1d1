"""Spreading work over the machine's cores, in order and with bounded memory."""

import gc
import multiprocessing
import os
import pickle
import signal
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from importlib import import_module
from multiprocessing.connection import Connection, wait
from typing import Any, TypeVar

from gradekit.errors import GradekitError
from gradekit.packing import pack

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


class Workers:
    """Processes that run one job at a time each, and that end with the block, or with their parent.

    The standard pools either hang when a worker is killed or cannot be stopped in the middle of a job.
    Workers start afresh instead of forking, so none inherits a lock on the output folder or a large key.
    """

    def __init__(self, class_size: int = 0) -> None:
        self.count = min(_cores(), _MOST_WORKERS_IF_HUGE if class_size > _HUGE_CLASS else _MOST_WORKERS)
        self._workers: dict[Connection, Any] = {}
        self._running: dict[Any, int] = {}

    def __enter__(self) -> "Workers":
        return self

    def __exit__(self, *_: object) -> None:
        self._stop()

    def _stop(self) -> None:
        for process in self._workers.values():
            process.terminate()
        for process in self._workers.values():
            # A worker inside the typesetter does not see the polite signal.
            process.join(0.5)
            process.kill()
            process.join()
        self._workers.clear()

    @property
    def started(self) -> bool:
        return bool(self._workers)

    def start_early(self, module: str) -> None:
        """Have them import a module while this process still has other work."""
        while len(self._workers) < self.count > 1:
            self._start(module)

    def map(self, work: Callable[[T], R], jobs: Sequence[T]) -> Iterator[R]:
        """Results in the jobs' order. `work` is a module's function, or a `partial` of one."""
        if min(len(jobs), self.count) < 2 or multiprocessing.current_process().daemon:
            yield from map(work, jobs)
            return
        if self._running:
            # They still hold jobs of a map that failed or was given up, and would hand in those results.
            self._stop()
        while len(self._workers) < min(len(jobs), self.count):
            self._start()
        self._running = running = {}
        idle = list(self._workers)
        # The work goes to each worker once, and a job is packed before a worker has to wait for it.
        unsent = dict.fromkeys(idle, pack(work))
        waiting = enumerate(map(pack, jobs))
        upcoming = next(waiting, None)
        outcomes: dict[int, tuple[bool, Any]] = {}
        for wanted in range(len(jobs)):
            while wanted not in outcomes:
                try:
                    while idle and upcoming:
                        worker = idle.pop()
                        running[worker] = upcoming[0]
                        worker.send((unsent.pop(worker, None), upcoming[1]))
                        upcoming = next(waiting, None)
                    ready: Any = wait(list(running))[0]
                    outcomes[running.pop(ready)] = pickle.loads(ready.recv_bytes())
                except (EOFError, ConnectionError):
                    raise GradekitError(
                        "a helper process was stopped from outside. Run this again."
                    ) from None
                idle.append(ready)
            failed, outcome = outcomes.pop(wanted)
            if failed:
                raise outcome
            yield outcome

    def _start(self, module: str = __name__) -> None:
        context = multiprocessing.get_context("spawn")
        ours, theirs = context.Pipe()
        process = context.Process(target=_serve, args=(theirs, module, gc.get_threshold()), daemon=True)
        process.start()
        theirs.close()
        self._workers[ours] = process


def _serve(connection: Connection, module: str, collecting: tuple[int, int, int]) -> None:
    gc.set_threshold(*collecting)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # Leaving by an exception lets a job stop its TeX and remove its temporary folder.
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(1))
    threading.Thread(target=_end_with_parent, daemon=True).start()
    import_module(module)
    gc.freeze()
    while True:
        try:
            new_work, job = connection.recv()
        except (EOFError, ConnectionError):
            return
        if new_work:
            work = pickle.loads(new_work)
        try:
            outcome = (False, work(pickle.loads(job)))
        except Exception as error:
            outcome = (True, error)
        connection.send_bytes(pack(outcome))


def _end_with_parent() -> None:
    parent = multiprocessing.parent_process()
    if parent is not None:
        parent.join()
        os.kill(os.getpid(), signal.SIGTERM)
