"""Loads the compiled kernel, and gives the threads that call it."""

import ctypes
import math
import os
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from functools import cache
from importlib.machinery import EXTENSION_SUFFIXES
from importlib.resources import as_file, files
from importlib.resources.abc import Traversable
from typing import Any

from taracena._model.float_mode import keeping_mode

from .quota import cpu_quota

RunAll = Callable[[Callable[[Any], Any], Sequence[Any]], Iterator[Any]]


def _library() -> Traversable | None:
    """The kernel's file, named as an extension of Python or as any system's shared library."""
    suffixes = (*EXTENSION_SUFFIXES, ".so", ".dylib", ".dll")
    names = {stem + suffix for stem in ("_kernel", "lib_kernel") for suffix in suffixes}
    for resource in files("taracena._optimal").iterdir():
        if resource.name in names:
            return resource
    return None


@cache
def kernel() -> Any:
    """The library, or None in an install without it. Call its functions through calls.py."""
    if (library := _library()) is None:
        return None
    try:
        with as_file(library) as path, keeping_mode():
            return ctypes.CDLL(str(path))
    except OSError:
        return None


def cores() -> int:
    """How many threads can be kept busy."""
    count = os.cpu_count() or 1
    if hasattr(os, "sched_getaffinity"):
        count = len(os.sched_getaffinity(0))
    return math.ceil(min(count, cpu_quota()))


@contextmanager
def workers(threads: int) -> Iterator[RunAll]:
    """Something like map. After Ctrl-C, it waits only for the calls that have begun."""
    pool = ThreadPoolExecutor(threads)

    def run_all(job: Callable[[Any], Any], parts: Sequence[Any]) -> Iterator[Any]:
        if threads > 1 and len(parts) > 1:
            return pool.map(job, parts)
        return map(job, parts)

    try:
        yield run_all
    finally:
        pool.shutdown(cancel_futures=True)
