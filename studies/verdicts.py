"""The verdicts of crosscheck on ports that are known to have no bug. Exits 1 if one is wrong.

usage: python studies/verdicts.py [SEEDS [SCRIPT THAT RUNS THE LISTING]]

Each port gets the edge cases, the wide cases, and the 300 random problems of each of SEEDS seeds.
No two ports share a seed. Every second random problem is put into another unit of money, so that
the wide range is also tried on problems that nobody chose. The subroutines from the equations are
quick, and ties matter most in SEARCH, so they get more seeds.

Most ports are one Fortran source, compiled so that it rounds differently: builds.py has the flags
for "fused" and "reordered".

The script that runs the listing serves this study, `make test-ci` and `make bench`. To make one:

1. Type in the appendix. docs/thesis/scan.md lists the places where our scan was uncertain.
2. Enlarge its arrays: the tables of states to 501 entries on each side, and the work arrays of
   SEARCH and FIBON to 10,000.
3. Compile each program with its subroutines. We used gfortran 12.2 with -std=legacy
   -ffixed-line-length-none -fdefault-real-8 -ffp-contract=off -fno-automatic -O1 -fcheck=bounds
   -finit-real=nan.
4. Let the script take a program's name, such as bayes2, and run it on the card from standard
   input. Given --digits before the name, it must print reals with the format ES25.16E3 in place of
   F8.3. For this study it must compile the program itself, by calling gfortran and keeping the
   result under $TMPDIR.
5. `make bench` gives it --timing. It should then compile at -O2 without the checks, with tables
   of 1,201 entries a side, and print only the first lot's row.
"""

import sys
from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import count, cycle, islice
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from testbed.builds import FUSED, REORDERED, build, build_example, build_listing

from taracena._crosscheck.campaign import Campaign
from taracena._crosscheck.cases import edge_cases, random_problems
from taracena._crosscheck.checks import calls_for, quick_programs
from taracena._crosscheck.outcome import EXPLAINED
from taracena._crosscheck.report_text import report_text
from taracena._crosscheck.spelling import Spelling
from taracena._crosscheck.wide_cases import in_other_money, wide_calls
from taracena._model.call import UNITS, Call
from taracena._model.result import PROGRAMS

UNITS_OF_MONEY = ("1", "0.001", "1", "70", "1", "2000")


class RightPort(NamedTuple):
    name: str
    command: str | list[str]
    units: tuple[str, ...] = PROGRAMS
    batch: bool = False
    precision: str = "double"
    times_the_seeds: int = 1


def ports(work: Path, listing: Path | None) -> Iterator[RightPort]:
    equations = [sys.executable, str(Path(__file__).with_name("equations.py"))]
    yield RightPort("the equations, 17 digits", equations, UNITS, batch=True)
    yield RightPort("the equations, 4 decimals", [*equations, "4"], UNITS, batch=True)
    yield RightPort("their SEARCH", equations, ("search",), batch=True, times_the_seeds=30)
    yield RightPort(
        "their FUNC, FIBON", equations, ("func", "fibon"), batch=True, times_the_seeds=5
    )
    yield RightPort("the C example", build_example(work), ("func", "bayes5"))
    builds = {"fused": FUSED, "reordered": REORDERED}
    for name, flags in builds.items():
        command = build(work / name, flags)
        yield RightPort(f"ours, {name}, 3 digits", command)
        yield RightPort(f"ours, {name}, 17 digits", f"{command} --digits")
    for name, flags in {"plain": ["-O2", "-ffp-contract=off"], "fused": FUSED}.items():
        command = build(work / f"single-{name}", [*flags, "-freal-8-real-4"])
        yield RightPort(f"ours in 32 bits, {name}", f"{command} --digits", precision="single")
    if listing is None or not listing.is_file():
        return
    for name, flags in builds.items():
        command = build_listing(work / f"listing-{name}", listing, flags)
        yield RightPort(f"the listing, {name}, 3 digits", f"{command} {{program}}")
        yield RightPort(f"the listing, {name}, 17 digits", f"{command} --digits {{program}}")


def calls_at(seeds: Sequence[int], port: RightPort) -> list[Call]:
    problems = edge_cases()
    for seed in seeds:
        for problem, factor in zip(random_problems(300, seed), cycle(UNITS_OF_MONEY)):
            problems.append(in_other_money(problem, Decimal(factor)))
    calls = []
    for problem in problems:
        calls += calls_for(problem, quick_programs(problem, port.units))
    return calls + wide_calls(port.units)


def passes(port: RightPort, seeds: Sequence[int]) -> bool:
    outcome = Campaign(
        port=port.command,
        units=port.units,
        cases=0,
        seed=0,
        allow=EXPLAINED,
        precision=port.precision,
        timeout=600,
        keep_going=True,
        decks=calls_at(seeds, port),
        batch=port.batch,
    ).run()
    counts = {verdict: runs for verdict, runs in outcome.verdicts.items() if runs}
    print(f"{port.name}, {len(seeds)} seeds, {len(outcome.findings):,} runs: {counts}", flush=True)
    if not outcome.passed:
        print(report_text(outcome, Spelling.FLAGS), flush=True)
    return outcome.passed


def main(seed_count: int, listing: Path | None) -> int:
    unused_seeds = count(1)
    passed = []
    with TemporaryDirectory() as folder:
        for port in ports(Path(folder), listing):
            seeds = list(islice(unused_seeds, seed_count * port.times_the_seeds))
            passed.append(passes(port, seeds))
    return 0 if all(passed) else 1


if __name__ == "__main__":
    script = Path(sys.argv[2]).resolve() if len(sys.argv) > 2 else None
    sys.exit(main(int(sys.argv[1]) if len(sys.argv) > 1 else 1, script))
