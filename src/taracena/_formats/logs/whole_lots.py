"""Tells quantities that say what became of each lot from those that its sample showed."""

from collections.abc import Sequence
from contextlib import suppress

from taracena._model.checks import InputError

from .cells import CountReader
from .columns import Columns

_MANY = 10  # items; a sample of that many is hardly ever bad throughout


def whole_lots(columns: Columns, size: Sequence[int], found: int | None) -> InputError | None:
    """The error to raise, if ``found`` or the items passed hold whole lots.

    ``size`` is the column of the items inspected, or none. A mere suspicion is a warning.
    """
    passed, received = (columns.numeric(role)[:1] for role in ("passed", "received"))
    of_lots = found is None or columns.role(found) != "defectives" or not size
    beyond = turned_away = lot_lost = partial = sampled = False
    for inspected, good, bad, lot in _counts(columns, size, passed, found, received):
        if not size:
            inspected = good + bad
        elif found is None:
            bad = max(inspected - good, 0)
        beyond |= bool(passed) and good + bad > inspected
        lost = bad > inspected or bad == inspected >= _MANY
        turned_away |= lost
        lot_lost |= lost and bad == lot
        partial |= 0 < bad < inspected
        sampled |= lot > inspected
    names = columns.names([*passed, *([] if found is None else [found])], " and ")
    if (beyond and turned_away) or (
        of_lots and ((not partial and (turned_away or beyond)) or (lot_lost and sampled))
    ):
        return InputError(
            f"the quantities under {names} hold what became of each lot, not what its sample "
            "showed: give a column of the defectives found, or name one with --defectives-column"
        )
    if beyond and of_lots and found is not None:
        columns.table.warnings.append(
            f"{names} add up to more than the sample; {columns.names([found])} is taken as the "
            "defectives in the sample, which is wrong if it counts the whole lot's"
        )
    return None


def _counts(
    columns: Columns, size: Sequence[int], passed: list[int], found: int | None, received: list[int]
) -> list[list[int]]:
    """Of the rows that were sampled and can be read; 0 for what they lack."""
    wanted = size, passed, [] if found is None else [found], received
    reader, rows = CountReader(columns.table.header, [i for some in wanted for i in some]), []
    for _, cells in columns.table.lines:
        with suppress(InputError):
            rows.append([reader.total(cells, places) or 0 for places in wanted])
    return [row for row in rows if row[0] or not size]
