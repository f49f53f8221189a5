"""What the 1983 engines refuse, beyond the rules of the model itself.

legacy_fortran/standalone/rdcard.f repeats the Fortran's limits for the programs.
"""

from collections.abc import Iterable

from .call import SIZED, Call
from .checks import InputError, whole
from .problem import Problem, check_problem
from .result import PROGRAMS

MAX_ITEMS = {"fortran": 100_000, "python": 20_000}  # l * N: bounds the longest sum
MAX_STATES = {"fortran": 3_000_000, "python": 500_000}  # bounds the report's length


def states_at(stage: int, lot_size: int) -> int:
    """Equation 3.41."""
    items = (stage - 1) * lot_size
    return (items + 1) * (items + 2) // 2


def state_count(program: str, problem: Problem) -> int:
    """The most states that a program can visit (equations 3.41 and 4.1)."""
    stages = range(1, problem.lots + 1)
    if program == "bayes2":
        return sum(states_at(i, problem.lot_size) for i in stages)
    return sum((i - 1) * (problem.ul or problem.lot_size) + 1 for i in stages)


def check_call(call: Call, engine: str) -> None:
    if call.unit in PROGRAMS:
        check_program(call.unit, call.problem, engine)
    else:
        check_unit(call.problem, engine)
    if call.unit not in SIZED:
        if call.sizes:
            raise InputError(f"{call.unit} takes no sample sizes")
    elif call.unit == "func" and len(call.sizes) != 1:
        raise InputError(f"func takes one sample size, not {len(call.sizes)}")
    else:
        check_sizes(call.problem, call.sizes, at_least=1 if call.unit == "func" else 2)


def check_program(program: str, problem: Problem, engine: str) -> None:
    _check_divisors(problem)
    _check_size(program.upper(), "l*N", problem.lots * problem.lot_size, MAX_ITEMS, engine)
    _check_size(program.upper(), "states", state_count(program, problem), MAX_STATES, engine)


def check_unit(problem: Problem, engine: str) -> None:
    _check_divisors(problem)
    _check_size("FUNC, SEARCH and FIBON", "N", problem.lot_size, MAX_ITEMS, engine)


def check_sizes(problem: Problem, sizes: object, *, at_least: int) -> list[float]:
    if not isinstance(sizes, Iterable):
        raise InputError(f"sizes must be a sequence of sample sizes, not {sizes!r}")
    found = [float(whole("the sample size n", n, 1, problem.lot_size)) for n in sizes]
    if not at_least <= len(found) <= MAX_ITEMS["fortran"]:
        raise InputError(
            f"sizes must hold {at_least} to {MAX_ITEMS['fortran']:,} sample sizes, not {len(found)}"
        )
    return found


def _check_divisors(problem: Problem) -> None:
    check_problem(problem)
    if problem.kv == 0:
        raise InputError(
            "kV must be above 0 for the 1983 code, which divides by it; taracena solve takes kV = 0"
        )
    if 0 < abs(problem.t0 - 1) < 1e-7:
        raise InputError(
            "t0 must be 1 or at least 1e-7 away from it: the 1983 code can divide by t0 - 1"
        )


def _check_size(unit: str, what: str, size: int, limits: dict[str, int], engine: str) -> None:
    if size <= limits[engine]:
        return
    instead = ["--engine fortran"] if size <= limits["fortran"] else []
    if unit == "BAYES2" and what == "states":
        instead.append("Method 1 (bayes3)")
    solver = "the optimal solver (the default of taracena solve)"
    instead.append(solver if what == "states" or instead else "fewer or smaller lots")
    raise InputError(
        f"too large for {unit} on the {engine} engine: {what} = {size:,}, and the limit is "
        f"{limits[engine]:,}; use {' or '.join(instead)}"
    )


def check_program_name(program: str) -> None:
    if program not in PROGRAMS:
        raise InputError(f"program must be one of {', '.join(PROGRAMS)}, not {program!r}")
