"""Keeps the user's matplotlib settings out of the files that a command draws."""

import os
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def plain_matplotlib() -> Iterator[None]:
    """We need no backend, and one that Jupyter names may not even be installed here."""
    backend = os.environ.pop("MPLBACKEND", None)
    try:
        import matplotlib
    finally:
        if backend is not None:
            os.environ["MPLBACKEND"] = backend
    with matplotlib.rc_context():
        matplotlib.rcdefaults()
        yield
