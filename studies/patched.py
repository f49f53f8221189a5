"""Loads a private copy of the port with its source changed."""

import sys
from collections.abc import Mapping
from pathlib import Path
from types import ModuleType

from taracena import pyport

# Each comes after those that it imports.
UNITS = (
    *("blocks", "start", "addrow", "func", "fibon", "search", "lowbnd", "nstar", "decide"),
    *("expect", "lastlt", "bkward", "bayes2", "bayes3", "bayes4", "bayes5"),
)


def source(unit: str) -> str:
    return Path(pyport.__file__).with_name(f"{unit}.py").read_text()


def patched_port(sources: Mapping[str, str]) -> ModuleType:
    """An engine in which the named units have this source."""
    modules = {"_patched": ModuleType("_patched")}
    sys.modules.update(modules)
    try:
        for unit in (*UNITS, "_api"):
            module = ModuleType(f"_patched.{unit}")
            module.__package__ = "_patched"
            sys.modules[module.__name__] = modules[module.__name__] = module
            exec(compile(sources.get(unit) or source(unit), unit, "exec"), vars(module))
    finally:
        for name in modules:
            del sys.modules[name]
    return module
