"""Problem checks its fields."""

import math

import pytest

from taracena import InputError, Problem
from taracena._model.problem import derived


@pytest.mark.parametrize("value", [math.nan, "0.6", None, True, 1j, 10**400])
def test_bad_field_from_python(value):
    with pytest.raises(InputError, match="kV must be a"):
        Problem(3, 0, value, 0.7, 14, 1, 21, 30)


def test_learning_may_pass_the_limits_on_input():
    firm = Problem(3, 0, 0.6, 0.7, 14, 1e8, 1e9, 30)
    assert (derived(firm, t0=1e9 + 30).t0, firm.t0) == (1e9 + 30, 1e9)
    with pytest.raises(InputError, match="at most 1e9"):
        Problem(3, 0, 0.6, 0.7, 14, 1e8, 1e9 + 30, 30)
