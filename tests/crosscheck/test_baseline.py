"""taracena record, and crosscheck --baseline."""

import json
import re
import shutil
import subprocess
from pathlib import Path

import pytest
from testbed import equations

from taracena import InputError, Problem, bridge, crosscheck, golden, pyport
from taracena._cli import main
from taracena._crosscheck.baseline import MAX_BYTES, parse_baseline
from taracena._crosscheck.recording import record
from taracena._formats import decoding
from taracena._model.call import UNITS, Call
from taracena._programs.repairs import repaired
from taracena.golden._files import known_faults

VERSION_1 = Path(__file__).with_name("baseline-v1.jsonl")  # stays for good, unchanged
VERSION_2 = Path(__file__).with_name("baseline-v2.jsonl")  # likewise
CYBER = VERSION_2.read_text()
LINES = VERSION_1.read_text().splitlines(keepends=True)
DECK = "3 0 0.6 0.7 14 1 21 8"


@pytest.mark.parametrize(("path", "arithmetic"), [(VERSION_1, "ieee"), (VERSION_2, "cyber")])
def test_each_version_opens_whole_and_replays(cli, path, arithmetic):
    calls = {(call.unit, call.arithmetic) for call, _ in parse_baseline(path.read_bytes())}
    assert calls == {(unit, arithmetic) for unit in UNITS}
    status, out, _ = cli("crosscheck", "--baseline", path)
    assert status == 0
    assert f"No difference in {2 * (len(path.read_text().splitlines()) - 1)} runs." in out


@pytest.mark.ci
@pytest.mark.parametrize("arithmetic", ["cyber", "cyber-rounded"])
def test_a_cyber_baseline_is_no_version_1(cli, tmp_path, arithmetic):
    """One of the 77 runs has N = t0 = 1, where the Cyber stops."""
    assert cli("record", "--arithmetic", arithmetic, "--output", tmp_path / "b").status == 0
    header = json.loads((tmp_path / "b").read_text().splitlines()[0])
    assert (header["version"], header["arithmetic"], header["runs"]) == (2, arithmetic, 76)
    for call, stored in parse_baseline((tmp_path / "b").read_bytes()):
        assert stored == getattr(bridge, call.unit)(call.problem, arithmetic=arithmetic)


def test_a_deck_that_stops_the_cyber_is_named(cli, tmp_path):
    options = "--deck", "-", "--arithmetic", "cyber", "--output", tmp_path / "b"
    cli("record", *options, stdin=f"{DECK}\n1 0 0.9 1 4 0.25 1 1").refused("0.25, 1, 1)", "stopped")
    assert list(tmp_path.iterdir()) == []


@pytest.fixture(scope="module")
def default_baseline(tmp_path_factory):
    path = tmp_path_factory.mktemp("default") / "baseline.jsonl"
    assert main(["record", "--output", str(path)]) == 0
    return path


def runs_in(path):
    return [json.loads(line) for line in path.read_text().splitlines()[1:]]


def test_a_right_port_differs_only_on_runs_that_name_a_fault(default_baseline):
    differing = []
    for run in runs_in(default_baseline):
        problem = Problem(**run["problem"])
        right = equations.answer(run["program"], [problem.lots, *problem.card])
        if right["value"] != pytest.approx(run["value"], rel=1e-9):
            differing.append(run)
        else:  # These two faults change a row or c, but not V.
            assert set(run["faults"]) <= {"wide-bound", "stale-c"}, run["card"]
    assert len(differing) == 16
    assert all(run["faults"] for run in differing)


@pytest.mark.ci
@pytest.mark.skipif(not shutil.which("node"), reason="the manual's test is in JavaScript")
def test_the_manuals_test_passes_a_right_port_and_fails_a_wrong_one(root, default_baseline):
    (script,) = re.findall(r"(?s)```text\n(.*?)```", (root / "docs/ports/baselines.md").read_text())
    right = []
    for run in runs_in(default_baseline):
        problem = Problem(**run["problem"])
        value = equations.answer(run["program"], [problem.lots, *problem.card])["value"]
        right.append([run["program"], run["problem"], value])
    folder = default_baseline.parent
    for factor, status in ((1, 0), (1.000001, 1)):
        (folder / "my_port.js").write_text(
            f"const right = {json.dumps(right)}, text = JSON.stringify;\n"
            f"module.exports = (...run) => {factor} * "
            "right.find(([program, problem]) => text([program, problem]) === text(run))[2];"
        )
        done = subprocess.run(["node", "-e", script], cwd=folder, capture_output=True, text=True)
        assert done.returncode == status, done.stderr


@pytest.mark.parametrize("fault", known_faults())
def test_the_problem_of_each_fault_is_stored_with_its_name(fault):
    program, problem = known_faults()[fault][:2]
    assert fault in record(Call(program, problem)).faults


@pytest.mark.parametrize(
    ("call", "faults"),
    [
        (Call("func", Problem(1, 0, 0.7, 1, 5, 0.1, 0.6, 2), (1,)), ("extra-factor",)),
        (Call("search", Problem(1, 0, 0.5, 1, 2, 1, 2, 3)), ("stray-point",)),
        (Call("search", golden.example(1)), ()),
        (Call("fibon", golden.example(1), (9, 30, 20)), ("two-dips",)),
        (Call("bayes2", golden.example(5)), None),  # It would take long to repair.
    ],
    ids=str,
)
def test_the_faults_of_other_runs(call, faults):
    assert record(call).faults == faults


def test_the_default_baseline_is_the_listings_runs_to_the_bit(default_baseline):
    stored = [output for _, output in parse_baseline(default_baseline.read_bytes())]
    assert repr([(r, r.rows) for r in stored]) == repr([(r, r.rows) for r in golden.recorded()])


def test_a_line_is_enough_to_test_without_python(cli, tmp_path):
    path = tmp_path / "b.jsonl"
    cli("record", "--deck", "-", "--program", "bayes3", "--output", path, stdin=DECK)
    header, line = map(json.loads, path.read_text().splitlines())
    assert (header["format"], header["version"], header["runs"]) == ("taracena-baseline", 1, 1)
    printed = json.loads(cli("run", "bayes3", "-", "--format", "json", stdin=line["card"]).out)
    assert all(line[key] == printed[key] for key in ("problem", "value", "plan", "rows"))


def test_a_port_is_judged_against_the_file():
    assert crosscheck(pyport, baseline=VERSION_1).passed
    report = crosscheck(repaired("stray-point"), baseline=VERSION_1, allow="repaired")
    assert (report.passed, list(report.repaired)) == (True, ["stray-point"])


@pytest.mark.parametrize("port", [None, bridge])
def test_a_changed_answer_fails_even_where_ours_would_pass(tmp_path, port):
    run = json.loads(LINES[-1])
    run["value"] *= 1.001
    (path := tmp_path / "b.jsonl").write_text("".join(LINES[:-1]) + json.dumps(run))
    assert (
        crosscheck(port, baseline=path, allow="rounding,repaired").first_wrong["column"] == "value"
    )


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_as_windows_saves_it(encoding):
    data = "".join(LINES).replace("\n", "\r\n").encode(encoding)
    assert parse_baseline(data) == parse_baseline(VERSION_1.read_bytes())


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "not a baseline"),
        (DECK, "not a baseline"),
        ("".join(LINES[:-1]), "cut short"),
        ("".join(LINES)[:-9], f"line {len(LINES)} is damaged"),
        ("".join(LINES).replace('"version":1', '"version":2'), "upgrade"),
        ("".join(LINES).replace('"cost":', '"cast":'), "'cost' is missing"),
        ("".join(LINES).replace('"kv":0.5', '"kv":0.4'), "card is not its problem"),
        ("".join(LINES).replace('"value":1.0', '"value":NaN,"x":1.0'), "finite"),
        (LINES[0] + "[]\n" * (len(LINES) - 1), "line 2"),
        (CYBER.replace('"version":2', '"version":3'), "upgrade"),
        (CYBER.replace('"version":2', '"version":1'), "version 1 is in IEEE"),
        (CYBER.replace('"cyber"', '"cray"'), "'cray'"),
        (CYBER.replace('"cyber"', '"cyber-rounded"', 1), "line 2 is damaged: its arithmetic"),
        (CYBER + LINES[1], "its arithmetic is ieee"),
        ("".join(LINES) + CYBER.splitlines()[1], "its arithmetic is cyber"),
    ],
    ids=range(15),
)
def test_a_damaged_file_is_refused(cli, text, words):
    cli("crosscheck", "--baseline", "-", stdin=text).refused(words)


def test_a_file_over_the_limit_is_refused_unread(cli, tmp_path, monkeypatch):
    with (path := tmp_path / "long.jsonl").open("wb") as file:
        file.truncate(MAX_BYTES + 1)  # It is all one hole, and takes no room.
    monkeypatch.setattr(decoding, "read_at_most", lambda *_: pytest.fail("the file was read"))
    cli("crosscheck", "--baseline", path).refused("larger than 1000 MB")
    with pytest.raises(InputError, match="larger than 1000 MB"):
        crosscheck(baseline=path)


def test_no_file_is_lost(cli, tmp_path):
    (path := tmp_path / "deck").write_text(DECK)
    cli("record", "--deck", path, "--output", path).refused("it is the input")
    cli("record", "--deck", "-", "--output", path, stdin="5 0 1 1 9 1 9 999").refused("too large")
    assert (path.read_text(), list(tmp_path.iterdir())) == (DECK, [path])


def test_the_value_for_a_simpler_problem_is_not_credited_to_the_file():
    report = str(crosscheck({"func": lambda problem, n: 9.0}, baseline=VERSION_1))
    assert "cost: taracena " in report
    assert "from a simpler problem than the one that failed first" in report


def test_a_file_without_the_unit_says_how_to_record_it(cli, tmp_path):
    cli("record", "--deck", "-", "--output", tmp_path / "b.jsonl", stdin=DECK)
    status, out, _ = cli("crosscheck", "--baseline", tmp_path / "b.jsonl", "--program", "func")
    assert status == 1
    assert "give taracena record --program func" in out
