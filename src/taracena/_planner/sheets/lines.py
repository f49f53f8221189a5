"""Reads the lists of lines that --skip-lines and --keep-lines take."""

import re
from collections.abc import Iterable

from taracena._model.checks import InputError, whole

from .grid import MAX_CELLS

LineNumbers = int | str | Iterable[int]


def as_list(given: object) -> list[object]:
    """Return the values of an option that takes none, one or several."""
    if isinstance(given, Iterable) and not isinstance(given, str):
        return list(given)
    return [] if given is None else [given]


def line_numbers(option: str, given: object) -> set[int]:
    """Return the lines that a number, a text such as "3,7-9" or a list of either names."""
    items = as_list(given)
    texts = [item if isinstance(item, str) else str(whole(option, item, 1)) for item in items]
    text = re.sub(r"\s*-\s*", "-", ",".join(texts))
    lines: set[int] = set()
    for part in re.findall(r"[^\s,;]+", text):
        match = re.fullmatch(r"([0-9]{1,9})(?:-([0-9]{1,9}))?", part)
        first, last = (int(match[1]), int(match[2] or match[1])) if match else (0, 0)
        if not 1 <= first <= last <= MAX_CELLS:
            raise InputError(f"{option} takes line numbers from 1, as in 3,7-9; not {part!r}")
        lines.update(range(first, last + 1))
    return lines
