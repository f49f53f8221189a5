"""Words the refusal of a log whose rows cannot be read, with advice that is safe to follow.

To leave out rows is right only if they are a few strays. Rows that fail alike usually differ from
the others in their results too, so that leaving them out would change the defect rate.
"""

from collections import Counter
from collections.abc import Sequence

from taracena._model.checks import InputError
from taracena._planner.sheets.table import line_list, line_option, listed

from .columns import Columns
from .counts import Fault, Layout
from .results import ask_for_passes, holds_own_results
from .rows import LogRow, values_in

_ALWAYS_FEW, _NEVER_FEW = 3, 20  # rows
_HIGH_RATE = 0.25  # Beside such a defect rate, a count above the sample size is no slip.


def are_strays(count: int, rows: int) -> bool:
    """Tell whether so many rows that fail alike are few enough to be accidents."""
    if count <= _ALWAYS_FEW:
        return count < rows and (count == 1 or 3 * count <= rows)
    return count <= _NEVER_FEW and 10 * count <= rows


def skip_advice(lines: Sequence[int]) -> str:
    which = "the row" if len(lines) == 1 else f"the {len(lines):,} rows that cannot be read"
    return f"leave out {which} with --skip-lines {line_option(lines)}"


def refusal(
    faults: Sequence[tuple[LogRow, Fault]], rows: list[LogRow], columns: Columns, layout: Layout
) -> InputError:
    """Make the refusal of the ``rows`` of a log, of which some have ``faults``."""
    kinds = Counter((fault.kind, fault.places) for _, fault in faults)
    first_row, first = faults[0]
    last = rows[-len(faults) :]
    if 1 < len(faults) < len(rows) and all(_is_unfilled(row, layout) for row in last):
        return InputError(
            f"the last {len(last):,} rows have no count under {columns.names(layout.found)}; if "
            f"they are not in use yet, give --skip-lines {line_option(row.line for row in last)}, "
            "and otherwise write what was found"
        )
    for (kind, places), count in kinds.most_common():
        if are_strays(count, len(rows)) and _may_be_accident(kind, count, rows):
            continue
        alike = [(row, f) for row, f in faults if (f.kind, f.places) == (kind, places)]
        return InputError(_in_common(alike[0][1], [row for row, _ in alike], rows, columns))
    skip = skip_advice([row.line for row, _ in faults])
    return InputError(f"line {first_row.line}: {first.message}; or {skip}")


def _is_unfilled(row: LogRow, layout: Layout) -> bool:
    return row.fault is not None and all(row.cells[i] is None for i in layout.found)


def _may_be_accident(kind: str, count: int, rows: list[LogRow]) -> bool:
    """Tell whether a few such rows can be left out without losing just the worst or the best."""
    inspected, defectives = sum(r.inspected for r in rows), sum(r.defectives for r in rows)
    if kind == "excess":
        return count == 1 and defectives < _HIGH_RATE * inspected
    if kind == "empty":  # In a log that never writes 0, the empty cells are its best lots.
        return count == 1 or any(row.inspected and not row.defectives for row in rows)
    return kind != "result" or (count == 1 and 0 < defectives < inspected)


def _in_common(fault: Fault, alike: list[LogRow], rows: list[LogRow], columns: Columns) -> str:
    """Say what the rows that fail ``alike`` have in common, and what to do about it."""
    start = f"line {alike[0].line}: {fault.message}"
    names, many = columns.names(fault.places), f"{len(alike):,} of the {len(rows):,} rows"
    if fault.kind == "excess":
        if any(columns.role(i) == "passed" for i in fault.places):
            seems, wanted, option = "the whole lot", "the sample's good items", "passed"
        else:
            seems, option = "defects, and not defective items", "defectives"
            wanted = "the items with at least one defect"
        return (
            f"{start}. It exceeds the items inspected in {many}, so it seems to count {seems}; a "
            f"plan needs {wanted}, so name a column of those with --{option}-column"
        )
    may_be_items = fault.places and columns.choices.sample_size == 1
    if fault.kind == "result" or (may_be_items and holds_own_results(columns, fault.places[0])):
        return f"{start.partition('; ')[0]}. {ask_for_passes(columns, fault.places[0])}"
    if len(alike) == 1:
        return start
    lines = line_list(row.line for row in alike)
    if not fault.places:
        return f"{start}. The same goes for {many}: {lines}"
    values = [value for value in values_in(alike, fault.places[0]) if value]
    what = listed(values) if values else "nothing"
    advice = "correct them, or name another column"
    if fault.kind == "empty":
        advice = "fill them in, and delete only those rows that were not inspected"
    return f"{start}. {many} have {what} under {names}, in {lines}: {advice}"
