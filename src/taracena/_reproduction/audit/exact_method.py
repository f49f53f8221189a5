"""Checks of section 4.2, the steps of the exact method.

The steps are written here from the text, and compared with a recursion that prunes nothing.
Where a step calls the search of section 4.1, every size is tried, since that search has its own
verdicts. A state (s, x) means that s items have been inspected, and that x were defective.
"""

from fractions import Fraction

from taracena._optimal.rational import Rational
from taracena.theory import _equations

from .claims import Cases, Claims, equal
from .entry import CHAPTER_4
from .grounds import SEQUENCES, SMALL_LOTS, THESIS
from .one_lot import best_sizes, costs
from .recursions import reachable
from .reference import Lot
from .sequence import states

claims = Claims(CHAPTER_4, SEQUENCES)

LBS_PER_ITEM = {"lbs_per_lot": "Its LBS is a cost per lot, and should be divided by N."}
LAST_STAGE = "It is read with the stage l where the scan has the stage 1."


def _inspects_all(model: Rational, s: int, x: int) -> bool:
    """Applies Theorem 3.5."""
    return _equations.full_inspection_margin(model, model.f(model.size - 1, s, x), s, x) >= 0


def _lbs(model: Rational, s: int, x: int, per_lot: bool) -> Fraction:
    bound = _equations.lbs(model, model.f(model.size - 1, s, x), s, x)
    return bound * model.size if per_lot else bound


def _single_lot(
    model: Rational, s: int, x: int, lbs_per_lot: bool, k_per_lot: bool = False
) -> Fraction:
    """Solves one lot by Theorem 3.5, then by the bound, and then by the search."""
    if _inspects_all(model, s, x):
        inspecting = model.ki / model.size + model.kv + model.kr * model.p(s, x)
        return min(inspecting, model.blind(s, x))
    if model.blind(s, x) < _lbs(model, s, x, lbs_per_lot):
        return model.blind(s, x)
    sampling = min(costs(model, s, x))
    return min(sampling * model.size if k_per_lot else sampling, model.blind(s, x))


def last_lot(
    model: Rational, s: int, x: int, lbs_per_lot: bool = False, k_per_lot: bool = False
) -> Fraction:
    """Solves the last lot as a single one, unless Theorem 3.7 or 3.8 settles it."""
    if model.p(s, x) > _equations.reject_above(model, s):
        return model.kr
    if model.p(s, x) < _equations.accept_below(model, s):
        return model.ka * model.p(s, x)
    return _single_lot(model, s, x, lbs_per_lot, k_per_lot)


@claims.check(
    "Recursion for one lot",
    "With l = 1, V is the least of K'(n*), kr and ka r/t (section 4.2).",
    ground=SMALL_LOTS,
)
def one_lot_left(lot: Lot) -> Cases:
    best = min(lot.cost(n, c) for n, c in lot.plans())
    stated = min(best / lot.size, lot.kr, lot.ka * lot.r / lot.t)
    yield equal(stated, lot.value(1) / lot.size)


@claims.check(
    "Steps for one lot",
    "Theorem 3.5, the bound LBS and the search together solve a single lot (section 4.2).",
    misprints=LBS_PER_ITEM,
)
def steps_for_one_lot(model: Rational, lbs_per_lot: bool = False) -> Cases:
    yield equal(_single_lot(model, 0, 0, lbs_per_lot), model.value(model.lots))


@claims.check(
    "Fifteen states",
    "In the example of section 4.2, n* = 3 leaves 15 of the 20 states of lot 2.",
    ground=THESIS,
    misprints={"as_printed": "It calls the 20 states NS, and should call them NS'."},
)
def fifteen_states(_: None, as_printed: bool = False) -> Cases:
    yield equal(15, len(reachable([range(3, 6)])))
    smallest_sample = 0 if as_printed else 1
    yield equal(20, len(reachable([range(smallest_sample, 6)])))


@claims.check(
    "Fewer states",
    "Each rise in the first lot's n* leaves every later lot fewer states (section 4.2).",
    ground=SMALL_LOTS,
)
def fewer_states(lot: Lot) -> Cases:
    for lots_between in range(3):
        counts = [
            len(reachable([range(smallest, lot.size + 1)] + [lot.sizes] * lots_between))
            for smallest in lot.sizes
        ]
        yield counts == sorted(set(counts), reverse=True)


@claims.check(
    "Exact step 1", "Trying no size below n* in the first lot loses nothing (section 4.2)."
)
def first_lot(model: Rational) -> Cases:
    sizes = [model.size] if _inspects_all(model, 0, 0) else best_sizes(costs(model))
    for smallest in sizes:
        stated = min(model.lots * model.blind(), *model.options(1, 0, 0)[smallest:])
        yield equal(stated, model.value(1, 0, 0))


@claims.check(
    "Exact step 2",
    "Three theorems, the bound LBS and the search solve the last lot (section 4.2).",
    misprints=LBS_PER_ITEM | {"k_per_lot": "Its K(n*) should be K'(n*)."},
    reading=LAST_STAGE,
)
def last_stage(model: Rational, lbs_per_lot: bool = False, k_per_lot: bool = False) -> Cases:
    for s, x in sorted(reachable([range(model.size + 1)])):
        stated = last_lot(model, s, x, lbs_per_lot, k_per_lot)
        yield equal(stated, model.value(model.lots, s, x), r=model.r0 + x, t=model.t0 + s)


@claims.check(
    "Exact step 3",
    "Bound 3.44, Theorem 3.5 and trying every size solve the earlier lots (section 4.2).",
    misprints={
        "per_lot": "The LBS or K(n*) in its bound is a cost per lot, and should be divided by N."
    },
    reading=LAST_STAGE,
)
def earlier_stages(model: Rational, per_lot: bool = False) -> Cases:
    for lot, s, x in states(model):
        rate = model.p(s, x)
        inspects_all = False
        if not _equations.accept_below(model, s) <= rate <= _equations.reject_above(model, s):
            this_lot = min(costs(model, s, x))
        else:
            this_lot, inspects_all = _lbs(model, s, x, False), _inspects_all(model, s, x)
        bound = this_lot * (model.size if per_lot else 1) + model.later(lot, model.size, s, x)
        unseen = (model.lots - lot + 1) * model.blind(s, x)
        if inspects_all:
            stated = min(bound, unseen)
        elif unseen < bound:
            stated = unseen
        else:
            stated = min(unseen, *model.options(lot, s, x)[1:])
        yield equal(stated, model.value(lot, s, x), i=lot, r=model.r0 + x, t=model.t0 + s)
