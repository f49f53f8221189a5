"""Installed when editable: finds taracena in its checkout, and its compiled parts beside this."""

import os
import sys
from importlib.machinery import ModuleSpec, SourceFileLoader
from importlib.util import spec_from_file_location

# These subpackages are folders at the top of the checkout, and the others are under src/.
_TOP_LEVEL = ("bridge", "pyport", "golden")


class _Loader(SourceFileLoader):
    """Loads a package from the checkout, and gives importlib.resources its compiled parts."""

    def get_resource_reader(self, name: str) -> object:
        from importlib.resources.readers import FileReader

        built = os.path.join(os.path.dirname(__file__), name.partition(".")[2])
        if not os.path.isdir(built):  # as in an install without a compiler
            return FileReader(self)
        return FileReader(SourceFileLoader(name, os.path.join(built, "__init__.py")))


class _Finder:
    """Tells Python where the packages are that span the checkout and the compiled parts."""

    def __init__(self, checkout: str) -> None:
        self._checkout = checkout

    def find_spec(self, name: str, *_: object) -> ModuleSpec | None:
        package, _dot, part = name.partition(".")
        if package != "taracena" or part not in ("", "_optimal", *_TOP_LEVEL):
            return None
        if part in _TOP_LEVEL:
            source = os.path.join(self._checkout, part)
        else:
            source = os.path.normpath(os.path.join(self._checkout, "src", "taracena", part))
        folders = [source]
        if part != "":
            folders.append(os.path.join(os.path.dirname(__file__), part))
        file = os.path.join(source, "__init__.py")
        loader = _Loader(name, file) if part == "_optimal" else None
        return spec_from_file_location(
            name, file, loader=loader, submodule_search_locations=folders
        )


def install(checkout: str) -> None:
    """Runs when Python starts, from the .pth file that editable_wheel.py writes."""
    sys.meta_path.insert(0, _Finder(checkout))
