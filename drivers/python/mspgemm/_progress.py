"""Tells a caller how far a long call has come."""

import contextlib
import contextvars
import sys
from collections.abc import Callable, Iterator
from typing import TypeAlias

Progress: TypeAlias = Callable[[float], object] | bool | None

# The engine tells this, on the thread that waits for it.
listener: contextvars.ContextVar[Callable[[float], object] | None] = contextvars.ContextVar("listener", default=None)


def _draw_bar(share: float) -> None:
    print(f"\r[{'#' * int(30 * share):30}] {int(100 * share):3}%", end="", file=sys.stderr, flush=True)


@contextlib.contextmanager
def told_to(progress: Progress) -> Iterator[None]:
    """The shares never fall, and a call that succeeds ends with 1."""
    if not (progress is None or isinstance(progress, bool) or callable(progress)):
        raise TypeError(f"progress must be True or a function of the share that is done, not {type(progress).__name__}")
    if progress is None or progress is False:
        yield
        return
    show, most = _draw_bar if progress is True else progress, 0.0

    def tell(share: float) -> None:
        nonlocal most
        most = max(most, share)
        # The function may make calls of its own, which must not report to it.
        token = listener.set(None)
        try:
            show(most)
        finally:
            listener.reset(token)

    token = listener.set(tell)
    try:
        yield
        tell(1.0)
    finally:
        listener.reset(token)
        if progress is True:
            print(file=sys.stderr)
