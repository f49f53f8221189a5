"""crosscheck --arithmetic."""

import json
import math
from pathlib import Path

import pytest

from taracena import InputError, Problem, bridge, crosscheck, pyport
from taracena._crosscheck import diagnose
from taracena._model.call import UNITS
from taracena._programs.variants import port_copy, source
from taracena.golden._files import known_faults

FAULTS = known_faults()
SMALL = Problem(2, 0, 0.6, 0.7, 14, 1, 21, 6)
STOPS = Problem(1, 0, 0.9, 1, 4, 0.25, 1, 1)
CYBERS = pytest.mark.parametrize("arithmetic", ["cyber", "cyber-rounded"])
IN_IEEE = {unit: lambda *call, unit=unit: getattr(bridge, unit)(*call) for unit in UNITS}


@CYBERS
def test_our_engines_agree_and_stop_alike(cli, arithmetic):
    options = "--deck", "-", "--program", "all", "--arithmetic", arithmetic, "--format", "json"
    status, out, _ = cli("crosscheck", *options, stdin="2 0 .6 .7 14 1 21 6\n1 0 .9 1 4 .25 1 1")
    found = json.loads(out)
    assert (status, found["arithmetic"]) == (0, arithmetic)
    assert {v for v, runs in found["verdicts"].items() if runs} == {"identical", "no_1983_answer"}


def test_an_engine_that_does_not_stop_is_wrong(monkeypatch):
    monkeypatch.setattr(pyport, "bayes2", IN_IEEE["bayes2"])
    assert crosscheck(problems=STOPS, programs="bayes2", arithmetic="cyber").verdicts["wrong"] == 1


@CYBERS
def test_a_port_in_doubles_differs_by_rounding(arithmetic):
    report = crosscheck(IN_IEEE, problems=[SMALL, STOPS], arithmetic=arithmetic, allow="rounding")
    assert report.passed, str(report)
    assert report.verdicts["rounding"] > report.verdicts["no_1983_answer"] > 0


def test_a_function_that_takes_the_arithmetic_is_told_it():
    report = crosscheck(pyport, problems=SMALL, arithmetic="cyber")
    assert report.passed
    assert "in the Cyber's unrounded arithmetic" in str(report)


def test_a_fault_that_only_the_port_has_is_named_by_its_tie():
    deck = FAULTS["extra-factor"].problem
    report = crosscheck(IN_IEEE, problems=deck, programs="bayes2", arithmetic="cyber")
    assert report.verdicts["rounding"] == 1
    assert "1  FUNC: ASI > TI" in str(report)


def test_doubles_pass_where_the_search_for_ties_gives_up(monkeypatch):
    monkeypatch.setattr(diagnose, "CYBER_SLOWNESS", math.inf)
    deck = FAULTS["extra-factor"].problem
    report = crosscheck(IN_IEEE, problems=deck, programs="bayes2", arithmetic="cyber")
    assert report.verdicts["rounding"] == 1
    assert "replayed in IEEE doubles" in str(report)


def test_a_bug_is_still_wrong():
    port = port_copy({"func": source("func").replace("* f) / tl", "* f) / tl + 1e-9")})
    report = crosscheck(port, problems=SMALL, arithmetic="cyber", allow="rounding,repaired")
    assert report.first_wrong["unit"] == "func"
    assert 'arithmetic="cyber"' in str(report)


def test_a_baseline_keeps_its_own_arithmetic():
    ieee, cyber = (Path(__file__).with_name(f"baseline-v{k}.jsonl") for k in (1, 2))
    assert crosscheck(pyport, baseline=cyber, arithmetic="cyber").passed
    assert not crosscheck(IN_IEEE, baseline=cyber).passed
    for path, other in ((ieee, "cyber"), (cyber, "ieee"), (cyber, "cyber-rounded")):
        with pytest.raises(InputError, match="the baseline's arithmetic is"):
            crosscheck(baseline=path, arithmetic=other)
    with pytest.raises(InputError, match="not 'vax'"):
        crosscheck(arithmetic="vax")


@pytest.mark.ci
@CYBERS
def test_doubles_raise_no_false_alarm(arithmetic):
    report = crosscheck(IN_IEEE, cases=20, arithmetic=arithmetic, allow="rounding,repaired")
    assert report.passed, str(report)


@pytest.mark.ci
@CYBERS
def test_doubles_pass_with_extra_factor_in_hundreds_of_states(arithmetic):
    deck = Problem(8, 0, 1, 1, 10, 0.43, 10.12, 40)
    report = crosscheck(IN_IEEE, problems=deck, programs="bayes3", arithmetic=arithmetic)
    assert report.verdicts["rounding"] == 1, str(report)
