"""A build or a process that cannot give the 1983 bits takes the blame itself."""

import json
import math
import subprocess
import sys
from dataclasses import replace

import pytest

import taracena
from taracena import bridge, golden
from taracena._model.result import make_result
from taracena._programs import self_check
from taracena.bridge import _programs
from taracena.bridge._calls import build

# Each changes the mode as it is loaded.
LIBRARIES = {
    "flushes subnormal": """
        #if defined __x86_64__
        __builtin_ia32_ldmxcsr(__builtin_ia32_stmxcsr() | 0x8040);
        #else
        __asm__ volatile("msr fpcr, %0" : : "r"(1UL << 24));
        #endif
    """,
    "does not round": "fesetround(FE_UPWARD);",
}


@pytest.fixture(autouse=True)
def _checked_afresh():
    self_check.remembered_miss.cache_clear()
    yield
    self_check.remembered_miss.cache_clear()


def one_bit_more(result):
    return replace(result, value=math.nextafter(result.value, 9))


@pytest.fixture
def one_bit_off(monkeypatch):
    monkeypatch.setattr(_programs, "make_result", lambda *parts: one_bit_more(make_result(*parts)))


@pytest.mark.parametrize(
    "command",
    [
        *("reproduce", "run bayes3 --example 1", "crosscheck", "record --output -"),
        *("run bayes3 --example 1 --arithmetic cyber", "record --output - --arithmetic cyber"),
    ],
)
def test_the_build_is_blamed_by_name(cli, one_bit_off, command):
    status, out, err = cli(*command.split())
    assert status == 1
    assert all(x in out + err for x in ("this build is at fault", *build().values()))
    assert "NOT REPRODUCED" not in out


def test_from_python_and_in_json(cli, one_bit_off):
    with pytest.warns(RuntimeWarning, match="this build is at fault"):
        taracena.run("bayes3", golden.example(1))
    assert "at fault" in json.loads(cli("crosscheck", "--format", "json").out)["build_fault"]
    assert cli("run", "bayes3", "--example", 1, "--engine", "python").status == 0


@pytest.mark.parametrize(
    "command", ["run bayes3 --example 1", "run bayes3 --example 1 --engine python", "crosscheck"]
)
def test_an_edited_record_is_not_blamed_on_an_engine(cli, monkeypatch, command):
    first, *others = golden.recorded()
    monkeypatch.setattr(golden, "recorded", lambda: [one_bit_more(first), *others])
    status, out, err = cli(*command.split(), *["--cases", 0] * (command == "crosscheck"))
    assert (status, "a file in golden/recorded/ has been changed" in out + err) == (1, True)
    assert "pyport/" not in out + err
    assert "legacy_fortran/" not in out + err


def test_an_edited_record_of_the_cyber(monkeypatch):
    edited = [("bayes5", golden.example(1), 1.5)]
    monkeypatch.setattr(self_check, "cyber_values", lambda arithmetic: edited)
    assert "golden/recorded/" in self_check.arithmetic_fault("fortran", "cyber")


def test_a_damaged_record_is_named(monkeypatch):
    monkeypatch.setattr(golden, "table_rows", lambda name: [["1", "cut short"]])
    assert "golden/recorded/ is damaged" in self_check.arithmetic_fault()


def test_swapped_answers_of_a_subroutine_are_blamed_on_the_signature_file(monkeypatch):
    def swapped(problem, right=bridge.search):
        best = right(problem)
        return best._replace(n=best.c, c=best.n)

    monkeypatch.setattr(bridge, "search", swapped)
    fault = self_check.arithmetic_fault()
    assert "first on SEARCH" in fault
    assert "_legacy.pyf" in fault
    assert "legacy_fortran/" not in fault


@pytest.mark.ci
def test_an_inverted_rounding_flag_is_named(monkeypatch):
    monkeypatch.setattr("taracena.bridge._calls.CYBER_ROUNDED", "cyber")
    for arithmetic in ("cyber", "cyber-rounded"):
        assert "bridge/_calls.py" in self_check.arithmetic_fault("fortran", arithmetic)


@pytest.mark.parametrize("words", LIBRARIES)
def test_the_process_is_blamed_unless_we_loaded_the_library(tmp_path, words):
    source = f"#include <fenv.h>\n__attribute__((constructor)) void f(void) {{{LIBRARIES[words]}}}"
    compile_it = ["cc", "-shared", "-fPIC", "-xc", "-", "-lm", "-o", tmp_path / "mode.so"]
    subprocess.run(compile_it, input=source, text=True, check=True)
    (tmp_path / "changer.py").write_text("import ctypes; ctypes.CDLL('./mode.so')")

    def run(load):
        script = (
            "from taracena._cli import main; from taracena._model.float_mode import *; "
            f"{load}('changer'); exit(main(['run', 'bayes3', '--example', '1']))"
        )
        command = [sys.executable, "-c", script]
        return subprocess.run(command, cwd=tmp_path, text=True, capture_output=True)

    theirs, ours = run("__import__"), run("keeping_mode()(__import__)")
    assert (theirs.returncode, ours.returncode, ours.stderr) == (1, 0, "")
    assert f"this process is at fault: it {words}" in theirs.stderr
