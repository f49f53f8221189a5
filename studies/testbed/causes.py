"""A fault is the cause of a wrong answer if its repair cures it."""

from functools import cache
from itertools import combinations

from taracena import Problem, Result
from taracena._programs.engines import run_on
from taracena._programs.faults import followed_cost, same_cost
from taracena._programs.intended import intended_value
from taracena._programs.repairs import REPAIRS, repaired


def is_right(result: Result) -> bool:
    """V is what the method should give, and is what following the printed plans costs."""
    others = intended_value(result), followed_cost(result)
    return all(same_cost(result.value, other) for other in others)


def causes(program: str, problem: Problem, arithmetic: str = "ieee") -> tuple[str, ...] | None:
    """The fewest repairs that give the right answer; None if not even all of them do."""

    @cache
    def cured(faults: tuple[str, ...]) -> bool:
        return is_right(run_on(repaired(*faults), program, problem, arithmetic))

    # Trying every size cures any fault of the search, so that repair is the last resort.
    in_code = tuple(name for name in REPAIRS if name != "two-dips")
    last_resort = () if cured(in_code) else ("two-dips",)
    if not cured(in_code + last_resort):
        return None
    subsets = (some for count in range(len(REPAIRS)) for some in combinations(in_code, count))
    return next(some + last_resort for some in subsets if cured(some + last_resort))
