"""Runs every compiled call on one thread of our own.

Kokkos gives its pool to the thread that starts it, so this way each Python thread gets all cores. The caller only
waits, and can take Ctrl-C. OpenMP's settings and threads belong to that thread too: we change none of another
library's, and a child after ``fork``, which starts a new one, does not wait for threads that it lacks.
"""

import atexit
import operator
import os
import queue
import threading
from collections.abc import Callable
from concurrent.futures import Future
from typing import Any, NamedTuple, TypeVar

from ._native import core

T = TypeVar("T")


class _Job(NamedTuple):
    work: Callable[[core.Control], Any]
    control: core.Control
    outcome: Future[Any]


class _Engine:
    def __init__(self) -> None:
        self.jobs: queue.SimpleQueue[_Job] = queue.SimpleQueue()
        self.busy = threading.Lock()
        # Is passed on the way to `busy`, so that one who waits for that is next.
        self.gate = threading.Lock()
        self.starting = threading.Lock()
        self.thread: threading.Thread | None = None
        self.running: core.Control | None = None
        self.is_closed = False

    def start(self) -> bool:
        """Returns whether the thread takes jobs. It does not once the interpreter is ending."""
        with self.starting:
            if self.thread is None and not self.is_closed:
                thread = threading.Thread(target=self.serve, name="mspgemm", daemon=True)
                try:
                    thread.start()
                except RuntimeError:
                    if threading.main_thread().is_alive():
                        raise
                    return False
                self.thread = thread
        return not self.is_closed

    def serve(self) -> None:
        while True:
            self.do(self.jobs.get())

    def do(self, job: _Job) -> None:
        self.take_turn()
        try:
            self.running = job.control
            if not job.outcome.set_running_or_notify_cancel():
                return
            if self.is_closed:
                raise SystemExit
            job.outcome.set_result(job.work(job.control))
        except BaseException as error:
            # Only daemon threads are left by then, and this ends one without a word.
            job.outcome.set_exception(SystemExit() if self.is_closed else error)
        finally:
            self.running = None
            self.busy.release()

    def take_turn(self) -> None:
        """Acquires `busy`, which the caller must release."""
        with self.gate:
            self.busy.acquire()

    def close(self) -> None:
        """No compiled code may be running when the interpreter ends."""
        self.is_closed = True
        if (control := self.running) is not None:
            control.stop()
        with self.busy:
            pass


_engine = _Engine()


def _renew() -> None:
    global _engine
    _engine = _Engine()


os.register_at_fork(
    before=lambda: _engine.take_turn(), after_in_parent=lambda: _engine.busy.release(), after_in_child=_renew
)
atexit.register(lambda: _engine.close())


def run(work: Callable[[core.Control], T], threads: int | None) -> T:
    if threads is not None and operator.index(threads) < 1:
        raise ValueError(f"threads is {threads}, but must be at least 1")
    job = _Job(work, core.Control(min(threads or 0, 2**31 - 1)), Future())
    if not _engine.start():
        if _engine.is_closed and threading.current_thread() is not threading.main_thread():
            raise SystemExit
        with _engine.busy:
            return work(job.control)
    try:
        _engine.jobs.put(job)
        result: T = job.outcome.result()
    except BaseException:
        # The caller may change the operands once we return, so a call that has begun must end first.
        job.control.stop()
        if not job.outcome.cancel():
            job.outcome.exception()
        raise
    return result
