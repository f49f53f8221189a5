import json

import pytest

import taracena
from taracena._model.lots import Lots
from taracena._optimal.unpruned import Unpruned

# Dear and cheap inspection, then a size for the exact solver alone and one for the lattice alone.
SMALL = [(3, 5, 0.6, 0.7, 14, 1, 21, 150), (4, 1, 0.2, 1, 9, 0.7, 5, 90)]
LARGE = [(5, 5, 0.6, 0.7, 14, 1, 21, 1000), (12, 40, 1.5, 1.2, 30, 1.5, 40, 20_000)]
SOLVE = f"""
import json, taracena
found = [taracena.solve(taracena.Problem(*card)) for card in {SMALL + LARGE}]
print(json.dumps([(x.value, x.error_bound) for x in found]))
"""


@pytest.fixture(scope="session")
def assert_full_solver():
    """Holds another install's kernel to NumPy's plain recursion, and at size to this install's.

    It takes a function that runs a script in that install and returns its output.
    """
    known = [(Unpruned(Lots(taracena.Problem(*card))).value, 1e-12) for card in SMALL]
    large = [taracena.solve(taracena.Problem(*card)) for card in LARGE]
    known += [(solution.value, solution.error_bound) for solution in large]

    def check(run_script):
        found = json.loads(run_script(SOLVE))
        for (value, bound), (known_value, known_bound) in zip(found, known, strict=True):
            assert value - bound <= known_value + 1e-12
            assert known_value - known_bound <= value + 1e-12
        assert all(bound < 1e-7 * value for value, bound in found[:-1])
        assert found[-1][1] <= 0.0005 * found[-1][0]

    return check
