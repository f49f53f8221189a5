"""run --repair, and the diffs of taracena repairs."""

import json
import shutil
import subprocess

import pytest
from testbed.causes import is_right

import taracena
from taracena import InputError, golden, pyport
from taracena._crosscheck.cases import random_problems
from taracena._formats.card import write_card
from taracena._programs.repairs import REPAIRS, repaired, repaired_sources
from taracena.golden._files import known_faults

FAULTS = known_faults()


@pytest.mark.parametrize("name", FAULTS)
def test_every_fault_is_cured_and_warned_of_no_more(cli, name):
    program, problem = FAULTS[name][:2]
    options = "--repair", "all", "--format", "json"
    status, out, err = cli("run", program, "-", *options, stdin=write_card(problem))
    result = taracena.run(program, problem, repair="all")
    assert (status, json.loads(out)["value"]) == (0, result.value)
    assert is_right(result)
    assert "known fault" not in err


def test_one_repair_leaves_the_other_faults():
    program, problem = FAULTS["stray-point"][:2]
    assert not is_right(taracena.run(program, problem, repair="stale-c,endless-loop"))
    assert is_right(taracena.run(program, problem, repair=["stale-c", "stray-point"]))
    assert not is_right(taracena.run(program, problem))


def test_the_repair_of_underflow_changes_no_other_bit():
    for problem in random_problems(30, 2):
        assert repaired("underflow").bayes3(problem) == pyport.bayes3(problem)


@pytest.mark.parametrize("name", REPAIRS)
def test_the_diff_is_the_repair(cli, root, tmp_path, name):
    shutil.copytree(root / "pyport", tmp_path / "pyport")
    diff = cli("repairs", name).out
    subprocess.run(["git", "apply"], input=diff, text=True, cwd=tmp_path, check=True)
    for unit, text in repaired_sources([name]).items():
        assert (tmp_path / f"pyport/{unit}.py").read_text() == text


def test_bad_requests(cli):
    cli("run", "bayes2", "--example", 1, "--repair", "typo").refused("typo", "stale-c")
    cli("run", "bayes2", "--example", 1, "--repair", "all", "--engine", "fortran").refused("python")
    cli("repairs", "typo").refused("typo")
    with pytest.raises(InputError, match="not '5'"):
        taracena.run("bayes2", golden.example(1), repair=5)
