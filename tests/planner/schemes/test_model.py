"""The model of a rate that can change, against sums over every path and the study's own costs."""

from itertools import combinations_with_replacement, product

import numpy as np
import pytest
from scipy import stats
from testbed.scheme_trials import SUPPLIERS, best_fixed, simulate, true_cost

from taracena import Plan, Problem
from taracena._planner.schemes.fitting import fitted
from taracena._planner.schemes.following import total_cost
from taracena._planner.schemes.menu import Menu, _rising
from taracena._planner.schemes.rates import points, spread
from taracena._planner.schemes.replay import Past, replay
from taracena._planner.schemes.search import design
from taracena._planner.schemes.steps import Move, Step, always, blind_steps
from taracena._planner.schemes.supplier import Supplier
from taracena._planner.schemes.trial import Setting, Trial, priced

CHAIN = SUPPLIERS["spells B"]
COSTS = Problem(lots=52, r0=1, t0=2, **CHAIN.costs)
SKIP_LOT = (
    Step(Plan("sample", 20, 1), (Move(0, 0, 1), Move(1, 2, 0), Move(3, 20, 2))),
    Step(Plan("accept", 0, 0), (Move(0, 0, 0),)),
    Step(Plan("reject", 0, -1), (Move(0, 0, 0),)),
)


def known(last):
    """A chain of two states is a fresh draw, with the sum of the two chances of leaving."""
    leaving = np.array([[CHAIN.moves[1, 0], CHAIN.moves[0, 1]]])
    change = leaving.sum(keepdims=True)
    return Supplier(CHAIN.rates, change, leaving / change, CHAIN.moves[[last]])


@pytest.mark.parametrize("last", [0, 1])
def test_a_scheme_costs_what_the_study_finds(last):
    cost = total_cost(SKIP_LOT, known(last), COSTS, [500] * 52)
    assert cost == pytest.approx(true_cost(CHAIN, SKIP_LOT, last), rel=1e-12)


def test_a_trial_averages_the_costs_of_runs_of_every_length():
    trial = Trial(Setting(known(0), Menu(COSTS, [500], CHAIN.rates), 0.5, True), SKIP_LOT)
    mean = sum(0.5**lots * true_cost(CHAIN, SKIP_LOT, 0, lots) for lots in range(1, 50))
    assert (trial.score, trial.visits.sum()) == pytest.approx((priced(SKIP_LOT, mean), 2))


def test_a_lot_smaller_than_the_sample_is_all_inspected():
    rate = CHAIN.moves[0] @ CHAIN.rates
    assert total_cost(SKIP_LOT, known(0), COSTS, [7]) == pytest.approx(60 + 7 * (2 + 1.5 * rate))


def test_beliefs_are_sums_over_every_path():
    samples, supplier = [(30, 0), (0, 0), (10, 2), (30, 1)], known(0).at_the_start()
    chances = np.zeros((5, 2))
    for path in product((0, 1), repeat=5):
        chance = supplier.fresh[0, path[0]] * CHAIN.moves[path[:-1], path[1:]].prod()
        for (n, x), state in zip(samples, path, strict=False):
            chance *= stats.binom.pmf(x, n, CHAIN.rates[state])
        chances[range(5), path] += chance
    chances /= chances[0].sum()
    assert supplier.hindsight(samples) == pytest.approx(chances[:4])
    assert supplier.after(samples).now[0] == pytest.approx(chances[4])


@pytest.mark.parametrize(("r0", "t0"), [(2, 50), (0.01, 0.03), (4e4, 1e6), (1, 1e5)])
def test_the_points_keep_a_betas_mean(r0, t0):
    rates = points(0.04, [(r0, t0)])
    chances = spread(rates, r0, t0)
    assert (chances.sum(), chances @ rates) == pytest.approx((1, r0 / t0), rel=1e-5)


def test_a_long_record_reveals_the_supplier():
    record = simulate(CHAIN, 1, 1000)[0]
    supplier = fitted(record.to_numpy().tolist(), 0.06).at_the_start()
    bad = supplier.now * (supplier.rates > 0.06)
    stays = supplier.aged(bad)[:, supplier.rates > 0.06].sum() / bad.sum()
    found = bad.sum(), (bad * supplier.rates).sum() / bad.sum(), stays
    assert found == pytest.approx(((record.defectives > 3).mean(), 0.12, 7 / 8), rel=0.1)


def test_the_moves_are_the_cheapest_that_rise():
    for costs in np.random.default_rng(3).random((20, 4, 6)):
        every = combinations_with_replacement(range(4), 6)
        assert tuple(_rising(costs)) == min(every, key=lambda rows: costs[rows, range(6)].sum())


def test_the_search_beats_a_skip_lot_plan_and_every_fixed_plan():
    supplier = known(0)
    rates = np.union1d(CHAIN.rates, np.linspace(0, 1, 20))  # enough for a bin to each small count
    fresh, now = (
        np.interp(rates, CHAIN.rates, x[0]) * np.isin(rates, CHAIN.rates) for x in supplier[2:]
    )
    scheme, fixed = design(
        Supplier(rates, supplier.change, fresh[None], now[None]), COSTS, [500] * 52, True
    )
    assert true_cost(CHAIN, always(fixed), 0) == pytest.approx(best_fixed(CHAIN, 0), rel=1e-3)
    assert true_cost(CHAIN, scheme, 0) < 0.95 * true_cost(CHAIN, SKIP_LOT, 0) < best_fixed(CHAIN, 0)
    assert (len(scheme) <= 8, blind_steps(scheme)) == (True, [])


def test_a_replay_follows_the_samples_on_record():
    samples = [(20, 0), (20, 9), (20, 2), (20, 5), (20, 0), (20, 1)]
    past = Past(samples, np.array([0.1]), np.ones((6, 1)))
    # sampled and accepted; unseen; rejected; rejected; rejected unseen; accepted
    cost = 4 * (60 + 20 * 2.15) + (2 * 480 + 500) * 2.5 + (2 * 480 + 500) * 1.5
    assert replay("", SKIP_LOT, 0, past, COSTS, 500)[1:] == pytest.approx((4, 80, 3, cost, 0))


@pytest.mark.parametrize(
    ("n", "rejected", "filled_in"), [(2, 1 - 7 * 6 / (10 * 9), 0), (12, 1 - 0.9**2, 2)]
)
def test_a_replay_of_another_sample_size(n, rejected, filled_in):
    past = Past([(10, 3)], np.array([0.1]), np.ones((1, 1)))
    found = replay("", always(Plan("sample", n, 3 * (n > 10))), 0, past, COSTS, 500)
    assert (found.rejected, found.filled_in) == pytest.approx((rejected, filled_in))
