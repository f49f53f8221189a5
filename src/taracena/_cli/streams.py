"""Results go to standard output; progress and warnings go to standard error."""

import argparse
import csv
import io
import os
import stat
import sys
from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import TextIO

from taracena._formats.deck import DECK_FORMATS
from taracena._formats.decoding import MAX_BYTES, read_bytes, read_within
from taracena._formats.output import json_text
from taracena._formats.saving import WINDOWS
from taracena._model.checks import InputError


class _ClosedOutput(io.TextIOBase):
    """Stands for a standard output that was closed before we started."""

    def write(self, text: str) -> int:
        raise InputError("standard output is closed, so the result has nowhere to go")


def prepare_output() -> None:
    """Replaces a closed stream, and an encoding that nobody chose.

    Python gives None for a closed stream, and `print` takes that to mean standard output.

    The output becomes UTF-8 in an ASCII locale, and in place of the code page that Windows gives
    to a pipe or a file. A Windows console takes any character as it is.
    """
    if sys.stdout is None:
        sys.stdout = _ClosedOutput()
    if sys.stderr is None:
        sys.stderr = open(os.devnull, "w", encoding="utf-8")  # noqa: SIM115
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            chosen_by_windows = WINDOWS and not os.environ.get("PYTHONIOENCODING")
            encoding = "utf-8" if chosen_by_windows or stream.encoding == "ascii" else None
            stream.reconfigure(encoding=encoding, errors="backslashreplace")
            if WINDOWS and not stream.isatty():
                stream.reconfigure(newline="\n")  # `git apply` refuses a diff with CR LF.


def add_format(parser: argparse.ArgumentParser, third: str = "csv") -> None:
    parser.add_argument(
        "--format",
        choices=("text", "json", third),
        default="text",
        help=f"text to read (the default), or json or {third} for programs",
    )


def add_deck_format(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--deck-format",
        choices=DECK_FORMATS,
        default="auto",
        help="how to read a deck: card takes the 1983 columns I5,8F7.2, where 30 means 0.30; "
        "free takes numbers as typed; auto (the default) takes whichever is valid",
    )


def read_input(name: str, limit: int = MAX_BYTES) -> bytes:
    """Returns the bytes of a file, or of standard input if the name is "-"."""
    if name != "-":
        return read_bytes(name, limit)
    data = read_within(sys.stdin.buffer, limit) if sys.stdin else b""
    if data is None:
        raise InputError(f"standard input is longer than {limit // 10**6} MB")
    return data


def print_lines(lines: Iterable[str]) -> None:
    sys.stdout.writelines(f"{line}\n" for line in lines)


def print_json(data: object) -> None:
    print(json_text(data, indent=1))


def print_csv(header: Sequence[str], rows: Iterable[Iterable[object]]) -> None:
    if WINDOWS and _starts_a_utf8_file():
        # Without this mark Excel would take the file to be in the system's code page.
        rows = [tuple(row) for row in rows]
        if not all(str(cell).isascii() for row in (header, *rows) for cell in row):
            sys.stdout.write("\ufeff")
    writer = csv.writer(sys.stdout, lineterminator="\n")
    writer.writerow(header)
    writer.writerows(rows)


def _starts_a_utf8_file() -> bool:
    try:
        status = os.fstat(sys.stdout.fileno())
    except OSError:
        return False
    is_empty_file = stat.S_ISREG(status.st_mode) and status.st_size == 0
    return is_empty_file and sys.stdout.encoding == "utf-8"


def abandon(stream: TextIO) -> None:
    """Stops writing to a stream that has failed. Python flushes it once more at exit."""
    with suppress(io.UnsupportedOperation):
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def say(message: str) -> None:
    """Writes a line to standard error. If nobody can read it, the result is still wanted."""
    try:
        print(f"taracena: {message}", file=sys.stderr, flush=True)
    except OSError:
        abandon(sys.stderr)


def complain(message: str) -> None:
    say(f"error: {' '.join(message.splitlines())}")


def note(message: str) -> None:
    say(f"note: {message}")


def warn(message: str) -> None:
    say(f"warning: {message}")
