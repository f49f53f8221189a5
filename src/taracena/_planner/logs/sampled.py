"""Leaves out the rows of a log that stand for no sample, and refuses those in doubt."""

import re
from contextlib import suppress

from taracena._model.checks import InputError
from taracena._planner.sheets.grid import text_of
from taracena._planner.sheets.table import line_list, line_option

from .cells import word_in
from .columns import Columns
from .counts import CountReader, Layout
from .layouts import holds_sizes
from .refusals import refusal
from .roles import FOUND, PERIODS, usual_role
from .rows import LogRow

_SENTENCE = re.compile(r"[^\W\d]{2,}[\s:.]+[^\W\d]{2,}")  # as in "Approved by J. Smith"


def without_unused(rows: list[LogRow], columns: Columns, layout: Layout) -> list[LogRow]:
    """Leave out a footer below the lots, and the rows of a form that are not filled in yet.

    Such a row has no result. It has no lot or date either, though the rows above it have.
    """
    table, end = columns.table, len(rows)
    labels = columns.of("lot", "date", *PERIODS) or [0]
    labels = [i for i in labels if i not in layout.size + layout.found and table.column(i)]
    for place, (line, cells) in reversed(list(enumerate(table.lines))):
        if not place or any(cells[i] is not None for i in layout.found):
            break
        filled = [cell for cell in cells[: len(table.numbers)] if cell is not None]
        is_apart = line > table.lines[place - 1][0] + 1
        is_footer = len(filled) == 1 and _SENTENCE.search(text_of(filled[0]))
        is_blank = rows[place].fault and labels and all(cells[i] is None for i in labels)
        if not (is_blank or (is_footer and is_apart)):
            break
        end = place
    if unused := [row.line for row in rows[end:]]:
        table.notes.append(f"there is no lot in {line_list(unused)}, at the end: left out")
    if columns.choices.sample_size and not layout.items and labels:
        _tell_of_unnamed_zeros(rows[:end], labels, columns)
    return rows[:end]


def _tell_of_unnamed_zeros(rows: list[LogRow], labels: list[int], columns: Columns) -> None:
    """Warn of last rows with a 0 and no lot, which a formula gives the unused rows of a form."""
    unnamed = [row for row in rows if all(row.cells[i] is None for i in labels)]
    are_last = 1 < len(unnamed) < len(rows) and unnamed == rows[-len(unnamed) :]
    if are_last and not any(row.defectives or row.fault for row in unnamed):
        lines = [row.line for row in unnamed]
        columns.table.warnings.append(
            f"there is nothing under {columns.names(labels, ' or ')} in {line_list(lines)}; if "
            f"those rows are not in use yet, give --skip-lines {line_option(lines)}"
        )


def sampled(rows: list[LogRow], columns: Columns, layout: Layout) -> list[LogRow]:
    """Refuse a row that has no counts, and leave out one with no result or nothing inspected."""
    notes, found = columns.table.notes, layout.found
    unread = [row for row in rows if row.fault or not row.inspected]
    pending = {r.line for r in unread if any(word_in(r.cells[i]) == "pending" for i in found)}
    if faults := [(row, row.fault) for row in unread if row.fault and row.line not in pending]:
        raise refusal(faults, rows, columns, layout)
    if pending:
        notes.append(f"the result is still pending in {line_list(pending)}: left out")
    kept = [row for row in rows if row.inspected]
    if dashes := [r.line for r in kept if any(word_in(r.cells[i]) == "zero" for i in found)]:
        notes.append(f"took a dash or 'nil' beside a sample for 0 in {line_list(dashes)}")
    if unsampled := {row.line for row in unread} - pending:
        notes.append(f"nothing was inspected in {line_list(unsampled)}: left out as not sampled")
    if not kept:
        raise InputError("the record has no inspected lot")
    return kept


def tell_of_other_sizes(rows: list[LogRow], columns: Columns, layout: Layout) -> None:
    """Warn if --sample-size differs from the sizes that the file states."""
    given = columns.choices.sample_size
    if not given or layout.items or not (places := _columns_of_sizes(columns, layout)):
        return
    reader, differing = CountReader(columns, places), {}
    for row in rows:
        with suppress(InputError):
            if (stated := reader.total(row.cells, places)) not in (given, None):
                differing[row.line] = stated
    if differing:
        columns.table.warnings.append(
            f"--sample-size {given} overrides {columns.names(places)}, which gives another size in "
            f"{line_list(differing)}, such as {differing[min(differing)]}; leave out --sample-size "
            "to take the file's sizes"
        )


def _columns_of_sizes(columns: Columns, layout: Layout) -> list[int]:
    """Find the columns that would have given the items inspected, but for --sample-size."""
    table = columns.table
    for i in range(len(table.numbers)):
        role = usual_role(table.header[i])
        is_size = role == "inspected" or (role == "sample" and holds_sizes(columns, i))
        if is_size and i not in layout.found and table.is_numeric(i):
            return [i]
    passed, failed = columns.numeric("passed"), columns.numeric(*FOUND)
    return passed[:1] + failed[:1] if passed and failed else []
