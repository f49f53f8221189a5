"""Runs someone else's program on a card, without a shell and within limits."""

import contextlib
import os
import re
import shlex
import signal
import subprocess
import time
from collections.abc import Sequence
from tempfile import TemporaryFile
from typing import IO

from taracena._formats.decoding import StrPath, decode
from taracena._model.checks import InputError

CRASHED, TIMED_OUT, UNREADABLE = "crashed", "timed_out", "unreadable"
MAX_OUTPUT = 20_000_000  # bytes; over 100 times the longest report of a random case


class NoAnswerError(Exception):
    """Its arguments are CRASHED, TIMED_OUT or UNREADABLE, and the details."""


class Outside:
    def __init__(self, command: str | Sequence[StrPath], timeout: float) -> None:
        try:
            self.words = _split(command) if isinstance(command, str) else [*map(str, command)]
        except ValueError as error:
            raise InputError(f"--against is not a valid command: {error}") from None
        if not self.words:
            raise InputError("--against needs a command, as in './myport {program}'")
        self.timeout = timeout

    def output(self, program: str, lines: str) -> str:
        words = [word.replace("{program}", program) for word in self.words]
        with TemporaryFile() as stdin, TemporaryFile() as stdout, TemporaryFile() as stderr:
            stdin.write(f"{lines}\n".encode())
            stdin.seek(0)
            try:
                process = subprocess.Popen(
                    words, stdin=stdin, stdout=stdout, stderr=stderr, start_new_session=True
                )
            except OSError as error:
                raise InputError(f"--against cannot start {words[0]!r}: {error.strerror}") from None
            try:
                status = self._wait(process, stdout, stderr)
            finally:
                _end(process)
            if status:
                raise NoAnswerError(CRASHED, _last_words(status, stderr))
            stdout.seek(0)
            try:
                return decode(stdout.read(MAX_OUTPUT))
            except InputError:
                raise NoAnswerError(UNREADABLE, "its output is not text") from None

    def _wait(self, process: subprocess.Popen[bytes], *outputs: IO[bytes]) -> int:
        deadline = time.monotonic() + self.timeout
        while True:
            with contextlib.suppress(subprocess.TimeoutExpired):
                process.wait(0.005)
            if sum(os.fstat(output.fileno()).st_size for output in outputs) > MAX_OUTPUT:
                raise NoAnswerError(UNREADABLE, f"it went on past {MAX_OUTPUT // 10**6} MB")
            if process.returncode is not None:
                return process.returncode
            if time.monotonic() > deadline:
                raise NoAnswerError(TIMED_OUT, f"no end after {self.timeout:g} s (see --timeout)")


def _split(command: str) -> list[str]:
    r"""As a shell would, but a word that looks like a Windows path keeps its backslashes."""

    def protect(match: re.Match[str]) -> str:
        word = match[0]
        if "'" in word or not re.search(r'^"?\\\\\w|(?<!\\)\\[\w.{]', word):
            return word
        return re.sub(r'\\(?![\s"])', r"\\\\", word)

    return shlex.split(re.sub(r"""(?:'[^']*'|"(?:[^"\\]|\\.)*"|\\.|\S)+""", protect, command))


def _end(process: subprocess.Popen[bytes]) -> None:
    """Ends the program and whatever it started."""
    if hasattr(os, "killpg"):
        with contextlib.suppress(ProcessLookupError, PermissionError):
            os.killpg(process.pid, signal.SIGKILL)
    process.kill()
    process.wait()


def _last_words(status: int, stderr: IO[bytes]) -> str:
    stderr.seek(0)
    said = " ".join(stderr.read(2000).decode(errors="replace").split())[:300]
    said = "".join(c if c.isprintable() else "?" for c in said)
    how = f"exit status {status}" if status > 0 else f"signal {-status}"
    return f"{how}: {said}" if said else how
