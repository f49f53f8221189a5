"""A sequence of lots that may differ in size, and a place in it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from typing import Any, NamedTuple

from .checks import InputError, whole
from .limits import is_collection
from .problem import Problem, derived, from_names


class State(NamedTuple):
    """The lot that comes next, and the totals of all before it."""

    lot: int = 1
    inspected: int = 0
    defectives: int = 0

    @classmethod
    def after(cls, results: Sequence[tuple[int, int]]) -> "State":
        """From the items inspected and the defectives found in each lot so far."""
        return cls(len(results) + 1, sum(n for n, _ in results), sum(x for _, x in results))


@dataclass(frozen=True)
class Lots:
    """``problem`` has the costs and the prior. Without ``unequal``, it has the lot size too.

    Unless ``learning``, the prior holds for each lot, whatever the lots before it showed.
    """

    problem: Problem
    unequal: tuple[int, ...] | None = None
    learning: bool = True

    @cached_property
    def sizes(self) -> tuple[int, ...]:
        if self.unequal:
            return self.unequal
        return (self.problem.lot_size,) * self.problem.lots

    @cached_property
    def before(self) -> tuple[int, ...]:
        """[i] is the number of items in the first i lots."""
        return tuple(accumulate(self.sizes, initial=0))

    @property
    def count(self) -> int:
        return self.problem.lots

    @property
    def items(self) -> int:
        return sum(self.unequal) if self.unequal else self.count * self.problem.lot_size

    @property
    def mean_size(self) -> float:
        return self.items / self.count

    def size(self, lot: int) -> int:
        return self.unequal[lot - 1] if self.unequal else self.problem.lot_size

    def alone(self, lot: int) -> Problem:
        """One of the lots, under the prior."""
        return derived(self.problem, lots=1, lot_size=self.size(lot))

    def after(self, state: State) -> "Lots":
        """The lots that are left, with the prior that the state has led to."""
        done = state.lot - 1
        problem = derived(self.problem, lots=self.count - done)
        if self.learning:
            r0, t0 = problem.r0 + state.defectives, problem.t0 + state.inspected
            problem = derived(problem, r0=r0, t0=t0)
        if self.unequal is None:
            return Lots(problem, None, self.learning)
        sizes = self.unequal[done:]
        largest = max(sizes, default=problem.lot_size)
        return Lots(derived(problem, lot_size=largest), sizes, self.learning)


def checked_sizes(sizes: object) -> tuple[int, ...]:
    if isinstance(sizes, set | dict) or not is_collection(sizes):
        raise InputError(f"lot_sizes must be a list of whole numbers, not {sizes!r}")
    found = tuple(whole(f"the size of lot {i}", size, 1) for i, size in enumerate(sizes, 1))
    if not found:
        raise InputError("lot_sizes is empty")
    return found


def lots_from(fields: Mapping[str, Any], sizes: object = None) -> Lots:
    """From the fields of a Problem. ``sizes`` stands for the number of lots and their size."""
    if sizes is None:
        return Lots(from_names(fields))
    sizes = checked_sizes(sizes)
    if fields.get("lots", len(sizes)) != len(sizes):
        raise InputError(f"l (lots) is {fields['lots']}, but {len(sizes)} lot sizes are given")
    if "lot_size" in fields:
        raise InputError("give one lot size or a size for each lot, not both")
    problem = from_names({**fields, "lots": len(sizes), "lot_size": max(sizes)})
    return Lots(problem, sizes if len(set(sizes)) > 1 else None)
