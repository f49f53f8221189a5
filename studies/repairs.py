"""A repair for each 1983 fault. A fault is the cause of a wrong answer if its repair cures it."""

from functools import cache
from itertools import combinations

from patched import patched_port, source

from taracena import Problem, Result
from taracena._programs.engines import Engine, run_on
from taracena._programs.faults import followed_cost, same_cost
from taracena._programs.intended import intended_value
from taracena._verify.audit.arithmetic import Precision

LISTED = "    p[nso] = uu\n"
# Each edit is (unit, old text, new text). Where two repairs cure a case, the first counts.
REPAIRS = {
    "extra-factor": [("func", "while asi > ti:", "while asi > ti + 0.5:")],
    "stale-c": [("fibon", "KEEP(pp, kp, c1, tc3)", "KEEP(pp, kp, _c3, tc3)")],
    "short-scan": [("fibon", "lim - 1, kp)", "lim, kp)")],
    "same-probe": [("fibon", "if tc3 <= tc1:", "if tc3 <= tc1 and kp != kf[i - 1]:")],
    "overshoot": [
        ("search", "    TRY(com, p2, np)", "    TRY(com, [min(n, com.tl) for n in p2], np)"),
    ],
    "stray-point": [
        (
            "search",
            "    is_ = TRY(",
            "    p = [0.0, p[1], *(n for n in p[2:-1] if n < uu), uu]\n"
            "    nso = len(p) - 1\n    is_ = TRY(",
        )
    ],
    "missed-points": [
        (
            "search",
            LISTED,
            "    c = lambda n: trunc(a + b * n + 0.001)\n"
            "    rises = [float(n) for n in range(trunc(bb) + 2, trunc(uu)) if c(n) > c(n - 1)]\n"
            "    p = [0.0, bb + 1.0, *rises, uu]\n    nso = len(p) - 1\n",
        )
    ],
    "rejects-all": [("bkward", "rri = com.ri", "rri = com.ri if rows[-1][1] != 4 else 1e30")],
    "wide-bound": [("bayes4", "samsiz, ss, rows", "samsiz, com.tl - 1.0, rows")],
    "two-dips": [
        (
            "search",
            "    # Steps 2 and 3",
            "    for n in range(trunc(bb) + 1, trunc(uu) + 1):\n"
            "        _, c, tc = FUNC(com, float(n))\n"
            "        if tc < com.tstar:\n            KEEP(com, float(n), c, tc)\n"
            "    # Steps 2 and 3",
        )
    ],
    "underflow": [],  # the same 53 bits, with exponents that never run out
}


@cache
def repaired(*faults: str) -> Engine:
    sources: dict[str, str] = {}
    for fault in faults:
        for unit, old, new in REPAIRS[fault]:
            text = sources.get(unit) or source(unit)
            if text.count(old) != 1:
                raise ValueError(f"the repair of {fault} no longer fits {unit}.py")
            sources[unit] = text.replace(old, new)
    port = patched_port(sources)
    return Precision(53, port=port) if "underflow" in faults else port


def is_right(result: Result) -> bool:
    """V is what the method should give, and is what following the printed plans costs."""
    others = intended_value(result), followed_cost(result)
    return all(same_cost(result.value, other) for other in others)


def causes(program: str, problem: Problem) -> tuple[str, ...] | None:
    """The fewest repairs that give the right answer; None if not even all of them do."""

    def cured(faults: tuple[str, ...]) -> bool:
        return is_right(run_on(repaired(*faults), program, problem))

    # Trying every size cures any fault of the search, so that repair is the last resort.
    in_code = tuple(name for name in REPAIRS if name != "two-dips")
    last_resort = () if cured(in_code) else ("two-dips",)
    if not cured(in_code + last_resort):
        return None
    subsets = (some for count in range(len(REPAIRS)) for some in combinations(in_code, count))
    return next(some + last_resort for some in subsets if cured(some + last_resort))
