"""Reads the fields of a problem from the text of options and cells."""

import math
from collections.abc import Mapping

from taracena._formats.numbers import Kind, currency_of, typed_number
from taracena._model.checks import InputError, unwrapped
from taracena._model.fields import label
from taracena._planner.sheets.grid import Uncalculated

COUNTS, COSTS = ("lots", "lot_size", "ul"), ("ki", "kv", "kr", "ka")


def field_values(
    cells: Mapping[str, object], marks: set[str] | None = None, padded: set[str] | None = None
) -> dict[str, object]:
    """Read the fields. A table has decimal ``marks``, and ``padded`` ones with three decimals."""
    signs = {sign for name in COSTS if (sign := currency_of(cells.get(name)))}
    if len(signs) > 1:
        raise InputError(f"the costs mix {' and '.join(sorted(signs))}: give them in one currency")
    values = {}
    for name, cell in cells.items():
        kind: Kind = "count" if name in COUNTS else "cost" if name in COSTS else "weight"
        values[name] = cell_number(label(name), cell, kind, padded if name in COUNTS else marks)
    return values


def cell_number(name: str, cell: object, kind: Kind, marks: set[str] | None = None) -> object:
    """Turn a text into a number, and leave any other cell for the model to check.

    A count sheds the noise of a formula, as in 80.00000000000003.
    """
    cell = unwrapped(cell)
    check_calculated(name, cell)
    number = typed_number(name, cell, kind, marks) if isinstance(cell, str) else cell
    if kind == "count" and isinstance(number, float) and math.isfinite(number):
        nearest = float(round(number))
        return nearest if math.isclose(number, nearest, rel_tol=1e-12, abs_tol=1e-9) else number
    return number


def check_calculated(name: str, cell: object) -> None:
    if isinstance(cell, Uncalculated):
        raise InputError(
            f"{name} must be a number, but its formula {cell[:40]} was never calculated: open the "
            "workbook in a spreadsheet program, recalculate it and save it"
        )
