"""What a picture can be of: a Problem, or a Solution from its next lot on."""

from taracena._model.checks import InputError
from taracena._model.lots import Lots
from taracena._model.problem import Problem
from taracena._optimal.solver import MAX_LOT_SIZE
from taracena._planner.planner import solve_lots
from taracena._planner.solution import Solution
from taracena._programs.policy import lots_left

Subject = Problem | Solution


def remaining(subject: Subject) -> Lots:
    """The lots still to come, with the prior that the history has led to."""
    if isinstance(subject, Solution):
        return lots_left(subject.policy)
    if not isinstance(subject, Problem):
        raise InputError(f"expected a Problem or a Solution, not {type(subject).__name__}")
    if subject.lot_size > MAX_LOT_SIZE:
        raise InputError(f"too large to draw: the limit on N (lot size) is {MAX_LOT_SIZE:,}")
    return Lots(subject)


def solved(subject: Subject) -> Solution:
    """The solution itself, or the optimal one of a problem."""
    return subject if isinstance(subject, Solution) else solve_lots(remaining(subject))
