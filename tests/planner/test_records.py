"""Planning from a record, a prior in words, and the plan in use."""

import csv
import io
import json
import math
from datetime import date, timedelta

import pandas as pd
import pytest
from scipy import stats
from testbed.steadiness_trials import SHAPES, simulate

import taracena
from taracena import InputError, Problem, plot

COSTS = dict(lots=6, lot_size=2000, ki=40, kv=1.5, kr=1.2, ka=30)
OPTIONS = [f"--{name.replace('_', '-')}={value}" for name, value in COSTS.items()]
PRIOR = "--r0", 2, "--t0", 50


@pytest.fixture
def solve(cli):
    def run(records, *options):
        name, stdin = ("-", records) if isinstance(records, str) else (records, "")
        done = cli("solve", *OPTIONS, "--records", name, "--format", "json", *options, stdin=stdin)
        assert done.status == 0, done.err
        found = json.loads(done.out)
        return found, (found["problem"]["r0"], found["problem"]["t0"]), done.err

    return run


@pytest.fixture
def changed(cases):
    return pd.read_csv(cases / "record-changed.csv")


def test_a_steady_record_updates_the_prior(solve, cli, cases):
    found, prior, err = solve(cases / "record-steady.csv", *PRIOR)
    assert (found["records"]["steady"], found["records"]["used_from"], prior) == (
        True,
        1,
        (49, 1595),
    )
    assert (found["value"], found["lot"]) == (taracena.solve(**COSTS, r0=49, t0=1595).value, 1)
    assert (found["scheme"], err.count("warning"), "never samples again" in err) == (None, 1, True)
    out = " ".join(cli("solve", *OPTIONS, "--records", cases / "record-steady.csv").out.split())
    assert "weak prior r0 = 0.5, t0 = 1 becomes r0 = 47.5, t0 = 1546" in out


def test_a_change_is_found_and_since_trusts_it(solve, cases):
    found, _, err = solve(cases / "record-changed.csv")
    check = found["records"]
    assert (check["steady"], check["changed_at"], check["used_from"]) == (False, 19, 1)
    assert found["method"] == "scheme"
    assert "warning: the defect rate changed at lot L119" in err
    assert "--since 19" in err
    for options in (["--since", 19], ["--method", "2b"]):
        found, prior, err = solve(cases / "record-changed.csv", *PRIOR, *options)
        assert (prior, found["plan"]["action"], found["scheme"]) == ((37, 1800), "accept", None)
        assert ("contradicts" in err) == ("changed at lot L119" in err) == ("--method" in options)
    found, prior, err = solve(cases / "record-changed.csv", *PRIOR, "--since", 1)
    assert (prior, found["plan"]["action"]) == ((201, 4050), "reject")
    assert "takes the lots from lot L101 on to have one rate" in err
    assert "earlier rows too" in found["warnings"][0]


def test_with_since_wandering_lots_are_each_planned_alone(cases):
    solution = taracena.solve(
        **COSTS, records=cases / "record-wandering.csv", history="94:50", since=1
    )
    lot, record = solution.problem, pd.read_csv(cases / "record-wandering.csv")
    alone = taracena.solve(lot, lots=1)
    assert (solution.records.verdict, solution.records.changed_at) == ("wandering", None)
    assert (solution.value, alone.plan.action) == (pytest.approx(5 * alone.value), "sample")
    assert set(solution.policy.table().n) == {alone.plan.n}

    def fit(r, t):
        return stats.betabinom.logpmf([*record.x, 50], [*record.n, 94], r, t - r).sum()

    nearby = ((lot.r0 * a, lot.t0 * b) for a in (0.99, 1.01) for b in (0.99, 1.01))
    assert all(fit(*prior) < fit(lot.r0, lot.t0) for prior in nearby)


WANDERS = [40, 25, 55, 30, 60, 35, 50, 28] * 2 + [1, 12, 0, 15, 2, 9, 0, 14] * 2


@pytest.mark.parametrize(
    ("found", "verdict", "changed_at", "pattern", "words"),
    [
        (
            [2] * 10 + [14] * 10,
            "changed",
            11,
            "step",
            "from 2% to 14%, and the change has lasted 10",
        ),
        ([2] * 10 + [14] * 10 + [3] * 10, "changed", 21, "spells", "1 bad spell: lines 11 to 20"),
        ([14] * 9 + [2] * 4 + [14] * 9, "changed", 14, "spells", "1 good spell: lines 10 to 13"),
        ([20] * 4 + [1] * 9 + [20] * 4, "changed", 14, "spells", "last bad spell has not ended"),
        ([2, 3, 1, 2, 2, 3, 2, 30], "changed", 8, "single lots", "too soon to tell"),
        ([1] * 9 + [25] + [1] * 9, "changed", 11, "single lots", "1 bad lot: line 10 (25%). Oth"),
        ([1] * 9 + [8] * 9 + [25] * 9, "changed", 19, "steps", "in steps or by a drift"),
        (WANDERS, "wandering", 17, "step", "also wanders"),
        (WANDERS[16:], "wandering", None, "wandering", "wanders from lot to lot"),
        ([0] * 20, "steady", None, "steady", "No test finds"),
        ([7], "steady", None, "steady", "cannot be tested"),
    ],
)
def test_shapes_of_record(found, verdict, changed_at, pattern, words):
    log = pd.DataFrame({"n": 100, "D": found})
    check = taracena.solve(**COSTS | {"lots": 1}, records=log).records
    assert (check.verdict, check.changed_at, check.pattern) == (verdict, changed_at, pattern)
    assert words in str(check)


@pytest.mark.ci
def test_the_test_holds_its_level_and_has_power():
    alarms = [
        found.verdict != "steady" for s in SHAPES[::2] for found in simulate(s, "steady", 300)
    ]
    assert 0 < sum(alarms) <= 0.02 * len(alarms)
    assert sum(found.verdict == "changed" for found in simulate(SHAPES[1], "halved", 30)) > 24


def test_a_history_gets_a_warning_and_the_same_plan(changed):
    history = list(zip(changed["Sample size"], changed.Nonconforming, strict=True))
    problem = Problem(33, 40, 1.5, 1.2, 30, 2, 50, 2000)
    solution = taracena.solve(problem, history=history)
    assert ("changed at lot 19" in solution.warnings[0], solution.plan.action) == (True, "reject")
    assert taracena.solve(problem, lots=19, history=history[:18]).warnings == ()


@pytest.mark.parametrize(
    "style", ["%Y-%m-%d", "%d/%m/%Y", "%m/%d/%y", "%d.%m.%Y %H:%M", "%d %b %Y", "%Y%m%d"]
)
def test_rows_are_taken_in_date_order(solve, changed, style):
    days = [(date(2024, 11, 20) + timedelta(3 * i)).strftime(style) for i in range(len(changed))]
    shuffled = changed.assign(**{"Inspection date": days}).sample(frac=1, random_state=1)
    found, prior, _ = solve(
        shuffled.to_csv(index=False), *PRIOR, "--since", shuffled.index.get_loc(18) + 1
    )
    assert (prior, shuffled.index[found["records"]["changed_at"] - 1]) == ((37, 1800), 18)


def test_ambiguous_dates_are_refused_until_the_order_is_given(solve, cli):
    text = "date,n,x\n01/03/2024,100,1\n02/01/2024,100,2\n03/02/2024,100,3\n"
    cli("solve", *OPTIONS, "--records", "-", stdin=text).refused("ambiguous", "--date-order")
    firsts = [solve(text, "--date-order", o)[0]["records"]["used_from"] for o in ("dmy", "mdy")]
    assert firsts == [2, 1]


def test_a_mixed_log(solve):
    text = "Supplier,Part no,checked,bad\nAcme,7,100,1\nBolt,7,100,2\nacme,7,50,3\nTotal,,250,6\n"
    _, prior, err = solve(text, *PRIOR)
    assert (prior, "mix 'acme', 'Bolt' under 'Supplier'" in err) == ((8, 300), True)
    _, prior, err = solve(text, *PRIOR, "--where", "supplier=Acme")
    assert (prior, "warning" in err) == ((6, 200), False)


@pytest.mark.parametrize(
    "text",
    [
        "sample,D,size,trial\n1,3,100,TRUE\n2,4,100,TRUE",
        "N,n,x\n2000,100,3\n2000,100,4\n2000,,\n2000,0,0",
        "Lot size;No. inspected;Defects;Defects %;Rejected\n2.000;100;3;3;no\n2.000;100;4;4;yes",
    ],
)
def test_usual_headings(solve, text):
    assert solve(text, *PRIOR)[1] == (9, 250)


def test_options_name_other_columns(solve):
    options = "--inspected-column", "Geprüft", "--defectives-column", "failed"
    assert solve("Geprüft,defects,failed\n100,9,3", *PRIOR, *options)[1] == (5, 150)


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        ("n,defects,failed\n100,9,3", [], ["'defects' or 'failed'", "--defectives-column"]),
        ("size,inspected,x\n900,100,3", [], ["'size' or 'inspected'", "--inspected-column"]),
        ("n,weight\n100,3", [], ["no column for the defectives"]),
        ("n,x\n100,3\n100,101", [], ["line 3", "from 0 to 100"]),
        ("n,x\n100,3\n100,", [], ["line 3", "empty"]),
        ("n,x\n100,3%", [], ["line 2", "3%"]),
        ("n,x\n100,0.03", [], ["line 2", "whole"]),
        ("n,x\n0,0", [], ["no inspected lot"]),
        ("date,n,x\n2024-03-01,9,0\nsoon,9,0", [], ["line 3", "soon"]),
        ("n,x\n100,3", ["--since", 2], ["since"]),
        ("n,x\n100,3", ["--where", "part=a"], ["no column is headed 'part'"]),
        ("part,n,x\nb,100,3", ["--where", "part=a"], ["no row has 'a'", "'b'"]),
    ],
)
def test_bad_records(cli, text, options, words):
    status, out, err = cli("solve", *OPTIONS, "--records", "-", *options, stdin=text)
    assert (status, out) == (2, "")
    assert all(word in err.splitlines()[-1] for word in words), err


@pytest.mark.parametrize(
    ("words", "mean", "limit", "chance"),
    [
        ("about 4%, and 95% sure that it is under 9%", 0.04, 0.09, 0.95),
        ("0.04, below 0.09", 0.04, 0.09, 0.95),
        ("Around 0,5 percent; at most 2% with 99% confidence.", 0.005, 0.02, 0.99),
        ("4%, 90% sure over 1%", 0.04, 0.01, 0.1),
    ],
)
def test_a_prior_in_words(words, mean, limit, chance):
    problem = taracena.solve(**COSTS | {"lots": 1}, prior=words).problem
    belief = stats.beta(problem.r0, problem.t0 - problem.r0)
    assert (belief.mean(), belief.cdf(limit)) == pytest.approx((mean, chance))
    assert problem.r0 > 1  # the firm root, not the U-shaped one


@pytest.mark.parametrize("words", ["beta(2, 48)", "Beta 2 48", "alpha=2, beta=48", "a=2 b=48"])
def test_beta_parameters(cli, words):
    _, out, err = cli("solve", *OPTIONS, "--prior", words)
    assert (out, err) == (
        cli("solve", *OPTIONS, *PRIOR).out,
        "taracena: note: the prior is r0 = 2, t0 = 50\n",
    )


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("about 4%", "must read like"),
        ("4, under 9", "must read like"),
        ("4%, 95% sure it is not under 9%", "must read like"),
        ("9%, under 4%", "must be above"),
        ("1%, under 50%", "nearer limit"),
        ("beta(0, 3)", "above 0"),
    ],
)
def test_bad_priors(cli, words, cause):
    cli("solve", *OPTIONS, "--prior", words).refused(cause)


def test_the_plan_in_use(cli):
    options = "--compare", "125:5", "--rates", "1%", "0.04"
    found = json.loads(cli("solve", *OPTIONS, *PRIOR, *options, "--format", "json").out)
    chances = stats.betabinom.pmf(range(126), 125, 2, 48)
    rest = sum(g * (30 * (2 + x) / 175 if x <= 5 else 1.2) for x, g in enumerate(chances))
    total, old = 6 * (40 + 125 * (1.5 + 1.2 * 0.04) + 1875 * rest), found["compare"]
    assert (old["value"], old["saving"]) == pytest.approx(
        (total / 2000, total - found["total_cost"])
    )
    for rates, (n, c) in ((old["rates"], (125, 5)), (found["rates"], (234, 9))):
        for row, p in zip(rates, (0.01, 0.04), strict=True):
            accept = sum(math.comb(n, x) * p**x * (1 - p) ** (n - x) for x in range(c + 1))
            expected = p, accept, accept * p * (2000 - n) / 2000, n + (1 - accept) * (2000 - n)
            assert tuple(row.values()) == pytest.approx(expected)
    table = csv.DictReader(
        io.StringIO(cli("solve", *OPTIONS, *PRIOR, *options, "--format", "csv").out)
    )
    assert [float(row["compare_ati"]) for row in table] == [row["ati"] for row in old["rates"]]
    assert "rejected lots are screened" in cli("solve", *OPTIONS, *PRIOR, *options).out


def test_bad_combinations(cli, cases):
    for options, words in [
        (["--compare", "125"], "n:c"),
        (["--compare", "5:6"], "acceptance number"),
        (["--compare", "2001:6"], "sample size"),
        (["--rates", 4], "percentage"),
        (["--since", 1], "needs --records"),
        (["--prior", "beta(1, 9)"], "not both"),
        (["--plot", "records", "x.png"], "needs --records"),
        ([cases / "currency.csv", "--compare", "9:1"], "one problem"),
    ]:
        cli("solve", *OPTIONS, *PRIOR, *options).refused(words)
    with pytest.raises(InputError, match="both r0 and t0"):
        taracena.solve(**COSTS, r0=2, records=cases / "record-steady.csv")


def test_the_pictures_show_the_change_and_both_plans(changed):
    solution = taracena.solve(**COSTS, records=changed, compare=(125, 5), since=19)
    lines = {line.get_label(): line.get_xydata() for line in plot.records(solution).axes[0].lines}
    assert lines["lot used"][:, 1].tolist() == (changed.Nonconforming[18:] / 125).tolist()
    assert lines["change, at lot L119"][0, 0] == 18.5
    names = [line.get_label() for line in plot.oc_curve(solution).axes[0].lines]
    assert names[:2] == ["ours: accept unseen", "in use: n = 125, c = 5"]
