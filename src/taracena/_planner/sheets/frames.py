"""Reads a DataFrame as a table."""

from collections.abc import Iterable, Set
from decimal import Decimal
from typing import Any

import numpy as np
import pandas as pd

from taracena._model.checks import is_empty, unwrapped
from taracena._model.frames import PANDAS

from .grid import is_blank, text_of, whole_if_it_is
from .heading import Meaning, joined
from .reading import tell_of_skipped
from .table import Table


def frame_table(frame: pd.DataFrame, meaning: Meaning, skipped: Set[int]) -> Table:
    """Lines count from 1. The frame's own columns come first, and then the levels of its index.

    A level counts only if it has a name that no column has, or holds dates.
    """
    header = [_heading(name, meaning) for name in frame.columns]
    with PANDAS:
        columns = [frame.iloc[:, i] for i in range(len(header))]
        for i, name in enumerate(frame.index.names):
            level = frame.index.get_level_values(i)
            if name is None and isinstance(level, pd.DatetimeIndex | pd.PeriodIndex):
                name = "index date"
            if name is not None and (heading := _heading(name, meaning)) not in header:
                header.append(heading)
                columns.append(level.to_series())
        cells = [[_cell(cell) for cell in _values(column)] for column in columns]
    rows = {i + 1: [column[i] for column in cells] for i in range(len(frame))}
    lines = [(line, row) for line, row in rows.items() if line not in skipped]
    table = Table(header, lines, list(range(1, len(header) + 1)))
    tell_of_skipped(table, skipped, rows.keys())
    return table


def _heading(name: object, meaning: Meaning) -> str:
    if not isinstance(name, tuple):
        return str(name).strip()
    levels = [text_of(_cell(level)) for level in name]
    return joined([level for level in levels if not level.startswith("Unnamed: ")], meaning)


def _values(column: "pd.Series[Any]") -> Iterable[object]:
    """Return the cells. Those of a column of floats keep their own type, for ``_cell`` to see."""
    return column.array if pd.api.types.is_float_dtype(column) else column.astype(object)


def _cell(cell: object) -> object:
    """Turn what NumPy and pandas hold into what a file would."""
    cell = unwrapped(cell)
    if is_empty(cell) or (pd.api.types.is_scalar(cell) and pd.isna(cell)) or is_blank(cell):
        return None
    if isinstance(cell, float | np.floating | Decimal):
        # By its text, a float32 of 3.8 is 3.8 and not 3.7999999523.
        return whole_if_it_is(float(str(cell)))  # One gap makes a column of whole numbers real.
    return cell.item() if isinstance(cell, np.integer | np.bool_) else cell
