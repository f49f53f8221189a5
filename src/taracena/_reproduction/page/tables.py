"""Puts the judged figures back in the rows and columns of the thesis's tables."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from taracena import golden
from taracena._model.fields import FIELDS
from taracena._model.problem import plain
from taracena._reproduction.reproduce.cells import Cell
from taracena._reproduction.reproduce.names import TITLES
from taracena._reproduction.reproduce.text import shown
from taracena.golden._files import table_rows

_DATA_TABLES = ("Table 2", "Table 5", "Table 8")  # These also print the examples' data.
_TIMED_TABLES = ("Table 4", "Table 7")  # These also print execution times.


class GridCell(NamedTuple):
    """A cell of a table. Without a verdict it is data or history, and nothing was computed."""

    printed: str
    computed: str = ""
    verdict: str = ""
    note: str = ""
    source: str = ""


class Grid(NamedTuple):
    """A table of the thesis. ``figures`` lists its judged cells, which say how they are made."""

    name: str
    title: str
    columns: list[str]
    rows: dict[str, dict[str, GridCell]]
    figures: list[Cell]


def grids(cells: Sequence[Cell]) -> Iterator[Grid]:
    for name, group in groupby(cells, lambda cell: cell.table):
        figures = list(group)
        rows: dict[str, dict[str, GridCell]] = {}
        for cell in figures:
            if cell.row not in rows:
                rows[cell.row] = _example_data(cell.row) if name in _DATA_TABLES else {}
            rows[cell.row][cell.column] = _grid_cell(cell)
        if name in _TIMED_TABLES:
            for table, row, column, seconds in table_rows("times"):
                if table == name:
                    rows.setdefault(f"1983 seconds, {row}", {})[column] = GridCell(seconds)
        columns = list(dict.fromkeys(column for row in rows.values() for column in row))
        yield Grid(name, TITLES.get(name, ""), columns, rows, figures)


def _example_data(row: str) -> dict[str, GridCell]:
    problem = golden.example(int(row.removeprefix("Example ")))
    return {
        field.symbol: GridCell(plain(getattr(problem, field.name)))
        for field in FIELDS
        if field.name != "ul"
    }


def _grid_cell(cell: Cell) -> GridCell:
    computed = shown(cell.python, cell.printed)
    if cell.fortran not in (None, cell.python):
        computed = f"Fortran {cell.fortran}, Python {cell.python}"
    return GridCell(cell.printed, computed, cell.verdict, cell.note, cell.source)
