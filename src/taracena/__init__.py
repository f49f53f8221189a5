"""F. L. Taracena's 1983 thesis on Bayesian sampling plans for a sequence of lots.

The public API is what ``__all__`` lists here and in taracena.bridge, taracena.pyport,
taracena.golden and taracena.plot.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from . import bridge, golden, pyport
from ._crosscheck.compare import Difference, first_difference
from ._deck import parse_deck, read_deck
from ._engines import run
from ._problem import InputError, Problem
from ._reproduce.cells import reproduce
from ._result import Choice, Cost, Plan, Result, Row

__version__ = "0.1.0"
__all__ = [
    "Choice",
    "Cost",
    "Difference",
    "InputError",
    "Outcome",
    "Plan",
    "Policy",
    "Problem",
    "Result",
    "Row",
    "Solution",
    "bridge",
    "first_difference",
    "golden",
    "parse_deck",
    "pyport",
    "read_deck",
    "reproduce",
    "run",
    "solve",
]

# These need NumPy or matplotlib, so they load on first use.
_LAZY = {
    "Outcome": "._solve.policy",
    "Policy": "._solve.policy",
    "Solution": "._solve.solution",
    "solve": "._solve.api",
}

if TYPE_CHECKING:
    from . import plot as plot
    from ._solve.api import solve
    from ._solve.policy import Outcome, Policy
    from ._solve.solution import Solution
else:

    def __getattr__(name: str) -> object:
        if name == "plot":
            return import_module(".plot", __name__)
        if name in _LAZY:
            return getattr(import_module(_LAZY[name], __name__), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
