"""Runs one of BAYES2 to BAYES5, and turns the array that it fills into a Result."""

import struct
from typing import Any

from taracena._model.arithmetic import card_in
from taracena._model.limits import check_program, state_count
from taracena._model.problem import Problem
from taracena._model.result import Result, make_result

from ._calls import call

_NCOL = 11  # the numbers in a row of the report (legacy_fortran/addrow.f)
BRIEF = 100  # With up to this many items, a run is over before anyone could interrupt it.


def run_program(program: str, problem: Problem, arithmetic: str) -> Result:
    import numpy as np

    check_program(program, problem, "fortran")
    table = np.empty((state_count(program, problem), _NCOL))
    card = card_in(arithmetic, problem)

    def job(legacy: Any) -> tuple[float, int, list[int]]:
        # The transpose is the Fortran's ROWS(NCOL,*), which it fills without a copy.
        value, nrows = getattr(legacy, program)(problem.lots, card, table.T)
        departures = [code for code, is_set in enumerate(legacy.trace.depart, 1) if is_set]
        return value, nrows, departures

    brief = problem.lots * problem.lot_size <= BRIEF
    value, nrows, departures = call(job, arithmetic, brief=brief)
    # This gives Python floats one row at a time, where tolist() would copy the whole table.
    rows = struct.iter_unpack(f"{_NCOL}d", table[:nrows].data.cast("B"))
    return make_result(program, problem, value, rows, departures, arithmetic)
