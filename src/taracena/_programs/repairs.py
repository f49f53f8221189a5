"""A repair for each fault of the 1983 code (docs/faults.md), as edits to the port."""

from collections.abc import Iterable, Iterator
from difflib import unified_diff
from functools import lru_cache
from typing import NamedTuple

from taracena._model.checks import chosen
from taracena._model.result import DEPARTURES

from .engines import Engine
from .variants import port_copy, source


class Edit(NamedTuple):
    unit: str
    old: str
    new: str


_NEXT_G = "(ri + x - 1.0) * (ss - x + 1.0) / (x * (ss + ti - ri - x)) * g"

# Any set of them can be applied together. Where two cure the same case, the first counts.
REPAIRS = {
    "extra-factor": [Edit("func", "while asi > ti:", "while asi > ti + 0.5:")],
    "stale-c": [Edit("fibon", "KEEP(pp, kp, c1, tc3)", "KEEP(pp, kp, _c3, tc3)")],
    "short-scan": [Edit("fibon", "lim - 1, kp)", "lim, kp)")],
    "same-probe": [Edit("fibon", "if tc3 <= tc1:", "if tc3 <= tc1 and kp != kf[i - 1]:")],
    "overshoot": [Edit("search", "= b1 + (k - 1)\n", "= min(b1 + (k - 1), com.tl)\n")],
    "stray-point": [
        Edit(
            "search",
            "    is_ = TRY(",
            "    # Drop the points at or past uu.\n"
            "    p = [0.0, p[1], *(pk for pk in p[2:nso] if pk < uu), uu]\n"
            "    nso = len(p) - 1\n"
            "    is_ = TRY(",
        )
    ],
    "missed-points": [
        Edit(
            "search",
            "    p[nso] = uu\n",
            "    # In place of that list, take every size below uu at which c rises.\n"
            "    p = [0.0, bb + 1.0]\n"
            "    for pk in map(float, range(trunc(bb) + 2, trunc(uu))):\n"
            "        if trunc(a + b * pk + 0.001) > trunc(a + b * (pk - 1.0) + 0.001):\n"
            "            p.append(pk)\n"
            "    p.append(uu)\n"
            "    nso = len(p) - 1\n",
        )
    ],
    "rejects-all": [
        Edit("bkward", "import KFIXED,", "import KACCPT, KFIXED,"),
        Edit(
            "bkward",
            "    rri = com.ri\n",
            "    rri = com.ri\n"
            "    if rows[-1][1] == KACCPT:  # the last lot is accepted even in its worst state\n"
            "        rri = 1e30\n",
        ),
    ],
    "wide-bound": [Edit("bayes4", "samsiz, ss, rows", "samsiz, com.tl - 1.0, rows")],
    # Each g(x) is held as a fraction and a power of 2, which changes no other bit.
    "underflow": [
        Edit(
            "blocks",
            "    # /DATA4/",
            "    scaled_g0: tuple[float, int] = (0.0, 0)  # g(0), as g and scale in g * 2**scale\n"
            "    # /DATA4/",
        ),
        Edit("func", "from .blocks", "from math import frexp, ldexp\n\nfrom .blocks"),
        Edit("func", "ri, asi)\n", "ri, asi)\n    scale = 0\n"),
        Edit(
            "func",
            "        g0 = a * g0\n    com.g0 = g0\n",
            "        g0, power = frexp(a * g0)\n"
            "        scale = scale + power\n"
            "    com.scaled_g0 = g0, scale\n"
            "    com.g0 = ldexp(g0, scale)\n",
        ),
        Edit("func", "- cr) * g0\n", "- cr) * com.g0\n"),
        Edit(
            "func",
            f"g = {_NEXT_G}\n",
            f"g, power = frexp({_NEXT_G})\n            scale = scale + power\n",
        ),
        Edit("func", "- cr) * g\n", "- cr) * ldexp(g, scale)\n"),
        Edit("expect", "import trunc", "import frexp, ldexp, trunc"),
        Edit(
            "expect",
            "    g = com.g0\n    sum_ = v[j] * g\n",
            "    g, scale = com.scaled_g0\n    sum_ = v[j] * com.g0\n",
        ),
        Edit(
            "expect",
            f"g = {_NEXT_G}\n",
            f"g, power = frexp({_NEXT_G})\n        scale = scale + power\n",
        ),
        Edit("expect", "v[j + kx] * g\n", "v[j + kx] * ldexp(g, scale)\n"),
    ],
    # Trying every size cures any miss of the search, so this one comes last.
    "two-dips": [
        Edit(
            "search",
            "    # Steps 2 and 3",
            "    # No shape of K(n) can be relied on, so try every size.\n"
            "    for ss in map(float, range(trunc(bb) + 1, trunc(uu) + 1)):\n"
            "        _, c, tc = FUNC(com, ss)\n"
            "        if tc < com.tstar:\n"
            "            KEEP(com, ss, c, tc)\n\n"
            "    # Steps 2 and 3",
        )
    ],
}


def repair_names(given: str | Iterable[str] | None) -> tuple[str, ...]:
    """Checks "all", or names of faults. Those that the engines depart on need no repair."""
    names = chosen("--repair", given, ("all", *REPAIRS, *DEPARTURES))
    return tuple(name for name in REPAIRS if name in names or "all" in names)


def repaired_sources(faults: Iterable[str]) -> dict[str, str]:
    sources: dict[str, str] = {}
    for fault in faults:
        for unit, old, new in REPAIRS[fault]:
            text = sources.get(unit) or source(unit)
            if text.count(old) != 1:
                raise RuntimeError(f"the repair of {fault} no longer fits {unit}.py")
            sources[unit] = text.replace(old, new)
    return sources


@lru_cache(maxsize=256)
def repaired(*faults: str) -> Engine:
    """The port without these faults."""
    return port_copy(repaired_sources(faults))


def diff_lines(fault: str) -> Iterator[str]:
    """The repair as a unified diff, which `patch -p1` applies to a checkout."""
    for unit, text in repaired_sources([fault]).items():
        sides = source(unit).splitlines(), text.splitlines()
        yield from unified_diff(*sides, f"a/pyport/{unit}.py", f"b/pyport/{unit}.py", lineterm="")
