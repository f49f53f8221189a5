"""gmpy2 is optional: it makes the audit faster, and changes no result."""

import json
import subprocess
import sys

import gmpy2
import pytest

from taracena import golden
from taracena._optimal.rational import Rational

HIDE_GMPY2 = "import sys; sys.modules['gmpy2'] = None\n"
SMALL_AUDIT = """
from taracena import golden, theory
from taracena._optimal.rational import Rational
from taracena._reproduction.audit import catalogue, grounds, trials

grounds.SINGLE_LOT_COUNT, grounds.SEQUENCE_COUNT, grounds.SMALL_LOT_COUNT = 4, 2, 2
seeded = grounds.SINGLE_LOTS, grounds.SEQUENCES, grounds.SMALL_LOTS
names = [claim.name for claim in catalogue.CLAIMS if claim.ground in seeded]
model = Rational(golden.example(1))
print(type(model.zero).__name__)
print(model.k(9), theory.bounds(golden.example(7)), trials.theory_entries(names))
"""


def python(script):
    return subprocess.check_output([sys.executable, "-c", script], text=True)


def test_gmpy2_is_used_if_it_is_installed():
    assert isinstance(Rational(golden.example(1)).k(9), gmpy2.mpq)


def test_a_small_audit_is_the_same_without_it():
    slow = python(HIDE_GMPY2 + SMALL_AUDIT).splitlines()
    fast = python(SMALL_AUDIT).splitlines()
    assert (slow[0], fast[0]) == ("Fraction", "mpq")
    assert slow[1] == fast[1]


def test_a_gmpy2_that_does_not_round_to_the_nearest_float_is_not_used():
    script = (
        "import sys, types\n"
        "sys.modules['gmpy2'] = types.SimpleNamespace(mpq=lambda *ratio: 1.7999999999999998)\n"
        "from taracena._optimal.rational import exactly\n"
        "print(repr(exactly(1.8)))"
    )
    assert python(script).strip() == "Fraction(9, 5)"


@pytest.mark.ci
def test_the_whole_audit_is_the_same_without_it(cli, audit):
    # With no pool, the audit runs in the one process from which gmpy2 is hidden.
    script = (
        "import multiprocessing\n"
        "def no_pool(*arguments): raise OSError\n"
        "multiprocessing.Pool = no_pool\n"
        "from taracena._cli import main\n"
        "main(['audit', '--format=json'])"
    )
    assert json.loads(python(HIDE_GMPY2 + script)) == json.loads(cli("audit", "--format=json").out)
