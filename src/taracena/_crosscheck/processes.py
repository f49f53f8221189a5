"""Begins a port's process without a shell, and ends it with all that it has started."""

import contextlib
import os
import re
import shlex
import shutil
import signal
import subprocess
import sys
import threading
from collections.abc import Iterator
from concurrent.futures import Future
from typing import IO, NamedTuple

from taracena._model.checks import InputError

WINDOWS = sys.platform == "win32"
Process = subprocess.Popen[bytes]

# A word of a command is a run of quoted stretches and characters other than spaces.
_POSIX_WORD = r"""(?:'[^']*'|"(?:[^"\\]|\\.)*"|\\.|\S)+"""
_WINDOWS_WORD = rf"""(?='){_POSIX_WORD}|(?:"(?:\\"|[^"])*"|\S)+"""
# A Windows path starts with a server's name, or has a lone backslash before a file's name.
_WINDOWS_PATH = r'^"?\\\\\w|(?<!\\)\\[\w.{]'


class Streams(NamedTuple):
    """The files that a port reads and writes."""

    stdin: IO[bytes]
    stdout: IO[bytes]
    stderr: IO[bytes]


def split_command(command: str) -> list[str]:
    """Splits a command as a shell would, but keeps the backslashes of Windows paths."""
    word = _WINDOWS_WORD if WINDOWS else _POSIX_WORD
    return shlex.split(re.sub(word, _protected, command))


def _protected(match: re.Match[str]) -> str:
    """Rewrites one word so that shlex leaves a Windows path in it whole."""
    word = match[0]
    if WINDOWS and not word.startswith("'"):  # Only a double quote is special there.
        return shlex.quote(re.sub(r'\\(")|"', r"\1", word))
    if "'" in word or not re.search(_WINDOWS_PATH, word):
        return word
    return re.sub(r'\\(?![\s"])', r"\\\\", word)


@contextlib.contextmanager
def running(words: list[str], streams: Streams) -> Iterator[Process]:
    """Begins a process, and ends it however the block is left."""
    begun: Future[Process] = Future()

    def begin() -> None:
        if begun.set_running_or_notify_cancel():
            try:
                begun.set_result(_begin(words, streams))
            except Exception as error:
                begun.set_exception(error)

    try:
        # A thread begins it, so that Ctrl-C cannot fall between its start and our hold on it.
        threading.Thread(target=begin).start()
        yield begun.result()
    finally:
        if not begun.cancel() and not begun.exception():
            _end(begun.result(), streams)


def _begin(words: list[str], streams: Streams) -> Process:
    program = words[0]
    if WINDOWS:  # Left to itself, Windows would find a .exe on the path, but no .bat or .cmd.
        program = shutil.which(program) or program
    try:
        return subprocess.Popen(
            [program, *words[1:]],
            stdin=streams.stdin,
            stdout=streams.stdout,
            stderr=streams.stderr,
            start_new_session=True,
        )
    except (OSError, ValueError) as error:
        why = getattr(error, "strerror", error)
        raise InputError(f"cannot start your port {words[0]!r}: {why}") from None


def _end(process: Process, streams: Streams) -> None:
    """Ends a process and whatever it started. Windows finds those only while it still runs."""
    with contextlib.suppress(OSError):
        if not WINDOWS:
            os.killpg(process.pid, signal.SIGKILL)
        elif process.poll() is None:
            subprocess.run(["taskkill", "/F", "/T", "/PID", str(process.pid)], capture_output=True)
    process.kill()
    process.wait()
    if sys.platform == "linux":
        _end_strays(process.pid, streams)


def _end_strays(port: int, streams: Streams) -> None:
    """Ends the children that left the port's process group, as `timeout` and `setsid` do."""
    ended: set[int] = set()
    # One of them may start another before it is ended, so we look until none is new.
    while strays := _strays(port, streams) - ended:
        for pid in strays:
            with contextlib.suppress(OSError):
                os.kill(pid, signal.SIGKILL)
        ended |= strays


def _strays(port: int, streams: Streams) -> set[int]:
    """Finds the processes that are in the port's session, or that share one of its streams."""
    try:
        pids = [int(name) for name in os.listdir("/proc") if name.isdigit()]
    except OSError:
        return set()
    found = set()
    for pid in pids:
        with contextlib.suppress(OSError):
            # Streams are slow to look up, so only processes numbered after the port are asked.
            if os.getsid(pid) == port or (pid > port and _shares_a_stream(pid, streams)):
                found.add(pid)
    return found


def _shares_a_stream(pid: int, streams: Streams) -> bool:
    for descriptor, file in enumerate(streams):
        with contextlib.suppress(OSError):
            if os.path.samestat(os.stat(f"/proc/{pid}/fd/{descriptor}"), os.fstat(file.fileno())):
                return True
    return False
