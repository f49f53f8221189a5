"""F. L. Taracena's 1983 thesis on Bayesian sampling plans for a sequence of lots.

The public API is what ``__all__`` lists here and in taracena.bridge, taracena.pyport
and taracena.golden.
"""

from . import bridge, golden, pyport
from ._deck import parse_deck, read_deck
from ._engines import run
from ._problem import InputError, Problem
from ._reproduce.cells import reproduce
from ._result import Choice, Cost, Plan, Result, Row

__version__ = "0.1.0"
__all__ = [
    "Choice",
    "Cost",
    "InputError",
    "Plan",
    "Problem",
    "Result",
    "Row",
    "bridge",
    "golden",
    "parse_deck",
    "pyport",
    "read_deck",
    "reproduce",
    "run",
]
