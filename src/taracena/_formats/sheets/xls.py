"""Reads an xls workbook, of Excel 2003 and earlier."""

import io
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import xlrd

from .grid import Grid, whole_if_it_is


def xls_grids(data: bytes) -> Iterator[Grid]:
    book = xlrd.open_workbook(
        file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
    )
    for sheet in book.sheets():
        grid = Grid(sheet.name, hidden=sheet.visibility != 0)
        for row in range(sheet.nrows):
            for column, cell in enumerate(sheet.row(row)):
                grid.put(row + 1, column, _value(cell, book.datemode))
        grid.hidden_rows = {i + 1 for i, row in sheet.rowinfo_map.items() if row.hidden}
        grid.merge((top + 1, end, left, right - 1) for top, end, left, right in sheet.merged_cells)
        yield grid


def _value(cell: Any, date_mode: Any) -> object:
    if cell.ctype == xlrd.XL_CELL_DATE:
        with suppress(OverflowError, ValueError):
            return xlrd.xldate_as_datetime(cell.value, date_mode)
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return xlrd.error_text_from_code.get(cell.value, "#ERROR")
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return bool(cell.value)
    return whole_if_it_is(cell.value) if isinstance(cell.value, float) else cell.value
