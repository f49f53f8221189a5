"""Finding the kernel, sharing structs with it, and counting its threads."""

import math
from ctypes import c_double, c_int64, c_void_p

import pytest

from taracena import _optimal
from taracena._optimal import compiled
from taracena._optimal.quota import cpu_quota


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


V1 = {"cpu/cpu.cfs_period_us": "100000\n"}


@pytest.mark.parametrize(
    ("groups", "files", "quota"),
    [
        ("0::/", {"cpu.max": "150000 100000\n"}, 1.5),
        ("0::/", {"cpu.max": "max 100000\n"}, math.inf),
        ("0::/a/b", {"a/cpu.max": "200000 100000", "a/b/cpu.max": "400000 100000"}, 2),
        ("3:cpu,cpuacct:/docker/1f\n0::/", V1 | {"cpu/cpu.cfs_quota_us": "50000\n"}, 0.5),
        ("1:cpu:/", V1 | {"cpu/cpu.cfs_quota_us": "-1\n"}, math.inf),
        ("2:cpuset:/", V1 | {"cpu/cpu.cfs_quota_us": "50000\n"}, math.inf),
        ("0::/", {"cpu.max": ""}, math.inf),
        (None, {}, math.inf),
    ],
)
def test_a_containers_quota_is_read(groups, files, quota, tmp_path):
    files = {f"sys/fs/cgroup/{name}": text for name, text in files.items()}
    for name, text in (files | {"proc/self/cgroup": groups} if groups else {}).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    assert cpu_quota(tmp_path) == quota


def test_the_quota_limits_the_threads(monkeypatch):
    monkeypatch.setattr(compiled.os, "sched_getaffinity", lambda _: range(64), raising=False)
    for quota, threads in ((0.5, 1), (2.5, 3), (math.inf, 64)):
        monkeypatch.setattr(compiled, "cpu_quota", lambda quota=quota: quota)
        assert compiled.cores() == threads
