"""Finds out whether this build, in this process, gives the 1983 bits."""

import warnings
from functools import cache

from taracena import bridge, golden
from taracena._model.arithmetic import IEEE, IN_WORDS
from taracena._model.float_mode import unusual_mode
from taracena._model.problem import describe
from taracena.bridge._calls import build

from .engines import why_no_fortran


def arithmetic_fault(engine: str | None = None, arithmetic: str = IEEE) -> str | None:
    """What is wrong with the process or, unless ``engine`` is "python", with the build."""
    compiled = why_no_fortran() is None
    if mode := unusual_mode():
        return (
            f"this process is at fault: it {mode}, so it cannot give the 1983 bits. A library "
            "that it loaded, such as one linked with -ffast-math, has changed its floating-point "
            "mode" + (f". The Fortran was built by {_how_built()}" if compiled else "")
        )
    if compiled and engine != "python" and (where := _first_miss(arithmetic)):
        return (
            f"this build is at fault: its Fortran differs from the recorded 1983 bits on {where}. "
            f"It was built by {_how_built()}. Reinstall with a plain gfortran, and pip's "
            "--force-reinstall --no-cache-dir"
        )
    return None


def warn_of_arithmetic(engine: str | None = None, arithmetic: str = IEEE) -> None:
    """For the callers of a public function."""
    if fault := arithmetic_fault(engine, arithmetic):
        warnings.warn(fault, RuntimeWarning, stacklevel=3)


def _how_built() -> str:
    return "{compiler} ({command}) with the flags {flags}".format(**build())


@cache
def _first_miss(arithmetic: str) -> str | None:
    if arithmetic != IEEE:
        for program, problem, value in golden._cyber_values(arithmetic):
            if bridge._run(program, problem, arithmetic).value != value:
                return f"{program.upper()} {describe(problem)} in {IN_WORDS[arithmetic]}"
        return None
    for run in golden.recorded():
        if bridge._run(run.program, run.problem, IEEE) != run:
            return f"{run.program.upper()} {describe(run.problem)}"
    return None
