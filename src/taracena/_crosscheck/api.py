"""taracena.crosscheck, and its form for a test."""

from collections.abc import Iterable
from inspect import signature
from typing import Any

from taracena._formats.decoding import StrPath, read_bytes
from taracena._model.checks import InputError, chosen
from taracena._model.problem import Problem, check_problem

from .baseline import MAX_BYTES, parse_baseline
from .campaign import Campaign, unit_names
from .outcome import EXPLAINED, Outcome
from .report import CrosscheckReport
from .report_text import report_text
from .spelling import Spelling


def crosscheck(
    port: object = None,
    *,
    programs: str | Iterable[str] | None = None,
    problems: Problem | Iterable[Problem] | None = None,
    baseline: StrPath | None = None,
    cases: int = 300,
    seed: int = 1983,
    allow: str | Iterable[str] = (),
    precision: str = "double",
    timeout: float = 20,
    keep_going: bool = False,
    batch: bool = False,
    jobs: int = 1,
    arithmetic: str | None = None,
) -> CrosscheckReport:
    """Compare a port with the 1983 code on many problems, and give each run a verdict.

    A port is your own version of some of the seven 1983 units. The verdict says whether a
    difference is rounding, a 1983 fault that your port has repaired, or wrong. This function is
    the command ``taracena crosscheck``, and docs/ports/verdicts.md gives its rules.

    Parameters
    ----------
    port : str, list, dict, module, object or callable, optional
        A command is given as text or as a list of its words, as for ``--against``. A dict, module
        or object holds functions that are named and called like those of `taracena.pyport`. A
        single function is called as ``port(program, problem)``, with n or the sizes as a third
        argument for FUNC or FIBON. A function may return what ours does, a dict with the keys of
        the JSON answer, the text of a report, or just the cost. Without a port, our Fortran and
        our Python port are compared with each other, to the last bit.
    programs : str or iterable of str, optional
        The units to check: "func", "fibon", "search", "bayes2" to "bayes5", or "all". By default
        a command or a single function is asked for "bayes2" to "bayes5", and any other port for
        the units that it has.
    problems : Problem or iterable of Problem, optional
        The problems to check, in place of the fixed and the random problems.
    baseline : str or path, optional
        A file from ``taracena record``. Its stored answers are then the standard, and only its
        problems are checked.
    cases : int, default 300
        The number of random problems that are checked beside the fixed ones, from 0 to 100,000.
    seed : int, default 1983
        The seed of the random problems.
    allow : str or iterable of str, optional
        The verdicts that do not fail the check: "rounding", "repaired" or "rounding,repaired".
    precision : {"double", "single"}, default "double"
        Whether the port computes in 64-bit or in 32-bit reals. This sets the margin for rounding.
    timeout : float, default 20
        The seconds that a command may take for one run. A Python function has no limit.
    keep_going : bool, default False
        Whether to go on after a run that is wrong or has no answer.
    batch : bool, default False
        Whether the command reads one run from each line of its input (docs/ports/protocol.md).
    jobs : int, default 1
        The number of copies of the command that may run at once.
    arithmetic : {"ieee", "cyber", "cyber-rounded"}, optional
        The arithmetic in which the 1983 code computes. By default it is that of the baseline, or
        else IEEE doubles.

    Returns
    -------
    CrosscheckReport
        What the check found. Printing it gives the text of the report.

    Raises
    ------
    InputError
        If an argument is invalid, the command cannot be started, or the baseline cannot be read.
        A port that crashes or gives a wrong answer raises nothing: it gets a verdict.

    See Also
    --------
    assert_agrees : The same check, as an assertion for a test.

    Examples
    --------
    >>> import taracena
    >>> def my_func(problem, n):
    ...     return taracena.pyport.func(problem, n).cost + problem.ki  # a bug
    >>> report = taracena.crosscheck({"func": my_func}, cases=0)
    >>> report.passed, report.first_wrong["unit"]
    (False, 'func')
    """
    outcome = _outcome(
        port,
        programs=programs,
        problems=problems,
        baseline=baseline,
        cases=cases,
        seed=seed,
        allow=allow,
        precision=precision,
        timeout=timeout,
        keep_going=keep_going,
        batch=batch,
        jobs=jobs,
        arithmetic=arithmetic,
    )
    return CrosscheckReport(*outcome.without_exception())


def _outcome(
    port: object,
    *,
    programs: str | Iterable[str] | None,
    problems: Problem | Iterable[Problem] | None,
    baseline: StrPath | None,
    allow: str | Iterable[str],
    **options: Any,
) -> Outcome:
    """Makes the check, given every argument of `crosscheck`."""
    decks = None
    if problems is not None:
        decks = list(problems) if isinstance(problems, Iterable) else [problems]
        if not decks:
            raise InputError("problems is empty")
        for problem in decks:
            check_problem(problem)
    return Campaign(
        port=port,
        units=unit_names(programs, Spelling.KEYWORDS),
        allow=chosen("allow", allow, EXPLAINED),
        decks=decks,
        baseline=None if baseline is None else parse_baseline(read_bytes(baseline, MAX_BYTES)),
        spelling=Spelling.KEYWORDS,
        **options,
    ).run()


def assert_agrees(port: object, **options: Any) -> None:
    """Assert that a port passes `crosscheck`. This is for use in your own tests.

    Parameters
    ----------
    port : str, list, dict, module, object or callable
        Your port, in any form that `crosscheck` takes.
    **options
        Any other arguments of `crosscheck`, such as ``cases`` and ``allow``.

    Raises
    ------
    AssertionError
        If the check fails. The message is the whole report, with a deck that repeats the failure.
        If your function raised an exception, that is shown as the cause, with its traceback.
    InputError
        If the port is None, or as for `crosscheck`.

    Examples
    --------
    >>> import taracena
    >>> def my_func(problem, n):
    ...     return taracena.pyport.func(problem, n).cost
    >>> taracena.assert_agrees({"func": my_func}, cases=0, allow="rounding,repaired")
    """
    __tracebackhide__ = True  # pytest then points at the caller
    if port is None:
        raise InputError("assert_agrees needs a port, not None")
    arguments = signature(crosscheck).bind(port, **options)
    arguments.apply_defaults()
    outcome = _outcome(**arguments.arguments)
    if not outcome.passed:
        report = report_text(outcome, Spelling.KEYWORDS)
        error = outcome.failure.error if outcome.failure else None
        raise AssertionError(f"your port does not agree with the 1983 code\n{report}") from error
