"""The Fortran and the port agree to the bit, whatever else is going on."""

import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from testbed.problems import PARITY_PROBLEMS

from taracena import Problem, bridge, golden, pyport
from taracena._crosscheck.cases import edge_cases
from taracena._crosscheck.checks import calls_for, quick_programs
from taracena._model.call import UNITS
from taracena._model.cyber import CyberStop
from taracena._model.problem import describe
from taracena._programs.engines import call_on


def outcome(engine, call):
    """A float's repr has every bit."""
    try:
        output = call_on(engine, call)
    except CyberStop as stop:
        return str(stop)
    return repr((output, getattr(output, "rows", ())))


def assert_parity(problem, arithmetic="ieee"):
    for call in calls_for(problem, quick_programs(problem, UNITS)):
        call = call._replace(arithmetic=arithmetic)
        assert outcome(bridge, call) == outcome(pyport, call), call


@pytest.mark.parametrize("problem", PARITY_PROBLEMS, ids=describe)
def test_edge_cases_and_seeded_problems(problem):
    assert_parity(problem)


@st.composite
def any_problem(draw):
    """Numbers of any size, and with more digits than a card holds."""
    costs = st.floats(1e-6, 1e5)
    kr, t0 = draw(costs), draw(st.floats(0.01, 0.99) | st.floats(1.01, 1e6))
    ka, r0 = kr * draw(st.floats(1.001, 1e4)), t0 * draw(st.floats(0.001, 0.999))
    kv = draw(costs | st.floats(0.1, 2).map(lambda share: share * kr))
    size = draw(st.integers(1, 12))
    ki, ul = draw(st.just(0) | costs), draw(st.integers(1, size))
    return Problem(draw(st.integers(1, 3)), ki, kv, kr, ka, r0, t0, size, ul)


@settings(max_examples=200)
@given(any_problem())
def test_any_problem(problem):
    assert_parity(problem)


@pytest.mark.parametrize("arithmetic", ["cyber", "cyber-rounded"])
class TestOnTheCyber:
    def test_edge_cases(self, arithmetic):
        for problem in edge_cases():
            if problem.lots * problem.lot_size <= 30:
                assert_parity(problem, arithmetic)

    @settings(max_examples=40)
    @given(any_problem())
    def test_any_problem(self, arithmetic, problem):
        assert_parity(problem, arithmetic)

    @pytest.mark.ci
    def test_all_edge_cases_and_seeded_problems(self, arithmetic):
        for problem in PARITY_PROBLEMS:
            assert_parity(problem, arithmetic)


@pytest.mark.ci
def test_bayes2_runs_the_examples_that_the_thesis_could_not():
    assert bridge.bayes2(golden.example(4)) == pyport.bayes2(golden.example(4))


def test_results_do_not_depend_on_other_threads_or_earlier_calls():
    units = ("search", "bayes3", "bayes4", "bayes5")
    jobs = [(unit, problem) for problem in PARITY_PROBLEMS[::2] for unit in units]
    expected = [getattr(pyport, unit)(problem) for unit, problem in jobs]
    with ThreadPoolExecutor(8) as pool:
        found = list(pool.map(lambda job: getattr(bridge, job[0])(job[1]), jobs * 3))
    assert found == expected * 3


def test_ctrl_c_stops_the_fortran_and_leaves_it_usable():
    """Left alone, the run takes many minutes."""
    main = threading.main_thread().ident
    threading.Timer(0.3, signal.pthread_kill, (main, signal.SIGINT)).start()
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            bridge.bayes2(Problem(2, 0, 1.1, 1, 20, 1, 15, 2400))
    finally:
        signal.signal(signal.SIGINT, previous)
    assert bridge.bayes3(golden.example(1)) == pyport.bayes3(golden.example(1))


def test_the_port_needs_nothing_compiled():
    script = (
        "import sys; from taracena import pyport, golden; pyport.bayes2(golden.example(8)); "
        "print([m for m in sys.modules if m in ('numpy', 'pandas') or m.endswith('_legacy')])"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "[]\n"
