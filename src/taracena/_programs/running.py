"""taracena.run: a 1983 program on one of the engines, or with its faults repaired."""

from collections.abc import Iterable

from taracena._model.arithmetic import IEEE
from taracena._model.checks import InputError
from taracena._model.limits import check_program_name
from taracena._model.problem import Problem
from taracena._model.result import Result

from .engines import Engine, engine_name, engine_named, run_on
from .repairs import repair_names, repaired
from .self_check import warn_of_arithmetic


def choose(engine: str | None, repairs: tuple[str, ...]) -> tuple[str, Engine]:
    """The engine's name, and the engine."""
    if not repairs:
        return engine_name(engine), engine_named(engine)
    if engine == "fortran":
        raise InputError("repairs run on the python engine: the Fortran always keeps its faults")
    return engine_name(engine or "python"), repaired(*repairs)


def run(
    program: str,
    problem: Problem,
    *,
    engine: str | None = None,
    repair: str | Iterable[str] | None = None,
    arithmetic: str = IEEE,
) -> Result:
    """Runs "bayes2", "bayes3", "bayes4" or "bayes5" and returns the 1983 answer.

    ``engine`` is "fortran" or "python"; by default, the Fortran if it is installed.
    ``repair`` is "all", or the names of faults to leave out; the port then runs.
    ``arithmetic`` is "ieee", or the 1983 machine's: "cyber" or "cyber-rounded". Where that
    machine would have stopped, an InputError says so.
    """
    check_program_name(program)
    name, chosen = choose(engine, repair_names(repair))
    result = run_on(chosen, program, problem, arithmetic)
    warn_of_arithmetic(name, arithmetic)
    return result
