"""Both engines in the Cyber's arithmetic. test_parity.py holds them to each other."""

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from taracena import InputError, Problem, bridge, golden, pyport
from taracena._model.arithmetic import ARITHMETICS
from taracena.golden._files import cyber_values

CYBERS = pytest.mark.parametrize("arithmetic", ["cyber", "cyber-rounded"])


@CYBERS
@pytest.mark.parametrize(
    "engine", [bridge, pytest.param(pyport, marks=pytest.mark.ci)], ids=["fortran", "python"]
)
def test_the_values_that_an_emulator_gave(engine, arithmetic):
    runs = cyber_values(arithmetic)
    assert len(runs) == 5
    for program, problem, value in runs:
        result = getattr(engine, program)(problem, arithmetic=arithmetic)
        assert (result.value, result.arithmetic, result.problem) == (value, arithmetic, problem)
        assert {type(cell) for row in result.rows for cell in row} <= {int, str, float, type(None)}


@CYBERS
@pytest.mark.parametrize(
    ("unit", "problem"),
    [
        ("bayes2", Problem(1, 0, 0.9, 1, 4, 0.25, 1, 1)),  # t + n - 1
        ("bayes3", Problem(2, 0, 0.5, 1, 1 + 2**-51, 1, 2, 5)),  # ka - kr
        ("bayes2", Problem(2, 0, 0.5, 1, 2, 1e9 - 1.2e-6, 1e9, 5)),  # t - r
    ],
)
def test_where_the_cyber_would_have_stopped(engine, arithmetic, unit, problem):
    assert getattr(engine, unit)(problem).value > 0
    with pytest.raises(InputError, match=r"the Cyber would have stopped here.*divides by zero"):
        getattr(engine, unit)(problem, arithmetic=arithmetic)
    assert engine.func(golden.example(1), 9, arithmetic=arithmetic).c == 0


@CYBERS
def test_g0_underflows_sooner_than_in_ieee(engine, arithmetic):
    problem = Problem(1, 0, 0.5, 1, 2, 5e8, 1e9, 2000)  # each factor of g(0) is about 1/2
    assert engine.func(problem, 970, arithmetic=arithmetic).g0 == pytest.approx(2.0**-970, 1e-3, 0)
    assert engine.func(problem, 980, arithmetic=arithmetic).g0 == 0 < engine.func(problem, 980).g0


@pytest.mark.parametrize("name", ["CYBER", "", None, 60, ["cyber"]])
def test_an_unknown_arithmetic_is_refused(engine, name):
    with pytest.raises(InputError, match="ieee, cyber or cyber-rounded"):
        engine.search(golden.example(1), arithmetic=name)


def test_threads_keep_their_own_arithmetic(engine):
    def value(arithmetic):
        return engine.bayes3(golden.example(1), arithmetic=arithmetic).value

    expected = [value(arithmetic) for arithmetic in ARITHMETICS]
    with ThreadPoolExecutor(6) as pool:
        assert list(pool.map(value, ARITHMETICS * 6)) == expected * 6
    assert len(set(expected)) == 3


def test_the_two_builds_keep_apart_where_symbols_are_shared():
    script = (
        "import os, sys, numpy; sys.setdlopenflags(os.RTLD_NOW | os.RTLD_GLOBAL); "
        "from taracena import bridge, golden; "
        "print([bridge.bayes3(golden.example(1), arithmetic=a).value for a in sys.argv[1:]])"
    )
    for order in (ARITHMETICS, ARITHMETICS[::-1]):
        expected = [pyport.bayes3(golden.example(1), arithmetic=a).value for a in order]
        out = subprocess.check_output([sys.executable, "-c", script, *order], text=True)
        assert out == f"{expected}\n"


def test_ieee_is_the_default():
    assert bridge.bayes3(golden.example(1)) == bridge.bayes3(golden.example(1), arithmetic="ieee")
