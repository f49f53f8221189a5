"""--batch and --jobs: few starts, the same verdicts, and each failure traced to its run."""

import sys
from dataclasses import replace

import pytest

from taracena import InputError, Problem, crosscheck, golden, parse_deck, pyport
from taracena._crosscheck.batch import batch_line
from taracena._crosscheck.commands import Command
from taracena._crosscheck.outcome import fails
from taracena._crosscheck.outside import PortStarter
from taracena._model.call import Call

BOTH = "rounding,repaired"
PROBLEMS = [Problem(1, 0, 0.5, 1, 4, 1, t0, 20) for t0 in (4, 5, 6)]  # 60 runs of FUNC
CULPRIT = "t == 5 and n == 7"  # the 27th
PORT = """
import os, sys, time
from math import exp, lgamma, floor
open(sys.argv[0] + ".starts", "a").write("x")
def beta(a, b): return lgamma(a) + lgamma(b) - lgamma(a + b)
held = []
show = {show}
for run, line in enumerate(sys.stdin):
    l, ki, kv, kr, ka, r, t, N, UL, n = map(float, line.split()[1:])
    f = sum(
        (ka * (r + x) / (t + n) - kr) / (n + 1)
        * exp(beta(r + x, t - r + n - x) - beta(r, t - r) - beta(x + 1, n - x + 1))
        for x in range(int(min(n, floor(kr / ka * (t + n) - r))) + 1)
    )
    cost = (ki + n * (kv + kr * r / t) + (N - n) * (kr + f)) / N
    if {when}: {then}
    show(cost)
for cost in held: print(cost)
"""
AT_ONCE, AT_THE_END = "lambda cost: print(cost, flush=True)", "held.append"
AFTER_LOG = "lambda cost: held.append(f'{chr(10)}cost = {cost}')"
EITHER = [
    pytest.param(AT_THE_END, id="holds back"),
    pytest.param(AT_ONCE, id="streams", marks=pytest.mark.ci),
]


@pytest.fixture
def check(tmp_path):
    """Gives the report on a port with a slip, and how often the port was started."""

    def run(when="False", then="pass", show=AT_ONCE, problems=PROBLEMS, **options):
        (path := tmp_path / "port.py").write_text(PORT.format(when=when, then=then, show=show))
        (starts := tmp_path / "port.py.starts").write_text("")
        options |= {"batch": True, "programs": "func", "problems": problems, "allow": BOTH}
        return crosscheck([sys.executable, "-S", path], **options), len(starts.read_text())

    return run


def test_a_line_has_the_unit_the_card_and_the_sizes():
    problem = Problem(3, 0, 0.123456789, 0.7, 14, 1, 21, 30)
    assert batch_line(Call("bayes2", problem)) == "bayes2 3 0 0.123456789 0.7 14 1 21 30 30"
    assert batch_line(Call("fibon", replace(problem, ul=4), (5, 9))).endswith(" 21 30 4 5 9")


@pytest.mark.parametrize("jobs", [1, 3])
def test_a_right_port_is_started_once_for_each_job(check, jobs):
    unfit = replace(PROBLEMS[0], kv=0.123456789)  # for a card
    report, starts = check(show=AT_THE_END, problems=[*PROBLEMS, unfit], jobs=jobs)
    assert (report.passed, sum(report.verdicts.values()), starts) == (True, 80, jobs)


@pytest.mark.parametrize("show", EITHER)
@pytest.mark.parametrize(
    ("then", "verdict"),
    [
        ("os._exit(3)", "crashed"),
        ("continue", "unreadable"),
        pytest.param("show(0.25)", "unreadable", marks=pytest.mark.ci),
        pytest.param("sys.exit()", "unreadable", marks=pytest.mark.ci),
        ("cost = float('nan')", "unreadable"),
        ("cost += 1e-6", "wrong"),
    ],
)
def test_a_failure_is_traced_to_its_run_and_the_rest_are_kept(check, show, then, verdict):
    report, _ = check(CULPRIT, then, show, keep_going=True)
    failed = [
        (i, f.verdict) for i, f in enumerate(report._findings, 1) if fails(f, report._allowed)
    ]
    assert (failed, len(report._findings)) == ([(27, verdict)], 60)
    assert "This deck repeats it" in str(report)


@pytest.mark.ci
@pytest.mark.parametrize("show", [AT_ONCE, pytest.param(AT_THE_END, marks=pytest.mark.ci)])
def test_a_hang_is_traced_to_its_run(check, show):
    report, _ = check(CULPRIT, "time.sleep(60)", show, timeout=1)
    assert (report.verdicts["timed_out"], len(report._findings)) == (1, 27)


@pytest.mark.ci
@pytest.mark.parametrize("show", [AT_ONCE, AT_THE_END])
def test_the_time_limit_is_for_each_run(check, show):
    report, starts = check("True", "time.sleep(0.06)", show, timeout=1)
    assert (report.passed, starts <= 16) == (True, True)


@pytest.mark.ci
@pytest.mark.parametrize("log", ["'.', end=''", "'run:', run"])
def test_a_slow_port_passes_whatever_it_logs_before_its_answers(check, log):
    report, _ = check("True", f"time.sleep(0.04); print({log}, flush=True)", AFTER_LOG, timeout=1)
    assert (report.passed, len(report._findings)) == (True, 60)


@pytest.mark.ci
@pytest.mark.parametrize("log", ["'.', end=''", "'still working'"])
def test_a_hang_that_keeps_printing_is_traced_to_its_run(check, log):
    hang = f"[(print({log}, flush=True), time.sleep(0.1)) for _ in range(600)]"
    report, starts = check(CULPRIT, hang, timeout=1)
    assert (report.verdicts["timed_out"], len(report._findings), starts) == (1, 27, 3)


@pytest.mark.ci
def test_a_long_log_only_makes_the_batches_smaller(check):
    report, starts = check("True", "sys.stderr.write('x' * 500_000)")
    assert (report.passed, len(report._findings), starts > 1) == (True, 60, True)


@pytest.mark.ci
@pytest.mark.parametrize("then", ["os._exit(3)", "continue", "cost += 1e-6"])
def test_a_default_check_that_fails_takes_at_most_16_starts(check, then):
    report, starts = check("N > 300 and n == N - 1 and ki", then, AT_THE_END, problems=None)
    assert (report.passed, starts <= 16) == (False, True)


@pytest.mark.parametrize("then", ["os._exit(3)", "cost += 1e-6"])
def test_a_failure_is_shrunk(check, then):
    report, starts = check("N > 4 and n > 1", then)
    assert (report._failure.call.problem.lot_size, starts <= 16) == (5, True)


@pytest.mark.parametrize("then", ["cost += 1e-6", "break", "os._exit(3)"])
def test_a_port_that_fails_only_after_other_runs_is_told_so(check, then):
    report, _ = check("run > 0", then, AT_THE_END)
    assert not report.passed
    assert "Asked alone, this deck does not fail so" in str(report)


SLIPPED = """
import sys
from taracena import Problem, pyport
from taracena._model.call import Call
from taracena._programs.engines import call_on
from taracena._programs.variants import port_copy

def slip(routine):  # only in states of later lots
    def slipped(com, n):
        f, c, cost = routine(com, n)
        return f, c, cost + 1e-4 * (com.ti > 25)
    return slipped

port = port_copy({}, {"FUNC": slip})
for line in sys.stdin:
    unit, *words = line.split()
    assert unit == sys.argv[1]
    found = call_on(port, Call(unit, Problem(*map(float, words[:9])), tuple(map(int, words[9:]))))
    print(found if unit == "func" else found.value)
"""


@pytest.mark.ci
def test_the_lowest_wrong_unit_is_blamed_in_a_batch_for_each_unit():
    command = [sys.executable, "-c", SLIPPED, "{program}"]
    problem = replace(golden.example(1), lot_size=12)
    report = crosscheck(command, batch=True, programs="func,bayes3", problems=problem, allow=BOTH)
    assert report.first_wrong["unit"] == "func"
    assert parse_deck(report.first_wrong["deck"])[0].t0 > 25


@pytest.mark.ci
def test_jobs_change_nothing_in_the_report(cli):
    arguments = "crosscheck", "--against", "taracena-bayes5", "--program", "bayes4"
    assert cli(*arguments, "--jobs", 3)[:2] == cli(*arguments)[:2]


def test_jobs_run_at_once_and_by_default_do_not(tmp_path):
    script = f"mkdir {tmp_path}/lock && sleep 0.2 && rmdir {tmp_path}/lock && taracena-{{program}}"
    options = {"problems": PROBLEMS[0], "programs": "bayes3,bayes5"}
    assert crosscheck(["sh", "-c", script], **options).passed
    meet = f"cd {tmp_path}; touch {{program}}; until ls bayes3 bayes5 >&2; do sleep 0.01; done"
    assert crosscheck(["sh", "-c", f"{meet}; taracena-{{program}}"], jobs=2, **options).passed


@pytest.mark.parametrize(
    ("times", "advised"),
    [([0.45, 0.5, 0.46, 0.6, 0.5], True), ([0.002] * 5, False), ([0.05, 2, 1, 3, 0.5], False)],
)
def test_batch_is_advised_where_starting_takes_most_of_the_time(times, advised):
    (starter := PortStarter("port", 1)).times = times
    assert bool(Command(starter, False, 1).advice(1323)) == advised


def test_the_advice_is_given_once_and_early(cli):
    port = "sh -c 'sleep 0.03; grep -v 0.28 | taracena-{program}'"  # it fails on the ninth case
    assert cli("crosscheck", "--against", port, "--program", "bayes5").err.count("--batch") == 1


def test_a_port_that_fails_at_once_is_told_what_it_was_asked(cli):
    out = cli("crosscheck", "--against", "false").out
    assert "give --program func" in out and "give --batch" in out
    out = cli("crosscheck", "--against", "false", "--batch", "--program", "func").out
    assert "give --" not in out and "Its line in a batch is: func 1 " in out


def test_bad_options(cli):
    cli("crosscheck", "--batch").refused("--against")
    cli("crosscheck", "--against", "cat", "--jobs", 0).refused("--jobs")
    with pytest.raises(InputError, match="a command"):
        crosscheck(pyport, jobs=2)
