"""Loads the compiled module with the best vector path that this CPU can run."""

import importlib
import os
from types import ModuleType
from typing import TYPE_CHECKING

from . import _cpu

__all__ = ["core", "vector_path"]


def _choose_path() -> str:
    folder = os.path.join(os.path.dirname(_cpu.__file__), "_paths")
    runnable = ("portable", "avx2", "avx512")[: _cpu.runnable_paths]
    usable = [path for path in runnable if os.path.isdir(os.path.join(folder, path))]
    if not usable:
        raise ImportError(
            f"this mspgemm was built only for {', '.join(os.listdir(folder))}, which this CPU lacks; "
            "build it again here, or for every CPU with pip install . -Ccmake.define.MSPGEMM_PYTHON_PATHS=all"
        )
    wanted = os.environ.get("MSPGEMM_VECTOR_PATH") or usable[-1]
    if wanted not in usable:
        raise ImportError(f"MSPGEMM_VECTOR_PATH is {wanted!r}, but this CPU and this build have {', '.join(usable)}")
    return wanted


def _load(path: str) -> ModuleType:
    # Under OMP_PROC_BIND, OpenMP pins the thread that loads it, and all that this starts later would inherit that.
    allowed = os.sched_getaffinity(0)
    try:
        return importlib.import_module(f"._paths.{path}._core", __package__)
    finally:
        if os.sched_getaffinity(0) != allowed:
            os.sched_setaffinity(0, allowed)


vector_path: str = _choose_path()

if TYPE_CHECKING:
    from . import _core as core
else:
    core = _load(vector_path)
