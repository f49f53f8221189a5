"""Names each lot as its log does: by its lot name, or else by its date, or else by its line."""

from collections import Counter
from collections.abc import Sequence

from taracena._formats.terminal import printable
from taracena._planner.sheets.grid import text_of

from .columns import Columns
from .record import LotName
from .roles import PERIODS
from .rows import LogRow

_LONGEST_NAME = 40  # characters; a longer text would swamp a message


def names_of(lots: Sequence[LogRow], columns: Columns) -> tuple[LotName, ...]:
    """Name the lots. A name that several of them share is given with the line."""
    naming = [("lot", i) for i in columns.of("lot")]
    naming += [("date", i) for i in columns.of("date")]
    for role in PERIODS:
        naming += [(role, i) for i in columns.of(role)]
    names = [_name(lot, naming) for lot in lots]
    uses = Counter(names)
    return tuple(
        name._replace(line=lot.line) if uses[name] > 1 else name
        for name, lot in zip(names, lots, strict=True)
    )


def chosen_words(lot: LogRow, columns: Columns) -> str:
    """Say what --where chose, in the log's own spelling, as in "Supplier Acme, Part 7"."""
    places = [i for i, _ in columns.conditions]
    words = [f"{columns.table.header[i]} {text_of(lot.cells[i]) or '(empty)'}" for i in places]
    return printable(", ".join(words))


def _name(lot: LogRow, naming: list[tuple[str, int]]) -> LotName:
    for kind, i in naming:
        text = printable(text_of(lot.cells[i]).removesuffix(" 00:00:00"))
        if not 0 < len(text) <= _LONGEST_NAME:
            continue
        if kind == "lot":  # The log's "Lot 7" is not to become "lot Lot 7".
            return LotName(kind, text[4:] if text[:4].casefold() == "lot " else text)
        # A bare 14 needs its noun, as in "week 14", but "March" does not.
        return LotName(kind if text.isdigit() else "date", text)
    return LotName("line", str(lot.line))
