"""The port's seven public functions: check the input, call the unit, type the output."""

from collections.abc import Callable, Sequence

from taracena._model.arithmetic import IEEE, card_in
from taracena._model.limits import check_program, check_sizes, check_unit
from taracena._model.problem import Problem
from taracena._model.result import Choice, Cost, Result, make_result

from .bayes2 import BAYES2
from .bayes3 import BAYES3
from .bayes4 import BAYES4
from .bayes5 import BAYES5
from .blocks import Card, Common, Rows
from .fibon import FIBON
from .func import FUNC
from .search import SEARCH
from .start import START


def func(problem: Problem, n: int, *, arithmetic: str = IEEE) -> Cost:
    """FUNC: the acceptance number and cost of sampling ``n`` items of the first lot."""
    check_unit(problem, "python")
    (ss,) = check_sizes(problem, [n], at_least=1)
    com = START(card_in(arithmetic, problem))
    f, c, tc = FUNC(com, ss)
    return Cost(float(f), int(c), float(tc), float(com.g0))


def search(problem: Problem, *, arithmetic: str = IEEE) -> Choice:
    """SEARCH: the 1983 choice of plan for the first lot taken alone."""
    check_unit(problem, "python")
    com = START(card_in(arithmetic, problem))
    SEARCH(com)
    return Choice(int(com.sstar), int(com.cstar), float(com.tstar), tuple(map(int, com.probes)))


def fibon(problem: Problem, sizes: Sequence[int], *, arithmetic: str = IEEE) -> Choice:
    """FIBON: the 1983 choice among two or more sample sizes for the first lot."""
    check_unit(problem, "python")
    pp = check_sizes(problem, sizes, at_least=2)
    com = START(card_in(arithmetic, problem))
    place, sst, cst, tcst = FIBON(com, [0.0, *pp], len(pp))
    return Choice(int(sst), int(cst), float(tcst), tuple(map(int, com.probes)), place)


def bayes2(problem: Problem, *, arithmetic: str = IEEE) -> Result:
    """BAYES2: the exact method."""
    return _run("bayes2", BAYES2, problem, arithmetic)


def bayes3(problem: Problem, *, arithmetic: str = IEEE) -> Result:
    """BAYES3: Method 1."""
    return _run("bayes3", BAYES3, problem, arithmetic)


def bayes4(problem: Problem, *, arithmetic: str = IEEE) -> Result:
    """BAYES4: Method 2A."""
    return _run("bayes4", BAYES4, problem, arithmetic)


def bayes5(problem: Problem, *, arithmetic: str = IEEE) -> Result:
    """BAYES5: Method 2B."""
    return _run("bayes5", BAYES5, problem, arithmetic)


def _run(
    program: str,
    unit: Callable[[int, Card, Rows], tuple[float, Common]],
    problem: Problem,
    arithmetic: str,
) -> Result:
    check_program(program, problem, "python")
    rows: Rows = []
    value, com = unit(problem.lots, card_in(arithmetic, problem), rows)
    table = ([float(cell) for cell in row] for row in rows)
    return make_result(program, problem, value, table, com.depart, arithmetic)
