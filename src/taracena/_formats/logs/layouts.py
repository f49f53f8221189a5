"""How a row gives its items inspected and its defectives. Each layout is one small rule."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import NamedTuple

from taracena._formats.numbers import looks_numeric
from taracena._formats.sheets.grid import text_of
from taracena._model.checks import InputError

from .cells import Cells, CountReader, holds_counts, is_empty, word_in
from .columns import Columns
from .rates import rates_in
from .results import failed, question_of, result_columns
from .roles import CLASSES, FOUND, scale_of, usual_role
from .whole_lots import whole_lots

Counts = tuple[int, int]  # inspected and defective; (0, 0) if nothing was sampled


class Layout(NamedTuple):
    size: list[int]  # the columns of the items inspected
    found: list[int]  # those that give the defectives
    counts: Callable[[Cells], Counts]
    note: str
    items: bool = False  # whether a row is one item's result


def layout_of(columns: Columns) -> Layout:
    """The first rule that applies. Columns that hold whole lots leave the turn to later rules."""
    size, refusal = _size(columns), None
    for rule in (_items, _defectives, _classes, _quantity, _passed, _rate, _scrap):
        try:
            if layout := rule(columns, size):
                return layout
        except _WholeLots as error:
            refusal = refusal or error
    if refusal:
        raise InputError(str(refusal))
    if size and (unread := columns.only("defectives", columns.of(*FOUND))):
        return _counted(columns, size, unread)  # which will say what is wrong with its cells
    raise columns.ask("defectives" if size else "inspected")


class _WholeLots(InputError):
    pass


def _size(columns: Columns) -> list[int]:
    if named := columns.named("inspected"):
        return named
    if found := columns.numeric("inspected") or columns.of("inspected"):
        return columns.only("inspected", found)
    if columns.counting("passed") and columns.counting(*FOUND):
        return []
    return columns.only("inspected", [i for i in columns.numeric("sample") if _is_size(columns, i)])


def _is_size(columns: Columns, i: int) -> bool:
    """Whether a column headed "Sample" holds sizes: one comes again, and none is 1."""
    texts = [text_of(cell) for cell in columns.table.column(i)]
    return "1" not in texts and 3 * len(set(texts)) <= 2 * len(texts)


def _check_samples(columns: Columns, size: list[int], found: int | None) -> None:
    if error := whole_lots(columns, size, found):
        raise _WholeLots(str(error))


def _layout(
    columns: Columns,
    size: list[int],
    found: list[int],
    defectives: Callable[[CountReader, Cells, int], int],
    note: str,
) -> Layout:
    """For ``defectives`` that follow from a row and its sample size."""
    reader = CountReader(columns.table.header, [*size, *found])

    def counts(cells: Cells) -> Counts:
        inspected = reader.total(cells, size)
        if not inspected and all(is_empty(cells[i]) or "DIV/0" in str(cells[i]) for i in found):
            return 0, 0
        if inspected is None and (cells[size[0]] is None or reader.total(cells, found)):
            raise reader.lacking(cells, size[0], "write the items inspected, or 0 if none were")
        return inspected or 0, defectives(reader, cells, inspected or 0)

    if set(size) & set(found):
        raise InputError(f"the column {columns.names(size)} cannot give both counts")
    return Layout(
        size, found, counts, f"took the items inspected from {columns.names(size)}, and {note}"
    )


def _found(reader: CountReader, cells: Cells, found: Sequence[int], high: int | None) -> int:
    total = reader.total(cells, found, high)
    if total is None and not any(word_in(cells[i]) == "zero" for i in found):
        advice = "write 0 if there were none, or empty both counts if the lot was not sampled"
        raise reader.lacking(cells, found[0], advice)
    return total or 0


def _counted(columns: Columns, size: list[int], found: list[int], more: str = "") -> Layout:
    note = f"the defectives from {columns.names(found)}{more}"
    return _layout(columns, size, found, lambda c, cells, n: _found(c, cells, found, n), note)


def _defectives(columns: Columns, size: list[int]) -> Layout | None:
    """Inspected and defective, or passed and failed."""
    if named := columns.named("defectives"):
        if size and _holds_percentages(columns, named):
            return _from_rate(columns, size, named[0])
        return _counted(columns, size, named) if size else _passed_and_failed(columns, named)
    return _one_of(columns, size, columns.counting("defectives", "rejected"))


def _scrap(columns: Columns, size: list[int]) -> Layout | None:
    return _one_of(columns, size, columns.counting("scrap"))


def _one_of(columns: Columns, size: list[int], found: list[int]) -> Layout | None:
    if len(found) > 1:
        said = len(columns.table.warnings)
        found = [i for i in found if not whole_lots(columns, size, i)] or found[:1]
        del columns.table.warnings[said:]
    if not found:
        return None
    found = columns.only("defectives", found)
    if size or columns.numeric("passed"):
        _check_samples(columns, size, found[0])
    return _counted(columns, size, found) if size else _passed_and_failed(columns, found)


def _passed_and_failed(columns: Columns, found: list[int]) -> Layout | None:
    passed = columns.only("inspected", columns.numeric("passed"))
    if not passed:
        return None
    reader, both = CountReader(columns.table.header, passed + found), passed + found

    def counts(cells: Cells) -> Counts:
        good = reader.total(cells, passed)
        if not good and all(is_empty(cells[i]) for i in found):
            return 0, 0
        if good is None:
            raise reader.lacking(cells, passed[0], "write 0 if there were none")
        bad = _found(reader, cells, found, None)
        return good + bad, bad

    if columns.numeric("received") and _all_received(columns, both):
        columns.table.warnings.append(
            f"{columns.names(both)} make up each whole lot, so every item is taken as inspected; "
            "if lots were sampled, give a column of sample sizes"
        )
    note = f"took the items inspected from {columns.names(both)}, and the defectives from "
    return Layout(both, found, counts, note + columns.names(found))


def _all_received(columns: Columns, both: list[int]) -> bool:
    reader, received = CountReader(columns.table.header, both), columns.numeric("received")[:1]
    with suppress(InputError):
        lines = columns.table.lines
        return all(reader.total(c, both) == reader.total(c, received) for _, c in lines)
    return False


def _classes(columns: Columns, size: list[int]) -> Layout | None:
    """Critical, major and minor defects."""
    found = [i for i in columns.of(*CLASSES) if holds_counts([0, *columns.table.column(i)])]
    if not size or not any(map(columns.table.column, found)):
        return None
    if len({columns.role(i) for i in found}) < len(found):
        raise columns.ask("defectives", found)
    near = range(max(found[0] - 1, 0), min(found[-1] + 2, len(columns.table.header)))
    if others := [
        i for i in near if i > size[0] and not columns.role(i) and columns.table.is_numeric(i)
    ]:
        columns.table.warnings.append(
            f"the numbers under {columns.names(others, ' and ')} are not counted; if they are "
            "defects too, name all the columns, as in --defectives-column 'A+B'"
        )
    more = (
        ": the classes are added, though two defects may be on one item; to take one alone, name "
        "it with --defectives-column"
    )
    return _counted(columns, size, found, more * (len(found) > 1))


def _quantity(columns: Columns, size: list[int]) -> Layout | None:
    """A bare "Qty" that follows the type of defect."""
    found = columns.quantities
    return _counted(columns, size, columns.only("defectives", found)) if size and found else None


def _passed(columns: Columns, size: list[int]) -> Layout | None:
    """Inspected and passed."""
    found = columns.numeric("passed")
    if not size or len(found) != 1:
        return None
    flags, sizes = ({text_of(c) for c in columns.table.column(i)} for i in (found[0], size[0]))
    if flags <= {"0", "1"} and not sizes <= {"0", "1", "2"}:
        return None  # whether the lot passed
    _check_samples(columns, size, None)

    def defectives(reader: CountReader, cells: Cells, inspected: int) -> int:
        if (good := reader.total(cells, found, inspected)) is None:
            raise reader.lacking(cells, found[0], "write how many items passed")
        return inspected - good

    note = f"the defectives as those less {columns.names(found)}"
    return _layout(columns, size, found, defectives, note)


def _holds_percentages(columns: Columns, found: list[int]) -> bool:
    cells = [cell for cell in columns.table.column(found[0]) if looks_numeric(cell)]
    return len(found) == 1 and bool(cells) and all("%" in str(cell) for cell in cells)


def _rate(columns: Columns, size: list[int]) -> Layout | None:
    """Inspected, and a defect rate or a yield."""
    found = columns.only("defectives", columns.numeric("rate")[:1] or columns.numeric("yield")[:1])
    return _from_rate(columns, size, found[0]) if size and found else None


def _from_rate(columns: Columns, size: list[int], i: int) -> Layout:
    header = columns.table.header
    is_yield, rows = usual_role(header[i]) in ("yield", "passed"), []
    for _, cells in columns.table.lines:
        with suppress(InputError):
            rows.append((cells[i], CountReader(header, size).total(cells, size) or 0))
    rates = rates_in(repr(header[i]), scale_of(header[i]), rows)

    def defectives(reader: CountReader, cells: Cells, inspected: int) -> int:
        if not inspected or (word_in(cells[i]) == "zero" and not is_yield):
            return 0
        if is_empty(cells[i]):
            raise reader.lacking(cells, i, "write the rate, or empty both cells")
        count = rates.items(cells[i], inspected)
        return inspected - count if is_yield else count

    how = "less those times" if is_yield else "times"
    scale = "" if _holds_percentages(columns, [i]) else f" ({rates.scale})"
    note = f"the defectives as those {how} {header[i]!r}{scale}"
    return _layout(columns, size, [i], defectives, note)


def _items(columns: Columns, size: list[int]) -> Layout | None:
    """A row for each item, with its result."""
    if not (found := result_columns(columns, size)):
        return None
    questions = {i: question_of(columns, i) for i in found}

    def counts(cells: Cells) -> Counts:
        tested = [i for i in found if word_in(cells[i]) != "absent"]
        verdicts = [failed(cells[i], questions[i]) for i in tested]
        if None in verdicts:
            unread = tested[verdicts.index(None)]
            raise CountReader(columns.table.header, found).lacking(
                cells, unread, "write pass or fail"
            )
        return int(bool(tested)), int(any(verdicts))

    note = f"counted each row as one item, with its result in {columns.names(found, ' and ')}"
    return Layout(size, found, counts, note, items=True)
