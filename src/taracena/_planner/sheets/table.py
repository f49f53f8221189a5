"""The table below a heading: its rows of data, and what the user is to be told of them."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import groupby

from taracena._formats.numbers import CURRENCY, looks_numeric
from taracena._model.checks import InputError

from .grid import MAX_CELLS, CellsByColumn, Grid, column_name
from .heading import Heading, Vocabulary, is_comment, texts_of

Line = tuple[int, list[object]]  # its number in the file, and a cell for each heading
_LINES_SHOWN, _LINES_IN_OPTION, _NAMES_SHOWN = 5, 200, 12
_UNIT = re.compile(
    rf"[(\[].*[)\]]|({CURRENCY})?\s*((per|/)\s*\w+)?|pcs\.?|pieces|items|units|parts|each|[-#%]",
    re.I,
)


@dataclass
class Table:
    """A header with its rows. Each stage of reading adds to ``notes`` and ``warnings``."""

    header: list[str]
    lines: list[Line]
    numbers: list[int]  # of its columns in the file, from 1
    faults: dict[int, str] = field(default_factory=dict)  # why a line cannot be trusted
    kept_lines: set[int] = field(default_factory=set)  # those that the user says are no totals
    semicolons: bool = False  # Such files often come from where 1.000 means a thousand.
    guessed_encoding: bool = False
    worksheet: str | None = None  # of a workbook
    other_worksheets: list[str] = field(default_factory=list)  # those that are not empty
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def column(self, i: int) -> list[object]:
        """Return the cells of a column that hold something."""
        return [cells[i] for _, cells in self.lines if cells[i] is not None]

    def is_numeric(self, i: int) -> bool:
        """Tell whether half of a column's cells are numbers. A code such as 007 is none."""
        uses = Counter(map(str, self.column(i)))
        numbers = [text for text in uses if looks_numeric(text) and not re.match(r"0\d", text)]
        return bool(uses) and 2 * sum(uses[text] for text in numbers) >= uses.total()


def table_under(heading: Heading, grid: Grid, vocabulary: Vocabulary) -> Table:
    """Gather the rows of data below a heading."""
    names, table = heading.names, Table([], [], [], semicolons=grid.delimiter == ";")
    rows = dict(_data_rows(heading, grid, vocabulary, table))
    if grid.delimiter:
        table.faults = dict(_overflows(heading, grid, rows))
    used = {c for line, cells in rows.items() if line not in table.faults for c in cells}
    columns = sorted({*names, *used})
    if len(columns) * len(rows) > MAX_CELLS:
        raise InputError(f"the table has more than {MAX_CELLS:,} cells")
    table.header = [names.get(column) or f"column {column_name(column)}" for column in columns]
    table.numbers = [column + 1 for column in columns]
    table.lines = [(line, list(map(cells.get, columns))) for line, cells in rows.items()]
    if not heading.lines:
        table.notes.append("found no header row, and so read the first row as data")
    elif len(heading.lines) > 1:
        table.notes.append("took lines {} and {} together as the heading".format(*heading.lines))
    elif vocabulary.numbered:
        table.notes.append(f"took line {heading.lines[0]} for the header row")
    if hidden := grid.hidden_rows & set(rows):
        table.warnings.append(f"hidden or filtered rows are read too: {line_list(hidden)}")
    return table


def line_list(lines: Iterable[int]) -> str:
    """Name the first few lines, as in "lines 2, 3, 5, 8, 9 and 4 more"."""
    lines = sorted(lines)
    shown = ", ".join(map(str, lines[:_LINES_SHOWN]))
    if len(lines) > _LINES_SHOWN:
        return f"lines {shown} and {len(lines) - _LINES_SHOWN} more"
    return f"line {shown}" if len(lines) == 1 else f"lines {shown}"


def line_option(lines: Iterable[int]) -> str:
    """Write lines as --skip-lines and --keep-lines take them, unless they are too many to show."""
    parts = []
    for _, pairs in groupby(enumerate(sorted(lines)), lambda pair: pair[1] - pair[0]):
        run = [str(line) for _, line in pairs]
        parts += [f"{run[0]}-{run[-1]}"] if len(run) > 3 else run
    return ",".join(parts) if len(parts) <= _LINES_IN_OPTION else "LINES"


def listed(names: Sequence[str]) -> str:
    """Quote the first few names."""
    shown = ", ".join(map(repr, names[:_NAMES_SHOWN]))
    return f"{shown}, ..." if len(names) > _NAMES_SHOWN else shown


@contextmanager
def naming_the_worksheet(worksheet: str | None, others: Sequence[str]) -> Iterator[None]:
    """Add to any refusal which worksheet was read, since it may have been the wrong one."""
    try:
        yield
    except InputError as error:
        if worksheet is None:
            raise
        choice = f"; --sheet names another, of {listed(others)}" if others else ""
        raise InputError(f"{error} (the worksheet read was {worksheet!r}{choice})") from None


def _data_rows(
    heading: Heading, grid: Grid, vocabulary: Vocabulary, table: Table
) -> Iterator[tuple[int, CellsByColumn]]:
    """Yield the rows below the heading, but for comments, remarks, units and the heading again."""
    repeats, meaning = [grid.rows[line] for line in heading.lines], vocabulary.meaning
    known = {column: found for column, name in heading.names.items() if (found := meaning(name))}
    filled = vocabulary.filled(set(known.values()))
    known = {column: found for column, found in known.items() if found in filled}
    start, comments, skipped = max(heading.lines, default=0), [], []
    for line, cells in sorted(grid.rows.items()):
        if cells in repeats or not cells:
            continue
        if "#" in str(cells.get(0)) and is_comment(texts_of(cells)):
            comments.append(line)
        elif line <= start:
            continue
        elif heading.names.keys().isdisjoint(cells) or _is_remark(cells, known, vocabulary):
            skipped.append(line)
        else:
            yield line, cells
    if comments:
        table.notes.append(f"skipped the comments in {line_list(comments)}")
    if skipped:
        table.notes.append(
            f"skipped what holds only remarks, units or dashes: {line_list(skipped)}"
        )


def _is_remark(cells: CellsByColumn, known: dict[int, str], vocabulary: Vocabulary) -> bool:
    """Tell whether a row is one text merged across the table, or has only units for its values."""
    if any(map(looks_numeric, reversed(cells.values()))):
        return False
    texts = texts_of(cells)
    if list(texts.values()) == ["```"]:  # The table was pasted from Markdown.
        return True
    if len(texts) > 2 and len(set(texts.values())) == 1:
        return True
    under = [(texts[column], meaning) for column, meaning in known.items() if column in texts]
    units = [_UNIT.fullmatch(text) or vocabulary.meaning(text) == it for text, it in under]
    return bool(units) and all(units)


def _overflows(
    heading: Heading, grid: Grid, rows: dict[int, CellsByColumn]
) -> Iterator[tuple[int, str]]:
    """Yield the lines of a text file that an unquoted separator has made too wide."""
    end = max(heading.names) + 1
    padded = any(grid.widths.get(line, end + 1) > end for line in heading.lines)
    everywhere = all(end in cells for cells in rows.values())
    for line, cells in rows.items():
        if end in cells and (not padded or (looks_numeric(cells[end]) and not everywhere)):
            advice = "put a number or label that holds the separator in quotes"
            yield line, f"{max(cells) + 1} cells under {end} headings: {advice}"
