"""The recorded runs of the listing: both engines repeat them, and they reach every branch."""

import json
import re
import subprocess
from pathlib import Path

import coverage
import pytest
from testbed.builds import build as build_programs

from taracena import first_difference, golden, pyport, run
from taracena._crosscheck.cases import edge_cases
from taracena._formats.card import write_card
from taracena._model.problem import describe
from taracena._model.result import PROGRAMS
from taracena._programs.self_check import arithmetic_fault
from taracena.golden._files import known_faults

RECORDED = golden.recorded()


@pytest.mark.parametrize("expected", RECORDED, ids=range(1, len(RECORDED) + 1))
def test_recorded_run(engine, expected):
    found = getattr(engine, expected.program)(expected.problem)
    difference = first_difference(expected, found)
    if difference is not None:
        call = f"{expected.program.upper()} {describe(expected.problem)}"
        fault = arithmetic_fault("python" if engine is pyport else "fortran")
        pytest.fail(f"{call}: {difference}\nSo {fault}.", pytrace=False)


@pytest.fixture(scope="module")
def departures():
    """The listing has no answer to record on these, and only these reach the departures."""
    runs = (run(program, problem) for problem in edge_cases() for program in PROGRAMS[1:])
    unset = known_faults()["unset-costs"]
    return [run(*unset[:2]), *(result for result in runs if result.departures)]


def unreached_in_port(results):
    folder = Path(pyport.__file__).parent
    meter = coverage.Coverage(None, branch=True, config_file=False, include=f"{folder}/*")
    with meter.collect():
        for result in results:
            getattr(pyport, result.program)(result.problem)
    missed = set()
    for path in folder.glob("[!_]*.py"):
        lines = path.read_text().splitlines()
        for number, (exits, taken) in meter.branch_stats(str(path)).items():
            if taken < exits:
                missed.add(lines[number - 1].strip())
    return missed


def test_every_branch_of_the_port_is_reached(departures):
    probe_limit = {"if len(com.probes) < MPROBE:"}
    in_departures = {"if kf[i] == 0:", "if i > NKF83:", "if ja < j:", "if com.sstar > com.tl:"}
    assert unreached_in_port(RECORDED) == probe_limit | in_departures
    assert unreached_in_port(RECORDED + departures) == probe_limit


def gcov_lines(root, build, flags, results):
    """Builds the four programs, runs the cards, and yields each source line with its counts."""

    def call(*command, **options):
        return subprocess.run(command, cwd=build, check=True, capture_output=True, **options).stdout

    folder = root / "legacy_fortran"
    units = [path for path in folder.glob("*.f") if path.stem not in ("reals", "blocks")]
    build_programs(build, ["-O0", "--coverage", "-ffp-contract=off", *flags])
    for result in results:
        card = write_card(result.problem)
        assert call(build / result.program, input=card, text=True) == result.report()
    for unit in units:
        (file,) = json.loads(call("gcov", "-bjt", f"{unit.stem}.o"))["files"]
        source = unit.read_text().splitlines()
        yield from ((source[line["line_number"] - 1].strip(), line) for line in file["lines"])


@pytest.mark.ci
def test_every_line_of_the_fortran_runs_within_its_arrays(root, tmp_path, departures):
    checks = ["-fcheck=bounds,do,pointer", "-finit-real=nan"]
    lines = list(gcov_lines(root, tmp_path, checks, RECORDED + departures))
    missed = {text for text, line in lines if not line["count"]}
    assert len(lines) > 250
    # Where a statement is continued, its first line holds only the bounds errors.
    assert {text for text in missed if not text.endswith(",")} == set()


@pytest.mark.ci
def test_every_branch_of_the_fortran_is_reached(root, tmp_path):
    """Bounds checks add branches of their own, so this build has none."""
    lines = list(gcov_lines(root, tmp_path, [], RECORDED))
    tests = [(text, line) for text, line in lines if re.match(r"(ELSE )?IF|DO|&", text)]
    missed = {text for text, line in tests if any(not b["count"] for b in line["branches"])}
    assert len(tests) > 60
    interrupts_and_memory = {text for text in missed if re.search("HALT|STATUS", text)}
    assert missed - interrupts_and_memory == {
        "IF (NPROBE < MPROBE) THEN",
        # The departures, which the test above reaches
        "IF (KF(I) == 0) THEN",
        "IF (I > NKF83) DEPART(DTABLE) = 1",
        "IF (JA < J) DEPART(DLOOP) = 1",
        "IF (SSTAR > TL) DEPART(DUNSET) = 1",
    }
