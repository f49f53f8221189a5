"""The plan in use today, and what any plan does at a known defect rate."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from taracena._model.checks import InputError, finite, whole
from taracena._model.lots import Lots
from taracena._model.plan import Plan, as_plan
from taracena._optimal.model import Reals
from taracena._planner.inputs.field_values import cell_number
from taracena._planner.schemes.steps import Scheme, always
from taracena._planner.standard.rules import as_sampling_plan, scheme_of
from taracena._planner.standard.tables import Standard, StandardPlan, StandardPlans, standard_named

_ROUNDING = 1e-10  # Costs that differ by less than this share are equal.


class Performance(NamedTuple):
    """What a plan does with lots from a process that has a known defect rate.

    Attributes
    ----------
    rate : float
        The defect rate, from 0 to 1.
    accept : float
        The chance that a lot is accepted.
    aoq : float
        The average outgoing quality: the share of defectives that is left, if rejected lots are
        screened and their defectives replaced.
    ati : float
        The average total inspection: the items inspected in a lot, if rejected lots are screened.

    Examples
    --------
    >>> import taracena
    >>> solution = taracena.solve(taracena.golden.example(1), rates=[0.02])
    >>> round(solution.rates[0].accept, 3)
    0.94
    """

    rate: float
    accept: float
    aoq: float
    ati: float


class _ReleasedFields(NamedTuple):
    """Programs unpack a PlanInUse into these five, so it can gain only attributes."""

    plan: Plan
    value: float
    total_cost: float
    saving: float
    rates: tuple[Performance, ...]


class PlanInUse(_ReleasedFields):
    """The plan given as ``compare``, costed under the same model as the solution.

    It is a named tuple of the first five attributes. The last two are read by name only, and
    ``_replace`` and ``dataclasses.asdict`` keep them.

    Attributes
    ----------
    plan : Plan
        The plan. For MIL-STD-105E, it is the next lot's, under the inspection that the standard
        starts on.
    value : float
        Its V: the expected cost per item, summed over the lots to come.
    total_cost : float
        Its expected cost in money. For MIL-STD-105E, this follows the switching rules.
    saving : float
        That cost less the solution's, in money. It holds only if the model does.
    rates : tuple of Performance
        What ``plan`` does at each of the defect rates that were asked for.
    saving_range : tuple of float or None
        With a record, the low and the high end of the average saving, in money. The range allows
        for lots that vary and rates that change, but not for the luck of the samples.
    standard : named tuple or None
        For MIL-STD-105E, the ``normal``, ``tightened`` and ``reduced`` plans for the next lot.
        Each has a sample size ``n``, and the numbers of defectives to ``accept`` and ``reject``.

    Examples
    --------
    >>> import taracena
    >>> costs = dict(lots=6, lot_size=2000, ki=40, kv=1.5, kr=1.2, ka=30)
    >>> in_use = taracena.solve(**costs, r0=2, t0=50, compare="AQL 1.0").compare
    >>> in_use.plan
    Plan(action='sample', n=125, c=3)
    >>> in_use.standard.reduced
    StandardPlan(n=50, accept=1, reject=4)
    """

    saving_range: tuple[float, float] | None = None
    standard: StandardPlans | None = None
    _standard_name: str = ""

    def _replace(self, /, **changes: Any) -> "PlanInUse":
        extras = {name: changes.pop(name, getattr(self, name)) for name in _EXTRAS}
        in_use = PlanInUse(*_ReleasedFields(*self)._replace(**changes))
        in_use.__setstate__(extras)
        return in_use

    __replace__ = _replace

    def __reduce__(self) -> tuple[object, ...]:
        return PlanInUse, tuple(self), vars(self) | {name: getattr(self, name) for name in _EXTRAS}

    def __setstate__(self, extras: dict[str, Any]) -> None:
        """Puts the attributes that are not fields on a subclass that serves this one object.

        ``dataclasses.asdict`` rebuilds a named tuple from its type and its fields alone, so that
        is the only place where they survive.
        """
        vars(self).update(extras)
        names = {"__module__": PlanInUse.__module__, "__doc__": PlanInUse.__doc__}
        self.__class__ = type("PlanInUse", (PlanInUse,), names | extras)


_EXTRAS = "saving_range", "standard", "_standard_name"


def standard_of(in_use: PlanInUse) -> Standard | None:
    """How the plant runs MIL-STD-105E, if that is the plan in use."""
    return standard_named(in_use._standard_name) if in_use.standard else None


@dataclass(frozen=True)
class Practice:
    """What a plant does today: one plan for every lot, or the standard with its switching rules."""

    choice: Plan | Standard

    def steps(self, size: int) -> Scheme:
        """The practice as a scheme, for a lot of this size. It starts at step 0."""
        if isinstance(self.choice, Standard):
            return scheme_of(self.choice.plans(size), self.choice.start, self.choice.reduces)
        return always(self.choice)

    def from_the_beginning(self) -> "Practice":
        """The same practice for a supplier's first lot, when the standard is always on normal."""
        if isinstance(self.choice, Standard):
            return Practice(self.choice._replace(start="normal"))
        return self


def practice_named(given: object, lots: Lots) -> Practice:
    """Reads (n, c), a Plan, or text such as "125:5" or "AQL 1.0"."""
    if isinstance(given, str):
        if "aql" in given.lower():
            return Practice(standard_named(given))
        if match := re.fullmatch(r"\s*(\d+)\s*:\s*(-?\d+)\s*", given):
            given = float(match[1]), float(match[2])
    if isinstance(given, Plan):
        given = given.n, given.c
    elif getattr(given, "ndim", None) == 1:  # An array, or a row of a DataFrame.
        given = np.asarray(given).tolist()
    if not isinstance(given, tuple | list) or len(given) != 2:
        raise InputError(
            "the plan to compare must be n:c, as in 125:5, or an AQL of MIL-STD-105E, as in "
            f"'AQL 1.0', not {given!r}"
        )
    n = whole("the sample size of the plan to compare", given[0], 0, lots.problem.lot_size)
    c = whole("the acceptance number of the plan to compare", given[1], -1, n)
    return Practice(as_plan(n, c))


def plan_in_use(
    practice: Practice, total: float, ours: float, left: Lots, rates: Iterable[float]
) -> PlanInUse:
    """``total`` is the practice's cost in money over the lots left, and ``ours`` the solution's."""
    size = left.size(1)
    plan = practice.steps(size)[0].plan
    in_use = PlanInUse(
        plan=plan,
        value=total / left.mean_size,
        total_cost=total,
        saving=saving_on(total, ours),
        rates=performance(plan, size, rates),
    )
    if isinstance(practice.choice, Standard):
        standard = practice.choice
        return in_use._replace(standard=standard.plans(size), _standard_name=str(standard))
    return in_use


def standard_plans(in_use: PlanInUse) -> dict[str, StandardPlan]:
    """The next lot's plan under each kind of inspection that the plant uses."""
    standard = standard_of(in_use)
    if standard is None or in_use.standard is None:
        return {}
    plans = in_use.standard._asdict()
    if not standard.reduces:
        del plans["reduced"]
    return plans


def plans_of(in_use: PlanInUse) -> dict[str, Plan]:
    """The plans that may be in use, each under its label in a table or a picture."""
    plans = {kind: as_sampling_plan(plan) for kind, plan in standard_plans(in_use).items()}
    return plans or {"in use": in_use.plan}


def checked_rates(given: object) -> tuple[float, ...]:
    """Reads one defect rate or several, as numbers or as text such as "2%"."""
    several = isinstance(given, Iterable) and not isinstance(given, str)
    cells = list(given) if several else [given]  # type: ignore[call-overload]
    rates = tuple(finite("a rate", cell_number("a rate", cell, "share")) for cell in cells)
    for rate in rates:
        if not 0 <= rate <= 1:
            raise InputError(
                f"a rate must be from 0 to 1, or a percentage such as 2%, not {rate:g}"
            )
    return rates


def saving_on(other: float, ours: float) -> float:
    """The other cost less ours. A difference that is only rounding is no saving."""
    return other - ours if abs(other - ours) > _ROUNDING * ours else 0.0


def performance(plan: Plan, size: int, rates: Iterable[float]) -> tuple[Performance, ...]:
    """What the plan does with lots of this size, at each rate."""
    n, points = min(plan.n, size), np.array(list(rates))
    chances = chance_of_accepting(n, min(plan.c, n), points)
    return tuple(
        Performance(
            p, accept, aoq=accept * p * (size - n) / size, ati=n + (1 - accept) * (size - n)
        )
        for p, accept in zip(points.tolist(), chances.tolist(), strict=True)
    )


def chance_of_accepting(n: int, c: int, rates: Reals) -> Reals:
    """The binomial chance of at most c defectives in n."""
    if c < 0:
        return np.zeros(len(rates))
    if c >= n or len(rates) == 0:
        return np.ones(len(rates))
    from scipy.special import bdtr  # SciPy is slow to import.

    return np.asarray(bdtr(c, n, rates))
