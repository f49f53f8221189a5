"""The seven 1983 units as compiled Fortran: a reconstruction, wrapped with f2py.

A call's result depends on its arguments alone, from any thread. ``arithmetic`` is "ieee", "cyber"
or "cyber-rounded" (docs/cyber.md).
"""

import struct
from collections.abc import Sequence
from typing import Any

from taracena._model.arithmetic import IEEE, card_in
from taracena._model.limits import check_program, check_sizes, check_unit, state_count
from taracena._model.problem import Problem
from taracena._model.result import Choice, Cost, Result, make_result

from ._calls import call

__all__ = ["bayes2", "bayes3", "bayes4", "bayes5", "fibon", "func", "search"]

_NCOL = 11
_BRIEF = 100  # up to this many items, a run is over before anyone could interrupt it


def func(problem: Problem, n: int, *, arithmetic: str = IEEE) -> Cost:
    """FUNC: the acceptance number and cost of sampling ``n`` items of the first lot."""
    check_unit(problem, "fortran")
    (ss,) = check_sizes(problem, [n], at_least=1)
    card = card_in(arithmetic, problem)

    def job(legacy: Any) -> Cost:
        legacy.start(card)
        f, c, tc = legacy.func(ss)
        return Cost(f, int(c), tc, float(legacy.data1.g0))

    return call(job, arithmetic, brief=True)


def search(problem: Problem, *, arithmetic: str = IEEE) -> Choice:
    """SEARCH: the 1983 choice of plan for the first lot taken alone."""
    check_unit(problem, "fortran")
    card = card_in(arithmetic, problem)

    def job(legacy: Any) -> Choice:
        legacy.start(card)
        legacy.search()
        best = legacy.data4
        return Choice(int(best.sstar), int(best.cstar), float(best.tstar), _probes(legacy))

    return call(job, arithmetic, brief=problem.lot_size <= _BRIEF)


def fibon(problem: Problem, sizes: Sequence[int], *, arithmetic: str = IEEE) -> Choice:
    """FIBON: the 1983 choice among two or more sample sizes for the first lot."""
    check_unit(problem, "fortran")
    pp = check_sizes(problem, sizes, at_least=2)
    card = card_in(arithmetic, problem)

    def job(legacy: Any) -> Choice:
        legacy.start(card)
        place, sst, cst, tcst = legacy.fibon(pp)
        return Choice(int(sst), int(cst), tcst, _probes(legacy), place)

    return call(job, arithmetic, brief=len(pp) <= _BRIEF)


def bayes2(problem: Problem, *, arithmetic: str = IEEE) -> Result:
    """BAYES2: the exact method."""
    return _run("bayes2", problem, arithmetic)


def bayes3(problem: Problem, *, arithmetic: str = IEEE) -> Result:
    """BAYES3: Method 1."""
    return _run("bayes3", problem, arithmetic)


def bayes4(problem: Problem, *, arithmetic: str = IEEE) -> Result:
    """BAYES4: Method 2A."""
    return _run("bayes4", problem, arithmetic)


def bayes5(problem: Problem, *, arithmetic: str = IEEE) -> Result:
    """BAYES5: Method 2B."""
    return _run("bayes5", problem, arithmetic)


def _probes(legacy: Any) -> tuple[int, ...]:
    return tuple(map(int, legacy.trace.probes[: legacy.trace.nprobe]))


def _run(program: str, problem: Problem, arithmetic: str) -> Result:
    import numpy as np

    check_program(program, problem, "fortran")
    table = np.empty((state_count(program, problem), _NCOL))
    card = card_in(arithmetic, problem)

    def job(legacy: Any) -> tuple[float, int, list[int]]:
        value, nrows = getattr(legacy, program)(problem.lots, card, table.T)
        return value, nrows, [i for i, flag in enumerate(legacy.trace.depart, 1) if flag]

    value, nrows, departures = call(
        job, arithmetic, brief=problem.lots * problem.lot_size <= _BRIEF
    )
    rows = struct.iter_unpack(f"{_NCOL}d", table[:nrows].data.cast("B"))
    return make_result(program, problem, value, rows, departures, arithmetic)
