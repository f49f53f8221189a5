"""Tells a row of totals from a row of data."""

import math
import re
from collections.abc import Sequence

from .grid import text_of

_WORDS = r"(grand |sub[ -]?)?totals?|sum|summe|gesamt|totale|totaal|average|mean|all"
Numbers = Sequence[float | None]


def total_rows(labels: Sequence[Sequence[object]], numbers: Sequence[Numbers]) -> list[int]:
    """The places of the rows that total others. Each row has its labels and its numbers."""
    found: list[int] = []
    start = 0
    for i, row in enumerate(numbers):
        texts = [text_of(cell).casefold() for cell in labels[i] if isinstance(cell, str)]
        named = [text for text in texts if re.search(rf"^({_WORDS})\b|\btotal$", text)]
        # "All" and "Total hip joint" may be parts, so those must add up as well.
        plain = any(re.fullmatch(rf"({_WORDS})\W*(\(.*\))?", t) and t != "all" for t in named)
        last = i == len(numbers) - 1 and i > 1
        if not (named or last):
            continue
        rest = [j for j in range(i) if j not in found]
        sums = max(_sums(row, [numbers[j] for j in some]) for some in (range(start, i), rest))
        if named:
            total = plain or sums >= 2
        else:  # it adds up in every column, and lacks the others' label or follows many
            unlabelled = not any(labels[i]) and all(any(labels[j]) for j in rest)
            total = sums == sum(x is not None for x in row) and sums >= 2
            total = total and (unlabelled or len(rest) > 3 or sums > 3)
        if total:
            found.append(i)
            start = i + 1
    return found


def _sums(row: Numbers, above: Sequence[Numbers]) -> int:
    """The number of columns in which the row is the sum of those above."""
    return sum(
        cell is not None and math.isclose(cell, sum(other[k] or 0 for other in above), rel_tol=1e-6)
        for k, cell in enumerate(row)
        if above
    )
