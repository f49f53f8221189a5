"""Tells whether a row's name continues the series of its neighbours, as A5 does after A3, A4."""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from itertools import pairwise

from .grid import text_of

# Gives the numbers in a name, each under a key that says which part or reading of it that is.
Numbering = Callable[[object], Mapping[str, float]]


def numbers_in(name: object) -> Mapping[str, float]:
    """Return the first number and the last. One of them counts in PO451/2 and in 2025-096."""
    found = re.findall(r"[0-9]{1,15}", text_of(name))
    if not found:
        return {}
    return {f"first of {len(found)}": int(found[0]), f"last of {len(found)}": int(found[-1])}


def is_in_series(rows: Sequence[Sequence[object]], place: int, numbering: Numbering) -> bool:
    """Tell whether one of a row's names is among three in a row that go by equal steps."""
    for names in zip(*rows, strict=True):
        numbers = [numbering(name) for name in names]
        for start in range(max(place - 2, 0), min(place, len(numbers) - 3) + 1):
            three = numbers[start : start + 3]
            for key in set(three[0]).intersection(*three):
                first, second = (b[key] - a[key] for a, b in pairwise(three))
                # In 3, 2, W1, 1 it is the last row that goes on with the series.
                uses = sum(other.get(key) == numbers[place][key] for other in numbers)
                if first and math.isclose(first, second) and uses == 1:
                    return True
    return False
