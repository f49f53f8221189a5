"""Whether the stated range of a saving holds, and how our advice fares against MIL-STD-105E.

usage: python studies/savings.py [RECORDS FOR EACH SUPPLIER [FIRST SEED]]

The range's settings were chosen on the suppliers of TUNING, with seeds below 100,000. The suppliers
of HELD_OUT had no part in that. A supplier is a Markov chain over some defect rates.

It plans from each of 100 records, and follows our advice and the standard at level II through
2,000 true futures. The true saving is the mean difference in their costs. The table has the
suppliers of HELD_OUT, whose records and plants are in testbed/saving_trials.py. Each saving is
over the standard, as a share of its cost.

- "stated" is the mean of compare.saving, which assumes the plan's model.
- "range" is the median range, and "true" is the mean of what the plans really saved.
- "below" counts the records whose true saving fell below the range, and "clean" those of them that
  held no bad lot. "lost" counts the records on which the standard won.
- "best" is the true saving over the AQL that turns out best in hindsight.

  supplier                                  stated        range  true  below  clean  lost  best
  steady at 0.6%                               31%  -27% to 42%   30%      0      0     0   23%
  steady at 2.8%                                7%    -9% to 8%    4%      0      0    16    3%
  steady at 0.9%, long                         29%   22% to 36%   29%      1      0     0   16%
  uneven: evenly from 0.2% to 3%               23%  -31% to 29%   16%      0      0     0    7%
  uneven: beta(0.7, 45)                        15%   -5% to 18%    2%      1      0    43   -3%
  uneven: 0.5%, 2% or 7% at random              8%    -5% to 9%  -13%      2      0    51  -13%
  always bad: 4% to 9%                          5%    -2% to 6%    5%      1      0     8    4%
  always bad: 6% to 30%                         4%    -1% to 7%    5%      0      0     4    3%
  spells: 0.5% for 14 lots, 9% for 4            7%   -2% to 15%    4%      3      2     3    1%
  spells: 1% for 9 lots, 6% for 5               5%   -3% to 14%    5%      4      2     6   -2%
  spells: 1.5% for 18 lots, 25% for 3          11%    0% to 14%    3%     11      9    10    3%
  rare spells: 0.7% for 45 lots, 12% for 4     16%    2% to 27%   -3%     36     36    36  -13%
  drifting from 0.5% up to 8%                  10%   -3% to 16%  -36%     76      0    95  -39%
  0.4%, but one lot in 30 at 35%               22%   -2% to 35%  -45%     41     41    43  -52%

On these suppliers, the range of the saving over not sampling missed at most once in 100.

The study goes on to the 37 suppliers of TUNING, with new seeds. Two of them show further limits.
If spells of 2% and of 10% last eight lots each, and the record has 25 samples of 50, the range
missed 17 records in 100. If every lot is either 10% or 45% defective, the range of the saving over
not sampling missed 14. A third has a range so narrow that the simulation's own noise looks like a
miss, so the study also counts the misses that exceed twice that noise.
"""

import sys

import pandas as pd
from testbed.saving_trials import HELD_OUT, PLANT_NAMES, TUNING, Case, measure


def row(name: str, case: Case, seeds: range) -> str:
    results = pd.DataFrame([measure(case, seed) for seed in seeds])
    below = results.true < results.low
    clearly_below = results.true + 2 * results.noise < results.low
    cells = (
        name,
        f"{PLANT_NAMES[case.plant.aql]}, {case.past} of {case.n}",
        f"{results.stated.mean():.0%}",
        f"{results.low.median():.0%} to {results.high.median():.0%}",
        f"{results.true.mean():.0%}",
        str(below.sum()),
        str(clearly_below.sum()),
        str((clearly_below & ~results.saw_bad_lot).sum()),
        str(results.below_not_sampling.sum()),
        str((results.true < 0).sum()),
        f"{results.over_best_aql.mean():.0%}",
    )
    return f"| {' | '.join(cells)} |"


def main(records: int = 100, first_seed: int = 100_000) -> None:
    seed = first_seed
    for title, cases in (("Held out", HELD_OUT), ("Used in tuning", TUNING)):
        print(
            f"{title}\n| supplier | plant, record | stated | range | true | below the range "
            "| clearly below | of those, no bad lot on record | below, over not sampling "
            "| standard wins | true over the best AQL |"
        )
        for name, case in cases.items():
            print(row(name, case, range(seed, seed + records)), flush=True)
            seed += records


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
