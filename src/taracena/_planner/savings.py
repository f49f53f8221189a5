"""The savings that a record supports, as ranges.

schemes/futures.py has the model, and studies/savings.py tests it. The futures are 2,000 courses of
the rate over the lots to come, from a fixed seed, or at least 400 for a long run. A fixed plan, a
scheme and the standard are costed exactly in each future, as an average over their samples. A
policy of the thesis's model has too many states for that, so the samples that lead to its later
plans are drawn. The range runs from the 5th to the 95th percentile of the differences.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.special import bdtr

from taracena._optimal.solver import Optimum
from taracena._planner.schemes.costing import lot_cost
from taracena._planner.schemes.futures import Futures
from taracena._planner.schemes.rates import Counts, Reals
from taracena._planner.schemes.steps import Rule, Scheme
from taracena._planner.schemes.supplier import Supplier
from taracena._programs.policy import Policy, lots_left, lots_of, plans_at, source_of, start_of

_QUANTILES = 0.05, 0.5, 0.95
_MOST_FUTURES, _FEWEST_FUTURES = 2_000, 400
_MOST_LOTS_DRAWN = 200_000  # A long run gets fewer futures, to keep to this many lots in all.
_ROUNDING = 1e-9  # A smaller share of the cost is no saving and no loss.
_SEED = 105


class SavingRange(NamedTuple):
    """A saving in money. Nine in ten of the futures have one from ``low`` to ``high``.

    The shares are the same quantiles of the saving over the other plan's cost.
    """

    low: float
    median: float
    high: float
    low_share: float
    high_share: float


def saving_ranges(
    policy: Policy, scheme: Scheme | None, others: Sequence[Rule], supplier: Supplier
) -> list[SavingRange]:
    """What the scheme, or else the policy, saves over each of the other rules."""
    left = lots_left(policy)
    count = min(max(_MOST_LOTS_DRAWN // left.count, _FEWEST_FUTURES), _MOST_FUTURES)
    futures = Futures(supplier, left.problem, left.sizes, count)
    ours = futures.costs(scheme) if scheme else _policy_costs(policy, futures)
    return [_range_of(futures.costs(rule), ours) for rule in others]


def _range_of(theirs: Reals, ours: Reals) -> SavingRange:
    savings = np.where(abs(theirs - ours) > _ROUNDING * ours, theirs - ours, 0.0)
    low, median, high = np.quantile(savings, _QUANTILES).tolist()
    shares = savings / np.maximum(theirs, _ROUNDING)  # A future with no defectives may cost 0.
    low_share, _, high_share = np.quantile(shares, _QUANTILES).tolist()
    return SavingRange(low, median, high, low_share, high_share)


def _policy_costs(policy: Policy, futures: Futures) -> Reals:
    """The cost in each future of a policy that goes by running totals.

    It has too many states to follow them all, so each future draws its samples. Each lot is then
    costed exactly for the plan that those samples led to.
    """
    rng, start, costs = np.random.default_rng(_SEED), start_of(policy), lots_of(policy).problem
    inspected = np.full(futures.count, start.inspected)
    defectives = np.full(futures.count, start.defectives)
    n, c = np.zeros((2, futures.count), np.int64)
    largest_unsampled = np.zeros(futures.count, np.int64)  # Since the future's last sample.
    total = np.zeros(futures.count)
    for lot, size in enumerate(futures.sizes):
        # An optimum that passes a lot unseen does the same with later lots that are no larger.
        # Not asking it again saves most of the time.
        undecided = size > largest_unsampled
        for items in np.unique(inspected[undecided]).tolist():
            alike = undecided & (inspected == items)
            n[alike], c[alike] = plans_at(policy, start.lot + lot, items).at(defectives[alike])
        if isinstance(source_of(policy), Optimum):
            largest_unsampled = np.where(n > 0, 0, np.maximum(largest_unsampled, size))

        rates = futures.rates(lot)
        total += lot_cost(costs, size, n, rates, _chance_of_accepting(n, c, rates))
        inspected += n
        defectives += rng.binomial(n, rates)
    return total


def _chance_of_accepting(n: Counts, c: Counts, rates: Reals) -> Reals:
    """For one plan and one rate in each future."""
    chances = (c >= n).astype(float)
    open_to_chance = (c >= 0) & (c < n)
    chances[open_to_chance] = bdtr(c[open_to_chance], n[open_to_chance], rates[open_to_chance])
    return chances
