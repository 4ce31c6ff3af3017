"""Runs every compiled call on one thread of our own.

Kokkos gives its pool to the thread that starts it, so this way each Python thread gets all cores. The caller only
waits, and can take Ctrl-C. OpenMP's settings and threads belong to that thread too: we change none of another
library's, and a child after ``fork``, which starts a new one, does not wait for threads that it lacks.
"""

import _thread
import atexit
import contextlib
import functools
import itertools
import os
import queue
import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import Any, TypeVar

from . import _progress, _threads
from ._native import core

T = TypeVar("T")


class _Job:
    def __init__(self, work: Callable[[core.Control], Any], threads: int) -> None:
        self.work = work
        self.threads = threads
        self.control = core.Control(threads)
        self.outcome: Future[Any] = Future()
        self.is_abandoned = False

    def abandon(self) -> None:
        self.is_abandoned = True
        self.control.stop()

    def renew(self) -> bool:
        """Lets a job that was stopped run again, unless its caller has abandoned it."""
        self.control = core.Control(self.threads)
        return not self.is_abandoned


class _Engine:
    def __init__(self) -> None:
        self.jobs: queue.SimpleQueue[_Job] = queue.SimpleQueue()
        # Held during a call, and during a fork. A thread can release an RLock only if it holds it.
        self.busy = threading.RLock()
        # Is passed on the way to `busy`, so that one who waits for that is next.
        self.gate = threading.Lock()
        self.starting = threading.Lock()
        self.thread: threading.Thread | None = None
        self.running: core.Control | None = None
        self.postponed: core.Control | None = None
        self.is_closed = False

    def start(self) -> bool:
        """Returns whether the thread takes jobs. It does not once the interpreter is ending."""
        with self.starting:
            if self.thread is None and not self.is_closed:
                _threads.warn_of_too_many()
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
        job.outcome.set_running_or_notify_cancel()
        while not job.outcome.done():
            self.take_turn()
            try:
                self.running = job.control
                if self.is_closed:
                    raise SystemExit
                job.outcome.set_result(job.work(job.control))
            except BaseException as error:
                if self.is_closed:
                    # Only daemon threads are left by then, and this ends one without a word.
                    job.outcome.set_exception(SystemExit())
                elif self.postponed is not job.control or not job.renew():
                    job.outcome.set_exception(error)
            finally:
                self.running = None
                self.busy.release()

    def take_turn(self, timeout: float = -1) -> bool:
        """Acquires `busy`, which the caller must release."""
        with self.gate:
            return self.busy.acquire(timeout=timeout)

    def begin_fork(self) -> None:
        """Waits for a running call, since the child must not inherit Kokkos in the middle of one."""
        try:
            self.take_turn()
        except BaseException as error:
            # Python forks whatever this raises. So the call is stopped, which changes nothing, and runs again later.
            has_turn = False
            while not has_turn:
                with contextlib.suppress(KeyboardInterrupt):
                    if (control := self.running) is not None:
                        self.postponed = control
                        control.stop()
                    has_turn = self.take_turn(0.1)
            if not isinstance(error, KeyboardInterrupt):
                raise
            _interrupt_after_fork()

    def end_fork(self) -> None:
        # A signal may have come just after the lock was acquired, and then it is held twice.
        with contextlib.suppress(RuntimeError):
            while True:
                self.busy.release()

    def close(self) -> None:
        """No compiled code may be running when the interpreter ends."""
        self.is_closed = True
        if (control := self.running) is not None:
            control.stop()
        with self.busy:
            pass


def _interrupt_after_fork() -> None:
    """Makes the `fork` that is under way raise KeyboardInterrupt in the parent.

    Python drops an exception that is raised in a hook. So this hook runs last, and has no Python code in which the
    signal could be handled. A hook cannot be removed, but this one does nothing once its iterator is used up.
    """
    once = itertools.starmap(_thread.interrupt_main, [()])
    os.register_at_fork(after_in_parent=functools.partial(next, once, None))


_engine = _Engine()


def _renew() -> None:
    global _engine
    _engine = _Engine()


os.register_at_fork(
    before=lambda: _engine.begin_fork(), after_in_parent=lambda: _engine.end_fork(), after_in_child=_renew
)
atexit.register(lambda: _engine.close())


def run(work: Callable[[core.Control], T], threads: int | None) -> T:
    job = _Job(work, _threads.for_call(threads))
    if not _engine.start():
        if _engine.is_closed and threading.current_thread() is not threading.main_thread():
            raise SystemExit
        with _engine.busy:
            return work(job.control)
    try:
        _engine.jobs.put(job)
        tell = _progress.listener.get()
        while tell is not None and not wait([job.outcome], 0.1).done:
            tell(job.control.done())
        result: T = job.outcome.result()
    except BaseException:
        # The caller may change the operands once we return, so a call that has begun must end first.
        job.abandon()
        if not job.outcome.cancel():
            job.outcome.exception()
        raise
    return result
