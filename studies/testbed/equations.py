"""All seven units from the thesis's equations alone, with none of the 1983 code's short cuts.

It tries every n, and gives a row for every state, first lot first. studies/slips.csv quotes pieces
of this file, so a change here may need a change there.
"""

from collections.abc import Sequence
from functools import cache, lru_cache
from math import exp, floor, lgamma
from typing import Any, NamedTuple

Found = dict[str, Any]


class Lot(NamedTuple):
    """The costs, the state (r, t) and the size of one lot."""

    ki: float
    kv: float
    kr: float
    ka: float
    r: float
    t: float
    size: int


def log_beta(a: float, b: float) -> float:
    return lgamma(a) + lgamma(b) - lgamma(a + b)


@lru_cache(maxsize=50_000)
def chances(r: float, t: float, n: int, most: int) -> list[float]:
    """Gives the chance of x defectives among n items, for x from 0 to ``most`` (equation 3.14)."""
    prior = log_beta(r, t - r)
    return [
        exp(log_beta(r + x, t - r + n - x) - prior - log_beta(x + 1, n - x + 1)) / (n + 1)
        for x in range(most + 1)
    ]


def func(lot: Lot, n: int) -> Found:
    """Gives the cost per item of a sample of n, with its c and F (equations 3.20 to 3.22)."""
    ki, kv, kr, ka, r, t, size = lot
    c = floor(kr * (t + n) / ka - r)
    c = max(-1, min(n, c))
    f = sum((ka * (r + x) / (t + n) - kr) * g for x, g in enumerate(chances(r, t, n, c)))
    cost = (ki + n * (kv + kr * r / t) + (size - n) * (kr + f)) / size
    return {"cost": cost, "c": c, "f": f}


def cheapest(lot: Lot, sizes: Sequence[int]) -> Found:
    """Gives the cheapest of these sample sizes, and its place among them."""
    plans = [func(lot, n) for n in sizes]
    place = min(range(len(sizes)), key=lambda i: plans[i]["cost"])
    return {"cost": plans[place]["cost"], "n": sizes[place], "c": plans[place]["c"], "place": place}


def search(lot: Lot) -> Found:
    """Gives the best sample of a single lot, whose size is n*."""
    best = cheapest(lot, range(1, lot.size + 1))
    return {key: best[key] for key in ("cost", "n", "c")}


def fixed_sizes(unit: str, lots: int, lot: Lot, ul: int) -> list[int]:
    """Gives the sample size of each lot but the last, by Method 1, 2A or 2B (section 4.3)."""
    sizes: list[int] = []
    for stage in range(1, lots):
        if unit == "bayes3":  # The lots that are left count as one, in the state expected by then.
            sampled = sum(sizes)
            expected = lot._replace(r=lot.r + sampled * lot.r / lot.t, t=lot.t + sampled)
            pooled = expected._replace(size=(lots - stage + 1) * lot.size)
        elif unit == "bayes4":  # All the lots count as one.
            pooled = lot._replace(size=lots * lot.size)
        else:  # Each lot counts by itself.
            pooled = lot._replace(size=lot.size)
        n_star = search(pooled)["n"]
        sizes.append(min(n_star, ul))
    return sizes


def program(unit: str, lots: int, first: Lot, ul: int) -> Found:
    """Solves recursion 3.45, as corrected in docs/thesis/errata.md.

    Its n and c are those of the best sample, even if none is taken.
    """
    fixed = [] if unit == "bayes2" else fixed_sizes(unit, lots, first, ul)
    rows = []

    def sizes_to_try(stage: int, lot: Lot) -> Sequence[int]:
        if stage == lots:
            last_lot_sizes = range(1, lot.size + 1)
            return last_lot_sizes
        if unit == "bayes2":
            return range(1, first.size + 1)
        return [fixed[stage - 1]]

    @cache
    def solved(stage: int, seen: int, found: int) -> Found:
        lot = first._replace(r=first.r + found, t=first.t + seen)
        options = []
        for n in sizes_to_try(stage, lot):
            plan = func(lot, n)
            if stage < lots:
                for x, g in enumerate(chances(lot.r, lot.t, n, n)):
                    plan["cost"] += g * solved(stage + 1, seen + n, found + x)["value"]
            options.append((plan["cost"], n, plan["c"]))
        sampling, n, c = min(options)
        left = lots - stage + 1
        reject = left * lot.kr
        accept = left * lot.ka * lot.r / lot.t
        value = min(reject, accept, sampling)
        state = {"stage": stage, "r": lot.r, "t": lot.t}
        costs = {"reject": reject, "accept": accept, "sampling": sampling}
        rows.append({**state, **costs, "n": n, "c": c, "value": value})
        return rows[-1]

    best = solved(1, 0, 0)
    rows.sort(key=lambda row: (row["stage"], row["t"], row["r"]))
    return {"value": best["value"], "n": best["n"], "c": best["c"], "rows": rows}


def answer(unit: str, numbers: Sequence[float]) -> Found:
    """Answers a run, given the numbers on its line of a batch."""
    lots, ki, kv, kr, ka, r0, t0, size, ul, *given_sizes = numbers
    lot = Lot(ki, kv, kr, ka, r0, t0, int(size))
    sizes = [int(n) for n in given_sizes]
    if unit == "func":
        return func(lot, sizes[0])
    if unit == "fibon":
        return cheapest(lot, sizes)
    if unit == "search":
        return search(lot)
    return program(unit, int(lots), lot, int(ul))
