"""Installed when editable: finds taracena in its checkout, and its compiled parts beside this."""

import os
import sys
from importlib.machinery import ModuleSpec
from importlib.util import spec_from_file_location

_TOP_LEVEL = ("bridge", "pyport", "golden")


class _Finder:
    def __init__(self, checkout: str) -> None:
        self._checkout = checkout

    def find_spec(self, name: str, *_: object) -> ModuleSpec | None:
        package, _dot, part = name.partition(".")
        if package != "taracena" or part not in ("", "_optimal", *_TOP_LEVEL):
            return None
        inside = () if part in _TOP_LEVEL else ("src", "taracena")
        source = os.path.normpath(os.path.join(self._checkout, *inside, part))
        compiled = [os.path.join(os.path.dirname(__file__), part)] if part else []
        return spec_from_file_location(
            name,
            os.path.join(source, "__init__.py"),
            submodule_search_locations=[source, *compiled],
        )


def install(checkout: str) -> None:
    sys.meta_path.insert(0, _Finder(checkout))
