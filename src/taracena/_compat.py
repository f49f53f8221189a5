"""What the pickles of earlier releases need in order to load.

A pickle names each class by the module that it was in. ``register_old_modules`` makes those old
names importable. Nothing else in the package depends on this file. `import taracena` loads it,
so it imports NumPy and the solver only inside the functions that need them.
"""

from __future__ import annotations

import sys
import warnings
from collections.abc import Callable
from functools import partial
from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING, Any

from taracena._model.plan import Plan
from taracena._model.problem import Problem

if TYPE_CHECKING:
    from taracena._optimal.plans import Plans, Source

Attributes = dict[str, Any]

# Each old module, and the modules where its classes are now. An old package has none.
_MOVED = {
    "_problem": ("_model.problem", "_model.checks"),
    "_result": ("_model.result", "_model.rows", "_model.plan"),
    "_verify": (),
    "_verify.crosscheck": (),
    "_verify.crosscheck.checks": ("_crosscheck.checks",),
    "_verify.crosscheck.compare": ("_crosscheck.compare",),
    "_verify.crosscheck.diagnose": ("_crosscheck.diagnose",),
    "_verify.crosscheck.report": ("_crosscheck.report",),
    "_formats.port_answer": ("_crosscheck.answers.port_answer",),
    "_formats.printed_values": ("_crosscheck.answers.printed_values",),
    "_model.record": ("_planner.logs.record",),
    "_planning": (),
    "_planning.comparing": ("_planner.comparing",),
    "_planning.policy": ("_programs.policy",),
    "_planning.records": ("_planner.records",),
    "_planning.scheme_policy": ("_planner.scheme_policy",),
    "_planning.solution": ("_planner.solution",),
    "plot._common": ("_drawing.paper",),
    "_schemes": (),
    "_schemes.steps": ("_planner.schemes.steps",),
    "_schemes.supplier": ("_planner.schemes.supplier",),
    "_solve": (),
    "_solve.policy": ("_programs.policy",),
    "_solve.reported": ("_programs.reported",),
    "_solve.solution": ("_planner.solution",),
    "_optimal.banded": ("_compat",),
}


def register_old_modules() -> None:
    """Give each old module a stand-in, which imports nothing until a class is asked for."""
    for old_name, homes in _MOVED.items():
        stand_in = ModuleType(f"taracena.{old_name}")
        vars(stand_in)["__getattr__"] = partial(_old_class, homes)
        sys.modules[stand_in.__name__] = stand_in


def _old_class(homes: tuple[str, ...], name: str) -> object:
    if not name[:1].isupper():  # tools look for names such as __file__ in every module
        raise AttributeError(name)
    for home in homes:
        module = import_module(f"taracena.{home}")
        if not hasattr(module, name):
            continue
        if name in _UPGRADES:
            return _upgrading(getattr(module, name), _UPGRADES[name])
        return getattr(module, name)
    raise AttributeError(name)


def _upgrading(current: type, upgrade: Callable[[Attributes], Attributes]) -> type:
    """Return a class whose objects upgrade their attributes on loading, and become ``current``."""

    def set_state(self: object, attributes: Attributes) -> None:
        object.__setattr__(self, "__class__", current)
        vars(self).update(upgrade(attributes))

    return type(current.__name__, (current,), {"__setstate__": set_state})


def Banded(problem: Problem) -> Source:
    """Solve a problem again. Release 5835dda pickled its solver as a call of this name."""
    from taracena._model.lots import Lots
    from taracena._optimal.solver import optimum

    return optimum(Lots(problem))


def _warn_if_solved_again(source: object) -> None:
    """Up to release fb1fb89, a pickle of the optimal policy held only its problem."""
    from taracena._optimal.solver import Optimum

    if isinstance(source, Optimum) and (source.tolerance or source.tolerance_asked):
        warnings.warn(
            "an early release stored this policy without its plans, so it was solved again. Its "
            "plans are again within the tolerance, but may differ from those that it gave then; "
            "a stored solution keeps the plans that it states",
            stacklevel=3,
        )


def _upgraded_policy(attributes: Attributes) -> Attributes:
    """Release 5835dda kept a Problem where we keep Lots, in a Policy and in its solver."""
    from taracena._model.lots import Lots

    _warn_if_solved_again(attributes.get("_source"))
    if "_lots" in attributes:
        return attributes
    source = attributes["_source"]
    if hasattr(source, "_problem"):
        source._lots = Lots(source._problem)
    return attributes | {"_lots": Lots(attributes["_problem"])}


def _upgraded_solution(attributes: Attributes) -> Attributes:
    """Add the total that release 5835dda lacked, and make the policy agree with the solution.

    Up to release fb1fb89, a pickle of the optimal policy held only its problem, which is solved
    again on loading. Today's solver may choose other plans than the stored solution states.
    """
    from taracena._optimal.solver import Optimum

    source = getattr(attributes["policy"], "_source", None)
    if isinstance(source, Optimum):
        stated = _stated_plans(attributes["plan"], attributes["outcomes"])
        source._solved = StatedFirst(stated, source._solved)
    total_cost = attributes["value"] * attributes["problem"].lot_size
    return {"total_cost": total_cost} | attributes


def _stated_plans(plan: Plan, outcomes: tuple[Any, ...]) -> dict[tuple[int, int], Plans]:
    """Return the plans that a solution states: for its own lot, and for each outcome of that."""
    import numpy as np

    from taracena._optimal.plans import Plans, merged

    stated = {(1, 0): Plans(np.array([0]), np.array([plan.n]), np.array([plan.c]))}
    if outcomes[0].next_plan is not None:
        stated[2, plan.n] = merged(
            np.array([outcome.defectives_from for outcome in outcomes]),
            np.array([outcome.next_plan.n for outcome in outcomes]),
            np.array([outcome.next_plan.c for outcome in outcomes]),
        )
    return stated


class StatedFirst:
    """The plans that an old solution states, by lot and total, and a solver's for all the rest.

    An old solution that is pickled again names this class, so it must stay here.
    """

    def __init__(self, stated: dict[tuple[int, int], Plans], solved: Source) -> None:
        self._stated = stated
        self._solved = solved

    def plans(self, lot: int, s: int) -> Plans:
        if (lot, s) in self._stated:
            return self._stated[lot, s]
        return self._solved.plans(lot, s)


_UPGRADES = {"Policy": _upgraded_policy, "Solution": _upgraded_solution}
