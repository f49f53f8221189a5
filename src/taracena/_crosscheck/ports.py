"""What can be checked: a command, or Python callables."""

import os
import shlex
from collections.abc import Callable, Generator, Mapping, Sequence
from contextlib import closing, suppress
from difflib import get_close_matches
from functools import partial
from inspect import signature
from traceback import extract_tb
from typing import Any, NamedTuple

from taracena._crosscheck.answers.port_answer import Answer
from taracena._model.arithmetic import IEEE
from taracena._model.call import UNITS, Call
from taracena._model.checks import InputError
from taracena._model.result import PROGRAMS

from .batch import answer_or_error
from .commands import Answers, Command
from .outside import CRASHED, NoAnswerError, PortStarter
from .spelling import Spelling

COMMANDS = (str, list, tuple, os.PathLike)  # A port of one of these types is a command.
_LONGEST_COMPLAINT = 300  # This many characters of a Python exception are shown.


class Port(NamedTuple):
    """Code under check. ``units`` are the units to check unless the user names others."""

    name: str
    ask: Callable[[Sequence[Call]], Answers]
    units: tuple[str, ...]
    command: Command | None = None

    @property
    def batch(self) -> bool:
        return self.command is not None and self.command.batch

    def answers(self, calls: Sequence[Call]) -> Generator[Answer | NoAnswerError, None, None]:
        """Yields the port's answer to each call, or the reason why it gave none."""
        with closing(self.ask(calls)) as replies:
            for call, given in zip(calls, replies, strict=True):
                yield given if isinstance(given, NoAnswerError) else answer_or_error(call, given)


def as_port(
    given: Any,
    timeout: float,
    wanted: tuple[str, ...] = (),
    *,
    batch: bool = False,
    jobs: int = 1,
    spelling: Spelling = Spelling.FLAGS,
) -> Port:
    """Makes a Port of what the user gave. ``wanted`` are the units that the user has named."""
    if isinstance(given, COMMANDS):
        return _command_port(given, timeout, batch, jobs, spelling)
    functions = _functions_of(given, wanted)
    if fault := _fault_in(functions):
        raise InputError(
            f"a port must be a command, or callables named any of {', '.join(UNITS)}; {fault}"
        )
    for unit in wanted:
        if unit not in functions:
            raise InputError(f"your port has no {unit}")
    name = getattr(given, "__name__", "your port")
    units = tuple(unit for unit in UNITS if unit in functions)
    return Port(name, partial(_call_each, functions), units)


def _fault_in(functions: Mapping[str, Callable[..., object]]) -> str | None:
    """Says why these are not the functions of a port, if they are not."""
    for name, function in functions.items():
        if name not in UNITS:
            nearest = get_close_matches(str(name).lower(), UNITS, n=len(UNITS))
            # Several units are equally near a name such as bayes6, so none of them is suggested.
            spelt_alike = [unit for unit in nearest if unit[-1] == str(name).lower()[-1]]
            advice = f": did you mean {spelt_alike[0]!r}?" if spelt_alike else ""
            return f"yours has {name!r}{advice}"
        if not callable(function):
            return f"your {name} is {function!r:.60}, which cannot be called"
    return None if functions else "yours has none of them"


def _command_port(given: Any, timeout: float, batch: bool, jobs: int, spelling: Spelling) -> Port:
    if isinstance(given, os.PathLike):
        given = [given]
    if not all(isinstance(word, str | os.PathLike) for word in given):
        raise InputError("a command must be text, or a list of its words")
    command = Command(PortStarter(given, timeout, spelling), batch, jobs)
    name = given if isinstance(given, str) else shlex.join(command.starter.words)
    return Port(name, command.answers, PROGRAMS, command)


def _functions_of(given: Any, wanted: tuple[str, ...]) -> Mapping[str, Callable[..., object]]:
    """Finds a function for each unit in a dict, a module, an object or one function for all."""
    if isinstance(given, Mapping):
        return given
    functions = {unit: getattr(given, unit) for unit in UNITS if hasattr(given, unit)}
    # A partial has an attribute "func", which is not the unit of that name.
    if callable(given) and (isinstance(given, partial) or not functions):
        return {unit: partial(given, unit) for unit in wanted or PROGRAMS}
    return functions


def _call_each(functions: Mapping[str, Callable[..., object]], calls: Sequence[Call]) -> Answers:
    for call in calls:
        try:
            function = functions[call.unit]
            given = function(*call.arguments, **_keywords(function, call.arithmetic))
        except (Exception, SystemExit) as error:
            given = _crash(error)
        yield given


def _crash(error: BaseException) -> NoAnswerError:
    """Says what a function raised and where, and keeps the exception as the cause."""
    complaint = f"{type(error).__name__}: {error}"[:_LONGEST_COMPLAINT]
    _, *frames_of_the_port = extract_tb(error.__traceback__)
    if frames_of_the_port:
        last = frames_of_the_port[-1]
        complaint += f" (in {last.name}, line {last.lineno} of {os.path.basename(last.filename)})"
    crash = NoAnswerError(CRASHED, complaint)
    crash.__cause__ = error
    return crash


def _keywords(function: Callable[..., object], arithmetic: str) -> dict[str, str]:
    """Names any arithmetic but IEEE to a function that has a parameter for it, as ours have."""
    with suppress(ValueError):  # A compiled function may have no signature.
        if arithmetic != IEEE and "arithmetic" in signature(function).parameters:
            return {"arithmetic": arithmetic}
    return {}
