"""The fields of a problem, and the names that they go by."""

import re
from collections.abc import Mapping
from typing import Any, NamedTuple

from .checks import InputError, is_empty


class Field(NamedTuple):
    name: str  # in Problem
    symbol: str  # in the thesis
    readable: str
    meaning: str


FIELDS = (
    Field("lots", "l", "lots", "number of lots in the sequence"),
    Field("ki", "kI", "fixed_cost", "fixed cost of taking a sample (default 0)"),
    Field("kv", "kV", "inspection_cost", "cost of inspecting one item"),
    Field("kr", "kr", "rejection_cost", "cost of rejecting one item"),
    Field("ka", "ka", "defect_cost", "cost of accepting one defective item"),
    Field("r0", "r0", "prior_defectives", "defectives that the prior belief is worth"),
    Field("t0", "t0", "prior_items", "items that it is worth; E(p) = r0/t0"),
    Field("lot_size", "N", "lot_size", "items in a lot"),
    Field("ul", "UL", "max_sample", "largest fixed sample of Methods 1, 2A and 2B (default N)"),
)

_LABEL = {f.name: f.symbol for f in FIELDS} | {
    "lots": "l (lots)",
    "lot_size": "N (lot size)",
}


def _squash(name: str) -> str:
    return re.sub(r"[\W_]+", "", name).casefold()


_ALIASES = {
    _squash(alias): field.name
    for field in FIELDS
    for alias in (field.name, field.symbol, field.readable)
}
_ALIASES |= {"ro": "r0", "to": "t0"}  # a letter O for the zero


def field_named(name: str) -> str | None:
    """The Problem field that a symbol or readable name means, in any case or spacing.

    A remark in brackets is ignored: "Lot size (N)" and "kV (EUR)" are both known.
    """
    if _squash(name) in _ALIASES:
        return _ALIASES[_squash(name)]
    without_remark = re.sub(r"[(\[].*", "", name)
    return _ALIASES.get(_squash(without_remark))


def label(field: str) -> str:
    """How messages name a field."""
    return _LABEL[field]


def canonical(values: Mapping[str, Any]) -> dict[str, Any]:
    """Fields given under any of their names, under those of Problem.

    None is left out, and so is an empty cell for UL, which is the one field that may be empty.
    """
    found: dict[str, Any] = {}
    for name, value in values.items():
        field = field_named(name)
        if field is None:
            known = ", ".join(f.readable for f in FIELDS)
            raise InputError(f"unknown field {name!r}: the fields are {known}")
        if field in found:
            raise InputError(f"{label(field)} is given twice")
        is_left_out = is_empty(value) if field == "ul" else value is None
        if not is_left_out:
            found[field] = value
    return found
