"""Chooses and makes the runs of a baseline."""

from collections.abc import Sequence

from taracena import golden
from taracena._formats.baseline import Recorded
from taracena._model.call import SUBROUTINES, Call
from taracena._model.limits import check_call
from taracena._model.problem import Problem
from taracena._model.result import PROGRAMS
from taracena._programs.engines import call_on, engine_name, engine_named

from .campaign import deck_calls
from .checks import calls_for


def calls_to_record(decks: Sequence[Problem | Call] | None, units: Sequence[str]) -> list[Call]:
    """Without decks: the listing's recorded runs, which reach every branch of the 1983 code."""
    units = units or PROGRAMS
    if decks is None:
        runs = [Call(run.program, run.problem) for run in golden.recorded()]
        problems = dict.fromkeys(run.problem for run in runs)
        inner = [unit for unit in units if unit in SUBROUTINES]
        return [c for p in problems for c in calls_for(p, inner)] + [
            run for run in runs if run.unit in units
        ]
    calls = deck_calls(decks, units)
    for call in calls:
        check_call(call, engine_name(None))
    return calls


def record(call: Call) -> Recorded:
    return call, call_on(engine_named(None), call)
