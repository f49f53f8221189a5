"""Reports each call of FUNC, SEARCH and FIBON as it returns, alike from both engines."""

import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from taracena import bridge
from taracena._model.call import SUBROUTINES, Call, Output
from taracena.bridge._calls import listening

from .engines import call_on
from .repairs import repaired_sources
from .variants import Routine, port_copy

Event = dict[str, Any]
# The numbers of an event come in this order from bridge/traced.f, after r, t and N.
_FIELDS = {
    "func": ("n", "f", "c", "cost", "g0"),
    "fibon": ("place", "n", "c", "cost", "count"),  # and then the sizes
    "search": ("n", "c", "cost"),
}
_WHOLE = {"lot_size", "n", "c", "place", "count"}


def traced(
    call: Call, engine: str, repairs: tuple[str, ...], listener: Callable[[Event], None]
) -> Output:
    def hear(code: int, numbers: Sequence[float]) -> None:
        listener(_event(SUBROUTINES[code - 1], numbers))

    if engine == "fortran":
        with listening(hear, call.arithmetic):
            return call_on(bridge, call)
    wrappers = {
        unit.upper(): partial(_wrapped, code, hear) for code, unit in enumerate(SUBROUTINES, 1)
    }
    return call_on(port_copy(repaired_sources(repairs), wrappers), call)


def _wrapped(code: int, hear: Callable[[int, Sequence[float]], None], routine: Routine) -> Routine:
    def wrapper(com: Any, *arguments: Any) -> Any:
        found = routine(com, *arguments)
        if SUBROUTINES[code - 1] == "func":
            numbers = *arguments, *found, com.g0
        elif SUBROUTINES[code - 1] == "fibon":
            pp, np = arguments
            numbers = *found, np, *pp[1 : max(np, 2) + 1]
        else:
            numbers = com.sstar, com.cstar, com.tstar
        hear(code, (com.ri, com.ti, com.tl, *numbers))
        return found

    return wrapper


def _event(unit: str, numbers: Sequence[float]) -> Event:
    names = "r", "t", "lot_size", *_FIELDS[unit]
    event: Event = {"unit": unit}
    for name, number in zip(names, numbers, strict=False):
        event[name] = int(number) if name in _WHOLE else number if math.isfinite(number) else None
    if unit == "fibon":
        event["sizes"] = [int(n) for n in numbers[len(names) :]]
    return event
