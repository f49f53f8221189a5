"""Checks of what the thesis says of its code: section 4.4, and the appendix's list of symbols.

BAYES2 is run in exact fractions, with its faults repaired. The values that its variables take
are compared with the quantities that the thesis names for them.
"""

from collections.abc import Iterator
from fractions import Fraction
from itertools import islice
from typing import Any, NamedTuple

from taracena._model.problem import describe
from taracena._optimal.rational import Rational
from taracena.theory import _equations

from .claims import Cases, Claims, Ground, equal
from .entry import CHAPTER_4, REFUTED, SYMBOLS
from .exact_port import Visit, exact_port, watched_port
from .grounds import SINGLE_LOTS, sequence_problems, single_lot_problems
from .one_lot import best_sizes, costs
from .search import humps

_SEQUENCE_RUNS, _LOT_RUNS, _LARGEST_LOT = 20, 100, 25
_LONGEST_LIST = 13


class Run(NamedTuple):
    """A run of BAYES2, and the model of the same problem."""

    model: Rational
    visits: list[Visit]


def _runs() -> list[Run]:
    visits: list[Visit] = []
    port = watched_port(visits.append)
    runs = []
    small_lots = (problem for problem in single_lot_problems() if problem.lot_size <= _LARGEST_LOT)
    for problem in (*islice(sequence_problems(), _SEQUENCE_RUNS), *islice(small_lots, _LOT_RUNS)):
        port.bayes2(problem)
        runs.append(Run(Rational(problem), visits.copy()))
        visits.clear()
    return runs


RUNS = Ground("seeded runs of BAYES2", _runs, lambda run: describe(run.model.problem))

claims = Claims(SYMBOLS, RUNS)

for _symbol, _meaning in {
    "CI": "kI",
    "CV": "kV",
    "CR": "kr",
    "CA": "ka",
    "RI": "the state's r",
    "TI": "the state's t",
    "TL": "N",
    "SS": "the sample size",
    "NL": "the number of lots, l, which the scan has as 1",
}.items():
    claims.definition(f"Symbol {_symbol}", f"It is the code's name for {_meaning}.")


def _visits(run: Run, routine: str) -> Iterator[tuple[Any, Any, int, int]]:
    """Yields the variables, the COMMON blocks and the state (s, x) of each visit to a routine."""
    for name, variables, com in run.visits:
        if name == routine:
            yield variables, com, int(com.ti - run.model.t0), int(com.ri - run.model.r0)


def _partial_samples(run: Run) -> Iterator[tuple[Any, int, int, int]]:
    """Yields FUNC's variables with (n, s, x). At n = N it sets F and c, which have no use, to 0."""
    for variables, _, s, x in _visits(run, "FUNC"):
        if variables["ss"] < run.model.size:
            yield variables, int(variables["ss"]), s, x


def _searches_that_pay(run: Run) -> Iterator[tuple[Any, int, int]]:
    """Yields SEARCH's answer and its state, where the premise of its bound 3.39 is met."""
    for _, com, s, x in _visits(run, "SEARCH"):
        if min(costs(run.model, s, x)) <= run.model.blind(s, x):
            yield com, s, x


def _in_units(model: Rational, per_item: Fraction, per_lot: bool) -> Fraction:
    return per_item * model.size if per_lot else per_item


@claims.check("Symbol EP", "EP is E(p).")
def expected_rate(run: Run) -> Cases:
    for variables, _, s, x in _visits(run, "FUNC"):
        yield equal(run.model.g(1, s, x)[1], variables["ep"])


@claims.check("Symbol SSTAR", "SSTAR is n*, where sampling pays.")
def best_size(run: Run) -> Cases:
    for com, s, x in _searches_that_pay(run):
        yield com.sstar in best_sizes(costs(run.model, s, x))


@claims.check("Symbol CSTAR", "CSTAR is the best acceptance number for n*, where sampling pays.")
def best_c(run: Run) -> Cases:
    for com, s, x in _searches_that_pay(run):
        cost = run.model.k(int(com.sstar), s, x, int(com.cstar))
        yield equal(min(costs(run.model, s, x)), cost)


@claims.check("Symbol F", "F is F(n), for n below N.")
def gain(run: Run) -> Cases:
    for variables, n, s, x in _partial_samples(run):
        yield equal(run.model.f(n, s, x), variables["f"], n=n)


@claims.check("Symbol C", "C is the best acceptance number, for n below N.")
def acceptance_number(run: Run) -> Cases:
    for variables, n, s, x in _partial_samples(run):
        yield equal(run.model.c(n, s, x), variables["c"], n=n)


@claims.check(
    "Symbol TC",
    "TC is the cost of a sample of n.",
    misprints={"per_lot": "It is K'(n), the cost per item, and not K(n)."},
)
def cost(run: Run, per_lot: bool = False) -> Cases:
    for variables, _, s, x in _visits(run, "FUNC"):
        n = int(variables["ss"])
        yield equal(_in_units(run.model, run.model.k(n, s, x), per_lot), variables["tc"], n=n)


@claims.check(
    "Symbol DKN",
    "DKN is K(n + 1) - K(n), for the plans that always accept or always reject.",
    reading="It is read with the difference sign that the scan has lost.",
)
def slope(run: Run) -> Cases:
    model = run.model
    for variables, _, s, x in _visits(run, "SEARCH"):
        if "dkn" in variables:
            c = -1 if model.c(1, s, x) < 1 else model.size
            stated = model.size * (model.k(2, s, x, c) - model.k(1, s, x, c))
            yield equal(stated, variables["dkn"])


@claims.check("Symbol G0", "G0 is g(0).", reading="It is read with a zero where the scan has an O.")
def chance_of_no_defective(run: Run) -> Cases:
    for variables, com, s, x in _visits(run, "FUNC"):
        yield equal(run.model.g(int(variables["ss"]), s, x)[0], com.g0)


@claims.check(
    "Symbol TES",
    "TES is the limit on F(N-1) in Theorem 3.5.",
    misprints={"as_printed": "Its second term should be subtracted, not added."},
)
def limit_of_full_inspection(run: Run, as_printed: bool = False) -> Cases:
    for variables, com, _, _ in _visits(run, "LOWBND"):
        sign = 1 if as_printed else -1
        stated = run.model.kv + sign * run.model.kr * (com.ti - com.ri) / com.ti
        yield equal(stated, variables["tes"])


@claims.check(
    "Symbol OHI",
    "OHI is the cost of inspecting the whole lot.",
    misprints={"per_lot": "It is K'(N), the cost per item, and not K(N)."},
)
def full_inspection(run: Run, per_lot: bool = False) -> Cases:
    model = run.model
    for variables, _, s, x in _visits(run, "LOWBND"):
        yield equal(_in_units(model, model.k(model.size, s, x), per_lot), variables["ohi"])


@claims.check("Symbol AWI", "AWI is ka E(p), the cost per item of accepting unseen.")
def accepting(run: Run) -> Cases:
    for variables, _, s, x in _visits(run, "DECIDE"):
        stated = run.model.ka * run.model.p(s, x)
        yield equal(stated, variables["awi"])


def _lbs(model: Rational, s: int, x: int) -> Fraction:
    return _equations.lbs(model, model.f(model.size - 1, s, x), s, x)


@claims.check(
    "Symbol BS",
    "BS is the bound of equation 3.34, in a state that no theorem settles.",
    misprints={"per_lot": "It is LBS divided by N, and not LBS."},
)
def bound(run: Run, per_lot: bool = False) -> Cases:
    for variables, _, s, x in _visits(run, "LOWBND"):
        yield equal(_in_units(run.model, _lbs(run.model, s, x), per_lot), variables["bs"])


@claims.check(
    "Symbol BSS",
    "BSS is the bound of equation 3.44, in a state that no theorem settles.",
    misprints={"per_lot": "Its first term is LBS divided by N, and not LBS."},
)
def bound_in_a_sequence(run: Run, per_lot: bool = False) -> Cases:
    model = run.model
    for variables, _, s, x in _visits(run, "STATE"):
        limits = _equations.accept_below(model, s), _equations.reject_above(model, s)
        is_full = model.size in best_sizes(costs(model, s, x))
        if limits[0] < model.p(s, x) < limits[1] and not is_full:
            stated = _in_units(model, _lbs(model, s, x), per_lot)
            stated += model.later(variables["nk"], model.size, s, x)
            yield equal(stated, variables["bss"], i=variables["nk"])


@claims.check(
    "Subroutine FUNC",
    "For n below N, it gives c, F(n) and the cost by equations 3.20 to 3.22 (section 4.4).",
    part=CHAPTER_4,
    misprints={"per_lot": "Its TC is K'(n), the cost per item, and not K(n)."},
)
def func(run: Run, per_lot: bool = False) -> Cases:
    yield from acceptance_number(run)
    yield from gain(run)
    yield from cost(run, per_lot)


@claims.check(
    "Subroutine SEARCH",
    "It first finds bound 3.39, and the largest n whose result cannot matter (section 4.4).",
    part=CHAPTER_4,
)
def search(run: Run) -> Cases:
    model = run.model
    sizes = range(1, model.size + 1)
    for variables, _, s, x in _visits(run, "SEARCH"):
        evpi = model.size * (model.blind(s, x) - model.kr * model.p(s, x))
        affordable = [n for n in sizes if model.ki + model.kv * n <= evpi]
        yield equal(max(affordable, default=0), max(variables["uu"], 0))
        if "bb" in variables:
            foregone = [
                n for n in sizes if model.f(n, s, x) in (model.f(n, s, x, c) for c in (-1, n))
            ]
            yield equal(max(foregone, default=0), min(variables["bb"], model.size))


@claims.check(
    "Subroutine FIBON",
    "It gives the cheapest of a ditonic list of sizes, with its place and its c (section 4.4).",
    part=CHAPTER_4,
    ground=SINGLE_LOTS,
    documented=REFUTED,
    condition="It holds once the faults stale-c, short-scan and same-probe are repaired.",
)
def fibon(model: Rational, conditional: bool = False) -> Cases:
    sizes = range(1, model.size)
    if not 2 <= len(sizes) <= _LONGEST_LIST:
        return
    if any(humps(model.k, sizes)) or len(set(map(model.k, sizes))) < len(sizes):
        return
    found = exact_port(repaired=conditional).fibon(model.problem, sizes)
    n = min(sizes, key=model.k)
    is_right = (found.place, found.n, found.c) == (n, n, model.c(n)) and model.k(n) == found.cost
    yield is_right or (
        f"of n = 1 to {sizes[-1]} it gives the plan ({found.n},{found.c}) for ({n},{model.c(n)})"
    )
