"""Finding the kernel, and sharing structs with it."""

import pytest

from taracena import _optimal
from taracena._optimal import compiled


@pytest.mark.parametrize(
    "name", ["_kernel.so", "lib_kernel.dylib", "_kernel.dll", "lib_kernel.dll"]
)
def test_the_library_is_found_under_each_systems_name(name, tmp_path, monkeypatch):
    monkeypatch.setattr(_optimal, "__path__", [str(tmp_path)])
    (tmp_path / "lib_kernel.dll.a").touch()
    assert compiled._library() is None
    (tmp_path / name).touch()
    assert compiled._library() == tmp_path / name
