"""Speed, as ratios within one run.

usage: python benchmarks/speed.py [LISTING]

LISTING is a script that runs the appendix's listing as `LISTING --timing bayes2`. Without
it, the baseline is this project's BAYES2.
"""

import gc
import os
import platform
import shlex
import subprocess
import sys
import time
from collections.abc import Callable
from functools import partial
from io import StringIO
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory
from timeit import timeit
from typing import NamedTuple
from unittest.mock import patch

import taracena
from taracena import Problem, bridge, golden, pyport
from taracena._formats.card import write_card
from taracena._model.fields import FIELDS
from taracena._model.problem import describe
from taracena._optimal.compiled import cores

BASE = Problem(5, 0, 1.1, 1, 20, 1, 15, 300)
ROOT = Path(__file__).parents[1]
WITHOUT_GMPY2 = (
    "import sys; sys.modules['gmpy2'] = None; from taracena._cli import main; sys.exit(main())"
)


class Job(NamedTuple):
    """The arguments of a command, and the most that it should take, in baselines and megabytes."""

    name: str
    arguments: list[str]
    aim: float
    megabytes: int | None = None
    program: tuple[str, ...] = (sys.executable, "-m", "taracena")


def solving(problem: Problem, aim: float, megabytes: int | None = None) -> Job:
    options = [f"--{field.symbol}={getattr(problem, field.name)}" for field in FIELDS[:-1]]
    return Job(f"solve {describe(problem)}", ["solve", *options], aim, megabytes)


def within(tolerance: float, exact: Job) -> Job:
    """A looser tolerance should never take longer than the exact answer."""
    arguments = [*exact.arguments, f"--tolerance={tolerance}"]
    return Job(f"the same, within {tolerance}", arguments, exact.aim)


def unequal(costs: str) -> Job:
    """300 seeded lots of 50 to 500, with these kI, kV, kr, ka, r0 and t0."""
    rng = Random(1)
    sizes = [str(rng.randint(50, 500)) for _ in range(300)]
    options = [f"--{f.symbol}={x}" for f, x in zip(FIELDS[1:7], costs.split(), strict=True)]
    return Job(f"solve 300 unequal lots, {costs}", ["solve", *options, "--lot-sizes", *sizes], 1)


def record_with_spells(lots: int) -> str:
    """A supplier whose rate is 0.9% for 10 lots at a time on average, and then 15% for 4.5."""
    rng, bad, lines = Random(1), False, ["inspected,defectives"]
    for _ in range(lots):
        lines.append(f"50,{sum(rng.random() < (0.15 if bad else 0.009) for _ in range(50))}")
        bad ^= rng.random() < (1 / 4.5 if bad else 1 / 10)
    return "\n".join(lines)


def from_record(folder: Path, lots: int, aim: float) -> Job:
    path = folder / f"{lots}.csv"
    path.write_text(record_with_spells(lots))
    options = "--lots 52 --lot-size 2000 --ki 40 --kv 1.5 --kr 1.2 --ka 30"
    arguments = ["solve", "--records", str(path), *options.split()]
    return Job(f"solve --records, {lots:,} lots", arguments, aim)


def commands(folder: Path) -> list[Job]:
    port = shlex.join([sys.executable, str(ROOT / "examples/func_batch.py")])
    checking = ["--against", port, "--batch", "--program=func", "--allow=rounding,repaired"]
    theory = ["theory", "--problem=1,40,1.5,1.2,30,2,50,1000000"]
    at_the_limit = solving(Problem(50, 40, 1.5, 1.2, 30, 2, 50, 1000), 2)
    return [
        solving(Problem(52, 40, 1.5, 1.2, 30, 2, 50, 10_000), 1 / 3, 500),
        solving(Problem(52, 0, 1.1, 1, 20, 1, 15, 10_000), 1 / 3, 500),
        solving(Problem(12, 0, 0.3, 1, 20, 1, 15, 5000), 1 / 3, 500),
        solving(Problem(250, 40, 1.5, 1.2, 30, 2, 50, 100_000), 2, 1000),
        solving(Problem(52, 0, 0.5, 1, 5000, 0.5, 3000, 10_000), 1 / 2),
        solving(Problem(3, 0.1, 0.9, 1, 1000, 0.001, 1, 20_000), 2),
        unequal("40 1.5 1.2 30 2 50"),
        unequal("40 0.5 1.2 30 2 50"),
        solving(Problem(1, 40, 1.5, 1.2, 30, 2, 50, 1_000_000), 1 / 3, 200),
        solving(Problem(12, 40, 1.5, 1.2, 30, 2, 50, 3200), 1),
        solving(Problem(12, 40, 0.5, 1.2, 30, 2, 50, 3200), 2, 600),
        solving(Problem(5, 0, 0.3, 1, 20, 1, 15, 1000), 1 / 4),
        solving(Problem(5, 0, 1.1, 1, 20, 1, 15, 1000), 1 / 3, 400),
        at_the_limit,
        *(within(tolerance, at_the_limit) for tolerance in (0.00001, 0.00003, 0.0001)),
        from_record(folder, 100, 1),
        from_record(folder, 1000, 10),
        from_record(folder, 100_000, 10),
        Job("theory, a lot of 1,000,000", theory, 1),
        Job("the same, with every row as CSV", [*theory, "--format=csv"], 1),
        Job("the same, with every row as JSON", [*theory, "--format=json"], 1),
        Job("reproduce --arithmetic cyber", ["reproduce", "--arithmetic=cyber"], 3),
        Job("the same, for Table 1 alone", ["reproduce", "Table 1", "--arithmetic=cyber"], 0.5),
        Job("audit", ["audit"], 3),
        Job("audit without gmpy2", ["audit"], 3, program=(sys.executable, "-c", WITHOUT_GMPY2)),
        Job("crosscheck --batch, FUNC in SciPy", ["crosscheck", *checking], 2),
        Job("make check", ["check"], 5, program=("make", "-C", str(ROOT))),
    ]


def seconds(*jobs: Callable[[], object], rounds: int = 3) -> list[float]:
    """Each job's shortest time. They take turns, so that a busy spell slows all alike."""
    times = [[timeit(job, setup=gc.enable, number=1) for job in jobs] for _ in range(rounds)]
    return [min(column) for column in zip(*times, strict=True)]


def whole_process(job: Job) -> tuple[float, float]:
    """Seconds and peak megabytes, from start to exit."""
    start = time.perf_counter()
    with subprocess.Popen(
        [*job.program, *job.arguments],
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
    ) as process:
        said = process.stderr.read().decode()
        _, process.returncode, usage = os.wait4(process.pid, 0)
    if process.returncode or "could not be met" in " ".join(said.split()):
        sys.exit(f"{said}\n{job.name} failed")
    unit = 1e6 if sys.platform == "darwin" else 1e6 / 1024
    return time.perf_counter() - start, usage.ru_maxrss / unit


def seconds_for_ranges(record: str) -> float:
    """The time that one call of solve spends on the ranges of its two savings."""
    # These are imported late, since they would add to the memory of every child process.
    import pandas as pd

    from taracena._planner import claims

    costs = dict(lots=52, lot_size=2000, ki=40, kv=1.5, kr=1.2, ka=30)
    with patch.object(claims, "saving_ranges", wraps=claims.saving_ranges) as ranges:
        taracena.solve(records=pd.read_csv(StringIO(record)), compare="AQL 1.0", **costs)
    (spent,) = seconds(partial(claims.saving_ranges, *ranges.call_args.args))
    return spent


def diagnose_a_wrong_bayes2() -> None:
    """The port is wrong on Example 1, but not on much smaller problems. It takes no time itself."""

    def port(problem: Problem) -> float:
        is_large = (problem.lots - 1) * problem.lot_size >= 50
        return bridge.bayes2(problem).value + (3e-4 if is_large else 0)

    options = {"problems": golden.example(1), "allow": "rounding,repaired"}
    if not taracena.crosscheck({"bayes2": port}, **options).first_wrong:
        sys.exit("the wrong BAYES2 passed")


def run_listing(script: str, problem: Problem) -> None:
    command = [script, "--timing", "bayes2"]
    subprocess.run(command, input=write_card(problem), text=True, check=True, capture_output=True)


def main(listing: str) -> None:
    print(f"{platform.machine()}, {cores()} cores; problem {describe(BASE)}", flush=True)
    # A child's peak memory starts at its parent's, so these go before the parent grows.
    with TemporaryDirectory() as folder:
        processes = [(j, min(whole_process(j) for _ in range(3))) for j in commands(Path(folder))]

    jobs: list[Callable[[], object]] = [partial(bridge.bayes2, BASE)]
    has_listing = Path(listing).is_file()
    if has_listing:
        run_listing(listing, golden.example(1))  # compiles it
        jobs.append(partial(run_listing, listing, BASE))
    times = seconds(*jobs)
    ours, baseline = times[0], times[-1]
    print(f"\nBAYES2 through the bridge, all rows  {ours:7.3f} s")
    if has_listing:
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

    (verdict,) = seconds(diagnose_a_wrong_bayes2, rounds=1)  # A second round could use a cache.
    print(f"Verdict on a wrong BAYES2, in baselines {verdict / baseline:4.2f}   (aim: 2 or less)")

    print("\nThe ranges of savings, for 52 lots")
    records = {
        "100 steady lots": "inspected,defectives\n" + "50,1\n50,2\n50,3\n50,2\n" * 25,
        "100 lots with spells": record_with_spells(100),
        "1,000 lots with spells": record_with_spells(1000),
    }
    for name, record in records.items():
        spent = seconds_for_ranges(record)
        print(f"  {name:48}{spent:6.2f} s = {spent / baseline:4.2f} baselines   (aim: 0.25)")

    print("\nWhole processes")
    for job, (spent, megabytes) in processes:
        aim = f"{job.aim:.2f}" + (f", {job.megabytes} MB" if job.megabytes else "")
        figures = f"{spent:6.2f} s = {spent / baseline:4.2f} baselines {megabytes:5.0f} MB"
        print(f"  {job.name:48}{figures}   (aim: {aim})")


if __name__ == "__main__":
    main(sys.argv[1] if len(sys.argv) > 1 else "")
