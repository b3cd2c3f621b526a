"""Processes that do one task at a time, and are replaced if it crashes or passes a limit.

They are loky's, which neither forks nor imports the user's script again. So they work in a
notebook, and in a script with no `if __name__ == "__main__"`, and take functions defined there.
"""

import multiprocessing
import os
import threading
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from itertools import islice
from queue import SimpleQueue
from typing import Any, Self, TypeVar

import cloudpickle
import psutil
from loky import BrokenProcessPool, ProcessPoolExecutor

from canalpipe.arguments import real
from canalpipe.errors import InputError
from canalpipe.memory import free_bytes
from canalpipe.processes.worker_side import GRACE_SECONDS, Raised, Unfinished, guarded, prepared

T = TypeVar("T")

_POLL_SECONDS = 0.05
_SHARE_OF_FREE_MEMORY = 0.8
# A worker that keeps so much more memory than it started with is replaced.
_MOST_GROWTH = 200 * 10**6


def checked_seconds(seconds: object) -> float:
    """A user's limit on the time of a task."""
    limit = real("seconds", seconds)
    if not limit > 0:
        raise InputError(f"seconds is {seconds}, but it must be above 0.")
    return limit


class Workers:
    """Up to `jobs` processes, each started when it is first needed. Leaving the block ends them."""

    def __init__(self, jobs: int, seconds: float, modules: Iterable[str]) -> None:
        if multiprocessing.current_process().daemon:
            raise InputError(
                "this call needs worker processes, which a worker of multiprocessing.Pool may not "
                "start. Call it from the main process, or from a "
                "concurrent.futures.ProcessPoolExecutor. There, give compare jobs=1."
            )
        memory = int(free_bytes() * _SHARE_OF_FREE_MEMORY / jobs)
        self._jobs, self._stopping = jobs, threading.Event()
        self._all = [_Worker(seconds, memory, tuple(modules), self._stopping) for _ in range(jobs)]
        self._idle: SimpleQueue[_Worker] = SimpleQueue()
        for worker in self._all:
            self._idle.put(worker)
        self._threads = ThreadPoolExecutor(jobs)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._stopping.set()
        try:
            self._threads.shutdown(cancel_futures=True)
        finally:
            for worker in self._all:
                worker.stop()

    def run(self, batches: Iterable[Sequence[Callable[[], T]]]) -> Iterator[tuple[int, list[Any]]]:
        """The number of each batch as it ends, with each task's value or an Unfinished.

        One worker does all of a batch. Batches are asked for in order, and only a few ahead.
        """
        waiting, running = enumerate(batches), dict[Future[list[Any]], int]()
        while True:
            for number, batch in islice(waiting, 4 * self._jobs - len(running)):
                running[self._threads.submit(self._run_batch, batch)] = number
            if not running:
                return
            # With a timeout, Ctrl-C gets through on every platform.
            for done in wait(running, _POLL_SECONDS, FIRST_COMPLETED).done:
                yield running.pop(done), done.result()

    def _run_batch(self, batch: Sequence[Callable[[], T]]) -> list[Any]:
        worker = self._idle.get()
        try:
            return [worker.run(task) for task in batch]
        finally:
            self._idle.put(worker)


class _Worker:
    """One process, which the thread that has it watches."""

    def __init__(
        self, seconds: float, memory: int, modules: tuple[str, ...], stopping: threading.Event
    ) -> None:
        self._seconds, self._memory, self._modules = seconds, memory, modules
        self._stopping = stopping
        self._pool: Any = None
        self._pid, self._first_memory, self._idle_since = 0, 0, 0.0

    def run(self, task: Callable[[], T]) -> T | Unfinished:
        if self._stopping.is_set():
            return Unfinished("was stopped")
        self._start_if_needed()
        try:
            future = self._pool.submit(guarded, cloudpickle.dumps(task), self._seconds)
            outcome = self._watched(future) or future.result()
        except BrokenProcessPool:
            outcome = Unfinished("crashed its worker")
        if isinstance(outcome, Raised):
            outcome = outcome.unpacked()
        is_lost = isinstance(outcome, Unfinished) and outcome.error is None
        if is_lost or self._memory_in_use() > self._first_memory + _MOST_GROWTH:
            self.stop()
        self._idle_since = time.monotonic()
        return outcome

    def stop(self) -> None:
        if self._pool is not None:
            self._pool.shutdown(kill_workers=True)
            self._pool = None

    def _start_if_needed(self) -> None:
        """Starting takes none of a task's time."""
        if time.monotonic() - self._idle_since > GRACE_SECONDS / 2:
            self.stop()
        if self._pool is None:
            try:
                self._pool = ProcessPoolExecutor(1, timeout=GRACE_SECONDS)
                self._pid = self._pool.submit(prepared, self._modules, os.getpid()).result()
            except (BrokenProcessPool, OSError) as error:
                raise InputError(
                    f"a worker process could not be started ({error}). If the machine is short of "
                    "memory or of processes, give fewer --jobs (in Python, jobs=)."
                ) from error
            self._first_memory = self._memory_in_use()

    def _watched(self, future: "Future[T]") -> Unfinished | None:
        """Wait for a task, unless it passes a limit."""
        deadline = time.monotonic() + self._seconds
        while wait([future], min(_POLL_SECONDS, max(0, deadline - time.monotonic()))).not_done:
            if self._stopping.is_set():
                return Unfinished("was stopped")
            if time.monotonic() >= deadline:
                return Unfinished(f"took over {self._seconds:g} s", needs_more_time=True)
            if self._memory_in_use() > self._memory:
                return Unfinished(f"took over {self._memory / 10**9:.2g} GB of memory")
        return None

    def _memory_in_use(self) -> int:
        try:
            return psutil.Process(self._pid).memory_info().rss
        except psutil.Error:
            return 0
