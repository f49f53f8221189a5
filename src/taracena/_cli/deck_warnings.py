"""Shows a doubt about a deck as a warning of the command, and not as one of Python."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from taracena._formats.deck import DeckWarning

from .streams import warn


@contextmanager
def deck_warnings_shown() -> Iterator[None]:
    show_any_other = warnings.showwarning

    def show(message: Warning | str, category: type[Warning], *where: Any, **more: Any) -> None:
        if category is DeckWarning:
            warn(str(message))
        else:
            show_any_other(message, category, *where, **more)

    with warnings.catch_warnings(action="always", category=DeckWarning):
        warnings.showwarning = show
        yield
