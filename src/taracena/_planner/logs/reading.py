"""Reads a log in stages: name the columns, derive the counts, drop totals, gather, and order."""

from taracena._model.checks import InputError
from taracena._planner.logs.record import Record
from taracena._planner.sheets.table import Table, naming_the_worksheet

from .afterthoughts import set_aside_afterthoughts
from .choices import Choices
from .columns import Columns
from .counts import Layout
from .layouts import layout_of
from .lots import gathered
from .names import chosen_words, names_of
from .order import in_time_order
from .roles import sense_of, usual_role
from .rows import LogRow, picked, rows_with_counts
from .sampled import sampled, tell_of_other_sizes, without_unused
from .subtotals import without_totals

_MAX_ITEMS = 900_000_000  # t0 may be at most 1e9.


def read_record(table: Table, choices: Choices) -> Record:
    """Return the lots of a log, oldest first, and add to the table's notes and warnings."""
    with naming_the_worksheet(table.worksheet, table.other_worksheets):
        return _record(table, choices)


def _record(table: Table, choices: Choices) -> Record:
    columns = Columns(table, choices)
    layout = layout_of(columns)
    table.notes.append(layout.note)
    set_aside_afterthoughts(columns, layout)
    rows = without_unused(rows_with_counts(columns, layout), columns, layout)
    rows = without_totals(rows, columns, layout)
    rows = sampled(picked(rows, columns), columns, layout)
    tell_of_other_sizes(rows, columns, layout)
    lots = in_time_order(gathered(rows, columns, layout), columns)
    if sum(lot.inspected for lot in lots) > _MAX_ITEMS:
        raise InputError(f"the record has more than {_MAX_ITEMS:,} items inspected")
    _check_sense(lots, columns, layout)
    return Record(
        rows=tuple(lot.number for lot in lots),
        inspected=tuple(lot.inspected for lot in lots),
        defectives=tuple(lot.defectives for lot in lots),
        names=names_of(lots, columns),
        chosen=chosen_words(lots[0], columns),
    )


def _check_sense(lots: list[LogRow], columns: Columns, layout: Layout) -> None:
    """Question counts that may be inverted, or may be verdicts on whole lots."""
    first, names = layout.found[0], columns.names(layout.found)
    inspected, defectives = sum(lot.inspected for lot in lots), sum(lot.defectives for lot in lots)
    read_as = "good" if columns.role(first) in ("passed", "yield") else "bad"
    if layout.items and usual_role(columns.table.header[first]) == "passed":
        read_as = "good"
    heading_says = sense_of(columns.table.header[first])
    mostly_defective = 2 * defectives > inspected
    if heading_says != read_as and (mostly_defective or heading_says):
        other, option = ("bad", "defectives") if read_as == "good" else ("good", "passed")
        message = (
            f"{defectives:,} of {inspected:,} items come out defective; if {names} gives the "
            f"{other} items, name it with --{option}-column"
        )
        if mostly_defective and heading_says == "good":
            raise InputError(f"{message}; if not, give it a heading that says what it counts")
        columns.table.warnings.append(message)
    # "Rejected" may count items or lots, unless the user has named it.
    is_vague = columns.role(first) == "rejected" and not layout.items and first not in layout.size
    if is_vague and defectives and all(lot.defectives <= 1 < lot.inspected for lot in lots):
        columns.table.warnings.append(
            f"the 0 and 1 under {names} are taken for counts of defectives, but may be verdicts "
            "on lots; name the column of the counts with --defectives-column"
        )
