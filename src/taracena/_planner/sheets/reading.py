"""Reads a file of any kind that holds a table, and chooses the table.

We read xls files with xlrd, but we read the XML of xlsx and ods files ourselves, for the reasons
below. tests/planner/sheets/test_workbooks.py shows each one, and fails when it no longer holds.

- python-calamine 0.11 hides formulas and formats, so an uncalculated cell is 0 and 4% is 0.04. It
  reads an error in Excel's ods files as 0. It stores every empty cell, so that one note in cell
  XFD5000 took 2.6 GB.
- openpyxl 3.1 does not find a part of the file that is named with a backslash. It pads every row,
  and it reads no ods.
- odfdo 3.27 reads an error in Excel's ods files as 0.
"""

from collections.abc import Iterator, Set
from dataclasses import replace
from functools import cache

from taracena._formats.decoding import decode, unicode_encoding
from taracena._formats.numbers import looks_numeric
from taracena._model.checks import InputError

from .delimited import DELIMITERS, split
from .grid import Grid
from .heading import TOP, WHOLE_SCORE, Heading, Vocabulary, best_heading, texts_of, turned
from .table import Table, line_list, listed, naming_the_worksheet, table_under
from .zipped import Package

GUESSED = "the file is not Unicode, so it was read as Windows-1252; if its labels look wrong, "
_ZIP, _XLS = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def read_table(
    data: bytes,
    vocabulary: Vocabulary,
    *,
    encoding: str | None = None,
    worksheet: str | None = None,
    skipped: Set[int] = frozenset(),
) -> Table:
    """Read the best table in a text file or a workbook, without the ``skipped`` lines."""
    vocabulary = vocabulary._replace(meaning=cache(vocabulary.meaning))
    names: list[str] = []
    if is_text := not data.startswith((_ZIP, _XLS)):
        if worksheet is not None:
            raise InputError("this is a text file, so it has no worksheets: leave out --sheet")
        grids = [_text_grid(decode(data, encoding), vocabulary, skipped)]
    else:
        every = workbook_grids(data)
        grids, names = _chosen(every, worksheet), [str(g.name) for g in every if g.rows]
    tables = [_oriented(grid, vocabulary, skipped) for grid in grids]
    best = max(range(len(grids)), key=lambda i: tables[i][1].rank())
    grid, heading = tables[best]
    others = [name for name in names if name != grid.name]
    with naming_the_worksheet(grid.name, others):
        if not heading.names:
            raise _no_heading(grid, vocabulary)
        table = table_under(heading, grid, vocabulary)
        if not table.lines:
            header = line_list(heading.lines)
            raise InputError(
                f"the file has a header, in {header}, but no problems or lots below it"
            )
    table.worksheet, table.other_worksheets = grid.name, others
    if 0 in heading.lines:  # Only a grid that was turned has a line 0.
        table.notes.insert(0, "read an upright table, with the names down one column")
    if not is_text:
        table.notes.insert(0, f"read the worksheet {grid.name!r}")
        enough = min(heading.score, WHOLE_SCORE)
        if rivals := [
            str(g.name) for g, found in tables if g is not grid and found.score >= enough
        ]:
            table.warnings.append(f"such a table is also in {listed(rivals)}, unread; see --sheet")
        if encoding:
            table.warnings.append("--encoding is ignored, since the file is a workbook")
    tell_of_skipped(table, skipped, grids[best].rows.keys())
    table.guessed_encoding = is_text and not (encoding or unicode_encoding(data))
    return table


def tell_of_skipped(table: Table, skipped: Set[int], lines: Set[int]) -> None:
    """Say which of the ``lines`` that hold something were skipped at the user's wish."""
    if skipped & lines:
        table.notes.append(f"skipped {line_list(skipped & lines)}, as asked")
    elif skipped:
        table.warnings.append(f"there is nothing to skip in {line_list(skipped)}")


def _no_heading(grid: Grid, vocabulary: Vocabulary) -> InputError:
    """Make the refusal of a table with no known heading. It quotes the row that is likeliest."""
    advice = vocabulary.advice
    if grid.delimiter and all(len(cells) == 1 for cells in grid.rows.values()):
        advice = f"separate the cells with commas, semicolons or tabs, and {advice}"
    if top := sorted(grid.rows)[:TOP]:
        line = max(top, key=lambda k: sum(not looks_numeric(c) for c in grid.rows[k].values()))
        advice += f"; line {line} has {listed(list(texts_of(grid.rows[line]).values()))}"
    return InputError(f"no header row found: {advice}")


def _text_grid(text: str, vocabulary: Vocabulary, skipped: Set[int]) -> Grid:
    """Split a text by the delimiter that gives its first rows the best heading."""

    def rank(delimiter: str) -> tuple[int, int]:
        top, _ = split(text, delimiter, TOP + len(skipped))
        return _oriented(top, vocabulary, skipped)[1].rank()

    grid, fault = split(text, max(DELIMITERS, key=rank))
    if fault:
        raise fault
    return grid


def _oriented(grid: Grid, vocabulary: Vocabulary, skipped: Set[int]) -> tuple[Grid, Heading]:
    """Return the grid with its heading, turned if its names run down a column."""
    grid = replace(grid, rows={k: cells for k, cells in grid.rows.items() if k not in skipped})
    heading = best_heading(grid, vocabulary)
    if vocabulary.upright and heading.score < WHOLE_SCORE:
        other = turned(grid, vocabulary)
        if (found := best_heading(other, vocabulary)).score > heading.score:
            return other, found
    return grid, heading


def _chosen(grids: list[Grid], name: str | None) -> list[Grid]:
    """Return the worksheet of this name, or else the visible ones."""
    found = [grid for grid in grids if grid.name == name or (name is None and not grid.hidden)]
    if not found:
        names = ", ".join(repr(grid.name) for grid in grids) or "none"
        wanted = "visible worksheet" if name is None else f"worksheet {name!r}"
        raise InputError(f"the workbook has no {wanted}; it has {names}: name one with --sheet")
    return found


def workbook_grids(data: bytes) -> list[Grid]:
    try:
        return list(_grids(data))
    except (InputError, MemoryError):
        raise
    except Exception as error:  # a damaged file can fail in any way
        kind = "xlsx or ods workbook" if data.startswith(_ZIP) else "xls workbook, or a locked one"
        raise InputError(f"not a readable {kind} ({error}): save it as xlsx or CSV") from None


def _grids(data: bytes) -> Iterator[Grid]:
    if data.startswith(_XLS):
        from .xls import xls_grids

        return xls_grids(data)
    package = Package(data)
    if "content.xml" in package:
        from .ods import ods_grids

        return ods_grids(package)
    from .xlsx import Xlsx

    return Xlsx(package).grids()
