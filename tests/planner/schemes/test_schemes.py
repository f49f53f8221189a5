"""Schemes as a user gets them: when, in which forms, and with which other options."""

import csv
import io
import json
import os
import pickle
import subprocess
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from testbed.scheme_trials import SUPPLIERS, measure

import taracena
from taracena import InputError, Plan, plot
from taracena._planner.schemes.steps import blind_steps

COSTS = dict(ki=40, kv=1.5, kr=1.2, ka=30)
SIX = dict(lots=6, lot_size=2000, **COSTS)
OPTIONS = [f"--{name.replace('_', '-')}={value}" for name, value in SIX.items()]


@pytest.fixture(scope="module")
def spells(cases):
    return cases / "rate-spells.csv"


@pytest.fixture(scope="module")
def skip_lot(cases):
    """A scheme with steps of every kind."""
    quiet = cases / "rate-quiet.csv"
    return taracena.solve(**SIX | {"lots": 52}, records=quiet, change_every=20, compare="80:3")


def following(step, defectives):
    (found,) = (to for first, last, to in step.next if first <= defectives <= last)
    return found


def assert_well_formed(solution):
    scheme = solution.scheme
    assert (scheme[0].plan, solution.method) == (solution.plan, "scheme")
    assert len(scheme) <= 8
    for plan, moves in scheme:
        assert [first for first, _, _ in moves] == [0, *(last + 1 for _, last, _ in moves[:-1])]
        assert moves[-1].defectives_to == plan.n
        assert all(first <= last and 0 <= to < len(scheme) for first, last, to in moves)
    assert sum(outcome.chance for outcome in solution.outcomes) == pytest.approx(1)
    assert min(solution.saving_over_no_sampling, solution.saving_over_single_lots) >= 0


def test_after_spells_it_keeps_sampling_and_tightens(spells):
    solution = taracena.solve(**SIX | {"lots": 52}, records=spells, compare="50:2")
    assert_well_formed(solution)
    first = solution.scheme[0]
    usual, tight = first.plan, solution.scheme[following(first, first.plan.n // 5)].plan
    assert (usual.action, blind_steps(solution.scheme)) == ("sample", [])
    assert tight.c / max(tight.n, 1) < usual.c / usual.n
    assert 0 < solution.compare.saving < 0.05 * solution.total_cost
    assert solution.compare.total_cost == pytest.approx(63_189, rel=0.1)  # on the true supplier


def test_after_one_bad_lot_a_recovery_is_seen(cases):
    solution = taracena.solve(**SIX, records=cases / "rate-last-lot.csv")
    assert solution.plan.action == "sample"
    assert (solution.outcomes[0].accept, blind_steps(solution.scheme)) == (True, [])


@pytest.mark.parametrize(
    ("name", "seeds"),
    [
        ("spells B", [500]),
        *(pytest.param(f"spells {x}", range(501, 521), marks=pytest.mark.ci) for x in "ABC"),
    ],
)
def test_true_costs(name, seeds):
    ratios, stated = np.transpose([measure(SUPPLIERS[name], seed) for seed in seeds])
    assert ratios.max() <= 1.08
    assert ratios.mean() <= 1
    assert 1 / 1.5 <= stated.min() <= stated.max() <= 1.5


def test_a_quiet_record_is_warned_of_and_can_be_doubted(cases, skip_lot):
    solution = taracena.solve(**SIX, records=cases / "rate-quiet.csv")
    assert (solution.scheme, solution.plan.action) == (None, "accept")
    assert solution.value == taracena.solve(**SIX, r0=7.5, t0=1601).value
    assert "would not see a change" in solution.warnings[0]
    assert_well_formed(skip_lot)
    assert (skip_lot.plan.action, skip_lot.warnings) == ("sample", ())
    assert {step.plan.action for step in skip_lot.scheme} == {"accept", "sample", "reject"}


def test_only_a_plan_that_stops_sampling_is_warned_of():
    def warned(**changes):
        return bool(taracena.solve(**COSTS | {"r0": 1, "t0": 400} | changes).warnings)

    assert warned(lots=2, lot_size=2000)
    assert not warned(lots=1, lot_size=2000)
    assert not warned(lot_sizes=[5, 2000], t0=30)


def test_a_scheme_that_never_samples_says_so(spells):
    solution = taracena.solve(**SIX | {"ki": 1e5}, records=spells)
    assert (len(solution.scheme), solution.plan.n) == (1, 0)
    assert "would not see a change" in solution.warnings[-1]


def test_the_two_ends_of_change_every_are_the_thesiss_model():
    """A change before every lot leaves single lots. With hardly any, it cannot beat the optimum."""
    problem = taracena.Problem(r0=2, t0=50, **SIX)
    steady = taracena.solve(problem, compare="125:5")
    always, never = (taracena.solve(problem, change_every=x, compare="125:5") for x in (1, 1e6))
    assert always.value == pytest.approx(6 * taracena.solve(problem, lots=1).value, rel=0.003)
    assert steady.value < never.value < 1.02 * steady.value
    assert never.compare.total_cost == pytest.approx(steady.compare.total_cost, rel=0.003)
    assert always.problem == problem


def test_change_every_adds_to_the_changes_on_record():
    log = pd.DataFrame({"n": 500, "x": [1] * 30 + [5] * 30})
    alone, more = (taracena.solve(**SIX, records=log, change_every=x) for x in (None, 4))
    assert more.total_cost > 1.3 * alone.total_cost


@pytest.mark.parametrize("options", [["--since", 26], ["--since", 1], ["--method", "2b"]])
def test_no_saving_is_claimed_against_the_record(cli, spells, options):
    status, out, err = cli("solve", *OPTIONS, "--records", spells, "--compare", "50:2", *options)
    assert (status, "Saving" in out, "which saves" in out) == (0, False, False)
    assert "no saving is claimed" in out
    assert "which the record contradicts" in err


def test_every_format_has_the_same_scheme(cli, spells):
    def printed(*options):
        return cli("solve", *OPTIONS, "--records", spells, "--compare", "50:2", *options).out

    found = json.loads(printed("--format", "json"))
    (row,) = csv.DictReader(io.StringIO(printed("--format", "csv")))
    assert (json.loads(row["scheme"]), found["scheme"][0]["plan"]) == (
        found["scheme"],
        found["plan"],
    )
    assert list(row).index("compare_n") == list(row).index("records_defectives") + 1
    assert (
        float(row["replay_in_use_rejected"]) == found["replay"][1]["rejected"] == pytest.approx(9)
    )
    lines = [
        {
            "lot": None,
            "inspected": None,
            **move,
            **step["plan"],
            "step": i,
            "next_step": move["step"],
        }
        for i, step in enumerate(found["scheme"])
        for move in step["next"]
    ]
    assert json.loads(printed("--policy", "--format", "json")) == lines
    table = pd.read_csv(io.StringIO(printed("--policy", "--format", "csv")))
    assert table.next_step.tolist() == [line["next_step"] for line in lines]
    assert "Start at step 0" in printed("--policy")


def test_an_inspector_can_follow_the_page(skip_lot):
    page = str(skip_lot).split("next step\n")[1].split("\n\n")[0].splitlines()
    rules = set()
    for line in page:
        cells = [cell for cell in map(str.strip, line.split("  ")) if cell]
        if len(cells) > 3:
            number, todo = int(cells.pop(0)), cells.pop(0)
            n = int(todo.split()[1]) if todo.startswith("inspect") else 0
        counts = cells[0].replace(" or more", f"-{n}").split("-") if n else ["0"]
        for x in range(int(counts[0]), int(counts[-1]) + 1):
            rules.add((number, x, cells[-2] == "accept", int(cells[-1])))
    assert rules == {
        (number, x, x <= step.plan.c, following(step, x))
        for number, step in enumerate(skip_lot.scheme)
        for x in range(step.plan.n + 1)
    }


def test_the_policy_follows_the_scheme_as_far_as_totals_can(skip_lot):
    policy, scheme = skip_lot.policy, skip_lot.scheme
    for x in range(skip_lot.plan.n + 1):
        assert policy.plan(2, skip_lot.plan.n, x) == scheme[following(scheme[0], x)].plan
    step = inspected = 0
    for lot in range(1, 9):
        assert policy.plan(lot, inspected, 0) == scheme[step].plan
        step, inspected = following(scheme[step], 0), inspected + scheme[step].plan.n
    assert [policy.plan(2, 1000, x).action for x in (0, 300)] == ["accept", "reject"]
    with pytest.warns(UserWarning, match="do not settle its step"):
        assert policy.plan(4, 3001, 900).action == "reject"
    with pytest.raises(InputError, match="lot must be from 1 to 52"):
        policy.plan(53)
    stored = pickle.loads(pickle.dumps(skip_lot))
    assert (stored, str(stored)) == (skip_lot, str(skip_lot))
    assert stored.policy.table().equals(policy.table())


def test_a_history_counts_as_the_latest_lots(spells):
    record = pd.read_csv(spells)[["inspected", "defectives"]]
    longer = pd.concat([record, pd.DataFrame({"inspected": [50], "defectives": [9]})])
    resumed = taracena.solve(**SIX | {"lots": 7}, records=record, history="50:9")
    assert (resumed.lot, resumed.policy.plan(2, 50, 9)) == (2, resumed.plan)
    assert resumed.total_cost == pytest.approx(taracena.solve(**SIX, records=longer).total_cost)


@pytest.mark.parametrize(
    "sizes",
    [[2000], [1] * 3, [8, 2000, 2000, 30], [10**6] * 3, list(range(50, 3000, 300))],
    ids=str,
)
def test_any_lots(spells, sizes):
    solution = taracena.solve(**COSTS, lot_sizes=sizes, records=spells, rates=[0.02])
    assert_well_formed(solution)
    assert solution.plan.n <= sizes[0]
    assert solution.cost_per_item * sum(sizes) == pytest.approx(solution.total_cost)
    assert ("inspect all of it" in " ".join(str(solution).split())) == any(
        step.plan.n > min(sizes) for step in solution.scheme
    )


def test_cheap_inspection_sorts_the_bad_lots(spells):
    solution = taracena.solve(**SIX | {"kv": 0.2}, records=spells, history="50:9")
    assert solution.plan == Plan("sample", 2000, 2000)
    assert "keep the good items" in str(solution)


def test_a_replay_needs_large_enough_samples(spells):
    solution = taracena.solve(**SIX, records=spells, compare="200:8")
    assert [each.name for each in solution.replay] == ["ours"]
    assert "too small to show what the plan in use" in " ".join(str(solution).split())


def test_what_programs_read_before_there_were_schemes(cases):
    changed, wandering = cases / "record-changed.csv", cases / "record-wandering.csv"
    solution = taracena.solve(**COSTS, lots=1200, lot_size=1, records=changed)
    assert solution.warnings[0].startswith("the defect rate changed at row 19, so ")
    assert 0 <= solution.error_bound < solution.value
    solution = taracena.solve(**SIX, records=wandering)
    assert solution.warnings[0].startswith("the defect rate wanders from lot to lot, so ")


def test_the_error_bound_reaches_down_to_the_cost_with_the_rate_known():
    problem = taracena.Problem(r0=2, t0=50, **SIX | {"kv": 0.5})
    solution = taracena.solve(problem, change_every=10)
    p = stats.beta.ppf((np.arange(10_000) + 0.5) / 10_000, 2, 48)
    known = np.minimum(np.minimum(30 * p, 1.2), 40 / 2000 + 0.5 + 1.2 * p).mean()
    assert solution.value - solution.error_bound == pytest.approx(6 * known, rel=0.003)


def test_what_a_scheme_does_not_use_is_warned_of(spells):
    warnings = taracena.solve(**SIX, records=spells, r0=2, t0=50, tolerance=0.01).warnings
    assert [text.split(":")[0] for text in warnings[1:]] == [
        "the prior is not used",
        "the tolerance is not used",
    ]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        *((["--change-every", x], "lots between changes") for x in (0, 0.5, "nan", "5%", "x", 1e9)),
        (["--change-every", 20, "--method", 1], "need a steady rate"),
        (["--change-every", 20, "--lots", 2001], "2,000 lots"),
        (["--change-every", 20, "--lot-size", 2_000_000], "1,000,000 items"),
        (["--plot", "scheme", "x.png"], "no scheme to draw"),
    ],
)
def test_bad_options(cli, options, words):
    cli("solve", *OPTIONS, "--r0", 2, "--t0", 50, *options).refused(words)


@pytest.mark.parametrize("given", [True, [20], float("inf"), -3])
def test_bad_values_in_python(given):
    with pytest.raises(InputError, match="lots between changes"):
        taracena.solve(**SIX, r0=2, t0=50, change_every=given)


@pytest.mark.ci
def test_the_same_scheme_in_any_process(spells):
    command = ["taracena", "solve", *OPTIONS, "--lots=52", "--records", spells, "--format=json"]
    settings = ({"OPENBLAS_NUM_THREADS": n, "PYTHONHASHSEED": n} for n in "14")
    one, other = (subprocess.check_output(command, env=os.environ | x) for x in settings)
    assert one == other


@pytest.mark.parametrize("verdict", ["steady", "changed", "wandering"])
def test_a_pickle_from_before_schemes_still_works(verdict):
    stored = pickle.loads(
        (Path(__file__).parents[2] / "releases/51c726a-records.pickle").read_bytes()
    )
    solution, text, table, plan = stored[verdict].values()
    assert (solution.records.verdict, solution.scheme, str(solution)) == (verdict, None, text)
    assert solution.policy.table().to_numpy().tolist() == table
    assert solution.policy.plan(3, 40, 2) == plan
    assert plot.records(solution).axes[0].get_title() == f"The record: {verdict}"
