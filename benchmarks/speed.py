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
from functools import partial
from pathlib import Path
from timeit import timeit

import taracena
from taracena import Problem, bridge, golden, pyport
from taracena._formats.card import write_card
from taracena._model.fields import FIELDS
from taracena._model.problem import describe

BASE = Problem(5, 0, 1.1, 1, 20, 1, 15, 300)
# Each with the most that it should take, as a share of the baseline and in megabytes.
AIMS = {
    Problem(52, 40, 1.5, 1.2, 30, 2, 50, 10_000): (1 / 3, 500),
    Problem(52, 0, 1.1, 1, 20, 1, 15, 10_000): (1 / 3, 500),
    Problem(12, 0, 0.3, 1, 20, 1, 15, 5000): (1 / 3, 500),
    Problem(250, 40, 1.5, 1.2, 30, 2, 50, 100_000): (2, 1000),
    Problem(1, 40, 1.5, 1.2, 30, 2, 50, 1_000_000): (1 / 3, 200),
    Problem(12, 40, 1.5, 1.2, 30, 2, 50, 3200): (1, None),
    Problem(5, 0, 0.3, 1, 20, 1, 15, 1000): (1 / 4, None),
    Problem(5, 0, 1.1, 1, 20, 1, 15, 1000): (1 / 3, 400),
}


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
    processes = {p: min(whole_process(p) for _ in range(3)) for p in AIMS}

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
    port, compiled = seconds(
        *(partial(e.bayes2, golden.example(5)) for e in (pyport, bridge)), rounds=1
    )
    print(f"Port / bridge, BAYES2 on Example 5   {port / compiled:7.0f}")

    print("\nWhole `taracena solve` processes")
    for problem, (spent, megabytes) in processes.items():
        share, memory = AIMS[problem]
        aim = f"{share:.2f}" + (f", {memory} MB" if memory else "")
        figures = f"{spent:6.2f} s = {spent / baseline:4.2f} baselines {megabytes:5.0f} MB"
        print(f"  {describe(problem):44}{figures}   (aim: {aim})")


if __name__ == "__main__":
    main(sys.argv[1] if sys.argv[1:] else "")
