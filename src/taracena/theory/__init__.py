"""The quantities of chapter 3 of the thesis, for any problem.

These functions follow the thesis's equations. They do not run the 1983 code, and have none of
its faults. All but ``state_counts`` are about a single lot, and ignore the number of lots.

Notes
-----
The time grows in proportion to N, because each K'(n) is worked out from the one before it, by
equation 3.33. That equation is misprinted, and docs/thesis/errata.md has the form that we use.

EVPI, bound 3.39, the two limits and the known-rate plan are computed in exact fractions, with
each input taken as the decimal that you wrote. The table, LBS and bound 3.40 use floating point.
The tests in tests/theory compare them with a brute-force sum in exact fractions on 60 small
problems, of which 15 are degenerate. On five lots of 1,000,000 items they compare K'(n) at three
sizes with a sum in 40 digits. In both tests the costs agree to one part in 10**11.

Examples
--------
>>> from taracena import golden, theory
>>> table = theory.single_lot(golden.example(4))
>>> int(table.n[table.cost.idxmin()])
15
"""

from ._bounds import Bounds, bounds, known_rate_plan, largest_n_after
from ._sample_sizes import single_lot
from ._states import state_counts

__all__ = ["Bounds", "bounds", "known_rate_plan", "largest_n_after", "single_lot", "state_counts"]
