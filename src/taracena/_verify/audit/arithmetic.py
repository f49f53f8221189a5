"""Runs the port in other arithmetic. It models a precision; it emulates no machine."""

from collections.abc import Sequence
from typing import Any

import gmpy2

from taracena._model.problem import Problem
from taracena._model.result import Choice, Cost, Result
from taracena._programs.variants import in_numbers_of, port_copy


class Precision:
    """An engine whose every operation is cut to ``bits``. Its exponents never underflow."""

    def __init__(self, bits: int, *, chopped: bool = False) -> None:
        rounding = gmpy2.RoundToZero if chopped else gmpy2.RoundToNearest
        self._settings = {"precision": bits, "round": rounding}
        # Older releases of gmpy2 truncate to an mpfr, which cannot be a subscript.
        self._port = port_copy({}, names={"trunc": lambda x: int(x.__trunc__())})

    def _call(self, unit: str, problem: Problem, *more: object) -> Any:
        with gmpy2.context(**self._settings):
            converted = in_numbers_of(problem, lambda number: gmpy2.mpfr(repr(number)))
            return getattr(self._port, unit)(converted, *more)

    def _run(self, program: str, problem: Problem) -> Result:
        run = self._call(program, problem)
        return Result(program, problem, run.value, run.rows, run.departures)

    def func(self, problem: Problem, n: int) -> Cost:
        return Cost(*self._call("func", problem, n))

    def search(self, problem: Problem) -> Choice:
        return Choice(*self._call("search", problem))

    def fibon(self, problem: Problem, sizes: Sequence[int]) -> Choice:
        return Choice(*self._call("fibon", problem, sizes))

    def bayes2(self, problem: Problem) -> Result:
        return self._run("bayes2", problem)

    def bayes3(self, problem: Problem) -> Result:
        return self._run("bayes3", problem)

    def bayes4(self, problem: Problem) -> Result:
        return self._run("bayes4", problem)

    def bayes5(self, problem: Problem) -> Result:
        return self._run("bayes5", problem)
