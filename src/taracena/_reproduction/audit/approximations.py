"""Checks of section 4.3: the basis of the approximate methods, and their two passes.

A state (s, x) means that s items have been inspected, and that x of them were defective.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache, lru_cache

from taracena._model.problem import Problem, derived
from taracena._optimal.rational import Rational
from taracena.theory import _equations

from .claims import Cases, Claims, equal
from .entry import CHAPTER_4, REFUTED
from .exact_method import LAST_STAGE, LBS_PER_ITEM, last_lot
from .grounds import SEQUENCE_COUNT, SEQUENCES, SMALL_LOTS
from .one_lot import best_sizes, costs
from .recursions import reachable
from .reference import Lot, total

claims = Claims(CHAPTER_4, SEQUENCES)

claims.definition("Method 1", "It defines each fixed size from the lots left, taken as one.")
claims.definition("Method 2A", "It defines one fixed sample size, from all the lots taken as one.")
claims.definition("Method 2B", "It defines one fixed sample size, from a single lot.")
claims.definition("Backward step a", "It starts each stage of the backward pass at r = r0.")


@lru_cache(maxsize=SEQUENCE_COUNT)
def large_lot(model: Rational) -> Rational:
    """Returns the single lot that has all the items of a sequence."""
    return type(model)(derived(model.problem, lots=1, lot_size=model.lots * model.size))


def _sampling_once(model: Rational, n: int) -> Fraction:
    """Returns the V of sampling n items of the first lot, and deciding the others unseen."""
    later = total(g * model.blind(n, x) for x, g in enumerate(model.g(n)))
    return model.k(n) + (model.lots - 1) * later


def samples_only_lot_1(model: Rational) -> bool:
    """Tells whether some best policy samples no lot but the first."""
    once = (_sampling_once(model, n) for n in range(1, model.size + 1))
    return model.value(1, 0, 0) == min(model.lots * model.blind(), *once)


def fits_in_one_lot(model: Rational) -> bool:
    """Tells whether the large lot has a best plan that samples at most N items, or none."""
    large = large_lot(model)
    return min(large.options(1)[: model.size + 1]) == large.value()


@claims.check(
    "One large lot",
    "If only lot 1 is sampled, a sequence has the solution of one lot of lN items (section 4.3).",
    documented=REFUTED,
    condition="It holds if the large lot's best sample is at most N, and so whenever kI = 0.",
    suspects=(Problem(3, 5, 0.1, 1, 10, 1, 10, 5),),
)
def one_large_lot(model: Rational, conditional: bool = False) -> Cases:
    if not samples_only_lot_1(model):
        return
    if conditional and not (fits_in_one_lot(model) or model.ki == 0):
        return
    large, per_item = large_lot(model), model.value(1, 0, 0) / model.lots
    yield per_item == large.value() or (
        f"the sequence costs {float(per_item):.5f} per item, and the large lot "
        f"{float(large.value()):.5f} with a sample of {best_sizes(costs(large))[0]}"
    )


@claims.check(
    "Sampling once",
    "Sampling only lot 1 costs what that sample costs in a lot of lN items (section 4.3).",
)
def sampling_once(model: Rational) -> Cases:
    for n in range(1, model.size + 1):
        yield equal(large_lot(model).k(n), _sampling_once(model, n) / model.lots, n=n)


@claims.check(
    "Never sampling",
    "Accepting or rejecting every lot unseen costs ka r0/t0 or kr per item (section 4.3).",
    ground=SMALL_LOTS,
    misprints={"as_printed": "It swaps the costs of accepting and rejecting."},
    reading="It is read with ka where the scan has kn.",
)
def never_sampling(lot: Lot, as_printed: bool = False) -> Cases:
    stated = [lot.ka * lot.r / lot.t, lot.kr]
    if as_printed:
        stated.reverse()
    for cost, c in zip(stated, (0, -1), strict=True):
        yield equal(cost, lot.cost(0, c) / lot.size)


def _size_of_method_2a(model: Rational) -> int:
    return min(best_sizes(costs(large_lot(model)))[0], model.size)


def _fixed_sizes(model: Rational) -> Iterator[list[int]]:
    """Yields sample sizes for all lots but the last: those of Method 2A, and some that differ."""
    yield [_size_of_method_2a(model)] * (model.lots - 1)
    yield [max(model.size - lot, 1) for lot in range(model.lots - 1)]


def _with_fixed_sizes(
    model: Rational, sizes: Sequence[int], may_resume: bool = False
) -> dict[tuple[int, int], Fraction]:
    """Returns V for each lot and each x, after every earlier lot has had its fixed sample.

    Nothing is pruned. The last lot may take any sample, unless it has a fixed size too. With
    ``may_resume``, a lot may be sampled although an earlier one was not.
    """

    @cache
    def value(lot: int, s: int, x: int) -> Fraction:
        if lot > model.lots:
            return model.zero
        if lot > len(sizes):
            return model.value(lot, s, x)
        n = sizes[lot - 1]
        later = total(g * value(lot + 1, s + n, x + y) for y, g in enumerate(model.g(n, s, x)))
        if may_resume:
            unseen = model.blind(s, x) + value(lot + 1, s, x)
        else:
            unseen = (model.lots - lot + 1) * model.blind(s, x)
        return min(unseen, model.k(n, s, x) + later)

    return {
        (lot, x): value(lot, sum(sizes[: lot - 1]), x)
        for lot in range(1, model.lots + 1)
        for x in range(sum(sizes[: lot - 1]) + 1)
    }


@claims.check(
    "Stopping with fixed sizes",
    "With fixed sample sizes too, it never pays to skip a lot and sample later (section 4.3).",
    documented=REFUTED,
    condition="It holds if every lot, the last included, has one and the same sample size.",
    suspects=(Problem(3, 0, 0.8, 1, 14, 1, 11, 8),),
)
def stopping_with_fixed_sizes(model: Rational, conditional: bool = False) -> Cases:
    n = _size_of_method_2a(model)
    sizes = [n] * (model.lots if conditional else model.lots - 1)
    stopping = _with_fixed_sizes(model, sizes)[1, 0]
    resuming = _with_fixed_sizes(model, sizes, may_resume=True)[1, 0]
    yield stopping == resuming or (
        f"with Method 2A's n = {n}, V falls from {float(stopping):.5f} to {float(resuming):.5f} "
        "if a lot may be skipped"
    )


@claims.check(
    "Forward pass",
    "It lists the states that two fixed samples can give, and finds their mean (section 4.3).",
    ground=SMALL_LOTS,
)
def forward_pass(lot: Lot) -> Cases:
    for first in lot.sizes:
        for second in (0, 1, lot.size):
            items = first + second
            yield reachable([[first], [second]]) == {(items, x) for x in range(items + 1)}
            mean = total(
                lot.chance(first, x) * (x + lot.after(first, x).found(second))
                for x in range(first + 1)
            )
            stated = items * lot.r / lot.t
            yield equal(stated, mean, n1=first, n2=second)


@claims.check(
    "Backward states",
    "At each stage of the backward pass, t is fixed and r has a range (section 4.3).",
    misprints={"as_printed": "The sum that ends the range of r should stop at i-1, not at l-1."},
)
def backward_states(model: Rational, as_printed: bool = False) -> Cases:
    for sizes in _fixed_sizes(model):
        for lot in range(2, model.lots + 1):
            found = reachable([n] for n in sizes[: lot - 1])
            stated = sum(sizes[: (model.lots if as_printed else lot) - 1])
            yield len({s for s, _ in found}) == 1
            yield equal(stated, max(x for _, x in found), i=lot)


@claims.check(
    "Backward part 1",
    "Three theorems, the bound LBS and the search solve the last lot (section 4.3).",
    misprints=LBS_PER_ITEM,
    reading=LAST_STAGE,
)
def backward_last_stage(model: Rational, lbs_per_lot: bool = False) -> Cases:
    for s in map(sum, _fixed_sizes(model)):
        for x in range(s + 1):
            stated = last_lot(model, s, x, lbs_per_lot)
            yield equal(stated, model.value(model.lots, s, x), r=model.r0 + x, t=model.t0 + s)


def _first_rejected(model: Rational, s: int) -> int:
    """Returns the least x that meets condition 4.2 after s items, or s + 1 if none does."""
    limit = _equations.reject_above(model, s)
    return next((x for x in range(s + 1) if model.p(s, x) > limit), s + 1)


@claims.check("Equation 4.2", "It repeats the condition of Theorem 3.7 for rejecting unseen.")
def rejecting_unseen(model: Rational) -> Cases:
    for s, x in sorted(reachable([range(model.size + 1)])):
        stated = max(model.pc * (1 + model.size / (model.t0 + s)), 1 - model.kv / model.kr)
        yield equal(stated, _equations.reject_above(model, s), t=model.t0 + s)
        if model.p(s, x) > stated:
            yield equal(model.kr, model.value(model.lots, s, x), r=model.r0 + x, t=model.t0 + s)


@claims.check(
    "Worse states",
    "If 4.2 holds, a lot with a larger r or a smaller t is rejected unseen too (section 4.3).",
)
def worse_states(model: Rational) -> Cases:
    items = (model.lots - 1) * model.size
    for x in range(_first_rejected(model, items), items + 1):
        for s in range(x, items + 1):
            yield equal(model.kr, model.value(model.lots, s, x), r=model.r0 + x, t=model.t0 + s)


@claims.check(
    "Rejecting earlier lots",
    "From the r at which 4.2 holds at the last lot, i lots earlier V is (i + 1) kr (section 4.3).",
    reading=LAST_STAGE,
)
def rejecting_earlier_lots(model: Rational) -> Cases:
    for sizes in _fixed_sizes(model):
        first_rejected = _first_rejected(model, sum(sizes))
        for (lot, x), value in _with_fixed_sizes(model, sizes).items():
            i = model.lots - lot
            if i >= 1 and x >= first_rejected:
                stated = (i + 1) * model.kr
                yield equal(stated, value, i=i, r=model.r0 + x)


@claims.check(
    "Backward step b",
    "It solves recursion 3.45 with the fixed sample sizes (section 4.3).",
    misprints={"as_printed": "It sets V to (i+1)kr, and should set it to (l-i+1)kr."},
)
def backward_earlier_stages(model: Rational, as_printed: bool = False) -> Cases:
    for sizes in _fixed_sizes(model):
        true = _with_fixed_sizes(model, sizes)
        first_rejected = _first_rejected(model, sum(sizes))
        values = [last_lot(model, sum(sizes), x) for x in range(sum(sizes) + 1)]
        for i in range(model.lots - 1, 0, -1):
            s, n, lots_left = sum(sizes[: i - 1]), sizes[i - 1], model.lots - i + 1
            rejected_lots = i + 1 if as_printed else lots_left
            later, values = values, []
            for x in range(s + 1):
                if x >= first_rejected:
                    stated = rejected_lots * model.kr
                else:
                    tail = total(later[x + y] * g for y, g in enumerate(model.g(n, s, x)))
                    stated = min(model.k(n, s, x) + tail, lots_left * model.blind(s, x))
                values.append(stated)
                yield equal(stated, true[i, x], i=i, r=model.r0 + x)
