"""Shows how far a long command has got."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager


@contextmanager
def progress(after: float = 1.0) -> Iterator[Callable[[str], None]]:
    """A status line that appears ``after`` seconds: redrawn on a terminal, sparse in a log."""
    terminal = sys.stderr.isatty()
    due = time.monotonic() + after
    drawn = False

    def show(status: str) -> None:
        nonlocal due, drawn
        if time.monotonic() >= due:
            due = time.monotonic() + (0.1 if terminal else 5.0)
            drawn = terminal
            sys.stderr.write(f"\r\033[K{status}" if terminal else f"{status}\n")
            sys.stderr.flush()

    try:
        yield show
    finally:
        if drawn:
            sys.stderr.write("\r\033[K")
