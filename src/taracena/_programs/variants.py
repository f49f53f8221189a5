"""Private copies of the port, with its source changed or its routines wrapped.

Repairs, traces and replays all work on such copies, so the twins need no switches.
"""

import builtins
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any, cast

from taracena import pyport
from taracena._model.problem import Problem

from .engines import Engine

Routine = Callable[..., Any]


@cache
def source(unit: str) -> str:
    return Path(pyport.__file__).with_name(f"{unit}.py").read_text(encoding="utf-8")


@lru_cache(maxsize=256)
def _compiled(unit: str, text: str) -> CodeType:
    return compile(text, f"<a copy of pyport/{unit}.py>", "exec")


def port_copy(
    sources: Mapping[str, str],
    wrappers: Mapping[str, Callable[[Routine], Routine]] | None = None,
    names: Mapping[str, object] | None = None,
) -> Engine:
    """An engine in which some units have other source.

    ``wrappers`` replace routines, by name, with what they make of them. ``names`` become
    globals of every unit.
    """
    return cast(Engine, unit_loader(sources, wrappers, names)("_api"))


def unit_loader(
    sources: Mapping[str, str],
    wrappers: Mapping[str, Callable[[Routine], Routine]] | None = None,
    names: Mapping[str, object] | None = None,
) -> Callable[[str], ModuleType]:
    """Returns a function that gives any module, such as "lowbnd", of such a copy of the port."""
    modules: dict[str, ModuleType] = {}

    def find(name: str, _: Any, __: Any, wanted: Sequence[str], level: int) -> ModuleType:
        return load(name) if level else __import__(name, fromlist=wanted)

    scope = vars(builtins) | {"__import__": find}

    def load(unit: str) -> ModuleType:
        if unit not in modules:
            modules[unit] = ModuleType(f"{pyport.__name__}.{unit}")
            found = vars(modules[unit])
            found["__builtins__"] = scope
            exec(_compiled(unit, sources.get(unit) or source(unit)), found)
            found.update(names or {})
            for name, wrap in (wrappers or {}).items():
                if getattr(found.get(name), "__globals__", None) is found:  # defined here
                    found[name] = wrap(found[name])
        return modules[unit]

    return load


@dataclass(frozen=True)
class _Converted(Problem):
    convert: Callable[[float], Any] = float

    @property
    def card(self) -> tuple[Any, ...]:
        return tuple(map(self.convert, super().card))


def in_numbers_of(problem: Problem, convert: Callable[[float], Any]) -> Problem:
    """The port computes in the type of the card's numbers, so this sets its arithmetic."""
    return _Converted(**vars(problem), convert=convert)
