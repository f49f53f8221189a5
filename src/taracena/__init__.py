"""F. L. Taracena's 1983 thesis on Bayesian sampling plans for a sequence of lots.

The public API is what ``__all__`` lists here and in taracena.bridge, taracena.pyport,
taracena.golden and taracena.plot.
"""

from importlib import import_module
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
    "Outcome",
    "Performance",
    "Plan",
    "PlanInUse",
    "Policy",
    "Problem",
    "RecordCheck",
    "Result",
    "Row",
    "Solution",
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
}

if TYPE_CHECKING:
    from . import plot as plot
    from ._planning.api import solve
    from ._planning.comparing import Performance, PlanInUse
    from ._planning.policy import Outcome, Policy
    from ._planning.records import RecordCheck
    from ._planning.solution import Solution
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
