"""The cost and the value of every sample size, for a single lot."""

from typing import TYPE_CHECKING

import numpy as np

from taracena._model.checks import InputError
from taracena._model.frames import PANDAS
from taracena._model.plan import Plan
from taracena._model.problem import Problem, check_problem
from taracena._optimal.model import (
    best_acceptance_numbers,
    sampling_costs,
    saving_on_the_rest,
)
from taracena._optimal.rational import Rational
from taracena._optimal.solver import MAX_LOT_SIZE

from . import _equations

if TYPE_CHECKING:
    import pandas as pd

_TIE = 1e-13  # Costs that differ by this share or less differ only by rounding.


def check_lot_size(problem: Problem) -> None:
    """Refuses anything but a problem whose every sample size we can cost."""
    check_problem(problem)
    if problem.lot_size > MAX_LOT_SIZE:
        raise InputError(
            f"N (lot size) must be at most {MAX_LOT_SIZE:,} to cost every sample size, "
            f"not {problem.lot_size:,}"
        )


def cheapest_plan(table: "pd.DataFrame") -> tuple[Plan, float]:
    """Returns (n*, c) and K'(n*) from a table of single_lot. Of tied sizes, n* is the smallest."""
    costs = table.cost.to_numpy()
    row = int(np.argmax(costs <= costs.min() * (1 + _TIE)))
    return Plan("sample", int(table.n[row]), int(table.c[row])), float(costs[row])


def single_lot(problem: Problem) -> "pd.DataFrame":
    """Give the best acceptance number, the cost and the value of every sample size.

    Parameters
    ----------
    problem : Problem
        The costs, the prior and the lot size N. The number of lots and UL are not used.

    Returns
    -------
    pandas.DataFrame
        One row for each sample size from 1 to N, with these columns:

        n
            The sample size.
        c
            The best acceptance number (equation 3.20a). The value -1 rejects the lot whatever
            the sample shows. At n = N nothing is left to decide, so c has no effect.
            FUNC gives 0 there, and a Plan of ``solve`` has c = N.
        cost
            K'(n), the expected cost per item of the plan (n, c) (equation 3.23).
        evsi
            The expected value of sample information, per lot (equation 3.35). It is what the
            sample saves over the better of accepting and rejecting unseen, if inspecting is free.
            Equation 3.36 is the step from one row to the next.
        envsi
            The net value, per lot, which is EVSI less kI + kV n (equation 3.38). A sample pays
            if this is positive.
        switchover
            True if c is larger than in the row before (section 4.1).

    Raises
    ------
    InputError
        If ``problem`` is not a Problem, or N is above 1,000,000.

    Examples
    --------
    These are the sample sizes around the minimum of the thesis's Figure 2.

    >>> from taracena import Problem, theory
    >>> table = theory.single_lot(Problem(1, 0, 0.9, 1, 11, 2, 22, 50))
    >>> table[table.n.between(14, 16)].round(4)
         n  c    cost     evsi   envsi  switchover
    13  14  1  0.8807  18.5668  5.9668       False
    14  15  1  0.8804  19.4790  5.9790       False
    15  16  1  0.8810  20.3492  5.9492       False
    """
    check_lot_size(problem)
    size = problem.lot_size
    n = np.arange(1, size + 1)
    c = best_acceptance_numbers(problem, 0, n)

    # Equation 3.35 subtracts two large costs. This sum equals it, and loses no digits: an item
    # in the sample gains its share of EVPI, and an item outside it gains a better decision.
    evpi_per_item = float(_equations.evpi(Rational(problem)) / size)
    evsi = n * evpi_per_item + (size - n) * saving_on_the_rest(problem)

    columns = {
        "n": n,
        "c": c,
        "cost": sampling_costs(problem),
        "evsi": evsi,
        "envsi": evsi - (problem.ki + problem.kv * n),
        "switchover": np.diff(c, prepend=c[0]) > 0,
    }
    with PANDAS:
        import pandas as pd

        return pd.DataFrame(columns)
