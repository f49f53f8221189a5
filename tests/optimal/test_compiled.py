"""Finding the kernel, sharing structs with it, and counting its threads."""

import math
from ctypes import ArgumentError, c_double

import numpy as np
import pytest

from taracena import golden
from taracena._model.lots import Lots
from taracena._optimal import calls, compiled, structs
from taracena._optimal.gaps import Gaps
from taracena._optimal.quota import cpu_quota


@pytest.mark.parametrize(
    "name", ["_kernel.so", "lib_kernel.dylib", "_kernel.dll", "lib_kernel.dll"]
)
def test_the_library_is_found_under_each_systems_name(name, tmp_path, monkeypatch):
    monkeypatch.setattr(compiled, "files", {"taracena._optimal": tmp_path}.get)
    (tmp_path / "lib_kernel.dll.a").touch()
    assert compiled._library() is None
    (tmp_path / name).touch()
    assert compiled._library() == tmp_path / name


def test_fields_are_read_from_a_declaration():
    assert structs.declared_fields("const double *a, b; int64_t c[2]; Kink *d;") == [
        ("a", "double", True, True, None),
        ("b", "double", True, False, None),
        ("c", "int64_t", False, False, 2),
        ("d", "Kink", False, True, None),
    ]


def test_a_struct_of_another_size_is_refused(monkeypatch):
    monkeypatch.setitem(structs._NUMBERS, "double", c_double * 2)
    with pytest.raises(RuntimeError, match="packs Model"):
        structs.struct.__wrapped__("Model")


def test_a_field_that_the_kernel_lacks_is_refused():
    with pytest.raises(RuntimeError, match=r"no Model\.kz: reinstall"):
        structs.new_struct("Model", kz=1.0)


@pytest.mark.parametrize(
    ("name", "fields", "words"),
    [
        ("Source", {"gaps": np.zeros(4, np.float32)}, "array of float64"),
        ("Source", {"sample": np.zeros(4, np.int64)}, "array of int32"),
        ("Source", {"gaps": 1234}, "array of float64"),
        ("Source", {"gaps": np.zeros(4)[::2]}, "contiguous"),
        ("Source", {"gaps": np.zeros((2, 3)).T}, "contiguous"),
        ("Source", {"gaps": np.frombuffer(bytes(16))}, "writeable"),
        ("Lot", {"band": np.zeros((3, 2), np.int64)}, "3 numbers for each Stretch"),
    ],
)
def test_a_struct_refuses_an_array_of_another_type_or_layout(name, fields, words):
    with pytest.raises(TypeError, match=words):
        structs.new_struct(name, **fields)


@pytest.mark.parametrize("rates", [np.array([0.1, 0.2], np.float32), np.full(4, 0.1)[::2]])
def test_a_call_refuses_an_array_of_another_type_or_layout(rates):
    with pytest.raises(ArgumentError, match="array must have"):
        calls.kink_gaps(structs.model_of(golden.example(1)), 3, rates)


@pytest.mark.parametrize(
    ("changes", "end", "room", "words"),
    [
        ({"size": 70_000}, 1, 70_000, "from 1 to 65,535 items"),
        ({}, 4, 9, "rows of a block are in the band"),
        ({}, 1, 0, "enough room"),
        ({"later_kink_count": 1}, 1, 9, "later_kinks has 2 numbers"),
        ({"later_saving": np.zeros(9)}, 2, 9, "each row that a sample reaches"),
        ({"later_saving": np.zeros(5)}, 1, 9, "later_saving has 6 numbers"),
    ],
)
def test_a_block_beyond_its_arrays_is_refused(changes, end, room, words):
    band = np.array(
        [[[0, s, start], [s + 1, s, start + s + 1]] for s, start in enumerate([0, 1, 3])]
    )
    fields = {"size": 2, "band": band, "later_kinks": np.zeros((0, 2))}
    lot = structs.new_struct("Lot", **fields | changes)
    with pytest.raises(ValueError, match=words):
        calls.solve_block(lot, 0, end, calls.room_for_block(room))


def test_a_row_without_room_for_its_cells_is_refused():
    gaps = Gaps(Lots(golden.example(1)))
    row = gaps.row(5, 5, [[0, 5, 0], [6, 5, 6], [0, 5, 0]])
    source, _ = gaps.weigh(row, 0.0, 0.0)
    targets = (structs.struct("LatticeRow") * 1)(gaps.row(6, 6, [[0, -1, 0]] * 3))
    with pytest.raises(ValueError, match=r"Source\.sample has 18 numbers"):
        calls.solve_cells(gaps.sequence, row, source, 0, 1, targets, 12)
    structs.set_fields(source, chance=np.empty(5))
    with pytest.raises(ValueError, match=r"Source\.chance has 6 numbers"):
        calls.weigh_row(gaps.sequence, row, source, 0.0, 0.0)
    with pytest.raises(ValueError, match="has a flow"):
        calls.follow_row(gaps.sequence, targets, 0.0, np.zeros(1), np.zeros(12))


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
