"""Each fault of the 1983 code: the engines keep it, its repair cures it, and users are told."""

import pytest
from testbed.causes import causes, is_right
from testbed.fractional_priors import fractional_priors

import taracena
from taracena import Problem, bridge, golden
from taracena._formats.card import write_card
from taracena._model.result import DEPARTURES, PROGRAMS
from taracena._programs.engines import run_on
from taracena._programs.faults import warnings_for
from taracena._programs.repairs import REPAIRS, repaired
from taracena._programs.reported import Reported
from taracena._reproduction.reproduce.compute import compute
from taracena._reproduction.reproduce.verdict import judge, printed_figures
from taracena.golden._files import known_faults

FAULTS = known_faults()
WRONG_ANSWERS = [name for name in REPAIRS if name != "wide-bound"]
CYBERS = ("cyber", "cyber-rounded")
DOUBTFUL = ("stale-c", "short-scan")  # their repairs are what the scan perhaps meant


def test_every_fault_has_a_deck():
    assert set(FAULTS) == {*REPAIRS, *DEPARTURES}


@pytest.mark.parametrize("name", WRONG_ANSWERS)
def test_the_engines_keep_the_wrong_answer(engine, name):
    assert not is_right(run_on(engine, *FAULTS[name][:2]))


@pytest.mark.parametrize("name", WRONG_ANSWERS)
def test_the_repair_cures_it(name):
    assert causes(*FAULTS[name][:2]) == (name,)


@pytest.mark.parametrize("name", [*WRONG_ANSWERS, *DEPARTURES])
def test_only_two_faults_rest_on_doubtful_readings(name):
    result = run_on(repaired(*DOUBTFUL), *FAULTS[name][:2])
    assert (is_right(result) and not result.departures) == (name in DOUBTFUL)


@pytest.mark.parametrize("arithmetic", CYBERS)
@pytest.mark.parametrize("name", [*WRONG_ANSWERS, *DEPARTURES])
def test_on_the_cyber_it_strikes_and_is_warned_of_as_listed(cli, name, arithmetic):
    program, in_ieee = FAULTS[name][:2]
    listed = FAULTS[name].on_cyber[arithmetic]
    for problem in {in_ieee, listed} - {None}:
        result = run_on(bridge, program, problem, arithmetic)
        found = *result.departures, *causes(program, problem, arithmetic)
        assert (name in found) == (problem == listed)
        err = cli("run", program, "-", "--arithmetic", arithmetic, stdin=write_card(problem)).err
        assert ("warning" in err) == (problem == listed)


@pytest.mark.parametrize("arithmetic", ["ieee", *CYBERS])
def test_only_unrounded_sums_never_leave_an_extra_factor(arithmetic):
    assert any(fractional_priors(60, arithmetic)) == (arithmetic != "cyber")


@pytest.mark.parametrize("arithmetic", ["ieee", *CYBERS])
def test_wide_bound_searches_in_vain(engine, arithmetic):
    run = "bayes4", FAULTS["wide-bound"].problem, arithmetic
    kept, cured = run_on(engine, *run), run_on(repaired("wide-bound"), *run)
    assert ("searched", "full") in {
        (a.kind, b.kind) for a, b in zip(kept.rows, cured.rows, strict=True)
    }
    assert kept.value == pytest.approx(
        cured.value, abs=1e-15 if arithmetic == "ieee" else 32e-15
    )  # 5 bits


@pytest.mark.parametrize("name", DEPARTURES)
def test_departure(engine, name):
    result = run_on(engine, *FAULTS[name][:2])
    assert result.departures == (name,)
    if name == "unset-costs":  # its costs are wrong through another fault, but none is unset
        assert [Reported(result).value(2, 3, x) is None for x in range(4)] == [False] * 4
    else:
        assert is_right(result)


@pytest.mark.parametrize("name", [*WRONG_ANSWERS, *DEPARTURES])
def test_run_and_solve_warn(cli, name):
    program, problem = FAULTS[name][:2]
    status, _, err = cli("run", program, "-", stdin=write_card(problem))
    assert status == 0
    assert "taracena: warning" in err
    method = ("exact", "1", "2a", "2b")[PROGRAMS.index(program)]
    assert taracena.solve(problem, method=method).warnings


@pytest.mark.parametrize("arithmetic", ["ieee", *CYBERS])
@pytest.mark.parametrize("number", range(1, 10))
def test_no_fault_touches_the_results_of_the_thesis(number, arithmetic):
    too_slow = arithmetic != "ieee" and 4 <= number <= 7  # for BAYES2, as they were in 1983
    for program in PROGRAMS[1:] if too_slow else PROGRAMS:
        assert warnings_for(run_on(bridge, program, golden.example(number), arithmetic)) == []


def test_with_every_fault_repaired_no_printed_figure_moves():
    printed = printed_figures()
    cured = compute(repaired(*REPAIRS))
    assert judge(cured, printed) == judge(compute(bridge), printed)


def test_a_tie_in_the_forward_pass_is_no_fault():
    assert warnings_for(bridge.bayes5(Problem(2, 0.5, 0.5, 1, 3, 1, 3, 2))) == []
