"""Loads kernel/, and takes its structs from it. Its calls release the GIL."""

import ctypes
import math
import os
import re
import sys
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from ctypes import Structure, c_char, c_double, c_int64, c_void_p
from functools import cache
from importlib.machinery import EXTENSION_SUFFIXES
from pathlib import Path
from typing import Any

import numpy as np

from taracena._model.float_mode import keeping_mode
from taracena._model.problem import Problem

from .quota import cpu_quota

RunAll = Callable[[Callable[[Any], Any], Sequence[Any]], Iterator[Any]]


_NUMBERS: dict[str, Any] = {"double": c_double, "int64_t": c_int64}
_LETTERS = {"p": c_void_p, "i": c_int64, "d": c_double, "-": None}
_ARGUMENTS = {  # and after them, the result
    "room_for_block": "ii",
    "solve_block": "piippp-",
    "kink_gaps": "piiipip-",
    "weigh_row": "pppddd",
    "room_for_cells": "pii",
    "solve_cells": "pppiipipi",
    "follow_row": "ppdpp-",
}


def _library() -> Path | None:
    """The kernel's file, named as an extension of Python or as any system's shared library."""
    for folder in sys.modules["taracena._optimal"].__path__:
        for suffix in (*EXTENSION_SUFFIXES, ".so", ".dylib", ".dll"):
            for stem in ("_kernel", "lib_kernel"):
                if (path := Path(folder, stem + suffix)).is_file():
                    return path
    return None


@cache
def kernel() -> Any:
    """The compiled loops, or None in an install without them."""
    if (path := _library()) is None:
        return None
    try:
        with keeping_mode():
            library = ctypes.CDLL(str(path))
    except OSError:
        return None
    for name, letters in _ARGUMENTS.items():
        function = getattr(library, name)
        *function.argtypes, function.restype = (_LETTERS[letter] for letter in letters)
    return library


@cache
def struct(name: str) -> Any:
    """The ctypes twin of a struct in kernel/structs.h, from the declaration that was compiled."""
    text = ctypes.string_at(ctypes.addressof(c_char.in_dll(kernel(), f"{name}_fields"))).decode()
    twin = type(name, (Structure,), {"_fields_": _fields(text)})
    if ctypes.sizeof(twin) != c_int64.in_dll(kernel(), f"{name}_size").value:
        raise RuntimeError(f"the solver's kernel packs {name} oddly: build it without such flags")
    return twin


def _fields(declarations: str) -> list[tuple[str, Any]]:
    fields = []
    for base, names in re.findall(r"(?:const )?(\w+) ([^;]+);", declarations):
        for star, name, length in re.findall(r"(\*?)(\w+)(?:\[(\d+)\])?", names):
            kind = c_void_p if star else _NUMBERS.get(base) or struct(base)
            fields.append((name, kind * int(length) if length else kind))
    return fields


def filled(name: str, /, **fields: Any) -> Any:
    made = struct(name)()
    made.arrays = {}
    point(made, **fields)
    return made


def point(made: Any, /, **fields: Any) -> None:
    """Sets fields of a struct. It points at the arrays among them, and keeps them alive."""
    for name, value in fields.items():
        if not hasattr(made, name):
            raise RuntimeError(
                f"the solver's kernel has no {type(made).__name__}.{name}: reinstall taracena"
            )
        setattr(made, name, value.ctypes.data if isinstance(value, np.ndarray) else value)
    made.arrays.update(fields)


def model_of(problem: Problem) -> Any:
    return filled("Model", **{name: getattr(problem, name) for name, _ in struct("Model")._fields_})


def cores() -> int:
    """How many threads can be kept busy."""
    count = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return math.ceil(min(count or 1, cpu_quota()))


@contextmanager
def workers(threads: int) -> Iterator[RunAll]:
    """Something like map. After Ctrl-C, it waits only for the calls that have begun."""
    pool = ThreadPoolExecutor(threads)

    def run_all(job: Callable[[Any], Any], parts: Sequence[Any]) -> Iterator[Any]:
        return pool.map(job, parts) if threads > 1 and len(parts) > 1 else map(job, parts)

    try:
        yield run_all
    finally:
        pool.shutdown(cancel_futures=True)
