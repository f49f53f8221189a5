"""Finds the columns that are filled in only for failures, and so say nothing of the lots."""

from contextlib import suppress

from taracena._model.checks import InputError

from .cells import is_empty
from .columns import Columns
from .counts import Layout
from .roles import PERIODS

_NEARLY_ALL = 0.8


def set_aside_afterthoughts(columns: Columns, layout: Layout) -> None:
    """Take the role from such a column, which would part the failures from their own lot."""
    table = columns.table
    roles = ("group", "sample", "lot", "date", "when", *PERIODS) if layout.items else ("group",)
    named = [*(columns.named("lot") or ()), *(columns.named("date") or ())]
    places = [i for i in columns.of(*roles) if i not in named]
    if not (places := [i for i in places if any(is_empty(cells[i]) for _, cells in table.lines)]):
        return
    rows = []  # the cells of each row that has counts, and whether it has defectives
    for _, cells in table.lines:
        with suppress(InputError):
            inspected, defectives = layout.counts(cells)
            rows += [(cells, defectives > 0)] if inspected else []
    for i in places:
        filled = [failed for cells, failed in rows if not is_empty(cells[i])]
        empty = [failed for cells, failed in rows if is_empty(cells[i])]
        # A lot or a day may be written only in its first row, which may happen to fail.
        may_be_ditto = columns.role(i) != "group" and rows and not is_empty(rows[0][0][i])
        if not (filled and empty) or (may_be_ditto and not _has_other_label(columns, i)):
            continue
        if sum(filled) >= _NEARLY_ALL * len(filled) and 2 * sum(empty) < len(empty):
            _set_aside(columns, i, "defectives")
        elif layout.items and not any(filled) and all(empty):
            _set_aside(columns, i, "no defectives")


def _has_other_label(columns: Columns, i: int) -> bool:
    """Tell whether another column gives every row what column ``i`` would: a lot or a date."""
    table, roles = columns.table, ("lot",) if columns.role(i) == "lot" else ("lot", "date")
    return any(k != i and len(table.column(k)) == len(table.lines) for k in columns.of(*roles))


def _set_aside(columns: Columns, i: int, found: str) -> None:
    said = f"{columns.names([i])} is filled in only for rows with {found}"
    if any(place == i for place, _ in columns.conditions):
        columns.table.warnings.append(f"{said}, so --where on it gives no true defect rate")
    else:
        columns.table.notes.append(f"{said}, so it does not part one lot from another")
    columns.set_aside(i)
