"""The seven 1983 units as compiled Fortran: a reconstruction, wrapped with f2py.

The result of a call depends on its arguments alone, and any thread may call.
docs/development/bridge.md explains how the Fortran is wrapped.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any, overload

from taracena._model.arithmetic import IEEE, card_in
from taracena._model.cost_table import cost_or_table
from taracena._model.limits import check_sizes, check_unit
from taracena._model.problem import Problem
from taracena._model.result import Choice, Cost, Result

from ._calls import call
from ._programs import BRIEF, run_program

if TYPE_CHECKING:
    import pandas as pd

__all__ = ["bayes2", "bayes3", "bayes4", "bayes5", "fibon", "func", "search"]


def __dir__() -> list[str]:
    """Keeps imported helpers out of dir() and tab completion."""
    return list(__all__)


@overload
def func(problem: Problem, n: int, *, arithmetic: str = ...) -> Cost: ...
@overload
def func(problem: Problem, n: Iterable[int], *, arithmetic: str = ...) -> pd.DataFrame: ...
def func(
    problem: Problem, n: int | Iterable[int], *, arithmetic: str = IEEE
) -> Cost | pd.DataFrame:
    """Run FUNC, which finds the acceptance number and the cost of a sample from one lot.

    Parameters
    ----------
    problem : Problem
        The costs, the prior and the lot size. The number of lots and UL play no part.
    n : int or array_like of int
        The sample size, or several sample sizes.
    arithmetic : {"ieee", "cyber", "cyber-rounded"}, default "ieee"
        IEEE doubles, or the unrounded or rounded instructions of the thesis's CDC Cyber.

    Returns
    -------
    Cost or pandas.DataFrame
        A Cost for one size. For a list, range or array, a table with a row for each size and
        the columns ``n``, ``f``, ``c``, ``cost`` and ``g0``.

    Raises
    ------
    InputError
        If a size is not a whole number from 1 to N, if the problem is beyond the engine's
        limits, if the Cyber would have stopped, or if the Fortran is not installed.

    Examples
    --------
    >>> from taracena import bridge, golden
    >>> round(bridge.func(golden.example(1), 9).cost, 3)
    0.567
    >>> bridge.func(golden.example(1), [9, 20])[["n", "c", "cost"]].round(3)
        n  c   cost
    0   9  0  0.567
    1  20  1  0.594
    """
    check_unit(problem, "fortran")
    card = card_in(arithmetic, problem)

    def job(legacy: Any, ss: float) -> Cost:
        legacy.start(card)
        f, c, tc = legacy.func(ss)
        return Cost(f, int(c), tc, float(legacy.data1.g0))

    def cost_of(ss: float) -> Cost:
        return call(partial(job, ss=ss), arithmetic, brief=True)

    return cost_or_table(cost_of, problem, n)


def search(problem: Problem, *, arithmetic: str = IEEE) -> Choice:
    """Run SEARCH, which looks for the best sampling plan for one lot.

    The answer is the 1983 one, so it can miss the best plan (see docs/thesis/faults.md).

    Parameters
    ----------
    problem : Problem
        The costs, the prior and the lot size. The number of lots and UL play no part.
    arithmetic : {"ieee", "cyber", "cyber-rounded"}, default "ieee"
        IEEE doubles, or the unrounded or rounded instructions of the thesis's CDC Cyber.

    Returns
    -------
    Choice
        The plan, its cost per item, and the sample sizes that were tried.

    Raises
    ------
    InputError
        If the problem is beyond the engine's limits, if the Cyber would have stopped, or if
        the Fortran is not installed.

    Examples
    --------
    >>> from taracena import bridge, golden
    >>> best = bridge.search(golden.example(8))
    >>> best.n, best.c, round(best.cost, 3)
    (56, 5, 0.209)
    """
    check_unit(problem, "fortran")
    card = card_in(arithmetic, problem)

    def job(legacy: Any) -> Choice:
        legacy.start(card)
        legacy.search()
        best = legacy.data4
        return Choice(int(best.sstar), int(best.cstar), float(best.tstar), _probes(legacy))

    return call(job, arithmetic, brief=problem.lot_size <= BRIEF)


def fibon(problem: Problem, sizes: Sequence[int], *, arithmetic: str = IEEE) -> Choice:
    """Run FIBON, the Fibonacci search for the cheapest of some sample sizes for one lot.

    The search assumes that the cost first falls and then rises along the list.

    Parameters
    ----------
    problem : Problem
        The costs, the prior and the lot size. The number of lots and UL play no part.
    sizes : array_like of int
        Two or more sample sizes.
    arithmetic : {"ieee", "cyber", "cyber-rounded"}, default "ieee"
        IEEE doubles, or the unrounded or rounded instructions of the thesis's CDC Cyber.

    Returns
    -------
    Choice
        The plan, its cost per item, the sample sizes that were tried, and its place in the list.

    Raises
    ------
    InputError
        If a size is not a whole number from 1 to N, if the problem is beyond the engine's
        limits, if the Cyber would have stopped, or if the Fortran is not installed.

    Examples
    --------
    >>> from taracena import bridge, golden
    >>> best = bridge.fibon(golden.example(1), [3, 9, 20])
    >>> best.n, best.c, best.place
    (9, 0, 2)
    """
    check_unit(problem, "fortran")
    pp = check_sizes(problem, sizes, at_least=2)
    card = card_in(arithmetic, problem)

    def job(legacy: Any) -> Choice:
        legacy.start(card)
        place, sst, cst, tcst = legacy.fibon(pp)
        return Choice(int(sst), int(cst), tcst, _probes(legacy), place)

    return call(job, arithmetic, brief=len(pp) <= BRIEF)


def bayes2(problem: Problem, *, arithmetic: str = IEEE) -> Result:
    """Run BAYES2, the program of the exact method.

    It looks for the best sample size in every state that a lot can be in.
    The answer is the 1983 one, also where that is wrong (see docs/thesis/faults.md).

    Parameters
    ----------
    problem : Problem
        The sequence of lots. UL plays no part.
    arithmetic : {"ieee", "cyber", "cyber-rounded"}, default "ieee"
        IEEE doubles, or the unrounded or rounded instructions of the thesis's CDC Cyber.

    Returns
    -------
    Result
        V, the plan for the first lot, and the rows of the report.

    Raises
    ------
    InputError
        If the problem is beyond the engine's limits, if the Cyber would have stopped, or if
        the Fortran is not installed.

    Examples
    --------
    >>> from taracena import bridge, golden
    >>> result = bridge.bayes2(golden.example(1))
    >>> round(result.value, 3), result.plan
    (1.561, Plan(action='sample', n=20, c=1))
    """
    return run_program("bayes2", problem, arithmetic)


def bayes3(problem: Problem, *, arithmetic: str = IEEE) -> Result:
    """Run BAYES3, the program of Method 1.

    It fixes each lot's sample size beforehand, as the best for all remaining lots taken as one.
    The answer is the 1983 one, also where that is wrong (see docs/thesis/faults.md).

    Parameters
    ----------
    problem : Problem
        The sequence of lots. No fixed sample is larger than its UL.
    arithmetic : {"ieee", "cyber", "cyber-rounded"}, default "ieee"
        IEEE doubles, or the unrounded or rounded instructions of the thesis's CDC Cyber.

    Returns
    -------
    Result
        V, the plan for the first lot, and the rows of the report.

    Raises
    ------
    InputError
        If the problem is beyond the engine's limits, if the Cyber would have stopped, or if
        the Fortran is not installed.

    Examples
    --------
    >>> from taracena import bridge, golden
    >>> result = bridge.bayes3(golden.example(1))
    >>> round(result.value, 3), result.plan
    (1.573, Plan(action='sample', n=26, c=1))
    """
    return run_program("bayes3", problem, arithmetic)


def bayes4(problem: Problem, *, arithmetic: str = IEEE) -> Result:
    """Run BAYES4, the program of Method 2A.

    It fixes one sample size beforehand, as the best for all the lots taken as one.
    The answer is the 1983 one, also where that is wrong (see docs/thesis/faults.md).

    Parameters
    ----------
    problem : Problem
        The sequence of lots. No fixed sample is larger than its UL.
    arithmetic : {"ieee", "cyber", "cyber-rounded"}, default "ieee"
        IEEE doubles, or the unrounded or rounded instructions of the thesis's CDC Cyber.

    Returns
    -------
    Result
        V, the plan for the first lot, and the rows of the report.

    Raises
    ------
    InputError
        If the problem is beyond the engine's limits, if the Cyber would have stopped, or if
        the Fortran is not installed.

    Examples
    --------
    >>> from taracena import bridge, golden
    >>> result = bridge.bayes4(golden.example(1))
    >>> round(result.value, 3), result.plan
    (1.573, Plan(action='sample', n=26, c=1))
    """
    return run_program("bayes4", problem, arithmetic)


def bayes5(problem: Problem, *, arithmetic: str = IEEE) -> Result:
    """Run BAYES5, the program of Method 2B.

    It fixes one sample size beforehand, as the best for a single lot.
    The answer is the 1983 one, also where that is wrong (see docs/thesis/faults.md).

    Parameters
    ----------
    problem : Problem
        The sequence of lots. No fixed sample is larger than its UL.
    arithmetic : {"ieee", "cyber", "cyber-rounded"}, default "ieee"
        IEEE doubles, or the unrounded or rounded instructions of the thesis's CDC Cyber.

    Returns
    -------
    Result
        V, the plan for the first lot, and the rows of the report.

    Raises
    ------
    InputError
        If the problem is beyond the engine's limits, if the Cyber would have stopped, or if
        the Fortran is not installed.

    Examples
    --------
    >>> from taracena import bridge, golden
    >>> result = bridge.bayes5(golden.example(1))
    >>> round(result.value, 3), result.plan
    (1.615, Plan(action='sample', n=9, c=0))
    """
    return run_program("bayes5", problem, arithmetic)


def _probes(legacy: Any) -> tuple[int, ...]:
    return tuple(map(int, legacy.trace.probes[: legacy.trace.nprobe]))
