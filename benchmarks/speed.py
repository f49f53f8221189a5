"""Speed, as ratios within one run.   usage: python benchmarks/speed.py [LISTING]

LISTING is a script that runs the appendix's listing as `LISTING --timing bayes2`. Without
it, the baseline is this project's BAYES2.
"""

import gc
import os
import platform
import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from timeit import timeit

import taracena
from taracena import Problem, bridge, golden, pyport
from taracena._formats.deck import write_card
from taracena._model.fields import FIELDS
from taracena._model.problem import describe

BASE = Problem(5, 0, 1.1, 1, 20, 1, 15, 300)
GROWTH = [
    *(replace(BASE, lot_size=size) for size in (100, 300, 1000, 3000, 10_000)),
    *(replace(BASE, lots=lots, lot_size=200) for lots in (10, 20, 50)),
    # Cheap inspection makes two break-even rates, and no sample size can be ruled out.
    *(replace(BASE, kv=0.3, lot_size=size) for size in (300, 1000)),
]


def seconds(*jobs: Callable[[], object], rounds: int = 3) -> list[float]:
    """Each job's shortest time. They take turns, so that a busy spell slows all alike."""
    times = [[timeit(job, setup=gc.enable, number=1) for job in jobs] for _ in range(rounds)]
    return [min(column) for column in zip(*times, strict=True)]


def whole_process(problem: Problem) -> tuple[float, float]:
    """Seconds and peak megabytes of `taracena solve`, from start to exit."""
    options = [f"--{field.symbol}={getattr(problem, field.name)}" for field in FIELDS[:-1]]
    start = time.perf_counter()
    process = subprocess.Popen(
        [sys.executable, "-m", "taracena", "solve", *options],
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    )
    _, process.returncode, usage = os.wait4(process.pid, 0)
    if process.returncode:
        sys.exit(f"taracena solve failed on {describe(problem)}")
    unit = 1e6 if sys.platform == "darwin" else 1e6 / 1024
    return time.perf_counter() - start, usage.ru_maxrss / unit


def run_listing(script: str, problem: Problem) -> None:
    command = [script, "--timing", "bayes2"]
    subprocess.run(command, input=write_card(problem), text=True, check=True, capture_output=True)


def main(listing: str) -> None:
    print(f"{platform.machine()}, {os.cpu_count()} cores; problem {describe(BASE)}", flush=True)
    # A child's peak memory starts at its parent's, so these go before the parent grows.
    growth = {}
    print("\nWhole `taracena solve` process")
    for problem in GROWTH:
        growth[problem] = spent, megabytes = whole_process(problem)
        print(f"  {describe(problem):36}{spent:7.2f} s {megabytes:6.0f} MB", flush=True)

    jobs: list[Callable[[], object]] = [partial(bridge.bayes2, BASE)]
    if Path(listing).is_file():
        run_listing(listing, golden.example(1))  # compiles it
        jobs.append(partial(run_listing, listing, BASE))
    times = seconds(*jobs)
    ours, baseline = times[0], times[-1]
    print(f"\nBAYES2 through the bridge, all rows  {ours:7.3f} s")
    if jobs[1:]:
        print(f"BAYES2 of the listing, one row       {baseline:7.3f} s")
        print(f"  bridge / listing                   {ours / baseline:7.2f}   (aim: 1 or less)")
    else:
        print("  The listing is absent, so this is the baseline.")
    (solver,) = seconds(partial(taracena.solve, BASE), rounds=5)
    print(f"Optimal solver                       {solver:7.3f} s")
    print(f"  baseline / solver                  {baseline / solver:7.0f}   (aim: 100 or more)")
    spent, megabytes = growth[replace(BASE, lot_size=1000)]
    print(f"  process at N = 1000 / baseline     {spent / baseline:7.2f}   (aim: under 0.33)")
    print(f"  its memory                         {megabytes:7.0f} MB (aim: under 400)")
    port, compiled = seconds(
        *(partial(e.bayes2, golden.example(5)) for e in (pyport, bridge)), rounds=1
    )
    print(f"Port / bridge, BAYES2 on Example 5   {port / compiled:7.0f}")


if __name__ == "__main__":
    main(sys.argv[1] if sys.argv[1:] else "")
