"""The fast solver against the unpruned one, rational arithmetic and simulation."""

import pickle
import threading
from concurrent.futures import ThreadPoolExecutor
from random import Random

import numpy as np
import pytest
from scipy.stats import betabinom

import taracena
from taracena import InputError, Problem, bridge, golden
from taracena._crosscheck.cases import edge_cases, random_problems
from taracena._crosscheck.checks import quick_programs
from taracena._model.lots import Lots
from taracena._model.problem import describe
from taracena._model.progress import Progress
from taracena._model.result import PROGRAMS
from taracena._optimal import exact, solver
from taracena._optimal.exact import Exact
from taracena._optimal.rational import Rational
from taracena._optimal.solver import exact_bound
from taracena._optimal.unpruned import Unpruned
from taracena._programs.engines import run_on
from taracena._programs.faults import followed_cost
from taracena._programs.policy import policy_of, policy_value
from taracena._programs.random_problems import random_problem
from taracena._programs.reported import Reported

RNG = Random(43)
TINY = [random_problem(RNG, RNG.randint(1, 3), RNG.randint(1, 6)) for _ in range(40)]
TINY += [p for p in edge_cases() if p.lots * p.lot_size <= 18]
TINY += [Problem(3, 0, 0, 1, 4, 1, 4, 4), Problem(3, 1, 0, 1, 4, 1, 4, 4)]
MIDDLING = [
    *(p for p in [*edge_cases(), *random_problems(80, 4)] if p.lots * p.lot_size <= 250),
    Problem(2, 0, 0.5, 1, 2, 30, 60, 150),  # the band is far narrower than the states
    Problem(2, 3, 0.05, 1, 3, 1, 3, 150),  # two break-even rates, far apart
    Problem(30, 0, 1.1, 1, 6, 1, 6, 6),
    Problem(3, 0, 110, 100, 2000, 1, 15, 40),
]


def rows(problem):
    for lot in range(1, problem.lots + 1):
        yield from ((lot, s) for s in range((lot - 1) * problem.lot_size + 1))


@pytest.mark.parametrize("problem", TINY, ids=describe)
@pytest.mark.parametrize("kind", [Exact, Unpruned])
def test_every_state_against_rational_arithmetic(kind, problem):
    """Exact ties go to not sampling, then to the smaller n."""
    solved, truth = kind(Lots(problem)), Rational(problem)
    bound = exact_bound(Lots(problem), solved.value)
    assert abs(solved.value - truth.value()) <= bound <= 1e-9
    for lot, s in rows(problem):
        for x, (n, c) in enumerate(zip(*solved.plans(lot, s).at(np.arange(s + 1)), strict=True)):
            options = truth.options(lot, s, x)
            assert options[n] - min(options) <= bound
            assert all(cost > options[n] for cost in options[:n])
            assert c == (n if n == problem.lot_size else truth.c(int(n), s, x))


@pytest.mark.parametrize("problem", MIDDLING, ids=describe)
def test_against_the_unpruned_solver(problem):
    fast, plain = Exact(Lots(problem)), Unpruned(Lots(problem))
    bound = exact_bound(Lots(problem), fast.value)
    assert abs(fast.value - plain.value) <= bound
    assert abs(policy_value(policy_of(problem, fast)) - plain.value) <= bound


@pytest.mark.parametrize("number", [1, 4, 7])
def test_plans_off_the_optimal_path(number):
    problem = golden.example(number)
    fast, plain = Exact(Lots(problem)), Unpruned(Lots(problem))
    wanted = list(rows(problem))
    Random(1).shuffle(wanted)
    with ThreadPoolExecutor(4) as pool:
        for row, found in zip(wanted, pool.map(lambda row: fast.plans(*row), wanted), strict=True):
            assert np.array_equal(found, plain.plans(*row)), row


@pytest.mark.parametrize(
    ("problem", "value", "n"),
    [
        (golden.example(4), 4.047180059116, 29),
        (golden.example(5), 3.989478677020, 35),
        (golden.example(6), 3.623375446498, 22),
        (golden.example(7), 2.471399380305, 4),
        (Problem(5, 0, 1.1, 1, 20, 1, 15, 300), 3.822557679076, 71),
        (Problem(5, 0, 0.28, 0.3, 3, 1, 10, 1000), 1.000727904646, 85),
        (Problem(5, 0, 1.1, 1, 20, 1, 15, 1000), 3.710549404369, 116),
        (Problem(20, 0, 1.1, 1, 20, 1, 15, 200), 14.796527158967, 71),
    ],
)
def test_values_from_a_separate_unpruned_program(problem, value, n):
    solution = taracena.solve(problem)
    assert abs(solution.value - value) <= solution.error_bound + 5e-13
    assert solution.plan.n == n


@pytest.mark.parametrize("problem", MIDDLING[-4:], ids=describe)
def test_blocks_of_a_few_rows_give_the_same_plans(problem, monkeypatch):
    """Most samples then end beyond their block, as they do in large problems."""
    monkeypatch.setattr(exact, "_BLOCK", 7)
    fast, plain = Exact(Lots(problem)), Unpruned(Lots(problem))
    assert abs(fast.value - plain.value) <= exact_bound(Lots(problem), fast.value)
    for row in rows(problem):
        assert np.array_equal(fast.plans(*row), plain.plans(*row)), row


@pytest.mark.parametrize(
    ("problem", "value"),
    [
        (Problem(3, 40, 0.5, 1.2, 30, 2, 50, 1500), 1.6377793101748221),
        (Problem(3, 0, 0.3, 1, 2.5, 0.05, 0.1, 700), 1.6099996542309463),
        (Problem(3, 0, 0.5, 1, 5000, 0.5, 3000, 1500), 1.4415191963659597),
    ],
    ids=["cheap", "vague", "rare"],
)
def test_values_of_the_second_release(problem, value):
    """It stepped through every sample one item at a time, and made no leaps."""
    solution = taracena.solve(problem)
    assert abs(solution.value - value) <= solution.error_bound


@pytest.mark.parametrize("kv", [1.1, 0.3])
def test_any_number_of_threads_gives_the_same_bits(kv, monkeypatch):
    monkeypatch.setattr(exact, "_BLOCK", 48)  # many small blocks, so that they overlap
    lots = Lots(Problem(3, 2, kv, 1, 20, 1, 15, 400))
    copies = [Exact(lots, threads=threads) for threads in (1, 2, 7)]
    assert len({copy.value for copy in copies}) == 1
    assert len({pickle.dumps(copy._samples) for copy in copies}) == 1


@pytest.mark.parametrize("problem", [p for p in TINY + MIDDLING if p.lots == 1], ids=describe)
def test_a_single_lot(problem):
    solution, plain = taracena.solve(problem), Unpruned(Lots(problem))
    assert abs(solution.value - plain.value) <= solution.error_bound
    assert solution.plan == policy_of(problem, plain).plan(1)


def test_a_lot_of_a_million_against_log_gamma_sums():
    lot = Problem(1, 40, 1.5, 1.2, 30, 2, 50, 10**6)
    solution = taracena.solve(lot)
    n = np.arange(solution.plan.n - 30, solution.plan.n + 31)[:, None]
    x = np.arange(n.max() + 1)
    rest = (betabinom.pmf(x, n, 2, 48) * np.minimum(1.2, 30 * (2 + x) / (50 + n))).sum(axis=1)
    costs = (40 + n[:, 0] * (1.5 + 1.2 * 0.04) + (10**6 - n[:, 0]) * rest) / 10**6
    assert (solution.value, costs.argmin()) == (pytest.approx(costs.min(), rel=1e-10), 30)
    assert solution.tolerance is None


@pytest.mark.parametrize("problem", MIDDLING[:-4], ids=describe)
def test_no_1983_policy_beats_the_optimum(problem):
    best = taracena.solve(problem)
    for program in quick_programs(problem, PROGRAMS):
        cost = followed_cost(run_on(bridge, program, problem))
        assert cost >= best.value - best.error_bound


@pytest.mark.parametrize("problem", TINY[:15], ids=describe)
def test_the_cost_of_a_policy_in_floats_and_in_rationals(problem):
    policy = policy_of(problem, Reported(bridge.bayes4(problem)))
    assert policy_value(policy) == pytest.approx(
        float(Rational(problem).cost(policy.plan)), rel=1e-13
    )


def test_a_solution_survives_pickling():
    solution = taracena.solve(golden.example(1))
    copy = pickle.loads(pickle.dumps(solution))
    assert (copy, copy.policy.plan(2, 20, 1)) == (solution, ("sample", 23, 1))


@pytest.mark.parametrize("lot_size", [1000, 100_000])
def test_ctrl_c_stops_either_solver_and_its_threads(lot_size):
    class Interrupting(Progress):
        def step(self, task, share):
            raise KeyboardInterrupt

    threads = threading.active_count()
    with pytest.raises(KeyboardInterrupt):
        solver.optimum(Lots(Problem(5, 0, 1.1, 1, 20, 1, 15, lot_size)), None, Interrupting())
    assert threading.active_count() == threads


def test_without_a_compiler_the_unpruned_solver_serves(monkeypatch):
    monkeypatch.setattr(solver, "kernel", lambda: None)
    assert isinstance(solver.optimum(Lots(golden.example(1)))._solved, Unpruned)
    assert taracena.solve(golden.example(1)).plan == ("sample", 20, 1)
    with pytest.raises(InputError, match="install a C compiler"):
        taracena.solve(golden.example(1), lot_size=1000)
