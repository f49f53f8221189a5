"""Tells a row of totals from a row of data."""

import math
import re
from collections import Counter
from collections.abc import Sequence

from taracena._formats.numbers import looks_numeric

from .grid import text_of

_WORDS = r"(grand |sub[ -]?)?totals?|sum|summe|gesamt|totale|totaal|average|mean|all"
Numbers = Sequence[float | None]


def total_rows(labels: Sequence[Sequence[object]], numbers: Sequence[Numbers]) -> list[int]:
    """The places of the rows that total others. Each row has its cells and its numbers."""
    texts = [[text_of(c).casefold() for c in row if _is_label(c)] for row in labels]
    uses = Counter(text for row in texts for text in row)
    found: list[int] = []
    for i, row in enumerate(numbers):
        named = [text for text in texts[i] if re.search(rf"^({_WORDS})\b|\btotal$", text)]
        if not named and i < len(numbers) - 1:
            continue
        # "All", "Total hip joint" and a supplier called Total must add up as well.
        bare = (t for t in named if re.fullmatch(rf"({_WORDS})\W*(\(.*\))?", t) and t != "all")
        total = any(uses[text] < 3 or text.startswith("sub") for text in bare)
        if not total:
            since = numbers[found[-1] + 1 if found else 0 : i]
            above = [numbers[j] for j in range(i) if j not in found]
            sums = max(_sums(row, since), _sums(row, above))
            unlabelled = not texts[i] and all(texts[j] for j in range(i))
            everywhere = sums == sum(x is not None for x in row)
            total = sums >= 2 and (
                bool(named) or (everywhere and (unlabelled or len(above) > 3 or sums > 6))
            )
        if total:
            found.append(i)
    return found


def _is_label(cell: object) -> bool:
    return isinstance(cell, str) and not looks_numeric(cell)


def _sums(row: Numbers, above: Sequence[Numbers]) -> int:
    """The number of columns in which the row is the sum of those above."""
    return sum(
        cell is not None and math.isclose(cell, sum(other[k] or 0 for other in above), rel_tol=1e-6)
        for k, cell in enumerate(row)
        if len(above) > 1
    )
