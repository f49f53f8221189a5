"""The fast solver against the unpruned one, rational arithmetic and simulation."""

import pickle
from concurrent.futures import ThreadPoolExecutor
from random import Random

import numpy as np
import pytest

import taracena
from taracena import InputError, Problem, bridge, golden
from taracena._model.problem import describe
from taracena._model.result import PROGRAMS
from taracena._optimal import solver
from taracena._optimal.band import kernel
from taracena._optimal.banded import Banded
from taracena._optimal.rational import Rational
from taracena._optimal.solver import error_bound
from taracena._optimal.unpruned import Unpruned
from taracena._planning.policy import policy_of
from taracena._programs.engines import run_on
from taracena._programs.faults import followed_cost
from taracena._programs.reported import Reported
from taracena._verify.cases import edge_cases, random_problem, random_problems
from taracena._verify.crosscheck.checks import quick_programs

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
@pytest.mark.parametrize("kind", [Banded, Unpruned])
def test_every_state_against_rational_arithmetic(kind, problem):
    """Exact ties go to not sampling, then to the smaller n."""
    solved, exact = kind(problem), Rational(problem)
    bound = error_bound(problem, solved.value)
    assert abs(solved.value - exact.value()) <= bound <= 1e-9
    for lot, s in rows(problem):
        for x, (n, c) in enumerate(zip(*solved.plans(lot, s), strict=True)):
            options = exact.options(lot, s, x)
            assert options[n] - min(options) <= bound
            assert all(cost > options[n] for cost in options[:n])
            assert c == (n if n == problem.lot_size else exact.c(int(n), s, x))


@pytest.mark.parametrize("problem", MIDDLING, ids=describe)
def test_against_the_unpruned_solver(problem):
    fast, plain = Banded(problem), Unpruned(problem)
    bound = error_bound(problem, fast.value)
    assert abs(fast.value - plain.value) <= bound
    assert abs(policy_of(problem, fast)._cost() - plain.value) <= bound


@pytest.mark.parametrize("number", [1, 4, 7])
def test_plans_off_the_optimal_path(number):
    problem = golden.example(number)
    fast, plain = Banded(problem), Unpruned(problem)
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


def test_every_vector_width_gives_the_same_bits():
    problem = golden.example(5)
    copies = [Banded(problem, level=level) for level in range(kernel().widest() + 1)]
    assert {copy.value for copy in copies} == {Banded(problem).value}
    assert len({copy.plans(3, 77)[0].tobytes() for copy in copies}) == 1


@pytest.mark.parametrize(
    "problem", [golden.example(1), Problem(4, 3, 0.8, 1, 12, 1.5, 17.5, 200)], ids=describe
)
def test_simulated_lots_cost_v(problem):
    """Draws the defect rate and the items, and adds up the costs as they fall."""
    rng, count, size = np.random.default_rng(1983), 400_000, problem.lot_size
    solution = taracena.solve(problem)
    p = rng.beta(problem.r0, problem.t0 - problem.r0, count)
    totals, cost = np.zeros((2, count), int), np.zeros(count)
    for lot in range(1, problem.lots + 1):
        states, which = np.unique(totals[0] * 10**6 + totals[1], return_inverse=True)
        plans = [solution.policy.plan(lot, *divmod(int(state), 10**6))[1:] for state in states]
        n, c = np.array(plans)[which].T
        found, hidden = rng.binomial(n, p), rng.binomial(size - n, p)
        cost += problem.ki * (n > 0) + problem.kv * n + problem.kr * found
        cost += np.where(found <= c, problem.ka * hidden, problem.kr * (size - n))
        totals += n, found
    error = cost.std() / size / count**0.5
    assert abs(cost.mean() / size - solution.value) < 3 * error < 0.005 * solution.value


@pytest.mark.parametrize("problem", MIDDLING[:-4], ids=describe)
def test_no_1983_policy_beats_the_optimum(problem):
    best = taracena.solve(problem)
    for program in quick_programs(problem, PROGRAMS):
        cost = followed_cost(run_on(bridge, program, problem))
        assert cost >= best.value - best.error_bound


@pytest.mark.parametrize("problem", TINY[:15], ids=describe)
def test_the_cost_of_a_policy_in_floats_and_in_rationals(problem):
    policy = policy_of(problem, Reported(bridge.bayes4(problem)))
    assert policy._cost() == pytest.approx(float(Rational(problem).cost(policy.plan)), rel=1e-13)


def test_a_solution_survives_pickling():
    solution = taracena.solve(golden.example(1))
    copy = pickle.loads(pickle.dumps(solution))
    assert (copy, copy.policy.plan(2, 20, 1)) == (solution, ("sample", 23, 1))


def test_an_interrupted_solver_starts_again():
    def interrupt(status):
        raise KeyboardInterrupt

    problem = Problem(5, 0, 1.1, 1, 20, 1, 15, 1000)
    solved = Banded(problem)
    with pytest.raises(KeyboardInterrupt):
        solved._settle(5, 4000, interrupt)
    assert np.array_equal(solved.plans(5, 4000), Banded(problem).plans(5, 4000))


def test_without_a_compiler_the_unpruned_solver_serves(monkeypatch):
    monkeypatch.setattr(solver, "kernel", lambda: None)
    assert isinstance(solver.optimum(golden.example(1)), Unpruned)
    assert taracena.solve(golden.example(1)).plan == ("sample", 20, 1)
    with pytest.raises(InputError, match="gfortran"):
        taracena.solve(golden.example(1), lot_size=1000)
