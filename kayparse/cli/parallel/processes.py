"""A pool of processes on this machine.

The standard pools cannot say which batch a dead worker held: `multiprocessing.Pool` waits for it
for ever, and `ProcessPoolExecutor` fails every batch. Here each worker has a pipe of its own.
"""

from __future__ import annotations

import gc
import multiprocessing
import os
import pickle
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cached_property
from multiprocessing.connection import Connection, wait
from multiprocessing.process import BaseProcess
from queue import SimpleQueue
from typing import Any, NamedTuple

from kayparse.cli.interrupts import hold
from kayparse.cli.parallel.batches import Done, Lost, WorkerError, describe, pack, work_through

_PACE = 0.05
_STOPS = {signal.SIGINT, signal.SIGTERM}


class _Worker(NamedTuple):
    process: BaseProcess
    pipe: Connection


class Processes:
    pace = _PACE
    isolates = True

    def __init__(self, work: Callable[[Any], object], jobs: int) -> None:
        self._work = work
        self._jobs = jobs
        self._workers: dict[_Worker, list[int]] = {}  # the keys of the batches that each holds

    def open(self) -> None:
        for _ in range(self._jobs):
            self._start()

    def capacity(self) -> int:
        return 2 * self._jobs  # with one in reserve, a worker never waits for this process

    def send(self, key: int, batch: bytes) -> None:
        if len(self._workers) < self._jobs:
            self._start()
        worker = min(self._workers, key=lambda worker: len(self._workers[worker]))
        self._workers[worker].append(key)
        with suppress(OSError):  # if it has died, `receive` finds that out
            worker.pipe.send_bytes(batch)

    def receive(self, timeout: float) -> list[tuple[int, Done | Lost]]:
        busy = [worker for worker, held in self._workers.items() if held]
        ready = wait([worker.pipe for worker in busy], timeout)
        # A child of a user's function can hold the pipe of a dead worker open.
        return [
            ending
            for worker in busy
            if worker.pipe in ready or not (ready or worker.process.is_alive())
            for ending in self._endings(worker)
        ]

    def _endings(self, worker: _Worker) -> list[tuple[int, Done | Lost]]:
        held = self._workers.get(worker)
        if not held:
            return []
        with suppress(EOFError, OSError):
            if worker.pipe.poll():
                done: Done = worker.pipe.recv()
                return [(held.pop(0), done)]
        worker.process.join(1)
        lost = Lost(_cause_of_death(worker.process.exitcode))
        self._end(worker)
        self._call_the_roll()
        return [(held[0], lost), *((key, Done([], 0.0)) for key in held[1:])]

    def _call_the_roll(self) -> None:
        """An idle worker may have died too, and the item that is tried next would get the blame."""
        for worker in [worker for worker, held in self._workers.items() if not held]:
            try:
                worker.pipe.send_bytes(pack([]))
                worker.pipe.recv()
            except (EOFError, OSError):
                self._end(worker)

    def close(self) -> None:
        with hold:
            for worker in self._workers:
                worker.process.kill()
            for worker in list(self._workers):
                self._end(worker)

    def _end(self, worker: _Worker) -> None:
        worker.process.kill()
        worker.process.join()
        worker.pipe.close()
        del self._workers[worker]

    @cached_property
    def _pickled_work(self) -> bytes:
        return pickle.dumps(self._work)

    def _start(self) -> _Worker:
        method = _start_method()
        context: Any = multiprocessing.get_context(method)
        work = self._work if method == "fork" else self._pickled_work
        try:
            ours, theirs = context.Pipe()
            with theirs, hold, _signals_blocked(method):
                worker = _Worker(context.Process(target=_serve, args=(work, theirs)), ours)
                worker.process.start()
                self._workers[worker] = []
        except OSError as error:
            raise WorkerError(f"cannot start a worker: {error}; try fewer --jobs") from None
        return worker


def _start_method() -> str:
    """Forking saves loading the rules again, but is safe only on Linux and without threads."""
    alone = threading.active_count() == 1
    return "fork" if sys.platform == "linux" and alone else "spawn"


@contextmanager
def _signals_blocked(method: str) -> Iterator[None]:
    """A worker inherits the block, so Ctrl-C cannot reach it before it is set to ignore that."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    if method == "spawn":
        from multiprocessing import resource_tracker

        resource_tracker.ensure_running()  # starting it lifts the block
    before = signal.pthread_sigmask(signal.SIG_BLOCK, _STOPS)
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _cause_of_death(code: int | None) -> str:
    if code is not None and code < 0:
        with suppress(ValueError):
            hint = ", as when memory runs out" if code == -signal.SIGKILL else ""
            return signal.Signals(-code).name + hint
    return f"exit code {code}"


def _serve(work: Callable[[Any], object] | bytes, pipe: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent gets it too, and ends us
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    if hasattr(signal, "pthread_sigmask"):
        signal.pthread_sigmask(signal.SIG_UNBLOCK, _STOPS)
    threading.Thread(target=_die_with_parent, daemon=True).start()
    try:
        task, fault = pickle.loads(work) if isinstance(work, bytes) else work, ""
    except Exception as error:
        task, fault = None, f"a worker cannot load the rules: {describe(error)}"
    gc.freeze()  # the grammar is never garbage, and a walk over it would copy the shared pages
    # A thread takes the batches in, or both ends of the pipe could be stuck in sending.
    inbox: SimpleQueue[bytes] = SimpleQueue()
    threading.Thread(target=_take_in, args=(pipe, inbox), daemon=True).start()
    with suppress(OSError):
        while batch := inbox.get():
            done = work_through(task, batch, _PACE) if task else Done([], 0.0, fault)
            with suppress(OSError, AttributeError):
                sys.stdout.flush()  # what a user's function has printed
            pipe.send(done)


def _take_in(pipe: Connection, inbox: SimpleQueue[bytes]) -> None:
    with suppress(EOFError, OSError):
        while True:
            inbox.put(pipe.recv_bytes())
    inbox.put(b"")


def _die_with_parent() -> None:
    """A parent that is killed outright cannot end its workers."""
    parent = multiprocessing.parent_process()
    assert parent is not None
    parent.join()
    os._exit(1)
