"""What schemes cost on simulated suppliers, against the best fixed plan chosen with hindsight.

usage: python studies/schemes.py [RECORDS FOR EACH SUPPLIER [FIRST SEED]]

A supplier is a Markov chain over a few rates, so its costs are exact. They are worked out
apart from the package's own arithmetic. Each of its 50 records has 100 lots, with at least two bad
spells or bad lots, and the scheme is costed over the next 52. The seeds were not used in tuning,
but the kinds of supplier were. The suppliers and their costs are in testbed/scheme_trials.py.

- "none" counts the records that passed as steady and so got no scheme. The rest leaves them out.
- "mean" and "worst" divide the scheme's true cost by that of the best fixed plan.
- "stated" divides the cost that solve states by the true cost, and "far" counts the records on
  which the two differ by more than a factor of 1.5.

  supplier       none   mean  worst        stated  far
  spells A          0  0.996  1.000  0.84 to 1.23    0
  spells B          0  0.874  0.907  0.95 to 1.54    1
  spells C          0  0.864  0.884  0.66 to 1.09    1
  single lots A     0  1.003  1.014  0.96 to 1.37    0
  single lots B     0  1.034  1.049  1.21 to 2.11   11
  drift A           6  0.969  1.036  0.61 to 1.59    3
  drift C           0  0.954  1.184  0.71 to 1.72    3
  mild spells A     0  1.090  1.126  0.87 to 1.64    7
  jumps A           1  0.965  0.987  0.70 to 1.08    0
  wandering A       0  1.003  1.011  0.83 to 1.04    0

The two far misses for spells B and C follow an unusually long spell, from which the model expects
the present state to last. The model knows only jumps, and 100 lots may show little of a drift.
"""

import sys

import numpy as np
from testbed.scheme_trials import SUPPLIERS, measure


def main(count: int = 50, first: int = 1000) -> None:
    print("| supplier | no scheme | true / fixed: mean | worst | stated / true | beyond 1.5 |")
    for name, supplier in SUPPLIERS.items():
        found = [measure(supplier, seed) for seed in range(first, first + count)]
        ratios, stated = np.transpose([pair for pair in found if pair])
        beyond = (np.maximum(stated, 1 / stated) > 1.5).sum()
        print(
            f"| {name} | {found.count(None)} | {ratios.mean():.3f} | {ratios.max():.3f} "
            f"| {stated.min():.2f} to {stated.max():.2f} | {beyond} |",
            flush=True,
        )


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
