"""The places in the port where a last bit can change the path, and a way to watch them."""

import ast
from collections.abc import Hashable, Mapping
from functools import lru_cache
from typing import Any, NamedTuple

from .compare import C_TIE
from .margins import Margins, halving, short


class Site(NamedTuple):
    """All but the name are Python, in the scope of the code.

    ``code`` is a comparison, or a number whose whole part is taken. Its ``margin`` is how far
    rounding can move it. It is no tie where it is ``exact``. ``which`` tells its uses in one
    state apart. A site that ``only_prints`` can change a row, but not V.
    """

    name: str
    code: str
    margin: str
    which: str = "None"
    exact: str = "False"
    only_prints: bool = False


def _costs(name: str, code: str, first: str, second: str) -> Site:
    """Two sample sizes compared. The same size costs the same in any arithmetic."""
    margin = f"margins.cost({code.split()[0]})"
    return Site(name, code, margin, f"({first}, {second})", f"{first} == {second}")


def _limit(name: str, code: str, size: str, divisors: str = "3", which: str = "None") -> Site:
    exact = f"short(com.ci, com.cv, com.cr, com.ca, com.ri, com.ti) and halving({divisors})"
    return Site(name, code, f"margins.formula({size})", which, exact)


LOOP_END = "FUNC: ASI > TI, which ends the product for g(0)"
REJECT_LIMIT = "BKWARD: RI >= RRI, from where earlier lots are rejected"
SCAN = "the choice between two sample sizes of equal cost"
_FIBON = "FIBON: the costs of two sample sizes"
_POINT = "SEARCH: the whole part of A + B*PK + 0.001"
_SEQUENCE = "margins.cost(pru, k)"
_RANGE = "LASTLT: E(p) against the limit of Theorem"
SITES = (
    Site(LOOP_END, "asi > ti", "margins.formula(ti + ss)", "ss", "short(ti)"),
    _limit(C_TIE, "cr / ca * (ti + ss) - ri", "cr / ca * (ti + ss)", "ca", "ss")._replace(
        only_prints=True
    ),
    _costs(_FIBON, "tc2 <= tc1", "pp[1]", "pp[2]"),
    _costs(_FIBON, "tc2 >= tc1", "pp[kf[i - 2]]", "pp[kf[i - 1]]"),
    _costs(_FIBON, "tc3 <= tc1", "pp[kp]", "pp[kf[i - 1]]"),
    _costs(_FIBON, "tc4 < best[3]", "pp[ks]", "best[1]"),
    _costs("SEARCH: TCST < TSTAR, the best plan so far", "tcst < com.tstar", "sst", "com.sstar"),
    _costs(SCAN, "tc < com.tstar", "ss", "com.sstar"),
    _limit("SEARCH: the bound UB", "(evpi - ci) / cv + 0.001", "(cr * tl + ci) / cv"),
    _limit("SEARCH: the bound BL", "a / (1.0 - b) + 0.001", "(b * ti + ri) / (1 - b) ** 2"),
    _limit("SEARCH: the bound BLR", "-a / b", "ti + ri / b", "ca, cr"),
    _limit("SEARCH: DKN >= 0, the slope of the cost", "dkn >= 0.0", "cv + cr", "ti"),
    _limit("SEARCH: the spacing SPA", "ca / cr + 0.001 + 1.0", "ca / cr"),
    _limit("SEARCH: the count SON", "(uu - bb) / spa + 0.001", "uu / spa"),
    _limit(_POINT, "a + b * pk + 0.001", "b * (ti + pk) + ri", which="pk"),
    _limit(_POINT, "a + b * (pk - 1.0) + 0.001", "b * (ti + pk) + ri", which="pk - 1"),
    Site("LOWBND: FF >= TES, the test for 100% sampling", "ff >= tes", "margins.cost(tes)"),
    Site(
        "DECIDE: the bound against not sampling", "min(cr, awi) < bs", "margins.cost(bs)"
    )._replace(only_prints=True),
    _limit(f"{_RANGE} 3.8", "com.ep < aminep", "com.ep + tl / ti", "ti, ca, ca - cr"),
    _limit(f"{_RANGE} 3.7", "com.ep > amaxep", "1", "ti, ca, cr"),
    _limit(
        "LASTLT: JA, the end of the accept range",
        "ti * aminep - r + 1.0",
        "ti + tl",
        "ti, ca, ca - cr",
    ),
    Site(REJECT_LIMIT, "com.ri >= rri", "margins.formula(com.ri + 1)", exact="short(r)"),
    Site("BAYES2: the bound against not sampling", "bss >= pru", _SEQUENCE, "k", only_prints=True),
    Site(
        "BAYES2: the costs of two sample sizes",
        "tcos < tcstar",
        _SEQUENCE,
        "(kss, k)",
        only_prints=True,
    ),
)
_NUMBERS = {site.code: number for number, site in enumerate(SITES)}


class Tie(NamedTuple):
    site: Site
    state: tuple[float, ...]  # r, t and N; for LOOP_END only t, since nothing else bears on it
    which: Hashable


class Watcher:
    """Notes each near-tie of a run, and decides those in ``forced`` as it says."""

    def __init__(self, margins: Margins) -> None:
        self.names = {"watcher": self, "margins": margins, "short": short, "halving": halving}
        self.start({})

    def start(self, forced: Mapping[Tie, bool]) -> None:
        self._forced = forced
        self.row = 0
        self.met: dict[Tie, tuple[bool, int]] = {}  # how each went, and for which row last

    def decide(self, number: int, com: Any, which: Hashable, outcome: bool) -> bool:
        site = SITES[number]
        state = (com.ti,) if site.name == LOOP_END else (com.ri, com.ti, com.tl)
        tie = Tie(site, tuple(map(float, state)), which)
        outcome = self._forced.get(tie, bool(outcome))
        self.met[tie] = outcome, self.row
        return outcome

    def cut(self, number: int, com: Any, which: Hashable, x: Any) -> Any:
        """A number beside x, on the chosen side of the whole number that x is so near."""
        whole = round(x)
        return type(x)(whole if self.decide(number, com, which, x >= whole) else whole - 0.25)


@lru_cache(maxsize=256)
def watched(text: str) -> str:
    """The source of a unit, with each site asking the watcher when it is near a tie."""
    # V is the least of three costs here, so the tie is between the other two and BS.
    text = text.replace("elif v < bs:", "elif min(cr, awi) < bs:")
    return ast.unparse(_Watch().visit(ast.parse(text)))


class _Watch(ast.NodeTransformer):
    def visit(self, node: ast.AST) -> Any:
        number = _NUMBERS.get(ast.unparse(node)) if isinstance(node, ast.expr) else None
        if number is None:
            return self.generic_visit(node)
        site = SITES[number]
        if isinstance(node, ast.Compare):
            gap = f"({ast.unparse(node.left)}) - ({ast.unparse(node.comparators[0])})"
            hook, near = "decide", f"-0.5 < {gap} < 0.5 and " * (site.name == LOOP_END)
        else:
            gap, hook, near = f"({site.code}) - round({site.code})", "cut", ""
        near += f"abs({gap}) <= {site.margin} and not ({site.exact})"
        asked = f"watcher.{hook}({number}, com, {site.which}, {site.code})"
        return ast.parse(f"{asked} if {near} else {site.code}", mode="eval").body
