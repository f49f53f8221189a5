"""Simulated suppliers and plants, and what our advice truly saves them over the standard.

studies/savings.py describes the study and its results.
"""

from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import stats

import taracena
from taracena._planner.standard.tables import Standard, aqls
from testbed.inspectors import ByOnePlan, ByTheStandard, costs_of, following

FUTURES = 2_000
QUANTILES = (np.arange(40) + 0.5) / 40


class Chain(NamedTuple):
    """``moves`` has the chance of going from each rate to each, and ``start`` of starting there."""

    rates: np.ndarray
    moves: np.ndarray
    start: np.ndarray


class Plant(NamedTuple):
    """The lots to come, their costs, and the AQL in use."""

    lots: int
    lot_size: int
    costs: dict[str, float]
    aql: str


class Case(NamedTuple):
    """A supplier, with a record of ``past`` samples of ``n``."""

    chain: Chain
    past: int
    n: int
    plant: Plant


def settled(rates: list | np.ndarray, moves: list | np.ndarray) -> Chain:
    """A chain that has been running for a long time."""
    moves = np.array(moves, float)
    return Chain(np.array(rates), moves, np.linalg.matrix_power(moves, 4096)[0])


def steady(rate: float) -> Chain:
    return settled([rate], [[1]])


def uneven(rates: list | np.ndarray) -> Chain:
    """Each lot takes one of these rates at random."""
    return settled(rates, np.full((len(rates), len(rates)), 1 / len(rates)))


def spells(good: float, bad: float, lots_good: float, lots_bad: float) -> Chain:
    """The spells last for these numbers of lots on average."""
    worsens, recovers = 1 / lots_good, 1 / lots_bad
    return settled([good, bad], [[1 - worsens, worsens], [recovers, 1 - recovers]])


def course(rates: np.ndarray) -> Chain:
    """The lots take these rates in turn."""
    return Chain(rates, np.roll(np.eye(len(rates)), 1, axis=1), np.eye(len(rates))[0])


def random_walk(low: float, high: float) -> Chain:
    """Over 15 rates, staying put in one lot of three."""
    moves = (np.eye(15) + np.eye(15, k=1) + np.eye(15, k=-1)) / 3
    return settled(np.geomspace(low, high, 15), moves + np.diag(1 - moves.sum(axis=1)))


A = Plant(20, 3000, dict(ki=50, kv=2, kr=1, ka=40), "1.0")
B = Plant(15, 800, dict(ki=60, kv=2, kr=1.5, ka=25), "2.5")
C = Plant(12, 5000, dict(ki=150, kv=0.8, kr=0.5, ka=90), "0.25")
D = Plant(10, 1500, dict(ki=30, kv=1.2, kr=1, ka=30), "1.5")
E = Plant(16, 2500, dict(ki=45, kv=1.8, kr=1.1, ka=44), "0.65")
PLANT_NAMES = {A.aql: "A", B.aql: "B", C.aql: "C", D.aql: "D", E.aql: "E"}
THREE_STATES = [[0.9, 0.08, 0.02], [0.2, 0.7, 0.1], [0.15, 0.15, 0.7]]
TUNING = {
    "steady at 0.8%": Case(steady(0.008), 20, 125, A),
    "steady at 0.8%, long": Case(steady(0.008), 150, 125, A),
    "steady at 3%": Case(steady(0.03), 20, 125, A),
    "each lot from beta(1, 65.7)": Case(uneven(stats.beta.ppf(QUANTILES, 1, 65.7)), 20, 125, A),
    "the same, small samples": Case(uneven(stats.beta.ppf(QUANTILES, 1, 65.7)), 20, 42, A),
    "0.6%, with spells of 10%": Case(spells(0.006, 0.1, 15, 4), 40, 80, A),
    "every lot 14% to 32%": Case(uneven(np.linspace(0.14, 0.32, 10)), 10, 500, A),
    "steady at 2%": Case(steady(0.02), 15, 80, B),
    "steady at 5.5%": Case(steady(0.055), 15, 80, B),
    "steady at 1.2%": Case(steady(0.012), 200, 125, A),
    "uneven: lognormal, median 1%": Case(
        uneven(stats.lognorm.ppf(QUANTILES, 0.9, scale=0.01)), 25, 80, A
    ),
    "uneven: 1% or 9% at random": Case(uneven([0.01, 0.01, 0.09]), 12, 50, B),
    "always bad: 8% to 20%": Case(uneven(np.linspace(0.08, 0.2, 10)), 15, 80, B),
    "always bad: 3% to 12%": Case(uneven(np.geomspace(0.03, 0.12, 10)), 8, 200, A),
    "spells: 1%, 5% or 16%": Case(settled([0.01, 0.05, 0.16], THREE_STATES), 50, 80, B),
    "spells: 0.5% for 10 lots, 6% for 3": Case(spells(0.005, 0.06, 10, 3), 30, 125, A),
    "rare spells: 1% for 40 lots, 15% for 6": Case(spells(0.01, 0.15, 40, 6), 30, 80, B),
    "a random walk from 1% to 15%": Case(random_walk(0.01, 0.15), 30, 80, B),
    "steady at 0.1%": Case(steady(0.001), 10, 200, C),
    "uneven: 0.1% to 1.6%": Case(uneven(np.geomspace(0.001, 0.016, 10)), 25, 200, C),
    "always bad: 1% to 4%": Case(uneven(np.linspace(0.01, 0.04, 10)), 6, 200, C),
    "spells: 0.1% for 12 lots, 2% for 4": Case(spells(0.001, 0.02, 12, 4), 40, 200, C),
    "steady at 1%": Case(steady(0.01), 25, 125, D),
    "steady at 3.5%": Case(steady(0.035), 25, 125, D),
    "steady at 2.5%": Case(steady(0.025), 150, 80, B),
    "uneven: evenly from 0 to 5%": Case(uneven(0.05 * QUANTILES), 20, 125, D),
    "uneven: gamma of shape 0.5, mean 2%": Case(
        uneven(stats.gamma.ppf(QUANTILES, 0.5, scale=0.04)), 20, 50, B
    ),
    "uneven: 0.1% or 0.8% at random": Case(uneven([0.001, 0.001, 0.008]), 15, 200, C),
    "always bad: 5% to 10%": Case(uneven(np.linspace(0.05, 0.1, 10)), 12, 125, D),
    "always bad: 10% or 45% at random": Case(uneven([0.1, 0.1, 0.1, 0.45]), 10, 50, B),
    "spells: 0.8% for 12 lots, 12% for 3": Case(spells(0.008, 0.12, 12, 3), 40, 125, D),
    "spells: 2% for 8 lots, 10% for 8": Case(spells(0.02, 0.1, 8, 8), 25, 50, B),
    "spells: 0.3% for 20 lots, 20% for 2": Case(spells(0.003, 0.2, 20, 2), 50, 80, A),
    "rare spells: 1% for 50 lots, 10% for 5": Case(spells(0.01, 0.1, 50, 5), 40, 125, D),
    "a random walk from 0.4% to 10%": Case(random_walk(0.004, 0.1), 30, 125, D),
    "drifting from 0.3% up to 6%": Case(course(np.geomspace(0.003, 0.06, 40)), 20, 125, A),
    "0.2%, but one lot in 25 at 40%": Case(uneven([0.002] * 24 + [0.4]), 20, 125, A),
}
HELD_OUT = {
    "steady at 0.6%": Case(steady(0.006), 20, 200, E),
    "steady at 2.8%": Case(steady(0.028), 30, 80, E),
    "steady at 0.9%, long": Case(steady(0.009), 120, 125, E),
    "uneven: evenly from 0.2% to 3%": Case(uneven(np.linspace(0.002, 0.03, 15)), 25, 80, E),
    "uneven: beta(0.7, 45)": Case(uneven(stats.beta.ppf(QUANTILES, 0.7, 45)), 20, 80, E),
    "uneven: 0.5%, 2% or 7% at random": Case(uneven([0.005, 0.005, 0.02, 0.07]), 15, 50, D),
    "always bad: 4% to 9%": Case(uneven(np.linspace(0.04, 0.09, 10)), 12, 125, E),
    "always bad: 6% to 30%": Case(uneven(np.geomspace(0.06, 0.3, 10)), 8, 80, D),
    "spells: 0.5% for 14 lots, 9% for 4": Case(spells(0.005, 0.09, 14, 4), 40, 80, E),
    "spells: 1% for 9 lots, 6% for 5": Case(spells(0.01, 0.06, 9, 5), 30, 125, E),
    "spells: 1.5% for 18 lots, 25% for 3": Case(spells(0.015, 0.25, 18, 3), 50, 50, B),
    "rare spells: 0.7% for 45 lots, 12% for 4": Case(spells(0.007, 0.12, 45, 4), 40, 125, E),
    "drifting from 0.5% up to 8%": Case(course(np.geomspace(0.005, 0.08, 41)), 25, 125, E),
    "0.4%, but one lot in 30 at 35%": Case(uneven([0.004] * 29 + [0.35]), 25, 125, E),
}


class Result(NamedTuple):
    """For one record. Each saving is a share of the true cost of the standard in use."""

    stated: float  # This is compare.saving, which assumes the plan's own model.
    low: float
    high: float
    true: float
    noise: float  # The standard error of the true saving, which is simulated.
    saw_bad_lot: bool  # Whether any lot of the record was made above the break-even rate.
    below_not_sampling: bool  # Whether the true saving over not sampling is below its range.
    over_best_aql: float  # The true saving over the AQL that is best in hindsight.


def states_after(chain: Chain, states: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    cumulative = np.cumsum(chain.moves[states, :-1], axis=1)
    return (cumulative < rng.random((len(states), 1))).sum(axis=1)


def simulate(case: Case, rng: np.random.Generator) -> tuple[pd.DataFrame, np.ndarray, np.ndarray]:
    """A record, the rates of its lots, and those of the lots to come in many true futures."""
    chain = case.chain
    past = [rng.choice(len(chain.rates), 1, p=chain.start / chain.start.sum())]
    while len(past) < case.past:
        past.append(states_after(chain, past[-1], rng))
    past_rates = chain.rates[np.concatenate(past)]
    defectives = rng.binomial(case.n, past_rates)
    coming = [np.repeat(past[-1], FUTURES)]
    for _ in range(case.plant.lots):
        coming.append(states_after(chain, coming[-1], rng))
    record = pd.DataFrame({"inspected": case.n, "defectives": defectives})
    return record, past_rates, chain.rates[np.array(coming[1:])]


def measure(case: Case, seed: int) -> Result:
    rng, (lots, size, costs, aql) = np.random.default_rng(seed), case.plant
    record, past_rates, rates = simulate(case, rng)
    solution = taracena.solve(
        records=record, lots=lots, lot_size=size, compare=f"AQL {aql}", **costs
    )

    def cost_by(inspector: object) -> np.ndarray:
        return costs_of(inspector, rates, [size] * lots, costs, rng)

    def cost_by_standard(aql: str) -> np.ndarray:
        return cost_by(ByTheStandard([Standard(aql, "II").plans(size)] * lots, FUTURES))

    ours, standard = cost_by(following(solution, FUTURES)), cost_by_standard(aql)
    best_standard = min(cost_by_standard(each).mean() for each in aqls()[4:])  # From 0.065 up.
    # Not sampling means rejecting every lot, if that is the alternative that solve costed.
    stated_per_item = solution.cost_per_item + solution.saving_over_no_sampling
    rejects = np.isclose(stated_per_item, costs["kr"])
    unsampled = cost_by(ByOnePlan(0, -1 if rejects else 0, FUTURES))

    scale, (low, high) = standard.mean(), solution.compare.saving_range
    return Result(
        stated=solution.compare.saving / scale,
        low=low / scale,
        high=high / scale,
        true=(standard - ours).mean() / scale,
        noise=(standard - ours).std() / np.sqrt(FUTURES) / scale,
        saw_bad_lot=past_rates.max() > costs["kr"] / costs["ka"],
        below_not_sampling=(unsampled - ours).mean() < solution.saving_range[0],
        over_best_aql=1 - ours.mean() / best_standard,
    )
