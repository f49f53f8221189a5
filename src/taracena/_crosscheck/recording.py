"""Chooses and makes the runs of a baseline."""

from collections.abc import Sequence

from taracena import golden
from taracena._model.arithmetic import IEEE
from taracena._model.call import SUBROUTINES, Call
from taracena._model.checks import InputError
from taracena._model.cyber import CyberStop
from taracena._model.limits import check_call
from taracena._model.problem import Problem, describe
from taracena._model.result import PROGRAMS
from taracena._programs.engines import call_on, engine_name, engine_named

from .baseline import NewRun
from .campaign import deck_calls
from .checks import calls_for
from .run_faults import faults_of


def calls_to_record(
    decks: Sequence[Problem | Call] | None, units: Sequence[str], arithmetic: str
) -> list[Call]:
    """Returns the calls for the user's decks, or without any, for our own problems."""
    units = units or PROGRAMS
    found = _own_calls(units) if decks is None else deck_calls(decks, units)
    calls = [call._replace(arithmetic=arithmetic) for call in found]
    for call in calls:
        check_call(call, engine_name(None))
    if decks is None and arithmetic != IEEE:
        # The Cyber stops on one of our own problems, which is no fault of the user's.
        return [call for call in calls if _has_answer(call)]
    return calls


def _own_calls(units: Sequence[str]) -> list[Call]:
    """Returns the calls of the recorded runs, which reach every branch of the 1983 code in IEEE."""
    runs = [Call(run.program, run.problem) for run in golden.recorded()]
    subroutines = [unit for unit in units if unit in SUBROUTINES]
    calls: list[Call] = []
    for problem in dict.fromkeys(run.problem for run in runs):
        calls += calls_for(problem, subroutines)
    return calls + [run for run in runs if run.unit in units]


def _has_answer(call: Call) -> bool:
    try:
        call_on(engine_named(None), call)
    except CyberStop:
        return False
    return True


def record(call: Call) -> NewRun:
    """Returns the call with our answer to it, and the faults that change that answer."""
    try:
        output = call_on(engine_named(None), call)
    except CyberStop as stop:
        raise InputError(f"{call} on {describe(call.problem)}: {stop}") from None
    return NewRun(call, output, faults_of(call, output))
