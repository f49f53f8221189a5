"""Each check of the audit can fail. Faults are planted in the model, and in the checks."""

import ast
import inspect
from functools import cache

import pytest

from taracena._model.problem import derived
from taracena._optimal.rational import Rational
from taracena._reproduction.audit import catalogue, grounds, printed, symbols, trials
from taracena._reproduction.audit.claims import Claim
from taracena._reproduction.audit.reference import Lot, beta_runs

CHECKED = [claim for claim in catalogue.CLAIMS if claim.check is not None]
SWAPS = {ast.Add: ast.Sub, ast.Sub: ast.Add, ast.Mult: ast.Div, ast.Div: ast.Mult}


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


def verdicts(names):
    return {entry.name: entry.verdict for entry in trials.theory_entries(names)}


def test_the_claims_on_seeded_problems_fail_in_a_wrong_model(monkeypatch):
    monkeypatch.setattr(grounds, "Rational", Noisy)
    monkeypatch.setattr(grounds, "SINGLE_LOT_COUNT", 60)
    monkeypatch.setattr(grounds, "SEQUENCE_COUNT", 20)
    true = [claim for claim in CHECKED if claim.documented != "refuted"]
    tried = [c.name for c in true if c.ground in (grounds.SINGLE_LOTS, grounds.SEQUENCES)]
    standing = [
        name for name, verdict in verdicts(tried).items() if verdict in ("held", "corrected")
    ]
    # The first says only that something can happen, and the others use no cost.
    assert standing == ["Convexity", "Three switchovers", "Backward states"]


def test_the_claims_on_small_lots_fail_against_a_wrong_reference(monkeypatch):
    cost = Lot.outcome_cost

    def wrong_runs(*arguments):
        return [
            [chance * (8 + (bad + 2 * good) % 3) / 8 for bad, chance in enumerate(row)]
            for good, row in enumerate(beta_runs(*arguments))
        ]

    def wrong_cost(lot, n, x, y, accepted):
        return cost(lot, n, x, y, accepted) + lot.kr * (1 + (n + accepted) % 2 * 3)

    monkeypatch.setattr(grounds, "beta_runs", wrong_runs)
    monkeypatch.setattr(Lot, "outcome_cost", wrong_cost)
    monkeypatch.setattr(grounds, "SMALL_LOT_COUNT", 12)
    tried = [claim.name for claim in CHECKED if claim.ground == grounds.SMALL_LOTS]
    standing = [name for name, verdict in verdicts(tried).items() if verdict != "refuted"]
    # These count samples or states, or compare two prior densities, and so use neither of the two.
    numbers = ("3.4", "3.10", "3.41", "3.46", "4.1")
    assert standing == [*(f"Equation {number}" for number in numbers), "Fewer states"]


@pytest.mark.ci
def test_the_symbols_fail_if_the_code_runs_on_another_problem(monkeypatch):
    def other(problem):
        return Rational(
            derived(problem, ka=problem.ka + 1, kv=problem.kv * 2, r0=problem.r0 - 0.005)
        )

    monkeypatch.setattr(symbols, "Rational", other)
    tried = [claim.name for claim in CHECKED if claim.ground == symbols.RUNS]
    standing = [name for name, verdict in verdicts(tried).items() if verdict != "refuted"]
    assert standing == []


@cache
def subjects_of(ground):
    return ground.subjects()


def formula_nodes(function):
    """The operations in the thesis's formulas, which a check assigns to `stated`."""
    for statement in ast.walk(function):
        if isinstance(statement, ast.Assign | ast.AugAssign):
            target = statement.targets[0] if isinstance(statement, ast.Assign) else statement.target
            if getattr(target, "id", None) == "stated":
                operations = (node for node in ast.walk(statement) if hasattr(node, "op"))
                yield from (node for node in operations if type(node.op) in SWAPS)


def with_each_fault(check):
    """Yields the check with one operation of a formula reversed, and that operation's text."""
    (function,) = ast.parse(inspect.getsource(check)).body
    function.decorator_list = []
    for node in list(formula_nodes(function)):
        right, node.op = node.op, SWAPS[type(node.op)]()
        names = dict(check.__globals__)
        exec(compile(ast.Module([function], []), "a faulty check", "exec"), names)
        yield names[function.name], ast.unparse(node)
        node.op = right


def is_caught(check, ground):
    for subject in subjects_of(ground):
        try:
            if any(case is not True for case in check(subject)):
                return True
        except (ZeroDivisionError, IndexError, ValueError, TypeError):
            return True
    return False


@pytest.mark.ci
def test_every_reversed_operation_in_a_formula_is_caught():
    planted, missed = 0, []
    for claim in CHECKED:
        for faulty, text in with_each_fault(claim.check):
            planted += 1
            if not is_caught(faulty, claim.ground):
                missed.append((claim.name, text))
    assert planted > 300
    assert missed == []


def test_a_fault_in_an_equation_refutes_it(monkeypatch):
    (claim,) = (claim for claim in CHECKED if claim.name == "Equation 3.36")
    faulty, _ = next(with_each_fault(claim.check))
    monkeypatch.setattr(catalogue, "CLAIMS", [claim._replace(check=faulty)])
    (entry,) = trials.theory_entries()
    assert (entry.documented, entry.verdict) == ("held", "refuted")


@pytest.mark.parametrize(
    ("name", "table", "row", "column", "text"),
    [
        ("Method 2B is worst", "Table 7", "V, Example 7", "Method 2B", "2.490"),
        ("Method 2A is best", "Table 7", "V, Example 5", "Method 2A", "4.060"),
        ("First samples", "Table 4", "plan, Example 3", "Method 2B", "(6,0)"),
        ("Execution times", "Table 7", "Example 6", "Method 2A", "0.400"),
        ("Note to Figure 3", "Figure 3", "lot 3", "state", "(3,64)"),
        ("Heading of Table 9", "Table 9", "Example 2", "single-lot cost", "0.944"),
    ],
)
def test_a_changed_figure_refutes_what_is_said_of_it(monkeypatch, name, table, row, column, text):
    figures = printed.printed_times() if name == "Execution times" else printed.printed_figures()
    assert figures[table, row, column] != text
    monkeypatch.setitem(figures, (table, row, column), text)
    assert verdicts([name]) == {name: "refuted"}


def judged(monkeypatch, check, **fields):
    claim = Claim("planted", "", "", "held", check, grounds.THESIS)._replace(**fields)
    monkeypatch.setattr(catalogue, "CLAIMS", [claim])
    return verdicts(None)["planted"]


def test_a_claim_whose_premise_is_never_met_does_not_hold(monkeypatch):
    assert judged(monkeypatch, lambda _: iter(())) == "untested"


def test_a_misprint_that_does_no_harm_is_not_called_corrected(monkeypatch):
    fields = {"documented": "corrected", "misprints": {"slip": "words"}}
    assert judged(monkeypatch, lambda _, slip=False: iter([not slip]), **fields) == "corrected"
    assert judged(monkeypatch, lambda _, slip=False: iter([True]), **fields) == "untested"
    assert judged(monkeypatch, lambda _, slip=False: iter([False]), **fields) == "refuted"


def test_a_condition_that_does_not_save_a_claim_is_noticed(monkeypatch):
    def saved(_, conditional=False):
        yield conditional

    def not_saved(_, conditional=False):
        yield False

    assert judged(monkeypatch, saved, condition="words") == "refuted"
    assert judged(monkeypatch, not_saved, condition="words") == "untested"
