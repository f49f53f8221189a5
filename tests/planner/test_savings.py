"""A saving is stated only as far as the record supports it."""

import csv
import io
import json
import re

import numpy as np
import pandas as pd
import pytest
from testbed.inspectors import ByOnePlan, costs_of, following
from testbed.saving_trials import TUNING, measure

import taracena
from taracena._planner.savings import _policy_costs
from taracena._planner.scheme_policy import supplier_of
from taracena._planner.schemes.futures import Futures
from taracena._planner.schemes.steps import always
from taracena._planner.schemes.supplier import with_beta_rate
from taracena._programs.policy import lots_left, policy_value

SIX = dict(lots=6, lot_size=2000, ki=40, kv=1.5, kr=1.2, ka=30)
THIRTY = dict(lots=30, lot_size=3000, ki=50, kv=2, kr=1, ka=40)
RARE = dict(lots=6, lot_size=500, ki=30, kv=4, kr=2, ka=2000)


def options(costs):
    return [f"--{name.replace('_', '-')}={value}" for name, value in costs.items()]


def words(solution):
    return " ".join(str(solution).split())


def log(n, found):
    return pd.DataFrame({"inspected": n, "defectives": found})


@pytest.fixture(scope="module")
def uneven(cases):
    return taracena.solve(**THIRTY, records=cases / "claim-uneven.csv", compare="125:3")


def test_uneven_lots_that_pass_as_steady_get_a_range_with_a_loss(uneven):
    low, high = uneven.compare.saving_range
    assert uneven.records.steady
    assert low < 0 < 0.006 * uneven.compare.total_cost < high  # The true saving is 0.6%.
    assert uneven.compare.saving == pytest.approx(9967.64, abs=0.01)  # This is as released.
    text = words(uneven)
    assert text.index("The range includes a loss") < text.index("Cost if the rate never changes")
    assert "which saves" not in text


def test_a_long_steady_record_gets_a_narrow_range():
    record = log(125, np.random.default_rng(5).binomial(125, 0.008, 1200))
    in_use = taracena.solve(**THIRTY, records=record, compare="125:3").compare
    low, high = in_use.saving_range
    assert 0.95 * in_use.saving < low < in_use.saving < high < 1.05 * in_use.saving


def test_every_format_has_the_same_ranges(cli, cases, uneven):
    def printed(*more):
        return cli("solve", *options(THIRTY), "--compare", "125:3", *more).out

    record = "--records", cases / "claim-uneven.csv"
    found = json.loads(printed(*record, "--format", "json"))
    assert found["compare"]["saving_range"] == list(uneven.compare.saving_range)
    assert found["saving_range"] == [0, 0]  # The plan is not to sample.
    (row,) = csv.DictReader(io.StringIO(printed(*record, "--format", "csv")))
    assert [float(x) for x in list(row.values())[-4:]] == [0, 0, *uneven.compare.saving_range]
    found = json.loads(printed("--r0", 1, "--t0", 400, "--format", "json"))
    assert found["saving_range"] is found["compare"]["saving_range"] is None


@pytest.mark.parametrize(
    "given",
    [
        dict(lots=5, lot_size=200),
        dict(lot_sizes=[5, 300, 5, 20, 600], history="5:0"),
        dict(lots=3, lot_size=60, ki=0, method="bayes3"),
    ],
    ids=str,
)
def test_a_policy_costs_in_the_futures_of_its_own_prior_what_it_states(given):
    solution = taracena.solve(**dict(ki=5, kv=0.9, kr=1.2, ka=30, r0=1, t0=25) | given)
    left = lots_left(solution.policy)
    supplier = with_beta_rate((left.problem.r0, left.problem.t0), steady=True)
    costs = _policy_costs(solution.policy, Futures(supplier, left.problem, left.sizes, 20_000))
    assert costs.mean() == pytest.approx(policy_value(solution.policy) * left.mean_size, rel=0.003)


def test_the_costs_in_the_futures_agree_with_a_simulation(cases):
    solution = taracena.solve(**SIX, records=cases / "rate-spells.csv")
    sizes, count, rng = [2000] * 6, 20_000, np.random.default_rng(2)
    futures = Futures(supplier_of(solution.policy), solution.problem, sizes, count)
    rates = np.array([futures.rates(lot) for lot in range(6)])
    for rule, inspector in (
        (solution.scheme, following(solution, count)),
        (always(taracena.Plan("sample", 50, 1)), ByOnePlan(50, 1, count)),
    ):
        simulated = costs_of(inspector, rates, sizes, SIX, rng).mean()
        assert futures.costs(rule).mean() == pytest.approx(simulated, rel=0.01)
    assert futures.costs(solution.scheme).mean() == pytest.approx(solution.total_cost, rel=0.02)


@pytest.mark.ci
@pytest.mark.parametrize("name", ["steady at 3%", "the same, small samples"])
def test_the_true_saving_is_seldom_below_the_range(name):
    results = [measure(TUNING[name], seed) for seed in range(500, 520)]
    assert sum(result.true < result.low for result in results) <= 2


def test_the_stated_bad_lot_cancels_the_saving(uneven):
    text = words(uneven)
    median = float(re.search(r"in use: about ([\d,.]+\d)", text)[1].replace(",", ""))
    bad = float(re.search(r"lot ([\d.]+)% defective would cancel .* --change-every", text)[1]) / 100

    def our_extra_cost(rate):
        rates, rng = np.full((1, 100_000), rate), np.random.default_rng(3)
        in_use = costs_of(ByOnePlan(125, 3, 100_000), rates, [3000], THIRTY, rng)
        return 3000 * 40 * rate - in_use.mean()

    assert our_extra_cost(bad) - our_extra_cost(13.5 / 841) == pytest.approx(median, rel=0.02)


def test_what_is_at_stake_in_other_cases():
    clean = log(125, [0, 1] * 20)
    assert "passes unseen costs 1,200.00" in words(taracena.solve(**THIRTY, records=clean))
    cheap = THIRTY | {"ka": 3}
    assert "No single unseen lot" in words(taracena.solve(**cheap, records=clean, compare="125:3"))
    assert "would cancel the saving" in words(taracena.solve(**THIRTY, r0=1, t0=400, compare="9:0"))
    assert "unseen lot" not in words(taracena.solve(**SIX, records=log(50, [9, 11]), compare="9:0"))


def test_no_saving_is_claimed_where_the_default_prior_decides(cli, cases):
    record = cases / "claim-no-defectives.csv"
    for more in ([], ["--policy"]):
        _, out, err = cli("solve", *options(RARE), "--records", record, "--compare", "13:0", *more)
        assert ("default prior" in err, "--prior" in err) == (True, True)
        assert "no saving is claimed" in out
        assert not re.search("Saving|saves", out)
    solution = taracena.solve(**RARE, records=record, compare="13:0")
    assert solution.compare.saving / solution.compare.total_cost == pytest.approx(0.702, abs=1e-3)
    assert solution.compare.saving_range[0] < 0


@pytest.mark.parametrize(
    ("costs", "found", "prior"),
    [(RARE, [0] * 10, "beta(0.5, 0.5)"), (SIX, [0] * 30, None), (RARE, [1, 2, 0], None)],
)
def test_no_warning_where_the_user_or_the_record_decides(costs, found, prior):
    solution = taracena.solve(**costs, records=log(13, found), prior=prior)
    assert "default prior" not in " ".join([*solution.warnings, words(solution)])


@pytest.mark.parametrize("smaller_by", [1, 10])
def test_a_supplier_that_is_always_bad_is_not_expected_to_be_good(cases, smaller_by):
    record = pd.read_csv(cases / "claim-always-bad.csv").iloc[:, 1:] // smaller_by
    solution = taracena.solve(**SIX, records=record, change_every=None if smaller_by == 1 else 1e6)
    share_bad = float(re.search(r"([\d.]+)% of the coming lots", words(solution))[1])
    assert share_bad > 95
    assert (solution.plan.action, solution.saving_range) == ("reject", (0, 0))


def test_a_range_allows_for_the_changes_that_a_plan_leaves_out(cases):
    spells = dict(SIX, lots=12, records=cases / "rate-spells.csv", compare="50:2")
    solution = taracena.solve(**spells, since=26)
    assert solution.compare.saving_range[0] < -10 * solution.compare.saving < 0
