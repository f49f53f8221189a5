"""All seven units from the thesis's equations alone, with none of the 1983 code's short cuts.

It scans every n, and prints a row for every state, first lot first.
usage: python studies/equations.py [DECIMALS], which is a batch port
"""

import json
import sys
from collections.abc import Sequence
from functools import cache, lru_cache
from math import exp, floor, lgamma
from typing import Any, NamedTuple

Found = dict[str, Any]


class Lot(NamedTuple):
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
    """Equation 3.14, for x from 0 to ``most``."""
    prior = log_beta(r, t - r)
    return [
        exp(log_beta(r + x, t - r + n - x) - prior - log_beta(x + 1, n - x + 1)) / (n + 1)
        for x in range(most + 1)
    ]


def func(lot: Lot, n: int) -> Found:
    """Equations 3.20 to 3.22."""
    ki, kv, kr, ka, r, t, size = lot
    c = max(-1, min(n, floor(kr * (t + n) / ka - r)))
    f = sum((ka * (r + x) / (t + n) - kr) * g for x, g in enumerate(chances(r, t, n, c)))
    return {"cost": (ki + n * (kv + kr * r / t) + (size - n) * (kr + f)) / size, "c": c, "f": f}


def cheapest(lot: Lot, sizes: Sequence[int]) -> Found:
    plans = [func(lot, n) for n in sizes]
    place = min(range(len(sizes)), key=lambda i: plans[i]["cost"])
    return {"cost": plans[place]["cost"], "n": sizes[place], "c": plans[place]["c"], "place": place}


def search(lot: Lot) -> Found:
    best = cheapest(lot, range(1, lot.size + 1))
    return {key: best[key] for key in ("cost", "n", "c")}


def fixed_sizes(unit: str, lots: int, lot: Lot, most: int) -> list[int]:
    """Section 4.3."""
    sizes: list[int] = []
    for stage in range(1, lots):
        pooled = {"bayes3": lots - stage + 1, "bayes4": lots, "bayes5": 1}[unit]
        seen = sum(sizes) if unit == "bayes3" else 0
        state = {"r": lot.r + seen * lot.r / lot.t, "t": lot.t + seen, "size": pooled * lot.size}
        sizes.append(min(search(lot._replace(**state))["n"], most))
    return sizes


def program(unit: str, lots: int, first: Lot, most: int) -> Found:
    """Recursion 3.45. Its n and c are those of the best sample, even if none is taken."""
    fixed = [] if unit == "bayes2" else fixed_sizes(unit, lots, first, most)
    rows = []

    @cache
    def solved(stage: int, seen: int, found: int) -> Found:
        lot = first._replace(r=first.r + found, t=first.t + seen)
        options = []
        for n in fixed[stage - 1 : stage] or range(1, lot.size + 1):
            plan = func(lot, n)
            for x, g in enumerate(chances(lot.r, lot.t, n, n) if stage < lots else ()):
                plan["cost"] += g * solved(stage + 1, seen + n, found + x)["value"]
            options.append((plan["cost"], n, plan["c"]))
        sampling, n, c = min(options)
        left = lots - stage + 1
        costs = {"reject": left * lot.kr, "accept": left * lot.ka * lot.r / lot.t}
        costs["sampling"] = sampling
        state = {"stage": stage, "r": lot.r, "t": lot.t}
        rows.append({**state, **costs, "n": n, "c": c, "value": min(costs.values())})
        return rows[-1]

    best = solved(1, 0, 0)
    rows.sort(key=lambda row: (row["stage"], row["t"], row["r"]))
    return {"value": best["value"], "n": best["n"], "c": best["c"], "rows": rows}


def answer(unit: str, numbers: Sequence[float]) -> Found:
    """``numbers`` are those of a line of a batch."""
    lots, size, most, *sizes = map(int, [numbers[0], *numbers[7:]])
    lot = Lot(*numbers[1:7], size)
    if unit in ("func", "fibon"):
        return func(lot, *sizes) if unit == "func" else cheapest(lot, sizes)
    return search(lot) if unit == "search" else program(unit, lots, lot, most)


if __name__ == "__main__":
    for line in sys.stdin:
        unit, *words = line.split()
        text = json.dumps(answer(unit, [float(word) for word in words]))
        if sys.argv[1:]:
            text = json.dumps(
                json.loads(text, parse_float=lambda x: round(float(x), int(sys.argv[1])))
            )
        print(text)
