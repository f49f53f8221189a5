"""Shields our arithmetic from what a user has asked of NumPy with ``numpy.seterr``."""

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np


@contextmanager
def default_errors() -> Iterator[None]:
    """NumPy's defaults, under which a tiny chance may underflow to zero. It can also decorate."""
    with np.errstate(divide="warn", over="warn", under="ignore", invalid="warn"):
        yield
