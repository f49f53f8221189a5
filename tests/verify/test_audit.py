"""The audit gives the documented verdicts, and each of its checks can fail."""

import json
import math

import numpy as np
import pytest

from taracena import Problem, bridge, golden, pyport
from taracena._optimal.rational import Rational
from taracena._verify.audit import claims, theory
from taracena._verify.audit.arithmetic import Precision


def test_verdicts(cli, audit):
    status, out, _ = cli("audit", "--format", "json")
    refuted = [claim["name"] for claim in json.loads(out)["claims"] if claim["verdict"] != "held"]
    assert status == 0
    assert refuted == [
        "Ditonic at switchovers",
        "Ditonic for constant c",
        "Efficiency",
        "Precision of counts",
    ]


def test_a_verdict_that_is_not_the_documented_one_gives_status_1(cli, audit):
    audit[0] = audit[0]._replace(verdict="refuted")
    status, out, _ = cli("audit")
    assert status == 1
    assert out.endswith("differs from the documented one for Theorem 3.1.\n")


class Noisy(Rational):
    """A model in which the theorems have no reason to hold."""

    def _g(self, n, s=0, x=0):
        return super()._g(n, s, x)[:: -1 if n == 2 else 1]

    def _p(self, s=0, x=0):
        return super()._p(s, x) * (1 + (self.zero + s % 2) / 1000)

    def _f(self, n, s=0, x=0, c=None):
        return super()._f(n, s, x, c) + self.kr * ((7 * n + 3 * s + x) % 5 - 2)

    def _later(self, lot, n, s=0, x=0):
        return super()._later(lot, n, s, x) + 2 * self.kr * ((lot + 3 * n + x) % 4) * (
            lot < self.lots
        )


def test_every_claim_fails_in_a_wrong_model(monkeypatch):
    monkeypatch.setattr(theory, "Rational", Noisy)
    monkeypatch.setattr(theory, "SINGLE_LOTS", 60)
    monkeypatch.setattr(theory, "SEQUENCES", 20)
    assert [entry.name for entry in theory.theory_entries() if entry.verdict != "refuted"] == []


def test_a_claim_whose_premise_is_never_met_does_not_hold(monkeypatch):
    monkeypatch.setattr(claims, "CLAIMS", [claims.Claim("empty", "", lambda model: iter(()))])
    assert [entry.verdict for entry in theory.theory_entries()] == ["untested"]


@pytest.mark.parametrize("number", range(4, 8))
def test_bayes2_confirms_the_exact_column_of_table_7(audit, number):
    table = next(entry for entry in audit if entry.name == "Efficiency").tables[0][1]
    result = bridge.bayes2(golden.example(number))
    assert table[number - 3][1] == f"{result.value:.4f} ({result.plan.n},{result.plan.c})"


def test_53_bits_are_the_floats_of_the_port():
    assert Precision(53).bayes3(golden.example(1)) == pyport.bayes3(golden.example(1))


def test_24_bits_are_numpy_single_precision():
    class Single(Problem):
        @property
        def card(self):
            return tuple(map(np.float32, super().card))

    numbers = 1, 0.1, 0.28, 0.3, 3, 7, 10, 1000
    single = pyport.func(Single(*numbers), 40)
    assert Precision(24).func(Problem(*numbers), 40) == single != pyport.func(Problem(*numbers), 40)


@pytest.mark.parametrize("bits", [24, 48])
def test_results_have_no_more_bits_than_the_model(bits):
    values = [Precision(bits, chopped=c).bayes3(golden.example(1)).value for c in (False, True)]
    assert all((math.frexp(value)[0] * 2**bits).is_integer() for value in values)
    assert values[0] != values[1]


def test_the_counts_that_move_are_states_on_a_limit():
    """E(p) = 1 - kV/kr = 1/7 exactly, so the last bit decides."""
    runs = (engine.bayes2(golden.example(1)) for engine in (pyport, Precision(48, chopped=True)))
    a, b = ({(r.stage, r.r, r.t) for r in run.rows if r.kind == "searched"} for run in runs)
    assert [t / r for _, r, t in a ^ b] == [7] * 5


def test_every_theorem_and_corollary_is_a_claim(audit):
    names = {f"Theorem 3.{i}" for i in range(1, 12)} | {"Corollary 3.1", "Corollary 3.2"}
    assert names <= {entry.name for entry in audit}
