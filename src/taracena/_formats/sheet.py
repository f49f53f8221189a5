"""Reads the cells of a CSV, TSV or xlsx file, and finds the table among them."""

import csv
import io
import re
import warnings
from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple

from taracena._model.checks import InputError
from taracena._model.fields import field_named

from .decoding import decode, tidy, unicode_encoding

if TYPE_CHECKING:
    import pandas as pd

GUESSED = "the file is not Unicode, so it was read as Windows-1252; if its labels look wrong, "
Line = tuple[int, list[object]]  # its number in the file, and its cells


class Sheet(NamedTuple):
    header: list[str]
    lines: list[Line]
    semicolons: bool = False  # such files often come from where 1.000 means a thousand
    guessed_encoding: bool = False


def read_sheet(data: bytes, encoding: str | None = None) -> Sheet:
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("this is an old .xls or a locked workbook: save it as xlsx or CSV")
    guessed = False
    if data.startswith(b"PK\x03\x04"):
        candidates = [(_find_table(lines), False) for lines in _worksheets(data)]
    else:
        text, guessed = decode(data, encoding), not (encoding or unicode_encoding(data))
        candidates = [(_find_table(_split(text, mark)), mark == ";") for mark in ",;\t|"]
    (score, header, lines), semicolons = max(candidates, key=lambda found: found[0][0])
    if not score:
        raise InputError(
            "no header row found: name the columns, as in lots, lot_size, kI, kV, kr, ka, r0, t0"
        )
    if not lines:
        raise InputError("the file has a header but no problems below it")
    return Sheet(header, lines, semicolons, guessed)


def is_blank(cell: object) -> bool:
    return cell is None or (isinstance(cell, str) and not tidy(cell).strip())


def _fields_in(cells: Sequence[object]) -> int:
    return len({field_named(tidy(cell)) for cell in cells if isinstance(cell, str)} - {None})


def _find_table(lines: Iterable[Line]) -> tuple[int, list[str], list[Line]]:
    """The first row that names most fields, how many it names, and the rows below it."""
    filled = [line for line in lines if not all(map(is_blank, line[1]))]
    if not filled:
        return 0, [], []
    at = max(range(min(len(filled), 200)), key=lambda i: _fields_in(filled[i][1]))
    header = filled[at][1]

    def is_data(cells: list[object]) -> bool:
        comment = str(cells[0]).startswith("#") and all(map(is_blank, cells[1:]))
        return cells != header and not comment

    names = ["" if cell is None else tidy(str(cell)).strip() for cell in header]
    return _fields_in(header), names, [line for line in filled[at + 1 :] if is_data(line[1])]


def _split(text: str, delimiter: str) -> Iterator[Line]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    number = 1
    try:
        for cells in reader:
            yield number, [cell.rstrip(" ") for cell in cells]
            number = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"line {number}: not readable as CSV ({error})") from None


def _worksheets(data: bytes) -> list[list[Line]]:
    from openpyxl import load_workbook

    def cells(formulas: bool) -> list[list[tuple[object, ...]]]:
        book = load_workbook(io.BytesIO(data), read_only=True, data_only=not formulas)
        for sheet in book.worksheets:
            sheet.reset_dimensions()  # some writers misstate them
        return [list(sheet.iter_rows(values_only=True)) for sheet in book.worksheets]

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            values, formulas = cells(False), cells(True)
    except Exception as error:  # openpyxl raises many kinds for a damaged file
        raise InputError(
            f"not a readable xlsx workbook ({error}): save it as xlsx or CSV"
        ) from None
    # A formula that was never calculated has no value. Its text stands in, to be refused
    # as a number rather than taken for an empty cell.
    return [
        [
            (number, [f if v is None else v for v, f in zip(*pair, strict=True)])
            for number, pair in enumerate(zip(*sheet, strict=True), 1)
        ]
        for sheet in zip(values, formulas, strict=True)
    ] or [[]]


def as_text(cell: object) -> object:
    """Keeps a spreadsheet from running a label as a formula."""
    risky = isinstance(cell, str) and re.match(r"[\t\r\n]|\s*[=+\-@\uff1d\uff0b\uff0d\uff20]", cell)
    return f"'{cell}" if risky else cell


def frame_sheet(frame: "pd.DataFrame") -> Sheet:
    cells = frame.astype(object).where(frame.notna(), None).to_numpy().tolist()
    return Sheet([str(name).strip() for name in frame.columns], list(enumerate(cells)))
