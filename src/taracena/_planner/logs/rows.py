"""The rows of a log that are wanted, each with its counts."""

from collections.abc import Sequence
from typing import NamedTuple

from taracena._model.checks import InputError
from taracena._planner.sheets.grid import same_value, text_of
from taracena._planner.sheets.labels import says_total
from taracena._planner.sheets.table import listed

from .cells import Cells
from .columns import Columns
from .counts import CountError, Fault, Layout


class LogRow(NamedTuple):
    """A row of a log with its counts, or the first row of a sample with the counts of all."""

    number: int  # among the data rows, from 1; remarks, units and bare dashes are none
    line: int
    cells: Cells
    inspected: int = 0
    defectives: int = 0
    fault: Fault | None = None  # why it has no counts


def rows_with_counts(columns: Columns, layout: Layout) -> list[LogRow]:
    """Read each row. One that goes on with the lot above takes its labels and sample size."""
    table, lots, rows = columns.table, columns.of("lot"), list[LogRow]()
    own = {*layout.found, *columns.types, *columns.of("serial", "quantity")}
    for number, (line, cells) in enumerate(table.lines, 1):
        if rows and None in cells and _goes_on(cells, rows[-1].cells, columns, layout, lots):
            above = rows[-1].cells
            cells = [c if c is not None or i in own else above[i] for i, c in enumerate(cells)]
        try:
            if line in table.faults:
                raise InputError(table.faults[line])
            rows.append(LogRow(number, line, cells, *layout.counts(cells)))
        except InputError as error:
            fault = error.fault if isinstance(error, CountError) else Fault(str(error))
            rows.append(LogRow(number, line, cells, fault=fault))
    return rows


def _goes_on(cells: Cells, above: Cells, columns: Columns, layout: Layout, lots: list[int]) -> bool:
    """Tell whether a row is a further item, or a further type of defect, of the lot above."""
    if any(cells[i] is not None and text_of(cells[i]) != text_of(above[i]) for i in lots):
        return False
    if layout.items:
        lacks_label = any(cells[i] is None for i in lots or [0])
    else:
        labels = (lots or [0]) if columns.choices.sample_size else layout.size
        has_type = any(cells[i] is not None for i in columns.types)
        lacks_label = has_type and all(cells[i] is None for i in labels)
    has_result = bool(columns.choices.pass_values) or any(
        cells[i] is not None for i in layout.found
    )
    return lacks_label and has_result and not any(map(says_total, cells))


def is_picked(row: LogRow, columns: Columns) -> bool:
    """Tell whether a row meets every condition of --where."""
    return all(same_value(value, text_of(row.cells[i])) for i, value in columns.conditions)


def picked(rows: list[LogRow], columns: Columns) -> list[LogRow]:
    """Return the rows that the user asks for with --where."""
    table = columns.table
    for name, value in columns.choices.where:
        i = columns.headed(name)
        kept = [row for row in rows if same_value(value, text_of(row.cells[i]))]
        if not kept:
            values = listed(values_in(rows, i))
            raise InputError(f"no row has {value!r} under {name!r}; it has {values}")
        table.notes.append(f"kept {len(kept)} of {len(rows)} rows, those with {name} = {value}")
        if "" in values_in(rows, i):
            table.warnings.append(f"rows with nothing under {name!r} are left out")
        rows = kept
    return rows


def values_in(rows: Sequence[LogRow], i: int) -> list[str]:
    """Return each text of a column once, whatever its letter case."""
    texts = [text_of(row.cells[i]) for row in rows]
    return list({text.casefold(): text for text in texts}.values())
