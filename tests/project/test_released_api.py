"""What has been released keeps working. Add to this file; never change or remove an entry.

It uses public names alone, so it runs unchanged against any layout of the package.
"""

import csv
import inspect
import io
import json
import signal
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pandas as pd
import pytest

import taracena
from taracena import golden

DECK = "3 0 0.6 0.7 14 1 21 30"
OPTIONS = "--lots 3 --lot-size 30 --kv 0.6 --kr 0.7 --ka 14 --r0 1 --t0 21"
SHEET = "part,lots,lot_size,kv,kr,ka,r0,t0\nhinge,3,30,0.6,0.7,14,1,21\n"
PROBLEM = "lots ki kv kr ka r0 t0 lot_size ul"
ROW = "stage kind r t r_to reject accept sampling n c value"
CELL = "table row column printed fortran python verdict note"
BOUNDS = "evpi lbs largest_n accept_below reject_above"
SIZE = "n c cost evsi envsi switchover"
LINE = "lot inspected defectives_from defectives_to action n c"
OUTCOME = "defectives_from defectives_to chance accept next_plan"
COSTS = "value cost_per_item saving_over_no_sampling saving_over_single_lots"
FIGURES = f"{COSTS} error_bound optimum efficiency"
SOLUTION = f"problem method lot plan {FIGURES} outcomes warnings"
ANSWER = f"{PROBLEM} method lot action n c {FIGURES} warnings error"
EXPLAINED = "stage r t rule fixed_size reject accept sampling value lbs later"
SETTLED = "theorem_3_5 theorem_3_7 theorem_3_8 bound unreachable"
UNITS = {f"bayes{k}": "problem" for k in "2345"} | {
    "func": "problem, n",
    "search": "problem",
    "fibon": "problem, sizes",
}
SIGNATURES = {
    "Problem": "lots, ki, kv, kr, ka, r0, t0, lot_size, ul=None",
    "Result": "program, problem, value, rows, departures=(), arithmetic='ieee'",
    "Result.report": "self",
    "Result.to_frame": "self",
    "Solution": f"problem, method, lot, plan, {COSTS.replace(' ', ', ')}, outcomes, policy, "
    "error_bound=None, optimum=None, efficiency=None, warnings=()",
    "Policy.plan": "self, lot, inspected=0, defectives=0",
    "Policy.table": "self",
    "read_deck": "path, *, deck_format='auto', program=None",
    "parse_deck": "text, *, deck_format='auto', program=None",
    "run": "program, problem, *, sizes=None, engine=None, repair=None, arithmetic='ieee'",
    "crosscheck": "port=None, *, programs=None, problems=None, baseline=None, cases=300, "
    "seed=1983, allow=(), precision='double', timeout=20, keep_going=False, batch=False, "
    "jobs=1, arithmetic=None",
    "assert_agrees": "port, **options",
    "solve": "problem=None, *, method='optimal', history=None, tolerance=None, "
    "lot_sizes=None, prior=None, records=None, since=None, compare=None, rates=None, "
    "change_every=None, where=None, inspected_column=None, defectives_column=None, "
    "date_column=None, lot_column=None, date_order=None, sheet=None, encoding=None, "
    "passed_column=None, pass_value=None, sample_size=None, skip_lines=None, keep_lines=None, "
    "**fields",
    "reproduce": "names=None, *, arithmetic='ieee'",
    "first_difference": "expected, found",
    **{
        f"{side}.{unit}": f"{args}, *, arithmetic='ieee'"
        for side in ("bridge", "pyport")
        for unit, args in UNITS.items()
    },
    "golden.example": "number",
    "golden.figures": "",
    "golden.report": "number, program",
    "golden.recorded": "",
    "theory.single_lot": "problem",
    "theory.bounds": "problem",
    "theory.known_rate_plan": "problem",
    "theory.largest_n_after": "problem, n",
    "theory.state_counts": "problem, sample_sizes=None",
    "plot.thesis_figure": "number",
    "plot.records": "subject",
    "plot.scheme": "subject",
    "plot.action_map": "subject, lot=None",
    **{f"plot.{n}": "subject" for n in ("alternatives", "cost_curve", "policy_tree", "oc_curve")},
}
TUPLES = {
    "Plan": "action n c",
    "Cost": "f c cost g0",
    "Choice": "n c cost probes place",
    "Row": ROW,
    "Outcome": OUTCOME,
    "Performance": "rate accept aoq ati",
    "PlanInUse": "plan value total_cost saving rates",
    "Step": "plan next",
    "Move": "defectives_from defectives_to step",
    "Replay": "name sampled inspected rejected total_cost filled_in",
    "Difference": "program stage state column expected found",
    "theory.Bounds": BOUNDS,
}


def public(path):
    found = taracena
    for name in path.split("."):
        found = getattr(found, name)
    return found


@pytest.mark.parametrize("path", SIGNATURES)
def test_arguments(path):
    """Each keeps its name, place, kind and default; any new one is optional."""
    old = inspect.signature(eval(f"lambda {SIGNATURES[path]}: 0")).parameters
    new = inspect.signature(public(path)).parameters
    for place, (name, was) in enumerate(old.items()):
        assert (new[name].kind, new[name].default) == (was.kind, was.default)
        assert was.kind != was.POSITIONAL_OR_KEYWORD or list(new)[place] == name
    assert [n for n, now in new.items() if n not in old and now.default is now.empty] == []


@pytest.mark.parametrize("name", TUPLES)
def test_tuples_still_unpack(name):
    assert public(name)._fields == tuple(TUPLES[name].split())


def test_names_are_exported():
    for path in (*SIGNATURES, *TUPLES, "InputError", "Policy", "bridge", "pyport", "golden"):
        first, _, rest = path.partition(".")
        inner = rest and first.islower()
        assert (rest if inner else first) in import_module(
            f"taracena.{first}" if inner else "taracena"
        ).__all__
    assert issubclass(taracena.InputError, ValueError)


@pytest.mark.filterwarnings("ignore:ul is ignored")
def test_python_results(tmp_path):
    problem = golden.example(1)
    result, solution = taracena.run("bayes3", problem), taracena.solve(problem)
    assert result.plan == ("sample", 26, 1)
    assert set(ROW.split()) <= set(result.to_frame())
    assert set(CELL.split()) <= set(taracena.reproduce())
    assert set(LINE.split()) <= set(solution.policy.table())
    assert solution == taracena.solve(
        **dict(lots=3, lot_size=30, fixed_cost=0, inspection_cost=0.6, rejection_cost=0.7),
        **dict(defect_cost=14, prior_defectives=1, prior_items=21, max_sample=30),
    )
    (path := tmp_path / "parts.csv").write_text(SHEET)
    for table in (path, str(path), pd.read_csv(path)):
        assert {"part", *ANSWER.split()} <= set(taracena.solve(table))


@pytest.mark.parametrize(
    ("command", "stdin", "keys"),
    [
        ("reproduce", "", {"": "cells summary fortran_checked arithmetic", "cells": CELL}),
        ("audit", "", {"claims": "name claim documented verdict evidence tables"}),
        (
            "run bayes3 -",
            DECK,
            {"": "value departures program engine arithmetic", "problem": PROBLEM, "rows": ROW},
        ),
        ("run bayes3 -", f"{DECK}\n{DECK}", {"plan": "action n c"}),
        (
            f"solve {OPTIONS}",
            "",
            {"": SOLUTION, "problem": PROBLEM, "plan": "action n c", "outcomes": OUTCOME},
        ),
        (
            f"solve {OPTIONS} --records - --compare 9:1 --rates 0.1",
            "n;x\r9;1",
            {
                "": "total_cost tolerance lot_sizes",
                "records": "steady verdict changed_at used_from lots inspected defectives",
                "compare": "plan value total_cost saving rates",
                "rates": "rate accept aoq ati",
            },
        ),
        (
            "crosscheck --deck - --program search",
            DECK,
            {
                "": "passed build_fault stopped_early allowed repaired ties compared not_compared "
                "first_wrong first_failure conventions digits arithmetic left_recorded_runs",
                "verdicts": "identical rounding repaired wrong crashed timed_out unreadable "
                "no_1983_answer",
            },
        ),
        ("solve -", SHEET, {"": f"part line error {SOLUTION}"}),
        (f"solve {OPTIONS} --policy", "", {"": LINE}),
        (f"solve {OPTIONS} --change-every 20", "", {"": "scheme replay", "scheme": "plan next"}),
        ("reproduce Text", "", {"cells": "how"}),
        ("run bayes2 - --summary", DECK, {"stages": "stage possible searched"}),
        ("run func - --sizes 1-3", DECK, {"rows": "n f c cost g0"}),
        (
            "theory -",
            DECK,
            {
                "": f"problem {BOUNDS} best largest_n_after_best known_rate_plan switchovers",
                "states": "stage possible to_consider with_fixed_sizes",
                "rows": SIZE,
            },
        ),
        (
            f"solve {OPTIONS} --records - --compare AQL1.0",
            "n;x\r9;1",
            {"": "saving_range", "compare": "saving_range standard"},
        ),
        ("reproduce Text", "", {"cells": "source"}),
        ("crosscheck --deck - --program search", DECK, {"": "comparisons range"}),
        ("audit", "", {"claims": "part correction"}),
        ("run bayes2 - --summary", DECK, {"stages": "settled"}),
        ("run bayes3 - --summary", DECK, {"": "sample_sizes", "stages": "with_fixed_sizes"}),
        (
            "run bayes2 - --explain 2 2 41",
            DECK,
            {"": f"program engine arithmetic problem departures {EXPLAINED} plan equations reason"},
        ),
    ],
    ids=range(21),
)
def test_json_keys(cli, audit, command, stdin, keys):
    def first(value):
        return value[0] if isinstance(value, list) else value

    printed = json.loads(cli(*command.split(), "--format", "json", stdin=stdin).out)
    assert isinstance(printed, list) == ("\n" in stdin or "--policy" in command)
    for key, names in keys.items():
        assert set(names.split()) <= set(first(first(printed)[key]) if key else first(printed))


@pytest.mark.parametrize(
    ("command", "stdin", "columns"),
    [
        ("reproduce", "", CELL),
        ("audit", "", "name claim documented verdict evidence"),
        ("run bayes3 -", DECK, f"deck {ROW}"),
        (f"solve {OPTIONS}", "", ANSWER),
        ("solve -", SHEET, f"part {ANSWER}"),
        (f"solve {OPTIONS} --policy", "", LINE),
        ("reproduce Text", "", f"{CELL} how"),
        ("theory -", DECK, f"deck {SIZE}"),
        ("run bayes2 - --summary", DECK, "deck value action n c stage possible searched"),
        ("reproduce Text", "", f"{CELL} how source"),
        ("audit", "", "name claim documented verdict evidence part correction"),
        ("run bayes2 - --explain 2 2 41", DECK, f"deck {EXPLAINED} action n c equations reason"),
        (
            "run bayes3 - --summary",
            DECK,
            f"deck value action n c stage possible searched {SETTLED} "
            "fixed sample_size with_fixed_sizes",
        ),
    ],
    ids=range(13),
)
def test_csv_columns_keep_their_places(cli, audit, command, stdin, columns):
    out = cli(*command.split(), "--format", "csv", stdin=stdin).out
    assert next(csv.reader(io.StringIO(out)))[: len(columns.split())] == columns.split()


@pytest.mark.parametrize(
    "command",
    [
        "reproduce --format text --html page.html",
        "audit --format text",
        *(f"run bayes{k} deck --engine fortran --deck-format auto" for k in "2345"),
        "run --engine python --deck-format free --format text BAYES5 deck",
        "run bayes5 --engine python card --deck-format card",
        "crosscheck --cases 1 --seed 2 --program bayes3 --program bayes4 --keep-going",
        "crosscheck --deck deck --deck-format free --against taracena-{program} --timeout 60",
        "crosscheck --deck deck --program all --allow rounding,repaired --precision single",
        "run fibon --example 1 --sizes 2 3 --repair all --trace calls.jsonl",
        "repairs stale-c",
        "run bayes3 deck --arithmetic cyber-rounded",
        "crosscheck --deck deck --against taracena-{program} --jobs 2 --arithmetic ieee",
        "solve --lot-sizes 9 20 --kv 1 --kr 1 --ka 9 --prior beta(1,9) --tolerance 0.01",
        f"solve {OPTIONS} --records log --since 1 --where part=a --inspected-column n "
        "--lot-column part "
        "--defectives-column x --date-column date --date-order dmy --compare 9:1 --rates 0.1",
        "solve --l 3 --N 30 --kI 0 --kV .6 --kr .7 --ka 14 --r0 1 --t0 21 --UL 9",
        f"solve {OPTIONS} --ki 1 --ul 9 --history 9:1 --policy --format text",
        "solve --lots 3 --lot-size 30 --fixed-cost 0 --inspection-cost .6 --rejection-cost .7 "
        "--defect-cost 14 --prior-defectives 1 --prior-items 21 --max-sample 9",
        *(f"solve {OPTIONS} --method {name}" for name in ("optimal", "exact", "1", "2a", "2B")),
        f"solve {OPTIONS} --plot alternatives a.png --plot cost-curve b.svg "
        "--plot policy-tree c.pdf --plot action-map d.png --plot oc-curve e.png",
        "solve sheet --encoding cp1252",
        "reproduce Text --how",
        "audit Efficiency",
        "run bayes3 --problem 3,0,0.6,0.7,14,1,21,30",
        "theory --example 1 --sizes 9",
        "theory --problem 3,0,0.6,0.7,14,1,21,30 --deck-format free",
        *(f"solve {OPTIONS} --method bayes{k}" for k in "2345"),
        f"solve {OPTIONS} --records log --passed-column x --sample-size 9 --keep-lines 2",
        f"solve {OPTIONS} --records items --passed-column seal --pass-value sound --skip-lines 5",
        "audit --evidence",
        "solve --example 1",
        "solve --problem 3,0,0.6,0.7,14,1,21,30 --problem 2,0,0.6,0.7,14,1,21,9",
        "theory --example 1 --example 2",
    ],
)
def test_flags(cli, audit, command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    card = "    3   0.00   0.60   0.70  14.00   1.00  21.00  30.00"
    files = {"deck": "2 0 .6 .7 14 1 21 9", "card": card, "sheet": SHEET}
    files["items"] = "lot,seal\nA,sound\nA,cracked\nA,sound\nA,sound"
    for name, text in (files | {"log": "part,date,n,x\na,1/2/2026,9,1"}).items():
        (tmp_path / name).write_text(text)
    status, out, err = cli(*command.split())
    assert status == 0, err
    assert out


@pytest.mark.parametrize(
    "words",
    [
        *(f"level II from {start}" for start in ("normal", "tightened", "reduced")),
        *("level II without reduced", "level 2", "GII"),
    ],
)
def test_the_words_for_the_standard(cli, words):
    assert cli("solve", *OPTIONS.split(), "--compare", f"AQL 1.0 {words}").status == 0


def test_the_keys_of_a_baseline(cli, tmp_path):
    path = tmp_path / "baseline.jsonl"
    cli("record", "--deck", "-", "--program", "bayes3", "--output", path, stdin=DECK)
    _header, run = map(json.loads, path.read_text().splitlines())
    assert {"program", "problem", "value", "rows", "faults"} <= set(run)


@pytest.mark.ci
def test_the_names_of_the_claims(cli, audit):
    released = (Path(__file__).parents[1] / "releases/claims.txt").read_text().splitlines()
    assert cli("audit", *released).status == 0


@pytest.mark.parametrize(
    "command", ["--version", *(f"{c} --help" for c in ("reproduce", "audit", "run", "crosscheck"))]
)
def test_help_and_version(command):
    done = subprocess.run([sys.executable, "-m", "taracena", *command.split()], capture_output=True)
    assert (done.returncode, b"taracena" in done.stdout) == (0, True)


def test_exit_statuses(cli):
    wrong = "crosscheck --deck - --program bayes4 --against taracena-bayes5"
    assert cli(*wrong.split(), stdin=DECK).status == 1
    assert cli("run", "bayes2", "-", stdin="3 0").status == 2
    for stop, status in (("close", 141), ("interrupt", 130)):
        with subprocess.Popen(
            ["taracena", "run", "bayes2", "-"],
            **dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE),
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        ) as process:
            process.stdin.write(b"5 0 1.1 1 20 1 15 40")
            process.stdin.close()
            process.stdout.readline()
            if stop == "interrupt":
                process.send_signal(signal.SIGINT)
                process.stdout.read()
            process.stdout.close()
            assert process.wait() == status


def test_a_pickle_of_the_first_release_opens():
    """In a new process, where pickle itself has to import taracena."""
    script = """if True:
        import pickle, sys
        old = pickle.load(sys.stdin.buffer)
        import taracena as t
        p = t.golden.example(1)
        assert (old["problem"], old["result"]) == (p, t.run("bayes3", p))
        assert (old["cost"], old["choice"]) == (t.pyport.func(p, 3), t.pyport.search(p))
        assert (type(old["diff"]), type(old["error"])) == (t.Difference, t.InputError)
        for name, options in {"optimal": {"history": "20:1"}, "method": {"method": "1"}}.items():
            new = t.solve(p, **options)
            assert (str(old[name]), old[name].outcomes) == (str(new), new.outcomes)
            assert old[name].policy.table().equals(new.policy.table())
    """
    stored = (Path(__file__).parents[1] / "releases/5835dda.pickle").read_bytes()
    subprocess.run([sys.executable, "-c", script], input=stored, check=True)
