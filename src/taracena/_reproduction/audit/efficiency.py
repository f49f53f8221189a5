"""How efficient the approximate methods are, against the true optimum (equation 5.1)."""

import math
from random import Random
from typing import NamedTuple

import numpy as np

from taracena import golden
from taracena._model.lots import Lots
from taracena._model.problem import Problem
from taracena._optimal.model import prior_blind_cost
from taracena._optimal.rational import Rational
from taracena._optimal.solver import optimum
from taracena._programs.efficiency import efficiency
from taracena._programs.intended import intended_value
from taracena._programs.policy import policy_of
from taracena._programs.random_problems import random_problem
from taracena._programs.reported import Reported
from taracena._programs.running import run
from taracena._reproduction.reproduce.compute import COLUMNS

from .entry import CHAPTER_5, HELD, REFUTED, Entry, Table
from .grounds import SEED

EFFICIENCY = "Efficiency"
METHODS = {name: program for name, program in COLUMNS.items() if name != "Exact"}
_PRAISED_METHODS = ("Method 1", "Method 2A")
_EXAMPLES_OF_TABLE_7 = (4, 5, 6, 7)

# The lowest efficiency that the thesis calls very high is 86.79%.
_HIGH_PERCENT = 85

# Efficiency is a share of the optimum's saving, so it says little where that saving is tiny.
_SEEDED_PROBLEMS = 200
_LEAST_SAVING = 0.005


class _Score(NamedTuple):
    """The efficiency of one method on one of the thesis's examples."""

    percent: float
    example: int
    method: str


def efficiency_entry() -> Entry:
    """Returns the verdict on the thesis's conclusion about Methods 1 and 2A."""
    table, scores = _table_7()
    lowest = min(score for score in scores if score.method in _PRAISED_METHODS)
    verdict, evidence = HELD, f"Held on Examples 4-7: the lowest is {lowest.percent:.1f}%."
    if lowest.percent < _HIGH_PERCENT:
        at_most = _efficiency_at_most(golden.example(lowest.example), METHODS[lowest.method])
        if at_most < _HIGH_PERCENT:
            verdict = REFUTED
            evidence = (
                f"Refuted by the thesis's own Example {lowest.example}, where {lowest.method} "
                f"reaches {at_most:.1f}%, with both policies costed in rational arithmetic."
            )
    claim = f"Methods 1 and 2A are highly efficient (taken as {_HIGH_PERCENT}% or more)."
    tables = (("Table 7 completed: V, lot 1's plan and efficiency", table), _seeded_table())
    return Entry(EFFICIENCY, claim, REFUTED, verdict, evidence, tables, CHAPTER_5)


def _percent(problem: Problem, value: float, optimal_value: float) -> float:
    """Returns equation 5.1, or 0 where the optimum saves nothing and so it has no value."""
    percent = efficiency(problem, value, optimal_value)
    return 0.0 if percent is None else percent


def _table_7() -> tuple[Table, list[_Score]]:
    """Returns Table 7 with the optimum and the efficiencies that the thesis left out."""
    rows: Table = [("Example", "Exact", *METHODS)]
    scores = []
    for number in _EXAMPLES_OF_TABLE_7:
        problem = golden.example(number)
        best = optimum(Lots(problem))
        _, n, c = policy_of(problem, best).plan(1)
        cells = [str(number), f"{best.value:.4f} ({n},{c})"]
        for method, program in METHODS.items():
            result = run(program, problem)
            percent = _percent(problem, result.value, best.value)
            cells.append(f"{result.value:.4f} ({result.plan.n},{result.plan.c}) {percent:.1f}%")
            scores.append(_Score(percent, number, method))
        rows.append(tuple(cells))
    return rows, scores


def _efficiency_at_most(problem: Problem, program: str) -> float:
    """Returns a program's efficiency against our solver's policy, with both costed exactly.

    The optimum is at least as good as that policy, so this bound does not rely on the solver.
    """
    model = Rational(problem)
    without_sampling = problem.lots * model.blind()
    solver_cost = model.cost(policy_of(problem, optimum(Lots(problem))).plan)
    program_cost = model.cost(policy_of(problem, Reported(run(program, problem))).plan)
    return float(100 * (without_sampling - program_cost) / (without_sampling - solver_cost))


def _seeded_problems() -> list[tuple[Problem, float]]:
    """Returns problems that have no UL and in which sampling pays, each with its optimal V."""
    rng = Random(SEED)
    found: list[tuple[Problem, float]] = []
    while len(found) < _SEEDED_PROBLEMS:
        problem = random_problem(rng, lots=rng.randint(2, 5), lot_size=rng.randint(10, 50))
        if problem.ul is not None:
            continue
        optimal_value = optimum(Lots(problem)).value
        without_sampling = problem.lots * prior_blind_cost(problem)
        if optimal_value <= (1 - _LEAST_SAVING) * without_sampling:
            found.append((problem, optimal_value))
    return found


def _seeded_table() -> tuple[str, Table]:
    """Returns a caption, and a table of how each method's efficiency is spread."""
    problems = _seeded_problems()
    rows: Table = [("", "lowest", "10th percentile", "median", f"share below {_HIGH_PERCENT}%")]
    faulty_runs = 0
    for method, program in METHODS.items():
        percents = []
        for problem, optimal_value in problems:
            result = run(program, problem)
            value = intended_value(result)
            if not math.isclose(result.value, value):
                faulty_runs += 1
            # Rounding, and then adding 0.0, keeps a method that saves nothing from showing -0.0%.
            percents.append(round(_percent(problem, value, optimal_value), 6) + 0.0)
        percentiles = [f"{percent:.1f}%" for percent in np.percentile(percents, [0, 10, 50])]
        share_below = np.mean(np.array(percents) < _HIGH_PERCENT)
        rows.append((method, *percentiles, f"{share_below:.1%}"))
    caption = (
        f"Efficiency on {len(problems)} seeded problems (2 to 5 lots of 10 to 50 items) where the "
        f"optimum saves at least {_LEAST_SAVING:.1%}. The methods are taken as defined; the 1983 "
        f"code's faults change V in {faulty_runs} of the {len(problems) * len(METHODS)} runs"
    )
    return caption, rows
