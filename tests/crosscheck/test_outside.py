"""Starting a port: its command, its output, and its end."""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from taracena import Problem, crosscheck
from taracena._crosscheck import outside, processes
from taracena._crosscheck.outside import PortStarter

PATHS = [
    (r"C:\ports\bayes.exe {program}", [r"C:\ports\bayes.exe", "{program}"]),
    (r'"C:\My Ports\bayes.exe" -x', [r"C:\My Ports\bayes.exe", "-x"]),
    (r"py .\src\{program}.py", ["py", r".\src\{program}.py"]),
    (r"\\server\share\port.exe", [r"\\server\share\port.exe"]),
    (r'"\\server\my share\port.exe"', [r"\\server\my share\port.exe"]),
    (r"""py -c "print(\"x\")" 'a\b c'""", ["py", "-c", 'print("x")', r"a\b c"]),
]


@pytest.mark.parametrize(
    ("command", "words"),
    [
        *PATHS,
        (r"C:\\ports\\bayes.exe", [r"C:\ports\bayes.exe"]),
        (r"./my\ port 'a\b' \"c", ["./my port", r"a\b", '"c']),
    ],
)
def test_a_windows_path_keeps_its_backslashes(command, words):
    assert PortStarter(command, 1).words == words


@pytest.mark.parametrize(
    ("command", "words"),
    [
        *PATHS,
        (r"C:\Users\O'Brien\port.exe", [r"C:\Users\O'Brien\port.exe"]),
        (r"java -cp out\ Port\$1 \(x)", ["java", "-cp", "out\\", r"Port\$1", r"\(x)"]),
        (r'port --in="C:\My Ports" ""', ["port", r"--in=C:\My Ports", ""]),
    ],
)
def test_on_windows_a_backslash_escapes_only_a_quote(command, words, monkeypatch):
    monkeypatch.setattr(processes, "WINDOWS", True)
    assert PortStarter(command, 1).words == words


def test_on_windows_a_port_is_ended_by_taskkill(tmp_path, monkeypatch):
    (fake := tmp_path / "taskkill").write_text(f'#!/bin/sh\necho "$@" > {tmp_path}/said\n')
    fake.chmod(0o755)
    monkeypatch.setenv("PATH", f"{tmp_path}{os.pathsep}{os.environ['PATH']}")
    monkeypatch.setattr(processes, "WINDOWS", True)
    monkeypatch.delattr(os, "killpg")
    ending = PortStarter(["sh", "-c", "echo $$; exec sleep 60"], 0.3).start("func", "", runs=2)
    assert ending.error.args[0] == "timed_out"
    assert (tmp_path / "said").read_text() == f"/F /T /PID {ending.text}"


def printing(stream, data, status=0):
    script = f"import sys; sys.{stream}.buffer.write({data!r}); sys.exit({status})"
    return PortStarter([sys.executable, "-S", "-c", script], 20).start("func", "")


@pytest.mark.parametrize(
    "data",
    [
        *(
            "Größe\r\n0.5\r\n".encode(code)
            for code in ("cp850", "utf-8-sig", "utf-16", "utf-16-le")
        ),
        "読込\n0.5\n".encode("shift_jis"),
        b"an unset name: \0\0\x81\n0.5\n",
    ],
    ids=range(6),
)
def test_output_in_any_encoding(data):
    assert printing("stdout", data).text.splitlines()[1:] == ["0.5"]


def test_a_crash_shows_both_ends_of_a_long_complaint():
    said = printing("stderr", f"Größe\n{'frame ' * 999}\nKeyError".encode("cp1252"), 3).error.args[
        1
    ]
    assert said.startswith("exit status 3: Größe") and said.endswith("KeyError")
    assert outside._status_in_words(3221225477) == "exit status 0xc0000005"


def alive(pid):
    stat = Path(f"/proc/{pid}/stat")
    try:
        return stat.read_text().rpartition(")")[2].split()[0] != "Z"
    except OSError:
        return False


def soon(condition):
    deadline = time.monotonic() + 30
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.01)
    return condition()


@pytest.mark.ci
@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
@pytest.mark.parametrize(
    ("number", "jobs", "status"), [(signal.SIGTERM, 2, -signal.SIGTERM), (signal.SIGINT, 1, 130)]
)
def test_a_signal_leaves_no_port_behind(tmp_path, number, jobs, status):
    (pids := tmp_path / "pids").touch()
    port = f"sh -c 'sleep 60 & echo $! >> {pids}; wait'"
    command = [sys.executable, "-m", "taracena", "crosscheck", "--against", port, f"--jobs={jobs}"]

    def as_in_a_terminal():
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    with subprocess.Popen(command, stderr=subprocess.DEVNULL, preexec_fn=as_in_a_terminal) as check:
        assert soon(lambda: len(pids.read_text().split()) == jobs)
        check.send_signal(number)
        assert check.wait(30) == status
    assert soon(lambda: not any(map(alive, pids.read_text().split())))


SMALL = Problem(1, 0, 0.5, 1, 4, 1, 4, 20)
MODES = [
    pytest.param({"batch": True}, id="batch"),
    pytest.param({}, id="cards", marks=pytest.mark.ci),
    pytest.param({"batch": True, "jobs": 2}, id="batch, jobs", marks=pytest.mark.ci),
    pytest.param({"jobs": 2}, id="cards, jobs", marks=pytest.mark.ci),
]


def endless(script, verdict, words, quick=False):
    return pytest.param(script, verdict, words, id=script, marks=() if quick else pytest.mark.ci)


@pytest.mark.ci
@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize(
    ("script", "verdict", "words"),
    [
        endless("yes", "unreadable", "MB on standard output, which begins 'y", quick=True),
        endless("yes 0.5", "unreadable", "MB on standard output"),
        endless("yes >&2", "unreadable", "MB on standard error"),
        endless("cat /dev/zero", "unreadable", "MB on standard output"),
        endless("cat /dev/zero >&2", "unreadable", "MB on standard error"),
        endless("yes | head -n 2000000", "unreadable", "1,000,000 lines"),
        endless("while printf .; do sleep 0.05; done", "timed_out", "begins '.", quick=True),
        endless("while echo .; do sleep 0.05; done", "timed_out", "no end after 1 s"),
        endless("while echo 0.5; do sleep 0.2; done", "timed_out", "begins '0.5"),
        endless("while printf . >&2; do sleep 0.05; done", "timed_out", "no end after 1 s"),
    ],
)
def test_a_port_that_prints_without_end_gets_a_verdict(tmp_path, script, verdict, words, mode):
    port = ["sh", "-c", f"sleep 60 & echo $$ $! >> {tmp_path}/pids; {script}"]
    report = crosscheck(port, programs="func", problems=SMALL, timeout=1, **mode)
    assert (report.passed, report.verdicts[verdict]) == (False, 1)
    assert words in " ".join(str(report).split())
    assert soon(lambda: not any(map(alive, (tmp_path / "pids").read_text().split())))


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
@pytest.mark.parametrize("leaver", ["timeout 60", "setsid"])
def test_a_child_that_leaves_the_process_group_is_ended_too(tmp_path, leaver):
    child = f"{leaver} sh -c 'echo $$ > {tmp_path}/pid; exec sleep 60'"
    script = f"{child} & until [ -s {tmp_path}/pid ]; do sleep 0.01; done"
    assert PortStarter(["sh", "-c", script], 20).start("func", "").error is None
    assert soon(lambda: not alive((tmp_path / "pid").read_text().strip()))
