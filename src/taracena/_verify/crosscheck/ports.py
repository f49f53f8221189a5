"""What can be checked: a command, or Python callables."""

import os
import shlex
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, NamedTuple

from taracena._formats.deck import write_call
from taracena._formats.port_answer import Answer, read_answer
from taracena._model.call import UNITS, Call
from taracena._model.checks import InputError
from taracena._model.result import PROGRAMS

from .outside import CRASHED, UNREADABLE, NoAnswerError, Outside


class Port(NamedTuple):
    name: str
    ask: Callable[[Call], object]
    units: tuple[str, ...]  # those to check unless the user names others
    reads_cards: bool = False

    def answer(self, call: Call) -> Answer:
        given = self.ask(call)
        try:
            return read_answer(call.unit, given)
        except InputError as error:
            raise NoAnswerError(UNREADABLE, str(error)) from None


def as_port(given: Any, timeout: float, wanted: tuple[str, ...] = ()) -> Port:
    """``wanted`` are the units that the user has named."""
    given = [given] if isinstance(given, os.PathLike) else given
    if isinstance(given, str | list | tuple):
        if not all(isinstance(word, str | os.PathLike) for word in given):
            raise InputError("a command must be text, or a list of its words")
        outside = Outside(given, timeout)
        name = given if isinstance(given, str) else shlex.join(outside.words)
        return Port(name, lambda call: outside.output(call.unit, write_call(call)), PROGRAMS, True)
    name = getattr(given, "__name__", "the port")
    if not isinstance(given, Mapping):
        functions = {unit: getattr(given, unit) for unit in UNITS if hasattr(given, unit)}
        if callable(given) and (isinstance(given, partial) or not functions):
            functions = {unit: partial(given, unit) for unit in wanted or PROGRAMS}
        given = functions
    if not given or not all(unit in UNITS and callable(f) for unit, f in given.items()):
        raise InputError(f"a port must be a command, or callables named any of {', '.join(UNITS)}")
    if missing := [unit for unit in wanted if unit not in given]:
        raise InputError(f"the port has no {missing[0]}")
    return Port(name, partial(_call, given), tuple(unit for unit in UNITS if unit in given))


def _call(functions: Mapping[str, Callable[..., object]], call: Call) -> object:
    try:
        return functions[call.unit](*call.arguments)
    except (Exception, SystemExit) as error:
        raise NoAnswerError(CRASHED, f"{type(error).__name__}: {error}"[:300]) from None
