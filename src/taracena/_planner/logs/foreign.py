"""Finds headings that are words of another language only by chance, as "los" and "dia" can be."""

from collections import Counter
from collections.abc import Sequence
from itertools import groupby, pairwise

from taracena._planner.languages import languages_of
from taracena._planner.sheets.grid import text_of
from taracena._planner.sheets.table import Table

from .dates import is_written_date
from .roles import PERIODS

# The roles by which rows are gathered or ordered, each with the option that gives it back.
_OPTIONS = dict.fromkeys(("date", *PERIODS), "--date-column") | dict.fromkeys(
    ("lot", "sample", "group"), "--lot-column"
)
_SHORTEST_PROOF = 7  # letters; a longer word, such as "Losnummer", is no accident


def false_friends(table: Table, roles: Sequence[str | None]) -> list[int]:
    """Find the columns of an English log that have a role by one foreign word, and belie it.

    Such a column holds numbers that come again after others, as measurements do. The numbers of
    lots and weeks stand together.
    """
    languages = [languages_of("log", heading) for heading in table.header]
    if not any("en" in known for known in languages):
        return []
    foreign = {i: known for i, known in enumerate(languages) if known and "en" not in known}
    uses = Counter(language for known in foreign.values() for language in known)
    alone = [i for i, known in foreign.items() if all(uses[language] == 1 for language in known)]
    return [i for i in alone if _belies_its_role(table, i, roles)]


def _belies_its_role(table: Table, i: int, roles: Sequence[str | None]) -> bool:
    """Judge a column by its numbers, and tell the user if it loses its role."""
    cells = table.column(i)
    heading, option = table.header[i], _OPTIONS.get(roles[i] or "")
    if not option or len(heading) >= _SHORTEST_PROOF or not table.is_numeric(i):
        return False
    runs = [text for text, _ in groupby(map(text_of, cells))]
    is_scattered = len(set(runs)) < len(runs) and 2 * len(runs) > len(cells)
    if roles[i] == "lot":  # A lot for each row, in no order, is as unlikely in a log of items.
        is_scattered |= len(runs) == len(cells) and "inspected" not in roles and "date" in roles
    # Weeks and days come again each year or month, but they mostly rise or mostly fall.
    rises = [a.zfill(9) < b.zfill(9) for a, b in pairwise(runs)]
    has_trend = 4 * min(rises.count(True), rises.count(False)) <= len(rises)
    if not is_scattered or has_trend or is_written_date(runs[0]):
        return False
    table.notes.append(
        f"{heading!r} is not taken for the {roles[i]}, since its numbers are scattered and the "
        f"other headings are English; if it is that, name it with {option}"
    )
    return True
