"""Finds out whether our default prior, and not the record, decides what is done with a lot."""

from dataclasses import replace

from taracena._model.lots import Lots
from taracena._model.problem import derived
from taracena._optimal.solver import optimum, too_large
from taracena._programs.policy import lots_left

from .priors import WEAK_PRIOR
from .solution import Solution

# The default prior adds half a defective to the record. Beside more defectives than this, it can
# only tip a choice between actions that cost much the same.
_FEW = 2
_TOLERANCE = 0.002  # Only the kind of action is wanted, so the solver need not be exact.


def default_prior_warning(solution: Solution) -> str | None:
    """A warning, if an equally weak prior at the break-even rate would lead to another action."""
    left = lots_left(solution.policy)
    costs = left.problem
    defectives, inspected = costs.r0 - WEAK_PRIOR["r0"], costs.t0 - WEAK_PRIOR["t0"]
    if min(defectives, inspected - defectives) > _FEW or too_large(left, _TOLERANCE):
        return None
    neutral_r0 = defectives + WEAK_PRIOR["t0"] * costs.kr / costs.ka
    ours = _action(left)
    other = _action(replace(left, problem=derived(costs, r0=neutral_r0)))
    if ours == other:
        return None
    return (
        "the record says too little, so the default prior of half a defective decides the "
        f"action: it would {ours}, and an equally weak prior would {other}. No saving is claimed; "
        "say what you know of the rate with --prior, as in --prior 'about 0.1%, under 0.3%'"
    )


def _action(lots: Lots) -> str:
    """What the optimal policy does with the first lot."""
    n, c = optimum(lots, _TOLERANCE).plans(1, 0).at(0)
    if n == 0:
        return "accept unseen" if c >= 0 else "reject unseen"
    return "inspect every item" if n == lots.size(1) else "take a sample"
