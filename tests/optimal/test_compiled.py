"""Finding the kernel, and sharing structs with it."""

from ctypes import c_double, c_int64, c_void_p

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


def test_fields_are_read_from_a_declaration():
    assert compiled._fields("const double *a, b; int64_t c[2]; Stretch d; const Kink *e;") == [
        ("a", c_void_p),
        ("b", c_double),
        ("c", c_int64 * 2),
        ("d", compiled.struct("Stretch")),
        ("e", c_void_p),
    ]


def test_a_struct_of_another_size_is_refused(monkeypatch):
    monkeypatch.setitem(compiled._NUMBERS, "double", c_double * 2)
    with pytest.raises(RuntimeError, match="packs Model"):
        compiled.struct.__wrapped__("Model")


def test_a_field_that_the_kernel_lacks_is_refused():
    with pytest.raises(RuntimeError, match=r"no Model\.kz: reinstall"):
        compiled.filled("Model", kz=1.0)
