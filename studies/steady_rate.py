"""How the test of a steady rate does on simulated records.

usage: python studies/steady_rate.py [RECORDS FOR EACH LINE]

For each line below it simulates 4,000 steady records, 1,000 whose rate is halved half-way, and
1,000 whose rate wanders as a beta of shape 1.5. The shape of a beta is the smaller of its two
parameters: the lower it is, the more the rates vary. The last two columns are the shares that the
test found. A share of false alarms has a standard error of 0.2 points.

  lots  sample sizes   rate  false alarms  halved  wandering
    12  80, 125, 200   3.0%          1.3%     14%        56%
    30  125            7.5%          1.4%     96%       100%
    30  125            4.0%          1.4%     65%        97%
    54  50            23.0%          1.1%    100%       100%
    30  20, 500        0.2%          1.5%      4%         4%
   200  50             0.1%          1.2%      3%         1%
"""

import sys
from collections import Counter

from testbed.steadiness_trials import SHAPES, simulate

from taracena._planner.steadiness import STEADY


def main(count: int) -> None:
    print("| lots | sample sizes | rate | false alarms | halved: found | wandering: found |")
    for shape in SHAPES:
        steady, halved, wandering = (
            Counter(found.verdict for found in simulate(shape, kind, records))
            for kind, records in (
                ("steady", count),
                ("halved", count // 4),
                ("wandering", count // 4),
            )
        )
        shares = 1 - steady[STEADY] / count, halved["changed"] * 4 / count
        cells = f"{shares[0]:.1%} | {shares[1]:.0%} | {wandering['wandering'] * 4 / count:.0%}"
        print(
            f"| {shape[0]} | {', '.join(map(str, shape[1]))} | {shape[2]:.1%} | {cells} |",
            flush=True,
        )


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 4000)
