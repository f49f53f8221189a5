"""The lattice's bracket, unequal lots, and simulation at every size."""

import json
import math
import pickle
from dataclasses import replace
from fractions import Fraction
from functools import cache
from random import Random

import numpy as np
import pytest
from scipy.special import betainc

import taracena
from taracena import InputError, Problem, golden
from taracena._formats.plan_words import instruction
from taracena._model.lots import Lots, State
from taracena._model.plan import Plan
from taracena._model.progress import SILENT
from taracena._optimal import lattice_policy, solver
from taracena._optimal.costing import expected_cost
from taracena._optimal.exact import Exact
from taracena._optimal.gaps import Gaps
from taracena._optimal.lattice import Lattice, Limits
from taracena._optimal.rational import Rational
from taracena._optimal.refining import LIMITS, Bracketed
from taracena._optimal.scope import Scope
from taracena._optimal.spacing import coarse
from taracena._optimal.unpruned import Unpruned
from taracena._programs import policy
from taracena._programs.random_problems import random_problem

PLANT = Problem(52, 40, 1.5, 1.2, 30, 2, 50, 10_000)
COSTS = ["--ki", "40", "--kv", "1.5", "--kr", "1.2", "--ka", "30", "--r0", "2", "--t0", "50"]


def seeded(seed, most_lots, largest):
    """Weak to firm priors; cheap inspection in one of three, and unequal lots in one of two."""
    rng = Random(seed)
    sizes = [rng.randint(1, largest) for _ in range(rng.randint(2, most_lots))]
    problem = random_problem(rng, len(sizes), max(sizes))
    firmness = rng.choice([0.1, 1, 1, 10, 300])
    problem = replace(problem, r0=problem.r0 * firmness, t0=problem.t0 * firmness, ul=None)
    if seed % 3 == 0:
        problem = replace(problem, kv=problem.kr * rng.uniform(0, 0.6))
    return Lots(problem, tuple(sizes) if seed % 2 else None)


@pytest.mark.parametrize(
    "seed", [*range(20), *(pytest.param(seed, marks=pytest.mark.ci) for seed in range(20, 60))]
)
def test_every_lattice_brackets_the_optimum_and_its_policy(seed):
    lots = seeded(seed, 6, 60)
    best = Exact(lots).value
    scattered = np.unique([0, *np.random.default_rng(seed).integers(0, lots.items + 1, 30)])
    # With every total on the lattice, all of the bracket is from cutting corners.
    fine = (coarse(lots, 0.05).totals, 1e-6) if seed % 4 < 2 else (np.arange(lots.items + 1), 0.3)
    for totals, tolerance in ((coarse(lots, 1.5).totals, 0.05), (scattered, 1e-3), fine):
        budget = tolerance * best * lots.mean_size
        scope = Scope(Gaps(lots), totals, budget, math.inf)
        found = Lattice(scope, totals[: scope.count], budget, LIMITS, SILENT, "")
        cost = expected_cost(lots, found.policy.plans, State())
        assert found.lower / lots.mean_size <= best + 1e-12
        assert best - 1e-9 <= cost <= found.upper / lots.mean_size


@pytest.mark.parametrize("seed", range(100, 112))
def test_the_tolerance_is_met_and_the_optimum_is_inside(seed):
    lots = seeded(seed, 8, 500)
    found, best = Bracketed(lots, 5e-4), Exact(lots).value
    assert found.value - found.error_bound - 1e-9 <= best <= found.value
    assert found.error_bound <= 5e-4 * best


@pytest.mark.parametrize(
    ("problem", "low", "high"),
    [
        (Problem(52, 0, 0.5, 1, 5000, 0.5, 3000, 10_000), 16.7270, 16.7331),
        (Problem(3, 0.1, 0.9, 1, 1000, 0.001, 1, 20_000), 0.040392, 0.040527),
    ],
    ids=["rare", "vague"],
)
def test_rare_defects_meet_the_tolerance_with_little_work(problem, low, high):
    """The ranges are the brackets of the second release, whose lattice skipped no sample."""
    found = Bracketed(Lots(problem), 5e-4, limits=Limits(steps=2e9, bytes=1e8))
    assert found.error_bound <= 5e-4 * (found.value - found.error_bound)
    assert found.value - found.error_bound < high
    assert low < found.value


def test_the_warning_takes_the_tolerance_as_a_share_of_the_lower_bound():
    solved = solver.optimum(Lots(PLANT), 0.1)
    solved.value, solved.error_bound = 1.0, 0.095
    assert not solved.within_tolerance


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("size", [20, 100_000])
@pytest.mark.parametrize(
    "changes",
    [
        {"r0": 1e9 - 2e-6, "t0": 1e9},
        {"r0": 4e7, "t0": 1e9},
        {"ki": 0, "kv": 1e-12, "ka": 1e12},
        {"kr": 1e-12, "ka": 1e12},
        {"ki": 0, "kv": 0},
    ],
    ids=str,
)
def test_rates_that_round_to_an_end(changes, size):
    solved = solver.optimum(Lots(replace(PLANT, lots=3, lot_size=size, **changes)))
    assert 0 <= solved.error_bound <= 5e-4 * solved.value


@pytest.mark.parametrize("t0", [0.3, 50, 1e6])
def test_gaps_against_scipy(t0):
    lots, x = Lots(replace(PLANT, r0=0.04 * t0, t0=t0)), np.arange(3001)
    a, b = 0.04 * t0 + x, 0.96 * t0 + 3000 - x
    mean = a / (a + b)
    known = mean * betainc(a + 1, b, 0.04) + 0.04 * (1 - betainc(a, b, 0.04))
    found = 30 * Gaps(lots).at(3000)[:, 0]
    assert found == pytest.approx(30 * (np.minimum(mean, 0.04) - known), abs=1e-10)


@pytest.mark.parametrize("seed", range(1, 60, 2))
def test_unequal_lots_against_rational_arithmetic(seed):
    lots = seeded(seed, 4, 5)
    models = [Rational(lots.alone(lot)) for lot in range(1, lots.count + 1)]

    @cache
    def options(lot, s, x):
        """In money."""
        m = models[lot - 1]
        now = [m.blind(s, x), *(m.k(n, s, x) for n in range(1, m.size + 1))]
        later = [
            sum(g * min(options(lot + 1, s + n, x + y)) for y, g in enumerate(m.g(n, s, x)))
            for n in range(m.size + 1)
            if lot < lots.count
        ]
        return [m.size * cost + (later[n] if later else Fraction(0)) for n, cost in enumerate(now)]

    solution = taracena.solve(lots.problem, lot_sizes=lots.sizes)
    assert solution.total_cost == pytest.approx(float(min(options(1, 0, 0))), abs=1e-9)
    assert solution.value == pytest.approx(Unpruned(lots).value, abs=1e-9)
    for lot in range(1, lots.count + 1):
        for s in range(lots.before[lot - 1] + 1):
            for x in range(s + 1):
                costs = options(lot, s, x)
                assert costs[solution.policy.plan(lot, s, x).n] - min(costs) < 1e-9
    alone = sum(float(m.size * min(m.options(1))) for m in models) / lots.items
    assert solution.saving_over_single_lots == pytest.approx(
        alone - solution.cost_per_item, abs=1e-9
    )


@pytest.mark.parametrize("seed", range(1, 20, 2))
def test_unequal_lots_against_the_unpruned_solver(seed):
    lots = seeded(seed, 4, 90)
    assert Exact(lots).value == pytest.approx(Unpruned(lots).value, abs=1e-10)


@pytest.mark.parametrize(
    ("problem", "sizes", "count"),
    [
        (golden.example(1), None, 400_000),
        (Problem(4, 3, 0.8, 1, 12, 1.5, 17.5, 200), None, 400_000),
        (PLANT, None, 20_000),
        (Problem(12, 0, 0.3, 1, 20, 1, 15, 5000), None, 20_000),
        (Problem(4, 40, 0.5, 1.2, 30, 2, 50, 1), [30_000, 800, 100_000, 5000], 20_000),
    ],
    ids=range(5),
)
def test_simulated_lots_cost_v(problem, sizes, count):
    """Draws the defect rate and the items, and adds up the costs as they fall.

    Most of the scatter is that of the rate. It cancels against the cost of a known rate, whose
    mean is an integral.
    """
    rng, solution = np.random.default_rng(1983), taracena.solve(problem, lot_sizes=sizes)
    sizes, (a, b) = (
        sizes or [problem.lot_size] * problem.lots,
        (problem.r0, problem.t0 - problem.r0),
    )
    p = rng.beta(a, b, count)
    s, x, cost = np.zeros(count, int), np.zeros(count, int), np.zeros(count)
    for lot, size in enumerate(sizes, 1):
        n, c = np.zeros((2, count), int)
        for total in np.unique(s).tolist():
            n[s == total], c[s == total] = policy.plans_at(solution.policy, lot, total).at(
                x[s == total]
            )
        assert solution.policy.plan(lot, s[0], x[0])[1:] == (n[0], c[0])
        found, hidden = rng.binomial(n, p), rng.binomial(size - n, p)
        cost += problem.ki * (n > 0) + problem.kv * n + problem.kr * found
        cost += np.where(found <= c, problem.ka * hidden, problem.kr * (size - n))
        s, x = s + n, x + found

    def known(p):
        blind, each = np.minimum(problem.kr, problem.ka * p), problem.kv + problem.kr * p
        return sum(np.minimum(size * blind, problem.ki + size * each) for size in sizes)

    edges = np.linspace(0, 1, 200_001)
    mean = known((edges[1:] + edges[:-1]) / 2) @ np.diff(betainc(a, b, edges))
    regret, slack = cost - known(p), solution.error_bound * np.mean(sizes)
    error = regret.std() / count**0.5
    assert -3 * error - slack < mean + regret.mean() - solution.total_cost < 3 * error
    assert 3 * error < 0.005 * solution.total_cost


def test_a_large_problem_takes_the_default_tolerance_and_says_so(cli):
    status, out, err = cli("solve", "--lots", 52, "--lot-size", "10,000", *COSTS)
    assert (status, "the tolerance is 0.0005" in err) == (0, True)
    assert "within 0.05% of the optimum" in out
    options = ["--lots", "6", "--lot-size", "2000", "--format", "json", "--tolerance", "0.1%"]
    found = json.loads(cli("solve", *options, *COSTS).out)
    assert (found["tolerance"], found["total_cost"]) == (0.001, found["value"] * 2000)
    assert found["value"] - found["error_bound"] < 5.512112942 < found["value"] < 5.512113 * 1.001


def test_any_totals_have_a_plan_as_good_as_a_fresh_solution():
    solution = taracena.solve(PLANT)
    resumed = taracena.solve(PLANT, history="777:31")
    assert solution.policy.plan(2, 777, 31).n == pytest.approx(resumed.plan.n, rel=0.3)
    assert solution.policy.plan(52, 510_000, 3) == ("accept", 0, 0)
    assert solution.policy.plan(52, 510_000, 510_000) == ("reject", 0, -1)


@pytest.mark.parametrize(
    "options",
    [
        {"lots": 1},
        {"lots": 4, "lot_size": 300},
        {},
        {"lot_sizes": [900, 40_000, 7000, 20_000], "kv": 0.5},
    ],
    ids=["one lot", "exact", "bracketed", "bracketed, unequal lots"],
)
@pytest.mark.parametrize("protocol", [2, pickle.HIGHEST_PROTOCOL])
def test_a_pickled_policy_keeps_its_plans_without_being_solved_again(
    options, protocol, monkeypatch
):
    solution = taracena.solve(PLANT, **options)
    stored = pickle.dumps(solution, protocol)
    monkeypatch.delattr(solver, "_solve")
    copy = pickle.loads(stored)
    assert copy == solution
    lot = min(solution.problem.lots, 3)
    for s in (0, 20, 233, 600) if lot > 1 else (0,):
        for x in range(0, s // 8 + 1, 3):
            assert copy.policy.plan(lot, s, x) == solution.policy.plan(lot, s, x)


def test_a_bracketed_pickle_opens_without_the_kernel_and_says_what_it_lacks(monkeypatch):
    solution = taracena.solve(PLANT)
    stored = pickle.dumps(solution)
    monkeypatch.setattr(lattice_policy, "kernel", lambda: None)
    copy = pickle.loads(stored)
    assert str(copy) == str(solution)
    with pytest.raises(InputError, match="install a C compiler"):
        copy.policy.plan(2, 777, 31)


def test_a_table_that_would_be_too_long_ends_with_a_whole_lot(monkeypatch):
    monkeypatch.setattr(policy, "_MOST_LINES", 500)
    with pytest.warns(UserWarning, match="ends with lot") as told:
        table = taracena.solve(PLANT).policy.table()
    assert f"lot {table.lot.max()} of 52" in str(told[0].message)


def test_a_tolerance_beyond_the_limits_gives_the_bound_reached(monkeypatch):
    tight = Limits(steps=1e8, bytes=1e8)
    monkeypatch.setattr(Bracketed.__init__, "__defaults__", (SILENT, tight))
    solution = taracena.solve(PLANT, tolerance=1e-6)
    assert "could not be met" in solution.warnings[0]
    assert 1e-6 < solution.error_bound / solution.value < 0.01
    assert "within about" in str(solution)


@pytest.mark.parametrize("limits", [Limits(5e7, 1e9), Limits(2e8, 3e5)], ids=["steps", "bytes"])
def test_a_first_lattice_beyond_the_limits_is_cut_short(limits):
    found = Bracketed(Lots(replace(PLANT, lots=10, lot_size=10**5)), 1e-8, limits=limits)
    assert found.error_bound < 0.02 * found.value


def test_a_tolerance_that_would_take_longer_than_the_exact_answer_is_given_up_early(monkeypatch):
    """Meeting 1e-5 here takes over 1e10 steps, which is more work than the exact solver's."""
    steps = []

    def counted(*arguments):
        lattice = Lattice(*arguments)
        steps.append(lattice.work.sum())
        return lattice

    monkeypatch.setattr("taracena._optimal.refining.Lattice", counted)
    monkeypatch.setattr(solver, "Exact", lambda *_: "exactly")
    lots = Lots(Problem(50, 40, 1.5, 1.2, 30, 2, 50, 1000))
    assert solver._solve(lots, 1e-5, SILENT) == "exactly"
    assert sum(steps) < 2e8
    assert isinstance(solver._solve(lots, 5e-4, SILENT), Bracketed)


@pytest.mark.parametrize("exactly", [[], ["--tolerance", "0"]])
def test_a_long_exact_run_first_gives_a_plan(cli, monkeypatch, exactly):
    def stop(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(solver, "Exact", stop)
    options = ["solve", "--lots", 50, "--lot-size", 1000, *COSTS]
    _, out, err = cli(*options, *exactly)
    plan = json.loads(cli(*options, "--tolerance", "0.0005", "--format", "json").out)["plan"]
    assert not out
    for words in ("--tolerance", "within 0.05%", instruction(Plan(**plan), 1000)):
        assert words in " ".join(err.split())


def test_a_short_exact_run_gives_no_early_plan(cli):
    assert not cli("solve", "--lots", 5, "--lot-size", 1000, *COSTS).err


def test_lot_sizes(cli):
    equal = cli("solve", "--lot-sizes", 500, 500, 500, *COSTS).out
    assert equal == cli("solve", "--lots", 3, "--lot-size", 500, *COSTS).out
    options = ["--lot-sizes", "500", "800", "1,200", "--history", "600:1", "--format", "json"]
    cli("solve", *options, *COSTS).refused("from 0 to 500")
    resumed = taracena.solve(PLANT, lot_size=[500, 800, 1200], history="100:4")
    fresh = taracena.solve(PLANT, lot_sizes=np.array([800, 1200]), r0=6, t0=150)
    assert (resumed.value, resumed.total_cost) == (fresh.value, 1000 * fresh.value)
    for options, words in [
        ({"lot_sizes": []}, "empty"),
        ({"lot_sizes": [5, 0]}, "size of lot 2"),
        ({"lot_sizes": "58"}, "list"),
        ({"lot_sizes": [5, 8], "lots": 3}, "2 lot sizes"),
        ({"lot_sizes": [5, 8], "lot_size": 5}, "not both"),
        ({"lot_sizes": [5, 8], "method": "1"}, "one size"),
        ({"tolerance": -1}, "share of V"),
        ({"tolerance": 0}, "too large to solve exactly"),
    ]:
        with pytest.raises(InputError, match=words):
            taracena.solve(PLANT, **options)


def test_all_that_the_first_release_solved_is_still_exact():
    for lots, size in ((50, 1000), (5, 10_000), (1581, 1)):
        assert solver.can_be_exact(Lots(replace(PLANT, lots=lots, lot_size=size)))
