"""MIL-STD-105E as the plan in use: its tables, its switching rules and its cost."""

import csv
import io
import json
import pickle
from dataclasses import asdict
from itertools import product

import numpy as np
import pytest
from scipy import stats
from testbed.inspectors import NORMAL, REDUCED, TIGHTENED, ByTheStandard, costs_of

import taracena
from taracena import Plan, plot
from taracena._planner.comparing import Practice
from taracena._planner.schemes.rates import gauss_points
from taracena._planner.standard.tables import Standard, aqls, standard_named

COSTS = dict(ki=40, kv=1.5, kr=1.2, ka=30)
OPTIONS = ["--lots=3", "--lot-size=2000", "--r0=2", "--t0=400"]
OPTIONS += [f"--{name}={cost}" for name, cost in COSTS.items()]
FUTURES = 40_000


@pytest.mark.parametrize(
    ("name", "size", "normal", "tightened", "reduced"),
    [
        ("AQL 1.0", 2000, (125, 3, 4), (125, 2, 3), (50, 1, 4)),
        ("AQL 0.65", 2000, (125, 2, 3), (125, 1, 2), (50, 1, 3)),
        ("AQL 2.5", 1200, (80, 5, 6), (80, 3, 4), (32, 2, 5)),
        ("AQL 2.5", 1201, (125, 7, 8), (125, 5, 6), (50, 3, 6)),
        ("AQL 4.0", 5000, (200, 14, 15), (200, 12, 13), (80, 7, 10)),
        ("AQL 1.5 level I", 2000, (50, 2, 3), (50, 1, 2), (20, 1, 3)),
        ("AQL 1.0 level III", 20_000, (500, 10, 11), (500, 8, 9), (200, 5, 8)),
        ("AQL 1.0", 100, (13, 0, 1), (20, 0, 1), (5, 0, 1)),  # These follow arrows.
        ("AQL 0.010", 100, (100, 0, 1), (100, 0, 1), (100, 0, 1)),  # The whole lot.
        ("AQL 10", 1, (1, 1, 2), (1, 1, 2), (1, 0, 2)),
    ],
)
def test_known_cells(name, size, normal, tightened, reduced):
    assert standard_named(name).plans(size) == (normal, tightened, reduced)


@pytest.mark.parametrize(
    ("text", "aql", "level"),
    [
        ("aql 1", "1.0", "II"),
        (" AQL=.65% ", "0.65", "II"),
        ("AQL 2,5, level iii", "2.5", "III"),
        ("AQL 0.1 S3", "0.10", "S-3"),
        ("AQL10 Level S-4", "10", "S-4"),
        ("AQL 1.0 level 2", "1.0", "II"),
        ("AQL 1.0 GII", "1.0", "II"),
        ("AQL 1.0 level G-3", "1.0", "III"),
        ("AQL 1.0 level1", "1.0", "I"),
    ],
)
def test_spellings(text, aql, level):
    assert standard_named(text) == Standard(aql, level)


@pytest.mark.parametrize(
    ("text", "level", "start", "reduces"),
    [
        ("AQL 1.0 level II from reduced", "II", "reduced", True),
        ("AQL 1.0 From Tightened", "II", "tightened", True),
        ("AQL 1.0 from normal", "II", "normal", True),
        ("AQL 1.0, S-2, without reduced", "S-2", "normal", False),
        ("AQL 1.0 without reduced, and from tightened level 3", "III", "tightened", False),
    ],
)
def test_ways_to_run_it(text, level, start, reduces):
    standard = standard_named(text)
    assert standard == ("1.0", level, start, reduces) == standard_named(str(standard))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("AQL 1.2", ", ".join(aqls())),
        ("AQL 15", "above 10 are not supported: MIL-STD-105E has them only for defects per"),
        ("AQL", "'AQL 1.0 level II'"),
        ("AQL -1", "'AQL 1.0 level II'"),
        ("AQL 1.0 level IV", "S-4, I, II, III"),
        ("AQL 1.0 level 4", "S-4, I, II, III"),
        ("AQL 1.0 GS-1", "S-4, I, II, III"),
        ("AQL 1.0 reduced", "'from reduced'"),
        ("AQL 1.0 from reduced from tightened", "'from reduced'"),
        ("AQL 1.0 from reduced without reduced", "cannot be both"),
        ("AQL 1.0 level", "level"),
        ("AQL 1.0.5", "'AQL 1.0 level II'"),
        ("AQL 1.0 level II tightened", "'AQL 1.0 level II'"),
        ("1.0", "'AQL 1.0'"),
    ],
)
def test_bad_names(cli, text, words):
    cli("solve", *OPTIONS, "--compare", text).refused(words)


WAYS = {
    "": (NORMAL, True),
    "from reduced": (REDUCED, True),
    "from tightened": (TIGHTENED, True),
    "without reduced": (NORMAL, False),
    "from tightened without reduced": (TIGHTENED, False),
}


@pytest.mark.parametrize(
    "way", [pytest.param(w, marks=[pytest.mark.ci] if w else []) for w in WAYS]
)
def test_the_steps_switch_as_an_inspector_does(way):
    """Over every run of 16 passes and failures, with reduced inspection's middle counts too."""
    plans = Standard("1.0", "II").plans(2000)
    runs = np.array(list(product((0, 1), repeat=16))).T
    scheme = Practice(standard_named(f"AQL 1.0 {way}")).steps(2000)
    plan_of = np.array([step.plan[1:] for step in scheme])
    for passing, failing in ((0, 9), (2, 4), (1, 3)):
        inspector = ByTheStandard([plans] * 16, runs.shape[1], *WAYS[way])
        steps = np.zeros_like(runs[0])
        targets = [
            [next(to for first, last, to in step.next if x <= last) for x in (passing, failing)]
            for step in scheme
        ]
        for lot, failed in enumerate(runs):
            assert np.array_equal(plan_of[steps].T, inspector.plans(lot))
            inspector.note(np.where(failed, failing, passing))
            steps = np.array(targets)[steps, failed]


@pytest.mark.parametrize("beta", [(2, 50), (0.5, 1), (1e-6, 2e-6), (4e7, 1e9), (0.01, 3000)])
def test_gauss_points_give_a_betas_moments(beta):
    (r, t), (rates, weights) = beta, gauss_points(beta)
    moments = np.cumprod([(t - r + k) / (t + k) for k in range(1000)])
    for power in (1, 2, 1000):
        assert weights @ (1 - rates) ** power == pytest.approx(moments[power - 1], rel=1e-8)


def test_until_it_can_switch_the_standard_costs_what_its_normal_plan_does():
    problem = taracena.Problem(lots=2, lot_size=2000, r0=0.5, t0=20, **COSTS)
    standard, plan = (taracena.solve(problem, compare=x).compare for x in ("AQL 1.0", "125:3"))
    assert standard.total_cost == pytest.approx(plan.total_cost, rel=1e-12)


@pytest.mark.parametrize("change_every", [None, pytest.param(5, marks=pytest.mark.ci)])
@pytest.mark.parametrize(
    "sizes",
    [[300] * 25, pytest.param([10, 600, 90, 1300] * 6, marks=pytest.mark.ci)],
    ids=["equal", "unequal"],
)
def test_the_exact_cost_agrees_with_a_simulation(sizes, change_every):
    solution = taracena.solve(
        **COSTS, lot_sizes=sizes, r0=2, t0=100, compare="AQL 1.0", change_every=change_every
    )
    rng = np.random.default_rng(1)
    rates = np.tile(stats.beta.ppf((np.arange(FUTURES) + 0.5) / FUTURES, 2, 98), (len(sizes), 1))
    for lot in range(1, len(sizes)) if change_every else ():
        changed = rng.random(FUTURES) < 1 / change_every
        rates[lot] = np.where(changed, rng.permutation(rates[0]), rates[lot - 1])
    tables = [Standard("1.0", "II").plans(size) for size in sizes]
    simulated = costs_of(ByTheStandard(tables, FUTURES), rates, sizes, COSTS, rng).mean()
    unswitched = [(plans.normal,) * 3 for plans in tables]
    on_normal = costs_of(ByTheStandard(unswitched, FUTURES), rates, sizes, COSTS, rng).mean()
    assert solution.compare.total_cost == pytest.approx(simulated, rel=0.003)
    assert solution.compare.total_cost != pytest.approx(on_normal, rel=0.003)  # Switching shows.


@pytest.mark.ci
@pytest.mark.parametrize("way", list(WAYS)[1:])
def test_each_way_to_run_it_costs_what_a_simulation_does(way):
    given = dict(COSTS, lots=20, lot_size=300, r0=4, t0=400)
    cost, usual = (taracena.solve(**given, compare=f"AQL 1.0 {w}").compare for w in (way, ""))
    rates = np.tile(stats.beta.ppf((np.arange(10_000) + 0.5) / 10_000, 4, 396), (20, 1))
    inspector = ByTheStandard([cost.standard] * 20, 10_000, *WAYS[way])
    simulated = costs_of(inspector, rates, [300] * 20, COSTS, np.random.default_rng(1)).mean()
    assert cost.total_cost == pytest.approx(simulated, rel=0.003)
    assert cost.total_cost != pytest.approx(usual.total_cost, rel=0.01)


def test_reduced_inspection_is_the_cheapest_for_a_good_supplier():
    problem = taracena.Problem(lots=12, lot_size=300, r0=1, t0=1000, **COSTS)
    ways = "from reduced", "", "without reduced"
    first, usual, last = (taracena.solve(problem, compare=f"AQL 1.0 {w}").compare for w in ways)
    assert first.total_cost < usual.total_cost < last.total_cost
    assert (first.plan.n, usual.plan.n) == (20, 50)


def test_asdict_and_replace_keep_the_attributes_that_are_not_fields(cases):
    given = dict(COSTS, lots=2, lot_size=60, records=cases / "record-steady.csv")
    solution = taracena.solve(**given, compare="AQL 1.0")
    taracena.solve(**given, compare="AQL 10")  # This must not change the first.
    in_use = solution.compare
    assert (in_use.standard.normal, len(in_use.saving_range)) == ((13, 0, 1), 2)
    for kept in (solution, pickle.loads(pickle.dumps(solution))):
        for copied in (asdict(kept)["compare"], kept.compare._replace(value=in_use.value)):
            assert isinstance(copied, taracena.PlanInUse)
            assert (copied, len(copied), repr(copied)) == (in_use, 5, repr(in_use))
            for each in (copied, pickle.loads(pickle.dumps(copied))):
                assert (each.standard, each.saving_range) == (in_use.standard, in_use.saving_range)
    assert in_use._replace(saving=1.0).saving == 1


def test_every_format_has_the_three_plans(cli):
    def printed(*options):
        return cli("solve", *OPTIONS, "--compare", "AQL 1.0", "--rates", "2%", *options).out

    found = json.loads(printed("--format", "json"))["compare"]
    assert found["plan"] == {"action": "sample", "n": 125, "c": 3}
    assert found["standard"]["reduced"] == {"n": 50, "accept": 1, "reject": 4}
    assert found["rates"][0]["accept"] == pytest.approx(stats.binom.cdf(3, 125, 0.02))
    (row,) = csv.DictReader(io.StringIO(printed("--format", "csv")))
    assert (row["compare_n"], row["compare_standard_tightened_accept"]) == ("125", "2")
    text = " ".join(printed().split())
    assert "MIL-STD-105E, AQL 1.0, level II" in text
    assert "code letter K" in text
    assert f"2% reduced {stats.binom.cdf(3, 50, 0.02):.1%}" in text


def test_the_plan_in_use_unpacks_and_pickles_as_before():
    solution = taracena.solve(lots=3, lot_size=2000, r0=2, t0=400, compare="AQL 1.0", **COSTS)
    plan, *others = stored = pickle.loads(pickle.dumps(solution.compare))
    assert (plan, len(others), stored.standard.normal.n) == (Plan("sample", 125, 3), 4, 125)
    labels = [line.get_label() for line in plot.oc_curve(solution).axes[0].lines]
    assert labels[1:4] == [
        "normal: n = 125, c = 3",
        "tightened: n = 125, c = 2",
        "reduced: n = 50, accept at 1, reject at 4\n(a lot with up to 3 is still accepted)",
    ]
