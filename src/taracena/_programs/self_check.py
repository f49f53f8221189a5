"""Finds out whether our engines, in this process, still give the 1983 bits.

The standard is the recorded runs of the listing, which neither engine had a part in.
"""

import warnings
from collections.abc import Callable, Sequence
from functools import cache
from typing import Literal, NamedTuple

from taracena import bridge, golden
from taracena._model.arithmetic import CYBER, CYBER_ROUNDED, IEEE, IN_WORDS
from taracena._model.float_mode import unusual_mode
from taracena._model.problem import Problem, describe, plain
from taracena._model.result import Choice, Cost, Result
from taracena._model.rows import Row
from taracena.bridge._calls import build
from taracena.bridge._programs import BRIEF, run_program
from taracena.golden._files import cyber_values
from taracena.pyport import _api as python_units

from .engines import engine_name, run_on, why_no_fortran

Runner = Callable[[str, Problem, str], Result]  # it takes a program, a problem and an arithmetic
_HOW_TO_LOCATE = "Plain `taracena crosscheck` names the lowest unit in which the engines differ"


class Miss(NamedTuple):
    """The first recorded run that an engine does not repeat."""

    where: str  # the run, with the recorded value and the new one
    suspect: Literal["engine", "golden", "unreadable", "signature", "rounding flag"]


def arithmetic_fault(engine: str | None = None, arithmetic: str = IEEE) -> str | None:
    """Says what is wrong with this process or with the engine, or returns None if nothing is.

    Without an ``engine``, the one that runs by default is checked.
    """
    if fault := process_fault():
        return fault
    name = engine_name(engine)
    miss = remembered_miss(name, arithmetic)
    if miss is None:
        return None
    if why_no_fortran() or miss.suspect != "engine":
        return engine_fault(name, miss)
    return f"{engine_fault(name, miss)}. {_HOW_TO_LOCATE}"


def warn_of_arithmetic(engine: str | None = None, arithmetic: str = IEEE) -> None:
    """Gives the caller of a public function a warning about any such fault."""
    if fault := arithmetic_fault(engine, arithmetic):
        warnings.warn(fault, RuntimeWarning, stacklevel=3)


def process_fault() -> str | None:
    """Says how the floating-point mode of this process has been changed, if it has."""
    mode = unusual_mode()
    if mode is None:
        return None
    fault = (
        f"this process is at fault: it {mode}, so it cannot give the 1983 bits. A library that "
        "it loaded, such as one linked with -ffast-math, has changed its floating-point mode"
    )
    if why_no_fortran():
        return fault
    return f"{fault}. The Fortran was built by {_how_built()}"


def engine_fault(engine: str, miss: Miss) -> str:
    """Says where an engine has left the recorded runs, and which files can have caused that."""
    if miss.suspect == "golden":
        return (
            "this build is at fault: its two engines agree with each other, but not with its "
            f"recorded 1983 runs, first on {miss.where}. Either a file in golden/recorded/ has "
            "been changed, or the same change has reached both engines"
        )
    if miss.suspect == "unreadable":
        return f"this build is at fault: a file in golden/recorded/ is damaged ({miss.where})"
    name = "Python port" if engine == "python" else "Fortran"
    left = f"this build is at fault: its {name} has left the recorded 1983 runs, first on"
    return f"{left} {miss.where}. {_cause(engine, miss)}"


def _cause(engine: str, miss: Miss) -> str:
    if engine == "python":
        # Without the Fortran, nothing tells a changed port from a changed record.
        folders = "pyport/ or in golden/recorded/" if why_no_fortran() else "pyport/"
        return f"A file in {folders} has been changed: undo the change, or reinstall taracena"
    if miss.suspect == "signature":
        return (
            "The programs still repeat those runs, and they call that subroutine from Fortran. So "
            "look in bridge/: at the signature file _legacy.pyf, and then at __init__.py"
        )
    if miss.suspect == "rounding flag":
        return (
            "That is the V of the Cyber's other arithmetic, so look at the flag ROUND of /CYBER/, "
            "which bridge/_calls.py sets and legacy_fortran/cyber/instructions.f reads"
        )
    return (
        "Either a file in legacy_fortran/ has been changed, or the compiler has changed the "
        "arithmetic, or bridge/ and its signature file _legacy.pyf no longer fit the Fortran. "
        f"It was built by {_how_built()}. If the sources are as released, reinstall with a plain "
        "gfortran, and pip's --force-reinstall --no-cache-dir"
    )


def first_miss(engine: str, run: Runner, arithmetic: str) -> Miss | None:
    """Finds the first recorded run that ``run`` does not repeat."""
    try:
        runs = golden.recorded()
        # The port has one source for all arithmetics, and takes seconds over the Cyber's runs.
        on_cyber = cyber_values(arithmetic) if engine == "fortran" and arithmetic != IEEE else []
    except (OSError, ValueError, KeyError) as error:
        return Miss(f"{type(error).__name__}: {error}", "unreadable")

    for recorded in runs:
        call = recorded.program, recorded.problem, IEEE
        found = _outcome(run, *call)
        if found != recorded:
            difference = found if isinstance(found, str) else _difference(recorded, found)
            where = f"{recorded.program.upper()} {describe(recorded.problem)}, where {difference}"
            return Miss(where, "golden" if _other_engine_gives(found, engine, *call) else "engine")
    if engine == "python":
        return None
    return _miss_in_a_subroutine(runs) or _miss_on_the_cyber(run, on_cyber, arithmetic)


def _outcome(run: Runner, program: str, problem: Problem, arithmetic: str) -> Result | str:
    try:
        return run(program, problem, arithmetic)
    except Exception as error:  # a slip in an engine can raise anything
        return f"it fails with {type(error).__name__}: {error}"


def _other_engine_gives(
    found: Result | str, engine: str, program: str, problem: Problem, arithmetic: str
) -> bool:
    if isinstance(found, str) or why_no_fortran():
        return False
    other = _run_python if engine == "fortran" else run_program
    return _outcome(other, program, problem, arithmetic) == found


def _miss_in_a_subroutine(runs: Sequence[Result]) -> Miss | None:
    """Calls each subroutine from Python, on a recorded single lot whose row is SEARCH's answer."""
    small_lots = [run for run in runs if run.problem.lots == 1 and run.problem.lot_size <= BRIEF]
    recorded = [run for run in small_lots if run.rows[0].kind == "searched"][-1]
    problem, row = recorded.problem, recorded.rows[0]
    assert row.n is not None
    answers: dict[str, Choice | Cost] = {
        "FUNC": bridge.func(problem, row.n),
        "FIBON": bridge.fibon(problem, [row.n, row.n]),
        "SEARCH": bridge.search(problem),
    }
    for unit, answer in answers.items():
        for name, expected in (("n", row.n), ("c", row.c), ("cost", row.sampling)):
            found = getattr(answer, name, expected)  # FUNC gives no n.
            if found != expected:
                difference = _both_values(name, expected, found)
                return Miss(f"{unit} {describe(problem)}, where {difference}", "signature")
    return None


def _miss_on_the_cyber(
    run: Runner, values: Sequence[tuple[str, Problem, float]], arithmetic: str
) -> Miss | None:
    for program, problem, value in values:
        found = _outcome(run, program, problem, arithmetic)
        where = f"{program.upper()} {describe(problem)} in {IN_WORDS[arithmetic]}, where "
        if isinstance(found, str):
            return Miss(where + found, "engine")
        if found.value == value:
            continue
        where += _both_values("V", value, found.value)
        if _other_engine_gives(found, "fortran", program, problem, arithmetic):
            return Miss(where, "golden")
        other_arithmetic = CYBER_ROUNDED if arithmetic == CYBER else CYBER
        is_swapped = (program, problem, found.value) in cyber_values(other_arithmetic)
        return Miss(where, "rounding flag" if is_swapped else "engine")
    return None


@cache
def remembered_miss(engine: str, arithmetic: str) -> Miss | None:
    """Checks an engine once in each process."""
    return first_miss(engine, run_program if engine == "fortran" else _run_python, arithmetic)


def _run_python(program: str, problem: Problem, arithmetic: str) -> Result:
    return run_on(python_units, program, problem, arithmetic)


def _difference(recorded: Result, found: Result) -> str:
    """Describes the first thing in which two runs differ."""
    for recorded_row, row in zip(recorded.rows, found.rows, strict=False):
        for column, expected, cell in zip(Row._fields, recorded_row, row, strict=True):
            if cell != expected:
                state = f"r={plain(recorded_row.r)}, t={plain(recorded_row.t)}"
                place = f"column {column} of stage {recorded_row.stage}, state ({state}),"
                return _both_values(place, expected, cell)
    if len(found.rows) != len(recorded.rows):
        return _both_values("the number of rows", len(recorded.rows), len(found.rows))
    if found.value != recorded.value:
        return _both_values("V", recorded.value, found.value)
    return _both_values("the list of departures", recorded.departures, found.departures)


def _both_values(place: str, recorded: object, found: object) -> str:
    return f"{place} was recorded as {recorded} but is now {found}"


def _how_built() -> str:
    return "{compiler} ({command}) with the flags {flags}".format(**build())
