"""A validated problem, its field names, and the error for bad input."""

import math
import re
from collections.abc import Mapping
from copy import copy
from dataclasses import dataclass
from decimal import Decimal
from numbers import Real
from typing import Any, NamedTuple


class InputError(ValueError):
    """Bad input. The message is one line that names the field and the rule."""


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


_ALIASES = {_squash(alias): f.name for f in FIELDS for alias in f[:3]} | {"ro": "r0", "to": "t0"}


def field_named(name: str) -> str | None:
    """The Problem field that a symbol or readable name means, in any case or spacing.

    A remark in brackets is ignored: "Lot size (N)" and "kV (EUR)" are both known.
    """
    return _ALIASES.get(_squash(name)) or _ALIASES.get(_squash(re.sub(r"[(\[].*", "", name)))


def label(field: str) -> str:
    """How messages name a field."""
    return _LABEL[field]


def finite(name: str, value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, Real | Decimal):
        raise InputError(f"{name} must be a number, not {value!r}")
    try:
        number = float(value) + 0.0  # turns -0.0 into 0.0
    except (OverflowError, ValueError):
        number = math.inf
    if not math.isfinite(number):
        raise InputError(f"{name} must be a finite number, not {number}")
    return number


def whole(name: str, value: object, low: int, high: int | None = None) -> int:
    number = finite(name, value)
    if not number.is_integer():
        raise InputError(f"{name} must be a whole number, not {number!r}")
    if number < low or (high is not None and number > high):
        span = f"at least {low}" if high is None else f"from {low} to {high}"
        raise InputError(f"{name} must be {span}, not {number:.15g}")
    return int(number)


def plain(number: float) -> str:
    """The shortest text that reads back as this number."""
    return repr(number).removesuffix(".0")


@dataclass(frozen=True)
class Problem:
    """A sequence of lots, with the fields in the order of the 1983 card.

    Raises InputError for values outside the model. ``ul`` is None for UL = N.
    """

    lots: int
    ki: float
    kv: float
    kr: float
    ka: float
    r0: float
    t0: float
    lot_size: int
    ul: int | None = None

    def __post_init__(self) -> None:
        def store(name: str, value: float | None) -> None:
            object.__setattr__(self, name, value)

        for name in ("lots", "lot_size"):
            store(name, whole(label(name), getattr(self, name), 1))
        for name in ("ki", "kv", "kr", "ka", "r0", "t0"):
            store(name, finite(label(name), getattr(self, name)))
        self._check_costs()
        self._check_prior()
        if self.ul is not None:
            ul = whole("UL", self.ul, 1)
            if ul > self.lot_size:
                raise InputError(f"UL must not exceed N = {self.lot_size}, but is {ul}")
            store("ul", None if ul == self.lot_size else ul)

    def _check_costs(self) -> None:
        for name in ("ki", "kv", "kr", "ka"):
            cost = getattr(self, name)
            if cost < 0:
                raise InputError(f"{label(name)} must not be negative, but is {plain(cost)}")
            if cost and not 1e-12 <= cost <= 1e12:
                raise InputError(
                    f"{label(name)} must be between 1e-12 and 1e12, not {plain(cost)}: "
                    "give the costs in another unit"
                )
        if self.kr == 0:
            raise InputError("kr must be above 0: if rejecting is free, nothing is left to decide")
        if self.ka <= self.kr:
            raise InputError(f"ka must be above kr = {plain(self.kr)}, but is {plain(self.ka)}")

    def _check_prior(self) -> None:
        if not 0 < self.t0 <= 1e9:
            raise InputError(f"t0 must be above 0 and at most 1e9, not {plain(self.t0)}")
        if min(self.r0, self.t0 - self.r0) < 1e-6:
            margin = ", at least 1e-6 from both" if 0 < self.r0 < self.t0 else ""
            raise InputError(
                f"r0 must lie strictly between 0 and t0 = {plain(self.t0)}{margin}, "
                f"but is {plain(self.r0)}"
            )

    @property
    def card(self) -> tuple[float, ...]:
        """The eight reals of the 1983 card: kI, kV, kr, ka, r0, t0, N, UL."""
        sizes = float(self.lot_size), float(self.ul or self.lot_size)
        return self.ki, self.kv, self.kr, self.ka, self.r0, self.t0, *sizes


def derived(problem: Problem, **changes: float) -> Problem:
    """A variant for our own use, unchecked: learning may take a prior past the limits on input."""
    variant = copy(problem)
    vars(variant).update(changes)
    return variant


def canonical(values: Mapping[str, Any]) -> dict[str, Any]:
    """Fields given under any of their names, under those of Problem; None is left out."""
    found: dict[str, Any] = {}
    for name, value in values.items():
        field = field_named(name)
        if field is None:
            known = ", ".join(f.readable for f in FIELDS)
            raise InputError(f"unknown field {name!r}: the fields are {known}")
        if field in found:
            raise InputError(f"{label(field)} is given twice")
        if value is not None:
            found[field] = value
    return found


def from_names(values: Mapping[str, Any]) -> Problem:
    """Builds a problem from its fields; kI defaults to 0."""
    found: dict[str, Any] = {"ki": 0.0} | canonical(values)
    if missing := [label(f.name) for f in FIELDS[:-1] if f.name not in found]:
        raise InputError(f"missing {', '.join(missing)}")
    return Problem(**found)


def check_problem(problem: object) -> None:
    if not isinstance(problem, Problem):
        raise InputError(f"expected a taracena.Problem, not {type(problem).__name__}")


def describe(problem: Problem) -> str:
    """The problem as the docs write it: (l, kI, kV, kr, ka, r0, t0, N[, UL])."""
    numbers = problem.lots, *problem.card[: 8 if problem.ul else 7]
    return f"({', '.join(map(plain, numbers))})"
