"""Loads kernel/, and declares its structs as the C does. Its calls release the GIL."""

import ctypes
import os
import sys
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from ctypes import Structure, c_double, c_int64, c_void_p
from functools import cache
from importlib.machinery import EXTENSION_SUFFIXES
from pathlib import Path
from typing import Any

import numpy as np

from taracena._model.float_mode import keeping_mode
from taracena._model.problem import Problem

RunAll = Callable[[Callable[[Any], Any], Sequence[Any]], Iterator[Any]]


def _fields(kind: type, names: str) -> list[tuple[str, Any]]:
    return [(name, kind) for name in names.split()]


class Model(Structure):
    _fields_ = _fields(c_double, "ki kv kr ka r0 t0")


class Lot(Structure):
    _fields_ = (
        ("model", Model),
        *_fields(c_int64, "size last_target"),
        *_fields(c_double, "negligible tie"),
        ("later_kink_count", c_int64),
        *_fields(c_void_p, "later_kinks band later_saving saving sample to_beat"),
        *_fields(c_void_p, "open still_open open_cells reach busy"),
    )


class Row(Structure):
    _fields_ = (
        *_fields(c_int64, "inspected fewest"),
        ("band", c_int64 * 6),
        ("break_even", c_int64 * 3),
        *_fields(c_void_p, "unseen_gap upper lower"),
    )


class LotSequence(Structure):
    _fields_ = (
        ("model", Model),
        ("lots", c_int64),
        *_fields(c_void_p, "size kind"),
        ("kinds", c_int64),
        *_fields(c_double, "floor unseen_floor"),
    )


class Source(Structure):
    _fields_ = _fields(c_void_p, "unseen_gap fixed_gap wanted sample")


_ARGUMENTS = {  # p is a pointer, and i a 64-bit integer
    "begin_rows": "pii",
    "sweep": "ppiip",
    "narrow_rows": "pii",
    "finish_rows": "pii",
    "kink_gaps": "piiipip",
    "solve_cells": "pppiipip",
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
        function.argtypes = [c_void_p if letter == "p" else c_int64 for letter in letters]
        function.restype = c_int64 if name == "solve_cells" else None
    return library


def model_of(problem: Problem) -> Model:
    return Model(*problem.card[:6])


def filled(kind: type[Structure], /, **fields: Any) -> Any:
    """A struct that points at the arrays among its fields, and keeps them alive."""
    plain = {k: x.ctypes.data if isinstance(x, np.ndarray) else x for k, x in fields.items()}
    struct = kind(**plain)
    struct.arrays = fields
    return struct


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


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
