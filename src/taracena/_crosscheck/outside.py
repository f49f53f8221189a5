"""Starts someone else's program, and bounds its time and its output."""

import contextlib
import os
import signal
import subprocess
import threading
import time
from collections.abc import Iterator, Sequence
from enum import Enum, auto
from itertools import count
from tempfile import TemporaryFile
from typing import IO, NamedTuple

from taracena._formats.decoding import StrPath, decode
from taracena._model.checks import InputError

from .processes import Process, Streams, running, split_command
from .spelling import Spelling

CRASHED, TIMED_OUT, UNREADABLE = "crashed", "timed_out", "unreadable"

_MEGABYTE = 1_000_000
_MOST_BYTES = 20 * _MEGABYTE  # This is over 100 times the longest report of a random case.
_BYTES_PER_FURTHER_RUN = 20_000
_MOST_LINES = 1_000_000  # Short lines take far longer to read than their bytes suggest.
_BYTES_READ_AFTER_FAILURE = _MEGABYTE
_POLL_SECONDS = 0.005
_QUOTED_CHARACTERS = 150  # A message quotes this much of each end of standard error.
_LARGEST_PLAIN_STATUS = 0xFFFF  # Windows documents its larger codes in hexadecimal.


class NoAnswerError(Exception):
    """A port gave no answer. The arguments are CRASHED, TIMED_OUT or UNREADABLE, and details."""

    @property
    def verdict(self) -> str:
        return str(self.args[0])

    @property
    def details(self) -> str:
        return str(self.args[1])


class NoMoreStartsError(Exception):
    """The port has been started as often as it may be, or is no longer wanted."""


class Limit(Enum):
    """A reason to cut a port off."""

    SILENCE = auto()  # It printed nothing for the time of one run.
    TIME = auto()  # It used up the time of the whole start.
    OUTPUT = auto()  # It printed too much.


class Ending(NamedTuple):
    """What one start of a port gave. A batch may have answered some runs before it failed."""

    text: str
    error: NoAnswerError | None
    seconds: float
    limit: Limit | None = None


class PortStarter:
    """Starts a port's command as often as it is asked to. ``timeout`` is the time for one run."""

    def __init__(
        self, command: str | Sequence[StrPath], timeout: float, spelling: Spelling = Spelling.FLAGS
    ) -> None:
        against = spelling.option("against")
        if isinstance(command, str):
            try:
                self.words = split_command(command)
            except ValueError as error:
                raise InputError(f"{against} is not a valid command: {error}") from None
        else:
            self.words = [str(word) for word in command]
        if not self.words:
            raise InputError(f"{against} needs a command, as in './myport {{program}}'")
        self.timeout = timeout
        self._timeout_option = spelling.option("timeout")
        self.cancelled = threading.Event()  # While it is set, ports in other threads are ended.
        self.times: list[float] = []  # It holds the seconds that each start took.
        self._starts_left: Iterator[int] = count(1)

    @contextlib.contextmanager
    def rationed(self, starts: int) -> Iterator[None]:
        """Within the block, any start beyond this many raises NoMoreStartsError."""
        self._starts_left = iter(range(starts, 0, -1))
        try:
            yield
        finally:
            self._starts_left = count(1)

    def start(self, program: str, lines: str, runs: int = 1, timeouts: int = 1) -> Ending:
        """Runs the port on these lines of input, which ask for ``runs`` runs.

        The whole start may last ``timeouts`` times the timeout, as long as the port keeps printing.
        """
        if next(self._starts_left, None) is None:
            raise NoMoreStartsError
        words = [word.replace("{program}", program) for word in self.words]
        most_bytes = _MOST_BYTES + _BYTES_PER_FURTHER_RUN * (runs - 1)
        began = time.monotonic()
        with TemporaryFile() as stdin, TemporaryFile() as stdout, TemporaryFile() as stderr:
            streams = Streams(stdin, stdout, stderr)
            stdin.write(f"{lines}\n".encode())
            stdin.seek(0)
            with running(words, streams) as process:
                limit = self._wait(process, streams, timeouts * self.timeout, most_bytes)
            seconds = time.monotonic() - began
            self.times.append(seconds)

            if limit is Limit.OUTPUT:
                amount = f"{most_bytes // _MEGABYTE} MB"
                return Ending("", _too_much(amount, streams), seconds, limit)
            if limit is not None:
                error = self._timed_out(streams)
            elif process.returncode != 0:
                error = NoAnswerError(CRASHED, _last_words(process.returncode, stderr))
            else:
                return _finished(_read(stdout, 0, most_bytes), streams, seconds)
            return Ending(_read(stdout, 0, _BYTES_READ_AFTER_FAILURE), error, seconds, limit)

    def _wait(
        self, process: Process, streams: Streams, most_seconds: float, most_bytes: int
    ) -> Limit | None:
        """Waits until the port ends, or until it reaches the limit that is returned."""
        began = last_printed = time.monotonic()
        printed = 0
        while True:
            with contextlib.suppress(subprocess.TimeoutExpired):
                process.wait(_POLL_SECONDS)
            now, size = time.monotonic(), _size(streams.stdout)
            if size + _size(streams.stderr) > most_bytes:
                return Limit.OUTPUT
            if process.returncode is not None:
                return None
            if self.cancelled.is_set():
                raise NoMoreStartsError
            if size > printed:
                printed, last_printed = size, now
            if now > last_printed + self.timeout:
                return Limit.SILENCE
            if now > began + most_seconds:
                return Limit.TIME

    def _timed_out(self, streams: Streams) -> NoAnswerError:
        details = f"no end after {self.timeout:g} s (see {self._timeout_option})"
        if _size(streams.stdout) > 0:
            details += f"; its output begins {_beginning(streams.stdout)}"
        return NoAnswerError(TIMED_OUT, details)


def _finished(text: str, streams: Streams, seconds: float) -> Ending:
    """Gives the ending of a port that exited by itself with status 0."""
    if max(text.count("\n"), text.count("\r")) > _MOST_LINES:
        return Ending("", _too_much(f"{_MOST_LINES:,} lines", streams), seconds, Limit.OUTPUT)
    return Ending(text, None, seconds)


def _too_much(amount: str, streams: Streams) -> NoAnswerError:
    if _size(streams.stderr) > _size(streams.stdout):
        name, file = "standard error", streams.stderr
    else:
        name, file = "standard output", streams.stdout
    details = f"it went on past {amount} on {name}, which begins {_beginning(file)}"
    return NoAnswerError(UNREADABLE, details)


def _size(file: IO[bytes]) -> int:
    return os.fstat(file.fileno()).st_size


def _read(file: IO[bytes], start: int, most_bytes: int) -> str:
    """Reads part of a port's output, in whatever encoding it has."""
    file.seek(start)
    data = file.read(most_bytes)
    try:
        return decode(data)
    except InputError:
        # An answer is ASCII, so a log line in another encoding need not spoil it.
        return decode(data.replace(b"\0", b"?"), "latin-1")


def _beginning(file: IO[bytes]) -> str:
    return repr(_read(file, 0, most_bytes=24))


def _last_words(status: int, stderr: IO[bytes]) -> str:
    """Says how a port crashed, and quotes its standard error."""
    text = _read(stderr, 0, _BYTES_READ_AFTER_FAILURE)
    unread = _size(stderr) - _BYTES_READ_AFTER_FAILURE
    if unread > 0:
        text += _read(stderr, unread, _BYTES_READ_AFTER_FAILURE)
    said = " ".join(text.split())
    # The cause comes first in some languages, and last in others.
    if len(said) > 2 * _QUOTED_CHARACTERS:
        said = f"{said[:_QUOTED_CHARACTERS]} ... {said[-_QUOTED_CHARACTERS:]}"
    said = "".join(character if character.isprintable() else "?" for character in said)
    if not said:
        return _status_in_words(status)
    return f"{_status_in_words(status)}: {said}"


def _status_in_words(status: int) -> str:
    if status < 0:
        return f"signal {-status} ({signal.strsignal(-status) or 'unknown'})"
    if status > _LARGEST_PLAIN_STATUS:
        return f"exit status {status:#x}"
    return f"exit status {status}"


@contextlib.contextmanager
def leaving_no_port_behind() -> Iterator[None]:
    """Makes SIGTERM and SIGHUP end the running ports before they end us.

    A port has a session of its own, which a signal to us does not reach. So such a signal first
    unwinds the stack, as Ctrl-C does, and then ends us as it would have.
    """
    caught: list[int] = []

    def unwind(number: int, _: object) -> None:
        caught.append(number)
        raise KeyboardInterrupt

    handled = _signals_that_would_end_us()
    for number in handled:
        signal.signal(number, unwind)
    try:
        yield
    finally:
        for number in handled:
            signal.signal(number, signal.SIG_DFL)
        if caught:
            signal.raise_signal(caught[0])


def _signals_that_would_end_us() -> list[int]:
    """Lists those that have no handler. Only the main thread may give them one."""
    if threading.current_thread() is not threading.main_thread():
        return []
    known = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]
    return [number for number in known if signal.getsignal(number) == signal.SIG_DFL]
