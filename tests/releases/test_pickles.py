"""What each release pickled opens whole, and says what it said then."""

import gzip
import pickle
from pathlib import Path

import pytest
from stored_objects import facts

import taracena

FOLDER = Path(__file__).parent
STORED = [
    pytest.param(data, known, id=f"{path.name.removesuffix('.pickle.gz')}: {name}")
    for path in sorted(FOLDER.glob("*.pickle.gz"))
    for name, (data, known) in pickle.loads(gzip.decompress(path.read_bytes())).items()
]


def assert_still_holds(known, found):
    """A later release may add keys."""
    if isinstance(known, dict):
        for key in known:
            assert_still_holds(known[key], found[key])
    else:
        assert found == known


@pytest.mark.parametrize(("data", "known"), STORED)
def test_a_stored_object_keeps_its_facts(data, known, request, recwarn):
    value = pickle.loads(data)
    is_solved_again = request.node.callspec.id == "fb1fb89: within a tolerance"
    assert sum("solved again" in str(each.message) for each in recwarn) == is_solved_again
    assert_still_holds(known, facts(value))
    assert str(value)
    assert repr(value)
    assert_still_holds(known, facts(pickle.loads(pickle.dumps(value))))
    if isinstance(value, taracena.Solution) and value.lot == 1:
        assert value.policy.plan(1) == value.plan


def test_an_old_solution_agrees_with_its_policy_though_the_solver_has_changed():
    with pytest.warns(UserWarning, match="it was solved again"):
        old = pickle.loads((FOLDER / "51c726a-bounded.pickle").read_bytes())
    assert taracena.solve(old.problem, tolerance=0.01).plan.n == 234
    for solution in (old, pickle.loads(pickle.dumps(old))):
        assert type(solution) is taracena.Solution
        assert type(solution.policy) is taracena.Policy
        assert solution.policy.plan(1, 0, 0) == solution.plan == ("sample", 233, 9)
        for outcome in solution.outcomes:
            for defectives in range(outcome.defectives_from, outcome.defectives_to + 1):
                assert solution.policy.plan(2, 233, defectives) == outcome.next_plan
        table = solution.policy.table()
        assert (table.n[0], set(table.inspected[table.lot == 2])) == (233, {233})
