"""--arithmetic, and arithmetic= in Python."""

import csv
import json

import pytest

import taracena
from taracena import golden
from taracena.golden._files import cyber_values

VALUES = {"ieee": taracena.run("bayes3", golden.example(1)).value} | {
    name: cyber_values(name)[1][2] for name in ("cyber", "cyber-rounded")
}
RUN = "run", "bayes3", "--example", 1


@pytest.mark.parametrize("arithmetic", VALUES)
@pytest.mark.parametrize("how", ["--engine=fortran", "--engine=python", "--repair=all"])
def test_json_says_which_arithmetic_made_it(cli, arithmetic, how):
    found = json.loads(cli(*RUN, how, "--arithmetic", arithmetic, "--format", "json").out)
    assert (found["arithmetic"], found["value"]) == (arithmetic, VALUES[arithmetic])


def test_the_report_stays_the_1983_report_and_a_note_names_the_arithmetic(cli):
    status, out, err = cli(*RUN, "--arithmetic", "cyber")
    assert (status, out) == (0, cli(*RUN).out)
    assert err == "taracena: note: computed in the Cyber's unrounded arithmetic\n"


def test_csv_gains_a_column(cli):
    *_, row = csv.DictReader(cli(*RUN, "--arithmetic=cyber", "--format=csv").out.splitlines())
    assert (row["arithmetic"], float(row["value"])) == ("cyber", VALUES["cyber"])


@pytest.mark.parametrize("arithmetic", VALUES)
def test_both_engines_leave_the_same_trace(cli, tmp_path, arithmetic):
    for engine in ("fortran", "python"):
        cli(*RUN, "--arithmetic", arithmetic, "--engine", engine, "--trace", tmp_path / engine)
    lines = (tmp_path / "fortran").read_text().splitlines()
    assert lines == (tmp_path / "python").read_text().splitlines()
    assert {json.loads(line).get("arithmetic", "ieee") for line in lines} == {arithmetic}


@pytest.mark.parametrize("engine", ["fortran", "python"])
def test_a_stop_names_its_deck_and_leaves_no_trace(cli, tmp_path, engine):
    options = "--arithmetic", "cyber", "--engine", engine, "--trace", tmp_path / "calls"
    decks = "1 0 0.5 1 4 1 4 2\n1 0 0.9 1 4 0.25 1 1"
    cli("run", "bayes2", "-", *options, stdin=decks).refused("deck 2: the Cyber would have stopped")
    assert list(tmp_path.iterdir()) == []


def test_an_unknown_arithmetic(cli):
    cli(*RUN, "--arithmetic", "vax").refused("vax", "cyber-rounded")
    for call in (
        taracena.reproduce,
        lambda **how: taracena.run("bayes3", golden.example(1), **how),
    ):
        with pytest.raises(taracena.InputError, match="not 'vax'"):
            call(arithmetic="vax")


@pytest.mark.ci
def test_reproduce_on_the_cyber(cli):
    status, out, _ = cli("reproduce", "--arithmetic", "cyber", "--format", "json")
    found, usual = json.loads(out), json.loads(cli("reproduce", "--format", "json").out)
    assert (status, found["arithmetic"], found["summary"]) == (0, "cyber", usual["summary"])
    assert sum(found["summary"].values()) == 231
    for engine in ("fortran", "python"):
        assert VALUES["cyber"] in [cell[engine] for cell in found["cells"]]


@pytest.mark.ci
def test_reproduce_with_the_rounded_instructions(cli):
    frame = taracena.reproduce(arithmetic="cyber-rounded")
    assert frame.attrs["arithmetic"] == "cyber-rounded"
    assert list(frame["verdict"]) == list(taracena.reproduce()["verdict"])
    assert VALUES["cyber-rounded"] in list(frame["python"])
    last = cli("reproduce", "--arithmetic", "cyber-rounded").out.splitlines()[-1]
    assert last.startswith("Reproduced on both engines in the Cyber's rounded arithmetic (180)")
