"""F. L. Taracena's 1983 thesis on Bayesian sampling plans for a sequence of lots.

The public API is what ``__all__`` lists here and in taracena.bridge, taracena.pyport,
taracena.golden and taracena.plot.
"""

import sys
from functools import partial
from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING

from . import bridge, golden, pyport
from ._formats.deck import parse_deck, read_deck
from ._model.checks import InputError
from ._model.plan import Plan
from ._model.problem import Problem
from ._model.result import Choice, Cost, Result
from ._model.rows import Row
from ._model.version import VERSION
from ._programs.running import run
from ._verify.crosscheck.compare import Difference, first_difference
from ._verify.reproduce.cells import reproduce

__version__ = VERSION
__all__ = [
    "Choice",
    "Cost",
    "CrosscheckReport",
    "Difference",
    "InputError",
    "Move",
    "Outcome",
    "Performance",
    "Plan",
    "PlanInUse",
    "Policy",
    "Problem",
    "RecordCheck",
    "Replay",
    "Result",
    "Row",
    "Solution",
    "Step",
    "assert_agrees",
    "bridge",
    "crosscheck",
    "first_difference",
    "golden",
    "parse_deck",
    "pyport",
    "read_deck",
    "reproduce",
    "run",
    "solve",
]

# These are slow to import, so they load on first use.
_LAZY = {
    "CrosscheckReport": "._verify.crosscheck.report",
    "assert_agrees": "._verify.crosscheck.api",
    "crosscheck": "._verify.crosscheck.api",
    "Outcome": "._planning.policy",
    "Policy": "._planning.policy",
    "Performance": "._planning.comparing",
    "PlanInUse": "._planning.comparing",
    "RecordCheck": "._planning.records",
    "Solution": "._planning.solution",
    "solve": "._planning.api",
    "Move": "._schemes.steps",
    "Replay": "._schemes.steps",
    "Step": "._schemes.steps",
}

# A pickle names the module that its class was in. These are where each now is.
_MOVED = {
    "_problem": ("_model.problem", "_model.checks"),
    "_result": ("_model.result", "_model.rows", "_model.plan"),
    "_crosscheck": (),
    "_crosscheck.compare": ("_verify.crosscheck.compare",),
    "_solve": (),
    "_solve.policy": ("_planning.policy",),
    "_solve.reported": ("_programs.reported",),
    "_solve.solution": ("_planning.solution",),
    "_optimal.banded": ("_optimal.solver",),
}


def _moved_class(homes: tuple[str, ...], name: str) -> object:
    for home in homes if name[0].isupper() else ():
        if hasattr(module := import_module(f".{home}", __name__), name):
            return getattr(module, name)
    raise AttributeError(name)


for _old, _homes in _MOVED.items():
    _stand_in = sys.modules[f"{__name__}.{_old}"] = ModuleType(f"{__name__}.{_old}")
    vars(_stand_in)["__getattr__"] = partial(_moved_class, _homes)

if TYPE_CHECKING:
    from . import plot as plot
    from ._planning.api import solve
    from ._planning.comparing import Performance, PlanInUse
    from ._planning.policy import Outcome, Policy
    from ._planning.records import RecordCheck
    from ._planning.solution import Solution
    from ._schemes.steps import Move, Replay, Step
    from ._verify.crosscheck.api import assert_agrees, crosscheck
    from ._verify.crosscheck.report import CrosscheckReport
else:

    def __getattr__(name: str) -> object:
        if name == "plot":
            return import_module(".plot", __name__)
        if name in _LAZY:
            return getattr(import_module(_LAZY[name], __name__), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
