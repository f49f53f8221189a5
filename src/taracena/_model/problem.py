"""A validated problem."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from .checks import InputError, finite, is_empty, whole
from .fields import FIELDS, canonical, label


def plain(number: float) -> str:
    """The shortest text that reads back as this number."""
    return repr(number).removesuffix(".0")


@dataclass(frozen=True)
class Problem:
    """A sequence of lots from one supplier, with its costs and a belief about its defect rate.

    The parameters are in the order of the 1983 input card. Give all costs in one unit of money.
    The belief, or prior, is a beta distribution. Think of it as having already found ``r0``
    defectives among ``t0`` items, so that the expected defect rate is ``r0 / t0``.

    Parameters
    ----------
    lots : int
        The number of lots in the sequence, which the thesis calls l.
    ki : float
        The fixed cost of taking a sample from a lot (kI).
    kv : float
        The cost of inspecting one item (kV).
    kr : float
        The cost of rejecting one item. It must be above 0.
    ka : float
        The cost of accepting one defective item. It must be above ``kr``.
    r0 : float
        The number of defectives that the prior is worth. It must lie between 0 and ``t0``.
    t0 : float
        The number of items that the prior is worth. A larger number is a firmer belief.
    lot_size : int
        The number of items in each lot (N).
    ul : int, optional
        The largest sample that the thesis's approximate methods try (UL). None, or the NaN of
        an empty cell, means the lot size. BAYES2 and the optimal solver ignore it.

    Raises
    ------
    InputError
        If a value is not a number, or lies outside the model.

    Examples
    --------
    >>> from taracena import Problem
    >>> problem = Problem(lots=3, ki=0, kv=0.6, kr=0.7, ka=14, r0=1, t0=21, lot_size=30)
    >>> round(problem.r0 / problem.t0, 3)
    0.048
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
        if is_empty(self.ul):
            store("ul", None)
        else:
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


class _Derived(Problem):
    def __post_init__(self) -> None:
        """No checks: learning may take a prior past the limits on input."""


def derived(problem: Problem, **changes: Any) -> Problem:
    """A variant of a checked problem, for our own use."""
    return _Derived(**(vars(problem) | changes))


def from_names(values: Mapping[str, Any]) -> Problem:
    """Builds a problem from its fields; kI defaults to 0."""
    found: dict[str, Any] = {"ki": 0.0} | canonical(values)
    required = [field.name for field in FIELDS if field.name != "ul"]
    if missing := [label(name) for name in required if name not in found]:
        raise InputError(f"missing {', '.join(missing)}")
    return Problem(**found)


def check_problem(problem: object) -> None:
    if not isinstance(problem, Problem):
        raise InputError(f"expected a taracena.Problem, not {type(problem).__name__}")


def describe(problem: Problem) -> str:
    """The problem as the docs write it: (l, kI, kV, kr, ka, r0, t0, N[, UL])."""
    numbers = [problem.lots, *problem.card]
    if problem.ul is None:
        numbers.pop()
    return f"({', '.join(map(plain, numbers))})"
