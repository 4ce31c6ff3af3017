"""How many threads a call may use."""

import warnings

from ._arguments import whole_number
from ._native import core

_OPENMP_AT_IMPORT = core.openmp_threads()


def _available() -> int:
    """threadpoolctl sets OpenMP's limit on the thread that calls it, and our calls run on another. So read it here."""
    limit = core.openmp_threads()
    is_default = limit == _OPENMP_AT_IMPORT
    return min((core.kokkos_threads() if is_default else 0) or limit, core.most_threads)


def for_call(threads: int | None) -> int:
    """A negative number counts back from all, as scikit-learn's `n_jobs` does."""
    available = _available()
    if threads is None:
        return available
    threads = whole_number("threads", threads)
    if threads == 0:
        raise ValueError("threads is 0, but must be at least 1, or -1 for all")
    return min(threads, available) if threads > 0 else max(available + 1 + threads, 1)


def warn_of_too_many() -> None:
    if (asked := core.kokkos_threads()) > core.most_threads:
        message = f"KOKKOS_NUM_THREADS asks for {asked} threads, but Kokkos runs at most {core.most_threads}"
        warnings.warn(message, RuntimeWarning, stacklevel=1)
