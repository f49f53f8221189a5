"""The switching rules of MIL-STD-105E, sections 4.7 and 4.8, as the steps of a scheme.

Two rules are left out: the limit numbers for reduced inspection, and the end of acceptance after
five rejections on tightened inspection.

The cost of the standard is not simulated: ``follow`` carries the chance of each step from lot to
lot. Under the thesis's model it averages over the prior by Gauss's rule with 600 points, which is
exact while the samples add up to fewer than 1,199 items.
"""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from taracena._model.plan import Plan
from taracena._planner.schemes.steps import Move, Scheme, Step

from .tables import StandardPlan, StandardPlans

_TIGHTEN_WITHIN = 5  # Two rejections within this many lots lead to tightened inspection.
_RELAX_AFTER = 5  # This many lots accepted in a row end tightened inspection.
_REDUCE_AFTER = 10  # This many lots accepted in a row lead to reduced inspection.


class _Place(NamedTuple):
    """All that the rules need to remember.

    ``run`` counts the lots accepted in a row under this kind of inspection. ``warned`` is true
    while one more rejection would tighten normal inspection.
    """

    inspection: str
    run: int = 0
    warned: bool = False


_PLACES = [
    *(_Place("normal", run) for run in range(_REDUCE_AFTER)),
    *(_Place("normal", run, warned=True) for run in range(_TIGHTEN_WITHIN - 1)),
    *(_Place("tightened", run) for run in range(_RELAX_AFTER)),
    _Place("reduced"),
]


@cache
def scheme_of(plans: StandardPlans, start: str = "normal", reduces: bool = True) -> Scheme:
    """A step for each place in the rules. Step 0 is the first lot of the inspection ``start``."""
    first = _Place(start)
    places = [first, *(place for place in _PLACES if place != first)]
    steps = []
    for place in places:
        plan = getattr(plans, place.inspection)
        moves = [Move(0, min(plan.accept, plan.n), places.index(_after_a_pass(place, reduces)))]
        if plan.accept < plan.n:
            moves.append(Move(plan.accept + 1, plan.n, places.index(_after_a_failure(place))))
        steps.append(Step(as_sampling_plan(plan), tuple(moves)))
    return tuple(steps)


def inspection_after(
    samples: Sequence[tuple[int, int]], plans: StandardPlans, reduces: bool
) -> str:
    """The kind of inspection that these samples lead to, from the start of normal inspection.

    This is only a guide, since the samples need not be of the standard's sizes. One of another
    size passes if its share of defectives is below the point where the plan's verdict turns.
    """
    place = _Place("normal")
    for n, x in samples:
        plan = getattr(plans, place.inspection)
        if n == 0:
            continue
        if x / n < (plan.accept + 0.5) / plan.n:
            place = _after_a_pass(place, reduces)
        else:
            place = _after_a_failure(place)
    return place.inspection


def as_sampling_plan(plan: StandardPlan) -> Plan:
    """A reduced plan accepts a lot with any count below its rejection number."""
    return Plan("sample", plan.n, min(plan.reject - 1, plan.n))


def _after_a_pass(place: _Place, reduces: bool) -> _Place:
    """Where a sample with no more defectives than the acceptance number leads."""
    run = place.run + 1
    if place.inspection == "reduced":
        return place
    if place.inspection == "tightened":
        return _Place("normal") if run == _RELAX_AFTER else _Place("tightened", run)
    if run == _REDUCE_AFTER:
        return _Place("reduced") if reduces else place
    # Another rejection would span the first one, the run, and itself.
    return _Place("normal", run, warned=place.warned and run + 2 <= _TIGHTEN_WITHIN)


def _after_a_failure(place: _Place) -> _Place:
    """Where a sample with more defectives than the acceptance number leads."""
    if place.inspection == "reduced":
        return _Place("normal")
    if place.inspection == "tightened" or place.warned:
        return _Place("tightened")
    return _Place("normal", warned=True)
